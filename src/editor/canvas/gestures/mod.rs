//! The drags of the plane.

mod cue;
mod marquee;
mod pan;
mod pencil;
mod primitive;
mod reshape;

pub use cue::{DragRoadWidth, DragWidth, SlideCue};
pub use marquee::Marquee;
pub use pan::Pan;
pub use pencil::Pencil;
pub use primitive::DrawPrimitive;
pub use reshape::{Grip, Reshape};

//! The drags of the plane.

mod cue;
mod marquee;
mod pan;
mod pencil;
mod reshape;

pub use cue::{DragRoadWidth, DragWidth, SlideCue};
pub use marquee::Marquee;
pub use pan::Pan;
pub use pencil::Pencil;
pub use reshape::{Grip, Reshape};

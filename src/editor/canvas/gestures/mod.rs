//! The drags of the plane.

mod marquee;
mod pan;
mod pencil;
mod reshape;

pub use marquee::Marquee;
pub use pan::Pan;
pub use pencil::Pencil;
pub use reshape::{Grip, Reshape};

//! The small parts that panels and overlays are made of. None of them knows the scene.

mod fields;
pub mod icons;
mod knot;
pub mod theme;

pub use fields::*;
pub use knot::{join_picker, paint_knot};

pub use super::state::{rounded, short};

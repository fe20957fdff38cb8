//! The small parts that panels and overlays are made of. None of them knows the scene.

mod bidi;
mod fields;
mod fonts;
pub mod icons;
mod knot;
mod modal;
mod properties;
mod sides;
pub mod theme;

pub use bidi::{in_visual_order, wrapped_in_visual_order};
pub use fields::*;
pub use fonts::FontFallback;
pub use knot::{join_picker, paint_knot};
pub use modal::modal;
pub use properties::properties;
pub use sides::sides_row;

pub use super::state::{rounded, short};

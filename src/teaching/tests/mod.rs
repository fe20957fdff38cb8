//! The constructions against worked values.

mod bases;
mod clipping;
mod properties;

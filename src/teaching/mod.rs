//! The mathematics that only the editor's views show.
//!
//! Methods that it adds to geometry's types are `pub(crate)`, or they would be public
//! with those.

mod basis;
mod circle;
mod combination;
mod construction;
mod control_polygon;
mod hull;
mod matrix;
#[cfg(test)]
mod tests;

pub use basis::{Basis, BasisError, binomials};
pub use circle::Circle;
pub use combination::{Combination, barycentric, weighted_sum};
pub use construction::{Algorithm, neville};
pub use hull::convex_hull;
pub use matrix::Matrix;

//! What only the crate itself can call. The public API is tested in
//! tests/suite/geometry.

mod carry;
mod editing;
mod join_edits;
mod joins;
mod leash;
mod reshape;
mod rounded;
mod shapes;

//! The z of what has none of its own, for drawing and for exports alike.

/// Behind all else.
pub(crate) const PICTURE: f32 = -10.0;
/// Lines, roads and fills: above what a game leaves at z = 0.
pub(crate) const CURVE: f32 = 0.5;
pub(crate) const PROPS: f32 = 0.75;
#[cfg(feature = "draw")]
pub(crate) const BOIDS: f32 = 1.0;
pub(crate) const FOLLOWER: f32 = 2.0;

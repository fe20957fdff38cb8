//! How long and how opaque boids are drawn.
//!
//! The drawing benchmark compiles this file too, to give its sprites the same look. So
//! it must not import anything.

/// Boids take these opacities in turn, which gives a flock depth and lets the eye
/// follow one boid.
pub(super) const OPACITIES: [f32; 3] = [1.0, 0.65, 0.85];

/// A boid's length as a fraction of its neighbour radius. It is about half the distance
/// that boids keep, so that they seldom overlap.
const LENGTH_PER_RADIUS: f64 = 0.27;
/// Zooming in makes a boid no longer than this, which is less than a follower.
const MAX_PIXELS: f64 = 28.0;
/// Zooming out makes a boid of a small flock no shorter than this, so that its heading
/// shows.
const SMALL_FLOCK_MIN_PIXELS: f64 = 4.5;
/// The same for a very large flock, whose boids only have to be visible.
const LARGE_FLOCK_MIN_PIXELS: f64 = 1.5;
/// Between those, the least length lets all of a flock fit in a square this wide.
const FLOCK_SQUARE_PIXELS: f64 = 400.0;

/// The length on screen of a boid in a flock of `count` with this neighbour `radius`,
/// at `zoom` pixels per world unit.
pub(super) fn length_in_pixels(count: usize, radius: f64, zoom: f64) -> f64 {
    let room = FLOCK_SQUARE_PIXELS / (count as f64).sqrt();
    let min_pixels = room.clamp(LARGE_FLOCK_MIN_PIXELS, SMALL_FLOCK_MIN_PIXELS);
    (LENGTH_PER_RADIUS * radius * zoom).clamp(min_pixels, MAX_PIXELS)
}

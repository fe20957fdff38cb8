//! A corridor's speed profile: the greatest turning radius that keeps a boid inside it.
//!
//! It holds radii and not speeds. A boid's turning radius is its speed over its turn
//! rate, so one profile serves any rules, and both directions.

use glam::DVec2;

use super::corridor::{Corridor, LOOK_AHEAD_IN_TURNING_RADII};

/// How much the safe radius grows in a unit of distance from a bend. It sets how hard
/// boids brake: at 0.5, a crowd begins to spill out of hairpins.
pub(super) const RADIUS_SLOPE: f64 = 0.35;
/// How far the corridor may bow within a boid's look-ahead distance, in half-widths. A
/// boid cuts a bend by about this much, from a lane that is already off the middle.
const MAX_SAGITTA: f64 = 0.25;
/// A turning radius, in half-widths, that is small enough for any corner and for the
/// turn at an open end.
const TIGHTEST_RADIUS: f64 = 0.3;
/// The halvings that find a look-ahead distance to 2%.
const BISECTIONS: usize = 6;

/// The safe turning radius at `steps + 1` even distances along `corridor`.
pub(super) fn safe_radii(corridor: &Corridor, steps: usize, half_width: f64) -> Vec<f64> {
    let spacing = corridor.length() / steps as f64;
    let local_radius = |i| {
        let distance = spacing * i as f64;
        let is_straight = |reach| sagitta(corridor, distance, reach) <= MAX_SAGITTA * half_width;
        let look_ahead = longest_reach(spacing, steps, is_straight);
        (look_ahead / LOOK_AHEAD_IN_TURNING_RADII).max(TIGHTEST_RADIUS * half_width)
    };
    let mut radii: Vec<_> = (0..=steps).map(local_radius).collect();

    // A sweep each way limits the slope. A second lap carries it over a loop's seam.
    let laps = if corridor.is_closed() { 2 } else { 1 };
    for _ in 0..2 {
        let mut limit = f64::INFINITY;
        for _ in 0..laps {
            for radius in &mut radii {
                limit = radius.min(limit + RADIUS_SLOPE * spacing);
                *radius = limit;
            }
        }
        radii.reverse();
    }
    radii
}

/// How far the corridor's middle at `distance` is from the middle of the chord that
/// spans `reach` on either side. Unlike curvature, this is finite at a corner, and
/// overlooks wiggles that are small beside the corridor.
fn sagitta(corridor: &Corridor, distance: f64, reach: f64) -> f64 {
    let length = corridor.length();
    let middle = |distance: f64| -> DVec2 {
        // Boids come back from an open end, which makes it a corner of 180°.
        let reflected = length - (length - distance.abs()).abs();
        let distance = if corridor.is_closed() {
            distance
        } else {
            reflected
        };
        corridor.at(distance).0
    };
    let chord_middle = middle(distance - reach).midpoint(middle(distance + reach));
    chord_middle.distance(middle(distance))
}

/// The reach at which `is_straight` stops holding, by doubling and then bisection. It is
/// at most `steps` times `spacing`.
fn longest_reach(spacing: f64, steps: usize, is_straight: impl Fn(f64) -> bool) -> f64 {
    let mut doubled = 1;
    while 2 * doubled <= steps && is_straight(spacing * doubled as f64) {
        doubled *= 2;
    }
    let mut near = spacing * (doubled / 2) as f64;
    let mut far = spacing * doubled as f64;
    for _ in 0..BISECTIONS {
        let between = near.midpoint(far);
        if is_straight(between) {
            near = between;
        } else {
            far = between;
        }
    }
    near
}

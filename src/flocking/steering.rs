//! Reynolds' pursuit, seek and flee behaviours, for prey, predators and the pointer.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};

/// How far ahead of its prey a pursuer aims, as a share of the distance between them.
/// It cuts the prey off, and aims straight at it when close.
const PURSUIT_LEAD: f64 = 0.3;

/// The direction to a little ahead of the nearest prey, or to `fallback` if none is in
/// range.
pub(super) fn pursue(index: usize, boid: &Boid, prey: &Grid, fallback: DVec2) -> DVec2 {
    let mut nearest_distance = f64::INFINITY;
    let mut target = fallback;
    prey.for_each_near(index, boid.position, |other| {
        let distance = other.position.distance(boid.position);
        if distance < nearest_distance {
            nearest_distance = distance;
            target = other.position + PURSUIT_LEAD * distance * other.direction.as_dvec2();
        }
    });
    (target - boid.position).normalize_or_zero()
}

/// A force away from `danger`, which falls linearly from 1 there to 0 at the rules'
/// range.
pub(super) fn flee(boid: &Boid, danger: DVec2, rules: &Rules) -> DVec2 {
    let offset = boid.position - danger;
    let urgency = (1.0 - offset.length() / rules.range).max(0.0);
    offset.normalize_or_zero() * urgency
}

/// Seeks the pointer if its weight is positive, and flees it if that is negative.
pub(super) fn pointer_force(boid: &Boid, pointer: DVec2, rules: &Rules) -> DVec2 {
    match rules.pointer {
        0.0 => DVec2::ZERO,
        0.0.. => (pointer - boid.position).normalize_or_zero() * rules.pointer,
        _ => flee(boid, pointer, rules) * -rules.pointer,
    }
}

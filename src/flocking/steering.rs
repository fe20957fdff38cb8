//! What a boid wishes because of prey, predators and the pointer.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};

/// The direction to a little ahead of the nearest prey, or to `scent` if none is in
/// range.
pub(super) fn chase(index: usize, boid: &Boid, prey: &Grid, scent: DVec2) -> DVec2 {
    let mut nearest = (f64::INFINITY, scent);
    prey.for_each_near(index, boid.position, |other| {
        let distance = other.position.distance(boid.position);
        if distance < nearest.0 {
            nearest = (
                distance,
                other.position + 0.3 * distance * other.direction.as_dvec2(),
            );
        }
    });
    (nearest.1 - boid.position).normalize_or_zero()
}

/// Away from `danger`, the more the nearer it is, and not at all from beyond the range.
pub(super) fn shy_from(boid: &Boid, danger: DVec2, rules: &Rules) -> DVec2 {
    let offset = boid.position - danger;
    offset.normalize_or_zero() * (1.0 - offset.length() / rules.range).max(0.0)
}

/// Towards the pointer or away from it, as the rules say.
pub(super) fn heed(boid: &Boid, pointer: DVec2, rules: &Rules) -> DVec2 {
    match rules.pointer {
        0.0 => DVec2::ZERO,
        0.0.. => (pointer - boid.position).normalize_or_zero() * rules.pointer,
        _ => shy_from(boid, pointer, rules) * -rules.pointer,
    }
}

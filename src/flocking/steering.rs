//! Reynolds' pursuit, seek and flee behaviours, for prey, predators and the pointer,
//! and a game's own forces.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};

/// How far ahead of its prey a pursuer aims, as a share of the distance between them.
/// It cuts the prey off, and aims straight at it when close.
const PURSUIT_LEAD: f64 = 0.3;
/// A game's force is shortened to this along either axis. It still drowns every rule,
/// and its square can't overflow, which would switch avoidance off.
const MAX_CUSTOM_FORCE: f64 = 1e12;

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

/// A game's own force, made safe to add to the others.
pub(super) fn custom_force(force: DVec2) -> DVec2 {
    if force.is_finite() {
        force * (MAX_CUSTOM_FORCE / force.abs().max_element()).min(1.0)
    } else {
        DVec2::ZERO
    }
}

/// Seeks the pointer if its weight is positive, and flees it if that is negative.
pub(super) fn pointer_force(boid: &Boid, pointer: DVec2, rules: &Rules) -> DVec2 {
    match rules.pointer {
        0.0 => DVec2::ZERO,
        0.0.. => (pointer - boid.position).normalize_or_zero() * rules.pointer,
        _ => flee(boid, pointer, rules) * -rules.pointer,
    }
}

//! What a boid wishes because of its neighbours, and how it acts on a wish.

use glam::DVec2;

use super::grid::{Grid, Seen};
use super::{Boid, Rules};

/// The share of its sight within which a boid minds company.
const PERSONAL_SPACE: f64 = 0.5;
/// How eagerly a boid closes the angle to its wish, per second, until its turn rate stops it.
const RESPONSE: f64 = 12.0;
/// The golden angle, whose multiples never point the same way twice.
const FAN: f64 = 2.399_963_229_728_653;

/// Visits the others of its flock that a boid sees.
pub(super) fn for_each_neighbour(
    index: usize,
    boid: &Boid,
    grid: &Grid,
    rules: &Rules,
    mut visit: impl FnMut(&Seen),
) {
    let least_cosine =
        (rules.field_of_view < std::f64::consts::TAU).then(|| (0.5 * rules.field_of_view).cos());
    grid.for_each_near(index, boid.position, |other| {
        let offset = other.position - boid.position;
        if other.index != index
            && least_cosine.is_none_or(|least| boid.direction.dot(offset) >= least * offset.length())
        {
            visit(other);
        }
    });
}

/// The direction to a little ahead of the nearest prey, or to `scent` if none is in range.
pub(super) fn chase(index: usize, boid: &Boid, prey: &Grid, scent: DVec2) -> DVec2 {
    let mut nearest = (f64::INFINITY, scent);
    prey.for_each_near(index, boid.position, |other| {
        let distance = other.position.distance(boid.position);
        if distance < nearest.0 {
            nearest = (distance, other.position + 0.3 * distance * other.direction);
        }
    });
    (nearest.1 - boid.position).normalize_or_zero()
}

/// Away from `danger`, the more the nearer it is, and not at all from beyond the range.
pub(super) fn shy_from(boid: &Boid, danger: DVec2, rules: &Rules) -> DVec2 {
    let offset = boid.position - danger;
    offset.normalize_or_zero() * (1.0 - offset.length() / rules.range).max(0.0)
}

/// Separation, alignment and cohesion, weighted and added.
pub(super) fn flock(index: usize, boid: &Boid, grid: &Grid, rules: &Rules) -> DVec2 {
    let space = PERSONAL_SPACE * rules.radius;
    let (mut apart, mut headings, mut offsets, mut company) = (DVec2::ZERO, DVec2::ZERO, DVec2::ZERO, 0.0);
    for_each_neighbour(index, boid, grid, rules, |other| {
        let offset = other.position - boid.position;
        let distance = offset.length();
        if distance < space {
            // Boids on one point have no direction between them, so each takes one of its own.
            let away =
                if distance > 0.0 { -offset / distance } else { DVec2::from_angle(FAN * (index + 1) as f64) };
            apart += away * (1.0 - distance / space);
        }
        // Oncoming boids are only avoided: joining them would turn streams round where they meet.
        if other.direction.dot(boid.direction) > 0.0 {
            headings += other.direction;
            offsets += offset;
            company += 1.0;
        }
    });
    let together =
        (headings * rules.alignment + offsets * (rules.cohesion / rules.radius)) / f64::max(company, 1.0);
    apart.clamp_length_max(1.0) * rules.separation + together
}

/// Turns towards `wish`, no faster than the rules allow, and flies on at their speed.
pub(super) fn fly(boid: &mut Boid, wish: DVec2, rules: &Rules, seconds: f64) {
    // Habit keeps a faint wish from causing a full turn.
    let wish = wish + 0.5 * boid.direction;
    let angle = boid.direction.perp_dot(wish).atan2(boid.direction.dot(wish));
    if angle.is_finite() {
        let limit = (rules.turn_rate * seconds).max(0.0);
        let turn = (angle * (RESPONSE * seconds).min(1.0)).clamp(-limit, limit);
        boid.direction = DVec2::from_angle(turn).rotate(boid.direction).normalize_or(DVec2::X);
    }
    boid.position += boid.direction * (rules.speed * seconds);
}

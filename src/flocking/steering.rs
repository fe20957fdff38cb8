//! What a boid wishes because of its neighbours, and how it acts on a wish.

use glam::DVec2;

use super::grid::Grid;
use super::{Boid, Rules};

/// The share of its sight within which a boid minds company.
const PERSONAL_SPACE: f64 = 0.5;
/// How eagerly a boid closes the angle to its wish, per second, until its turn rate stops it.
const RESPONSE: f64 = 12.0;
/// The golden angle, whose multiples never point the same way twice.
const FAN: f64 = 2.399_963_229_728_653;

/// Separation, alignment and cohesion, weighted and added.
pub(super) fn flock(index: usize, boid: &Boid, grid: &Grid, rules: &Rules) -> DVec2 {
    let space = PERSONAL_SPACE * rules.radius;
    let (mut apart, mut headings, mut offsets, mut company) = (DVec2::ZERO, DVec2::ZERO, DVec2::ZERO, 0.0);
    grid.for_each_neighbour(index, boid.position, |other| {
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

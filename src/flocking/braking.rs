//! Braking for bends: a boid's speed tracks the corridor's profile, with a limited
//! acceleration.

use super::bends::RADIUS_SLOPE;
use super::{Boid, MIN_TURN_RATE, Rules};

/// How many times as fast as the profile ever asks a boid may change its speed, so that
/// one that is late catches up.
const CATCH_UP: f64 = 1.5;
/// The least share of its speed that a boid keeps, so that none ever stops.
const MIN_SPEED_SHARE: f64 = 0.01;

/// The speed below which boids don't slow, unless they don't slow at all.
#[inline]
pub(super) fn least_speed(rules: &Rules) -> Option<f64> {
    // A NaN fails the comparison.
    let least = rules.min_speed.filter(|&least| least < rules.speed)?;
    (rules.speed > 0.0).then(|| least.max(MIN_SPEED_SHARE * rules.speed))
}

/// A boid's speed, given its flock's [`least_speed`].
#[inline(always)]
pub(super) fn speed(boid: &Boid, least_speed: Option<f64>, rules: &Rules) -> f64 {
    match least_speed {
        Some(least) => (rules.speed * (1.0 - f64::from(boid.slowdown))).max(least),
        None => rules.speed,
    }
}

/// The [`Boid::slowdown`] that gives this turning radius, as far as the `least` speed
/// allows.
pub(super) fn slowdown_for(radius: f64, least: f64, rules: &Rules) -> f64 {
    let share = (radius / rules.turning_radius()).min(1.0);
    1.0 - share.max(least / rules.speed)
}

/// Moves a boid's slowdown towards the `wanted` one.
///
/// Speeding up widens its turning circles, so it waits for the `urgency` of avoiding a
/// wall to pass.
pub(super) fn adjust_speed(
    boid: &mut Boid,
    wanted: f64,
    urgency: f64,
    rules: &Rules,
    seconds: f64,
) {
    let rate = CATCH_UP * RADIUS_SLOPE * rules.turn_rate.max(MIN_TURN_RATE);
    let max_change = (rate * seconds).max(0.0);
    let slowdown = f64::from(boid.slowdown);
    let most = slowdown + max_change;
    let least = slowdown - max_change * (1.0 - urgency);
    boid.slowdown = wanted.min(most).max(least) as f32;
}

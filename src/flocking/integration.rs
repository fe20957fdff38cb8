//! Semi-implicit Euler integration: each boid turns towards its steering force, and
//! then moves along its new heading.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch};
use glam::DVec2;

use super::{Boid, Rules};

/// The most boids that are integrated at once, with their buffers on the stack.
pub(super) const CHUNK_SIZE: usize = 64;
/// The turn, in radians a second, for each radian between a boid's heading and its
/// force. The rules' turn rate caps it.
const TURN_GAIN: f64 = 12.0;
/// The weight of a boid's own heading, which keeps a faint force from causing a full
/// turn.
const INERTIA: f64 = 0.5;
/// The terms that are summed of each Taylor series, for an error of about 1e-12.
const SERIES_TERMS: i32 = 8;

/// Turns each boid towards its force, no faster than the rules allow, and moves it on
/// at its speed.
pub(super) fn integrate(
    level: Level,
    boids: &mut [Boid],
    forces: &[DVec2; CHUNK_SIZE],
    speed: impl Fn(&Boid) -> f64,
    rules: &Rules,
    seconds: f64,
) {
    let gain = (TURN_GAIN * seconds).min(1.0);
    let max_turn = (rules.turn_rate * seconds).max(0.0);

    // Each force in its boid's own frame. Plain arrays let the next loop vectorise.
    let mut xs = [0.0; CHUNK_SIZE];
    let mut ys = [0.0; CHUNK_SIZE];
    for ((boid, force), (x, y)) in boids.iter().zip(forces).zip(xs.iter_mut().zip(&mut ys)) {
        let desired = force + INERTIA * boid.direction;
        *x = boid.direction.dot(desired);
        *y = boid.direction.perp_dot(desired);
    }

    // Each force is replaced by the cosine and sine of the turn that it causes.
    dispatch!(level, _ => for (x, y) in xs.iter_mut().zip(&mut ys).take(boids.len()) {
        let wanted = atan2(*y, *x) * gain;
        let turn = if wanted.is_nan() {
            0.0
        } else {
            wanted.max(-max_turn).min(max_turn)
        };
        (*x, *y) = cos_sin(turn);
    });

    for (boid, (&cos, &sin)) in boids.iter_mut().zip(xs.iter().zip(&ys)) {
        let turned = DVec2::new(cos, sin).rotate(boid.direction);
        boid.direction = turned.normalize_or(DVec2::X);
        boid.position += boid.direction * (speed(boid) * seconds);
        if let Some(arena) = &rules.arena {
            boid.position = arena.wrap_position(boid.position);
        }
    }
}

/// `y.atan2(x)` to 1e-12, by half-angle reduction and a Taylor series. Unlike a call to
/// the C library, it can be vectorised.
#[inline(always)]
fn atan2(y: f64, x: f64) -> f64 {
    // Adding a vector's length to its x halves its angle. Three halvings leave an
    // eighth, which is small enough for the series.
    let reduced_x = (0..3).fold(x.abs(), |x, _| x + (x * x + y * y).sqrt());
    let tangent = y / reduced_x;
    // Horner's rule for atan(t) / t = 1 − t²/3 + t⁴/5 − …
    let series = (0..SERIES_TERMS).rfold(0.0, |rest, k| {
        1.0 / f64::from(2 * k + 1) - tangent * tangent * rest
    });
    let acute = 8.0 * tangent * series;
    if x < 0.0 {
        PI.copysign(y) - acute
    } else {
        acute
    }
}

/// The cosine and sine of an angle within ±π, from the Taylor series of half the angle.
#[inline(always)]
fn cos_sin(angle: f64) -> (f64, f64) {
    let half_squared = 0.25 * angle * angle;
    let horner_step =
        |rest: f64, k: i32| 1.0 - rest * (half_squared * (1.0 / f64::from(k * (k + 1))));
    // cos(h) and sin(h) / h, where h is half the angle.
    let (cos, sinc) = (0..SERIES_TERMS).rfold((1.0, 1.0), |(cos, sinc), k| {
        (horner_step(cos, 2 * k + 1), horner_step(sinc, 2 * k + 2))
    });
    // The double-angle formulas.
    (cos * cos - half_squared * sinc * sinc, angle * sinc * cos)
}

//! How boids act on their wishes.

use std::f64::consts::PI;

use fearless_simd::{Level, dispatch};
use glam::DVec2;

use super::{Boid, Rules};

/// The most boids that turn at once.
pub(super) const SQUAD: usize = 64;
/// How eagerly a boid closes the angle to its wish, per second, until its turn rate
/// stops it.
const RESPONSE: f64 = 12.0;

/// Turns each boid towards its wish, no faster than the rules allow, and flies it on at
/// their speed.
pub(super) fn fly(
    level: Level,
    squad: &mut [Boid],
    wishes: &[DVec2; SQUAD],
    rules: &Rules,
    seconds: f64,
) {
    let (response, limit) = (
        (RESPONSE * seconds).min(1.0),
        (rules.turn_rate * seconds).max(0.0),
    );
    // Each wish as its boid sees it, and then each turn. Apart from the boids, they
    // fill vectors.
    let (mut xs, mut ys) = ([0.0; SQUAD], [0.0; SQUAD]);
    for ((boid, wish), (x, y)) in squad.iter().zip(wishes).zip(xs.iter_mut().zip(&mut ys)) {
        // Habit keeps a faint wish from causing a full turn.
        let wish = wish + 0.5 * boid.direction;
        (*x, *y) = (boid.direction.dot(wish), boid.direction.perp_dot(wish));
    }
    dispatch!(level, _ => for (x, y) in xs.iter_mut().zip(&mut ys).take(squad.len()) {
        let turn = angle(*x, *y) * response;
        (*x, *y) = cos_sin(if turn.is_nan() { 0.0 } else { turn.max(-limit).min(limit) });
    });
    for (boid, (&x, &y)) in squad.iter_mut().zip(xs.iter().zip(&ys)) {
        boid.direction = DVec2::new(x, y)
            .rotate(boid.direction)
            .normalize_or(DVec2::X);
        boid.position += boid.direction * (rules.speed * seconds);
        if let Some(arena) = &rules.arena {
            boid.position = arena.bring_round(boid.position);
        }
    }
}

/// `y.atan2(x)` to 1e-12, in plain arithmetic that the compiler can put in vectors.
#[inline(always)]
fn angle(x: f64, y: f64) -> f64 {
    // Adding a vector's length to its x halves its angle, and an eighth is small enough
    // for the series.
    let tangent = y / (0..3).fold(x.abs(), |x, _| x + (x * x + y * y).sqrt());
    let series = (0..8).rfold(0.0, |rest, k| {
        1.0 / f64::from(2 * k + 1) - tangent * tangent * rest
    });
    let acute = 8.0 * tangent * series;
    if x < 0.0 {
        PI.copysign(y) - acute
    } else {
        acute
    }
}

/// The cosine and sine of an angle within ±π, likewise.
#[inline(always)]
fn cos_sin(angle: f64) -> (f64, f64) {
    let square = 0.25 * angle * angle;
    let term = |rest: f64, k: i32| 1.0 - rest * (square * (1.0 / f64::from(k * (k + 1))));
    let (cos, sin) = (0..8).rfold((1.0, 1.0), |(cos, sin), k| {
        (term(cos, 2 * k + 1), term(sin, 2 * k + 2))
    });
    // Those are the series of half the angle, the sine's as a multiple of it.
    (cos * cos - square * sin * sin, angle * sin * cos)
}

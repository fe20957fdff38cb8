//! A whole step of a large flock, against a plain `HashMap` grid on one thread.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::time::Duration;

use curveyard::flocking::{Arena, Boid, Rules, Stepper};
use curveyard::geometry::DVec2;

use crate::table::Row;
use crate::timing::{Benchmark, best_times, nanoseconds};

const BOIDS: usize = 100_000;
const NEIGHBOURS: f64 = 20.0;
const STEP: Duration = Duration::from_nanos(1_000_000_000 / 60);
/// Steps before the timed one, in which headings that were random begin to agree.
const WARM_UP_STEPS: usize = 20;
/// The baseline's copies of the stepper's own constants, which [`check`] holds to them.
const SEPARATION_RADIUS: f64 = 0.5;
const INERTIA: f64 = 0.5;
const TURN_GAIN: f64 = 12.0;
const PEER: &str = "a `HashMap` grid, 1 thread";

pub fn rows(scale: usize) -> Vec<Row> {
    let count = BOIDS * scale;
    let mut rules = Rules::default();
    // The arena in which a boid has that many neighbours on average.
    let side = rules.radius * (count as f64 * PI / NEIGHBOURS).sqrt();
    rules.arena = Some(Arena::wrapping(DVec2::ZERO, DVec2::splat(side)));
    let mut flock: Vec<_> = (0..count)
        .map(|index| Boid::hatch(index, count, 1, &rules, None))
        .collect();
    let mut clump = flock.clone();
    for boid in &mut clump {
        boid.position *= 0.5 * rules.radius / side;
    }

    let ours = || {
        let mut stepper = Stepper::default();
        let rules = &rules;
        move |boids: &mut [Boid]| {
            stepper.step_on(two_threads, boids, rules, None, STEP.as_secs_f64())
        }
    };
    let mut step = ours();
    for _ in 0..WARM_UP_STEPS {
        step(&mut flock);
    }
    let mut baseline = Baseline::default();
    let mut expected = flock.clone();
    let mean = baseline.step(&mut expected, &rules) as f64 / count as f64;
    assert!(
        (mean - NEIGHBOURS).abs() < 1.0,
        "a boid has {mean} neighbours"
    );
    let mut stepped = flock.clone();
    step(&mut stepped);
    check(&flock, &stepped, &expected, &rules);

    let times = best_times([
        one_step_from(&flock, |boids| _ = baseline.step(boids, &rules)),
        one_step_from(&flock, step),
        one_step_from(&clump, ours()),
        #[cfg(feature = "ecs")]
        ecs::frame(&flock, &stepped, &rules),
    ]);
    let [theirs, spread, clumped, ..] = times;
    vec![
        Row::new("a step of 100,000 boids, 2 threads", spread, PEER, theirs).with_target(12.0),
        #[cfg(feature = "ecs")]
        Row::new("the same as a whole ECS frame", times[3], PEER, theirs).with_target(8.0),
        Row::new(
            "a step with all of them in one cell",
            clumped,
            "ours, spread out",
            spread,
        ),
    ]
}

fn two_threads(work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}

/// The benchmark that takes one step from `start` each time, so that the density stays
/// the same.
fn one_step_from<'a>(start: &'a [Boid], mut step: impl FnMut(&mut [Boid]) + 'a) -> Benchmark<'a> {
    let mut boids = start.to_vec();
    Box::new(move || {
        boids.copy_from_slice(start);
        nanoseconds(|| step(std::hint::black_box(&mut boids)))
    })
}

/// Boids may differ by more than rounding only where rounding decides whether a
/// neighbour counts.
fn check(before: &[Boid], ours: &[Boid], theirs: &[Boid], rules: &Rules) {
    for ((boid, ours), theirs) in before.iter().zip(ours).zip(theirs) {
        let is_borderline = |other: &Boid| {
            let beyond = other.position.distance(boid.position) / rules.radius - 1.0;
            let is_perpendicular = other.direction.dot(boid.direction).abs() < 1e-6;
            beyond.abs() < 1e-6 || (beyond < 0.0 && is_perpendicular)
        };
        let position_error = ours.position.distance(theirs.position);
        let direction_error = ours.direction.distance(theirs.direction);
        let error = position_error.max(direction_error);
        assert!(
            error < 1e-4 || before.iter().any(is_borderline),
            "{ours:?} against {theirs:?}"
        );
    }
}

/// Reynolds' rules on a spatial hash, as one would first write them, with buffers that
/// last from step to step.
#[derive(Default)]
struct Baseline {
    cells: HashMap<(i32, i32), Vec<usize>>,
    before: Vec<Boid>,
}

/// Sums over one boid's neighbours.
#[derive(Default)]
struct NeighbourSums {
    count: usize,
    separation: DVec2,
    /// How many head the boid's way. Only those count for `headings` and `offsets`.
    aligned: f64,
    headings: DVec2,
    offsets: DVec2,
}

impl Baseline {
    /// Returns how many neighbours all boids saw.
    fn step(&mut self, boids: &mut [Boid], rules: &Rules) -> usize {
        let seconds = STEP.as_secs_f64();
        let Arena { min, max, .. } = rules.arena.expect("the flock has an arena");
        boids.clone_into(&mut self.before);
        self.cells.values_mut().for_each(Vec::clear);
        for (index, boid) in boids.iter().enumerate() {
            self.cells
                .entry(cell_of(boid, rules))
                .or_default()
                .push(index);
        }
        let mut seen = 0;
        for (index, boid) in boids.iter_mut().enumerate() {
            let sums = self.sum_neighbours(index, boid, rules);
            seen += sums.count;
            let separation = sums.separation.clamp_length_max(1.0) * rules.separation;
            let alignment = sums.headings * rules.alignment;
            let cohesion = sums.offsets * rules.cohesion / rules.radius;
            let steering = separation
                + (alignment + cohesion) / sums.aligned.max(1.0)
                + INERTIA * boid.direction;

            let sideways = boid.direction.perp_dot(steering);
            let angle = sideways.atan2(boid.direction.dot(steering));
            let turn = (TURN_GAIN * angle).clamp(-rules.turn_rate, rules.turn_rate) * seconds;
            boid.direction = DVec2::from_angle(turn).rotate(boid.direction).normalize();
            boid.position += boid.direction * rules.speed * seconds;
            // Wrap round the arena.
            boid.position -= ((boid.position - min) / (max - min)).floor() * (max - min);
        }
        seen
    }

    #[inline]
    fn sum_neighbours(&self, index: usize, boid: &Boid, rules: &Rules) -> NeighbourSums {
        let space = SEPARATION_RADIUS * rules.radius;
        let mut sums = NeighbourSums::default();
        let (column, row) = cell_of(boid, rules);
        for y in row - 1..=row + 1 {
            for x in column - 1..=column + 1 {
                let Some(others) = self.cells.get(&(x, y)) else {
                    continue;
                };
                for &other_index in others {
                    let other = self.before[other_index];
                    let offset = other.position - boid.position;
                    let distance_squared = offset.length_squared();
                    if other_index == index || distance_squared >= rules.radius * rules.radius {
                        continue;
                    }
                    sums.count += 1;
                    if distance_squared < space * space {
                        sums.separation -= offset * (offset.length_recip() - 1.0 / space);
                    }
                    if other.direction.dot(boid.direction) > 0.0 {
                        sums.headings += other.direction;
                        sums.offsets += offset;
                        sums.aligned += 1.0;
                    }
                }
            }
        }
        sums
    }
}

fn cell_of(boid: &Boid, rules: &Rules) -> (i32, i32) {
    (boid.position / rules.radius).floor().as_ivec2().into()
}

#[cfg(feature = "ecs")]
mod ecs {
    use bevy::prelude::*;
    use bevy::time::TimeUpdateStrategy;
    use curveyard::ecs::{BoidState, Boids, CurvePlugin, Flock};

    use super::{Benchmark, Boid, Rules, STEP, nanoseconds};

    /// The benchmark that runs a frame with one step, which must lead from `start` to
    /// `end`.
    pub fn frame<'a>(start: &'a [Boid], end: &'a [Boid], rules: &Rules) -> Benchmark<'a> {
        let mut app = App::new();
        app.add_plugins((MinimalPlugins.set(crate::input::threads()), CurvePlugin))
            .insert_resource(Time::<Fixed>::from_duration(STEP))
            .insert_resource(TimeUpdateStrategy::ManualDuration(STEP));
        let mut flock = Flock::new(start.len());
        flock.rules = rules.clone();
        let flock = app.world_mut().spawn(flock).id();
        app.update();
        let members = app
            .world()
            .get::<Boids>(flock)
            .expect("the boids are spawned")
            .to_vec();
        let mut query = app.world_mut().query::<(&mut BoidState, &mut Transform)>();
        Box::new(move || {
            for (&entity, &boid) in members.iter().zip(start) {
                let (mut state, mut transform) = query
                    .get_mut(app.world_mut(), entity)
                    .expect("it is a boid");
                **state = boid;
                *transform = Transform::IDENTITY;
            }
            let time = nanoseconds(|| app.update());
            for ((state, transform), end) in query.iter_many(app.world(), &members).zip(end) {
                // A transform lags by up to a step, which is 1.5 units.
                let lag = transform.translation.xy().distance(end.position.as_vec2());
                assert!(**state == *end && lag < 1.6);
            }
            time
        })
    }
}

//! A whole step of a large flock, against a plain `HashMap` grid on one thread.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::time::{Duration, Instant};

use curveyard::flocking::{Arena, Boid, Rules, Stepper};
use curveyard::geometry::DVec2;

use crate::race::{Contender, Row, race};

const BOIDS: usize = 100_000;
const NEIGHBOURS: f64 = 20.0;
const STEP: Duration = Duration::from_nanos(1_000_000_000 / 60);
/// Steps before the timed one, in which headings that were random begin to agree.
const WARM_UP: usize = 20;
const PEER: &str = "a `HashMap` grid, 1 thread";

pub fn rows(scale: usize) -> Vec<Row> {
    let (count, mut rules) = (BOIDS * scale, Rules::default());
    let side = rules.radius * (count as f64 * PI / NEIGHBOURS).sqrt();
    rules.arena = Some(Arena::wrapping(DVec2::ZERO, DVec2::splat(side)));
    let mut flock: Vec<_> = (0..count)
        .map(|index| Boid::hatch(index, count, 1, &rules, None))
        .collect();
    let mut clump = flock.clone();
    clump
        .iter_mut()
        .for_each(|boid| boid.position *= 0.5 * rules.radius / side);

    let ours = || {
        let (mut stepper, rules) = (Stepper::default(), &rules);
        move |boids: &mut [Boid]| {
            stepper.step_on(two_threads, boids, rules, None, STEP.as_secs_f64())
        }
    };
    let (mut step, mut plain) = (ours(), Plain::default());
    (0..WARM_UP).for_each(|_| step(&mut flock));
    let (mut expected, mut stepped) = (flock.clone(), flock.clone());
    let mean = plain.step(&mut expected, &rules) as f64 / count as f64;
    assert!(
        (mean - NEIGHBOURS).abs() < 1.0,
        "a boid has {mean} neighbours"
    );
    step(&mut stepped);
    check(&flock, &stepped, &expected, &rules);

    let times = race([
        from(&flock, |boids| _ = plain.step(boids, &rules)),
        from(&flock, step),
        from(&clump, ours()),
        #[cfg(feature = "ecs")]
        ecs::frame(&flock, &stepped, &rules),
    ]);
    vec![
        Row::new(
            "a step of 100,000 boids, 2 threads",
            times[1],
            PEER,
            times[0],
        )
        .target(12.0),
        #[cfg(feature = "ecs")]
        Row::new("the same as a whole ECS frame", times[3], PEER, times[0]).target(8.0),
        Row::new(
            "a step with all of them in one cell",
            times[2],
            "ours, spread out",
            times[1],
        ),
    ]
}

fn two_threads(work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        scope.spawn(work);
        work();
    });
}

/// The contender that takes one step from `start` each time, so that the density stays
/// the same.
fn from<'a>(start: &'a [Boid], mut step: impl FnMut(&mut [Boid]) + 'a) -> Contender<'a> {
    let mut boids = start.to_vec();
    Box::new(move || {
        boids.copy_from_slice(start);
        nanoseconds(|| step(std::hint::black_box(&mut boids)))
    })
}

fn nanoseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64() * 1e9
}

/// Boids may differ by more than rounding only where rounding decides whether a
/// neighbour counts.
fn check(before: &[Boid], ours: &[Boid], theirs: &[Boid], rules: &Rules) {
    for ((boid, ours), theirs) in before.iter().zip(ours).zip(theirs) {
        let is_borderline = |other: &Boid| {
            let beyond = other.position.distance(boid.position) / rules.radius - 1.0;
            beyond.abs() < 1e-6 || beyond < 0.0 && other.direction.dot(boid.direction).abs() < 1e-6
        };
        let error = ours
            .position
            .distance(theirs.position)
            .max(ours.direction.distance(theirs.direction));
        assert!(
            error < 1e-4 || before.iter().any(is_borderline),
            "{ours:?} against {theirs:?}"
        );
    }
}

/// The same rules as one would first write them, with buffers that last from step to
/// step.
#[derive(Default)]
struct Plain {
    cells: HashMap<(i32, i32), Vec<usize>>,
    before: Vec<Boid>,
}

impl Plain {
    /// Returns how many neighbours all boids saw.
    fn step(&mut self, boids: &mut [Boid], rules: &Rules) -> usize {
        let (seconds, space) = (STEP.as_secs_f64(), 0.5 * rules.radius);
        let Arena { min, max, .. } = rules.arena.expect("the flock has an arena");
        let cell = |boid: &Boid| (boid.position / rules.radius).floor().as_ivec2().into();
        boids.clone_into(&mut self.before);
        self.cells.values_mut().for_each(Vec::clear);
        for (index, boid) in boids.iter().enumerate() {
            self.cells.entry(cell(boid)).or_default().push(index);
        }
        let mut seen = 0;
        for (index, boid) in boids.iter_mut().enumerate() {
            let ([mut apart, mut headings, mut offsets], mut company) = ([DVec2::ZERO; 3], 0.0_f64);
            let (column, row) = cell(boid);
            for y in row - 1..=row + 1 {
                for x in column - 1..=column + 1 {
                    let Some(others) = self.cells.get(&(x, y)) else {
                        continue;
                    };
                    for &other in others {
                        let Boid {
                            position,
                            direction,
                            ..
                        } = self.before[other];
                        let offset = position - boid.position;
                        if other == index || offset.length_squared() >= rules.radius * rules.radius
                        {
                            continue;
                        }
                        seen += 1;
                        if offset.length_squared() < space * space {
                            apart -= offset * (offset.length_recip() - 1.0 / space);
                        }
                        if direction.dot(boid.direction) > 0.0 {
                            headings += direction;
                            offsets += offset;
                            company += 1.0;
                        }
                    }
                }
            }
            let wish = apart.clamp_length_max(1.0) * rules.separation
                + (headings * rules.alignment + offsets * rules.cohesion / rules.radius)
                    / company.max(1.0)
                + 0.5 * boid.direction;
            let angle = boid
                .direction
                .perp_dot(wish)
                .atan2(boid.direction.dot(wish));
            let turn = (12.0 * angle).clamp(-rules.turn_rate, rules.turn_rate) * seconds;
            boid.direction = DVec2::from_angle(turn).rotate(boid.direction).normalize();
            boid.position += boid.direction * rules.speed * seconds;
            boid.position -= ((boid.position - min) / (max - min)).floor() * (max - min);
        }
        seen
    }
}

#[cfg(feature = "ecs")]
mod ecs {
    use bevy::prelude::*;
    use bevy::time::TimeUpdateStrategy;
    use curveyard::ecs::{BoidState, Boids, CurvePlugin, Flock};

    use super::{Boid, Contender, Rules, STEP, nanoseconds};

    /// The contender that runs a frame with one step, which must lead from `start` to
    /// `end`.
    pub fn frame<'a>(start: &'a [Boid], end: &'a [Boid], rules: &Rules) -> Contender<'a> {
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
            .expect("the boids have hatched")
            .to_vec();
        let mut query = app.world_mut().query::<(&mut BoidState, &mut Transform)>();
        Box::new(move || {
            for (&entity, &boid) in members.iter().zip(start) {
                let (mut state, mut transform) = query
                    .get_mut(app.world_mut(), entity)
                    .expect("it is a boid");
                (**state, *transform) = (boid, Transform::IDENTITY);
            }
            let time = nanoseconds(|| app.update());
            for ((state, transform), end) in query.iter_many(app.world(), &members).zip(end) {
                assert!(
                    **state == *end
                        && transform.translation.xy().distance(end.position.as_vec2()) < 1.6
                );
            }
            time
        })
    }
}

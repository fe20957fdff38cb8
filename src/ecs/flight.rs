//! Stepping flocks, and placing their boids between steps.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::NonSendMarker;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, TaskPool};
use bevy::time::TimeUpdateStrategy;

use super::flock::Course;
use super::space::{Spaces, pose};
use super::{BoidState, Boids, CurveSystems, Flock};
use crate::flocking::{Boid, Stepper, Surroundings};

/// The boids times steps that a frame on the real clock may take, though it always gets
/// one step. Without a limit, a slow frame would owe more steps, and they would make
/// the next one slower.
const FRAME_BUDGET: usize = 200_000;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<FlockPointer>()
        .init_resource::<FlockPointer>()
        .init_resource::<Pace>()
        .add_systems(First, |mut pace: ResMut<Pace>| pace.spent = 0)
        .add_systems(
            FixedUpdate,
            (
                keep_pace,
                step_flocks.run_if(|pace: Res<Pace>| !pace.skipping),
            )
                .chain()
                .in_set(CurveSystems::StepFlocks),
        );
}

/// The world point that flocks with a `pointer` rule seek or flee.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Resource, Default)]
#[non_exhaustive]
pub struct FlockPointer {
    /// Where it is, if anywhere. The `draw` feature keeps it on the mouse.
    pub position: Option<DVec2>,
    /// Set this to keep `draw` from doing that, and write the position yourself.
    pub manual: bool,
}

/// Whether flocks keep up with the clock.
#[derive(Resource, Default)]
pub(super) struct Pace {
    /// How much of [`FRAME_BUDGET`] this frame's steps have asked for.
    spent: usize,
    /// Whether flocks sit out the latest fixed step.
    skipping: bool,
}

fn keep_pace(
    flocks: Query<&Boids>,
    (strategy, clock): (Res<TimeUpdateStrategy>, Res<Time<Virtual>>),
    mut pace: ResMut<Pace>,
) {
    // A clock that is turned by hand owes nothing for a slow frame.
    let is_real = matches!(*strategy, TimeUpdateStrategy::Automatic) && !clock.is_paused();
    let spent = pace
        .spent
        .saturating_add(flocks.iter().map(|members| members.len()).sum());
    *pace = Pace {
        spent,
        skipping: is_real && pace.spent > 0 && spent > FRAME_BUDGET,
    };
}

#[derive(Default)]
struct Buffers {
    stepper: Stepper,
    /// Each flock that is chased or fled as it was before the step, so that their order
    /// doesn't matter.
    before: EntityHashMap<Vec<Boid>>,
    boids: Vec<Boid>,
    others: [Vec<Boid>; 2],
}

fn on_compute_threads(work: &(dyn Fn() + Sync)) {
    let pool = ComputeTaskPool::get_or_init(TaskPool::default);
    pool.scope(|scope| {
        (0..pool.thread_num()).for_each(|_| scope.spawn(async move { work() }));
        work();
    });
}

fn step_flocks(
    flocks: Query<(Entity, &Flock, &Course, &Boids)>,
    mut states: Query<&mut BoidState>,
    targets: Query<&GlobalTransform, Without<Flock>>,
    (time, pointer): (Res<Time>, Res<FlockPointer>),
    mut buffers: Local<Buffers>,
    // The main thread would only wait otherwise, and on two cores the pool has just
    // one.
    _on_main_thread: NonSendMarker,
) {
    let Buffers {
        stepper,
        before,
        boids,
        others,
    } = &mut *buffers;
    before.retain(|&flock, _| flocks.contains(flock));
    before.values_mut().for_each(Vec::clear);
    let watched = flocks
        .iter()
        .flat_map(|(_, flock, ..)| flock.chases.iter().chain(&flock.flees));
    for (entity, _, _, members) in flocks.iter_many(watched) {
        let gathered = before.entry(entity).or_default();
        if gathered.is_empty() {
            gathered.extend(states.iter_many(members.as_slice()).map(|state| state.now));
        }
    }
    for (entity, flock, course, members) in &flocks {
        for (list, entities) in others.iter_mut().zip([&flock.chases, &flock.flees]) {
            list.clear();
            for other in entities.iter().filter(|&&other| other != entity) {
                list.extend(before.get(other).into_iter().flatten());
                let target = targets
                    .get(*other)
                    .map(|at| Boid::new(at.translation().truncate().as_dvec2(), 0.0));
                list.extend(target.map(|target| Boid {
                    direction: DVec2::ZERO,
                    ..target
                }));
            }
        }
        let [prey, predators] = &*others;
        let surroundings = Surroundings {
            corridor: course.corridor.as_ref(),
            walls: Some(&course.walls),
            prey,
            predators,
            pointer: pointer.position,
        };
        boids.clear();
        boids.extend(states.iter_many(members.as_slice()).map(|state| state.now));
        stepper.step_on(
            on_compute_threads,
            boids,
            &flock.rules,
            surroundings,
            time.delta_secs_f64(),
        );

        let stride = 2.0 * flock.rules.speed * time.delta_secs_f64();
        let mut members = states.iter_many_mut(members.as_slice());
        for &now in boids.iter() {
            if let Some(mut state) = members.fetch_next() {
                // One that wrapped round must not be seen crossing the arena.
                let wrapped = now.position.distance_squared(state.now.position) > stride * stride;
                *state = BoidState {
                    now,
                    before: if wrapped { now } else { state.now },
                };
            }
        }
    }
}

pub(super) fn place_boids(
    mut boids: ParamSet<(
        Query<(&BoidState, &mut Transform), Without<ChildOf>>,
        Query<&mut Transform>,
        Spaces,
    )>,
    adopted: Query<(Entity, &BoidState, &ChildOf)>,
    (time, pace): (Res<Time<Fixed>>, Res<Pace>),
) {
    // The clock's place between two steps means nothing to a flock that didn't take
    // them.
    let share = if pace.skipping {
        1.0
    } else {
        time.overstep_fraction_f64()
    };
    let place =
        |BoidState { now, before }: &BoidState, transform: &mut Mut<Transform>, to_parent| {
            let direction = before.direction.lerp(now.direction, share);
            pose(
                transform,
                before.position.lerp(now.position, share),
                Some(direction),
                to_parent,
            );
        };
    boids
        .p0()
        .par_iter_mut()
        .for_each(|(state, mut transform)| place(state, &mut transform, None));
    for (entity, state, parent) in &adopted {
        let to_parent = boids.p2().to_world(parent.parent()).inverse();
        if let Ok(mut transform) = boids.p1().get_mut(entity) {
            place(state, &mut transform, Some(to_parent));
        }
    }
}

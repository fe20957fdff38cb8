//! Stepping flocks, and placing their boids between steps.

use bevy::ecs::entity::EntityHashMap;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, ParallelSliceMut, TaskPool};

use super::flock::Course;
use super::space::{Spaces, pose};
use super::{BoidState, Boids, CurveSystems, Flock};
use crate::flocking::{Boid, Stepper, Surroundings};

/// Fewer boids than this are not worth a thread.
const BATCH: usize = 1024;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<FlockPointer>()
        .init_resource::<FlockPointer>()
        .add_systems(FixedUpdate, step_flocks.in_set(CurveSystems::StepFlocks));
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

#[derive(Default)]
struct Buffers {
    stepper: Stepper,
    /// Every flock as it was before the step, so that the order of flocks doesn't matter.
    before: EntityHashMap<Vec<Boid>>,
    boids: Vec<Boid>,
    others: [Vec<Boid>; 2],
}

fn step_flocks(
    flocks: Query<(Entity, &Flock, &Course, &Boids)>,
    mut states: Query<&mut BoidState>,
    targets: Query<&GlobalTransform, Without<Flock>>,
    (time, pointer): (Res<Time>, Res<FlockPointer>),
    mut buffers: Local<Buffers>,
) {
    let Buffers { stepper, before, boids, others } = &mut *buffers;
    before.retain(|&flock, _| flocks.contains(flock));
    for (entity, _, _, members) in &flocks {
        let gathered = before.entry(entity).or_default();
        gathered.clear();
        gathered.extend(states.iter_many(members.as_slice()).map(|state| state.now));
    }
    for (entity, flock, course, members) in &flocks {
        for (list, entities) in others.iter_mut().zip([&flock.chases, &flock.flees]) {
            list.clear();
            for other in entities.iter().filter(|&&other| other != entity) {
                list.extend(before.get(other).into_iter().flatten());
                let target =
                    targets.get(*other).map(|at| Boid::new(at.translation().truncate().as_dvec2(), 0.0));
                list.extend(target.map(|target| Boid { direction: DVec2::ZERO, ..target }));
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
        boids.clone_from(&before[&entity]);
        let step = stepper.begin(boids, &flock.rules, surroundings, time.delta_secs_f64());
        if boids.len() <= BATCH {
            step.take(0, boids);
        } else {
            let pool = ComputeTaskPool::get_or_init(TaskPool::default);
            boids.par_chunk_map_mut(pool, BATCH, |batch, boids| step.take(batch * BATCH, boids));
        }

        let stride = 2.0 * flock.rules.speed * time.delta_secs_f64();
        let mut members = states.iter_many_mut(members.as_slice());
        for &now in boids.iter() {
            if let Some(mut state) = members.fetch_next() {
                // One that wrapped round must not be seen crossing the arena.
                let wrapped = now.position.distance_squared(state.now.position) > stride * stride;
                *state = BoidState { now, before: if wrapped { now } else { state.now } };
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
    time: Res<Time<Fixed>>,
) {
    let share = time.overstep_fraction_f64();
    let place = |BoidState { now, before }: &BoidState, transform: &mut Mut<Transform>, to_parent| {
        let direction = before.direction.lerp(now.direction, share);
        pose(transform, before.position.lerp(now.position, share), Some(direction), to_parent);
    };
    boids.p0().iter_mut().for_each(|(state, mut transform)| place(state, &mut transform, None));
    for (entity, state, parent) in &adopted {
        let to_parent = boids.p2().to_world(parent.parent()).inverse();
        if let Ok(mut transform) = boids.p1().get_mut(entity) {
            place(state, &mut transform, Some(to_parent));
        }
    }
}

//! Stepping flocks on a fixed timestep, and interpolating their boids' transforms
//! between steps.

use bevy::ecs::entity::EntityHashMap;
use bevy::ecs::system::{NonSendMarker, SystemParam};
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::tasks::{ComputeTaskPool, TaskPool};
use bevy::time::TimeUpdateStrategy;

use super::flock::{FlockCache, FlockPlane};
use super::junctions::{Branches, turn_boids};
use super::transforms::{PlaneToLocal, WorldTransforms, set_flat_pose};
use super::{BoidForce, BoidOf, BoidRoute, BoidState, Boids, CurvePlane, CurveSystems, Flock};
use crate::flocking::{Boid, Stepper, Surroundings};

/// The boids times steps that a frame on the real clock may take, though it always gets
/// one step. Without a limit, a slow frame would owe more steps, and they would make
/// the next one slower (the "spiral of death").
const FRAME_BUDGET: usize = 200_000;
/// A boid that moves further than this many steps' flight in one step has wrapped round
/// its arena.
const WRAP_THRESHOLD_STEPS: f64 = 2.0;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<FlockPointer>()
        .init_resource::<FlockPointer>()
        .init_resource::<StepBudget>()
        .add_systems(First, |mut budget: ResMut<StepBudget>| budget.spent = 0)
        .add_systems(
            FixedUpdate,
            (
                charge_step_budget,
                (step_flocks, turn_boids)
                    .chain()
                    .run_if(|budget: Res<StepBudget>| !budget.skipping),
            )
                .chain()
                .in_set(CurveSystems::StepFlocks),
        );
}

/// The cursor's position: the world point that flocks with a `pointer` rule seek or
/// flee.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Resource, Default)]
#[non_exhaustive]
#[doc(alias = "cursor")]
pub struct FlockPointer {
    /// Where it is, if anywhere. The `draw` feature keeps it on the mouse.
    pub position: Option<DVec2>,
    /// Set this to keep `draw` from doing that, and write the position yourself.
    pub manual: bool,
    /// The line of sight through the cursor, for flocks on other planes.
    #[reflect(ignore)]
    pub(crate) ray: Option<Ray3d>,
}

impl FlockPointer {
    fn on(&self, plane: CurvePlane) -> Option<DVec2> {
        match self.ray {
            Some(ray) if plane.is_tilted() && !self.manual => plane.hit_by(ray),
            _ => self.position,
        }
    }
}

/// Whether flocks keep up with the clock.
#[derive(Resource, Default)]
pub(super) struct StepBudget {
    /// How much of [`FRAME_BUDGET`] this frame's steps have asked for.
    spent: usize,
    /// Whether flocks skip the latest fixed step.
    skipping: bool,
}

fn charge_step_budget(
    flocks: Query<&Boids>,
    strategy: Res<TimeUpdateStrategy>,
    clock: Res<Time<Virtual>>,
    mut budget: ResMut<StepBudget>,
) {
    // A manual clock owes no extra steps after a slow frame.
    let is_real_time = matches!(*strategy, TimeUpdateStrategy::Automatic) && !clock.is_paused();
    let is_first_step = budget.spent == 0;
    let boids = flocks.iter().map(|members| members.len()).sum();
    budget.spent = budget.spent.saturating_add(boids);
    budget.skipping = is_real_time && !is_first_step && budget.spent > FRAME_BUDGET;
}

type Flocks<'w, 's> = Query<
    'w,
    's,
    (
        Entity,
        &'static Flock,
        &'static FlockCache,
        &'static FlockPlane,
        &'static Branches,
        &'static Boids,
    ),
>;

/// Memory that is reused from step to step.
#[derive(Default)]
struct StepBuffers {
    stepper: Stepper,
    snapshots: FlockSnapshots,
    boids: Vec<Boid>,
    prey: Vec<Boid>,
    predators: Vec<Boid>,
    forces: Vec<DVec2>,
}

/// Each flock that is chased or fled, as it was before the step, so that the order in
/// which flocks step doesn't matter.
#[derive(Default)]
struct FlockSnapshots(EntityHashMap<Vec<Boid>>);

impl FlockSnapshots {
    fn update(&mut self, flocks: &Flocks, states: &Query<&mut BoidState>) {
        self.0.retain(|&flock, _| flocks.contains(flock));
        self.0.values_mut().for_each(Vec::clear);
        let targets = flocks
            .iter()
            .flat_map(|(_, flock, ..)| flock.chases.iter().chain(&flock.flees));
        for (entity, .., members) in flocks.iter_many(targets) {
            let snapshot = self.0.entry(entity).or_default();
            // Several flocks may have the same target.
            if snapshot.is_empty() {
                snapshot.extend(states.iter_many(members.as_slice()).map(|state| state.now));
            }
        }
    }

    /// Fills `boids` with what `flock` sees of its `targets`: the boids of another
    /// flock, and any other entity as one boid with no heading.
    fn gather_targets(
        &self,
        flock: Entity,
        plane: CurvePlane,
        targets: &[Entity],
        transforms: &Query<&GlobalTransform, Without<Flock>>,
        boids: &mut Vec<Boid>,
    ) {
        boids.clear();
        for &target in targets.iter().filter(|&&target| target != flock) {
            if let Some(snapshot) = self.0.get(&target) {
                boids.extend(snapshot);
            }
            if let Ok(transform) = transforms.get(target) {
                let position = plane.project_f64(transform.translation().as_dvec3());
                boids.push(Boid {
                    direction: DVec2::ZERO,
                    ..Boid::new(position, 0.0)
                });
            }
        }
    }
}

/// The forces that a game has put on boids.
#[derive(SystemParam)]
struct OwnForces<'w, 's> {
    boids: Query<'w, 's, Option<&'static BoidForce>, With<BoidState>>,
    any: Query<'w, 's, (), With<BoidForce>>,
}

impl OwnForces<'_, '_> {
    /// Fills `forces` with one for each of the boids, or none if the game steers no boid.
    fn gather(&self, members: &Boids, forces: &mut Vec<DVec2>) {
        forces.clear();
        if !self.any.is_empty() {
            let own = self.boids.iter_many(members.as_slice());
            forces.extend(own.map(|force| force.map_or(DVec2::ZERO, |force| force.as_dvec2())));
        }
    }
}

/// Runs `work` on each thread of the compute pool, and on this one.
fn on_compute_threads(work: &(dyn Fn() + Sync)) {
    let pool = ComputeTaskPool::get_or_init(TaskPool::default);
    pool.scope(|scope| {
        for _ in 0..pool.thread_num() {
            scope.spawn(async move { work() });
        }
        work();
    });
}

fn step_flocks(
    flocks: Flocks,
    mut states: Query<&mut BoidState>,
    transforms: Query<&GlobalTransform, Without<Flock>>,
    own_forces: OwnForces,
    routes: Query<Option<&BoidRoute>, With<BoidState>>,
    time: Res<Time>,
    pointer: Res<FlockPointer>,
    mut buffers: Local<StepBuffers>,
    // The main thread would only wait otherwise, and on two cores the pool has just
    // one.
    _on_main_thread: NonSendMarker,
) {
    let StepBuffers {
        stepper,
        snapshots,
        boids,
        prey,
        predators,
        forces,
    } = &mut *buffers;
    let seconds = time.delta_secs_f64();
    snapshots.update(&flocks, &states);
    for (entity, flock, cache, &FlockPlane(plane), branches, members) in &flocks {
        // Boids from a saved game wait for their corridor and walls.
        if cache.is_new() {
            continue;
        }
        snapshots.gather_targets(entity, plane, &flock.chases, &transforms, prey);
        snapshots.gather_targets(entity, plane, &flock.flees, &transforms, predators);
        own_forces.gather(members, forces);
        let surroundings = Surroundings {
            corridor: cache.corridor.as_ref(),
            walls: Some(&cache.walls),
            prey,
            predators,
            pointer: pointer.on(plane),
            forces,
            branches: &branches.of_members(members, &routes, cache.corridor.as_ref()),
        };
        // The stepper works on a plain array, so the boids are copied out and back.
        boids.clear();
        boids.extend(states.iter_many(members.as_slice()).map(|state| state.now));
        stepper.step_on(
            on_compute_threads,
            boids,
            &flock.rules,
            surroundings,
            seconds,
        );
        let wrap_distance = WRAP_THRESHOLD_STEPS * flock.rules.speed * seconds;
        store_step(boids, members, wrap_distance, &mut states);
    }
}

/// Writes the `stepped` boids to their entities, which keep the state before for
/// interpolation.
fn store_step(
    stepped: &[Boid],
    members: &Boids,
    wrap_distance: f64,
    states: &mut Query<&mut BoidState>,
) {
    let mut members = states.iter_many_mut(members.as_slice());
    for &now in stepped {
        if let Some(mut state) = members.fetch_next() {
            // One that wrapped round must not be seen crossing the arena.
            let moved_squared = now.position.distance_squared(state.now.position);
            let wrapped = moved_squared > wrap_distance * wrap_distance;
            let before = if wrapped { now } else { state.now };
            *state = BoidState { now, before };
        }
    }
}

/// Interpolates each boid's transform between its last two steps.
pub(super) fn place_boids(
    mut transforms: ParamSet<(
        Query<(&BoidState, &mut Transform, Option<&BoidOf>), Without<ChildOf>>,
        Query<&mut Transform>,
        WorldTransforms,
    )>,
    parented: Query<(Entity, &BoidState, &ChildOf, Option<&BoidOf>)>,
    planes: Query<&FlockPlane>,
    time: Res<Time<Fixed>>,
    budget: Res<StepBudget>,
) {
    // The clock's place between two steps means nothing to a flock that skipped them.
    let fraction = if budget.skipping {
        1.0
    } else {
        time.overstep_fraction_f64()
    };
    let position = |state: &BoidState| state.before.position.lerp(state.now.position, fraction);
    let facing =
        |state: &BoidState| Some(state.before.direction.lerp(state.now.direction, fraction));
    let plane_of = |link: Option<&BoidOf>| {
        let plane = link.and_then(|link| planes.get(link.flock()).ok());
        plane.map_or(CurvePlane::XY, |plane| plane.0)
    };
    // In a 2D game no boid has to look its flock up.
    let is_all_flat = planes.iter().all(|plane| !plane.0.is_tilted());
    transforms
        .p0()
        .par_iter_mut()
        .for_each(|(state, mut transform, link)| {
            if is_all_flat {
                set_flat_pose(&mut transform, position(state), facing(state));
            } else {
                let to_world = PlaneToLocal::without_parent(plane_of(link));
                to_world.set_pose(&mut transform, position(state), facing(state));
            }
        });
    // Boids with a parent come last, since that may be a boid too.
    for (entity, state, &ChildOf(parent), link) in &parented {
        let to_local = transforms.p2().plane_to_local(plane_of(link), Some(parent));
        if let Ok(mut transform) = transforms.p1().get_mut(entity) {
            to_local.set_pose(&mut transform, position(state), facing(state));
        }
    }
}

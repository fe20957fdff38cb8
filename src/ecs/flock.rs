//! Flocks, whose boids are entities.

use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::flight::place_boids;
use super::junctions::{Branches, update_branches};
use super::saved::{AdoptSaved, Emptied};
use super::transforms::WorldTransforms;
use super::{BoidRoute, CurvePath, CurvePlane, CurveSystems, Follows, FollowsNamed, SceneOf};
use crate::flocking::{Boid, Corridor, Rules, Walls};
use crate::formats::FlockEntry;
use crate::network::Choose;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Flock>()
        .register_type::<BoidState>()
        .register_type::<BoidForce>()
        .register_type::<BoidOf>()
        .register_type::<Boids>()
        .add_systems(PostUpdate, adopt_boids.in_set(AdoptSaved))
        .add_systems(
            PostUpdate,
            (
                update_planes,
                update_corridors,
                update_walls,
                spawn_boids,
                update_branches,
                place_boids,
            )
                .chain()
                .in_set(CurveSystems::MoveBoids),
        );
}

/// Makes an entity a flock, which spawns its boids. If it [`Follows`] a curve, they
/// travel along it.
///
/// ```
/// use bevy::prelude::*;
/// use curveyard::prelude::*;
///
/// fn release_birds(player: Single<Entity, With<Follower>>, mut commands: Commands) {
///     let mut birds = Flock::new(200);
///     birds.rules.speed = 140.0;
///     birds.flees.push(*player);
///     commands.spawn((birds, Look::default()));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Transform, Visibility, FlockCache, FlockPlane, Branches)]
#[non_exhaustive]
pub struct Flock {
    /// How many boids it has. Changing it adds or removes boids and leaves the others
    /// be.
    pub count: usize,
    /// Decides where the boids start. Changing it starts them again.
    pub seed: u64,
    /// How they behave.
    pub rules: Rules,
    /// What each boid does at a [`Junction`](super::Junction). By default they split at
    /// random.
    #[reflect(default = "usual_choice")]
    pub choose: Choose,
    /// What they chase: other flocks, or any entity with a transform.
    #[entities]
    pub chases: Vec<Entity>,
    /// What they flee, likewise.
    #[entities]
    pub flees: Vec<Entity>,
    /// The curves that they don't cross.
    #[entities]
    pub walls: Vec<Entity>,
}

fn usual_choice() -> Choose {
    FlockEntry::USUAL_CHOICE
}

impl Flock {
    /// A flock of `count` boids with the default rules.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            seed: 0,
            rules: Rules::default(),
            choose: usual_choice(),
            chases: Vec::new(),
            flees: Vec::new(),
            walls: Vec::new(),
        }
    }
}

/// A boid's state after the last fixed step, on its flock's plane. Its [`Transform`] lags by
/// less than a step, so that it moves smoothly at any frame rate.
#[derive(Component, Clone, Debug, Deref, DerefMut, Reflect)]
#[reflect(Component)]
#[require(Transform)]
pub struct BoidState {
    #[deref]
    pub(super) now: Boid,
    pub(super) before: Boid,
}

/// Add this to a boid to steer it yourself. It acts in each step for as long as it is
/// there.
///
/// Like the rules' forces it turns the boid, and doesn't change its speed. Its length
/// counts as their weights do: 0.2 is a nudge, and 1.5 matches separation. Walls,
/// obstacles and the arena overrule it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[doc(alias = "steering")]
pub struct BoidForce(pub Vec2);

/// The flock that a boid belongs to.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = Boids)]
pub struct BoidOf(Entity);

impl BoidOf {
    /// The flock's entity.
    pub fn flock(self) -> Entity {
        self.0
    }
}

/// A flock's boids. One that a game despawns stays gone until the count or the seed
/// changes.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = BoidOf, linked_spawn)]
pub struct Boids(Vec<Entity>);

/// The plane that a flock flies on: its curve's, or else its scene's, or else that of
/// its own transform.
#[derive(Component, Default, PartialEq)]
pub(crate) struct FlockPlane(pub CurvePlane);

/// What is derived from a flock's settings and curves, with what it was derived from.
/// A new one starts the boids again.
#[derive(Component, Default)]
pub(crate) struct FlockCache {
    pub corridor: Option<Corridor>,
    pub walls: Walls,
    /// How many curves the walls were made of.
    wall_count: usize,
    corridor_key: Option<CorridorKey>,
    spawn_key: Option<SpawnKey>,
}

impl FlockCache {
    /// Whether the flock has yet to spawn its boids, or to take up those of a saved game.
    pub fn is_new(&self) -> bool {
        self.spawn_key.is_none()
    }
}

/// What a flock's corridor was built for.
#[derive(Clone, Copy, PartialEq)]
struct CorridorKey {
    curve: Entity,
    width: f64,
}

/// What a flock's boids were spawned for.
#[derive(Clone, Copy, PartialEq)]
struct SpawnKey {
    count: usize,
    seed: u64,
}

fn update_planes(
    mut flocks: Query<(Entity, &mut FlockPlane, Option<&Follows>, Option<&SceneOf>)>,
    curves: Query<&CurvePath>,
    transforms: WorldTransforms,
) {
    for (flock, mut plane, follows, scene) in &mut flocks {
        let wanted = match follows.and_then(|follows| curves.get(follows.0).ok()) {
            Some(path) => path.plane(),
            None => transforms.plane_of(scene.map_or(flock, |root| root.0)).0,
        };
        plane.set_if_neq(FlockPlane(wanted));
    }
}

fn update_corridors(
    mut flocks: Query<(&Flock, &mut FlockCache, Option<&Follows>, Option<&Boids>)>,
    curves: Query<Ref<CurvePath>>,
    // Those with a route are carried over their own curves.
    mut boids: Query<&mut BoidState, Without<BoidRoute>>,
) {
    for (flock, mut cache, follows, members) in &mut flocks {
        let followed = follows.and_then(|&Follows(curve)| Some((curve, curves.get(curve).ok()?)));
        let Some((curve, path)) = followed else {
            cache.corridor = None;
            cache.corridor_key = None;
            continue;
        };
        let width = flock.rules.width;
        let key = CorridorKey { curve, width };
        let old_key = cache.corridor_key;
        if old_key == Some(key) && !path.is_changed() {
            continue;
        }
        cache.corridor = Some(Corridor::new(&path, width));
        cache.corridor_key = Some(key);

        // A boid's progress is a distance along the old path, so it has to be remapped.
        let is_same_curve = cache.is_added() || old_key.is_some_and(|old| old.curve == curve);
        let members = members.map_or(&[][..], |members| &members.0);
        let mut members = boids.iter_many_mut(members);
        while let Some(mut boid) = members.fetch_next() {
            boid.progress = match path.reshape() {
                _ if !is_same_curve => path.nearest(boid.position).distance,
                Some(reshape) => reshape.carry(boid.progress, &path).distance(),
                None => boid.progress,
            };
        }
    }
}

fn update_walls(mut flocks: Query<(Ref<Flock>, &mut FlockCache)>, curves: Query<Ref<CurvePath>>) {
    for (flock, mut cache) in &mut flocks {
        let paths: Vec<_> = curves.iter_many(&flock.walls).collect();
        // Only the count shows that a wall was despawned.
        let is_stale = flock.is_changed()
            || cache.is_new()
            || paths.len() != cache.wall_count
            || paths.iter().any(Ref::is_changed);
        if is_stale {
            cache.walls = Walls::new(paths.iter().map(|path| &***path), &flock.rules);
            cache.wall_count = paths.len();
        }
    }
}

/// Has a flock from a saved game keep the boids that came with it, or stay empty.
fn adopt_boids(
    mut flocks: Query<
        (&Flock, &mut FlockCache, Option<&Boids>),
        (Added<Flock>, Or<(Added<Boids>, Added<Emptied>)>),
    >,
) {
    for (&Flock { count, seed, .. }, mut cache, members) in &mut flocks {
        // A list is empty if its boids were left out of the save.
        if members.is_none_or(|members| !members.is_empty()) {
            cache.spawn_key = Some(SpawnKey { count, seed });
        }
    }
}

/// Spawns and despawns the boids of each flock whose count or seed changed.
fn spawn_boids(
    mut flocks: Query<(
        Entity,
        &Flock,
        &mut FlockCache,
        Option<&Boids>,
        Has<FollowsNamed>,
    )>,
    mut commands: Commands,
) {
    for (entity, flock, mut cache, members, wants_curve) in &mut flocks {
        // Boids start on their curve, so they wait for it to load.
        if wants_curve && cache.corridor.is_none() {
            continue;
        }
        let Flock { count, seed, .. } = *flock;
        let key = SpawnKey { count, seed };
        let old_key = cache.spawn_key.replace(key);
        if old_key == Some(key) {
            continue;
        }

        let members = members.map_or(&[][..], |members| &members.0);
        let is_same_seed = old_key.is_some_and(|old| old.seed == seed);
        let kept = if is_same_seed {
            count.min(members.len())
        } else {
            0
        };
        // From the end, where Bevy starts its search of the list of members.
        for &surplus in members[kept..].iter().rev() {
            commands.entity(surplus).try_despawn();
        }
        let new_boid = |index| {
            let boid = Boid::hatch(index, count, seed, &flock.rules, cache.corridor.as_ref());
            let state = BoidState {
                now: boid,
                before: boid,
            };
            (state, BoidOf(entity))
        };
        let batch: Vec<_> = (kept..count).map(new_boid).collect();
        commands.spawn_batch(batch);
    }
}

//! Flocks, whose boids are entities.

use bevy::prelude::*;

use super::flight::place_boids;
use super::{CurvePath, CurveSystems, Follows, FollowsNamed};
use crate::flocking::{Boid, Corridor, Rules, Walls};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Flock>()
        .register_type::<BoidState>()
        .register_type::<BoidOf>()
        .register_type::<Boids>()
        .add_systems(
            PostUpdate,
            (lay_corridors, raise_walls, hatch_boids, place_boids)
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
#[require(Course)]
#[non_exhaustive]
pub struct Flock {
    /// How many boids it has. Changing it adds or removes boids and leaves the others
    /// be.
    pub count: usize,
    /// Decides where the boids start. Changing it starts them again.
    pub seed: u64,
    /// How they behave.
    pub rules: Rules,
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

impl Flock {
    /// A flock of `count` boids with the default rules.
    pub fn new(count: usize) -> Self {
        Self {
            count,
            seed: 0,
            rules: Rules::default(),
            chases: Vec::new(),
            flees: Vec::new(),
            walls: Vec::new(),
        }
    }
}

/// A boid's state after the last fixed step, in world space. Its [`Transform`] lags by
/// less than a step, so that it moves smoothly at any frame rate.
#[derive(Component, Clone, Debug, Deref, DerefMut, Reflect)]
#[reflect(Component)]
#[require(Transform)]
pub struct BoidState {
    #[deref]
    pub(super) now: Boid,
    pub(super) before: Boid,
}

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

/// What a flock's boids were last set up for.
#[derive(Component, Default)]
pub(super) struct Course {
    pub corridor: Option<Corridor>,
    pub walls: Walls,
    /// How many curves the walls were made of.
    wall_count: usize,
    /// The curve and the width that the corridor is for.
    laid: Option<(Entity, f64)>,
    /// The count and the seed that the boids were spawned for.
    hatched: Option<(usize, u64)>,
}

fn lay_corridors(
    mut flocks: Query<(&Flock, &mut Course, Option<&Follows>, Option<&Boids>)>,
    curves: Query<Ref<CurvePath>>,
    mut boids: Query<&mut BoidState>,
) {
    for (flock, mut course, follows, members) in &mut flocks {
        let curve = follows.and_then(|follows| Some((follows.0, curves.get(follows.0).ok()?)));
        let Some((entity, path)) = curve else {
            (course.corridor, course.laid) = (None, None);
            continue;
        };
        let wanted = Some((entity, flock.rules.width));
        if course.laid == wanted && !path.is_changed() {
            continue;
        }
        let same_curve = course.laid.is_some_and(|(laid, _)| laid == entity);
        (course.corridor, course.laid) = (Some(Corridor::new(&path, flock.rules.width)), wanted);
        let mut members = boids.iter_many_mut(members.into_iter().flat_map(|members| &members.0));
        while let Some(mut boid) = members.fetch_next() {
            boid.progress = match path.reshape() {
                _ if !same_curve => path.nearest(boid.position).distance,
                Some(reshape) => reshape.carry(boid.progress, &path).distance(),
                None => boid.progress,
            };
        }
    }
}

fn raise_walls(mut flocks: Query<(Ref<Flock>, &mut Course)>, curves: Query<Ref<CurvePath>>) {
    for (flock, mut course) in &mut flocks {
        let paths: Vec<_> = curves.iter_many(&flock.walls).collect();
        if flock.is_changed()
            || paths.len() != course.wall_count
            || paths.iter().any(Ref::is_changed)
        {
            course.walls = Walls::new(paths.iter().map(|path| &***path), &flock.rules);
            course.wall_count = paths.len();
        }
    }
}

fn hatch_boids(
    mut flocks: Query<(
        Entity,
        &Flock,
        &mut Course,
        Option<&Boids>,
        Has<FollowsNamed>,
    )>,
    mut commands: Commands,
) {
    for (
        entity,
        &Flock {
            count,
            seed,
            ref rules,
            ..
        },
        mut course,
        members,
        wants_curve,
    ) in &mut flocks
    {
        // Boids start on their curve, so they wait for it to load.
        if wants_curve && course.corridor.is_none() {
            continue;
        }
        let old = course.hatched.replace((count, seed));
        if old == course.hatched {
            continue;
        }
        let members = members.map_or(&[][..], |members| &members.0);
        let kept = if old.is_some_and(|(_, old_seed)| old_seed == seed) {
            count.min(members.len())
        } else {
            0
        };
        // From the end, where the list of members finds each at once.
        members[kept..]
            .iter()
            .rev()
            .for_each(|&boid| commands.entity(boid).try_despawn());
        let hatch = |index| {
            let boid = Boid::hatch(index, count, seed, rules, course.corridor.as_ref());
            (
                BoidState {
                    now: boid,
                    before: boid,
                },
                BoidOf(entity),
            )
        };
        commands.spawn_batch((kept..count).map(hatch).collect::<Vec<_>>());
    }
}

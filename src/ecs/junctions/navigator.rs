//! The components of a follower that finds its own way.

use std::fmt;
use std::sync::Arc;

use bevy::ecs::entity::MapEntities;
use bevy::prelude::*;

use super::trips::PlannedFor;
use crate::ecs::convoy::share_with_members;
use crate::ecs::{Follower, FollowerProgress};
use crate::motion::{Halt, Trip};
use crate::network::{Choices, Choose};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Navigator>()
        .register_type::<RouteProgress>()
        .add_plugins((
            share_with_members::<Navigator>,
            share_with_members::<Chooser>,
        ))
        .add_observer(end_trip);
}

/// Lets a [`Follower`] change curves at [`Junction`](super::Junction)s. The curve that it
/// [`Follows`](crate::ecs::Follows) is then only the one that it sets out on, and
/// [`RouteProgress::curve`] is the one that it is on.
///
/// It moves by distance, with no easing, and its `offset` is to the left of its travel. Any
/// setting can change on the way.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(Follower, RouteProgress)]
#[doc(alias = "pathfinding", alias = "agent")]
#[non_exhaustive]
pub struct Navigator {
    /// How it chooses, which can also be reached as the navigator's own fields.
    #[deref]
    pub choices: Choices,
    /// Where it takes the shortest way to, and stops.
    #[entities]
    pub to: Option<Destination>,
}

impl Navigator {
    /// One that does this at each junction.
    pub fn choosing(choose: Choose) -> Self {
        let mut navigator = Self::default();
        navigator.choose = choose;
        navigator
    }

    /// One that takes the shortest way to a junction, given by its name or its entity, or to
    /// a point.
    pub fn to(destination: impl Into<Destination>) -> Self {
        Self {
            to: Some(destination.into()),
            ..default()
        }
    }

    /// This navigator, with another seed for its random choices.
    pub fn seeded(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }
}

/// A place on a network.
#[derive(Clone, Debug, PartialEq, Reflect, MapEntities)]
#[non_exhaustive]
pub enum Destination {
    /// The junction with this entity.
    Junction(#[entities] Entity),
    /// The junction with this name.
    Named(String),
    /// The place nearest to this point, on the curves that are connected to the follower's.
    /// It is in the coordinates of their [`CurvePath`](crate::ecs::CurvePath)s.
    Point(Vec2),
}

impl From<Entity> for Destination {
    fn from(junction: Entity) -> Self {
        Self::Junction(junction)
    }
}

impl From<&str> for Destination {
    fn from(name: &str) -> Self {
        Self::Named(name.into())
    }
}

impl From<Vec2> for Destination {
    fn from(point: Vec2) -> Self {
        Self::Point(point)
    }
}

/// Has a game choose for a [`Navigator`] that has no destination. It is not saved.
///
/// Its function returns the index of one of a fork's exits, or `None` to leave that fork to
/// the navigator. Braking asks ahead of time, and may ask again. To choose by what changes,
/// like a held key, insert a new chooser when it does.
#[derive(Component, Clone)]
#[require(Navigator)]
pub struct Chooser(pub(super) Arc<dyn Fn(&Fork) -> Option<usize> + Send + Sync>);

impl Chooser {
    /// The chooser that asks `choose`.
    pub fn new(choose: impl Fn(&Fork) -> Option<usize> + Send + Sync + 'static) -> Self {
        Self(Arc::new(choose))
    }
}

impl fmt::Debug for Chooser {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Chooser").finish_non_exhaustive()
    }
}

/// A choice that a [`Chooser`] is asked to make.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Fork<'a> {
    /// The junction.
    pub junction: Entity,
    /// Its name.
    pub name: &'a str,
    /// The curve that the follower arrives on.
    pub from: Entity,
    /// The ways on that it may take, at least one. The way back is not among them.
    pub exits: &'a [ForkExit],
}

/// A way on from a [`Fork`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ForkExit {
    /// The curve.
    pub curve: Entity,
    /// Whether it runs towards that curve's start.
    pub backwards: bool,
    /// The unit direction in which it leaves, or zero if the curve has no length.
    pub direction: Vec2,
    /// The radians that the follower would turn by, to the left if positive.
    pub turn: f32,
}

/// How far a [`Navigator`] has come. Its [`FollowerProgress`] is about its present curve.
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Default)]
pub struct RouteProgress {
    #[entities]
    pub(super) curve: Option<Entity>,
    pub(in crate::ecs) trip: Trip,
    #[reflect(ignore)]
    pub(super) planned_for: Option<PlannedFor>,
}

impl RouteProgress {
    /// The curve that it is on, once it is placed.
    pub fn curve(&self) -> Option<Entity> {
        self.curve
    }

    /// Whether it stands at its destination, or at the end of its way.
    pub fn has_arrived(&self) -> bool {
        self.trip.halt() == Some(Halt::End)
    }

    /// Whether it stands for lack of a way.
    pub fn is_stranded(&self) -> bool {
        self.trip.halt() == Some(Halt::NoRoute)
    }
}

/// Sends a follower that no longer navigates to the nearest place of the curve that it follows.
fn end_trip(
    removed: On<Remove, Navigator>,
    mut followers: Query<(&mut FollowerProgress, &mut RouteProgress)>,
) {
    if let Ok((mut progress, mut route)) = followers.get_mut(removed.entity) {
        *route = RouteProgress::default();
        if let Some(plan) = &mut progress.plan {
            plan.curve = Entity::PLACEHOLDER;
        }
    }
}

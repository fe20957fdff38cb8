//! Junctions as entities, and followers and boids that find their way through them.
//!
//! `links` keeps a junction's knots together, and `graph` makes a network of all junctions.
//! `navigator` has a follower's components, and `trips` moves it. `routes` answers a game.

mod boids;
mod graph;
mod links;
mod navigator;
mod routes;
mod trips;

use bevy::ecs::entity::{EntityMapper, MapEntities};
use bevy::prelude::*;

pub use boids::BoidRoute;
pub use navigator::{Chooser, Destination, Fork, ForkExit, Navigator, RouteProgress};
pub use routes::Routes;

pub(super) use boids::{Branches, turn_boids, update_branches};
pub(super) use graph::{CurveJunctions, LiveNetwork};
pub(crate) use links::LinkedAnchors;
#[cfg(feature = "editor")]
pub(crate) use links::{DroppedLink, keep_links};
pub(super) use trips::{Traveller, move_navigators};

use crate::network::LinkedKnot;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Junction>()
        .register_type::<OneWay>()
        .register_type::<Blocked>()
        .register_type::<BoidRoute>()
        .add_plugins((links::plugin, graph::plugin, navigator::plugin));
}

/// Makes knots one place, where a [`Navigator`] or a boid can change curves. Its [`Name`] is
/// what followers announce.
///
/// When one knot moves, the others follow. Each stays linked as knots come and go around it,
/// and is dropped if it goes itself. Written in the same frame as a curve's shape, the knots
/// are taken to be meant for the new one, and move to the first.
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[require(links::SyncedKnots)]
#[doc(alias = "intersection", alias = "knot link")]
#[non_exhaustive]
pub struct Junction {
    /// The knots. One that its curve doesn't have, or doesn't pass through, is ignored.
    #[entities]
    pub knots: Vec<LinkedKnot<Entity>>,
}

impl Junction {
    /// The junction of these knots, each given by its curve and its index.
    pub fn of(knots: impl IntoIterator<Item = (Entity, usize)>) -> Self {
        let linked = |(curve, knot)| LinkedKnot::new(curve, knot);
        Self {
            knots: knots.into_iter().map(linked).collect(),
        }
    }
}

impl MapEntities for LinkedKnot<Entity> {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        self.curve = mapper.get_mapped(self.curve);
    }
}

/// Has [`Navigator`]s and boids take a curve only in its own direction.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
pub struct OneWay;

/// Closes a curve, like a gate: no [`Navigator`] or boid turns onto it, and routes go round.
/// Those that are on it already go on to the next junction.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[doc(alias = "closed", alias = "gate")]
pub struct Blocked;

//! What a game can ask about junctions and routes.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Destination, LiveNetwork, RouteProgress};
use crate::ecs::CurvePath;
use crate::motion::Trip;
use crate::network::{Goal, Route, Spot};

/// Asks about junctions and the ways between them, as they were at the end of the last frame.
///
/// ```
/// use bevy::prelude::*;
/// use curveyard::prelude::*;
///
/// /// Finds the enemy that is nearest to its goal.
/// fn aim(routes: Routes, enemies: Query<(Entity, &RouteProgress)>) {
///     let to_go = |(enemy, progress)| Some((routes.remaining(progress)?.length, enemy));
///     let first = enemies.iter().filter_map(to_go).min_by(|a, b| a.0.total_cmp(&b.0));
///     info!("{first:?}, of {:?}", routes.between("camp", "castle").map(|it| it.length));
/// }
/// ```
#[derive(SystemParam)]
pub struct Routes<'w, 's> {
    network: Res<'w, LiveNetwork>,
    paths: Query<'w, 's, &'static CurvePath>,
}

impl Routes<'_, '_> {
    /// The entity of a junction called `name`.
    pub fn junction(&self, name: &str) -> Option<Entity> {
        let index = self.network.junction_named(name)?;
        Some(self.network.layout.junctions[index].entity)
    }

    /// Where a junction is, in the coordinates of its curves' [`CurvePath`]s.
    pub fn position(&self, junction: Entity) -> Option<Vec2> {
        let index = self.network.junction_index(junction)?;
        Some(self.network.graph.position_of(index).as_vec2())
    }

    /// The shortest way between two junctions or points that takes no blocked curve, and no
    /// one-way curve backwards.
    #[doc(alias = "astar", alias = "shortest path")]
    pub fn between(
        &self,
        from: impl Into<Destination>,
        to: impl Into<Destination>,
    ) -> Option<Route<Entity>> {
        let network = &self.network;
        let path_of = |curve| self.paths.get(curve).ok();
        let (start, start_t) = network.goal(&from.into(), None, path_of)?;
        let curve = network.graph.curve_at(start);
        let (goal, goal_t) = network.goal(&to.into(), Some(curve), path_of)?;
        let route = network
            .graph
            .route_between((start, start_t), (goal, goal_t))?;
        Some(route.named(|curve| network.layout.curves[curve]))
    }

    /// What is left of a navigator's way to its destination, if it has such a way.
    pub fn remaining(&self, progress: &RouteProgress) -> Option<Route<Entity>> {
        let trip = self.current_trip(progress)?;
        let way = trip.way()?;
        let goal_t = match way.goal {
            Goal::Spot(spot, _) => self.t_at(spot)?,
            Goal::Junction(_) => 0.0,
        };
        let start_t = self.t_at(trip.spot())?;
        let route = (self.network.graph).route_along(way, trip.cursor(), start_t, goal_t);
        Some(route.named(|curve| self.network.layout.curves[curve]))
    }

    /// The junction that a navigator is heading for along its curve, and how far that is.
    pub fn next_junction(&self, progress: &RouteProgress) -> Option<(Entity, f64)> {
        let graph = &self.network.graph;
        let (distance, arrival) = graph.to_next_site(self.current_trip(progress)?.cursor().hop);
        let junction = &self.network.layout.junctions[graph.junction_of(arrival?)];
        Some((junction.entity, distance))
    }

    /// A navigator's trip, if its indices are those of the network as it is.
    fn current_trip<'a>(&self, progress: &'a RouteProgress) -> Option<&'a Trip> {
        let planned_for = progress.planned_for.as_ref()?;
        (planned_for.generation == self.network.generation).then_some(&progress.trip)
    }

    fn t_at(&self, spot: Spot) -> Option<f64> {
        let path = self
            .paths
            .get(self.network.layout.curves[spot.curve])
            .ok()?;
        Some(path.at_distance(spot.fraction * path.length()).t())
    }
}

impl LiveNetwork {
    /// Where a destination is for a follower on a curve, and its `t` if it is no junction.
    pub(super) fn goal<'a>(
        &self,
        destination: &Destination,
        curve: Option<usize>,
        path_of: impl Fn(Entity) -> Option<&'a CurvePath>,
    ) -> Option<(Goal, f64)> {
        let junction = match destination {
            Destination::Junction(entity) => self.junction_index(*entity),
            Destination::Named(name) => self.junction_named(name),
            Destination::Point(point) => {
                let path_of = |index: usize| Some(&**path_of(self.layout.curves[index])?);
                let (spot, place) = self.graph.nearest(point.as_dvec2(), curve, path_of)?;
                return Some((self.graph.goal_at(spot, place.position()), place.t()));
            }
        };
        Some((Goal::Junction(junction?), 0.0))
    }
}

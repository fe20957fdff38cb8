//! Flocks on a network: each boid keeps to the corridor of its own curve, and chooses another
//! when its progress passes a junction.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;

use super::LiveNetwork;
use crate::ecs::{BoidState, Boids, CurvePath, Flock, Follows};
use crate::flocking::{Boid, Corridor};
use crate::network::{Choices, Choose, Exit, Network, Spot, member_seed};

/// A boid within this share of its curve of a junction has reached it.
const ARRIVAL_TOLERANCE: f64 = 1e-9;

/// Where a boid is on a network. Each boid of a flock has one while that may leave its curve.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
pub struct BoidRoute {
    #[entities]
    curve: Entity,
    /// How many junctions it has passed, which its next random choice depends on.
    passed: u64,
}

impl BoidRoute {
    /// The curve that the boid's `progress` is along.
    pub fn curve(&self) -> Entity {
        self.curve
    }
}

/// The corridors of the curves that a flock's boids have taken.
#[derive(Component, Default)]
pub(in crate::ecs) struct Branches {
    corridors: EntityHashMap<Corridor>,
    width: f64,
    /// The flock's own curve, if its boids may leave that.
    home: Option<Entity>,
    revision: u64,
}

impl Branches {
    /// The corridor of each of the `members`, or none if they all keep to the flock's `own`.
    pub fn of_members<'a>(
        &'a self,
        members: &Boids,
        routes: &Query<Option<&BoidRoute>, With<BoidState>>,
        own: Option<&'a Corridor>,
    ) -> Vec<&'a Corridor> {
        let Some(own) = own.filter(|_| self.home.is_some()) else {
            return Vec::new();
        };
        let routes = routes.iter_many(members.as_slice());
        let corridors = routes.map(|route| self.corridors.get(&route?.curve));
        corridors.map(|it| it.unwrap_or(own)).collect()
    }

    fn prepare(&mut self, curve: Entity, path: &CurvePath) {
        let width = self.width;
        (self.corridors.entry(curve)).or_insert_with(|| Corridor::new(path, width));
    }
}

/// Gives boids their routes, or takes those away, and carries them over changes to the curves.
pub(in crate::ecs) fn update_branches(
    mut flocks: Query<(&Flock, &mut Branches, Option<&Follows>, Ref<Boids>)>,
    mut boids: Query<(Entity, &mut BoidState, Option<&mut BoidRoute>)>,
    paths: Query<Ref<CurvePath>>,
    network: Res<LiveNetwork>,
    mut commands: Commands,
) {
    for (flock, mut branches, follows, members) in &mut flocks {
        let followed = follows.map(|follows| follows.0);
        let is_linked = |&curve: &Entity| {
            (network.curve_index(curve)).is_some_and(|index| network.graph.is_linked(index))
        };
        let home = followed.filter(|it| flock.choose != Choose::Stay && is_linked(it));
        let is_current = home == branches.home
            && (home.is_none() || network.revision == branches.revision)
            && flock.rules.width == branches.width;
        if is_current && !(members.is_changed() && home.is_some()) {
            continue;
        }
        // A flock from a saved game has no old home, and its boids stay where they are.
        let is_moved = branches.home.is_some_and(|old| Some(old) != home);
        let is_same_width = flock.rules.width == branches.width;
        branches.corridors.retain(|&curve, _| {
            is_same_width && home.is_some() && paths.get(curve).is_ok_and(|it| !it.is_changed())
        });
        branches.width = flock.rules.width;
        branches.home = home;
        branches.revision = network.revision;

        let mut members = boids.iter_many_mut(members.as_slice());
        while let Some((entity, mut boid, route)) = members.fetch_next() {
            let Some(mut route) = route else {
                if let Some(curve) = home {
                    commands
                        .entity(entity)
                        .try_insert(BoidRoute { curve, passed: 0 });
                }
                continue;
            };
            let is_kept = home.is_some() && !is_moved && is_linked(&route.curve);
            if let Some(path) = paths.get(route.curve).ok().filter(|_| is_kept) {
                if let Some(reshape) = path.reshape().filter(|_| path.is_changed()) {
                    boid.progress = reshape.carry(boid.progress, &path).distance();
                }
                branches.prepare(route.curve, &path);
                continue;
            }
            if let Some(path) = followed.and_then(|curve| paths.get(curve).ok()) {
                boid.progress = path.nearest(boid.position).distance;
                boid.returning &= !path.is_closed();
            }
            match home {
                Some(home) => route.curve = home,
                None => drop(commands.entity(entity).try_remove::<BoidRoute>()),
            }
        }
    }
}

/// Has each boid that passed a junction in this step choose its way on.
pub(in crate::ecs) fn turn_boids(
    mut flocks: Query<(&Flock, &mut Branches, &Boids)>,
    mut boids: Query<(&mut BoidState, &mut BoidRoute)>,
    paths: Query<&CurvePath>,
    network: Res<LiveNetwork>,
) {
    for (flock, mut branches, members) in &mut flocks {
        if branches.home.is_none() {
            continue;
        }
        for (index, &member) in members.as_slice().iter().enumerate() {
            let Ok((mut state, mut route)) = boids.get_mut(member) else {
                continue;
            };
            let graph = &network.graph;
            let curve = network.curve_index(route.curve);
            let Some(arrival) = curve.and_then(|it| reached(graph, it, &state.before, &state.now))
            else {
                continue;
            };
            let choices = Choices {
                choose: flock.choose,
                seed: member_seed(flock.seed, index),
                ..default()
            };
            let chosen = graph.choose(arrival, &choices, route.passed, None);
            let exit = chosen.unwrap_or(arrival.reversed());
            let spot = graph.spot_of(exit);
            state.progress = spot.fraction * graph.length_of(spot.curve);
            state.returning = exit.is_backwards();
            route.curve = network.layout.curves[spot.curve];
            route.passed = route.passed.wrapping_add(1);
            if let Ok(path) = paths.get(route.curve) {
                branches.prepare(route.curve, path);
            }
        }
    }
}

/// The junction that a boid's progress has reached in one step, if any.
fn reached(graph: &Network, curve: usize, before: &Boid, now: &Boid) -> Option<Exit> {
    let length = graph.length_of(curve);
    let backwards = before.returning;
    let (fraction, advance) = if length > 0.0 {
        let sign = if backwards { -1.0 } else { 1.0 };
        // It is negative only across a seam.
        let advance = sign * (now.progress - before.progress);
        let advance = if advance < 0.0 {
            advance + length
        } else {
            advance
        };
        (before.progress / length, advance)
    } else {
        (f64::from(backwards), 0.0)
    };
    let hop = graph.hop_from(Spot { curve, fraction }, backwards, true);
    let (distance, arrival) = graph.to_next_site(hop);
    arrival.filter(|_| advance >= distance - ARRIVAL_TOLERANCE * length)
}

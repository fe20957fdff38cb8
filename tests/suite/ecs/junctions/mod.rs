//! Junctions in a game: their knots, and what travels through them.

mod braking;
mod convoys;
mod flocks;
mod links;
mod roaming;
mod routes;

use bevy::prelude::*;
use curveyard::ecs::apply_scene;
use curveyard::formats::Scene;
use curveyard::prelude::*;

use super::{Game, polyline};
use crate::support::assert_near;

impl Game {
    fn line(&mut self, corners: &[(i32, i32)]) -> Entity {
        self.curve(polyline(corners, false))
    }

    fn junction(&mut self, name: &'static str, knots: &[(Entity, usize)]) -> Entity {
        self.spawn((Junction::of(knots.iter().copied()), Name::new(name)))
    }

    /// A navigator at 100 units a second.
    fn navigator(&mut self, curve: Entity, navigator: Navigator, repeat: Repeat) -> Entity {
        self.spawn((
            navigator,
            Follower::default().repeating(repeat),
            Follows(curve),
        ))
    }

    #[track_caller]
    fn assert_at(&self, follower: Entity, x: f64, y: f64) {
        assert_near(self.position(follower), dvec2(x, y), 1e-6);
    }

    fn curve_of(&self, follower: Entity) -> Option<Entity> {
        self.get::<RouteProgress>(follower).curve()
    }

    /// A game with this scene, and its root.
    fn of(scene: &Scene) -> (Self, Entity) {
        let mut game = Self::new();
        let root = game.world_mut().spawn_empty().id();
        apply_scene(game.world_mut(), root, scene);
        game.frame(0.0);
        (game, root)
    }

    fn named(&mut self, name: &str) -> Entity {
        let mut names = self.world_mut().query::<(Entity, &Name)>();
        let found = names
            .iter(self.world())
            .find(|(_, own)| own.as_str() == name);
        found.expect("something has that name").0
    }
}

/// A road along the x axis to (300, 0), and a lane that leaves it northwards at (100, 0), goes
/// east at y = 100, and comes back at (200, 0). The road's middle is a curve of its own.
struct Bypass {
    west: Entity,
    gate: Entity,
    east: Entity,
    lane: Entity,
    fork: Entity,
}

impl Bypass {
    fn new(game: &mut Game) -> Self {
        let west = game.line(&[(0, 0), (100, 0)]);
        let gate = game.line(&[(100, 0), (200, 0)]);
        // It is drawn against the others.
        let east = game.line(&[(300, 0), (200, 0)]);
        let lane = game.line(&[(100, 0), (100, 100), (200, 100), (200, 0)]);
        let fork = game.junction("fork", &[(west, 1), (gate, 0), (lane, 0)]);
        game.junction("merge", &[(gate, 1), (east, 1), (lane, 3)]);
        game.junction("castle", &[(east, 0)]);
        Self {
            west,
            gate,
            east,
            lane,
            fork,
        }
    }
}

//! Flocks as entities.

use bevy::math::DVec2;
use bevy::prelude::*;
use curveyard::ecs::{BoidState, Boids, Flock, Follows};

use super::{Game, polyline};
use crate::support::assert_close;

pub fn positions(game: &Game, flock: Entity) -> Vec<DVec2> {
    game.get::<Boids>(flock).iter().map(|boid| game.get::<BoidState>(boid).position).collect()
}

fn after_two_seconds(seed: u64, frames: u32) -> Vec<DVec2> {
    let mut game = Game::new();
    let curve = game.curve(polyline(&[(0, 0), (500, 0), (500, 500)], true));
    let mut flock = Flock::new(40);
    flock.seed = seed;
    let flock = game.spawn((flock, Follows(curve)));
    (0..frames).for_each(|_| game.frame(2.0 / f64::from(frames)));
    positions(&game, flock)
}

#[test]
fn one_seed_gives_one_result_at_any_frame_rate() {
    assert_eq!(after_two_seconds(1, 1), after_two_seconds(1, 250));
    assert_ne!(after_two_seconds(1, 1), after_two_seconds(2, 1));
}

#[test]
fn changing_the_count_leaves_the_other_boids_be() {
    let mut game = Game::new();
    let flock = game.spawn(Flock::new(10));
    game.frame(1.0);
    let before = positions(&game, flock);
    for count in [15, 4] {
        game.get_mut::<Flock>(flock).count = count;
        game.frame(0.0);
        assert_eq!(positions(&game, flock).len(), count);
        assert_eq!(positions(&game, flock)[..4], before[..4]);
    }
}

#[test]
fn a_boid_is_drawn_moving_evenly_between_fixed_steps() {
    let mut game = Game::new();
    let flock = game.spawn(Flock::new(1));
    let boid = game.get::<Boids>(flock)[0];
    game.frame(0.1);
    for _ in 0..50 {
        let before = game.get::<Transform>(boid).translation;
        game.frame(0.004);
        assert_close(game.get::<Transform>(boid).translation.distance(before).into(), 90.0 * 0.004, 1e-4);
    }
}

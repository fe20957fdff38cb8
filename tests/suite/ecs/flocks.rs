//! Flocks as entities.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
use curveyard::ecs::{BoidState, Boids, FIXED_STEP, Flock, Follows};

use super::{Game, polyline};
use crate::support::assert_close;

pub fn positions(game: &Game, flock: Entity) -> Vec<DVec2> {
    game.get::<Boids>(flock)
        .iter()
        .map(|boid| game.get::<BoidState>(boid).position)
        .collect()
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
        assert_close(
            game.get::<Transform>(boid)
                .translation
                .distance(before)
                .into(),
            90.0 * 0.004,
            1e-4,
        );
    }
}

#[test]
fn a_flock_can_grow_large_and_shrink_to_nothing() {
    let mut game = Game::new();
    let flock = game.spawn(Flock::new(0));
    for count in [250_000, 10, 0, 3] {
        game.get_mut::<Flock>(flock).count = count;
        game.frame(0.0);
        assert_eq!(
            game.world_mut()
                .query::<&BoidState>()
                .iter(game.world())
                .len(),
            count
        );
    }
}

/// A game on the real clock, at a speed of zero so that the time that a test takes
/// doesn't count. Its `count` boids fly straight, and it returns the first of them.
fn on_the_real_clock(count: usize) -> (Game, Entity) {
    let (mut game, mut flock) = (Game::new(), Flock::new(count));
    flock.rules.turn_rate = 0.0;
    let flock = game.spawn(flock);
    game.insert_resource(TimeUpdateStrategy::Automatic);
    game.world_mut()
        .resource_mut::<Time<Virtual>>()
        .set_relative_speed(0.0);
    let boid = game.get::<Boids>(flock)[0];
    (game, boid)
}

/// The steps that `boid` takes in a frame that owes so many. The game's fixed clock
/// must take all.
fn steps_taken((game, boid): &mut (Game, Entity), owed: u32) -> f64 {
    let elapsed = |game: &Game| game.world().resource::<Time<Fixed>>().elapsed();
    let (start, then) = (game.get::<BoidState>(*boid).position, elapsed(game));
    game.world_mut()
        .resource_mut::<Time<Fixed>>()
        .accumulate_overstep(FIXED_STEP * owed);
    game.update();
    assert_eq!(elapsed(game) - then, FIXED_STEP * owed);
    (game.get::<BoidState>(*boid).position.distance(start) / 1.5).round()
}

#[test]
fn a_large_flock_slows_down_rather_than_make_a_slow_frame_slower() {
    let mut large = on_the_real_clock(70_000);
    assert_eq!(
        [15, 15, 1, 0].map(|owed| steps_taken(&mut large, owed)),
        [2.0, 2.0, 1.0, 0.0]
    );
    large.0.spawn(Flock::new(140_000));
    large.0.insert_resource(TimeUpdateStrategy::Automatic);
    assert_eq!(steps_taken(&mut large, 15), 1.0);
    // It is drawn where it got to, and not at the clock's place in a step that it sat
    // out.
    let (game, boid) = large;
    assert_eq!(
        game.get::<Transform>(boid).translation.xy(),
        game.get::<BoidState>(boid).position.as_vec2()
    );
}

#[test]
fn a_small_flock_or_a_clock_that_is_turned_by_hand_gets_every_step() {
    // Bevy's longest frame at four times the speed.
    assert_eq!(steps_taken(&mut on_the_real_clock(300), 60), 60.0);
    let mut large = on_the_real_clock(70_000);
    large.0.world_mut().resource_mut::<Time<Virtual>>().pause();
    assert_eq!(steps_taken(&mut large, 3), 3.0);
    large
        .0
        .world_mut()
        .resource_mut::<Time<Virtual>>()
        .unpause();
    large
        .0
        .insert_resource(TimeUpdateStrategy::ManualDuration(FIXED_STEP));
    assert_eq!(steps_taken(&mut large, 3), 3.0);
}

//! The example's own rules, on its own level.

#[expect(dead_code, reason = "its window is not opened")]
#[path = "../../../examples/tower_defence.rs"]
mod example;

use bevy::prelude::*;
use curveyard::formats::Scene;
use curveyard::prelude::*;

use super::Game;
use super::gallery::open;

const LEVEL: &[u8] = include_bytes!("../../../assets/examples/defence.curves.json");

fn start() -> Game {
    let mut game = Game::with((
        CurvePlugin,
        |app: &mut App| {
            app.init_resource::<ButtonInput<KeyCode>>();
        },
        example::rules,
    ));
    open(&mut game, &Scene::from_bytes(LEVEL).unwrap().scene);
    game
}

fn press_g(game: &mut Game) {
    game.world_mut()
        .resource_mut::<ButtonInput<KeyCode>>()
        .press(KeyCode::KeyG);
    game.frame(0.0);
    game.world_mut()
        .resource_mut::<ButtonInput<KeyCode>>()
        .reset_all();
}

/// Plays on, and tells whether any creep passed the wall at the gate, and any round its end.
fn ways_taken(game: &mut Game, seconds: u32) -> (bool, bool) {
    let mut creeps = game
        .world_mut()
        .query_filtered::<&FollowerProgress, With<ConvoyOf>>();
    let mut by_gate = false;
    let mut round = false;
    for _ in 0..seconds * 10 {
        game.frame(0.1);
        for at in creeps.iter(game.world()).map(FollowerProgress::position) {
            // The wall runs along x = 0, and the gate is north of the origin.
            if (0.0..50.0).contains(&at.x) {
                by_gate |= at.y > 0.0;
                round |= at.y < 0.0;
            }
        }
    }
    (by_gate, round)
}

fn shows_barrier(game: &mut Game) -> bool {
    let mut looks = game.world_mut().query::<(&Name, &Look)>();
    (looks.iter(game.world())).any(|(name, look)| name.as_str() == "gate" && !look.hidden)
}

#[test]
fn creeps_reach_the_castle_through_the_open_gate() {
    let mut game = start();
    assert!(!shows_barrier(&mut game));
    assert_eq!(ways_taken(&mut game, 12), (true, false));
    assert!(game.milestones().contains("end"));
}

#[test]
fn shutting_the_gate_sends_creeps_round_until_it_opens() {
    let mut game = start();
    // The first are past the fork by then, and must turn back.
    assert_eq!(ways_taken(&mut game, 3), (false, false));
    press_g(&mut game);
    assert!(shows_barrier(&mut game));
    assert_eq!(ways_taken(&mut game, 20), (false, true));
    let milestones = game.milestones();
    assert!(milestones.contains("end") && !milestones.contains("noroute"));

    press_g(&mut game);
    assert!(!shows_barrier(&mut game));
    assert!(ways_taken(&mut game, 20).0);
}

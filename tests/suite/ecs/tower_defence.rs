//! The example's own rules, on its own level.

#[expect(dead_code, reason = "its window is not opened")]
#[path = "../../../examples/tower_defence.rs"]
mod example;

use std::collections::BTreeSet;
use std::time::Duration;

use bevy::prelude::*;
use bevy::time::TimeUpdateStrategy;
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
    open(
        &mut game,
        &Scene::from_bytes(LEVEL).expect("the level is valid").scene,
    );
    game
}

fn toggle_gate(game: &mut Game) {
    game.world_mut()
        .resource_mut::<ButtonInput<KeyCode>>()
        .press(KeyCode::F2);
    game.update();
    game.world_mut()
        .resource_mut::<ButtonInput<KeyCode>>()
        .reset_all();
}

/// Plays on, and tells where creeps were seen, in alphabetical order.
fn places_reached(game: &mut Game, seconds: u32) -> Vec<&'static str> {
    let mut creeps = game
        .world_mut()
        .query_filtered::<&FollowerProgress, With<ConvoyOf>>();
    let mut places = BTreeSet::new();
    game.insert_resource(TimeUpdateStrategy::ManualDuration(Duration::from_millis(
        100,
    )));
    for _ in 0..seconds * 10 {
        // Not `Game::frame`, which takes the events that the example needs.
        game.update();
        for at in creeps.iter(game.world()).map(FollowerProgress::position) {
            // The wall runs along x = 0, with the gate north of the origin.
            if (0.0..50.0).contains(&at.x) {
                places.insert(if at.y > 0.0 { "gate" } else { "long way" });
            } else if at.x > 470.0 {
                places.insert("castle");
            }
        }
    }
    Vec::from_iter(places)
}

fn shows_barrier(game: &mut Game) -> bool {
    let mut looks = game.world_mut().query::<(&Name, &Look)>();
    (looks.iter(game.world())).any(|(name, look)| name.as_str() == "gate" && !look.hidden)
}

#[test]
fn creeps_reach_the_castle_through_the_open_gate() {
    let mut game = start();
    assert!(!shows_barrier(&mut game));
    assert_eq!(places_reached(&mut game, 12), ["castle", "gate"]);
}

#[test]
fn shutting_the_gate_sends_creeps_round_until_it_opens() {
    let mut game = start();
    // The first are past the fork by then, and must turn back.
    assert!(places_reached(&mut game, 3).is_empty());
    toggle_gate(&mut game);
    assert!(shows_barrier(&mut game));
    assert_eq!(places_reached(&mut game, 20), ["castle", "long way"]);

    toggle_gate(&mut game);
    assert!(!shows_barrier(&mut game));
    assert!(places_reached(&mut game, 20).contains(&"gate"));
}

//! The gallery's town and railway do what their captions say.

use bevy::prelude::*;
use curveyard::ecs::apply_scene;
use curveyard::formats::{Scene, gallery};
use curveyard::prelude::*;

use super::Game;
use crate::support::assert_near;

pub fn open(game: &mut Game, scene: &Scene) {
    let root = game.spawn(());
    apply_scene(game.world_mut(), root, scene);
    game.frame(0.0);
}

fn play(name: &str) -> Game {
    let mut game = Game::new();
    open(
        &mut game,
        &gallery::scene(name).expect("the scene is valid"),
    );
    game
}

fn navigators(game: &mut Game) -> Vec<Entity> {
    let mut found = game
        .world_mut()
        .query_filtered::<Entity, (With<Navigator>, Without<Convoy>)>();
    found.iter(game.world()).collect()
}

fn named(game: &mut Game, name: &str) -> Entity {
    let mut names = game.world_mut().query::<(Entity, &Name)>();
    let found = names.iter(game.world()).find(|it| it.1.as_str() == name);
    found.expect("the scene has it").0
}

#[test]
fn the_towns_traffic_never_jumps_or_turns_round_and_only_the_van_stops() {
    let mut game = play("town");
    let traffic = navigators(&mut game);
    assert_eq!(traffic.len(), 12);
    let van = named(&mut game, "van");
    for _ in 0..600 {
        let pose = |&car: &Entity| (car, game.position(car), game.facing(car));
        let before: Vec<_> = traffic.iter().map(pose).collect();
        game.frame(0.1);
        for (car, position, facing) in before {
            // At a speed of 80, and a little more on the outside of a bend.
            let step = game.position(car).distance(position);
            assert!(
                step < 10.0 && (step > 1.0 || car == van),
                "{step} from {position}"
            );
            assert!(game.facing(car).dot(facing) > 0.9, "at {position}");
        }
    }
    // The mill, but for its offset.
    assert_near(game.position(van), dvec2(465.0, 165.0), 9.5);
}

#[test]
fn the_train_stays_coupled_and_takes_each_way_but_the_siding_and_the_spur() {
    let mut game = play("railway");
    let engine = named(&mut game, "engine");
    let mut train = navigators(&mut game);
    // The engine is drawn over the first carriage.
    let is_under_engine =
        |&car: &Entity| car != engine && game.position(car) == game.position(engine);
    let first = train.remove(train.iter().position(is_under_engine).unwrap());
    assert_eq!(train.len(), 5);
    // All set out on the main line.
    let distance = |car: &Entity| game.get::<FollowerProgress>(*car).distance();
    train.sort_by(|a, b| distance(b).total_cmp(&distance(a)));
    assert_eq!(train[0], engine);

    let mut taken = std::collections::BTreeSet::new();
    for _ in 0..400 {
        game.frame(0.25);
        assert_near(game.position(first), game.position(engine), 1e-9);
        for pair in train.windows(2) {
            let gap = game.position(pair[0]).distance(game.position(pair[1]));
            assert!((58.0..62.0).contains(&gap), "{gap}");
        }
        let curve = game.get::<RouteProgress>(engine).curve().unwrap();
        taken.insert(game.get::<Name>(curve).to_string());
    }
    assert_eq!(
        Vec::from_iter(taken),
        ["main line", "passing loop", "short cut"]
    );
}

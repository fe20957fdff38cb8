//! Convoys whose members find their own way.

use bevy::prelude::*;
use curveyard::ecs::ConvoyMembers;
use curveyard::formats::FollowerEntry;
use curveyard::prelude::*;

use super::{Bypass, Game};
use crate::support::networks::random_network;
use crate::support::{assert_close, assert_near, for_seeds};

impl Game {
    #[track_caller]
    fn assert_xs(&self, convoy: Entity, expected: &[f64]) {
        let members = self.get::<ConvoyMembers>(convoy);
        assert_eq!(members.len(), expected.len());
        for (member, &x) in members.iter().zip(expected) {
            assert_close(self.position(member).x, x, 1e-6);
        }
    }
}

#[test]
fn a_wave_sets_out_in_turn_and_grows_at_the_back() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let wave = game.spawn((
        Convoy::of(3).spaced(70.0),
        Navigator::to("castle"),
        Follows(roads.west),
    ));
    game.frame(1.2);
    game.assert_xs(wave, &[120.0, 50.0, 0.0]);
    game.get_mut::<Convoy>(wave).count = 4;
    game.frame(0.1);
    game.frame(1.0);
    game.assert_xs(wave, &[230.0, 160.0, 90.0, 20.0]);

    // A new destination reaches all of them where they are.
    game.get_mut::<Navigator>(wave).to = Some(roads.fork.into());
    game.frame(0.5);
    game.assert_xs(wave, &[180.0, 110.0, 100.0, 70.0]);
}

#[test]
fn traffic_starts_spread_over_its_curve_and_a_train_in_line() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let mut way = Navigator::choosing(Choose::Straightest);
    let traffic = game.spawn((Convoy::of(4), way.clone(), Follows(roads.west)));
    way.together = true;
    let train = game.spawn((Convoy::of(3).spaced(60.0), way, Follows(roads.west)));
    game.assert_xs(traffic, &[0.0, 75.0, 50.0, 25.0]);
    game.assert_xs(train, &[120.0, 60.0, 0.0]);
    game.frame(1.0);
    game.get_mut::<Convoy>(train).count = 4;
    game.frame(0.5);
    game.assert_xs(train, &[270.0, 210.0, 150.0, 90.0]);
}

#[test]
fn a_convoy_that_is_given_a_speed_lines_up_then() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let parts = (
        Convoy::of(2).spaced(70.0),
        Follower::at_speed(0.0),
        Navigator::to("castle"),
    );
    let wave = game.spawn((parts, Follows(roads.west)));
    game.frame(1.0);
    game.get_mut::<Follower>(wave).timing = Timing::Speed(100.0);
    game.frame(0.0);
    game.frame(1.0);
    game.assert_xs(wave, &[100.0, 30.0]);
}

#[test]
fn carriages_go_where_their_engine_went() {
    for_seeds(8, |random| {
        let mut scene = random_network(random);
        let mut train = FollowerEntry::new("train", "c0");
        train.count = 3;
        train.spacing = Some(250.0);
        train.choices.choose = Choose::Random;
        train.choices.together = true;
        scene.followers.push(train);
        let (mut game, _) = Game::of(&scene);
        let train = game.named("train");
        let members = game.get::<ConvoyMembers>(train).to_vec();
        for _ in 0..40 {
            let before: Vec<_> = members.iter().map(|&it| game.position(it)).collect();
            game.frame(2.5);
            for (&carriage, ahead) in members[1..].iter().zip(before) {
                assert_near(game.position(carriage), ahead, 1e-6);
            }
        }
    });
}

//! Convoys that change while they are under way.

use bevy::prelude::*;
use curveyard::ecs::ConvoyMembers;
use curveyard::prelude::*;

use super::Game;
use super::timing::{cue, road};
use crate::support::assert_near;

fn xs(game: &Game, convoy: Entity) -> Vec<f64> {
    let members = game.get::<ConvoyMembers>(convoy).iter();
    members.map(|it| game.position(it).x.round()).collect()
}

fn wave(game: &mut Game, road: Entity, count: usize) -> Entity {
    let march = Follower::default().repeating(Repeat::Once);
    game.spawn((Convoy::of(count).spaced(50.0), march, Follows(road)))
}

#[test]
fn a_wave_grows_at_its_back_and_the_fallen_stay_gone() {
    let (mut game, road) = road([]);
    let wave = wave(&mut game, road, 3);
    game.frame(0.7);
    let leader = game.get::<ConvoyMembers>(wave)[0];
    game.world_mut().despawn(leader);
    game.get_mut::<Convoy>(wave).count = 4;
    game.frame(0.1);
    assert_eq!(xs(&game, wave), [30.0, 0.0, 0.0]);
    game.frame(1.0);
    assert_eq!(xs(&game, wave), [130.0, 80.0, 30.0]);

    // Those that come late set out from the start, one by one.
    game.frame(1.0);
    game.get_mut::<Convoy>(wave).count = 6;
    game.frame(0.1);
    game.frame(0.6);
    assert_eq!(xs(&game, wave), [300.0, 250.0, 200.0, 60.0, 10.0]);
    game.get_mut::<Convoy>(wave).count = 3;
    game.frame(0.1);
    assert_eq!(xs(&game, wave), [310.0, 260.0]);

    for member in game.get::<ConvoyMembers>(wave).to_vec() {
        game.world_mut().despawn(member);
    }
    // With none left it is a whole new wave.
    game.get_mut::<Convoy>(wave).count = 2;
    game.frame(0.0);
    game.frame(0.6);
    assert_eq!(xs(&game, wave), [60.0, 10.0]);
}

#[test]
fn a_convoy_that_is_taken_off_and_put_on_again_starts_afresh() {
    let (mut game, road) = road([]);
    let convoy = game.spawn((Convoy::of(2), Follows(road)));
    game.frame(0.5);
    let mut entity = game.world_mut().entity_mut(convoy);
    entity
        .remove_with_requires::<Convoy>()
        .insert(Convoy::of(4));
    game.frame(0.0);
    assert_eq!(xs(&game, convoy), [0.0, 300.0, 200.0, 100.0]);
}

#[test]
fn growing_keeps_what_a_game_did_to_a_member_and_lining_up_does_not() {
    let (mut game, road) = road([]);
    let wave = wave(&mut game, road, 1);
    let slowed = game.get::<ConvoyMembers>(wave)[0];
    game.get_mut::<Follower>(slowed).timing = Timing::Speed(10.0);
    game.get_mut::<Convoy>(wave).count = 2;
    game.frame(1.0);
    assert_eq!(game.position(slowed).x.round(), 10.0);
    game.get_mut::<Convoy>(wave).set_changed();
    game.frame(0.0);
    game.frame(1.0);
    assert_eq!(xs(&game, wave), [100.0, 50.0]);
}

#[test]
fn a_repeating_convoy_that_grows_is_as_if_it_had_always_been_that_large() {
    for repeat in [Repeat::Loop, Repeat::PingPong] {
        for spacing in [None, Some(45.0)] {
            for seconds in [0.3, 2.2, 6.1, 23.4] {
                let (mut game, road) = road([(1, cue(0.5, 0.7)), (4, cue(1.0, 0.4))]);
                let mut follower = Follower::default().repeating(repeat);
                follower.start = 0.3;
                let [grown, born] = [2, 5].map(|count| {
                    let mut convoy = Convoy::of(count);
                    convoy.spacing = spacing;
                    game.spawn((convoy, follower, Follows(road)))
                });
                game.frame(seconds);
                game.get_mut::<Convoy>(grown).count = 5;
                game.frame(0.1);
                game.frame(0.5);
                let members = |convoy| game.get::<ConvoyMembers>(convoy).to_vec();
                assert_eq!(members(grown).len(), 5);
                for (ours, expected) in members(grown).into_iter().zip(members(born)) {
                    assert_near(game.position(ours), game.position(expected), 1e-6);
                }
            }
        }
    }
}

#[test]
fn what_is_removed_from_a_convoy_is_removed_from_its_members() {
    let (mut game, road) = road([]);
    let convoy = game.spawn((Convoy::of(2), Follows(road), Look::default()));
    game.frame(0.5);
    game.world_mut()
        .entity_mut(convoy)
        .remove::<(Follows, Look)>();
    game.frame(0.5);
    assert_eq!(xs(&game, convoy), [50.0, 250.0]);
    let member = game.get::<ConvoyMembers>(convoy)[1];
    assert!(game.world().get::<Look>(member).is_none());

    // What is put back within the frame was not removed.
    game.world_mut().entity_mut(convoy).insert(Follows(road));
    game.frame(0.0);
    game.world_mut()
        .entity_mut(convoy)
        .remove::<Follows>()
        .insert(Follows(road));
    game.frame(0.5);
    assert_eq!(xs(&game, convoy), [100.0, 300.0]);
}

#[test]
fn the_leader_of_a_reversed_convoy_at_rest_stands_at_the_far_end() {
    let (mut game, road) = road([]);
    let mut follower = Follower::at_speed(0.0);
    follower.reverse = true;
    let convoy = game.spawn((Convoy::of(4), follower, Follows(road)));
    assert_eq!(xs(&game, convoy), [400.0, 100.0, 200.0, 300.0]);
}

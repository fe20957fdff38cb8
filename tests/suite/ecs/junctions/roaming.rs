//! Followers that choose at each junction.

use std::f64::consts::FRAC_PI_4;

use bevy::prelude::*;
use curveyard::ecs::ConvoyMembers;
use curveyard::formats::FollowerEntry;
use curveyard::prelude::*;

use super::super::polyline;
use super::{Bypass, Game};
use crate::support::networks::random_network;
use crate::support::{assert_close, assert_near, for_seeds};

fn straightest() -> Navigator {
    Navigator::choosing(Choose::Straightest)
}

#[test]
fn one_that_stays_hears_of_junctions_and_keeps_to_its_curve() {
    let mut game = Game::new();
    let ring = game.curve(polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true));
    let spur = game.line(&[(0, 0), (50, 50), (100, 100)]);
    game.junction("seam", &[(ring, 0), (spur, 0)]);
    let mut toll = Properties::new();
    toll.insert("toll", 5).unwrap();
    game.spawn((
        Junction::of([(ring, 2), (spur, 2)]),
        Name::new("top"),
        toll.clone(),
    ));
    game.get_mut::<CurveCues>(ring)
        .insert(2, Cue::marker("flag"));
    let car = game.follower(ring, |it| it.start = 0.25);
    game.world_mut()
        .entity_mut(car)
        .observe(move |event: On<FollowerEvent>| {
            let is_top = event.milestone == Milestone::Junction("top".into());
            assert_eq!(event.properties == toll, is_top);
        });
    game.frame(5.5);
    assert_eq!(game.milestones(), "flag <top> <seam> lap1 flag <top>");
    game.assert_at(car, 50.0, 100.0);
}

#[test]
fn the_straightest_way_is_taken_with_the_distance_that_is_left() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let car = game.navigator(roads.west, straightest(), Repeat::Once);
    game.frame(2.75);
    game.assert_at(car, 275.0, 0.0);
    assert_near(game.facing(car), DVec2::X, 1e-6);
    assert_eq!(game.curve_of(car), Some(roads.east));
    assert_close(game.get::<FollowerProgress>(car).distance(), 25.0, 1e-6);
    assert_eq!(game.get::<Follows>(car).0, roads.west);
    game.frame(5.0);
    game.frame(5.0);
    game.assert_at(car, 300.0, 0.0);
    assert_eq!(game.milestones(), "<fork> <merge> <castle> end");
}

#[test]
fn at_a_dead_end_it_turns_round_or_starts_again() {
    for (repeat, one_way, x) in [
        (Repeat::Loop, false, 270.0),
        (Repeat::PingPong, false, 270.0),
        (Repeat::Loop, true, 30.0),
        (Repeat::PingPong, true, 300.0),
    ] {
        let mut game = Game::new();
        let first = game.line(&[(0, 0), (100, 0)]);
        let second = game.line(&[(100, 0), (300, 0)]);
        game.junction("j", &[(first, 1), (second, 0)]);
        if one_way {
            game.world_mut().entity_mut(second).insert(OneWay);
        }
        let car = game.navigator(first, straightest(), repeat);
        game.frame(3.3);
        game.assert_at(car, x, 0.0);
    }
}

#[test]
fn on_a_curve_that_is_linked_to_nothing_it_moves_as_any_follower() {
    for closed in [false, true] {
        for repeat in [Repeat::Once, Repeat::Loop] {
            let mut game = Game::new();
            let curve = game.curve(polyline(&[(0, 0), (100, 0), (100, 70)], closed));
            let mut cue = Cue::marker("stop");
            cue.wait = 0.3;
            cue.speed_factor = 0.5;
            game.get_mut::<CurveCues>(curve).insert(1, cue);
            game.junction("only a name", &[(curve, 2)]);
            let plain = game.follower(curve, |it| it.repeat = repeat);
            let roamer = game.navigator(curve, straightest(), repeat);
            for _ in 0..30 {
                game.frame(0.37);
                assert_near(game.position(roamer), game.position(plain), 1e-6);
            }
            let laps = |it| game.get::<FollowerProgress>(it).laps();
            assert_eq!(laps(roamer), laps(plain));
        }
    }
}

#[test]
fn random_choices_follow_the_weights_and_never_go_back_or_against_a_one_way_curve() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0)]);
    let ends = [(200, 0), (100, 100), (100, -100), (170, 70)];
    let [light, heavy, never, inbound] = ends.map(|end| game.line(&[(100, 0), end]));
    game.get_mut::<CurveShape>(inbound).reverse();
    game.world_mut().entity_mut(inbound).insert(OneWay);
    let mut junction = Junction::of([(road, 1), (light, 0), (heavy, 0), (never, 0), (inbound, 1)]);
    junction.knots[2].weight = 3.0;
    junction.knots[3].weight = 0.0;
    game.spawn(junction);
    let once = Follower::default().repeating(Repeat::Once);
    let random = Navigator::choosing(Choose::Random);
    let wave = game.spawn((Convoy::of(2000).spaced(0.01), once, random, Follows(road)));
    game.frame(1.5);
    let members = game.get::<ConvoyMembers>(wave).iter();
    let on = |curve| {
        members
            .clone()
            .filter(|&it| game.curve_of(it) == Some(curve))
            .count()
    };
    assert_eq!(on(light) + on(heavy), 2000);
    // Four standard deviations of a binomial are 77.
    assert!(on(light).abs_diff(500) < 77, "{}", on(light));
}

#[test]
fn a_train_takes_no_sharp_turn_and_reverses_if_it_must() {
    let mut game = Game::new();
    let main = game.line(&[(0, 0), (100, 0)]);
    let sharp = game.line(&[(100, 0), (100, 100)]);
    let gentle = game.line(&[(100, 0), (180, 60)]);
    let mut points = Junction::of([(main, 1), (sharp, 0), (gentle, 0)]);
    points.knots[1].weight = 1e9;
    game.spawn(points);
    let mut train = Navigator::choosing(Choose::Random);
    train.max_turn = Some(FRAC_PI_4);
    let wide = game.navigator(main, train.clone(), Repeat::Loop);
    train.max_turn = Some(0.1);
    let stiff = game.navigator(main, train, Repeat::Loop);
    game.frame(1.5);
    game.assert_at(wide, 140.0, 30.0);
    game.assert_at(stiff, 50.0, 0.0);
}

#[test]
fn a_game_chooses_for_itself() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let left_at_the_fork = Chooser::new(move |fork| {
        let is_fork = (fork.junction, fork.name, fork.from) == (roads.fork, "fork", roads.west);
        (fork.exits.iter()).position(|exit| is_fork && exit.turn > 1.5 && exit.direction == Vec2::Y)
    });
    let car = game.spawn((left_at_the_fork, straightest(), Follows(roads.west)));
    let lost = game.spawn((
        Chooser::new(|_| Some(99)),
        straightest(),
        Follows(roads.west),
    ));
    game.frame(2.5);
    game.assert_at(car, 150.0, 100.0);
    game.assert_at(lost, 250.0, 0.0);
}

#[test]
fn cues_and_offsets_work_across_junctions() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let mut halt = Cue::marker("halt");
    halt.wait = 1.0;
    game.get_mut::<CurveCues>(roads.west).insert(1, halt);
    game.get_mut::<CurveCues>(roads.gate)
        .insert(0, Cue::marker("in"));
    game.get_mut::<CurveCues>(roads.lane)
        .insert(0, Cue::marker("not this way"));
    game.get_mut::<FreeCues>(roads.east)
        .push(FreeCue::new(0.75, Cue::marker("tower")));
    let mut keep_right = Follower::default();
    keep_right.offset = -8.0;
    let car = game.spawn((straightest(), keep_right, Follows(roads.west)));
    game.frame(1.5);
    assert_eq!(game.milestones(), "halt");
    game.frame(2.0);
    assert_eq!(game.milestones(), "<fork> in <merge> tower");
    game.assert_at(car, 250.0, -8.0);
    game.frame(1.0);
    game.assert_at(car, 250.0, 8.0);
}

#[test]
fn place_and_events_do_not_depend_on_the_frame_rate() {
    for_seeds(12, |random| {
        let mut scene = random_network(random);
        for entry in &mut scene.curves {
            let mut cue = Cue::marker(entry.name.clone());
            cue.wait = 0.1 * random.f64();
            cue.speed_factor = 0.5 + random.f64();
            entry.cues.insert(random.usize(..2), cue);
        }
        let mut car = FollowerEntry::new("car", "c0");
        car.motion.timing = Timing::Speed(3000.0);
        car.motion.grip = random.bool().then_some(40_000.0);
        car.choices.choose = Choose::Random;
        car.choices.seed = random.u64(..);
        scene.followers.push(car);

        let play = |frames: u32| {
            let (mut game, _) = Game::of(&scene);
            (0..frames).for_each(|_| game.frame(12.0 / f64::from(frames)));
            let car = game.named("car");
            (game.position(car), game.milestones())
        };
        let (place, events) = play(1);
        for frames in [3, 120] {
            let (other_place, other_events) = play(frames);
            assert_near(other_place, place, 1e-6);
            assert_eq!(other_events, events);
        }
        let (mut game, _) = Game::of(&scene);
        let car = game.named("car");
        game.get_mut::<FollowerProgress>(car).seek(Seek::Time(12.0));
        game.frame(0.1);
        assert_near(game.position(car), place, 1e-6);
    });
}

#[test]
fn a_loop_of_no_length_or_hardly_any_ends() {
    for size in [0.0, 1e-9] {
        let mut game = Game::new();
        let road = game.line(&[(-100, 0), (0, 0)]);
        let ring = game.curve(Spline::through([DVec2::ZERO, dvec2(size, 0.0)], true));
        for curve in [road, ring] {
            game.world_mut().entity_mut(curve).insert(OneWay);
        }
        game.junction("j", &[(road, 1), (ring, 0)]);
        let car = game.navigator(road, straightest(), Repeat::Loop);
        game.get_mut::<Follower>(car).grip = (size == 0.0).then_some(1e4);
        game.frame(2.0);
        game.assert_at(car, 0.0, 0.0);
        assert!(game.get::<RouteProgress>(car).has_arrived());
    }
}

#[test]
fn it_goes_on_from_where_it_is_whatever_changes() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let car = game.follower(roads.west, |_| {});
    game.frame(0.5);
    game.world_mut().entity_mut(car).insert(straightest());
    game.frame(1.0);
    game.assert_at(car, 150.0, 0.0);
    game.get_mut::<Follower>(car).timing = Timing::Speed(10.0);
    game.world_mut().despawn(roads.west);
    game.frame(1.0);
    game.assert_at(car, 160.0, 0.0);

    // It rides along with its curve, and is not thrown off when that is reversed.
    let far_end = curveyard::geometry::PointId::Anchor(1);
    game.get_mut::<CurveShape>(roads.gate)
        .move_point(far_end, dvec2(150.0, 0.0));
    game.frame(0.0);
    game.assert_at(car, 130.0, 0.0);
    game.get_mut::<CurveShape>(roads.gate).reverse();
    game.frame(1.0);
    game.assert_at(car, 140.0, 0.0);

    game.get_mut::<Follower>(car).reverse = true;
    game.frame(1.0);
    game.assert_at(car, 130.0, 0.0);
    game.world_mut()
        .entity_mut(car)
        .insert(Follows(roads.east))
        .remove::<Navigator>();
    game.frame(0.0);
    game.assert_at(car, 150.0, 0.0);
}

#[test]
fn modifiers_and_parents_work_on_a_network() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    game.world_mut().entity_mut(roads.gate).insert(Blocked);
    let way = || (straightest(), Follows(roads.west));
    let fixed = game.spawn((way(), FixedFollower, FollowerVelocity::default()));
    let pattern = game.spawn((way(), FollowerOrigin::at(vec2(0.0, 500.0))));
    let parent = game.spawn(Transform::from_xyz(1000.0, 0.0, 0.0));
    let child = game.spawn((way(), ChildOf(parent)));
    (0..90).for_each(|_| game.frame(0.016_666_666));
    assert_near(game.position(fixed), dvec2(100.0, 50.0), 1e-4);
    assert_eq!(**game.get::<FollowerVelocity>(fixed), vec2(0.0, 100.0));
    assert_near(game.position(pattern), dvec2(100.0, 550.0), 1e-4);
    let local = game.get::<Transform>(child).translation;
    assert!(local.distance(vec3(-900.0, 50.0, 0.0)) < 1e-3);
}

#[test]
fn laps_count_both_ways_round_a_junction_at_the_seam() {
    for reverse in [false, true] {
        let mut game = Game::new();
        let ring = game.curve(polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true));
        let spur = game.line(&[(0, 0), (100, 100)]);
        game.world_mut().entity_mut(spur).insert(Blocked);
        game.junction("seam", &[(ring, 0), (spur, 0)]);
        let mut follower = Follower::default();
        follower.reverse = reverse;
        let car = game.spawn((follower, straightest(), Follows(ring)));
        game.frame(9.0);
        assert_eq!(game.get::<FollowerProgress>(car).laps(), 2);
    }
}

#[test]
fn junctions_at_one_place_are_both_announced() {
    let mut game = Game::new();
    let road = game.line(&[(0, 0), (100, 0), (100, 0), (200, 0)]);
    game.junction("a", &[(road, 1)]);
    game.junction("b", &[(road, 2)]);
    game.navigator(road, straightest(), Repeat::Once);
    game.frame(1.5);
    assert_eq!(game.milestones(), "<a> <b>");
}

#[test]
fn it_stays_on_a_curve_that_loses_its_junctions() {
    let mut game = Game::new();
    let first = game.line(&[(0, 0), (100, 0)]);
    let second = game.line(&[(100, 0), (300, 0)]);
    let junction = game.junction("j", &[(first, 1), (second, 0)]);
    let car = game.navigator(first, straightest(), Repeat::Once);
    game.frame(1.5);
    game.world_mut().despawn(junction);
    game.frame(1.0);
    game.assert_at(car, 250.0, 0.0);
}

#[test]
fn it_does_not_turn_back_onto_a_blocked_curve() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let car = game.navigator(roads.west, straightest(), Repeat::Loop);
    for curve in [roads.west, roads.gate, roads.lane] {
        game.world_mut().entity_mut(curve).insert(Blocked);
    }
    game.frame(2.0);
    game.assert_at(car, 100.0, 0.0);
    game.world_mut().entity_mut(roads.lane).remove::<Blocked>();
    game.frame(0.5);
    game.assert_at(car, 100.0, 50.0);
    assert_eq!(game.milestones(), "<fork> noroute");
}

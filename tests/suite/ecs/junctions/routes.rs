//! Followers that take the shortest way.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use curveyard::formats::FollowerEntry;
use curveyard::geometry::PointId;
use curveyard::prelude::*;

use super::super::polyline;
use super::{Bypass, Game};
use crate::support::networks::{all_distances, random_network};
use crate::support::{assert_close, assert_near, for_seeds};

#[test]
fn it_arrives_when_the_independent_distance_says_and_never_jumps() {
    for_seeds(40, |random| {
        let mut scene = random_network(random);
        let distances = all_distances(&scene);
        let [from, to] = [(); 2].map(|()| random.usize(..scene.junctions.len()));
        let start = scene.junctions[from].knots[0].clone();
        let home = scene
            .curves
            .iter()
            .find(|it| it.name == start.curve)
            .unwrap();
        let path = home.curve.path().unwrap();
        let place = path.at(home.curve.anchor_parameters()[start.knot]);
        let mut van = FollowerEntry::new("van", start.curve);
        van.motion.start = place.distance() / path.length();
        van.to = Some(scene.junctions[to].name.clone());
        scene.followers.push(van);

        let (mut game, _) = Game::of(&scene);
        let van = game.named("van");
        let seconds = distances[from][to] / 100.0;
        if seconds.is_infinite() {
            game.frame(1.0);
            assert_eq!(game.milestones(), "noroute");
            return assert_near(game.position(van), place.position(), 1e-9);
        }
        let step = (seconds - 1e-3).max(0.0) / 40.0;
        for _ in 0..40 {
            let before = game.position(van);
            game.frame(step);
            assert!(game.position(van).distance(before) <= 100.0 * step + 1e-6);
        }
        assert_eq!(game.get::<RouteProgress>(van).has_arrived(), seconds == 0.0);
        game.frame(2e-3);
        assert!(game.milestones().ends_with("end"));
        let goal = &scene.junctions[to].knots[0];
        let curve = game.named(&goal.curve);
        let expected = game
            .get::<CurveShape>(curve)
            .point(PointId::Anchor(goal.knot));
        assert_near(game.position(van), expected.unwrap(), 1e-9);
    });
}

#[test]
fn a_closed_gate_sends_it_round_and_with_no_way_it_waits() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let creep = game.navigator(roads.west, Navigator::to("castle"), Repeat::Loop);
    game.frame(0.5);
    game.world_mut().entity_mut(roads.gate).insert(Blocked);
    game.frame(0.8);
    game.assert_at(creep, 100.0, 30.0);
    // Back through the gate is shorter than on round the lane.
    game.world_mut().entity_mut(roads.gate).remove::<Blocked>();
    game.frame(0.5);
    game.assert_at(creep, 120.0, 0.0);
    assert_eq!(game.milestones(), "<fork> <fork>");

    game.world_mut().entity_mut(roads.east).insert(Blocked);
    game.frame(1.0);
    game.world_mut().entity_mut(roads.lane).insert(Blocked);
    game.frame(1.0);
    game.assert_at(creep, 120.0, 0.0);
    assert!(game.get::<RouteProgress>(creep).is_stranded());
    assert_eq!(game.milestones(), "noroute");

    game.world_mut().entity_mut(roads.east).remove::<Blocked>();
    game.frame(9.0);
    game.world_mut().entity_mut(roads.gate).insert(Blocked);
    game.frame(9.0);
    game.assert_at(creep, 300.0, 0.0);
    assert_eq!(game.milestones(), "<merge> <castle> end");
}

#[test]
fn any_point_is_a_destination_and_can_change_on_the_way() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    // A nearer curve that it can't reach doesn't count.
    let rail = game.line(&[(0, 111), (300, 111)]);
    game.junction("depot", &[(rail, 0)]);
    let van = game.navigator(roads.west, Navigator::to(vec2(180.0, 110.0)), Repeat::Loop);
    game.frame(2.7);
    game.assert_at(van, 170.0, 100.0);
    game.frame(5.0);
    game.assert_at(van, 180.0, 100.0);
    for (point, seconds) in [
        (vec2(150.0, 100.0), 0.3),
        (vec2(250.0, 0.0), 2.0),
        (vec2(100.0, 0.0), 1.5),
    ] {
        game.get_mut::<Navigator>(van).to = Some(point.into());
        game.frame(seconds - 0.01);
        assert!(!game.get::<RouteProgress>(van).has_arrived());
        game.frame(0.02);
        game.assert_at(van, point.x.into(), point.y.into());
    }
    assert_eq!(
        game.milestones(),
        "<fork> end end <merge> end <merge> <fork> end"
    );

    for nowhere in [
        Navigator::to("nowhere"),
        Navigator::to(rail),
        Navigator::to(Vec2::NAN),
    ] {
        *game.get_mut::<Navigator>(van) = nowhere;
        game.frame(1.0);
        assert_eq!(game.milestones(), "noroute");
    }
}

#[test]
fn a_route_crosses_a_seam_and_a_train_does_not_turn_round() {
    let mut game = Game::new();
    let ring = game.curve(polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true));
    game.junction("stop", &[(ring, 3)]);
    let mut start = Follower::default();
    start.start = 0.125;
    for to in [Navigator::to("stop"), Navigator::to(vec2(0.0, 90.0))] {
        let car = game.spawn((to.clone(), start, Follows(ring)));
        let mut stiff = to;
        stiff.max_turn = Some(2.0);
        let train = game.spawn((stiff, start, Follows(ring)));
        game.frame(1.0);
        game.assert_at(car, 0.0, 50.0);
        game.assert_at(train, 100.0, 50.0);
    }
}

#[test]
fn a_route_avoids_turns_that_are_too_sharp() {
    let mut game = Game::new();
    let main = game.line(&[(0, 0), (100, 0), (200, 0)]);
    let spur = game.line(&[(100, 0), (0, 10)]);
    // A balloon loop, which leads back along the main line.
    let balloon = game.line(&[(200, 0), (280, 60), (280, -60), (200, 0)]);
    game.junction("points", &[(main, 1), (spur, 0)]);
    game.junction("neck", &[(main, 2), (balloon, 0), (balloon, 3)]);
    let mut train = Navigator::to(game.junction("shed", &[(spur, 1)]));
    train.max_turn = Some(0.7);
    game.navigator(main, train, Repeat::Loop);
    game.frame(20.0);
    assert_eq!(
        game.milestones(),
        "<points> <neck> <neck> <points> <shed> end"
    );
}

#[test]
fn a_duration_is_for_the_whole_route() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let van = game.spawn((
        Navigator::to("castle"),
        Follower::lasting(10.0),
        Follows(roads.west),
    ));
    game.frame(9.0);
    game.assert_at(van, 270.0, 0.0);

    // It is no slower for having been cut off.
    game.get_mut::<FollowerProgress>(van).seek(Seek::Time(5.0));
    game.frame(0.0);
    game.world_mut().entity_mut(roads.east).insert(Blocked);
    game.frame(1.0);
    game.world_mut().entity_mut(roads.east).remove::<Blocked>();
    game.frame(1.0);
    game.assert_at(van, 180.0, 0.0);
}

#[test]
fn a_name_means_the_junction_of_its_own_level() {
    let mut game = Game::new();
    let levels = [(); 2].map(|()| Bypass::new(&mut game));
    let vans = levels.map(|it| game.navigator(it.west, Navigator::to("castle"), Repeat::Loop));
    game.frame(9.0);
    vans.into_iter()
        .for_each(|van| game.assert_at(van, 300.0, 0.0));
}

#[test]
fn after_a_drag_it_takes_the_way_that_is_shortest_then() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let van = game.navigator(roads.west, Navigator::to("castle"), Repeat::Loop);
    game.frame(0.5);
    let detour = polyline(&[(100, 0), (150, -900), (200, 0)], false);
    game.get_mut::<CurveShape>(roads.gate).0 = detour.into();
    game.frame(0.2);
    for (knot, x) in [(1, 110.0), (2, 190.0)] {
        let mut lane = game.get_mut::<CurveShape>(roads.lane);
        lane.move_point(PointId::Anchor(knot), dvec2(x, 5000.0));
    }
    game.frame(0.5);
    assert_eq!(game.curve_of(van), Some(roads.gate));
    assert_eq!(game.milestones(), "<fork>");
}

#[test]
fn a_game_asks_for_routes() {
    let mut game = Game::new();
    let roads = Bypass::new(&mut game);
    let van = game.navigator(roads.west, Navigator::to(vec2(275.0, 9.0)), Repeat::Loop);
    game.frame(0.25);
    let ask = move |routes: Routes, progress: Query<&RouteProgress>| {
        assert_eq!(routes.junction("fork"), Some(roads.fork));
        assert_eq!(routes.position(roads.fork), Some(vec2(100.0, 0.0)));
        let progress = progress.get(van).unwrap();
        assert_eq!(routes.next_junction(progress), Some((roads.fork, 75.0)));
        let left = routes.remaining(progress).unwrap();
        let legs: Vec<_> = left
            .legs
            .iter()
            .map(|it| (it.curve, it.from, it.to))
            .collect();
        assert_eq!(
            legs,
            [
                (roads.west, 0.25, 1.0),
                (roads.gate, 0.0, 1.0),
                (roads.east, 1.0, 0.25)
            ]
        );
        assert_close(left.length, 250.0, 1e-9);
        assert_eq!(
            routes.between(vec2(25.0, 0.0), vec2(275.0, 0.0)),
            Some(left)
        );
        assert_close(
            routes.between("castle", vec2(190.0, 100.0)).unwrap().length,
            210.0,
            1e-9,
        );
        assert_eq!(routes.between("castle", "moon"), None);
    };
    game.world_mut().run_system_once(ask).unwrap();
}

#[test]
fn easing_a_turn_elsewhere_opens_a_way() {
    let mut game = Game::new();
    let main = game.line(&[(0, 0), (100, 0)]);
    let spur = game.line(&[(100, 0), (100, 100)]);
    game.junction("points", &[(main, 1), (spur, 0)]);
    let mut train = Navigator::to(game.junction("shed", &[(spur, 1)]));
    train.max_turn = Some(0.7);
    let train = game.navigator(main, train, Repeat::Loop);
    game.frame(1.0);
    game.get_mut::<CurveShape>(spur)
        .move_point(PointId::Anchor(1), dvec2(180.0, 60.0));
    game.frame(1.5);
    game.assert_at(train, 140.0, 30.0);
}

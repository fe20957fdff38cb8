//! Many followers at once, and followers that stand still.

use std::f64::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;
use curveyard::ecs::{ConvoyMembers, FollowedBy};
use curveyard::geometry::{BSpline, Curve, PointId, Side};
use curveyard::prelude::*;

use super::timing::{cue, road};
use super::{Game, polyline, wave};
use crate::support::{assert_close, assert_near, for_seeds, random_points};

/// Followers whose starts and speeds all differ, each with that start and speed.
fn crowd(game: &mut Game, curve: Entity, count: u32, top_speed: f64) -> Vec<(Entity, f64, f64)> {
    let mut spawn = |share: f64| {
        let mut follower = Follower::at_speed(top_speed * (1.0 - 0.5 * share));
        follower.start = share;
        (
            game.world_mut().spawn((follower, Follows(curve))).id(),
            share,
            top_speed * (1.0 - 0.5 * share),
        )
    };
    let crowd = (0..count)
        .map(|i| spawn(f64::from(i) / f64::from(count)))
        .collect();
    game.frame(0.0);
    crowd
}

#[test]
fn a_crowd_is_placed_as_exactly_as_one_follower_on_a_curve_of_any_size() {
    for_seeds(4, |random| {
        let kinds: [fn(Vec<DVec2>) -> Curve; 2] =
            [Curve::Bezier, |points| BSpline::new(points, false).into()];
        let sizes = [(1e-3, 4), (1e-3, 20), (1e7, 4), (1e7, 20)];
        for (kind, (scale, points)) in kinds
            .into_iter()
            .flat_map(|kind| sizes.map(|size| (kind, size)))
        {
            let points = random_points(random, points)
                .into_iter()
                .map(|point| point * scale)
                .collect();
            let shape = kind(points);
            let (mut game, path) = (Game::new(), shape.path().expect("the points are finite"));
            let (curve, length) = (game.curve(shape), path.length());
            let crowd = crowd(&mut game, curve, 700, 0.1 * length);
            (0..4).for_each(|_| game.frame(0.25));
            for (follower, start, speed) in crowd {
                let place = path.at_distance((start * length + speed) % length);
                assert_near(game.position(follower), place.position(), 1e-12 * length);
                assert_near(
                    game.facing(follower),
                    place.tangent(Side::Leaving).expect("it moves"),
                    1e-6,
                );
            }
        }
    });
}

#[test]
fn a_crowd_leaves_with_its_curve_when_that_is_moved() {
    let mut game = Game::new();
    let curve = game.curve(wave(3));
    let crowd = crowd(&mut game, curve, 500, 50.0);
    game.frame(0.5);
    let before: Vec<_> = crowd
        .iter()
        .map(|&(follower, ..)| game.position(follower))
        .collect();
    game.get_mut::<Transform>(curve).translation.y = 64.0;
    game.frame(0.0);
    for ((follower, ..), before) in crowd.into_iter().zip(before) {
        assert_near(game.position(follower), before + dvec2(0.0, 64.0), 1e-8);
    }
}

#[test]
fn a_crowds_events_come_follower_by_follower() {
    let (mut game, road) = road([(4, Cue::marker("goal"))]);
    let mut followers = Vec::new();
    for i in 0..6000 {
        let mut follower = game
            .world_mut()
            .spawn((Follower::lasting(0.01), Follows(road)));
        // Two archetypes, so that the order of a query is not that of the entities.
        followers.push(if i % 2 == 0 {
            follower.insert(Name::new("even")).id()
        } else {
            follower.id()
        });
    }
    game.frame(0.0);
    game.insert_resource(bevy::time::TimeUpdateStrategy::ManualDuration(
        std::time::Duration::from_millis(15),
    ))
    .update();
    followers.sort_by_key(|follower| follower.index_u32());
    let expected = followers.iter().flat_map(|&it| {
        [
            (it, Milestone::Marker("goal".into())),
            (it, Milestone::Lap(1)),
        ]
    });
    let mut events = game.world_mut().resource_mut::<Messages<FollowerEvent>>();
    assert!(
        events
            .drain()
            .map(|event| (event.follower, event.milestone))
            .eq(expected)
    );
}

#[test]
fn followers_on_different_curves_can_alternate() {
    let mut game = Game::new();
    let curves = [
        game.curve(polyline(&[(0, 0), (100, 0)], false)),
        game.curve(polyline(&[(0, 0), (0, 100)], false)),
    ];
    let followers = [0, 0, 1, 0, 1].map(|i| (game.follower(curves[i], |_| {}), DVec2::AXES[i]));
    game.frame(0.5);
    followers
        .into_iter()
        .for_each(|(follower, axis)| assert_near(game.position(follower), 50.0 * axis, 1e-9));
}

#[test]
fn a_follower_that_stands_still_writes_nothing() {
    let (mut game, road) = road([(1, cue(1.0, 100.0))]);
    let parent = game.spawn(Transform::from_xyz(3.0, 4.0, 0.0));
    let still = [
        game.follower(road, |it| it.paused = true),
        game.follower(road, |it| it.timing = Timing::Speed(0.0)),
        game.follower(road, |it| (it.start, it.repeat) = (0.9, Repeat::Once)),
        game.follower(road, |_| {}),
        game.spawn((Follower::default(), Follows(road), ChildOf(parent))),
    ];
    let moving = game.follower(road, |it| it.start = 0.3);
    game.frame(1.5);
    let written = |game: &mut Game, seconds, follower: Entity| {
        let ticks = |game: &Game| {
            let entity = game.world().entity(follower);
            [
                entity.get_change_ticks::<Transform>(),
                entity.get_change_ticks::<FollowerProgress>(),
            ]
            .map(|ticks| ticks.map(|ticks| ticks.changed))
        };
        let before = ticks(game);
        game.frame(seconds);
        [0, 1].map(|i| ticks(game)[i] != before[i])
    };
    still
        .into_iter()
        .for_each(|follower| assert_eq!(written(&mut game, 0.1, follower), [false; 2]));
    assert_eq!(written(&mut game, 0.0, moving), [false; 2]);
    assert_eq!(written(&mut game, 0.1, moving), [true; 2]);
}

#[test]
fn the_rotation_is_that_of_the_heading_all_the_way_round() {
    let (mut game, road) = road([]);
    let car = game.follower(road, |_| {});
    let near_west = (3..16).map(|digits| PI - 0.1_f64.powi(digits));
    for angle in [0.0, 1e-9, 1.0, FRAC_PI_2, 3.0, PI]
        .into_iter()
        .chain(near_west)
        .flat_map(|it| [it, -it])
    {
        game.get_mut::<Follower>(car).rotation_offset = angle;
        game.frame(0.0);
        let rotation = game.get::<Transform>(car).rotation;
        assert!(
            rotation.abs_diff_eq(Quat::from_rotation_z(angle as f32), 2e-7),
            "{angle}: {rotation}"
        );
    }
}

#[test]
fn followers_of_different_speeds_and_grips_keep_their_own_times() {
    let (mut game, road) = road([(1, cue(1.0, 1.0))]);
    let settings = [
        (100.0, None),
        (200.0, None),
        (100.0, Some(50.0)),
        (200.0, Some(50.0)),
    ];
    let cars = settings.map(|(speed, grip)| {
        let mut car = Follower::at_speed(speed);
        car.grip = grip;
        game.world_mut().spawn((car, Follows(road))).id()
    });
    game.frame(0.0);
    game.frame(2.5);
    assert_eq!(
        cars.map(|car| game.position(car).x.round()),
        [150.0, 300.0, 150.0, 300.0]
    );
    cars.into_iter()
        .for_each(|car| game.get_mut::<Follower>(car).timing = Timing::Speed(10.0));
    game.frame(1.0);
    assert_eq!(
        cars.map(|car| game.position(car).x.round()),
        [160.0, 310.0, 160.0, 310.0]
    );
}

#[test]
fn a_change_of_speed_ends_at_the_next_knot_that_is_somewhere_else() {
    let mut game = Game::new();
    let xs = [0, 100, 200, 300, 400, 400, 400, 500, 600, 700, 800].map(|x| (x, 0));
    let curve = game.spawn((
        CurveShape::new(polyline(&xs, false)),
        CurveCues([(5, cue(0.25, 0.0))].into()),
    ));
    let car = game.follower(curve, |_| {});
    // Between 100 and 25 a second, 100 units take 1.6 s.
    for (seconds, x) in [(3.0, 300.0), (1.6, 400.0), (1.6, 500.0), (2.0, 700.0)] {
        game.frame(seconds);
        assert_close(game.position(car).x, x, 1e-6);
    }
    game.get_mut::<CurveShape>(curve)
        .move_point(PointId::Anchor(0), dvec2(-50.0, 0.0));
    game.frame(0.5);
    assert_close(game.position(car).x, 750.0, 1e-6);
}

#[test]
fn a_convoy_that_shrinks_or_goes_leaves_no_member_behind() {
    let (mut game, road) = road([]);
    let convoys = [0; 2].map(|_| game.spawn((Convoy::of(50), Follows(road))));
    let members = game.get::<ConvoyMembers>(convoys[0]).to_vec();
    let counts = |game: &mut Game| {
        game.frame(0.0);
        let followers = game
            .world_mut()
            .query::<&Follower>()
            .iter(game.world())
            .count();
        (followers, game.get::<FollowedBy>(road).len())
    };
    game.get_mut::<Convoy>(convoys[0]).count = 20;
    assert_eq!(counts(&mut game), (72, 72));
    assert_eq!(game.get::<ConvoyMembers>(convoys[0])[..], members[..20]);
    game.world_mut().entity_mut(convoys[0]).remove::<Convoy>();
    assert_eq!(counts(&mut game), (52, 52));
    game.world_mut().despawn(convoys[1]);
    assert_eq!(counts(&mut game), (1, 1));
}

#[test]
fn a_name_finds_its_curve_whenever_that_comes() {
    let mut game = Game::new();
    let car = game.spawn((Follower::default(), FollowsNamed::new("road")));
    let [first, second] = [0; 2].map(|_| game.curve(wave(2)));
    let followed = |game: &mut Game| {
        game.frame(0.1);
        game.world().get::<Follows>(car).map(|follows| follows.0)
    };
    assert_eq!(followed(&mut game), None);
    for curve in [first, second] {
        game.world_mut().entity_mut(curve).insert(Name::new("road"));
        assert_eq!(followed(&mut game), Some(first));
    }
    game.world_mut().despawn(first);
    assert_eq!(followed(&mut game), Some(second));
    game.world_mut().despawn(second);
    assert_eq!(followed(&mut game), None);
    let third = game.spawn(Name::new("road"));
    game.world_mut()
        .entity_mut(third)
        .insert(CurveShape::new(wave(2)));
    assert_eq!(followed(&mut game), Some(third));
}

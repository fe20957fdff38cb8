//! A follower's settings: timing, direction, pose, cues and braking.

use std::f64::consts::{FRAC_PI_2, PI};

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use curveyard::ecs::{ConvoyMembers, CurvePath};
use curveyard::geometry::{Curve, Join, Knot, PointId};
use curveyard::motion::{Easing, Measure};
use curveyard::prelude::*;

use super::{Game, polyline};
use crate::support::{assert_close, assert_near, points};

/// A game with a straight road of 400 that has a knot at each 100.
pub fn road(cues: impl IntoIterator<Item = (usize, Cue)>) -> (Game, Entity) {
    let mut game = Game::new();
    let shape = CurveShape::new(polyline(
        &[(0, 0), (100, 0), (200, 0), (300, 0), (400, 0)],
        false,
    ));
    let road = game.spawn((shape, CurveCues(cues.into_iter().collect())));
    (game, road)
}

pub fn cue(speed_factor: f64, wait: f64) -> Cue {
    let mut cue = Cue::default();
    (cue.speed_factor, cue.wait) = (speed_factor, wait);
    cue
}

/// Checks the follower's x after each further stretch of time.
#[track_caller]
fn assert_xs(game: &mut Game, follower: Entity, expected: &[(f64, f64)]) {
    for &(seconds, x) in expected {
        game.frame(seconds);
        assert_close(game.position(follower).x, x, 1e-4);
    }
}

#[test]
fn a_duration_sets_the_time_of_a_pass_and_raw_t_follows_the_polynomial() {
    let mut game = Game::new();
    // x = 400 t².
    let curve = game.curve(Curve::Bezier(points(&[(0, 0), (0, 0), (400, 0)])));
    let even = game.follower(curve, |it| it.timing = Timing::Duration(8.0));
    let raw = game.follower(curve, |it| {
        (it.timing, it.by) = (Timing::Duration(8.0), Measure::Parameter)
    });
    game.frame(2.0);
    assert_close(game.position(even).x, 100.0, 1e-9);
    assert_close(game.position(raw).x, 25.0, 1e-9);
    game.get_mut::<Follower>(raw).by = Measure::Distance;
    assert_xs(&mut game, raw, &[(0.0, 25.0), (1.0, 75.0)]);
}

#[test]
fn easing_shapes_each_pass_in_its_own_direction() {
    let (mut game, road) = road([]);
    let car = game.spawn((
        Follower::lasting(4.0)
            .eased(EaseFunction::QuadraticIn)
            .repeating(Repeat::PingPong),
        Follows(road),
    ));
    assert_xs(
        &mut game,
        car,
        &[(1.0, 25.0), (1.0, 100.0), (2.0, 400.0), (1.0, 375.0)],
    );
}

#[test]
fn every_easing_has_a_name_in_files_and_arrives_on_time() {
    let (mut game, road) = road([(2, Cue::marker("half"))]);
    for &easing in Easing::PLAIN {
        assert_eq!(
            format!("{:?}", EaseFunction::from(easing)),
            format!("{easing:?}")
        );
        let car = game.spawn((
            Follower::lasting(1.0)
                .eased(easing.into())
                .repeating(Repeat::Once),
            Follows(road),
        ));
        (0..40).for_each(|_| game.frame(0.025));
        assert_eq!(game.position(car).x, 400.0);
        assert_eq!(game.milestones(), "half end", "{easing:?}");
    }
}

#[test]
fn start_reverse_pause_and_seek() {
    let (mut game, road) = road([]);
    let car = game.follower(road, |it| (it.start, it.reverse) = (0.25, true));
    assert_xs(&mut game, car, &[(0.0, 300.0), (1.0, 200.0)]);
    assert_near(game.facing(car), -DVec2::X, 1e-6);
    game.get_mut::<Follower>(car).reverse = false;
    assert_xs(&mut game, car, &[(0.5, 250.0)]);
    game.get_mut::<Follower>(car).paused = true;
    assert_xs(&mut game, car, &[(9.0, 250.0)]);
    for (seek, x) in [
        (Seek::Distance(30.0), 30.0),
        (Seek::Parameter(0.75), 300.0),
        (Seek::Time(4.5), 150.0),
    ] {
        game.get_mut::<FollowerProgress>(car).seek(seek);
        assert_xs(&mut game, car, &[(0.1, x)]);
    }
    *game.get_mut::<Follower>(car) = {
        let mut it = Follower::at_speed(10.0);
        it.start = 0.25;
        it
    };
    assert_xs(&mut game, car, &[(1.0, 160.0)]);
}

#[test]
fn offset_and_rotation_settings_pose_the_follower() {
    let mut game = Game::new();
    let north = game.curve(polyline(&[(0, 0), (0, 100)], false));
    let beside = game.follower(north, |it| it.offset = 7.0);
    let upright = game.follower(north, |it| it.rotation_offset = -FRAC_PI_2);
    let fixed = game.follower(north, |it| it.rotate = false);
    game.get_mut::<Transform>(fixed).rotation = Quat::from_rotation_z(PI as f32);
    game.frame(0.5);
    assert_near(game.position(beside), dvec2(-7.0, 50.0), 1e-9);
    assert_near(game.facing(upright), DVec2::X, 1e-6);
    assert_near(game.facing(fixed), -DVec2::X, 1e-6);
}

#[test]
fn a_convoy_keeps_its_spacing() {
    let (mut game, road) = road([]);
    let spread = game.spawn((Convoy::of(4), Follower::default(), Follows(road)));
    let wave = game.spawn((
        Convoy::of(3).spaced(30.0),
        Follower::default().repeating(Repeat::Once),
        Follows(road),
    ));
    let xs = |game: &Game, convoy| {
        game.get::<ConvoyMembers>(convoy)
            .iter()
            .map(|it| game.position(it).x.round())
            .collect::<Vec<_>>()
    };
    game.frame(0.5);
    assert_eq!(
        (xs(&game, spread), xs(&game, wave)),
        (vec![50.0, 350.0, 250.0, 150.0], vec![50.0, 20.0, 0.0])
    );
    let leader = game.get::<ConvoyMembers>(wave)[0];
    game.world_mut().despawn(leader);
    game.get_mut::<Follower>(spread).timing = Timing::Speed(10.0);
    game.frame(1.0);
    assert_eq!(
        (xs(&game, spread), xs(&game, wave)),
        (vec![60.0, 360.0, 260.0, 160.0], vec![120.0, 90.0])
    );
}

#[test]
fn a_knot_slows_a_follower_or_holds_it() {
    let (mut game, road) = road([(1, cue(1.0, 2.0)), (3, cue(0.25, 0.0))]);
    let car = game.follower(road, |_| {});
    // From 100 to 25 a second over 100 units takes 1.6 s, at −46.875 a second squared.
    let braking = 200.0 + 80.0 - 0.5 * 46.875 * 0.64;
    assert_xs(
        &mut game,
        car,
        &[
            (1.0, 100.0),
            (1.9, 100.0),
            (1.1, 200.0),
            (0.8, braking),
            (0.8, 300.0),
            (1.6, 400.0),
        ],
    );
}

#[test]
fn a_cue_stays_on_its_knot_and_a_wait_outlasts_an_edit() {
    let (mut game, road) = road([(2, cue(1.0, 3.0))]);
    let car = game.follower(road, |_| {});
    game.frame(3.0);
    game.get_mut::<CurveShape>(road)
        .remove_point(PointId::Anchor(0));
    assert_xs(&mut game, car, &[(1.0, 200.0), (1.5, 250.0)]);
    assert_eq!(game.get::<CurveCues>(road).keys().collect::<Vec<_>>(), [&1]);
}

#[test]
fn braking_keeps_sideways_acceleration_within_the_grip() {
    let mut game = Game::new();
    // A straight, a quarter turn of radius 50, and a straight.
    let bend = Knot::new(dvec2(1000.0, 0.0), Join::G1)
        .with_controls(points(&[(1027.6, 0.0), (1050.0, 22.4)]));
    let knots = [
        Knot::new(DVec2::ZERO, Join::Corner),
        bend,
        Knot::new(dvec2(1050.0, 50.0), Join::G1),
        Knot::new(dvec2(1050.0, 900.0), Join::Corner),
    ];
    let curve = game.curve(Spline::new(knots, false));
    let car = game.follower(curve, |it| {
        (it.timing, it.grip, it.repeat) = (Timing::Speed(300.0), Some(200.0), Repeat::Once)
    });
    let track: Vec<_> = (0..600)
        .map(|_| {
            game.frame(0.01);
            game.position(car)
        })
        .collect();
    let (mut slowest, mut fastest) = (f64::INFINITY, 0.0_f64);
    for &[a, b, c] in track.array_windows() {
        let (velocity, acceleration) = ((c - a) / 0.02, (a - 2.0 * b + c) / 1e-4);
        assert!(
            velocity.normalize().perp_dot(acceleration).abs() < 201.0
                && velocity.normalize().dot(acceleration).abs() < 201.0
        );
        (slowest, fastest) = (
            slowest.min(velocity.length()),
            fastest.max(velocity.length()),
        );
    }
    // v² / r = 200 at r = 50.
    assert_close(slowest, 100.0, 2.0);
    assert_close(fastest, 300.0, 1e-6);
}

#[test]
fn the_place_at_a_time_does_not_depend_on_the_frame_rate() {
    let run = |frames: u32| {
        let mut game = Game::new();
        let cues = CurveCues([(0, cue(1.0, 0.3)), (2, cue(0.3, 0.45))].into());
        let curve = game.spawn((CurveShape::new(super::wave(4)), cues));
        let car = game.follower(curve, |it| {
            (it.grip, it.repeat, it.easing) =
                (Some(90.0), Repeat::PingPong, EaseFunction::SineInOut)
        });
        (0..frames).for_each(|_| game.frame(30.0 / f64::from(frames)));
        game.position(car)
    };
    [8, 240, 1500]
        .into_iter()
        .for_each(|frames| assert_near(run(frames), run(1), 1e-4));
}

#[test]
fn transforms_and_parents_apply_and_speed_stays_in_world_units() {
    let (mut game, road) = road([]);
    let turned =
        Transform::from_xyz(10.0, 20.0, 0.0).with_rotation(Quat::from_rotation_z(FRAC_PI_2 as f32));
    let parent = game.spawn(turned);
    game.world_mut()
        .entity_mut(road)
        .insert((ChildOf(parent), Transform::from_scale(vec3(3.0, 0.5, 1.0))));
    let car = game.follower(road, |_| {});
    let carrier = game.spawn(Transform::from_xyz(-5.0, 0.0, 0.0).with_scale(Vec3::splat(2.0)));
    game.world_mut().entity_mut(car).insert(ChildOf(carrier));
    game.frame(1.0);
    assert_close(game.get::<CurvePath>(road).length(), 1200.0, 1e-3);
    assert_near(
        game.get::<GlobalTransform>(car)
            .translation()
            .truncate()
            .as_dvec2(),
        dvec2(10.0, 120.0),
        1e-3,
    );
    game.get_mut::<Transform>(parent).translation.x += 50.0;
    game.frame(1.0);
    assert_near(game.position(car), dvec2(60.0, 220.0), 1e-3);
}

#[test]
fn an_eased_follower_arrives_on_a_curve_that_moves_in_every_frame() {
    let (mut game, road) = road([(4, Cue::marker("goal"))]);
    game.spawn((
        Follower::lasting(1.0)
            .eased(EaseFunction::QuinticInOut)
            .repeating(Repeat::Once),
        Follows(road),
    ));
    for frame in 1..=200 {
        game.get_mut::<Transform>(road).translation.y += 1.0;
        game.frame(0.005);
        assert_eq!(game.milestones(), if frame < 200 { "" } else { "goal end" });
    }
}

#[test]
fn despawning_a_curve_or_a_point_in_use_is_safe() {
    let (mut game, road) = road([(2, cue(0.5, 1.0))]);
    let (car, flock) = (
        game.follower(road, |_| {}),
        game.spawn((Flock::new(5), Follows(road))),
    );
    game.frame(0.5);
    let knot = game.point(road, PointId::Anchor(2));
    game.world_mut().despawn(knot);
    assert_xs(&mut game, car, &[(0.0, 50.0), (2.0, 250.0)]);
    game.world_mut().despawn(road);
    assert_xs(&mut game, car, &[(1.0, 250.0)]);
    assert!(
        super::flocks::positions(&game, flock)
            .iter()
            .all(|boid| boid.is_finite())
    );
}

#[test]
fn a_convoy_can_be_set_up_at_rest_and_disbanded() {
    let (mut game, road) = road([]);
    let convoy = game.follower(road, |_| {});
    game.world_mut()
        .entity_mut(convoy)
        .insert((Convoy::of(4), Follower::at_speed(0.0)));
    let xs = |game: &Game| {
        game.get::<ConvoyMembers>(convoy)
            .iter()
            .map(|it| game.position(it).x.round())
            .collect::<Vec<_>>()
    };
    game.frame(1.0);
    assert_eq!(xs(&game), [0.0, 300.0, 200.0, 100.0]);
    game.get_mut::<Follower>(convoy).timing = Timing::Speed(10.0);
    game.frame(0.0);
    game.frame(1.0);
    assert_eq!(xs(&game), [10.0, 310.0, 210.0, 110.0]);
    game.world_mut().entity_mut(convoy).remove::<Convoy>();
    assert_xs(&mut game, convoy, &[(0.0, 0.0), (1.0, 10.0)]);
}

#[test]
fn a_looping_convoy_that_is_stopped_for_ever_sets_out_one_by_one() {
    let (mut game, road) = road([(3, cue(1.0, f64::INFINITY))]);
    let convoy = Convoy::of(2).spaced(100.0);
    let convoy = game.spawn((Follower::at_speed(100.0), convoy, Follows(road)));
    game.frame(0.0);
    let second = game.get::<ConvoyMembers>(convoy)[1];
    assert_xs(&mut game, second, &[(1.5, 50.0), (9.0, 300.0)]);
}

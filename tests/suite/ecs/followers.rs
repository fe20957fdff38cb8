//! Followers at constant speed.

use std::f64::consts::FRAC_1_SQRT_2;

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, CurveShape};
use curveyard::geometry::{Curve, Hermite, HermiteKnot, Lagrange, Nodes, PointId};
use curveyard::motion::Repeat;

use super::{Game, polyline, wave};
use crate::support::{assert_close, assert_near, points};

#[test]
fn speed_is_constant_and_the_nose_leads_on_every_kind_of_curve() {
    let through = points(&[(0, 0), (100, 200), (300, 300), (600, 0)]);
    let knots = through
        .iter()
        .map(|&at| HermiteKnot::new(at, dvec2(300.0, 0.0)));
    let kinds: [Curve; 4] = [
        Curve::Bezier(through.clone()),
        wave(6).into(),
        Hermite::new(knots, false).into(),
        Lagrange::new(through, Nodes::Chord).into(),
    ];
    for kind in kinds {
        let mut game = Game::new();
        let curve = game.curve(kind);
        let car = game.follower(curve, |_| {});
        for _ in 0..400 {
            let before = game.position(car);
            game.frame(0.005);
            let step = game.position(car) - before;
            assert_close(step.length(), 0.5, 1e-4);
            assert_near(game.facing(car), step.normalize(), 0.02);
            assert_near(
                game.get::<Transform>(car).translation.truncate().as_dvec2(),
                game.position(car),
                1e-4,
            );
        }
    }
}

#[test]
fn each_repeat_does_its_own_thing_at_the_end() {
    for (repeat, later, facing) in [
        (Repeat::Once, 100.0, 1.0),
        (Repeat::Loop, 25.0, 1.0),
        (Repeat::PingPong, 75.0, -1.0),
    ] {
        let mut game = Game::new();
        let curve = game.curve(polyline(&[(0, 0), (100, 0)], false));
        let car = game.follower(curve, |follower| follower.repeat = repeat);
        (0..8).for_each(|_| game.frame(0.125));
        assert_near(game.position(car), dvec2(100.0, 0.0), 1e-9);
        game.frame(0.25);
        assert_near(game.position(car), dvec2(later, 0.0), 1e-9);
        assert_near(game.facing(car), dvec2(facing, 0.0), 1e-6);
    }
}

#[test]
fn zero_length_handles_give_the_right_heading_at_both_ends() {
    let mut game = Game::new();
    let curve = game.curve(Curve::Bezier(points(&[
        (0, 0),
        (0, 0),
        (100, 100),
        (100, 100),
    ])));
    let car = game.follower(curve, |follower| follower.repeat = Repeat::Once);
    for _ in 0..5 {
        assert_near(game.facing(car), DVec2::splat(FRAC_1_SQRT_2), 1e-6);
        game.frame(0.5);
    }
    assert_eq!(game.position(car), dvec2(100.0, 100.0));
}

#[test]
fn a_follower_goes_up_into_a_cusp_and_down_out_of_it() {
    let mut game = Game::new();
    let curve = game.curve(Curve::Bezier(points(&[
        (0, 0),
        (100, 100),
        (0, 100),
        (100, 0),
    ])));
    let car = game.follower(curve, |follower| follower.start = 0.5 - 1e-9);
    assert_near(game.facing(car), DVec2::Y, 1e-3);
    game.frame(1e-8);
    assert_near(game.facing(car), -DVec2::Y, 1e-3);
}

#[test]
fn repeated_points_and_curves_of_no_length_give_finite_places() {
    let mut game = Game::new();
    let repeated = game.curve(polyline(&[(5, 5), (5, 5), (5, 105), (5, 105)], false));
    let car = game.follower(repeated, |_| {});
    assert_near(game.facing(car), DVec2::Y, 1e-6);
    for repeat in [Repeat::Once, Repeat::Loop, Repeat::PingPong] {
        for count in [1, 4] {
            let dot = game.curve(Curve::Bezier(vec![dvec2(7.0, 8.0); count]));
            let car = game.follower(dot, |follower| follower.repeat = repeat);
            game.frame(1.0);
            assert_eq!(
                (game.position(car), game.facing(car)),
                (dvec2(7.0, 8.0), DVec2::X)
            );
        }
    }
}

#[test]
fn a_follower_moves_with_a_dragged_point_in_the_same_frame() {
    let mut game = Game::new();
    let curve = game.curve(polyline(&[(0, 0), (100, 0)], false));
    let car = game.follower(curve, |_| {});
    game.frame(0.5);
    let end = game.point(curve, PointId::Anchor(1));
    game.get_mut::<ControlPoint>(end).position = dvec2(0.0, 100.0);
    game.frame(0.0);
    assert_near(
        game.get::<GlobalTransform>(car)
            .translation()
            .truncate()
            .as_dvec2(),
        dvec2(0.0, 50.0),
        1e-4,
    );
}

#[test]
fn edits_elsewhere_leave_a_follower_in_place() {
    let edits: [fn(&mut Curve); 5] = [
        |curve| curve.push_point(dvec2(900.0, 300.0)),
        |curve| curve.remove_point(PointId::Anchor(0)),
        |curve| curve.move_point(PointId::Anchor(0), dvec2(-500.0, 0.0)),
        |curve| {
            if let Curve::Spline(spline) = curve {
                spline.split_segment(1, 0.3);
            }
        },
        |curve| {
            if let Curve::Spline(spline) = curve {
                spline.split_segment(3, 0.3);
            }
        },
    ];
    for edit in edits {
        let mut game = Game::new();
        let curve = game.curve(wave(7));
        let car = game.follower(curve, |follower| follower.start = 0.6);
        game.frame(0.1);
        let before = game.position(car);
        edit(&mut game.get_mut::<CurveShape>(curve));
        game.frame(0.0);
        assert_near(game.position(car), before, 1e-7);
    }
}

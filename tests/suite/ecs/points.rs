//! Control points as entities.

use bevy::math::dvec2;
use bevy::prelude::*;
use curveyard::ecs::{ControlPoint, ControlPoints, CurvePath, CurveShape, Rebuilds};
use curveyard::geometry::PointId::{Anchor, Control};
use curveyard::geometry::{Curve, Hermite, HermiteKnot, PointId};

use super::{Game, polyline, wave};
use crate::support::{assert_close, points};

#[test]
fn each_control_point_is_an_entity_in_order() {
    let mut game = Game::new();
    let curve = game.curve(wave(2));
    let places = game
        .get::<ControlPoints>(curve)
        .iter()
        .map(|point| game.get::<ControlPoint>(point).position);
    assert_eq!(
        places.collect::<Vec<_>>(),
        points(&[(0, 0), (30, 40), (70, -40), (100, 0)])
    );
    assert_eq!(
        game.get::<Transform>(game.point(curve, Anchor(1)))
            .translation,
        vec3(100.0, 0.0, 0.0)
    );
}

#[test]
fn a_written_position_stays_exact_and_reshapes_the_curve_in_the_same_frame() {
    let mut game = Game::new();
    let curve = game.curve(polyline(&[(0, 0), (10, 0)], false));
    let end = game.point(curve, Anchor(1));
    game.get_mut::<ControlPoint>(end).position = dvec2(0.1, 0.0);
    game.frame(0.0);
    assert_eq!(game.get::<CurvePath>(curve).length(), 0.1);
    game.frame(0.0);
    assert_eq!(
        game.get::<CurveShape>(curve).point(Anchor(1)),
        Some(dvec2(0.1, 0.0))
    );
    assert_eq!(game.get::<Transform>(end).translation.x, 0.1_f32);
}

#[test]
fn a_written_transform_moves_the_opposite_handle_of_a_c1_join() {
    let mut game = Game::new();
    let curve = game.curve(wave(3));
    let (dragged, opposite) = (
        game.point(curve, Control { knot: 1, index: 0 }),
        game.point(curve, Control { knot: 0, index: 1 }),
    );
    game.get_mut::<Transform>(dragged).translation = vec3(120.0, 50.0, 0.0);
    game.frame(0.0);
    assert_eq!(
        game.get::<ControlPoint>(opposite).position,
        dvec2(80.0, -50.0)
    );
    assert_eq!(
        game.get::<Transform>(opposite).translation,
        vec3(80.0, -50.0, 0.0)
    );
}

#[test]
fn the_tip_of_a_velocity_arrow_is_a_point_too() {
    let mut game = Game::new();
    let knots = vec![
        HermiteKnot::new(dvec2(5.0, 5.0), dvec2(1.0, 0.0)),
        HermiteKnot::new(dvec2(9.0, 9.0), dvec2(1.0, 0.0)),
    ];
    let curve = game.curve(Hermite::new(knots, false));
    let tip = game.point(curve, PointId::Velocity(0));
    game.get_mut::<ControlPoint>(tip).position = dvec2(5.0, 11.0);
    game.frame(0.0);
    assert_eq!(
        game.get::<CurvePath>(curve).at(0.0).velocity(),
        dvec2(0.0, 6.0)
    );
}

#[test]
fn a_point_that_is_not_a_number_is_put_back() {
    let mut game = Game::new();
    let curve = game.curve(polyline(&[(0, 0), (10, 0)], false));
    let end = game.point(curve, Anchor(1));
    game.get_mut::<Transform>(end).translation.x = f32::NAN;
    game.frame(0.0);
    assert_eq!(game.get::<Transform>(end).translation.x, 10.0);
    assert_eq!(game.get::<CurvePath>(curve).length(), 10.0);
}

#[test]
fn a_point_keeps_its_entity_when_others_come_and_go() {
    let mut game = Game::new();
    let curve = game.curve(wave(4));
    let last = game.point(curve, Anchor(3));
    let mut longer = wave(4);
    longer.split_segment(0, 0.5);
    game.get_mut::<CurveShape>(curve).0 = longer.into();
    game.frame(0.0);
    assert_eq!(game.point(curve, Anchor(4)), last);
    assert_eq!(game.get::<ControlPoints>(curve).len(), 13);
    game.get_mut::<CurveShape>(curve).remove_point(Anchor(0));
    game.frame(0.0);
    game.frame(0.0);
    assert_eq!(game.point(curve, Anchor(3)), last);
    assert_eq!(
        game.world_mut()
            .query::<&ControlPoint>()
            .iter(game.world())
            .count(),
        10
    );
}

#[test]
fn despawning_points_removes_them_and_despawning_the_curve_removes_the_rest() {
    let mut game = Game::new();
    let curve = game.curve(Curve::Bezier(points(&[(0, 0), (50, 50), (60, 60), (3, 4)])));
    for id in [Anchor(1), Anchor(2)] {
        let point = game.point(curve, id);
        game.world_mut().despawn(point);
    }
    game.frame(0.0);
    assert_close(game.get::<CurvePath>(curve).length(), 5.0, 1e-12);
    game.world_mut().despawn(curve);
    game.frame(0.0);
    assert_eq!(
        game.world_mut()
            .query::<&ControlPoint>()
            .iter(game.world())
            .count(),
        0
    );
}

#[test]
fn only_the_segments_at_a_moved_knot_are_measured_again() {
    let mut game = Game::new();
    let (curve, _other) = (game.curve(wave(50)), game.curve(wave(5)));
    let work = |game: &Game| {
        (
            game.world().resource::<Rebuilds>().curves,
            game.world().resource::<Rebuilds>().segments,
        )
    };
    game.frame(0.1);
    assert_eq!(work(&game), (0, 0));
    let knot = game.point(curve, Anchor(20));
    game.get_mut::<ControlPoint>(knot).position.y = 25.0;
    game.frame(0.1);
    assert_eq!(work(&game), (1, 2));
    game.frame(0.1);
    assert_eq!(work(&game), (0, 0));
}

//! What a game can ask of a road, without drawing.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use curveyard::ecs::ControlPoint;
use curveyard::geometry::PointId;
use curveyard::prelude::*;

use super::{Game, polyline};

pub fn width_cue(width: f64) -> Cue {
    let mut cue = Cue::default();
    cue.width = Some(width);
    cue
}

fn width_at(game: &mut Game, curve: Entity, distance: f32) -> Option<f32> {
    let ask = move |roads: Roads| roads.width_at(curve, distance);
    game.world_mut().run_system_once(ask).expect("it runs")
}

fn contains(game: &mut Game, curve: Entity, point: Vec2) -> bool {
    let ask = move |roads: Roads| roads.contains(curve, point);
    game.world_mut().run_system_once(ask).expect("it runs")
}

#[test]
fn a_width_follows_its_road_its_cues_and_a_drag() {
    let mut game = Game::new();
    let square = game.curve(polyline(&[(0, 0), (100, 0), (100, 100), (0, 100)], true));
    assert_eq!(width_at(&mut game, square, 0.0), None);
    game.world_mut()
        .entity_mut(square)
        .insert(CurveRoad::new(8.0));
    game.frame(0.0);
    assert_eq!(width_at(&mut game, square, 50.0), Some(8.0));

    (game.get_mut::<CurveCues>(square)).extend([(1, width_cue(10.0)), (2, width_cue(40.0))]);
    game.frame(0.0);
    let widths = [150.0, 300.0, 0.0, 550.0, -100.0].map(|it| width_at(&mut game, square, it));
    assert_eq!(widths, [25.0, 30.0, 20.0, 25.0, 30.0].map(Some));

    let knot = game.point(square, PointId::Anchor(2));
    game.get_mut::<ControlPoint>(knot).position.y = 300.0;
    game.frame(0.0);
    assert_eq!(width_at(&mut game, square, 150.0), Some(15.0));

    game.world_mut().entity_mut(square).remove::<CurveRoad>();
    game.frame(0.0);
    assert_eq!(width_at(&mut game, square, 0.0), None);
    assert!(!contains(&mut game, square, vec2(50.0, 0.0)));
}

#[test]
fn a_point_is_on_a_road_in_the_world_whose_width_no_transform_scales() {
    let mut game = Game::new();
    let road = game.spawn((
        CurveShape::new(polyline(&[(0, 0), (100, 0)], false)),
        CurveCues([(0, width_cue(0.0)), (1, width_cue(80.0))].into()),
        CurveRoad::new(5.0),
        Transform::from_xyz(0.0, 500.0, 0.0).with_scale(Vec3::splat(2.0)),
    ));
    let probes = [
        (100.0, 519.0),
        (100.0, 521.0),
        (199.0, 461.0),
        (201.0, 500.0),
    ];
    let found = probes.map(|probe| contains(&mut game, road, probe.into()));
    assert_eq!(found, [true, false, true, false]);
}

//! Shapes and points as an inspector reads and writes them.

use bevy::prelude::*;
use bevy::reflect::structs::DynamicStruct;
use bevy::reflect::{GetPath, ReflectMut};
use curveyard::ecs::{ControlPoint, apply_scene};
use curveyard::formats::Scene;
use curveyard::geometry::PointId;
use curveyard::prelude::*;
use fastrand::Rng;

use super::{Game, polyline};
use crate::support::{assert_close, for_seeds};

#[test]
fn a_knot_is_read_and_written_by_its_path() {
    let mut game = Game::new();
    let road = game.curve(polyline(&[(0, 0), (100, 0)], false));
    let mut shape = game.get_mut::<CurveShape>(road);
    let at: &mut DVec2 = shape.path_mut(".0.0.knots[1].at").unwrap();
    assert_eq!(*at, dvec2(100.0, 0.0));
    *at = dvec2(30.0, 40.0);
    game.frame(0.0);
    assert_close(game.get::<CurvePath>(road).length(), 50.0, 1e-12);
}

#[test]
fn a_typed_curve_follows_its_written_slider() {
    let circle = r#"{"version": 1, "curves": [{"name": "ring", "kind": "formula",
        "x": "r*cos(t)", "y": "r*sin(t)", "range": [0, 6.283185307179586],
        "sliders": [{"name": "r", "value": 1, "range": [0, 9]}]}]}"#;
    let scene = Scene::from_bytes(circle.as_bytes()).unwrap().scene;
    let mut game = Game::new();
    let ring = game.curve(scene.curves[0].curve.clone());
    *(game.get_mut::<CurveShape>(ring))
        .path_mut::<f64>(".0.0.sliders[0].value")
        .unwrap() = 5.0;
    game.frame(0.0);
    let length = game.get::<CurvePath>(ring).length();
    assert_close(length, 10.0 * std::f64::consts::PI, 1e-3);
}

#[test]
fn a_control_point_can_be_inserted_with_only_its_position() {
    let mut game = Game::new();
    let road = game.curve(polyline(&[(0, 0), (100, 0)], false));
    let end = game.point(road, PointId::Anchor(1));
    let mut point = DynamicStruct::default();
    point.insert("position", dvec2(30.0, 40.0));

    let registry = game.world().resource::<AppTypeRegistry>().clone();
    let registry = registry.read();
    let component =
        registry.get_type_data::<ReflectComponent>(std::any::TypeId::of::<ControlPoint>());
    component
        .unwrap()
        .insert(&mut game.world_mut().entity_mut(end), &point, &registry);
    game.frame(0.0);
    assert_close(game.get::<CurvePath>(road).length(), 50.0, 1e-12);
    assert_eq!(game.point(road, PointId::Anchor(1)), end);
}

/// Makes a few edits anywhere in a value, as a careless hand in an inspector would.
fn scramble(value: &mut dyn PartialReflect, random: &mut Rng) {
    if random.u8(..12) == 0 {
        if let Some(number) = value.try_downcast_mut::<f64>() {
            *number = random.choice([0.0, -1.0, 1e300, f64::NAN]).unwrap_or(0.0);
        } else if let Some(count) = value.try_downcast_mut::<u32>() {
            *count = random.choice([0, 40, u32::MAX]).unwrap_or(0);
        } else if let Some(flag) = value.try_downcast_mut::<bool>() {
            *flag = !*flag;
        } else if let Some(text) = value.try_downcast_mut::<String>() {
            text.pop();
        }
    }
    let mut visit = |field: Option<&mut dyn PartialReflect>| field.map(|it| scramble(it, random));
    match value.reflect_mut() {
        ReflectMut::Struct(it) => _ = (0..).find(|&i| visit(it.field_at_mut(i)).is_none()),
        ReflectMut::TupleStruct(it) => _ = (0..).find(|&i| visit(it.field_mut(i)).is_none()),
        ReflectMut::Enum(it) => _ = (0..).find(|&i| visit(it.field_at_mut(i)).is_none()),
        ReflectMut::Array(it) => _ = (0..).find(|&i| visit(it.get_mut(i)).is_none()),
        ReflectMut::List(it) => {
            _ = (0..).find(|&i| visit(it.get_mut(i)).is_none());
            match random.u8(..8) {
                0 => _ = it.pop(),
                1 => _ = it.drain(),
                _ => {}
            }
        }
        _ => {}
    }
}

#[test]
fn no_written_shape_panics_or_leaves_a_path_that_is_not_finite() {
    let bytes = include_bytes!("../../fixtures/version-1.curves.json");
    let scene = Scene::from_bytes(bytes).unwrap().scene;
    for_seeds(40, |random| {
        let mut game = Game::new();
        let root = game.spawn(());
        apply_scene(game.world_mut(), root, &scene);
        game.frame(0.0);
        scramble_all::<CurveShape>(&mut game, random);
        scramble_all::<curveyard::ecs::SpaceShape>(&mut game, random);
        scramble_all::<curveyard::ecs::SurfaceShape>(&mut game, random);
        game.frame(0.02);
        game.frame(0.02);
        for path in game.world_mut().query::<&CurvePath>().iter(game.world()) {
            assert!(path.length().is_finite());
        }
    });
}

fn scramble_all<C>(game: &mut Game, random: &mut Rng)
where
    C: Component<Mutability = bevy::ecs::component::Mutable> + PartialReflect,
{
    let world = game.world_mut();
    for mut shape in world.query::<&mut C>().iter_mut(world) {
        scramble(&mut *shape, random);
    }
}

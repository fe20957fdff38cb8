//! Strokes and sprites, without a renderer.

use bevy::ecs::entity_disabling::Disabled;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;
use bevy_prototype_lyon::prelude::tess::path::Event;
use curveyard::draw::{CameraView, CurveStroke, DrawPlugin, Tessellations};
use curveyard::ecs::{Boids, ControlPoint, CurveShape, Flock, Follower, Follows, Look};
use curveyard::geometry::{Bounds, Curve, PointId};

use super::{Game, wave};
use crate::support::{assert_close, points};

pub fn drawing_game() -> Game {
    drawing_game_with(AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    })
}

pub fn drawing_game_with(loader: AssetPlugin) -> Game {
    let assets = |app: &mut App| {
        app.init_asset::<Mesh>()
            .init_asset::<Image>()
            .init_asset::<ColorMaterial>();
    };
    Game::with((loader, assets, DrawPlugin))
}

fn tessellated(game: &Game) -> &[Entity] {
    &game.world().resource::<Tessellations>().curves
}

fn look_at(game: &mut Game, center: DVec2, zoom: f64) {
    game.insert_resource(CameraView::new(
        Bounds::at(center).padded(dvec2(640.0, 360.0) / zoom),
        zoom,
    ));
    game.frame(0.0);
}

fn meshes(game: &mut Game) -> Vec<AssetId<Mesh>> {
    game.world_mut()
        .query::<&Mesh2d>()
        .iter(game.world())
        .map(|mesh| mesh.id())
        .collect()
}

#[test]
fn a_still_scene_tessellates_nothing_and_a_drag_rebuilds_only_its_own_curve() {
    let mut game = drawing_game();
    let dragged = game.spawn((CurveShape(wave(200).into()), Look::default()));
    assert_eq!(tessellated(&game), [dragged; 4]);
    let other = game.spawn((CurveShape(wave(3).into()), Look::default()));
    game.spawn((Follower::default(), Follows(other), Look::default()));
    let before = meshes(&mut game);
    for _ in 0..5 {
        game.frame(0.1);
        assert_eq!(tessellated(&game), []);
    }
    assert_eq!(meshes(&mut game), before);

    let knot = game.point(dragged, PointId::Anchor(2));
    game.get_mut::<ControlPoint>(knot).position.y = 30.0;
    game.frame(0.1);
    assert_eq!(tessellated(&game), [dragged]);
    assert_eq!(
        meshes(&mut game)
            .iter()
            .filter(|mesh| !before.contains(mesh))
            .count(),
        1
    );
}

#[test]
fn a_stroke_is_smooth_and_equally_thick_at_any_zoom() {
    let mut game = drawing_game();
    // The parabola y = x² / 100.
    game.spawn((
        CurveShape(Curve::Bezier(points(&[(-100, 100), (0, -100), (100, 100)]))),
        Look::default(),
    ));
    for zoom in [0.1, 1.0, 30.0, 1e3, 1e5] {
        look_at(&mut game, DVec2::ZERO, zoom);
        let (shape, transform) = game
            .world_mut()
            .query::<(&Shape, &Transform)>()
            .single(game.world())
            .unwrap();
        let width = shape.stroke.unwrap().options.line_width * transform.scale.x;
        assert_close(f64::from(width) * zoom, 2.5, 1e-5);
        let edges = shape.path.iter().filter_map(|event| match event {
            Event::Line { from, to } => Some(
                transform.transform_point(Vec2::from(from.lerp(to, 0.5).to_array()).extend(0.0)),
            ),
            _ => None,
        });
        let gaps: Vec<_> = edges
            .map(Vec3::as_dvec3)
            .map(|p| (p.y - p.x * p.x / 100.0) / (p.x / 50.0).hypot(1.0))
            .collect();
        assert!(
            (2..200).contains(&gaps.len()),
            "{} edges at zoom {zoom}",
            gaps.len()
        );
        gaps.into_iter()
            .for_each(|gap| assert_close(gap * zoom, 0.0, 0.101));
    }
}

#[test]
fn a_short_pan_tessellates_nothing_and_a_long_one_does() {
    let mut game = drawing_game();
    let curve = game.spawn((CurveShape(wave(30).into()), Look::default()));
    look_at(&mut game, dvec2(200.0, 0.0), 1.0);
    assert_eq!(tessellated(&game), []);
    look_at(&mut game, dvec2(2000.0, 0.0), 1.0);
    assert_eq!(tessellated(&game), [curve]);
    game.world_mut().despawn(curve);
    assert!(meshes(&mut game).is_empty());
}

#[test]
fn a_follower_gets_a_picture_unless_the_game_gave_it_one() {
    let mut game = drawing_game();
    let curve = game.curve(wave(3));
    let plain = game.spawn((Follower::default(), Follows(curve), Look::default()));
    let own = game.spawn((
        Follower::default(),
        Follows(curve),
        Look::default(),
        Sprite::sized(vec2(3.0, 4.0)),
    ));
    look_at(&mut game, DVec2::ZERO, 2.0);
    let images = game.world().resource::<Assets<Image>>();
    assert!(
        images
            .get(&game.get::<Sprite>(plain).image)
            .unwrap()
            .width()
            >= 32
    );
    assert_eq!(game.get::<Sprite>(own).custom_size, Some(vec2(3.0, 4.0)));
}

/// The boids of `flock` that a dart points ahead of.
fn drawn_boids(game: &mut Game, flock: Entity) -> Vec<usize> {
    game.frame(0.05);
    let ids = meshes(game);
    let corners = |id| {
        game.world()
            .resource::<Assets<Mesh>>()
            .get(id)?
            .attribute(Mesh::ATTRIBUTE_POSITION)?
            .as_float3()
    };
    let corners: Vec<_> = ids
        .into_iter()
        .filter_map(corners)
        .flatten()
        .map(|&corner| Vec3::from(corner))
        .collect();
    let has_nose = |&index: &usize| {
        let pose = game.get::<Transform>(game.get::<Boids>(flock)[index]);
        let mut offsets = corners
            .iter()
            .map(|&corner| pose.rotation.inverse() * (corner - pose.translation));
        offsets.any(|offset| offset.y.abs() < 1e-3 && (3.0..10.0).contains(&offset.x))
    };
    (0..game.get::<Boids>(flock).len())
        .filter(has_nose)
        .collect()
}

#[test]
fn a_flock_is_drawn_as_darts_but_for_boids_that_the_game_draws_or_hides() {
    let mut game = drawing_game();
    let flock = game.spawn((Flock::new(5), Look::default()));
    assert_eq!(drawn_boids(&mut game, flock), [0, 1, 2, 3, 4]);
    let boids = game.get::<Boids>(flock).to_vec();
    game.world_mut()
        .entity_mut(boids[1])
        .insert(Sprite::default());
    game.world_mut()
        .entity_mut(boids[3])
        .insert(Visibility::Hidden);
    assert_eq!(drawn_boids(&mut game, flock), [0, 2, 4]);
    game.get_mut::<Look>(flock).hidden = true;
    assert_eq!(drawn_boids(&mut game, flock), [0; 0]);
    game.world_mut().despawn(flock);
    assert!(meshes(&mut game).is_empty());
}

#[test]
fn no_mesh_is_empty_and_a_stroke_comes_back_into_view() {
    let mut game = drawing_game();
    game.spawn((CurveShape(wave(200).into()), Look::default()));
    game.spawn((
        CurveShape(Curve::Bezier(points(&[(5, 5)]))),
        Look::default(),
    ));
    game.spawn((Flock::new(0), Look::default()));
    // Of the wave's four chunks one is near each of these, but for the far one. The
    // flock always has its mesh.
    for (x, count) in [(16_000.0, 2), (1e6, 1), (9_000.0, 2), (0.0, 3)] {
        look_at(&mut game, dvec2(x, 0.0), 1.0);
        let (ids, all) = (meshes(&mut game), game.world().resource::<Assets<Mesh>>());
        assert_eq!(ids.len(), count, "at {x}");
        assert!(
            ids.into_iter()
                .all(|id| all.get(id).unwrap().count_vertices() > 0)
        );
    }
}

#[test]
fn a_stroke_of_a_disabled_curve_goes_and_comes_back_with_it() {
    let mut game = drawing_game();
    let curve = game.spawn(CurveShape(wave(3).into()));
    game.spawn(CurveStroke::new(curve, Color::WHITE));
    assert_eq!(meshes(&mut game).len(), 1);
    game.world_mut().entity_mut(curve).insert(Disabled);
    game.frame(0.0);
    assert_eq!(meshes(&mut game).len(), 0);
    game.world_mut().entity_mut(curve).remove::<Disabled>();
    game.get_mut::<CurveShape>(curve).set_changed();
    game.frame(0.0);
    assert_eq!(meshes(&mut game).len(), 1);
}

//! Roads and fills as the editor has them.

use bevy::prelude::*;

use super::{CurveStroke, DrawPlugin, IsInEditor, StrokeWidth};
use crate::ecs::{SceneObjects, Snapshot, apply_scene};
use crate::formats::Scene;

const POND: &str = r##"{"version": 2, "curves": [{"name": "pond", "kind": "catmull-rom",
    "closed": true, "points": [[0, 0], [90, 0], [0, 90]], "color": "#202020",
    "stroke": {"width": 9}, "fill": {"image": "built-in:water"}}]}"##;

/// An app that shows the pond, and the scene's root.
fn pond() -> (App, Entity) {
    let mut app = App::new();
    let assets = AssetPlugin {
        watch_for_changes_override: Some(false),
        ..default()
    };
    app.add_plugins((MinimalPlugins, TransformPlugin, assets))
        .init_asset::<Mesh>()
        .init_asset::<Image>()
        .init_asset::<ColorMaterial>()
        .add_plugins(DrawPlugin);
    let root = app.world_mut().spawn(Transform::IDENTITY).id();
    let scene = Scene::from_bytes(POND.as_bytes())
        .expect("it is valid")
        .scene;
    apply_scene(app.world_mut(), root, &scene);
    app.update();
    (app, root)
}

#[test]
fn the_editor_shows_a_thin_line_that_stands_out_on_its_road() {
    let (mut app, root) = pond();
    let curve = app.world().get::<SceneObjects>(root).unwrap()[0];
    let mut line_when = |in_editor| {
        app.insert_resource(IsInEditor(in_editor)).update();
        app.world().get::<CurveStroke>(curve).copied()
    };
    assert_eq!(line_when(false), None);
    let line = line_when(true).unwrap();
    assert!(matches!(line.width, StrokeWidth::Pixels(..2.0)));
    assert!(line.color.to_srgba().red > 0.5);
    assert_eq!(line_when(false), None);
}

#[test]
fn a_road_and_a_fill_are_deleted_and_revived_with_their_curve() {
    let (mut app, root) = pond();
    let curve = app.world().get::<SceneObjects>(root).unwrap()[0];
    let meshes = |app: &mut App| {
        app.update();
        app.world_mut().query::<&Mesh2d>().iter(app.world()).len()
    };
    assert_eq!(meshes(&mut app), 2);
    let mut before = Snapshot::take(app.world(), root);
    crate::ecs::delete_object(app.world_mut(), root, curve);
    assert_eq!(meshes(&mut app), 0);
    before.restore(app.world_mut(), root, &default());
    assert_eq!(meshes(&mut app), 2);
}

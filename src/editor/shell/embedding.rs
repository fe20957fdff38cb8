//! Working inside a game: on its camera, and on the scene that it has loaded.

use std::path::PathBuf;

use bevy::asset::io::file::FileAssetReader;
use bevy::prelude::*;

use crate::ecs::{CurveScene, CurveSceneRoot, ReloadedByEditor, SceneObjects};
use crate::editor::canvas::EditorCamera;
use crate::editor::document::{self, Source};
use crate::editor::state::{EditorSystems, SceneRoot, Viewport};

pub fn plugin(app: &mut App) {
    let folder = app
        .get_added_plugins::<AssetPlugin>()
        .first()
        .map(|assets| assets.file_path.clone());
    app.insert_resource(AssetFolder(
        FileAssetReader::get_base_path().join(folder.unwrap_or_default()),
    ))
    .add_systems(
        Update,
        (adopt_camera, adopt_scene).before(EditorSystems::Input),
    );
}

#[derive(Resource)]
struct AssetFolder(PathBuf);

fn adopt_camera(
    cameras: Query<(Entity, &Camera, Has<EditorCamera>), With<Camera2d>>,
    mut viewport: ResMut<Viewport>,
    mut commands: Commands,
) {
    if cameras.iter().all(|(.., adopted)| !adopted)
        && let Some((camera, ..)) = cameras.iter().min_by_key(|(_, camera, _)| camera.order)
    {
        commands.entity(camera).insert(EditorCamera);
        viewport.hold_still();
    }
}

/// An editor with nothing of its own takes up the first scene file that the game has
/// spawned.
fn adopt_scene(
    roots: Query<(Entity, &CurveSceneRoot)>,
    filled: Query<(), With<SceneObjects>>,
    edited: Res<SceneRoot>,
    folder: Res<AssetFolder>,
    scenes: Option<Res<Assets<CurveScene>>>,
    mut commands: Commands,
) {
    if roots.contains(edited.0) || filled.contains(edited.0) {
        return;
    }
    let is_spawned =
        |root, scene: &CurveScene| filled.contains(root) || scene.entries().next().is_none();
    let spawned = roots.iter().find_map(|(root, handle)| {
        let scene = scenes.as_ref()?.get(&handle.0)?;
        is_spawned(root, scene).then_some((root, scene, handle.0.path()))
    });
    let Some((root, scene, asset_path)) = spawned else {
        return;
    };
    let scene = scene.clone();
    let source = match asset_path {
        Some(asset_path) => Source::File(folder.0.join(asset_path.path())),
        None => Source::Nowhere,
    };
    commands.queue(move |world: &mut World| {
        world.entity_mut(root).insert(ReloadedByEditor);
        document::adopt(world, root, &scene, source);
    });
}

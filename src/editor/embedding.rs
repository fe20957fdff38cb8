//! Working inside a game: on its camera, and on the scene that it has loaded.

use std::path::PathBuf;

use bevy::asset::io::file::FileAssetReader;
use bevy::prelude::*;

use super::EditorSystems;
use super::document::{self, Document, Source};
use super::viewport::{EditorCamera, Viewport};
use crate::ecs::{CurveScene, CurveSceneRoot, ReloadedByEditor, SceneObjects};

pub(super) fn plugin(app: &mut App) {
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

/// Whether the editor shows and takes input. A game can switch it with a key of its
/// own.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Eq)]
pub struct EditorActive(pub bool);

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
    (document, folder, scenes): (
        Res<Document>,
        Res<AssetFolder>,
        Option<Res<Assets<CurveScene>>>,
    ),
    mut commands: Commands,
) {
    if roots.contains(document.root) || filled.contains(document.root) {
        return;
    }
    let loaded = |(root, handle): (Entity, &CurveSceneRoot)| {
        let scene = scenes
            .as_ref()?
            .get(&handle.0)
            .filter(|scene| filled.contains(root) || scene.curves.is_empty())?;
        Some((
            root,
            scene.clone(),
            handle.0.path().map(|path| folder.0.join(path.path())),
        ))
    };
    if let Some((root, scene, file)) = roots.iter().find_map(loaded) {
        commands.queue(move |world: &mut World| {
            world.resource_mut::<Document>().root = root;
            world.entity_mut(root).insert(ReloadedByEditor);
            document::take_up(world, &scene, file.map_or(Source::Nowhere, Source::File));
        });
    }
}

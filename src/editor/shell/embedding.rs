//! Working inside a game: on the scene that it has loaded, for as long as that lasts.

use std::path::{Path, PathBuf};

use bevy::asset::io::AssetSourceId;
use bevy::asset::io::file::FileAssetReader;
use bevy::ecs::entity_disabling::Disabled;
use bevy::ecs::world::DeferredWorld;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{cameras, fallen, rescue};
use crate::ecs::{
    CurveScene, CurveSceneRoot, CurveSystems, ReloadedByEditor, SceneObjects, SpawnedScene,
};
use crate::editor::document::{self, Dialog, Document, ImageFolder, Source, Stamp};
use crate::editor::state::{Drag, EditorSystems, SceneRoot};
use crate::formats::{self, Scene};

pub fn plugin(app: &mut App) {
    let folder = app
        .get_added_plugins::<AssetPlugin>()
        .first()
        .map(|assets| assets.file_path.clone());
    let has_assets = resource_exists::<Assets<CurveScene>>;
    let asset_folder = FileAssetReader::get_base_path().join(folder.unwrap_or_default());
    app.insert_resource(ImageFolder(Some(asset_folder.clone())))
        .insert_resource(Level {
            asset_folder,
            root: None,
            file: None,
            first_stamps: default(),
        })
        .add_plugins((cameras::plugin, fallen::plugin))
        .add_observer(leave_despawned_level)
        .add_systems(
            Update,
            adopt_level.run_if(has_assets).before(EditorSystems::Input),
        )
        .add_systems(PostUpdate, leave_changed_level.before(CurveSystems::Load));
}

/// The game's scene that is being edited, if any is.
#[derive(Resource)]
pub(super) struct Level {
    asset_folder: PathBuf,
    root: Option<Entity>,
    /// Where the game loaded it from, whatever the user has opened since.
    file: Option<PathBuf>,
    /// Each level's file as it was when that was first edited in this run.
    first_stamps: HashMap<PathBuf, Option<Stamp>>,
}

/// Marks a root that was disabled with unsaved edits, which it has again when it is back.
#[derive(Component)]
struct HasUnsavedEdits;

impl Level {
    /// A path that tells it from other levels and other games.
    pub fn path(&self) -> &Path {
        self.file.as_ref().unwrap_or(&self.asset_folder)
    }
}

/// An editor with nothing of its own takes up the first scene file that the game has
/// spawned.
fn adopt_level(
    roots: Query<(Entity, &CurveSceneRoot, &SpawnedScene)>,
    filled: Query<(), With<SceneObjects>>,
    edited: Res<SceneRoot>,
    level: Res<Level>,
    scenes: Res<Assets<CurveScene>>,
    mut commands: Commands,
) {
    if level.root.is_some() || filled.contains(edited.0) {
        return;
    }
    // One that has just been given another scene still has the old objects.
    let spawned = roots.iter().find_map(|(root, handle, spawned)| {
        let scene = scenes.get(&handle.0)?;
        (spawned.0 == Some(handle.id())).then_some((root, scene, handle.0.path()))
    });
    let Some((root, scene, asset_path)) = spawned else {
        return;
    };
    let scene = scene.clone();
    // Another asset source may be anywhere, and need not be files.
    let file = (asset_path.filter(|it| *it.source() == AssetSourceId::Default))
        .map(|it| level.asset_folder.join(it.path()));
    commands.queue(move |world: &mut World| enter_level(world, root, &scene, file));
}

fn enter_level(world: &mut World, root: Entity, scene: &Scene, file: Option<PathBuf>) {
    let Ok(mut entity) = world.get_entity_mut(root) else {
        return;
    };
    entity.insert(ReloadedByEditor);
    let has_unsaved_edits = entity.take::<HasUnsavedEdits>().is_some();
    rescue::set_aside(world, None);
    use_folder_of(world, file.as_deref());
    let own_root = SceneRoot::of(world);
    let source = file.clone().map_or(Source::Nowhere, Source::File);
    document::adopt(world, root, scene, source);
    if own_root != root {
        world.try_despawn(own_root).ok();
    }
    if has_unsaved_edits {
        world.resource_mut::<Document>().mark_unsaved();
    } else if file.as_ref().is_some_and(|it| is_stale(world, scene, it)) {
        document::reload(world);
    }
    let mut level = world.resource_mut::<Level>();
    level.root = Some(root);
    level.file = file;
}

/// Images are named as the game loads them: from the level's file, or the top of its assets.
fn use_folder_of(world: &mut World, file: Option<&Path>) {
    let assets = &world.resource::<Level>().asset_folder;
    let folder = file.and_then(Path::parent).unwrap_or(assets).into();
    world.insert_resource(ImageFolder(Some(folder)));
}

/// Without a file watcher, an asset that the game has held on to lacks what was saved
/// since, and the next save would write over that. Any other difference is the game's.
fn is_stale(world: &mut World, asset: &Scene, file: &Path) -> bool {
    let stamp = Stamp::of(file);
    let mut level = world.resource_mut::<Level>();
    let was_saved = *level.first_stamps.entry(file.into()).or_insert(stamp) != stamp;
    was_saved && formats::read_scene(file).is_ok_and(|it| !it.scene.has_same_objects(asset))
}

/// The objects go with their root, so they are read while they are there.
fn leave_despawned_level(despawned: On<Despawn, CurveSceneRoot>, mut world: DeferredWorld) {
    if world.resource::<Level>().root == Some(despawned.entity) {
        let objects = document::current_objects(&world).into_owned();
        let leave = |world: &mut World| leave_level(world, Some(objects));
        world.commands().queue(leave);
    }
}

/// A game may also give the root another scene, take its scene away, or disable it.
fn leave_changed_level(
    roots: Query<Ref<CurveSceneRoot>>,
    level: Res<Level>,
    mut commands: Commands,
) {
    let is_over = |root| roots.get(root).ok().is_none_or(|it| it.is_changed());
    if level.root.is_some_and(is_over) {
        commands.queue(|world: &mut World| leave_level(world, None));
    }
}

/// `objects` are the level's, if they are no longer in the world.
fn leave_level(world: &mut World, objects: Option<Scene>) {
    let is_unsaved = world
        .resource::<Document>()
        .has_unsaved_work(world.resource());
    rescue::set_aside(world, objects);
    let mut level = world.resource_mut::<Level>();
    level.file = None;
    if let Some(root) = level.root.take()
        && let Ok(mut root) = world.get_entity_mut(root)
    {
        root.remove::<ReloadedByEditor>();
        if is_unsaved && root.contains::<Disabled>() {
            root.insert(HasUnsavedEdits);
        }
    }
    use_folder_of(world, None);
    // Both were about that level.
    world.insert_resource(Dialog::None);
    world.resource_mut::<Drag>().let_go();
    document::adopt_empty_root(world);
}

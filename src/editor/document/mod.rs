//! The open scene, its file, and what the user is told about them.

mod files;
mod storage;
mod watch;

use std::path::{Path, PathBuf};

use bevy::prelude::*;

pub(super) use files::{
    Departure, Errand, Export, ask_to_depart, depart, drop_file, run_errand, save,
};
pub(super) use storage::{Storage, discard_rescued, keep_in};
pub(super) use watch::{LOOK_EVERY, Stamp, reload};

use super::history::History;
use super::selection::Selection;
use super::viewport::Viewport;
use crate::ecs::{SceneObjects, apply_scene, snapshot_scene};
use crate::formats::{Format, Scene, printable};

pub(super) fn plugin(app: &mut App) {
    let root = app.world_mut().spawn_empty().id();
    app.insert_resource(Document::new(
        root,
        Source::Nowhere,
        default(),
        String::new(),
    ))
    .init_resource::<Notice>()
    .init_resource::<Dialog>()
    .add_systems(PreUpdate, replace_lost_root)
    .add_plugins(watch::plugin);
}

/// A game may despawn the scene that is being edited.
fn replace_lost_root(world: &mut World) {
    if world.get_entity(world.resource::<Document>().root).is_err() {
        world.resource_mut::<Document>().root = world.spawn_empty().id();
        take_up(world, &Scene::default(), Source::Nowhere);
    }
}

#[derive(Resource)]
pub(super) struct Document {
    /// The entity that the scene's objects belong to.
    pub root: Entity,
    pub source: Source,
    pub caption: String,
    /// The objects and the caption as they were last opened or saved. Rescued work
    /// never was.
    saved: Option<(Scene, String)>,
    /// How the file looked from outside then.
    stamp: Option<watch::Stamp>,
    /// Whether the file has since been deleted.
    missing: bool,
}

impl Document {
    fn new(root: Entity, source: Source, objects: Scene, caption: String) -> Self {
        let stamp = source.scene_file().and_then(watch::Stamp::of);
        Self {
            root,
            source,
            saved: Some((objects, caption.clone())),
            caption,
            stamp,
            missing: false,
        }
    }

    pub fn has_unsaved_work(&self, history: &History) -> bool {
        let is_saved = |(objects, caption): &(Scene, String)| {
            objects == history.present() && *caption == self.caption
        };
        history.is_pending() || self.missing || !self.saved.as_ref().is_some_and(is_saved)
    }
}

/// Where a scene came from.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) enum Source {
    Nowhere,
    Gallery(String),
    /// A scene file, which saving writes back to.
    File(PathBuf),
    /// A file of another format, which saving must leave alone.
    Imported(PathBuf),
}

impl Source {
    pub fn of_file(path: PathBuf, format: Format) -> Self {
        let path = std::path::absolute(&path).unwrap_or(path);
        if format == Format::Scene {
            Self::File(path)
        } else {
            Self::Imported(path)
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) | Self::Imported(path) => Some(path),
            Self::Nowhere | Self::Gallery(_) => None,
        }
    }

    fn scene_file(&self) -> Option<&Path> {
        self.path().filter(|_| matches!(self, Self::File(_)))
    }

    pub fn name(&self) -> String {
        match self {
            Self::Nowhere => "Untitled".into(),
            Self::Gallery(name) => name.clone(),
            Self::File(path) | Self::Imported(path) => file_name(path),
        }
    }
}

pub(super) fn file_name(path: &Path) -> String {
    printable(
        &path
            .file_name()
            .unwrap_or(path.as_os_str())
            .to_string_lossy(),
    )
}

/// A remark that stands in the hint line for a while.
#[derive(Resource, Default)]
pub(super) struct Notice {
    pub text: String,
    pub seconds_left: f32,
}

pub(super) fn notify(world: &mut World, text: impl Into<String>) {
    let text = text.into();
    if !text.is_empty() {
        world.insert_resource(Notice {
            seconds_left: 3.0 + 0.06 * text.len() as f32,
            text,
        });
    }
}

/// The question or message that the user must answer first.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(super) enum Dialog {
    #[default]
    None,
    Choose(Errand),
    UnsavedWork {
        then: Departure,
    },
    /// Whether to write over a file that the chooser has not asked about.
    Replace(Errand, PathBuf),
    ChangedOnDisk,
    Shortcuts,
    Error(String),
}

/// Replaces the open scene, and forgets its history.
pub(super) fn open(world: &mut World, scene: &Scene, source: Source) {
    let root = world.resource::<Document>().root;
    world.entity_mut(root).despawn_related::<SceneObjects>();
    apply_scene(world, root, scene);
    world.resource_mut::<Viewport>().show(scene.view);
    take_up(world, scene, source);
}

/// Starts on the objects that are under the document's root, as they came from `scene`.
pub(super) fn take_up(world: &mut World, scene: &Scene, source: Source) {
    let root = world.resource::<Document>().root;
    let objects = snapshot_scene(world, root);
    storage::remember(world, &source);
    world.insert_resource(History::new(objects.clone()));
    world.insert_resource(Document::new(root, source, objects, scene.caption.clone()));
    let first = world
        .get::<SceneObjects>(root)
        .and_then(|objects| objects.first().copied());
    world.insert_resource(first.map(Selection::of).unwrap_or_default());
    super::canvas::reset(world);
    super::space::reset(world);
    super::views::restore(world, scene);
}

/// All that a file would hold: the objects, and how they are being looked at.
fn whole_scene(world: &mut World) -> Scene {
    let mut scene = snapshot_scene(world, world.resource::<Document>().root);
    scene.view = Some(world.resource::<Viewport>().view());
    scene
        .caption
        .clone_from(&world.resource::<Document>().caption);
    super::views::store(world, &mut scene);
    scene
}

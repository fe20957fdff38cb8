//! The open scene, its file, and what the user is told about them.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::history::{self, History};
use super::selection::Selection;
use super::viewport::Viewport;
use crate::ecs::{SceneObjects, apply_scene, snapshot_scene};
use crate::formats::{self, Scene, printable};

pub(super) fn plugin(app: &mut App) {
    let root = app.world_mut().spawn(Name::new("edited scene")).id();
    app.insert_resource(Document {
        root,
        file: None,
        name: UNTITLED.into(),
        caption: String::new(),
        saved: default(),
    })
    .init_resource::<Notice>()
    .init_resource::<Dialog>()
    .add_systems(PreUpdate, replace_lost_root);
}

/// A game may despawn the scene that is being edited.
fn replace_lost_root(world: &mut World) {
    if world.get_entity(world.resource::<Document>().root).is_err() {
        world.resource_mut::<Document>().root = world.spawn_empty().id();
        take_up(world, &Scene::default(), Source::Nowhere);
    }
}

const UNTITLED: &str = "Untitled";

#[derive(Resource)]
pub(super) struct Document {
    /// The entity that the scene's objects belong to.
    pub root: Entity,
    pub file: Option<PathBuf>,
    pub name: String,
    pub caption: String,
    /// The objects as they were last opened or saved.
    saved: Scene,
}

impl Document {
    pub fn has_unsaved_work(&self, history: &History) -> bool {
        history.is_pending() || *history.present() != self.saved
    }
}

/// A remark that stands in the hint line for a few seconds.
#[derive(Resource, Default)]
pub(super) struct Notice {
    pub text: String,
    pub seconds_left: f32,
}

pub(super) fn notify(world: &mut World, text: impl Into<String>) {
    world.insert_resource(Notice { text: text.into(), seconds_left: 6.0 });
}

/// What puts the open scene away.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Departure {
    New,
    ChooseFile,
    Gallery(&'static str),
    Quit,
}

/// The question or message that the user must answer first.
#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(super) enum Dialog {
    #[default]
    None,
    Open,
    SaveAs {
        then: Option<Departure>,
    },
    UnsavedWork {
        then: Departure,
    },
    Error(String),
}

/// Where a scene came from.
pub(super) enum Source {
    Nowhere,
    Gallery(String),
    File(PathBuf),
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
    let saved = snapshot_scene(world, root);
    let (name, file) = match source {
        Source::Nowhere => (UNTITLED.into(), None),
        Source::Gallery(name) => (name, None),
        Source::File(path) => (file_name(&path), Some(path)),
    };
    world.insert_resource(History::new(saved.clone()));
    world.insert_resource(Document { root, file, name, caption: scene.caption.clone(), saved });
    let first = world.get::<SceneObjects>(root).and_then(|objects| objects.first().copied());
    world.insert_resource(Selection { object: first, point: None });
    super::canvas::reset(world);
}

/// Opens a file. If that fails, the open scene stays.
pub(super) fn open_file(world: &mut World, path: PathBuf) {
    match formats::read_scene(&path) {
        Ok(loaded) => {
            open(world, &loaded.scene, Source::File(path));
            notify(world, loaded.notes.join("; "));
        }
        Err(error) => world.insert_resource(Dialog::Error(error.to_string())),
    }
}

/// Saves to the open file, or asks for one, and goes on with `then` if that worked.
pub(super) fn save(world: &mut World, then: Option<Departure>) {
    match world.resource::<Document>().file.clone() {
        Some(path) => save_as(world, path, then),
        None => world.insert_resource(Dialog::SaveAs { then }),
    }
}

pub(super) fn save_as(world: &mut World, path: PathBuf, then: Option<Departure>) {
    history::commit(world);
    let objects = world.resource::<History>().present().clone();
    let mut scene = objects.clone();
    scene.view = Some(world.resource::<Viewport>().view());
    scene.caption.clone_from(&world.resource::<Document>().caption);
    if let Err(error) = formats::write_scene(&path, &scene) {
        return world.insert_resource(Dialog::Error(error.to_string()));
    }
    let name = file_name(&path);
    notify(world, format!("Saved {name}"));
    let mut document = world.resource_mut::<Document>();
    (document.name, document.file, document.saved) = (name, Some(path), objects);
    if let Some(departure) = then {
        depart(world, departure);
    }
}

/// Departs at once if nothing would be lost, and else asks first.
pub(super) fn ask_to_depart(world: &mut World, departure: Departure) {
    history::commit(world);
    if world.resource::<Document>().has_unsaved_work(world.resource()) {
        world.insert_resource(Dialog::UnsavedWork { then: departure });
    } else {
        depart(world, departure);
    }
}

pub(super) fn depart(world: &mut World, departure: Departure) {
    match departure {
        Departure::New => {
            open(world, &Scene::default(), Source::Nowhere);
            world.resource_mut::<Viewport>().show(Some(default()));
        }
        Departure::ChooseFile => world.insert_resource(Dialog::Open),
        Departure::Gallery(name) => {
            open(world, &formats::gallery::scene(name).unwrap_or_default(), Source::Gallery(name.into()))
        }
        Departure::Quit => drop(world.write_message(AppExit::Success)),
    }
}

fn file_name(path: &Path) -> String {
    printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
}

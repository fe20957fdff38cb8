//! The open views and their settings, to and from a scene file.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::{View, Views};
use crate::ecs::{CurveShape, SceneObjects};
use crate::editor::state::{OpenScene, Playback, SceneRoot, Selection, notify};
use crate::formats::{Scene, ViewEntry, printable};

type Fields = Map<String, Value>;

/// How a view's settings get into the world, and out again.
#[derive(Clone, Copy)]
pub(super) struct Storage {
    read: fn(&mut World, Fields) -> Result<(), String>,
    /// `None` keeps the view out of the file.
    write: fn(&World) -> Option<Fields>,
}

impl Default for Storage {
    fn default() -> Self {
        Self {
            read: |_, fields| {
                fields
                    .keys()
                    .next()
                    .map_or(Ok(()), |key| Err(format!("unknown field `{key}`")))
            },
            write: |_| Some(Fields::new()),
        }
    }
}

impl View {
    /// Has scene files store the resource `S` as this view's settings. Opening a scene
    /// inserts it.
    pub(super) fn stores<S: Resource + Serialize + DeserializeOwned>(&mut self) {
        self.storage.read = |world, fields| {
            let settings = serde_path_to_error::deserialize::<_, S>(Value::Object(fields));
            settings
                .map(|settings| world.insert_resource(settings))
                .map_err(|error| error.to_string())
        };
        self.storage.write = |world| {
            serde_json::to_value(world.get_resource::<S>()?)
                .ok()?
                .as_object()
                .cloned()
        };
    }

    /// For a view that helps to make a scene, and is no part of it.
    pub(super) fn is_not_stored(&mut self) {
        self.storage.write = |_| None;
    }

    pub(super) fn name(&self) -> String {
        self.title
            .to_lowercase()
            .replace('\'', "")
            .replace(' ', "-")
    }
}

/// Opens the views that `scene` asks for and no others. The user is told of any that
/// can't be read.
pub(super) fn restore(world: &mut World, scene: &Scene) {
    let (mut all, mut unread) = (world.resource::<Views>().all.clone(), Vec::new());
    for view in &mut all {
        // Every setting has a default, so this can't fail.
        (view.storage.read)(world, Fields::new()).ok();
        view.open = false;
    }
    for entry in &scene.views {
        let view = all
            .iter_mut()
            .find(|view| view.name() == entry.name)
            .ok_or("there is no such view".into());
        let opened = |view: &mut View| {
            (view.storage.read)(world, entry.settings.clone()).map(|()| view.open = true)
        };
        if let Err(cause) = view.and_then(opened) {
            notify(
                world,
                printable(&format!("The view {:?} stays closed: {cause}", entry.name)),
            );
            unread.push(entry.clone());
        }
    }
    world.insert_resource(Views { all, unread });
    world.resource_mut::<Playback>().t = scene.t.unwrap_or(Playback::default().t);

    let objects = world.get::<SceneObjects>(SceneRoot::of(world));
    let focus = objects
        .into_iter()
        .flat_map(|objects| objects.as_slice())
        .find(|&&object| {
            let name = world
                .get::<CurveShape>(object)
                .and(world.get::<Name>(object));
            name.is_some_and(|name| Some(name.as_str()) == scene.focus.as_deref())
        });
    if let Some(&curve) = focus {
        world.insert_resource(Selection::of(curve));
    }
}

/// Writes the open views into `scene`, and if there are any, what they look at.
pub(super) fn store(world: &mut World, scene: &mut Scene) {
    let Views { all, unread } = world.resource();
    let entry = |view: &View| {
        Some(ViewEntry {
            name: view.name(),
            settings: (view.storage.write)(world)?,
        })
    };
    let open: Vec<_> = all
        .iter()
        .filter(|view| view.open)
        .filter_map(entry)
        .collect();
    let kept = unread
        .iter()
        .filter(|entry| open.iter().all(|other| other.name != entry.name));
    scene.views = open.iter().chain(kept).cloned().collect();
    if !scene.views.is_empty() {
        let focus = |scene: OpenScene| {
            scene
                .curve_in_focus()
                .map(|(curve, ..)| scene.name(curve).to_owned())
        };
        scene.focus = world.run_system_once(focus).ok().flatten();
        scene.t = Some(world.resource::<Playback>().t);
    }
}

//! The open views and their settings, to and from a scene file.

use bevy::ecs::system::RunSystemOnce;
use bevy::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::{GAME, View, Views};
use crate::ecs::{CurveShape, SceneObjects};
use crate::editor::state::{Drive, OpenScene, Playback, SceneRoot, Selection, notify};
use crate::formats::{Scene, ViewEntry, printable};

type Fields = Map<String, Value>;

/// How a view's settings get into the world, and out again.
#[derive(Clone, Copy)]
pub(super) struct SettingsHooks {
    read: fn(&mut World, Fields) -> Result<(), String>,
    /// `None` keeps the view out of the file.
    write: fn(&World) -> Option<Fields>,
}

/// For a view that has no settings.
impl Default for SettingsHooks {
    fn default() -> Self {
        Self {
            read: |_, fields| match fields.keys().next() {
                Some(key) => Err(format!("unknown field `{key}`")),
                None => Ok(()),
            },
            write: |_| Some(Fields::new()),
        }
    }
}

impl View {
    /// Has scene files store the resource `S` as this view's settings. Opening a scene
    /// inserts it.
    pub(super) fn stores<S: Resource + Serialize + DeserializeOwned>(&mut self) {
        self.settings.read = |world, fields| {
            let parsed = serde_path_to_error::deserialize::<_, S>(Value::Object(fields));
            world.insert_resource(parsed.map_err(|error| error.to_string())?);
            Ok(())
        };
        self.settings.write = |world| {
            let json = serde_json::to_value(world.get_resource::<S>()?).ok()?;
            json.as_object().cloned()
        };
    }

    /// For a view that helps to make a scene, and is no part of it.
    pub(super) fn is_not_stored(&mut self) {
        self.settings.write = |_| None;
    }

    /// What scene files call it.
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
    let mut all = world.resource::<Views>().all.clone();
    for view in &mut all {
        // Every setting has a default, so this can't fail.
        (view.settings.read)(world, Fields::new()).ok();
        // A game's panel stays open from one level to the next.
        view.open &= view.topic == GAME;
    }
    let mut unread = Vec::new();
    for entry in &scene.views {
        if let Err(cause) = open_view(world, &mut all, entry) {
            let text = format!("The view {:?} stays closed: {cause}", entry.name);
            notify(world, printable(&text));
            unread.push(entry.clone());
        }
    }
    world.insert_resource(Views { all, unread });
    let mut playback = world.resource_mut::<Playback>();
    playback.t = scene.t.unwrap_or(Playback::default().t);
    playback.drive = Drive::Hand;

    if let Some(name) = &scene.focus
        && let Some(curve) = find_curve(world, name)
    {
        world.insert_resource(Selection::of(curve));
    }
}

fn open_view(world: &mut World, views: &mut [View], entry: &ViewEntry) -> Result<(), String> {
    let Some(view) = views.iter_mut().find(|view| view.name() == entry.name) else {
        return Err("there is no such view".into());
    };
    (view.settings.read)(world, entry.settings.clone())?;
    view.open = true;
    Ok(())
}

fn find_curve(world: &World, name: &str) -> Option<Entity> {
    let objects = world.get::<SceneObjects>(SceneRoot::of(world))?;
    objects.as_slice().iter().copied().find(|&object| {
        let is_curve = world.get::<CurveShape>(object).is_some();
        is_curve && world.get::<Name>(object).map(Name::as_str) == Some(name)
    })
}

/// Writes the open views into `scene`, and if there are any, the curve and the `t` that
/// they show.
pub(super) fn store(world: &mut World, scene: &mut Scene) {
    scene.views = view_entries(world);
    if !scene.views.is_empty() {
        scene.focus = world.run_system_once(name_in_focus).ok().flatten();
        scene.t = Some(world.resource::<Playback>().t);
    }
}

fn view_entries(world: &World) -> Vec<ViewEntry> {
    let Views { all, unread } = world.resource();
    let mut open = Vec::new();
    for view in all.iter().filter(|view| view.open) {
        if let Some(settings) = (view.settings.write)(world) {
            let name = view.name();
            open.push(ViewEntry { name, settings });
        }
    }
    // An entry that could not be read is kept, unless its view has been opened since.
    let kept = unread
        .iter()
        .filter(|entry| open.iter().all(|other| other.name != entry.name));
    open.iter().chain(kept).cloned().collect()
}

fn name_in_focus(scene: OpenScene) -> Option<String> {
    let (curve, ..) = scene.curve_in_focus()?;
    Some(scene.name(curve).to_owned())
}

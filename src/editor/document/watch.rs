//! Noticing when another program changes the open file, by polling it.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::{Dialog, Document, adopt_images, is_mid_drag, mark_saved};
use crate::editor::edit::{self, history};
use crate::editor::state::{EditorSystems, notify};
use crate::formats::{self, Scene};

/// Soon enough for a save in a text editor to seem to show at once.
pub const POLL_INTERVAL: Duration = Duration::from_millis(400);

pub(super) fn plugin(app: &mut App) {
    let poll_now_and_then = poll_file.run_if(on_real_timer(POLL_INTERVAL));
    app.add_systems(Update, poll_now_and_then.after(EditorSystems::React));
}

/// When a file was last written, and its size.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Stamp(SystemTime, u64);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok()?;
        Some(Self(file.modified().ok()?, file.len()))
    }
}

/// A hash of a file's content. Unlike a [`Stamp`], it survives a `touch`, and it shows a
/// change that keeps the size within one tick of the file system's clock.
///
/// Another release may hash differently. That costs only a needless question after a
/// recovery.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(super) struct Digest(u64);

impl Digest {
    pub fn of(path: &Path) -> Option<Self> {
        // Reading a pipe could wait for ever.
        let bytes = path.is_file().then(|| std::fs::read(path).ok())??;
        let mut hasher = DefaultHasher::new();
        hasher.write(&bytes);
        Some(Self(hasher.finish()))
    }
}

fn poll_file(world: &mut World) {
    let is_busy = *world.resource::<Dialog>() != Dialog::None || is_mid_drag(world);
    let mut document = world.resource_mut::<Document>();
    let stamp = document.source.scene_file().and_then(Stamp::of);
    if document.polled_stamp != stamp {
        document.polled_stamp = stamp;
    }
    if is_busy || stamp.is_none() || stamp == document.stamp {
        return;
    }
    document.stamp = stamp;

    let Some(scene) = read_again(world) else {
        return;
    };
    let document = world.resource::<Document>();
    if document.is_saved_as(&scene, &scene.caption) {
        return;
    }
    if document.has_unsaved_work(world.resource()) {
        world.insert_resource(Dialog::ChangedOnDisk);
    } else {
        replace_with(world, &scene);
    }
}

fn read_again(world: &mut World) -> Option<Scene> {
    let file = world.resource::<Document>().source.scene_file()?;
    match formats::read_scene(file) {
        Ok(mut loaded) => {
            adopt_images(world, &mut loaded.scene, file);
            Some(loaded.scene)
        }
        Err(error) => {
            notify(world, format!("Not reloaded: {error}"));
            None
        }
    }
}

/// Makes the scene what its file holds now.
pub fn reload(world: &mut World) {
    if let Some(scene) = read_again(world) {
        replace_with(world, &scene);
    }
}

/// It is a step like any other, so undo brings the edits back.
fn replace_with(world: &mut World, scene: &Scene) {
    history::commit(world);
    edit::replace_objects(world, scene);
    history::commit(world);
    let source = world.resource::<Document>().source.clone();
    let text = format!("Reloaded {}, which had changed", source.name());
    notify(world, text);
    mark_saved(world, source, scene.caption.clone());
}

//! Noticing when another program changes the open file.

use std::path::Path;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;

use super::{Dialog, Document, notify};
use crate::ecs::{apply_scene, snapshot_scene};
use crate::editor::EditorSystems;
use crate::editor::history::{self, History};
use crate::formats::{self, Scene};

pub(in crate::editor) const LOOK_EVERY: Duration = Duration::from_millis(400);

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        look_at_file
            .run_if(on_real_timer(LOOK_EVERY))
            .after(EditorSystems::React),
    );
}

/// When a file was last written, and its size.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub(in crate::editor) struct Stamp(SystemTime, u64);

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok()?;
        Some(Self(file.modified().ok()?, file.len()))
    }
}

fn look_at_file(world: &mut World) {
    let document = world.resource::<Document>();
    let stamp = document.source.scene_file().and_then(Stamp::of);
    let busy = *world.resource::<Dialog>() != Dialog::None || history::is_dragging(world);
    let missing = stamp.is_none() && document.source.scene_file().is_some();
    let unchanged = stamp == document.stamp;
    world
        .resource_mut::<Document>()
        .map_unchanged(|document| &mut document.missing)
        .set_if_neq(missing);
    if busy || stamp.is_none() || unchanged {
        return;
    }
    world.resource_mut::<Document>().stamp = stamp;
    let Some(scene) = read_again(world) else {
        return;
    };
    let document = world.resource::<Document>();
    let is_same = |(saved, caption): &(Scene, String)| {
        (
            &scene.curves,
            &scene.followers,
            &scene.flocks,
            &scene.caption,
        ) == (&saved.curves, &saved.followers, &saved.flocks, caption)
            && (&scene.space_curves, &scene.surfaces) == (&saved.space_curves, &saved.surfaces)
    };
    if document.saved.as_ref().is_some_and(is_same) {
        return;
    }
    if document.has_unsaved_work(world.resource()) {
        world.insert_resource(Dialog::ChangedOnDisk)
    } else {
        take_over(world, &scene)
    }
}

fn read_again(world: &mut World) -> Option<Scene> {
    let read = formats::read_scene(world.resource::<Document>().source.scene_file()?);
    read.map(|loaded| loaded.scene)
        .map_err(|error| notify(world, format!("Not reloaded: {error}")))
        .ok()
}

/// Makes the scene what its file holds now.
pub(in crate::editor) fn reload(world: &mut World) {
    if let Some(scene) = read_again(world) {
        take_over(world, &scene);
    }
}

/// It is a step like any other, so undo brings the edits back.
fn take_over(world: &mut World, scene: &Scene) {
    history::commit(world);
    let Document {
        root, ref source, ..
    } = *world.resource();
    let source = source.clone();
    apply_scene(world, root, scene);
    world.resource_mut::<History>().note_edit();
    history::commit(world);
    notify(
        world,
        format!("Reloaded {}, which had changed", source.name()),
    );
    world.insert_resource(Document::new(
        root,
        source,
        snapshot_scene(world, root),
        scene.caption.clone(),
    ));
}

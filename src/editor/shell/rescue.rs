//! Marking and autosaving a game's unsaved edits.
//!
//! Each level has a [`Storage`] of its own, so its work is offered only where it belongs.
//! Leaving a level is to that storage what a crash is to the sandbox's.

use std::path::{Path, PathBuf};

use bevy::app::MainScheduleOrder;
use bevy::ecs::schedule::ScheduleLabel;
use bevy::prelude::*;

use super::embedding::Level;
use crate::editor::document::{self, Document, Storage};
use crate::editor::edit::History;
use crate::editor::state::{EditorActive, EditorSystems};
use crate::formats::Scene;

/// Keeps autosaves under `folder`, if there is one.
pub fn plugin(app: &mut App, folder: Option<PathBuf>) {
    let is_edited = resource_changed::<Document>.or_eager(resource_changed::<History>);
    let mut order = app.world_mut().resource_mut::<MainScheduleOrder>();
    order.insert_after(Last, AfterLast);
    app.init_resource::<UnsavedMark>()
        .insert_resource(Rescue {
            folder,
            is_opened: false,
        })
        .add_systems(
            Update,
            (open_storage, update_mark.run_if(is_edited)).after(EditorSystems::React),
        )
        .add_systems(AfterLast, autosave_on_exit.run_if(on_message::<AppExit>));
}

/// A game may ask to exit as late as in [`Last`], and has no further frame.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
struct AfterLast;

/// Whether the menu bar says that there is unsaved work. The sandbox has its title for
/// that, and lacks this resource.
#[derive(Resource, Default)]
pub struct UnsavedMark(pub bool);

#[derive(Resource)]
struct Rescue {
    folder: Option<PathBuf>,
    /// Whether this level's storage has been opened, even if that failed.
    is_opened: bool,
}

fn update_mark(document: Res<Document>, history: Res<History>, mut mark: ResMut<UnsavedMark>) {
    mark.0 = document.has_unsaved_work(&history);
}

/// Waits until the editor is shown, so that it writes nothing on a mere player's disk.
fn open_storage(world: &mut World) {
    let rescue = world.resource::<Rescue>();
    if let Some(folder) = &rescue.folder
        && !rescue.is_opened
        && world.resource::<EditorActive>().0
    {
        let level = folder_name(world.resource::<Level>().path());
        let folder = folder.join("games").join(level);
        world.resource_mut::<Rescue>().is_opened = true;
        document::open_storage(world, &folder);
    }
}

/// A checksum of the path, which unlike Rust's own hashes is the same in every build.
fn folder_name(level: &Path) -> String {
    let mut checksum = flate2::Crc::new();
    checksum.update(level.as_os_str().as_encoded_bytes());
    format!("{:08x}", checksum.sum())
}

fn autosave_on_exit(world: &mut World) {
    document::autosave_now(world, None);
}

/// Leaves the open level's unsaved work for when it is next opened. `objects` are the
/// level's, if they are no longer in the world.
pub(super) fn set_aside(world: &mut World, objects: Option<Scene>) {
    document::autosave_now(world, objects);
    world.remove_resource::<Storage>();
    if let Some(mut rescue) = world.get_resource_mut::<Rescue>() {
        rescue.is_opened = false;
    }
}

//! Cut, copy, paste and duplicate.
//!
//! The system's clipboard gets a scene file's text, which goes between windows. Beside
//! that the editor keeps a [`Clip`], which also knows how the objects were tied to
//! those around them. The text names images by absolute paths, which any window finds.

use bevy::math::{DAffine2, dvec2};
use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::clip::Clip;
use super::merge::{Addition, merge};
use super::{ImageFolder, delete_selection, perform, snapshot};
use crate::editor::state::{Viewport, notify};
use crate::formats::{self, Dependence, Entry, ObjectKind, Scene};
use crate::geometry::Bounds;

/// A copy lands this far from an equal object, so that both can be seen.
const OFFSET_PIXELS: f64 = 16.0;
/// In space it moves by its own width, and a tenth more to leave a gap.
const OFFSET_WIDTHS: f64 = 1.1;

/// What this window last copied.
#[derive(Resource)]
struct Copied {
    text: String,
    clip: Clip,
    /// That of the clip's images. A game may have gone on to a level in another.
    folder: ImageFolder,
}

pub fn copy(world: &mut World) {
    if let Some(clip) = clip_selection(world, "copy") {
        store(world, clip);
    }
}

/// The text that the system's clipboard got.
#[cfg(test)]
pub fn copied_text(world: &World) -> String {
    world.resource::<Copied>().text.clone()
}

pub fn cut(world: &mut World) {
    let Some(mut clip) = clip_selection(world, "cut") else {
        return;
    };
    clip.include_what_deleting_takes();
    if store(world, clip) {
        delete_selection(world);
        world.resource_scope(|world, mut copied: Mut<Copied>| copied.clip.note_deleted(world));
    }
}

pub fn duplicate(world: &mut World) {
    if let Some(clip) = clip_selection(world, "duplicate") {
        add_beside(world, clip.to_addition(world));
    }
}

pub fn paste(world: &mut World) {
    let clipboard = world.get_resource_mut::<EguiClipboard>();
    let text = clipboard.and_then(|mut clipboard| clipboard.get_text());
    // A system may have no clipboard, or one that changes the ends of lines.
    let is_own = |copied: &&Copied| {
        let is_same = |text: &String| text.lines().eq(copied.text.lines());
        text.as_ref().is_none_or(is_same)
    };
    let folder = world.resource::<ImageFolder>().clone();
    if let Some(copied) = world.get_resource::<Copied>().filter(is_own) {
        let mut addition = copied.clip.to_addition(world);
        if let Some(from) = copied.folder.0.as_ref().filter(|_| copied.folder != folder) {
            folder.adopt(&mut addition.scene, from);
        }
        return add_beside(world, addition);
    }
    paste_text(world, &text.unwrap_or_default());
}

/// Pastes what another window or program has copied.
pub fn paste_text(world: &mut World, text: &str) {
    match formats::read_bytes(text) {
        Ok(mut loaded) => {
            let folder = world.resource::<ImageFolder>();
            if let Some(own) = &folder.0 {
                folder.adopt(&mut loaded.scene, own);
            }
            notify(world, loaded.notes.join("; "));
            super::arrive(world, |world| add_beside(world, loaded.scene.into()));
        }
        Err(_) if text.is_empty() => notify(world, "The clipboard has no text to paste"),
        Err(error) => notify(world, format!("Not pasted: {error}")),
    }
}

fn clip_selection(world: &mut World, verb: &str) -> Option<Clip> {
    let clip = Clip::of_selection(world);
    if clip.is_none() {
        notify(world, format!("Select something to {verb}"));
    }
    clip
}

/// Puts a clip on the clipboard, and returns whether that worked.
fn store(world: &mut World, clip: Clip) -> bool {
    let folder = world.resource::<ImageFolder>().clone();
    let mut scene = clip.to_scene();
    if let Some(from) = &folder.0 {
        ImageFolder(None).adopt(&mut scene, from);
    }
    let text = match scene.to_json() {
        Ok(text) => text,
        Err(error) => {
            notify(world, format!("Not copied: {error}"));
            return false;
        }
    };
    if let Some(mut clipboard) = world.get_resource_mut::<EguiClipboard>() {
        clipboard.set_text(&text);
    }
    world.insert_resource(Copied { text, clip, folder });
    true
}

/// Adds objects where they hide no equal ones. What was cut goes back to its place.
fn add_beside(world: &mut World, mut addition: Addition) {
    if addition.revived.is_empty() {
        let present = snapshot(world).scene;
        let zoom = world.resource::<Viewport>().zoom();
        step_aside_in_plane(&mut addition.scene, &present, zoom);
        step_aside_in_space(&mut addition.scene, &present);
    }
    perform(world, |world| merge(world, addition));
}

fn step_aside_in_plane(added: &mut Scene, present: &Scene, zoom: f64) {
    // Moving a profile would change its surface.
    let is_made_of_others = |edge: formats::Edge| edge.dependence == Dependence::MadeOf;
    if added.edges().any(is_made_of_others) {
        return;
    }
    let step = DAffine2::from_translation(dvec2(OFFSET_PIXELS, -OFFSET_PIXELS) / zoom);
    // Each step passes at least one object, unless it is too small to move anything.
    for _ in present.entries() {
        if !covers_any_in_plane(added, present) {
            return;
        }
        added.entries_mut().for_each(|entry| entry.transform(step));
    }
}

fn step_aside_in_space(added: &mut Scene, present: &Scene) {
    for _ in present.entries() {
        let covers =
            |entry: &dyn Entry| entry.kind().info().in_space && entry.covers_any_of(present);
        if !added.entries().any(covers) {
            return;
        }
        let entries = added.entries_mut();
        let points: Vec<_> = entries.flat_map(|entry| entry.space_points()).collect();
        let spans = points.iter().map(|point| Bounds::at(point.x));
        let width = spans.reduce(Bounds::union).map_or(0.0, |all| all.size());
        for point in points {
            point.x += (OFFSET_WIDTHS * width).max(1.0);
        }
    }
}

/// There may be thousands, and they move together, so the first of each kind stands for
/// the rest.
fn covers_any_in_plane(added: &Scene, present: &Scene) -> bool {
    ObjectKind::ALL
        .into_iter()
        .filter(|kind| !kind.info().in_space)
        .filter_map(|kind| added.entries_of(kind).next())
        .any(|entry| entry.covers_any_of(present))
}

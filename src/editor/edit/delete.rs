//! Deleting objects and points.

use bevy::prelude::*;

use super::{Edit, check_unlocked, perform, reshape, restore, snapshot};
use crate::ecs::{CurveShape, Destination, Navigator, Snapshot, delete_object};
use crate::editor::state::{Part, SceneRoot, Selection, notify};
use crate::formats::{Dependence, NameSet};
use crate::geometry::PointId;

/// Deletes objects with those that require them, and all references to either.
///
/// Only the scene changes. A game's own follower keeps to a deleted curve, and stands
/// still until that comes back.
pub(super) fn delete_objects(world: &mut World, objects: &[Entity]) {
    let mut scene = snapshot(world);
    let chosen = scene.names_of(objects.iter().copied());
    if let Some(text) = warning(&scene.scene, &chosen) {
        notify(world, text);
    }
    let replaced = scene.entities.clone();
    let count = knot_count(&scene.scene, &chosen);
    scene.scene.remove_objects(chosen);
    if knot_count(&scene.scene, &NameSet::default()) < count {
        notify(world, "Links to what was deleted are gone");
    }
    report_lost_destinations(world, &scene);
    restore(world, &mut scene, &replaced);
    // One that no file could hold, like a follower whose curve a game has despawned, is
    // in no snapshot.
    for &object in objects {
        delete_object(world, SceneRoot::of(world), object);
    }
}

/// How many knots the junctions have, but for the `chosen` ones.
fn knot_count(scene: &crate::formats::Scene, chosen: &NameSet) -> usize {
    let others = scene.junctions.iter().filter(|&it| !chosen.has(it));
    others.map(|it| it.knots.len()).sum()
}

fn report_lost_destinations(world: &mut World, wanted: &Snapshot) {
    let has_one = |follower: &Entity| {
        let to = world
            .get::<Navigator>(*follower)
            .and_then(|it| it.to.as_ref());
        matches!(to, Some(&Destination::Junction(it)) if super::is_in_scene(world, it))
    };
    let mut left = wanted.scene.followers.iter().filter(|it| it.to.is_none());
    if let Some(entry) = left.find(|&it| wanted.entities.of(it).is_some_and(has_one)) {
        notify(world, format!("{:?} has lost its destination", entry.name));
    }
}

/// What is made of a curve may be out of sight, so the user is told when it goes.
fn warning(scene: &crate::formats::Scene, chosen: &NameSet) -> Option<String> {
    let edge = scene.edges().find(|edge| {
        edge.dependence == Dependence::MadeOf
            && chosen.contains(edge.target, edge.name)
            && !chosen.has(edge.from)
    })?;
    Some(format!(
        "The {} that were made of the {} went with it",
        edge.from.kind().plural(),
        edge.target.info().noun
    ))
}

/// Deletes the selected objects and points, or the selected cue.
pub fn delete_selection(world: &mut World) {
    let selection = world.resource::<Selection>().clone();
    if let Some((curve, index)) = selection.free_cue() {
        return Edit::DeleteCue(curve, index).apply(world);
    }
    let mut whole = Vec::new();
    for (&object, part) in &selection.parts {
        match (part, world.get::<CurveShape>(object)) {
            (Part::Anchors(anchors), Some(shape)) if !part.is_all_of(shape) => {
                // From the last, so that each index is still true in its turn.
                let anchors = anchors.iter().rev().copied().map(PointId::Anchor);
                let points = anchors.chain(selection.handle_of(object));
                reshape(world, object, |shape| {
                    points.for_each(|point| shape.remove_point(point));
                });
            }
            _ => match check_unlocked(world, object) {
                Ok(()) => whole.push(object),
                Err(refusal) => notify(world, format!("Not done: {refusal}")),
            },
        }
    }
    if !whole.is_empty() {
        perform(world, |world| {
            delete_objects(world, &whole);
            Ok(())
        });
    }
    world.insert_resource(selection_after_delete(&selection).unwrap_or_default());
}

/// The anchor before takes over, so that a second press doesn't take the whole curve.
fn selection_after_delete(deleted: &Selection) -> Option<Selection> {
    let anchor = match deleted.point? {
        PointId::Anchor(anchor) => anchor.saturating_sub(1),
        handle => handle.anchor(),
    };
    Some(Selection::of_point(
        deleted.object?,
        PointId::Anchor(anchor),
    ))
}

//! Junctions through the editor's edits.
//!
//! `commands` makes and undoes links. `carry` takes them over an edit that renumbers knots,
//! `drag` over one that moves knots, and `copies` through the clipboard.

mod carry;
mod commands;
mod copies;
mod drag;

use bevy::prelude::*;

pub use commands::{LinkScope, Site, change_follower, link, link_all, name_knot, unlink};

pub(super) use carry::Links;
pub(super) use copies::{Relink, choose_junctions, renumber_on_piece, trim_junctions};
pub(super) use drag::{LinkedKnots, curves_pulled_by};

use super::{delete, is_in_scene};
use crate::ecs::{
    CurveShape, Destination, DroppedLink, Junction, LinkedAnchors, Look, Navigator, keep_links,
};
use crate::editor::state::{Refusal, notify};
use crate::geometry::{DVec2, PointId};

/// A curve, and the index of one of its anchors.
pub type KnotId = (Entity, usize);

/// Brings linked knots together and turns held branches now, and not at the frame's end.
pub(super) fn settle(world: &mut World) {
    if world.contains_resource::<Batch>() {
        return;
    }
    world.run_system_cached(keep_links).ok();
    let read = |mut dropped: MessageReader<DroppedLink>| {
        let links = dropped.read().map(|it| (it.junction, it.curve));
        links.collect::<Vec<_>>()
    };
    let mut dropped = world.run_system_cached(read).unwrap_or_default();
    dropped.retain(|&(junction, _)| is_in_scene(world, junction));
    report_dropped(world, &dropped);
    remove_loose(world, dropped.into_iter().map(|(junction, _)| junction));
}

/// It is there while [`in_one_batch`] runs.
#[derive(Resource)]
struct Batch;

/// Settles only before and after many `edits`, since that looks at every junction.
pub(super) fn in_one_batch(world: &mut World, edits: impl FnOnce(&mut World)) {
    settle(world);
    world.insert_resource(Batch);
    edits(world);
    world.remove_resource::<Batch>();
    settle(world);
}

/// The open scene's junctions.
fn junctions(world: &World) -> Vec<(Entity, &Junction)> {
    let Some(mut all) = world.try_query::<(Entity, &Junction)>() else {
        return Vec::new();
    };
    let own = all.iter(world).filter(|(it, _)| is_in_scene(world, *it));
    own.collect()
}

/// The junction that a knot is in.
pub fn junction_of(world: &World, knot: KnotId) -> Option<Entity> {
    let has_knot = |it: &Junction| it.knots.iter().any(|it| (it.curve, it.knot) == knot);
    let (junction, _) = junctions(world).into_iter().find(|(_, it)| has_knot(it))?;
    Some(junction)
}

fn position(world: &World, (curve, knot): KnotId) -> Option<DVec2> {
    world.get::<CurveShape>(curve)?.point(PointId::Anchor(knot))
}

fn name(world: &World, object: Entity) -> &str {
    world.get::<Name>(object).map_or("", Name::as_str)
}

/// Refuses to move a knot that would take a locked curve along.
fn check_not_tied_down(world: &World, partner: Entity) -> Result<(), Refusal> {
    if world.get::<Look>(partner).is_some_and(|look| look.locked) {
        let name = name(world, partner);
        return Err(format!("a knot is linked to {name:?}, which is locked").into());
    }
    Ok(())
}

/// Says that a curve's junctions have the right indices for the shape that it has now.
pub(super) fn keep_indices(world: &mut World, curve: Entity) {
    if let Some(mut anchors) = world.get_mut::<LinkedAnchors>(curve) {
        *anchors = default();
    }
}

/// Tells of links, each a junction and a curve, that an edit could not keep.
fn report_dropped(world: &mut World, dropped: &[(Entity, Entity)]) {
    let Some(&(junction, curve)) = dropped.first() else {
        return;
    };
    let [junction, curve] = [junction, curve].map(|it| name(world, it));
    let text = match dropped.len() {
        1 => format!("{curve:?} is no longer linked at {junction:?}"),
        count => format!("{count} links are gone, such as that of {curve:?} at {junction:?}"),
    };
    notify(world, text);
}

/// Deletes those of the junctions that link nothing, unless a follower is sent there.
fn remove_loose(world: &mut World, among: impl Iterator<Item = Entity>) {
    let knot_count = |world: &World, it| world.get::<Junction>(it).map(|it| it.knots.len());
    let mut loose: Vec<_> = among
        .filter(|&it| knot_count(world, it).is_some_and(|count| count < 2))
        .collect();
    loose.retain(|&it| knot_count(world, it) == Some(0) || sent_to(world, it).is_empty());
    if !loose.is_empty() {
        delete::delete_objects(world, &loose);
    }
}

/// The followers whose destination a junction is.
pub(super) fn sent_to(world: &World, junction: Entity) -> Vec<Entity> {
    let Some(mut navigators) = world.try_query::<(Entity, &Navigator)>() else {
        return Vec::new();
    };
    let destination = Some(Destination::Junction(junction));
    let sent = navigators
        .iter(world)
        .filter(|(_, it)| it.to == destination);
    sent.map(|(follower, _)| follower).collect()
}

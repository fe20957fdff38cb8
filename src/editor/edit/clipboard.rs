//! Copy, paste and duplicate. What is copied is a scene file's text, so it goes between windows.

use std::collections::BTreeSet;

use bevy::math::{DAffine2, dvec2};
use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::Edit;
use crate::ecs::{CurveShape, Flock, snapshot_scene};
use crate::editor::document::{Document, notify};
use crate::editor::selection::{Part, Selection};
use crate::editor::viewport::Viewport;
use crate::formats::{self, CurveEntry, Scene};
use crate::geometry::{Curve, Knot, PointId, Spline};

/// A copy lands this far from an equal curve, so that both can be seen.
const OFFSET_PIXELS: f64 = 16.0;

/// What was last copied, for systems without a clipboard.
#[derive(Resource)]
struct Copied(String);

pub(in crate::editor) fn copy(world: &mut World) -> bool {
    let scene = selected(world);
    let Some(text) = scene.to_json().ok().filter(|_| scene != Scene::default()) else {
        notify(world, "Select a curve or a flock to copy");
        return false;
    };
    if let Some(mut clipboard) = world.get_resource_mut::<EguiClipboard>() {
        clipboard.set_text(&text);
    }
    world.insert_resource(Copied(text));
    true
}

pub(in crate::editor) fn paste(world: &mut World) {
    let text = world.get_resource_mut::<EguiClipboard>().and_then(|mut clipboard| clipboard.get_text());
    let text = text.or_else(|| Some(world.get_resource::<Copied>()?.0.clone())).unwrap_or_default();
    match formats::read_pasted(&text) {
        Ok(loaded) => {
            notify(world, loaded.notes.join("; "));
            add_beside(world, loaded.scene);
        }
        Err(_) if text.is_empty() => notify(world, "The clipboard has no text to paste"),
        Err(error) => notify(world, format!("Not pasted: {error}")),
    }
}

pub(in crate::editor) fn duplicate(world: &mut World) {
    match selected(world) {
        scene if scene == Scene::default() => notify(world, "Select a curve or a flock to duplicate"),
        scene => add_beside(world, scene),
    }
}

fn add_beside(world: &mut World, mut scene: Scene) {
    let present = snapshot_scene(world, world.resource::<Document>().root).curves;
    let step = DAffine2::from_translation(
        dvec2(OFFSET_PIXELS, -OFFSET_PIXELS) / world.resource::<Viewport>().zoom(),
    );
    for _ in &present {
        if scene.curves.first().is_some_and(|new| present.iter().any(|old| old.curve == new.curve)) {
            scene.curves.iter_mut().for_each(|entry| entry.curve.transform(step));
        }
    }
    Edit::Merge(scene).apply(world);
}

/// The selection as a scene of its own. A whole curve brings its followers.
fn selected(world: &World) -> Scene {
    let mut scene = snapshot_scene(world, world.resource::<Document>().root);
    let parts = &world.resource::<Selection>().parts;
    let part_of = |name: &str, is_sort: fn(EntityRef) -> bool| {
        let is_it = |object: EntityRef| {
            is_sort(object) && object.get::<Name>().is_some_and(|own| own.as_str() == name)
        };
        parts.iter().find(|(entity, _)| world.get_entity(**entity).is_ok_and(is_it)).map(|(_, part)| part)
    };
    let mut pieces = Vec::new();
    scene.curves.retain(|entry| match part_of(&entry.name, |object| object.contains::<CurveShape>()) {
        Some(Part::Anchors(anchors)) if (2..entry.curve.anchor_count()).contains(&anchors.len()) => {
            let piece = piece(&entry.curve, anchors);
            let cues = piece.carry_cues(&entry.cues, &entry.curve.anchors().collect::<Vec<_>>());
            pieces.push(CurveEntry { curve: piece, cues, ..entry.clone() });
            false
        }
        part => part.is_some(),
    });
    scene.flocks.retain(|entry| part_of(&entry.name, |object| object.contains::<Flock>()).is_some());
    let curves: Vec<_> = scene.curves.iter().map(|entry| entry.name.clone()).collect();
    let flocks: Vec<_> = scene.flocks.iter().map(|entry| entry.name.clone()).collect();
    scene.followers.retain(|entry| curves.contains(&entry.curve));
    for flock in &mut scene.flocks {
        flock.curve.take_if(|name| !curves.contains(name));
        flock.walls.retain(|name| curves.contains(name));
        flock.chases.retain(|name| flocks.contains(name));
        flock.flees.retain(|name| flocks.contains(name));
    }
    scene.curves.append(&mut pieces);
    scene
}

/// The open curve on some of the anchors. Neighbouring knots keep the segment between them.
fn piece(curve: &Curve, anchors: &BTreeSet<usize>) -> Curve {
    let count = curve.anchor_count();
    if let Curve::Spline(spline) = curve {
        // A run across the seam starts after the gap in it.
        let gap =
            if spline.is_closed() { (0..count).find(|knot| !anchors.contains(knot)).unwrap_or(0) } else { 0 };
        let knots = anchors.range(gap..).chain(anchors.range(..gap)).map(|&index| {
            let (knot, goes_on) =
                (&spline.knots()[index], spline.next(index).is_some_and(|next| anchors.contains(&next)));
            let comes_in = spline.previous(index).is_some_and(|previous| anchors.contains(&previous));
            let join = if goes_on && comes_in { knot.join } else { default() };
            Knot::new(knot.at, join).with_controls(if goes_on { &knot.controls[..] } else { &[] })
        });
        return Spline::new(knots, false).into();
    }
    let mut piece = curve.clone();
    piece.set_closed(false);
    (0..count)
        .rev()
        .filter(|anchor| !anchors.contains(anchor))
        .for_each(|anchor| piece.remove_point(PointId::Anchor(anchor)));
    piece
}

//! Copy, paste and duplicate. What is copied is a scene file's text, so it goes between
//! windows.

use std::collections::{BTreeSet, HashMap, HashSet};

use bevy::math::{DAffine2, dvec2};
use bevy::prelude::*;
use bevy_egui::EguiClipboard;

use super::Edit;
use crate::ecs::{CurveShape, Flock, Follower, SpaceShape, SurfaceShape, snapshot_scene};
use crate::editor::document::{Document, notify};
use crate::editor::selection::{Part, Selection};
use crate::editor::viewport::Viewport;
use crate::formats::{self, CurveEntry, Scene};
use crate::geometry::{Bounds, Curve, Knot, PointId, Spline, Surface};

/// A copy lands this far from an equal curve, so that both can be seen.
const OFFSET_PIXELS: f64 = 16.0;

/// What was last copied, for systems without a clipboard.
#[derive(Resource)]
struct Copied(String);

pub(in crate::editor) fn copy(world: &mut World) -> bool {
    let scene = standing_alone(selected(world));
    let Some(text) = scene.to_json().ok().filter(|_| scene != Scene::default()) else {
        notify(
            world,
            "A follower is copied with its curve. Duplicate makes another on the same one.",
        );
        return false;
    };
    if let Some(mut clipboard) = world.get_resource_mut::<EguiClipboard>() {
        clipboard.set_text(&text);
    }
    world.insert_resource(Copied(text));
    true
}

pub(in crate::editor) fn paste(world: &mut World) {
    let text = world
        .get_resource_mut::<EguiClipboard>()
        .and_then(|mut clipboard| clipboard.get_text());
    let text = text
        .or_else(|| Some(world.get_resource::<Copied>()?.0.clone()))
        .unwrap_or_default();
    match formats::read_bytes(&text) {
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
        scene if scene == Scene::default() => notify(world, "Select something to duplicate"),
        scene => add_beside(world, scene),
    }
}

fn add_beside(world: &mut World, mut scene: Scene) {
    let present = snapshot_scene(world, world.resource::<Document>().root).curves;
    let step = DAffine2::from_translation(
        dvec2(OFFSET_PIXELS, -OFFSET_PIXELS) / world.resource::<Viewport>().zoom(),
    );
    // Moving a profile would change its surface.
    for _ in present.iter().filter(|_| scene.surfaces.is_empty()) {
        if scene
            .curves
            .first()
            .is_none_or(|new| present.iter().all(|old| old.curve != new.curve))
        {
            break;
        }
        scene
            .curves
            .iter_mut()
            .for_each(|entry| entry.curve.transform(step));
    }
    step_aside_in_space(world, &mut scene);
    Edit::Merge(scene).apply(world);
}

/// Moves nets and space curves along x, by their width, until they lie on no equal
/// ones.
fn step_aside_in_space(world: &World, scene: &mut Scene) {
    let present = snapshot_scene(world, world.resource::<Document>().root);
    while scene.space_curves.iter().any(|new| {
        present
            .space_curves
            .iter()
            .any(|old| old.curve == new.curve)
    }) || scene.surfaces.iter().any(|new| {
        new.surface.profile().is_none()
            && present
                .surfaces
                .iter()
                .any(|old| old.surface == new.surface)
    }) {
        let mut points: Vec<_> = scene
            .space_curves
            .iter_mut()
            .flat_map(|entry| &mut entry.curve.points)
            .collect();
        for entry in &mut scene.surfaces {
            if let Surface::Patches(patches) = &mut entry.surface {
                points.extend(
                    patches
                        .iter_mut()
                        .flat_map(|patch| patch.rows.iter_mut().flatten()),
                );
            }
        }
        let Some(all) = points
            .iter()
            .map(|point| Bounds::at(point.x))
            .reduce(Bounds::union)
        else {
            return;
        };
        points
            .into_iter()
            .for_each(|point| point.x += (1.1 * all.size()).max(1.0));
    }
}

/// The selected objects. A whole curve brings its followers, and a surface its curves.
/// They may refer to others by name.
fn selected(world: &World) -> Scene {
    let mut scene = snapshot_scene(world, world.resource::<Document>().root);
    let curves = selected_with::<CurveShape>(world);
    let (surfaces, space_curves) = (
        selected_with::<SurfaceShape>(world),
        selected_with::<SpaceShape>(world),
    );
    scene
        .surfaces
        .retain(|entry| surfaces.contains_key(entry.name.as_str()));
    let needed: HashSet<_> = scene
        .surfaces
        .iter()
        .flat_map(|entry| [entry.surface.profile(), entry.surface.along()])
        .flatten()
        .collect();
    scene.space_curves.retain(|entry| {
        needed.contains(&entry.name) || space_curves.contains_key(entry.name.as_str())
    });
    let mut pieces = Vec::new();
    scene
        .curves
        .retain(|entry| match curves.get(entry.name.as_str()) {
            _ if needed.contains(&entry.name) => true,
            Some(Part::Anchors(anchors))
                if (2..entry.curve.anchor_count()).contains(&anchors.len()) =>
            {
                let piece = piece(&entry.curve, anchors);
                let cues =
                    piece.carry_cues(&entry.cues, &entry.curve.anchors().collect::<Vec<_>>());
                pieces.push(CurveEntry {
                    curve: piece,
                    cues,
                    ..entry.clone()
                });
                false
            }
            part => part.is_some(),
        });
    let (followers, flocks) = (
        selected_with::<Follower>(world),
        selected_with::<Flock>(world),
    );
    let whole: HashSet<_> = scene.curves.iter().map(|entry| &entry.name).collect();
    scene.followers.retain(|entry| {
        whole.contains(&entry.curve) || followers.contains_key(entry.name.as_str())
    });
    scene
        .flocks
        .retain(|entry| flocks.contains_key(entry.name.as_str()));
    scene.curves.append(&mut pieces);
    scene
}

/// The selected objects that have a `C`, by name.
fn selected_with<C: Component>(world: &World) -> HashMap<&str, &Part> {
    let parts = world
        .resource::<Selection>()
        .parts
        .iter()
        .filter(|(object, _)| world.get::<C>(**object).is_some());
    parts
        .filter_map(|(&object, part)| Some((world.get::<Name>(object)?.as_str(), part)))
        .collect()
}

/// `scene` without its references to what it doesn't hold.
fn standing_alone(mut scene: Scene) -> Scene {
    let curves: HashSet<_> = scene.curves.iter().map(|entry| &entry.name).collect();
    let flocks: HashSet<_> = scene
        .flocks
        .iter()
        .map(|entry| entry.name.clone())
        .collect();
    scene
        .followers
        .retain(|entry| curves.contains(&entry.curve));
    for flock in &mut scene.flocks {
        flock.curve.take_if(|name| !curves.contains(name));
        flock.walls.retain(|name| curves.contains(name));
        flock.chases.retain(|name| flocks.contains(name));
        flock.flees.retain(|name| flocks.contains(name));
    }
    scene
}

/// The open curve on some of the anchors. Neighbouring knots keep the segment between
/// them.
fn piece(curve: &Curve, anchors: &BTreeSet<usize>) -> Curve {
    let count = curve.anchor_count();
    if let Curve::Spline(spline) = curve {
        // A run across the seam starts after the gap in it.
        let gap = if spline.is_closed() {
            (0..count).find(|knot| !anchors.contains(knot)).unwrap_or(0)
        } else {
            0
        };
        let knots = anchors
            .range(gap..)
            .chain(anchors.range(..gap))
            .map(|&index| {
                let (knot, goes_on) = (
                    &spline.knots()[index],
                    spline
                        .next(index)
                        .is_some_and(|next| anchors.contains(&next)),
                );
                let comes_in = spline
                    .previous(index)
                    .is_some_and(|previous| anchors.contains(&previous));
                let join = if goes_on && comes_in {
                    knot.join
                } else {
                    default()
                };
                Knot::new(knot.at, join).with_controls(if goes_on {
                    &knot.controls[..]
                } else {
                    &[]
                })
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

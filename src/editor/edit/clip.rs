//! Some objects of a scene, copied together with the references to and from them.

use std::collections::BTreeSet;

use bevy::prelude::*;

use super::links::{self, Relink};
use super::merge::{Addition, InboundReference};
use super::{is_in_scene, snapshot};
use crate::ecs::{Snapshot, is_deleted};
use crate::editor::state::{Part, SceneRoot, Selection};
use crate::formats::{ByName, CurveEntry, Dependence, NameSet, ObjectKind, Scene};
use crate::geometry::{Curve, Join, Knot, PointId, Spline};

pub(super) struct Clip {
    /// The whole scene as it was, but that a curve of which only some anchors are
    /// copied is the piece on those.
    source: Snapshot,
    /// The objects that were selected, and for a cut those that went with them.
    chosen: NameSet,
    /// The curves among those that are only pieces.
    pieces: NameSet,
    /// The objects that were selected with all their points.
    whole: NameSet,
    /// The objects that a cut has deleted.
    deleted: ByName<Entity>,
}

impl Clip {
    pub fn of_selection(world: &World) -> Option<Self> {
        let parts = &world.resource::<Selection>().parts;
        let mut source = snapshot(world);
        let chosen = source.names_of(parts.keys().copied());
        // What a copied object is made of is copied in full.
        let mut needed = NameSet::default();
        for edge in source.scene.edges() {
            if edge.dependence == Dependence::MadeOf && chosen.has(edge.from) {
                needed.insert(edge.target, edge.name, ());
            }
        }

        let mut whole = chosen.clone();
        let mut pieces = NameSet::default();
        for entry in &mut source.scene.curves {
            let part = source.entities.of(entry).and_then(|curve| parts.get(curve));
            let Some(part @ Part::Anchors(anchors)) = part else {
                continue;
            };
            if !part.is_all_of(&entry.curve) {
                whole.remove(ObjectKind::Curve, &entry.name);
                // One anchor makes no curve, so it stands for all of its own.
                if anchors.len() >= 2 && !needed.has(entry) {
                    let uncut = entry.curve.clone();
                    cut_down(entry, anchors);
                    let junctions = &mut source.scene.junctions;
                    links::renumber_on_piece(junctions, &entry.name, &uncut, &entry.curve);
                    pieces.insert(ObjectKind::Curve, &entry.name, ());
                }
            }
        }
        (!chosen.is_empty()).then_some(Self {
            source,
            chosen,
            pieces,
            whole,
            deleted: ByName::default(),
        })
    }

    /// A cut must not lose the objects that can't be without the selected ones.
    pub fn include_what_deleting_takes(&mut self) {
        let taken = self.source.scene.clone().remove_objects(self.whole.clone());
        for (kind, name, ()) in taken.iter() {
            self.chosen.insert(kind, name, ());
        }
    }

    /// Notes which of its objects have just been deleted, so that a paste moves those.
    pub fn note_deleted(&mut self, world: &World) {
        for (kind, name, &object) in self.source.entities.iter() {
            if self.chosen.contains(kind, name) && !is_in_scene(world, object) {
                self.deleted.insert(kind, name, object);
            }
        }
    }

    /// A scene that stands alone, with all that the objects require.
    pub fn to_scene(&self) -> Scene {
        self.source.scene.subset(self.copied_objects())
    }

    /// What a paste adds to the open scene. References to objects that are still there
    /// are kept, whatever those are called by now.
    pub fn to_addition(&self, world: &World) -> Addition {
        let Snapshot { scene, entities } = &self.source;
        let is_present = |kind, name: &str| {
            let object = entities.get(kind, name);
            object.is_some_and(|&object| is_in_scene(world, object))
        };
        let is_move = self.is_still_cut(world);
        let mut added = if is_move {
            self.chosen.clone()
        } else {
            self.copied_objects()
        };
        if is_move {
            // A junction that outlasted the cut is linked to again, and not copied.
            for junction in scene.junctions.iter().filter(|&it| !self.deleted.has(it)) {
                added.remove(ObjectKind::Junction, &junction.name);
            }
        }
        scene.add_dependencies(&mut added, |edge| {
            edge.dependence.is_required() && !is_present(edge.target, edge.name)
        });

        let mut addition = Addition::from(scene.clone());
        addition.scene.retain_entries(|entry| added.has(entry));
        let cut = is_move.then_some(&self.deleted);
        addition.loses_links = links::trim_junctions(world, &self.source, &mut addition.scene, cut);
        for edge in scene.edges() {
            let (Some(&from), Some(&target)) =
                (entities.of(edge.from), entities.get(edge.target, edge.name))
            else {
                continue;
            };
            if added.has(edge.from) && !added.contains(edge.target, edge.name) {
                addition.outside.insert(edge.target, edge.name, target);
            }
            if is_move && !added.has(edge.from) && self.deleted.contains(edge.target, edge.name) {
                addition.inbound.push(InboundReference {
                    from,
                    field: edge.field,
                    target: edge.target,
                    name: edge.name.into(),
                });
            }
        }
        if is_move {
            addition.revived = self.deleted.clone();
            addition.relinks = Relink::after_cut(&self.source, &self.deleted);
        }
        addition
    }

    /// Whether it was cut, and neither a paste nor an undo has brought that back.
    fn is_still_cut(&self, world: &World) -> bool {
        let root = SceneRoot::of(world);
        let mut objects = self.deleted.iter();
        !self.deleted.is_empty() && objects.all(|(.., &object)| is_deleted(world, root, object))
    }

    /// The chosen objects, what they are made of, their holes, what is attached to any,
    /// and the junctions among them.
    fn copied_objects(&self) -> NameSet {
        let mut copied = self.chosen.clone();
        let scene = &self.source.scene;
        scene.add_dependencies(&mut copied, |edge| {
            edge.field == "holes" || edge.dependence == Dependence::MadeOf
        });
        scene.add_dependents(&mut copied, |edge| {
            edge.dependence == Dependence::AttachedTo
                && !self.pieces.contains(edge.target, edge.name)
        });
        links::choose_junctions(scene, &mut copied);
        copied
    }
}

/// Leaves only some of a curve's anchors, with their cues. Such a piece has no holes.
fn cut_down(entry: &mut CurveEntry, anchors: &BTreeSet<usize>) {
    let piece = match &entry.curve {
        Curve::Spline(spline) => piece_of_spline(spline, anchors).into(),
        other => {
            let mut piece = other.clone();
            piece.set_closed(false);
            for anchor in (0..other.anchor_count()).rev() {
                if !anchors.contains(&anchor) {
                    piece.remove_point(PointId::Anchor(anchor));
                }
            }
            piece
        }
    };
    let old_anchors: Vec<_> = entry.curve.anchors().collect();
    entry.cues = piece.carry_cues(&entry.cues, &old_anchors);
    entry.free_cues = piece.carry_free_cues(&entry.free_cues, &entry.curve);
    entry.holes.clear();
    entry.curve = piece;
}

/// The open spline on some of the knots. Neighbours keep the segment between them.
fn piece_of_spline(spline: &Spline, kept: &BTreeSet<usize>) -> Spline {
    // A run across the seam of a closed spline starts after the gap in it.
    let gap = (0..spline.knots().len()).find(|knot| !kept.contains(knot));
    let start = gap.filter(|_| spline.is_closed()).unwrap_or(0);
    let is_kept = |knot: Option<usize>| knot.is_some_and(|knot| kept.contains(&knot));
    let knots = kept
        .range(start..)
        .chain(kept.range(..start))
        .map(|&index| {
            let knot = &spline.knots()[index];
            let goes_on = is_kept(spline.next(index));
            let is_inner = goes_on && is_kept(spline.previous(index));
            let join = if is_inner { knot.join } else { Join::default() };
            let controls = if goes_on { &knot.controls[..] } else { &[] };
            Knot::new(knot.at, join).with_controls(controls)
        });
    Spline::new(knots, false)
}

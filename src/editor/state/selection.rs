//! What the user is working on.

use std::collections::{BTreeMap, BTreeSet};

use bevy::prelude::*;

use super::EditorSystems;
use crate::ecs::{CurveShape, FreeCues};
use crate::geometry::{Curve, PointId};

pub fn plugin(app: &mut App) {
    app.init_resource::<Selection>()
        .add_systems(Update, prune_selection.in_set(EditorSystems::React));
}

#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The object that the inspector shows.
    pub object: Option<Entity>,
    /// The point of that object that the inspector shows.
    pub point: Option<PointId>,
    /// Or the index of its free cue that the inspector shows. Read it with `free_cue`.
    pub cue: Option<usize>,
    /// Everything that is selected.
    pub parts: BTreeMap<Entity, Part>,
}

/// How much of an object is selected.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Whole,
    /// Some anchors of a curve: none, if only a handle or a cue is selected.
    Anchors(BTreeSet<usize>),
}

impl Part {
    pub fn anchors(&self, shape: &Curve) -> BTreeSet<usize> {
        match self {
            Self::Whole => (0..shape.anchor_count()).collect(),
            Self::Anchors(anchors) => anchors.clone(),
        }
    }

    pub fn is_all_of(&self, shape: &Curve) -> bool {
        match self {
            Self::Whole => true,
            Self::Anchors(anchors) => anchors.len() == shape.anchor_count(),
        }
    }
}

impl Selection {
    pub fn of(object: Entity) -> Self {
        Self::of_parts([(object, Part::Whole)])
    }

    pub fn of_point(curve: Entity, point: PointId) -> Self {
        let anchors = match point {
            PointId::Anchor(anchor) => BTreeSet::from([anchor]),
            PointId::Control { .. } | PointId::Velocity(_) => BTreeSet::new(),
        };
        Self {
            point: Some(point),
            ..Self::of_parts([(curve, Part::Anchors(anchors))])
        }
    }

    pub fn of_cue(curve: Entity, index: usize) -> Self {
        Self {
            cue: Some(index),
            ..Self::of_parts([(curve, Part::Anchors(BTreeSet::new()))])
        }
    }

    /// The inspector shows the first of them.
    pub fn of_parts(parts: impl IntoIterator<Item = (Entity, Part)>) -> Self {
        let mut parts = parts.into_iter().peekable();
        Self {
            object: parts.peek().map(|(first, _)| *first),
            point: None,
            cue: None,
            parts: parts.collect(),
        }
    }

    /// The selected point of `curve`, if that is a handle and so no part of `parts`.
    pub fn handle_of(&self, curve: Entity) -> Option<PointId> {
        let has_no_anchors = self.anchors_of(curve).is_some_and(BTreeSet::is_empty);
        let is_inspected = self.object == Some(curve);
        self.point.filter(|_| has_no_anchors && is_inspected)
    }

    /// The selected free cue, with its curve. It is never selected with anything else.
    pub fn free_cue(&self) -> Option<(Entity, usize)> {
        let curve = self.object?;
        let is_alone = self.parts.len() == 1 && self.anchors_of(curve)?.is_empty();
        Some((curve, self.cue.filter(|_| is_alone)?))
    }

    /// Whether an anchor is selected as a point, and not just with its whole curve.
    pub fn has_anchor(&self, curve: Entity, anchor: usize) -> bool {
        let anchors = self.anchors_of(curve);
        anchors.is_some_and(|anchors| anchors.contains(&anchor))
    }

    fn anchors_of(&self, curve: Entity) -> Option<&BTreeSet<usize>> {
        match self.parts.get(&curve)? {
            Part::Whole => None,
            Part::Anchors(anchors) => Some(anchors),
        }
    }

    /// Adds anchors to those of `curve` that are selected.
    pub fn add_anchors(&mut self, curve: Entity, mut added: BTreeSet<usize>) {
        if let Some(Part::Anchors(anchors)) = self.parts.get_mut(&curve) {
            added.append(anchors);
        }
        // The inspector shows a point only if it is the curve's one selected point.
        let only = added.first().filter(|_| added.len() == 1);
        self.point = only.copied().map(PointId::Anchor);
        self.parts.insert(curve, Part::Anchors(added));
        self.object = Some(curve);
    }

    pub fn toggle_anchor(&mut self, curve: Entity, anchor: usize) {
        if let Some(Part::Anchors(anchors)) = self.parts.get_mut(&curve)
            && anchors.remove(&anchor)
        {
            self.point = None;
        } else {
            self.add_anchors(curve, [anchor].into());
        }
    }

    pub fn toggle_object(&mut self, object: Entity) {
        self.point = None;
        self.object = if self.parts.remove(&object).is_some() {
            self.parts.keys().next().copied()
        } else {
            self.parts.insert(object, Part::Whole);
            Some(object)
        };
    }
}

/// Drops from the selection the objects, the points and the cue that no longer exist.
fn prune_selection(
    mut selection: ResMut<Selection>,
    objects: Query<Option<&CurveShape>>,
    free_cues: Query<&FreeCues>,
) {
    selection.cue = selection
        .free_cue()
        .and_then(|(curve, index)| (index < free_cues.get(curve).ok()?.len()).then_some(index));
    let Selection {
        object,
        point,
        parts,
        cue: _,
    } = &mut *selection;
    parts.retain(|&entity, part| {
        if let (Ok(Some(shape)), Part::Anchors(anchors)) = (objects.get(entity), part) {
            // Keeps those below the count.
            anchors.split_off(&shape.anchor_count());
        }
        objects.contains(entity)
    });
    let still_selected = object.filter(|object| parts.contains_key(object));
    *object = still_selected.or(parts.keys().next().copied());
    let shape = object.and_then(|object| objects.get(object).ok()?);
    *point = point.filter(|&id| shape.is_some_and(|shape| shape.point(id).is_some()));
}

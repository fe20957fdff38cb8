//! What the user is working on.

use std::collections::{BTreeMap, BTreeSet};

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::EditorSystems;
use super::document::Document;
use crate::ecs::{
    ConvoyMembers, CurvePath, CurveShape, FollowerProgress, Follows, Look, MAX_UNPACKED_ANCHORS,
    SceneObjects, SceneOf,
};
use crate::geometry::{Bounds, Curve, PointId};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Selection>()
        .add_systems(Update, forget_what_is_gone.in_set(EditorSystems::React));
}

#[derive(Resource, Clone, Debug, Default, PartialEq)]
pub(super) struct Selection {
    /// The curve, follower or flock that the inspector shows.
    pub object: Option<Entity>,
    /// The point of that object that the inspector shows.
    pub point: Option<PointId>,
    /// Everything that is selected.
    pub parts: BTreeMap<Entity, Part>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Part {
    Whole,
    /// Some anchors of a curve: none, if only a handle is selected.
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
        let anchors = matches!(point, PointId::Anchor(_))
            .then_some(point.anchor())
            .into_iter()
            .collect();
        Self {
            point: Some(point),
            ..Self::of_parts([(curve, Part::Anchors(anchors))])
        }
    }

    pub fn of_parts(parts: impl IntoIterator<Item = (Entity, Part)>) -> Self {
        let mut parts = parts.into_iter().peekable();
        Self {
            object: parts.peek().map(|(first, _)| *first),
            point: None,
            parts: parts.collect(),
        }
    }

    pub fn has_anchor(&self, curve: Entity, anchor: usize) -> bool {
        matches!(self.parts.get(&curve), Some(Part::Anchors(anchors)) if anchors.contains(&anchor))
    }

    /// Adds anchors to those of `curve` that are selected.
    pub fn add_anchors(&mut self, curve: Entity, mut added: BTreeSet<usize>) {
        if let Some(Part::Anchors(anchors)) = self.parts.get_mut(&curve) {
            added.append(anchors);
        }
        self.point = added
            .first()
            .filter(|_| added.len() == 1)
            .copied()
            .map(PointId::Anchor);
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

    /// [`OpenScene::selected_bounds`], for code that has the world.
    pub fn bounds(world: &mut World) -> Option<Bounds> {
        world
            .run_system_cached(|scene: OpenScene| scene.selected_bounds())
            .ok()?
    }

    /// The selected curves that can be seen, each with a copy of its shape.
    pub fn curves(world: &World) -> Vec<(Entity, Curve, Part)> {
        let is_shown = |curve: Entity| world.get::<Look>(curve).is_none_or(|look| !look.hidden);
        let parts = world
            .resource::<Self>()
            .parts
            .iter()
            .filter(|(curve, _)| is_shown(**curve));
        parts
            .filter_map(|(&curve, part)| {
                Some((
                    curve,
                    world.get::<CurveShape>(curve)?.0.clone(),
                    part.clone(),
                ))
            })
            .collect()
    }
}

fn forget_what_is_gone(mut selection: ResMut<Selection>, objects: Query<Option<&CurveShape>>) {
    let Selection {
        object,
        point,
        parts,
    } = &mut *selection;
    parts.retain(|&entity, part| {
        if let (Ok(Some(shape)), Part::Anchors(anchors)) = (objects.get(entity), part) {
            anchors.split_off(&shape.anchor_count());
        }
        objects.contains(entity)
    });
    *object = object
        .filter(|object| parts.contains_key(object))
        .or(parts.keys().next().copied());
    let shape = object.and_then(|object| objects.get(object).ok()?);
    *point = point.filter(|&id| shape.is_some_and(|shape| shape.point(id).is_some()));
}

/// Whether a curve has too many points to show or pick one by one.
pub(super) fn is_packed(shape: &Curve) -> bool {
    shape.anchor_count() > MAX_UNPACKED_ANCHORS
}

/// The open scene, for systems that only look at it.
#[derive(SystemParam)]
pub(super) struct OpenScene<'w, 's> {
    pub selection: Res<'w, Selection>,
    document: Res<'w, Document>,
    scenes: Query<'w, 's, &'static SceneObjects>,
    curves: Query<'w, 's, (Entity, &'static CurveShape, &'static CurvePath)>,
    owners: Query<'w, 's, &'static SceneOf>,
    follows: Query<'w, 's, &'static Follows>,
    names: Query<'w, 's, &'static Name>,
    looks: Query<'w, 's, &'static Look>,
    progress: Query<'w, 's, &'static FollowerProgress>,
    convoys: Query<'w, 's, &'static ConvoyMembers>,
}

impl OpenScene<'_, '_> {
    pub fn objects(&self) -> &[Entity] {
        self.scenes
            .get(self.document.root)
            .map_or(&[], |objects| objects)
    }

    pub fn curves(&self) -> impl Iterator<Item = (Entity, &CurveShape, &CurvePath)> {
        self.curves.iter_many(self.objects())
    }

    /// The shown curves whose shape is `wanted`, in no order. In a large scene this is
    /// much quicker than going through [`Self::curves`].
    pub fn shown_curves_with(
        &self,
        wanted: impl Fn(&Curve) -> bool,
    ) -> impl Iterator<Item = (Entity, &CurveShape, &CurvePath)> {
        self.curves
            .iter()
            .filter(move |(curve, shape, _)| wanted(shape) && self.shows(*curve))
    }

    /// Whether an entity is one of the scene's objects, and not hidden.
    pub fn shows(&self, object: Entity) -> bool {
        self.owners.get(object) == Ok(&SceneOf(self.document.root)) && !self.look(object).hidden
    }

    /// The curves that are neither hidden nor locked.
    pub fn editable_curves(&self) -> impl Iterator<Item = (Entity, &CurveShape, &CurvePath)> {
        self.curves().filter(|(curve, ..)| self.is_editable(*curve))
    }

    pub fn is_editable(&self, object: Entity) -> bool {
        let Look { hidden, locked, .. } = self.look(object);
        !hidden && !locked
    }

    /// The box around the selected curves and anchors.
    pub fn selected_bounds(&self) -> Option<Bounds> {
        let boxes = self.selection.parts.iter().filter_map(|(&curve, part)| {
            let (_, shape, path) = self.curve(curve)?;
            if part.is_all_of(shape) {
                return Some(path.bounds());
            }
            let anchors = part
                .anchors(shape)
                .into_iter()
                .filter_map(|anchor| shape.point(PointId::Anchor(anchor)));
            anchors
                .map(|at| Bounds::at(path.to_world().transform_point2(at)))
                .reduce(Bounds::union)
        });
        boxes.reduce(Bounds::union)
    }

    pub fn curve(&self, entity: Entity) -> Option<(Entity, &CurveShape, &CurvePath)> {
        self.curves.get(entity).ok()
    }

    pub fn followed_by(&self, object: Entity) -> Option<Entity> {
        self.follows.get(object).ok().map(|follows| follows.0)
    }

    /// The curve that views show: the selected one, the one that the selection follows,
    /// or the first.
    pub fn curve_in_focus(&self) -> Option<(Entity, &CurveShape, &CurvePath)> {
        let selected = self
            .selection
            .object
            .map(|object| self.followed_by(object).unwrap_or(object));
        selected
            .and_then(|curve| self.curve(curve))
            .or_else(|| self.curves().next())
    }

    /// Where a follower is, or each member of a convoy.
    pub fn places(&self, object: Entity) -> impl Iterator<Item = DVec2> {
        let members = self.convoys.get(object).map(|members| members.as_slice());
        let followers = members
            .unwrap_or_default()
            .iter()
            .copied()
            .chain(members.is_err().then_some(object));
        self.progress
            .iter_many(followers)
            .map(FollowerProgress::position)
    }

    pub fn look(&self, object: Entity) -> Look {
        self.looks.get(object).copied().unwrap_or_default()
    }

    pub fn name(&self, object: Entity) -> &str {
        self.names.get(object).map_or("", Name::as_str)
    }
}

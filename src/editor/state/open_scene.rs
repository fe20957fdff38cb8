//! The scene that is being edited.

use std::cmp::Reverse;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::{Part, Selection};
use crate::ecs::{
    ConvoyMembers, CurvePath, CurveShape, Follows, Kinds, Look, MAX_UNPACKED_ANCHORS,
    RouteProgress, SceneObjects, SceneOf,
};
use crate::formats::ObjectKind;
use crate::geometry::{Bounds, Curve, PointId};

/// The entity that the open scene's objects belong to.
#[derive(Resource)]
pub struct SceneRoot(pub Entity);

impl SceneRoot {
    pub fn of(world: &World) -> Entity {
        world.resource::<Self>().0
    }
}

/// The object that the 3D view should open on, if any belongs there: the first of the
/// last kind. Kinds are ordered so that a surface comes after the curves it is made of.
pub fn leading_in_space(objects: impl Iterator<Item = (Entity, ObjectKind)>) -> Option<Entity> {
    let in_space = objects.filter(|(_, kind)| kind.info().in_space);
    let (object, _) = in_space.min_by_key(|&(_, kind)| Reverse(kind))?;
    Some(object)
}

/// Whether a curve has too many points to show or pick one by one.
pub fn is_packed(shape: &Curve) -> bool {
    shape.anchor_count() > MAX_UNPACKED_ANCHORS
}

/// The open scene, for systems that only look at it.
#[derive(SystemParam)]
pub struct OpenScene<'w, 's> {
    pub selection: Res<'w, Selection>,
    root: Res<'w, SceneRoot>,
    scenes: Query<'w, 's, &'static SceneObjects>,
    curves: Query<'w, 's, (Entity, &'static CurveShape, &'static CurvePath)>,
    owners: Query<'w, 's, &'static SceneOf>,
    follows: Query<'w, 's, &'static Follows>,
    convoys: Query<'w, 's, &'static ConvoyMembers>,
    routes: Query<'w, 's, &'static RouteProgress>,
    names: Query<'w, 's, &'static Name>,
    looks: Query<'w, 's, &'static Look>,
    kinds: Kinds<'w, 's>,
}

impl OpenScene<'_, '_> {
    pub fn objects(&self) -> &[Entity] {
        self.scenes.get(self.root.0).map_or(&[], |objects| objects)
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

    pub fn has(&self, object: Entity) -> bool {
        self.owners.get(object) == Ok(&SceneOf(self.root.0))
    }

    /// Whether an entity is one of the scene's objects, and not hidden.
    pub fn shows(&self, object: Entity) -> bool {
        self.has(object) && !self.look(object).hidden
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
        let parts = self.selection.parts.iter();
        let boxes = parts.filter_map(|(&curve, part)| self.bounds_of_part(curve, part));
        boxes.reduce(Bounds::union)
    }

    fn bounds_of_part(&self, curve: Entity, part: &Part) -> Option<Bounds> {
        let (_, shape, path) = self.curve(curve)?;
        if part.is_all_of(shape) {
            return Some(path.bounds());
        }
        part.anchors(shape)
            .into_iter()
            .filter_map(|anchor| shape.point(PointId::Anchor(anchor)))
            .map(|local| Bounds::at(path.to_world().transform_point2(local)))
            .reduce(Bounds::union)
    }

    pub fn curve(&self, entity: Entity) -> Option<(Entity, &CurveShape, &CurvePath)> {
        self.curves.get(entity).ok()
    }

    /// The curve that `object` follows.
    pub fn followed_by(&self, object: Entity) -> Option<Entity> {
        self.follows.get(object).ok().map(|follows| follows.0)
    }

    /// What moves for `object`: a convoy's leader, or else the object itself.
    pub fn mover(&self, object: Entity) -> Entity {
        let members = self.convoys.get(object).ok();
        let leader = members.and_then(|members| members.first().copied());
        leader.unwrap_or(object)
    }

    /// The curve that a follower is on now. A navigator leaves the one that it follows.
    pub fn curve_under(&self, object: Entity) -> Option<Entity> {
        let route = self.routes.get(self.mover(object)).ok();
        route
            .and_then(RouteProgress::curve)
            .or_else(|| self.followed_by(object))
    }

    /// The curve that views show: the selected one, the one that the selection is on,
    /// or the first.
    pub fn curve_in_focus(&self) -> Option<(Entity, &CurveShape, &CurvePath)> {
        let selected = self.selection.object;
        selected
            .map(|object| self.curve_under(object).unwrap_or(object))
            .and_then(|curve| self.curve(curve))
            .or_else(|| self.curves().next())
    }

    pub fn kind(&self, object: Entity) -> Option<ObjectKind> {
        self.kinds.of(object)
    }

    /// Whether an object belongs in the 3D view.
    pub fn is_in_space(&self, object: Entity) -> bool {
        self.kind(object).is_some_and(|kind| kind.info().in_space)
    }

    /// The objects that are not hidden.
    pub fn shown(&self) -> impl Iterator<Item = Entity> {
        let objects = self.objects().iter().copied();
        objects.filter(|&object| !self.look(object).hidden)
    }

    pub fn look(&self, object: Entity) -> Look {
        self.looks.get(object).copied().unwrap_or_default()
    }

    pub fn name(&self, object: Entity) -> &str {
        self.names.get(object).map_or("", Name::as_str)
    }
}

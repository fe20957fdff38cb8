//! Moving the selected points, once or in every frame of a drag.

use std::collections::{BTreeMap, BTreeSet};

use bevy::ecs::entity::EntityHashMap;
use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::links::{KnotId, LinkedKnots, curves_pulled_by, keep_indices};
use super::{check_unlocked, is_in_scene, object_mut, perform, to_world};
use crate::ecs::{CurveCues, CurveShape, FreeCues, Junction, Look};
use crate::editor::state::{OpenScene, Part, Refusal, Selection, notify};
use crate::geometry::{Bounds, Curve, PointId};

/// The selected curves as they were when a drag began, and those that are linked to them. Each
/// move starts from those, so the result depends only on where the pointer is.
pub struct Drafts {
    /// The selected ones come first.
    all: Vec<Draft>,
    selected_count: usize,
    indices: EntityHashMap<usize>,
    linked: LinkedKnots,
}

struct Draft {
    curve: Entity,
    original: Curve,
    part: Part,
    handle: Option<PointId>,
    /// The shape that the last move made. Putting back its few moved points is cheaper
    /// than copying a long curve.
    moved: Option<Curve>,
}

impl Draft {
    fn shape(&self) -> &Curve {
        self.moved.as_ref().unwrap_or(&self.original)
    }

    fn shape_mut(&mut self) -> &mut Curve {
        self.moved.get_or_insert_with(|| self.original.clone())
    }
}

impl Drafts {
    pub fn of_selection(world: &World) -> Self {
        let selection = world.resource::<Selection>();
        let draft = |curve, shape: &Curve, part| Draft {
            curve,
            original: shape.clone(),
            part,
            handle: selection.handle_of(curve),
            moved: None,
        };
        let selected =
            selected_curves(world).map(|(it, shape, part)| draft(it, shape, part.clone()));
        let mut all: Vec<_> = selected.collect();
        // Junctions that are selected without a curve move by their first knots.
        if all.is_empty() {
            let mut knots = BTreeMap::<Entity, BTreeSet<usize>>::new();
            let junctions = selection
                .parts
                .keys()
                .filter_map(|&it| world.get::<Junction>(it));
            for first in junctions.filter_map(|it| it.knots.first()) {
                knots.entry(first.curve).or_default().insert(first.knot);
            }
            all.extend(knots.into_iter().filter_map(|(curve, knots)| {
                Some(draft(
                    curve,
                    world.get::<CurveShape>(curve)?,
                    Part::Anchors(knots),
                ))
            }));
        }
        let selected_count = all.len();
        let curves = all.iter().map(|draft| draft.curve).collect();
        all.extend(
            curves_pulled_by(world, &curves)
                .into_iter()
                .filter_map(|curve| {
                    let shape = world
                        .get::<CurveShape>(curve)
                        .filter(|_| is_in_scene(world, curve))?;
                    Some(draft(curve, shape, Part::Anchors(BTreeSet::new())))
                }),
        );
        Self {
            indices: all.iter().map(|draft| draft.curve).zip(0..).collect(),
            all,
            selected_count,
            linked: LinkedKnots::on(world, &curves),
        }
    }

    /// Whether no more than one anchor or handle is selected.
    pub fn is_one_point(&self) -> bool {
        matches!(
            &self.all[..self.selected_count],
            [Draft { part: Part::Anchors(anchors), .. }] if anchors.len() <= 1
        )
    }

    /// The knots that move as one with `knot`, itself included.
    pub fn knots_with(&self, knot: KnotId) -> Vec<KnotId> {
        self.linked.with(knot)
    }

    /// Moves the selected part of each curve by `map` of the world.
    pub fn transform(&mut self, world: &mut World, map: DAffine2) {
        self.reset();
        let mut is_any_moved = false;
        for draft in &mut self.all[..self.selected_count] {
            if let Err(refusal) = check_unlocked(world, draft.curve) {
                notify(world, format!("Not done: {refusal}"));
                continue;
            }
            let to_world = to_world(world, draft.curve);
            let map = to_world.inverse() * map * to_world;
            let shape = draft.moved.get_or_insert_with(|| draft.original.clone());
            let handle = draft.handle.and_then(|id| Some((id, shape.point(id)?)));
            match (handle, &draft.part) {
                (Some((id, at)), _) => shape.move_point(id, map.transform_point2(at)),
                (None, Part::Anchors(anchors)) => shape.transform_anchors(anchors, map),
                (None, whole) => shape.transform_anchors(&whole.anchors(shape), map),
            }
            is_any_moved = true;
        }
        if is_any_moved {
            perform(world, |world| self.write(world));
        }
    }

    /// Changes the first curve, which `change` gets with its map to the world. Returns whether
    /// that was allowed.
    pub fn reshape(
        &mut self,
        world: &mut World,
        change: impl FnOnce(&mut World, &mut Curve, DAffine2),
    ) -> bool {
        self.reset();
        let Some(draft) = self.all.first_mut() else {
            return false;
        };
        let curve = draft.curve;
        let to_world = to_world(world, curve);
        change(world, draft.shape_mut(), to_world);
        let write = |world: &mut World| {
            check_unlocked(world, curve)?;
            self.write(world)
        };
        perform(world, write).is_some()
    }

    pub fn put_back(mut self, world: &mut World) {
        if self.all.iter().any(|draft| draft.moved.is_some()) {
            self.reset();
            perform(world, |world| self.write(world));
        }
    }

    fn reset(&mut self) {
        for draft in &mut self.all {
            if let Some(moved) = &mut draft.moved {
                moved.sync_from(&draft.original);
            }
        }
    }

    /// Takes linked knots along, and gives the curves their shapes: all of them, or none.
    fn write(&mut self, world: &mut World) -> Result<(), Refusal> {
        let now = |(curve, knot): KnotId| {
            let shape = self.all[*self.indices.get(&curve)?].shape();
            shape.point(PointId::Anchor(knot))
        };
        for ((curve, knot), to) in self.linked.moves(world, now)? {
            if let Some(&index) = self.indices.get(&curve) {
                let shape = self.all[index].shape_mut();
                shape.move_point(PointId::Anchor(knot), to);
            }
        }
        let mut moved = self.all.iter().filter_map(|draft| draft.moved.as_ref());
        moved.try_for_each(Curve::validate)?;
        for draft in &self.all {
            move_points(world, draft.curve, draft.shape());
        }
        Ok(())
    }
}

/// Gives a curve a shape with the same anchors in the same order, wherever they now are. It
/// copies only the points that differ.
fn move_points(world: &mut World, curve: Entity, shape: &Curve) {
    let Ok(mut object) = object_mut(world, curve) else {
        return;
    };
    let Some(mut own) = object.get_mut::<CurveShape>().filter(|own| own.0 != *shape) else {
        return;
    };
    own.sync_from(shape);
    // Else they would be taken to need carrying over.
    if let Some(mut cues) = object.get_mut::<CurveCues>() {
        cues.set_changed();
    }
    if let Some(mut cues) = object.get_mut::<FreeCues>() {
        cues.set_changed();
    }
    keep_indices(world, curve);
}

/// The selected curves that can be seen.
pub(super) fn selected_curves(world: &World) -> impl Iterator<Item = (Entity, &Curve, &Part)> {
    let parts = world.resource::<Selection>().parts.iter();
    parts.filter_map(|(&curve, part)| {
        let is_shown = world.get::<Look>(curve).is_none_or(|look| !look.hidden);
        let shape = world.get::<CurveShape>(curve).filter(|_| is_shown)?;
        Some((curve, &shape.0, part))
    })
}

/// The edit that moves the selected curves and points by `map` of the world.
pub fn transform_selection(world: &mut World, map: DAffine2) {
    Drafts::of_selection(world).transform(world, map);
}

/// [`OpenScene::selected_bounds`], for code that has the world.
pub fn selected_bounds(world: &mut World) -> Option<Bounds> {
    let bounds = |scene: OpenScene| scene.selected_bounds();
    world.run_system_cached(bounds).ok()?
}

/// `map`, working around `pivot` in place of the origin.
pub fn about(pivot: DVec2, map: DAffine2) -> DAffine2 {
    DAffine2::from_translation(pivot) * map * DAffine2::from_translation(-pivot)
}

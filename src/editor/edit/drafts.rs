//! Moving the selected points, once or in every frame of a drag.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::{check_unlocked, object_mut, perform, to_world};
use crate::ecs::{CurveCues, CurveShape, FreeCues, Look};
use crate::editor::state::{OpenScene, Part, Selection};
use crate::geometry::{Bounds, Curve, PointId};

/// The selected curves as they were when a drag began. Each move starts from those, so
/// the result depends only on where the pointer is.
pub struct Drafts(Vec<Draft>);

struct Draft {
    curve: Entity,
    original: Curve,
    part: Part,
    handle: Option<PointId>,
    /// The shape that the last move made. Putting back its few moved points is cheaper
    /// than copying a long curve.
    moved: Option<Curve>,
}

impl Drafts {
    pub fn of_selection(world: &World) -> Self {
        let selection = world.resource::<Selection>();
        let drafts = selected_curves(world).map(|(curve, shape, part)| Draft {
            curve,
            original: shape.clone(),
            part: part.clone(),
            handle: selection.handle_of(curve),
            moved: None,
        });
        Self(drafts.collect())
    }

    /// Whether no more than one anchor or handle is selected.
    pub fn is_one_point(&self) -> bool {
        matches!(
            &self.0[..],
            [Draft { part: Part::Anchors(anchors), .. }] if anchors.len() <= 1
        )
    }

    /// Moves the selected part of each curve by `map` of the world.
    pub fn transform(&mut self, world: &mut World, map: DAffine2) {
        for draft in &mut self.0 {
            let to_world = to_world(world, draft.curve);
            let map = to_world.inverse() * map * to_world;
            let shape = reset_to(&mut draft.moved, &draft.original);
            let handle = draft.handle.and_then(|id| Some((id, shape.point(id)?)));
            match (handle, &draft.part) {
                (Some((id, at)), _) => shape.move_point(id, map.transform_point2(at)),
                (None, Part::Anchors(anchors)) => shape.transform_anchors(anchors, map),
                (None, whole) => shape.transform_anchors(&whole.anchors(shape), map),
            }
            move_points(world, draft.curve, shape);
        }
    }

    /// Changes the first curve, which `change` gets with its map to the world.
    pub fn reshape(
        &mut self,
        world: &mut World,
        change: impl FnOnce(&mut World, &mut Curve, DAffine2),
    ) {
        if let Some(draft) = self.0.first_mut() {
            let shape = reset_to(&mut draft.moved, &draft.original);
            let to_world = to_world(world, draft.curve);
            change(world, shape, to_world);
            move_points(world, draft.curve, shape);
        }
    }

    pub fn put_back(self, world: &mut World) {
        for draft in self.0.iter().filter(|draft| draft.moved.is_some()) {
            move_points(world, draft.curve, &draft.original);
        }
    }
}

/// Makes `moved` equal to `original` again.
fn reset_to<'a>(moved: &'a mut Option<Curve>, original: &Curve) -> &'a mut Curve {
    let shape = moved.get_or_insert_with(|| original.clone());
    shape.sync_from(original);
    shape
}

/// The edit that gives a curve a shape with the same anchors in the same order,
/// wherever they now are. It copies only the points that differ.
fn move_points(world: &mut World, curve: Entity, shape: &Curve) {
    perform(world, |world| {
        check_unlocked(world, curve)?;
        shape.validate()?;
        let mut object = object_mut(world, curve)?;
        let mut own = object.get_mut::<CurveShape>().ok_or("the curve is gone")?;
        own.sync_from(shape);
        // Else they would be taken to need carrying over.
        if let Some(mut cues) = object.get_mut::<CurveCues>() {
            cues.set_changed();
        }
        if let Some(mut cues) = object.get_mut::<FreeCues>() {
            cues.set_changed();
        }
        Ok(())
    });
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

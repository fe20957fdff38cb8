//! The order of the roads and fills that have the same z.
//!
//! Bevy draws what has equal z in no set order. So each is lowered by a few of `f32`'s
//! smallest steps: fills go under roads, both under thin strokes, and the earlier of a
//! scene's curves under the later.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;

use super::DrawSystems;
use crate::ecs::{Look, SceneObjects};
use crate::formats::{CurveFill, CurveRoad, usual_z};

/// The steps that a road has to itself, so that each stretch passes over those before.
const STEPS_PER_ROAD: u32 = 130;

pub(super) fn plugin(app: &mut App) {
    app.register_required_components::<CurveRoad, Depths>()
        .register_required_components::<CurveFill, Depths>()
        .add_systems(PostUpdate, stack_curves.in_set(DrawSystems::Dress));
}

#[derive(Component, Clone, Copy, Default, PartialEq)]
pub(super) struct Depths {
    pub road: Depth,
    pub fill: Depth,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Depth {
    pub z: f32,
    steps_under: u32,
}

impl Depth {
    /// That of a road's stretch of this index.
    pub fn of_stretch(self, index: usize) -> Self {
        let raised = index.min(STEPS_PER_ROAD as usize - 1) as u32;
        Self {
            steps_under: self.steps_under.saturating_sub(raised),
            ..self
        }
    }

    /// `z`, lowered by its steps.
    pub fn under(self, z: f32) -> f32 {
        z - self.steps_under as f32 * f32::EPSILON * z.abs().max(usual_z::CURVE)
    }
}

fn stack_curves(
    mut curves: Query<(Entity, Option<&Look>, Has<CurveRoad>, &mut Depths)>,
    new: Query<(), Or<(Added<CurveRoad>, Added<CurveFill>)>>,
    restyled: Query<(), (Changed<Look>, Or<(With<CurveRoad>, With<CurveFill>)>)>,
    mut removed_looks: RemovedComponents<Look>,
    scenes: Query<Ref<SceneObjects>>,
) {
    let any_lost_its_look = removed_looks.read().filter(|&it| curves.contains(it));
    let is_stale = any_lost_its_look.count() > 0
        || !new.is_empty()
        || !restyled.is_empty()
        || scenes.iter().any(|scene| scene.is_changed());
    if !is_stale || curves.is_empty() {
        return;
    }
    let listed = scenes.iter().flat_map(|it| it.into_inner().as_slice());
    let order: EntityHashMap<usize> = listed.copied().zip(0..).collect();
    let mut stack: Vec<_> = (curves.iter_mut())
        .map(|(curve, look, has_road, depths)| {
            let z = look.map_or(usual_z::CURVE, |look| look.z_or(usual_z::CURVE));
            // A game's own curves come after those of scenes.
            let place = order.get(&curve).copied().unwrap_or(usize::MAX);
            (z, (place, curve.index_u32()), has_road, depths)
        })
        .collect();
    stack.sort_by(|a, b| a.0.total_cmp(&b.0).then(b.1.cmp(&a.1)));
    for level in stack.chunk_by_mut(|a, b| a.0 == b.0) {
        let roads = level.iter().filter(|it| it.2).count() as u32;
        let mut under_road = 0;
        let mut under_fill = roads * STEPS_PER_ROAD;
        for (z, _, has_road, depths) in level {
            under_road += u32::from(*has_road) * STEPS_PER_ROAD;
            under_fill += 2;
            let depth = |steps_under| Depth { z: *z, steps_under };
            depths.set_if_neq(Depths {
                road: depth(under_road),
                fill: depth(under_fill),
            });
        }
    }
}

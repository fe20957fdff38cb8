//! Snapping to the grid, to points and to angles.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::grid::grid_spacing;
use crate::editor::state::{OpenScene, Pointer, Viewport, is_packed};

const POINT_PIXELS: f64 = 9.0;
const ANGLE_STEP: f64 = std::f64::consts::PI / 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Snap {
    Grid,
    Points,
    Angles,
}

#[derive(Resource, Default)]
pub struct Snapping([bool; 3]);

impl Snapping {
    pub fn is_on(&self, snap: Snap) -> bool {
        self.0[snap as usize]
    }

    pub fn toggle(&mut self, snap: Snap) {
        self.0[snap as usize] ^= true;
    }
}

/// A world point on its way to being snapped.
#[derive(Clone, Copy)]
pub(super) struct SnapRequest {
    at: DVec2,
    /// Where its angle is measured from.
    pivot: Option<DVec2>,
    /// Whether the selected anchors move with it, and so are nothing to snap to.
    carries_selection: bool,
}

impl SnapRequest {
    /// For a point that takes the selection along.
    pub fn dragged(at: DVec2, pivot: Option<DVec2>) -> Self {
        Self {
            at,
            pivot,
            carries_selection: true,
        }
    }

    /// For a new point.
    pub fn placed(at: DVec2, pivot: Option<DVec2>) -> Self {
        Self {
            at,
            pivot,
            carries_selection: false,
        }
    }
}

pub(super) fn snap(world: &mut World, request: SnapRequest) -> DVec2 {
    world
        .run_system_cached_with(
            |In(request), snapper: Snapper| snapper.snap(request),
            request,
        )
        .unwrap_or(request.at)
}

/// An angle, in steps of 15° if Shift is held or angles snap.
pub(super) fn snap_angle(snapping: &Snapping, pointer: &Pointer, angle: f64) -> Option<f64> {
    (snapping.is_on(Snap::Angles) || pointer.shift)
        .then(|| (angle / ANGLE_STEP).round() * ANGLE_STEP)
}

#[derive(bevy::ecs::system::SystemParam)]
pub struct Snapper<'w, 's> {
    scene: OpenScene<'w, 's>,
    snapping: Res<'w, Snapping>,
    pointer: Res<'w, Pointer>,
    viewport: Res<'w, Viewport>,
}

impl Snapper<'_, '_> {
    /// A point wins over an angle, and an angle over the grid.
    pub(super) fn snap(&self, request: SnapRequest) -> DVec2 {
        let on_ray = |pivot: DVec2| {
            let ray = DVec2::from_angle(snap_angle(
                &self.snapping,
                &self.pointer,
                (request.at - pivot).to_angle(),
            )?);
            // Level and upright must be exactly that.
            let ray = DVec2::select(ray.abs().cmplt(DVec2::splat(1e-9)), DVec2::ZERO, ray);
            Some(pivot + ray * ray.dot(request.at - pivot))
        };
        let on_grid = || {
            let (spacing, _) = grid_spacing(self.viewport.zoom());
            // Dividing by ten gives 0.3 where multiplying by a tenth would not.
            let steps = (request.at / spacing).round();
            self.snapping
                .is_on(Snap::Grid)
                .then(|| if spacing < 1.0 { steps / spacing.recip().round() } else { steps * spacing } + 0.0)
        };
        self.on_point(request)
            .or_else(|| request.pivot.and_then(on_ray))
            .or_else(on_grid)
            .unwrap_or(request.at)
    }

    fn on_point(
        &self,
        SnapRequest {
            at,
            carries_selection,
            ..
        }: SnapRequest,
    ) -> Option<DVec2> {
        let selection = &self.scene.selection;
        let shown = self.scene.curves().filter(|(curve, shape, _)| {
            self.snapping.is_on(Snap::Points)
                && !self.scene.look(*curve).hidden
                && !is_packed(shape)
        });
        let anchors = shown.flat_map(|(curve, shape, path)| {
            let all_move = carries_selection
                && selection
                    .parts
                    .get(&curve)
                    .is_some_and(|part| part.is_all_of(shape));
            let fixed = shape.anchors().enumerate().filter(move |&(anchor, _)| {
                !(all_move || carries_selection && selection.has_anchor(curve, anchor))
            });
            fixed.map(|(_, anchor)| path.to_world().transform_point2(anchor))
        });
        let nearest =
            anchors.min_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at)))?;
        (nearest.distance(at) * self.viewport.zoom() <= POINT_PIXELS).then_some(nearest)
    }
}

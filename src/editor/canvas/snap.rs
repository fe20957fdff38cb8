//! Snapping to the grid, to points and to angles.

use std::collections::HashSet;

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::grid::GridSpacing;
use crate::ecs::Junction;
use crate::editor::state::{OpenScene, Part, Pointer, Viewport, is_packed};

/// How near an anchor must be to attract a point.
const POINT_PIXELS: f64 = 9.0;
/// 15°, of which 30°, 45° and 90° are all multiples.
const ANGLE_STEP: f64 = std::f64::consts::PI / 12.0;
/// A sine or a cosine below this is zero but for rounding.
const ROUNDING_ERROR: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Snap {
    Grid,
    Points,
    Angles,
}

/// Whether each [`Snap`] is on.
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
    let system = |In(request), snapper: Snapper| snapper.snap(request);
    let snapped = world.run_system_cached_with(system, request);
    snapped.unwrap_or(request.at)
}

/// An angle, in steps of 15° if Shift is held or angles snap.
pub(super) fn snap_angle(snapping: &Snapping, pointer: &Pointer, angle: f64) -> Option<f64> {
    let is_on = snapping.is_on(Snap::Angles) || pointer.shift;
    is_on.then(|| (angle / ANGLE_STEP).round() * ANGLE_STEP)
}

#[derive(SystemParam)]
pub struct Snapper<'w, 's> {
    scene: OpenScene<'w, 's>,
    junctions: Query<'w, 's, &'static Junction>,
    snapping: Res<'w, Snapping>,
    pointer: Res<'w, Pointer>,
    viewport: Res<'w, Viewport>,
}

impl Snapper<'_, '_> {
    /// A point wins over an angle, and an angle over the grid.
    pub(super) fn snap(&self, request: SnapRequest) -> DVec2 {
        self.to_anchor(request)
            .or_else(|| self.to_angle(request.at, request.pivot?))
            .or_else(|| self.to_grid(request.at))
            .unwrap_or(request.at)
    }

    fn to_anchor(&self, request: SnapRequest) -> Option<DVec2> {
        if !self.snapping.is_on(Snap::Points) {
            return None;
        }
        let selection = &self.scene.selection;
        let is_selected = |curve, knot| {
            selection.parts.get(&curve) == Some(&Part::Whole) || selection.has_anchor(curve, knot)
        };
        // These move with the selection too.
        let linked: &HashSet<_> = &(self.junctions.iter())
            .filter(|it| it.knots.iter().any(|it| is_selected(it.curve, it.knot)))
            .flat_map(|it| it.knots.iter().map(|it| (it.curve, it.knot)))
            .collect();
        let curves = self.scene.curves();
        let shown =
            curves.filter(|(curve, shape, _)| !self.scene.look(*curve).hidden && !is_packed(shape));
        let fixed_anchors = shown.flat_map(|(curve, shape, path)| {
            let part = selection.parts.get(&curve);
            let is_all_selected = part.is_some_and(|part| part.is_all_of(shape));
            let moves = move |index| {
                request.carries_selection
                    && (is_all_selected
                        || selection.has_anchor(curve, index)
                        || linked.contains(&(curve, index)))
            };
            let anchors = shape.anchors().enumerate();
            anchors
                .filter(move |&(index, _)| !moves(index))
                .map(|(_, anchor)| path.to_world().transform_point2(anchor))
        });
        let gap_squared = |anchor: &DVec2| anchor.distance_squared(request.at);
        let nearest = fixed_anchors.min_by(|a, b| gap_squared(a).total_cmp(&gap_squared(b)))?;
        let pixels = nearest.distance(request.at) * self.viewport.zoom();
        (pixels <= POINT_PIXELS).then_some(nearest)
    }

    /// Projects `at` onto the nearest ray from `pivot` that has a snapped angle.
    fn to_angle(&self, at: DVec2, pivot: DVec2) -> Option<DVec2> {
        let offset = at - pivot;
        let angle = snap_angle(&self.snapping, &self.pointer, offset.to_angle())?;
        let ray = DVec2::from_angle(angle);
        // A horizontal or a vertical ray must be exactly that.
        let is_zero = ray.abs().cmplt(DVec2::splat(ROUNDING_ERROR));
        let ray = DVec2::select(is_zero, DVec2::ZERO, ray);
        Some(pivot + ray * ray.dot(offset))
    }

    fn to_grid(&self, at: DVec2) -> Option<DVec2> {
        if !self.snapping.is_on(Snap::Grid) {
            return None;
        }
        let spacing = GridSpacing::at_zoom(self.viewport.zoom()).minor;
        let steps = (at / spacing).round();
        // Dividing by ten gives 0.3 where multiplying by a tenth would not.
        let snapped = if spacing < 1.0 {
            steps / spacing.recip().round()
        } else {
            steps * spacing
        };
        // Adding zero turns −0 into 0.
        Some(snapped + 0.0)
    }
}

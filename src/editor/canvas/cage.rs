//! The box around a selection, whose handles move, rotate, scale, mirror and shear it.

use bevy::math::{DAffine2, DMat2, DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use super::{Canvas, Hit, Hover};
use crate::editor::edit::about;
use crate::editor::state::{OpenScene, Tool, Toolbox};
use crate::editor::widgets::paint_knot;
use crate::geometry::{Bounds, Join};

/// How far the cage stands off the selection, so that its handles don't cover points.
const GAP_PIXELS: f64 = 12.0;
/// How far the handles that rotate and shear stand off the cage: out of reach of those
/// that scale.
const OUTER_PIXELS: f64 = 22.0;
/// How near the pointer must be to a handle.
const REACH_PIXELS: f64 = 9.0;

/// A handle of the cage. Its vector is the side or corner that it is on, as a direction
/// from the middle, like (1, 0) or (−1, 1).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CageHandle {
    Move,
    Scale(DVec2),
    Shear(DVec2),
    Rotate,
}

/// Each handle but `Move`, and where it is for a selection within `bounds`.
fn handles(bounds: Bounds, zoom: f64) -> impl Iterator<Item = (CageHandle, DVec2)> {
    let at = move |side: DVec2, pixels: f64| {
        bounds.center() + side * (0.5 * bounds.size() + pixels / zoom)
    };
    let sides = (-1..=1)
        .flat_map(|x| (-1..=1).map(move |y| dvec2(x.into(), y.into())))
        .filter(|&side| side != DVec2::ZERO);
    let outer = [
        (CageHandle::Rotate, DVec2::Y),
        (CageHandle::Shear(-DVec2::Y), -DVec2::Y),
        (CageHandle::Shear(DVec2::X), DVec2::X),
    ];
    let scales = sides.map(move |side| (CageHandle::Scale(side), at(side, GAP_PIXELS)));
    scales.chain(outer.map(|(handle, side)| (handle, at(side, GAP_PIXELS + OUTER_PIXELS))))
}

pub(super) fn handle_at(bounds: Bounds, zoom: f64, target: DVec2) -> Option<CageHandle> {
    let near = handles(bounds, zoom).find(|(_, at)| at.distance(target) * zoom <= REACH_PIXELS);
    if let Some((handle, _)) = near {
        return Some(handle);
    }
    let cage = bounds.padded(DVec2::splat(GAP_PIXELS / zoom));
    let is_inside = cage.distance_to(target) == 0.0;
    is_inside.then_some(CageHandle::Move)
}

impl CageHandle {
    /// The point of the selection's box that the handle pulls.
    pub(super) fn pulled(self, bounds: Bounds) -> DVec2 {
        match self {
            Self::Scale(side) | Self::Shear(side) => bounds.center() + 0.5 * side * bounds.size(),
            Self::Move | Self::Rotate => bounds.center(),
        }
    }

    /// The map that takes the pulled point to `to`. The opposite side stays, and
    /// pulling past it mirrors.
    pub(super) fn map(self, bounds: Bounds, to: DVec2, keep_proportions: bool) -> DAffine2 {
        let from = self.pulled(bounds);
        let fixed = 2.0 * bounds.center() - from;
        let arm = from - fixed;
        let shift = to - from;
        // Along an axis on which the arm has no length, nothing changes.
        let ratio = |part: f64, whole: f64| if whole == 0.0 { 0.0 } else { part / whole };
        let linear = match self {
            Self::Move | Self::Rotate => return DAffine2::from_translation(shift),
            Self::Scale(_) if keep_proportions => {
                let growth = ratio(shift.dot(arm), arm.length_squared());
                DMat2::IDENTITY * (1.0 + growth)
            }
            Self::Scale(_) => {
                let growth = dvec2(ratio(shift.x, arm.x), ratio(shift.y, arm.y));
                DMat2::from_diagonal(1.0 + growth)
            }
            Self::Shear(_) => DMat2::from_cols(
                dvec2(1.0, ratio(shift.y, arm.x)),
                dvec2(ratio(shift.x, arm.y), 1.0),
            ),
        };
        about(fixed, DAffine2::from_mat2(linear))
    }
}

pub(super) fn paint_cage(
    canvas: Canvas,
    scene: OpenScene,
    toolbox: Res<Toolbox>,
    hover: Res<Hover>,
) {
    if toolbox.tool != Tool::Transform {
        return;
    }
    let Some(bounds) = scene.selected_bounds() else {
        return;
    };
    let theme = canvas.theme();
    let cage = bounds.padded(DVec2::splat(canvas.units(GAP_PIXELS)));
    let outline = Stroke::new(1.0, theme.accent);
    canvas.outline(cage, outline);
    for (handle, at) in handles(bounds, canvas.viewport.zoom()) {
        let color = if hover.0 == Some(Hit::Cage(handle)) {
            theme.strong
        } else {
            theme.accent
        };
        let stroke = Stroke::new(1.5, color);
        match handle {
            CageHandle::Rotate => {
                let radius = 6.0_f32;
                let ring_bottom = at - DVec2::Y * canvas.units(f64::from(radius));
                canvas.line(at.with_y(cage.max.y), ring_bottom, outline);
                canvas.ring(at, radius, stroke);
                canvas.dot(at, 2.0, color);
            }
            CageHandle::Shear(side) => {
                for direction in [side.perp(), -side.perp()] {
                    canvas.arrow(at, at + direction * canvas.units(14.0), stroke);
                }
            }
            CageHandle::Move | CageHandle::Scale(_) => {
                // A corner knot's mark is a square.
                if let Some(spot) = canvas.spot(at) {
                    paint_knot(canvas.painter(), spot, Join::Corner, 4.5, color, theme);
                }
            }
        }
    }
}

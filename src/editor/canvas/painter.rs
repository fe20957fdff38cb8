//! Painting over the canvas, in world coordinates but with sizes in pixels.

use std::f64::consts::TAU;

use bevy::ecs::system::SystemParam;
use bevy::math::{DMat2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Shape, Stroke};

use crate::draw::{Palette, Tint};
use crate::editor::state::Viewport;
use crate::editor::widgets::theme::{Theme, to_egui};
use crate::geometry::Bounds;

/// A mark this far outside the canvas is still painted, since part of it may show.
const MARGIN_PIXELS: f64 = 32.0;
const ARROWHEAD_PIXELS: f64 = 10.0;
/// Between a point and its label: enough to clear the ring of a selected point.
const LABEL_GAP_PIXELS: f32 = 12.0;
/// What a camera's rounding adds to the squares of its axes, at most.
const STRETCH_SLACK: f64 = 1e-5;
/// Enough for an ellipse as large as the window to be within half a pixel.
const ELLIPSE_CORNERS: u32 = 96;

/// egui's painter for this pass, clipped to the canvas.
#[derive(Resource)]
pub struct CanvasPainter(pub egui::Painter);

#[derive(SystemParam)]
pub struct Canvas<'w> {
    painter: Res<'w, CanvasPainter>,
    palette: Res<'w, Palette>,
    pub viewport: Res<'w, Viewport>,
}

impl Canvas<'_> {
    pub fn painter(&self) -> &egui::Painter {
        &self.painter.0
    }

    pub fn theme(&self) -> &'static Theme {
        Theme::of(*self.palette)
    }

    /// The world that can be seen, and a little more.
    pub fn region(&self) -> Bounds {
        let pixels = self.viewport.canvas.padded(DVec2::splat(MARGIN_PIXELS));
        self.viewport.world_bounds(pixels)
    }

    /// Where a world point is painted, if it can be seen.
    pub fn spot(&self, point: DVec2) -> Option<Pos2> {
        let is_in_view = self.region().distance_to(point) == 0.0;
        is_in_view.then(|| self.pos(point))
    }

    /// Where a world point that is near the view is painted.
    pub fn pos(&self, point: DVec2) -> Pos2 {
        self.viewport.to_window(point).as_vec2().to_array().into()
    }

    /// The world length of `pixels`.
    pub fn units(&self, pixels: f64) -> f64 {
        pixels / self.viewport.zoom()
    }

    pub fn line(&self, from: DVec2, to: DVec2, stroke: Stroke) {
        if let Some(ends) = self.clip(from, to) {
            self.painter().line_segment(ends, stroke);
        }
    }

    /// A polyline. Edges that end out of sight are cut, and those that are not finite
    /// left out.
    pub fn trace(&self, points: impl IntoIterator<Item = DVec2>, stroke: Stroke) {
        let points: Vec<_> = points.into_iter().collect();
        let is_edge_in_view = |from: &DVec2, to: &DVec2| {
            (*from - *to).is_finite() && self.spot(*from).is_some() && self.spot(*to).is_some()
        };
        // A run in view is one shape, so that its edges join. The edges between runs
        // are clipped one by one.
        let mut previous_end: Option<DVec2> = None;
        for run in points.chunk_by(is_edge_in_view) {
            if let Some(from) = previous_end
                && (from - run[0]).is_finite()
            {
                self.line(from, run[0], stroke);
            }
            let mut spots: Vec<_> = run.iter().filter_map(|&point| self.spot(point)).collect();
            spots.dedup();
            self.painter().line(spots, stroke);
            previous_end = run.last().copied();
        }
    }

    pub fn dashes(&self, from: DVec2, to: DVec2, stroke: Stroke) {
        if let Some(ends) = self.clip(from, to) {
            let dashes = Shape::dashed_line(&ends, stroke, 4.0, 4.0);
            self.painter().extend(dashes);
        }
    }

    /// The visible part of a line, by Liang–Barsky clipping. Doing it in `f64` keeps
    /// the line's direction true at any zoom.
    fn clip(&self, from: DVec2, to: DVec2) -> Option<[Pos2; 2]> {
        let Bounds { min, max } = self.region();
        let step = to - from;
        // For each axis, the `t` at which the line crosses either side of the region.
        let at_min = (min - from) / step;
        let at_max = (max - from) / step;
        let enter = at_min.min(at_max).max_element().max(0.0);
        let leave = at_min.max(at_max).min_element().min(1.0);
        let is_visible = enter < leave && step != DVec2::ZERO;
        let pixel_at = |t: f64| self.pos((from + step * t).clamp(min, max));
        is_visible.then(|| [enter, leave].map(pixel_at))
    }

    pub fn arrow(&self, from: DVec2, to: DVec2, stroke: Stroke) {
        let direction = (to - from).normalize_or(DVec2::X);
        let head_length = self.units(ARROWHEAD_PIXELS);
        let base = to - direction * head_length;
        if from.distance(to) > head_length {
            self.line(from, base, stroke);
        }
        if let Some(tip) = self.spot(to) {
            let wing = direction.perp() * self.units(4.5);
            let corners = vec![tip, self.pos(base - wing), self.pos(base + wing)];
            let head = Shape::convex_polygon(corners, stroke.color, Stroke::NONE);
            self.painter().add(head);
        }
    }

    pub fn dot(&self, point: DVec2, radius: f32, color: Color32) {
        if let Some(center) = self.spot(point) {
            self.painter().circle_filled(center, radius, color);
        }
    }

    pub fn ring(&self, point: DVec2, radius: f32, stroke: Stroke) {
        if let Some(center) = self.spot(point) {
            self.painter().circle_stroke(center, radius, stroke);
        }
    }

    pub fn outline(&self, area: Bounds, stroke: Stroke) {
        for [from, to] in area.sides() {
            self.line(from, to, stroke);
        }
    }

    /// A circle whose radius is in world units.
    pub fn circle(&self, center: DVec2, radius: f64, fill: Color32, stroke: Stroke) {
        let is_in_view = self.region().distance_to(center) <= radius;
        // The axes keep areas, so this is more than 2 only if they stretch.
        let DMat2 { x_axis, y_axis } = self.viewport.axes;
        let is_stretched = x_axis.length_squared() + y_axis.length_squared() > 2.0 + STRETCH_SLACK;
        if is_in_view && is_stretched {
            let rim = (0..ELLIPSE_CORNERS).map(|corner| {
                let angle = TAU * f64::from(corner) / f64::from(ELLIPSE_CORNERS);
                self.pos(center + radius * DVec2::from_angle(angle))
            });
            let ellipse = Shape::convex_polygon(rim.collect(), fill, stroke);
            self.painter().add(ellipse);
        } else if is_in_view {
            let pixels = (radius * self.viewport.zoom()) as f32;
            let painter = self.painter();
            painter.circle(self.pos(center), pixels, fill, stroke);
        }
    }

    /// Writes `text` beside `point`, off towards the world direction `side`.
    pub fn label(&self, point: DVec2, side: DVec2, text: impl ToString, color: Color32) {
        let Some(spot) = self.spot(point) else { return };
        let painter = self.painter();
        let galley = painter.layout_no_wrap(text.to_string(), FontId::proportional(12.5), color);
        let side = (self.viewport.axes * side).normalize_or(DVec2::NEG_Y);
        let direction = egui::Vec2::from(side.as_vec2().to_array());
        let reach = 0.5 * galley.size() + egui::Vec2::splat(LABEL_GAP_PIXELS);
        let rect = Align2::CENTER_CENTER.anchor_size(spot + direction * reach, galley.size());
        let backdrop = self.theme().faded(self.theme().canvas, 0.72);
        painter.rect_filled(rect.expand2(egui::vec2(3.0, 0.5)), 4.0, backdrop);
        painter.galley(rect.min, galley, color);
    }
}

/// The colours that the scene's objects are drawn in.
#[derive(SystemParam)]
pub struct Tints<'w, 's> {
    tints: Query<'w, 's, &'static Tint>,
    palette: Res<'w, Palette>,
}

impl Tints<'_, '_> {
    pub fn of(&self, object: Entity) -> Color32 {
        match self.tints.get(object) {
            Ok(tint) => to_egui(**tint),
            Err(_) => Theme::of(*self.palette).accent,
        }
    }
}

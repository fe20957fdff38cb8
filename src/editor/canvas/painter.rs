//! Painting over the canvas, in world coordinates but with sizes in pixels.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Shape, Stroke};

use crate::draw::Palette;
use crate::editor::state::Viewport;
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bounds;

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
        let Bounds { min, max } = self.viewport.canvas.padded(DVec2::splat(32.0));
        Bounds::at(self.viewport.to_world(min)).including(self.viewport.to_world(max))
    }

    /// Where a world point is painted, if it can be seen.
    pub fn spot(&self, point: DVec2) -> Option<Pos2> {
        (self.region().distance_to(point) == 0.0).then(|| self.pos(point))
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
        let joined = |a: &DVec2, b: &DVec2| self.spot(*a).is_some() && self.spot(*b).is_some();
        let mut last = None;
        for run in points.chunk_by(|a, b| (*a - *b).is_finite() && joined(a, b)) {
            if let Some(last) = last.filter(|&last: &DVec2| (last - run[0]).is_finite()) {
                self.line(last, run[0], stroke);
            }
            let mut spots: Vec<_> = run.iter().filter_map(|&point| self.spot(point)).collect();
            spots.dedup();
            self.painter().line(spots, stroke);
            last = run.last().copied();
        }
    }

    pub fn dashes(&self, from: DVec2, to: DVec2, stroke: Stroke) {
        if let Some(ends) = self.clip(from, to) {
            self.painter()
                .extend(Shape::dashed_line(&ends, stroke, 4.0, 4.0));
        }
    }

    /// The visible part of a line. Cutting it in `f64` keeps its direction true at any
    /// zoom.
    fn clip(&self, from: DVec2, to: DVec2) -> Option<[Pos2; 2]> {
        let (Bounds { min, max }, step) = (self.region(), to - from);
        let (at_min, at_max) = ((min - from) / step, (max - from) / step);
        let (enter, leave) = (
            at_min.min(at_max).max_element().max(0.0),
            at_min.max(at_max).min_element().min(1.0),
        );
        (enter < leave && step != DVec2::ZERO)
            .then(|| [enter, leave].map(|share| self.pos((from + step * share).clamp(min, max))))
    }

    pub fn arrow(&self, from: DVec2, to: DVec2, stroke: Stroke) {
        let direction = (to - from).normalize_or(DVec2::X);
        let base = to - direction * self.units(10.0);
        if from.distance(to) > self.units(10.0) {
            self.line(from, base, stroke);
        }
        if let Some(tip) = self.spot(to) {
            let wing = direction.perp() * self.units(4.5);
            let head = vec![tip, self.pos(base - wing), self.pos(base + wing)];
            self.painter()
                .add(Shape::convex_polygon(head, stroke.color, Stroke::NONE));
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
        area.sides()
            .into_iter()
            .for_each(|[from, to]| self.line(from, to, stroke));
    }

    pub fn fill(&self, area: Bounds, color: Color32) {
        self.painter().rect_filled(
            egui::Rect::from_two_pos(self.pos(area.min), self.pos(area.max)),
            0.0,
            color,
        );
    }

    /// A circle whose radius is in world units.
    pub fn circle(&self, center: DVec2, radius: f64, fill: Color32, stroke: Stroke) {
        if self.region().distance_to(center) <= radius {
            self.painter().circle(
                self.pos(center),
                (radius * self.viewport.zoom()) as f32,
                fill,
                stroke,
            );
        }
    }

    /// Writes `text` beside `point`, off towards the world direction `side`.
    pub fn label(&self, point: DVec2, side: DVec2, text: impl ToString, color: Color32) {
        let Some(spot) = self.spot(point) else { return };
        let galley =
            self.painter()
                .layout_no_wrap(text.to_string(), FontId::proportional(12.5), color);
        let side = side.normalize_or(DVec2::Y).as_vec2();
        let center =
            spot + egui::vec2(side.x, -side.y) * (0.5 * galley.size() + egui::Vec2::splat(12.0));
        let rect = Align2::CENTER_CENTER.anchor_size(center, galley.size());
        self.painter().rect_filled(
            rect.expand2(egui::vec2(3.0, 0.5)),
            4.0,
            self.theme().faded(self.theme().canvas, 0.72),
        );
        self.painter().galley(rect.min, galley, color);
    }
}

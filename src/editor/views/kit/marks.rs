//! What overlays paint on the canvas, and the handles that they let the user drag.

use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{
    self, Align2, Area, Color32, CursorIcon, Id, Mesh, Order, Pos2, Sense, Stroke,
};

use super::{Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets::paint_knot;
use crate::geometry::{Bezier, Curve, Join, PointId, Spline};

/// On a curve with more anchors no point is coloured, to keep frames quick.
const MAX_COLORED_ANCHORS: usize = 500;
/// A control polygon with more points gets no dots, which would hide its lines.
const MAX_DOTTED_POINTS: usize = 200;
/// How far a traced curve may be from the true one: too little to see.
const FLATTENING_PIXELS: f64 = 0.15;
/// A filled polygon's corners are clamped to this, where an `f32` still resolves a
/// pixel.
const MAX_PIXEL: f64 = 1e6;

/// The side of the square in which a handle can be grabbed, in pixels.
const HANDLE_SIZE: f32 = 22.0;
const HANDLE_RADIUS: f32 = 9.0;
const HOVERED_HANDLE_RADIUS: f32 = 12.0;
/// A handle stays this many pixels inside the canvas, so that it doesn't cover a panel.
const HANDLE_MARGIN: f32 = 10.0;
/// It still shows this far into the margin, so that rounding doesn't hide one that was
/// dragged to the edge.
const HANDLE_SLACK: f32 = 2.0;

impl Canvas<'_> {
    /// Where a world point is painted, even if it is far out of sight.
    fn clamped_pos(&self, point: DVec2) -> Pos2 {
        let limit = DVec2::splat(MAX_PIXEL);
        let pixel = self.viewport.to_window(point).clamp(-limit, limit);
        egui::pos2(pixel.x as f32, pixel.y as f32)
    }

    /// A distance from `point` that is out of sight in every direction. A line that
    /// long looks endless.
    pub(in crate::editor) fn distance_past_view(&self, point: DVec2) -> f64 {
        let region = self.region();
        region.size().length() + region.distance_to(point)
    }

    pub(in crate::editor) fn trace_bezier(&self, bezier: &Bezier, stroke: Stroke) {
        let mut run = Vec::new();
        let tolerance = self.units(FLATTENING_PIXELS);
        bezier.flatten_within(self.region(), tolerance, |from, to| {
            // Flattening skips what is out of sight, so a gap starts a new polyline.
            if run.last() != Some(&from) {
                self.trace(std::mem::replace(&mut run, vec![from]), stroke);
            }
            run.push(to);
        });
        self.trace(run, stroke);
    }

    /// Nothing is painted of a curve that is not valid.
    pub(in crate::editor) fn trace_curve(&self, curve: &Curve, stroke: Stroke) {
        if let Ok(spline) = curve.to_spline() {
            self.trace_spline(&spline, stroke);
        }
    }

    pub(in crate::editor) fn trace_spline(&self, spline: &Spline, stroke: Stroke) {
        for bezier in (0..spline.knots().len()).filter_map(|knot| spline.segment(knot)) {
            self.trace_bezier(&bezier, stroke);
        }
    }

    /// The polynomial through the curve's anchors, unless the curve is that already.
    pub(in crate::editor) fn trace_interpolant(&self, subject: &Subject) {
        if !subject.is_interpolant()
            && let Ok(interpolant) = subject.interpolant()
        {
            let stroke = Stroke::new(1.2, subject.theme.faint);
            self.trace_curve(&interpolant.curve.into(), stroke);
        }
    }

    /// Thin lines, with a dot at each point.
    pub(in crate::editor) fn control_polygon(&self, points: &[DVec2], color: Color32) {
        for leg in points.windows(2) {
            self.trace([leg[0], leg[1]], Stroke::new(1.2, color));
        }
        if points.len() <= MAX_DOTTED_POINTS {
            for &point in points {
                self.dot(point, 3.0, color);
            }
        }
    }

    /// A tinted and outlined polygon, filled as a triangle fan.
    pub(in crate::editor) fn convex_polygon(&self, corners: &[DVec2], color: Color32) {
        let tint = self.theme().faded(color, 0.1);
        let mut fan = Mesh::default();
        for &corner in corners {
            fan.colored_vertex(self.clamped_pos(corner), tint);
        }
        for i in 2..corners.len() as u32 {
            fan.add_triangle(0, i - 1, i);
        }
        self.painter().add(fan);

        let next_corners = corners.iter().cycle().skip(1);
        for (&from, &to) in corners.iter().zip(next_corners) {
            self.line(from, to, Stroke::new(1.3, color));
        }
    }

    /// The point that a construction arrives at.
    pub(in crate::editor) fn result_dot(&self, point: DVec2) {
        self.outlined_dot(point, self.theme().strong);
    }

    /// A dot that stands out from the lines below it.
    pub(in crate::editor) fn outlined_dot(&self, point: DVec2, color: Color32) {
        self.dot(point, 7.0, self.theme().canvas);
        self.dot(point, 5.0, color);
    }

    /// A ring with which the user drags `point`. `name` tells it from other handles.
    pub(in crate::editor) fn drag_handle(&self, name: &str, point: &mut DVec2, color: Color32) {
        let allowed = self.painter().clip_rect().shrink(HANDLE_MARGIN);
        let Some(center) = self.spot(*point) else {
            return;
        };
        if !allowed.expand(HANDLE_SLACK).contains(center) {
            return;
        }

        // It is an egui area of its own, so the canvas's tools don't see the drag.
        let size = egui::Vec2::splat(HANDLE_SIZE);
        let area = Area::new(Id::new(("drag handle", name)))
            .order(Order::Middle)
            .pivot(Align2::CENTER_CENTER)
            .fixed_pos(center)
            .constrain(false)
            .default_size(size)
            .fade_in(false);
        let shown = area.show(self.painter().ctx(), |ui| {
            ui.allocate_response(size, Sense::drag())
        });
        let response = shown.inner.on_hover_cursor(CursorIcon::Grab);
        if response.drag_delta() != egui::Vec2::ZERO
            && let Some(pointer) = response.interact_pointer_pos()
        {
            let Pos2 { x, y } = allowed.clamp(pointer);
            *point = self.viewport.to_world(dvec2(x.into(), y.into()));
        }

        let halo_radius = if response.hovered() {
            HOVERED_HANDLE_RADIUS
        } else {
            HANDLE_RADIUS
        };
        self.dot(*point, halo_radius, self.theme().faded(color, 0.25));
        self.ring(*point, HANDLE_RADIUS, Stroke::new(1.5, color));
        self.dot(*point, 3.0, color);
    }
}

/// Paints the control points of the curve in focus over their handles, each in its own
/// colour.
pub(in crate::editor) fn paint_points(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    if subject.shape.anchor_count() > MAX_COLORED_ANCHORS {
        return;
    }
    for (id, point) in subject.shape.points() {
        let Some(center) = canvas.spot(point) else {
            continue;
        };
        let color = subject.point_color(id);
        let paint_anchor =
            |join| paint_knot(canvas.painter(), center, join, 6.0, color, subject.theme);
        match (id, subject.shape) {
            // Only a spline's anchors have a choice of join, which their marks show.
            (PointId::Anchor(knot), Curve::Spline(spline)) => {
                paint_anchor(spline.knots()[knot].join);
            }
            (PointId::Anchor(_), _) => paint_anchor(Join::C1),
            (PointId::Control { knot, index }, Curve::Spline(spline))
                if spline.is_computed(knot, index) =>
            {
                canvas.dot(point, 2.5, color);
            }
            (PointId::Control { .. } | PointId::Velocity(_), _) => canvas.dot(point, 4.8, color),
        }
    }
}

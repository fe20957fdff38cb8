//! What overlays paint on the canvas, and the handles that they let the user drag.

use bevy::math::{DVec2, dvec2};
use bevy_egui::egui::{
    self, Align2, Area, Color32, CursorIcon, Id, Mesh, Order, Pos2, Sense, Stroke,
};

use super::{Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets::paint_knot;
use crate::geometry::{Bezier, Curve, Join, PointId, Spline};

/// Of a curve with more anchors than this, no point is coloured.
const MOST_COLOURED: usize = 500;

impl Canvas<'_> {
    fn far_spot(&self, point: DVec2) -> Pos2 {
        let pixel = self
            .viewport
            .to_window(point)
            .clamp(DVec2::splat(-1e6), DVec2::splat(1e6));
        egui::pos2(pixel.x as f32, pixel.y as f32)
    }

    pub(in crate::editor) fn trace_bezier(&self, bezier: &Bezier, stroke: Stroke) {
        let mut run = Vec::new();
        bezier.flatten_within(self.region(), self.units(0.15), |from, to| {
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
        let segments = (0..spline.knots().len()).filter_map(|knot| spline.segment(knot));
        segments.for_each(|bezier| self.trace_bezier(&bezier, stroke));
    }

    /// The polynomial through the curve's anchors, unless the curve is that already.
    pub(in crate::editor) fn trace_interpolant(&self, subject: &Subject) {
        if !matches!(subject.shape, Curve::Lagrange(_))
            && let Ok(interpolant) = subject.interpolant()
        {
            self.trace_curve(
                &interpolant.curve.into(),
                Stroke::new(1.2, subject.theme.faint),
            );
        }
    }

    /// A control polygon: thin lines, with a dot at each point.
    pub(in crate::editor) fn cage(&self, points: &[DVec2], color: Color32) {
        points
            .windows(2)
            .for_each(|leg| self.trace([leg[0], leg[1]], Stroke::new(1.2, color)));
        points
            .iter()
            .filter(|_| points.len() <= 200)
            .for_each(|&point| self.dot(point, 3.0, color));
    }

    /// A convex polygon, tinted and outlined.
    pub(in crate::editor) fn shade(&self, corners: &[DVec2], color: Color32) {
        let mut fan = Mesh::default();
        for &corner in corners {
            fan.colored_vertex(self.far_spot(corner), self.theme().faded(color, 0.1));
        }
        (2..corners.len() as u32).for_each(|i| fan.add_triangle(0, i - 1, i));
        self.painter().add(fan);
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            self.line(from, to, Stroke::new(1.3, color));
        }
    }

    /// The point that a construction arrives at.
    pub(in crate::editor) fn result(&self, point: DVec2) {
        self.bead(point, self.theme().strong);
    }

    /// A dot that stands out from the lines below it.
    pub(in crate::editor) fn bead(&self, point: DVec2, color: Color32) {
        self.dot(point, 7.0, self.theme().canvas);
        self.dot(point, 5.0, color);
    }

    /// A ring that drags `point`. It is a window of its own, so the canvas doesn't see
    /// the drag.
    pub(in crate::editor) fn grip(&self, name: &str, point: &mut DVec2, color: Color32) {
        let room = self.painter().clip_rect().shrink(10.0);
        let Some(spot) = self
            .spot(*point)
            .filter(|&spot| room.expand(2.0).contains(spot))
        else {
            return;
        };
        let area = Area::new(Id::new(("grip", name)))
            .order(Order::Middle)
            .pivot(Align2::CENTER_CENTER);
        let area = area
            .fixed_pos(spot)
            .constrain(false)
            .default_size([22.0; 2])
            .fade_in(false);
        let shown = area.show(self.painter().ctx(), |ui| {
            ui.allocate_response([22.0; 2].into(), Sense::drag())
        });
        let response = shown.inner.on_hover_cursor(CursorIcon::Grab);
        if response.drag_delta() != egui::Vec2::ZERO
            && let Some(Pos2 { x, y }) = response
                .interact_pointer_pos()
                .map(|pointer| room.clamp(pointer))
        {
            *point = self.viewport.to_world(dvec2(x.into(), y.into()));
        }
        self.dot(
            *point,
            if response.hovered() { 12.0 } else { 9.0 },
            self.theme().faded(color, 0.25),
        );
        self.ring(*point, 9.0, Stroke::new(1.5, color));
        self.dot(*point, 3.0, color);
    }
}

/// Paints the control points of the curve in focus over their handles, each in its own
/// colour.
pub(in crate::editor) fn paint_points(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus
        .get()
        .filter(|subject| subject.shape.anchor_count() <= MOST_COLOURED)
    else {
        return;
    };
    for (id, point) in subject.shape.points() {
        let (Some(spot), color) = (canvas.spot(point), subject.color(id)) else {
            continue;
        };
        match (id, subject.shape) {
            (PointId::Anchor(knot), Curve::Spline(spline)) => {
                paint_knot(
                    canvas.painter(),
                    spot,
                    spline.knots()[knot].join,
                    6.0,
                    color,
                    subject.theme,
                );
            }
            (PointId::Control { knot, index }, Curve::Spline(spline))
                if spline.is_computed(knot, index) =>
            {
                canvas.dot(point, 2.5, color)
            }
            (PointId::Anchor(_), _) => {
                paint_knot(canvas.painter(), spot, Join::C1, 6.0, color, subject.theme)
            }
            _ => canvas.dot(point, 4.8, color),
        }
    }
}

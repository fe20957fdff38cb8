//! The lines, points and arrows of the 3D view. They are faint where a surface is in
//! front of them.

use std::iter::once;

use bevy::math::{DAffine3, DVec2, DVec3, dvec3};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Shape, Stroke};

use super::SpaceObjects;
use super::shading::Picture;
use crate::ecs::SurfaceShape;
use crate::editor::state::{ParallelProjection, SpaceHandle};
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bezier, BezierPatch, Curve, Frame, Surface};

/// With more points than this, a net would hide its surface, and only one patch's is
/// shown.
const MOST_POINTS: usize = 2000;
/// A line is tested against the depth buffer in pieces of about this length.
const PIECE_PIXELS: f64 = 4.0;
/// Bounds the work for an edge that runs far out of the view.
const MOST_PIECES: f64 = 256.0;
/// A shorter arrow points almost at the eye, and is left out.
const SHORTEST_ARROW_PIXELS: f64 = 6.0;
/// The length of a unit vector's arrow, seen from the side.
const UNIT_ARROW_PIXELS: f64 = 64.0;
/// The floor's cells are the power of two in size that shows nearest to this.
const FLOOR_CELL_PIXELS: f64 = 56.0;
/// How many cells the floor reaches from its middle.
const FLOOR_CELLS: i32 = 5;

// How strongly each thing shows where it is behind a surface. What explains the surface
// shows more than what only surrounds it.
const INVISIBLE: f32 = 0.0;
const HIDDEN_CURVE: f32 = 0.25;
const HIDDEN_NET: f32 = 0.3;
const HIDDEN_ROW_CONSTRUCTION: f32 = 0.35;
const HIDDEN_COLUMN_CONSTRUCTION: f32 = 0.45;
const HIDDEN_PROFILE_GUIDE: f32 = 0.6;

fn pos(pixel: DVec2) -> Pos2 {
    pixel.as_vec2().to_array().into()
}

pub(super) struct Pen<'a> {
    pub painter: &'a egui::Painter,
    pub theme: &'static Theme,
    pub projection: ParallelProjection,
    pub picture: &'a Picture,
}

/// A short part of a line, which counts as all hidden or all in sight.
struct Piece {
    from: DVec3,
    to: DVec3,
    is_hidden: bool,
}

impl Pen<'_> {
    pub fn axis_color(&self, number: usize) -> Color32 {
        let series = self.theme.series;
        [series[0], series[3], series[1]][number]
    }

    /// Draws a polyline, faded to `hidden_strength` where it is behind a surface.
    fn polyline(&self, points: &[DVec3], stroke: Stroke, hidden_strength: f32) {
        let edges = points.array_windows();
        let pieces: Vec<_> = edges.flat_map(|&edge| self.pieces(edge)).collect();
        for run in pieces.chunk_by(|a, b| a.is_hidden == b.is_hidden) {
            let color = if run[0].is_hidden {
                self.theme.faded(stroke.color, hidden_strength)
            } else {
                stroke.color
            };
            let corners = once(run[0].from).chain(run.iter().map(|piece| piece.to));
            let spots = corners.map(|corner| self.spot(corner)).collect();
            self.painter.line(spots, Stroke { color, ..stroke });
        }
    }

    fn pieces(&self, [from, to]: [DVec3; 2]) -> impl Iterator<Item = Piece> {
        let pixels = self.projection.pixels(to - from).length();
        let count = (pixels / PIECE_PIXELS).ceil().clamp(1.0, MOST_PIECES);
        let at = move |index: f64| from.lerp(to, index / count);
        (0..count as u32).map(f64::from).map(move |index| Piece {
            from: at(index),
            to: at(index + 1.0),
            is_hidden: self.picture.hides(at(index + 0.5)),
        })
    }

    pub fn curve(&self, bezier: &Bezier<DVec3>, stroke: Stroke) {
        self.polyline(&self.projection.flatten(bezier), stroke, HIDDEN_CURVE);
    }

    pub fn spot(&self, point: DVec3) -> Pos2 {
        pos(self.projection.pixel(point))
    }

    fn dot(&self, point: DVec3, radius: f32, color: Color32) {
        let is_hidden = self.picture.hides(point);
        let strength = if is_hidden { HIDDEN_NET } else { 1.0 };
        let fill = self.theme.faded(color, strength);
        let rim = Stroke::new(1.0, self.theme.faded(self.theme.canvas, strength));
        self.painter.circle(self.spot(point), radius, fill, rim);
    }

    /// An arrow between two pixels, with its name beyond the tip.
    pub fn arrow(&self, from: DVec2, to: DVec2, name: &str, color: Color32) {
        let Some(direction) = (to - from).try_normalize() else {
            return;
        };
        if from.distance(to) <= SHORTEST_ARROW_PIXELS {
            return;
        }
        let painter = self.painter;
        // The canvas's colour goes under the shaft and the name, so that they show on
        // any surface.
        let backdrop = |strength| self.theme.faded(self.theme.canvas, strength);

        let base = to - direction * 9.0;
        let shaft = [from, base].map(pos);
        painter.line_segment(shaft, Stroke::new(4.0, backdrop(0.6)));
        painter.line_segment(shaft, Stroke::new(2.0, color));

        let wing = direction.perp() * 4.0;
        let head = [to, base + wing, base - wing].map(pos);
        painter.add(Shape::convex_polygon(head.into(), color, Stroke::NONE));

        let label = pos(to + direction * 10.0);
        let font = FontId::proportional(12.5);
        painter.circle_filled(label, 8.0, backdrop(0.8));
        painter.text(label, Align2::CENTER_CENTER, name, font, color);
    }

    fn unit_vector(&self, from: DVec3, unit: DVec3, name: &str, color: Color32) {
        let projection = &self.projection;
        let tip = from + unit * UNIT_ARROW_PIXELS / projection.zoom;
        self.arrow(projection.pixel(from), projection.pixel(tip), name, color);
    }

    /// A square of the plane z = 0, under the middle of the view.
    pub fn floor(&self) {
        let exponent = (FLOOR_CELL_PIXELS / self.projection.zoom).log2().round();
        let cell = 2_f64.powf(exponent);
        let middle = (self.projection.center / cell).round().with_z(0.0);
        let at = |x, y| (middle + dvec3(x, y, 0.0)) * cell;
        let stroke = Stroke::new(1.0, self.theme.faded(self.theme.outline, 0.6));
        let edge = f64::from(FLOOR_CELLS);
        for line in (-FLOOR_CELLS..=FLOOR_CELLS).map(f64::from) {
            self.polyline(&[at(-edge, line), at(edge, line)], stroke, INVISIBLE);
            self.polyline(&[at(line, -edge), at(line, edge)], stroke, INVISIBLE);
        }
    }

    /// The points that shape `object`, and the lines between them. Those of
    /// `chosen_patch` stand out.
    pub fn net(&self, objects: &SpaceObjects, object: Entity, chosen_patch: usize) {
        let theme = self.theme;
        let handles = objects.handles(object);
        let shows_all = handles.len() <= MOST_POINTS;
        if let Ok(curve) = objects.curves.get(objects.spine(object)) {
            let seam = curve.points.first().filter(|_| curve.closed);
            let polygon: Vec<_> = curve.points.iter().chain(seam).copied().collect();
            self.polyline(&polygon, Stroke::new(1.0, theme.faint), HIDDEN_CURVE);
        }
        if let Some((_, profile, plane)) = objects.profile(object) {
            self.profile(profile, plane);
        }
        if let Ok(SurfaceShape(Surface::Patches(patches))) = objects.surfaces.get(object) {
            for (index, patch) in patches.iter().enumerate() {
                if index == chosen_patch {
                    self.patch_net(&patch.rows, theme.text, HIDDEN_NET);
                } else if shows_all {
                    self.patch_net(&patch.rows, theme.faded(theme.faint, 0.4), INVISIBLE);
                }
            }
        }
        for (handle, at) in handles {
            let is_of_other_patch =
                matches!(handle, SpaceHandle::Net(_, [patch, ..]) if patch != chosen_patch);
            if !is_of_other_patch {
                self.dot(at, 4.5, theme.strong);
            } else if shows_all && !self.picture.hides(at) {
                self.dot(at, 2.5, theme.text);
            }
        }
    }

    fn patch_net(&self, rows: &[Vec<DVec3>], color: Color32, hidden_strength: f32) {
        let stroke = Stroke::new(1.0, color);
        for row in rows {
            self.polyline(row, stroke, hidden_strength);
        }
        for index in 0..rows[0].len() {
            let column: Vec<_> = rows.iter().map(|row| row[index]).collect();
            self.polyline(&column, stroke, hidden_strength);
        }
    }

    fn profile(&self, profile: &Curve, plane: DAffine3) {
        let Ok(path) = profile.path() else { return };
        let to_space = |point: &DVec2| plane.transform_point3(point.extend(0.0));
        let stroke = Stroke::new(1.0, self.theme.faint);
        let guide = |line: &[DVec3]| self.polyline(line, stroke, HIDDEN_PROFILE_GUIDE);
        for segment in path.segments() {
            let Ok(in_space) = Bezier::new(segment.bezier().points().iter().map(to_space)) else {
                continue;
            };
            self.curve(&in_space, Stroke::new(2.0, self.theme.strong));
            let polygon = in_space.points();
            match profile {
                // A cubic's controls read as two tangent handles.
                Curve::Spline(_) if in_space.degree() == 3 => polygon.chunks(2).for_each(guide),
                Curve::Spline(_) | Curve::Bezier(_) => guide(polygon),
                // The user doesn't edit these by their Bézier points.
                Curve::Hermite(_)
                | Curve::Lagrange(_)
                | Curve::CatmullRom(_)
                | Curve::BSpline(_)
                | Curve::Subdivision(_)
                | Curve::Equation(_) => {}
            }
        }
    }

    /// De Casteljau's construction along each row at `u`, and then on their points at
    /// `v`.
    pub fn construction(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let [row_color, column_color, ..] = self.theme.series;
        for row in patch.rows() {
            // The first level is the row itself, which the net shows.
            for level in row.shells(u).into_iter().skip(1) {
                self.polyline(&level, Stroke::new(1.0, row_color), HIDDEN_ROW_CONSTRUCTION);
            }
        }
        let column = patch.at_u(u);
        let stroke = Stroke::new(1.5, column_color);
        for level in column.shells(v) {
            self.polyline(&level, stroke, HIDDEN_COLUMN_CONSTRUCTION);
        }
        for &point in column.points() {
            self.dot(point, 3.0, row_color);
        }
    }

    /// The point at (u, v), with its two iso-curves and its normal.
    pub fn place(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let column = patch.at_u(u);
        let stroke = Stroke::new(1.5, self.theme.strong);
        self.curve(&column, stroke);
        self.curve(&patch.at_v(v), stroke);
        let point = column.position(v);
        if let Some(normal) = patch.normal(u, v) {
            self.unit_vector(point, normal, "n", self.theme.warning);
        }
        self.dot(point, 5.0, self.theme.warning);
    }

    /// A moving frame's tangent, normal and binormal.
    pub fn frame(&self, frame: Frame) {
        let origin = frame.position;
        self.unit_vector(origin, frame.tangent, "T", self.axis_color(0));
        self.unit_vector(origin, frame.normal, "N", self.axis_color(1));
        self.unit_vector(origin, frame.binormal, "B", self.axis_color(2));
        let spot = self.spot(origin);
        self.painter.circle_filled(spot, 5.0, self.theme.strong);
    }
}

//! The lines, points and arrows of the 3D view. They are faint where a surface is in
//! front of them.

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

fn pos(pixel: DVec2) -> Pos2 {
    pixel.as_vec2().to_array().into()
}

pub(super) struct Pen<'a> {
    pub painter: &'a egui::Painter,
    pub theme: &'static Theme,
    pub projection: ParallelProjection,
    pub picture: &'a Picture,
}

impl Pen<'_> {
    pub fn axis_color(&self, number: usize) -> Color32 {
        [
            self.theme.series[0],
            self.theme.series[3],
            self.theme.series[1],
        ][number]
    }

    /// Draws the parts of a polyline that are behind a surface at the strength
    /// `behind`.
    fn polyline(&self, points: &[DVec3], stroke: Stroke, behind: f32) {
        // Short pieces, each with its two ends and whether it is hidden.
        let mut pieces = Vec::new();
        for &[from, to] in points.array_windows() {
            let steps = (self.projection.pixels(to - from).length() / 4.0)
                .ceil()
                .clamp(1.0, 256.0);
            let at = |step: f64| from.lerp(to, step / steps);
            for step in (0..steps as u32).map(f64::from) {
                pieces.push((
                    [at(step), at(step + 1.0)],
                    self.picture.hides(at(step + 0.5)),
                ));
            }
        }
        for run in pieces.chunk_by(|(_, a), (_, b)| a == b) {
            let ([start, _], hidden) = run[0];
            let line = [start]
                .into_iter()
                .chain(run.iter().map(|&([_, end], _)| end));
            let color = if hidden {
                self.theme.faded(stroke.color, behind)
            } else {
                stroke.color
            };
            self.painter.line(
                line.map(|point| self.spot(point)).collect(),
                Stroke { color, ..stroke },
            );
        }
    }

    pub fn curve(&self, bezier: &Bezier<DVec3>, stroke: Stroke) {
        self.polyline(&self.projection.flatten(bezier), stroke, 0.25);
    }

    pub fn spot(&self, point: DVec3) -> Pos2 {
        pos(self.projection.pixel(point))
    }

    fn dot(&self, point: DVec3, radius: f32, color: Color32) {
        let strength = if self.picture.hides(point) { 0.3 } else { 1.0 };
        let rim = Stroke::new(1.0, self.theme.faded(self.theme.canvas, strength));
        self.painter.circle(
            self.spot(point),
            radius,
            self.theme.faded(color, strength),
            rim,
        );
    }

    /// An arrow between two pixels, with its name beyond the tip.
    pub fn arrow(&self, from: DVec2, to: DVec2, name: &str, color: Color32) {
        let Some(way) = (to - from)
            .try_normalize()
            .filter(|_| from.distance(to) > 6.0)
        else {
            return;
        };
        let (base, wing, label) = (to - way * 9.0, way.perp() * 4.0, pos(to + way * 10.0));
        let (shaft, head) = (
            [from, base].map(pos),
            [to, base + wing, base - wing].map(pos),
        );
        self.painter.line_segment(
            shaft,
            Stroke::new(4.0, self.theme.faded(self.theme.canvas, 0.6)),
        );
        self.painter.line_segment(shaft, Stroke::new(2.0, color));
        self.painter
            .add(Shape::convex_polygon(head.into(), color, Stroke::NONE));
        self.painter
            .circle_filled(label, 8.0, self.theme.faded(self.theme.canvas, 0.8));
        self.painter.text(
            label,
            Align2::CENTER_CENTER,
            name,
            FontId::proportional(12.5),
            color,
        );
    }

    fn direction(&self, from: DVec3, unit: DVec3, name: &str, color: Color32) {
        self.arrow(
            self.projection.pixel(from),
            self.projection
                .pixel(from + unit * 64.0 / self.projection.zoom),
            name,
            color,
        );
    }

    /// A square of the plane z = 0, under the middle of the view.
    pub fn floor(&self) {
        let step = 2_f64.powf((56.0 / self.projection.zoom).log2().round());
        let middle = (self.projection.center / step).round().with_z(0.0);
        let stroke = Stroke::new(1.0, self.theme.faded(self.theme.outline, 0.6));
        for line in (-5..=5).map(f64::from) {
            for ends in [[(-5.0, line), (5.0, line)], [(line, -5.0), (line, 5.0)]] {
                self.polyline(
                    &ends.map(|(x, y)| (middle + dvec3(x, y, 0.0)) * step),
                    stroke,
                    0.0,
                );
            }
        }
    }

    /// The points that shape `object`, and the lines between them.
    pub fn net(&self, objects: &SpaceObjects, object: Entity, chosen: usize) {
        let (handles, surface) = (objects.handles(object), objects.surfaces.get(object).ok());
        let shows_all = handles.len() <= MOST_POINTS;
        if let Ok(curve) = objects.curves.get(objects.spine(object)) {
            let seam = curve.points.first().filter(|_| curve.closed);
            let polygon: Vec<_> = curve.points.iter().chain(seam).copied().collect();
            self.polyline(&polygon, Stroke::new(1.0, self.theme.faint), 0.25);
        }
        if let Some((_, profile, plane)) = objects.profile(object) {
            self.profile(profile, plane);
        }
        if let Some(SurfaceShape(Surface::Patches(patches))) = surface {
            for (index, patch) in patches.iter().enumerate() {
                if index == chosen {
                    self.grid(&patch.rows, self.theme.text, 0.3);
                } else if shows_all {
                    self.grid(&patch.rows, self.theme.faded(self.theme.faint, 0.4), 0.0);
                }
            }
        }
        for (handle, at) in handles {
            let is_of_another =
                matches!(handle, SpaceHandle::Net(_, [patch, ..]) if patch != chosen);
            if !is_of_another {
                self.dot(at, 4.5, self.theme.strong);
            } else if shows_all && !self.picture.hides(at) {
                self.dot(at, 2.5, self.theme.text);
            }
        }
    }

    fn grid(&self, rows: &[Vec<DVec3>], color: Color32, behind: f32) {
        let columns = (0..rows[0].len()).map(|place| rows.iter().map(|row| row[place]).collect());
        for line in rows.iter().cloned().chain(columns) {
            self.polyline(&line, Stroke::new(1.0, color), behind);
        }
    }

    fn profile(&self, profile: &Curve, plane: DAffine3) {
        let Ok(path) = profile.path() else { return };
        let lift = |point: &DVec2| plane.transform_point3(point.extend(0.0));
        let guide = |line: &[DVec3]| self.polyline(line, Stroke::new(1.0, self.theme.faint), 0.6);
        for segment in path.segments() {
            let Ok(lifted) = Bezier::new(segment.bezier().points().iter().map(lift)) else {
                continue;
            };
            self.curve(&lifted, Stroke::new(2.0, self.theme.strong));
            match (profile, lifted.points()) {
                (Curve::Spline(_), arms @ [_, _, _, _]) => arms.chunks(2).for_each(guide),
                (Curve::Spline(_) | Curve::Bezier(_), polygon) => guide(polygon),
                _ => {}
            }
        }
    }

    /// De Casteljau's construction along each row at `u`, and then on their points at
    /// `v`.
    pub fn construction(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let ([first, second, ..], across) = (self.theme.series, patch.at_u(u));
        for shell in patch
            .rows()
            .iter()
            .flat_map(|row| row.shells(u).into_iter().skip(1))
        {
            self.polyline(&shell, Stroke::new(1.0, first), 0.35);
        }
        across
            .shells(v)
            .iter()
            .for_each(|shell| self.polyline(shell, Stroke::new(1.5, second), 0.45));
        across
            .points()
            .iter()
            .for_each(|&point| self.dot(point, 3.0, first));
    }

    /// The point at (u, v), with its two iso-curves and its normal.
    pub fn place(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let across = patch.at_u(u);
        for curve in [&across, &patch.at_v(v)] {
            self.curve(curve, Stroke::new(1.5, self.theme.strong));
        }
        if let Some(normal) = patch.normal(u, v) {
            self.direction(across.position(v), normal, "n", self.theme.warning);
        }
        self.dot(across.position(v), 5.0, self.theme.warning);
    }

    pub fn frame(
        &self,
        Frame {
            position,
            tangent,
            normal,
            binormal,
            ..
        }: Frame,
    ) {
        for (number, (unit, name)) in [(tangent, "T"), (normal, "N"), (binormal, "B")]
            .into_iter()
            .enumerate()
        {
            self.direction(position, unit, name, self.axis_color(number));
        }
        self.painter
            .circle_filled(self.spot(position), 5.0, self.theme.strong);
    }
}

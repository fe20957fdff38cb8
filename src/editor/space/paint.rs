//! Painting the 3D view. Lines and points are faint where a surface is in front of them.

use bevy::math::{DVec2, DVec3, dvec3};
use bevy::prelude::*;
use bevy_egui::egui::{self, Align2, Color32, FontId, Pos2, Shape, Stroke};

use super::shading::{Picture, Subject};
use super::{Lens, Solids, SpaceView};
use crate::draw::Tint;
use crate::ecs::{Ride, RideSpeed, SurfaceShape};
use crate::editor::canvas::Canvas;
use crate::editor::input::{Chrome, Pointer};
use crate::editor::theme::{Theme, to_egui};
use crate::geometry::{Bezier, BezierPatch, Curve, Frame, PatchBasis, Surface};

/// With more points than this, a net would hide its surface, and only one patch's is shown.
const MOST_POINTS: usize = 2000;

pub(in crate::editor) fn paint(
    canvas: Canvas,
    mut view: ResMut<SpaceView>,
    solids: Solids,
    tints: Query<&Tint>,
    rides: Query<&Ride, With<RideSpeed>>,
    (pointer, chrome): (Res<Pointer>, Res<Chrome>),
) {
    let (painter, theme, lens) = (canvas.painter(), canvas.theme(), view.lens(&canvas.viewport));
    let (rect, context) = (painter.clip_rect(), painter.ctx());
    let color = |object| tints.get(object).map_or(theme.accent, |tint| to_egui(**tint));
    // Twice as fine smooths the outline, and can wait until the pointer lets go.
    let wanted =
        if view.is_dragging() || chrome.pointer_held { 1.0 } else { context.pixels_per_point().max(2.0) };
    let scale =
        wanted.min(context.input(|input| input.max_texture_side as f32 - 1.0) / rect.size().max_elem());
    let surfaces =
        solids.shown().filter(|&object| solids.meshes.contains(object)).map(|object| (object, color(object)));
    painter.rect_filled(rect, 0.0, theme.canvas);
    let iso_curves = view.iso_curves;
    view.picture.paint(
        painter,
        Subject { lens, rect, scale, iso_curves, surfaces: surfaces.collect() },
        &solids,
    );

    let pen = Pen { painter, theme, lens, picture: &view.picture };
    pen.floor();
    for object in solids.shown() {
        for segment in solids.paths.get(object).iter().flat_map(|framed| framed.path().segments()) {
            pen.curve(segment.bezier(), Stroke::new(2.5, color(object)));
        }
    }
    if let Some(object) = solids.shown().find(|&object| Some(object) == solids.scene.selection.object) {
        if view.net {
            pen.net(&solids, object, view.patch);
        }
        let built = solids.meshes.get(object).ok().filter(|_| view.construction);
        if let Some(patch) = built.as_ref().and_then(|built| built.patches.get(view.patch)) {
            // A Lagrange patch's Bézier net is none that the user sees.
            let is_lagrange = matches!(solids.surfaces.get(object), Ok(SurfaceShape(Surface::Patches(own))) if own.get(view.patch).is_some_and(|own| own.basis == PatchBasis::Lagrange));
            if !is_lagrange {
                pen.construction(patch, view.uv);
            }
            pen.place(patch, view.uv);
        }
    }
    solids.shown().filter_map(|object| rides.get(object).ok()?.frame).for_each(|frame| pen.frame(frame));

    let hovered = pointer.on_canvas.then(|| view.handle_at(&solids, &lens, pointer.pixel)).flatten();
    for (handle, color) in
        [(hovered.filter(|_| !view.is_dragging()), theme.faint), (view.handle, theme.strong)]
    {
        if let Some(at) = handle.and_then(|handle| solids.position(handle)) {
            painter.circle_stroke(pos(lens.pixel(at)), 9.0, Stroke::new(2.0, color));
        }
    }
    for (number, _, [from, to]) in view.arrows(&solids, &lens) {
        pen.arrow(from, to, ["x", "y", "z"][number], pen.axis_color(number));
    }
    let corner = DVec2::new(f64::from(rect.min.x) + 52.0, f64::from(rect.max.y) - 44.0);
    for (number, name) in ["x", "y", "z"].into_iter().enumerate() {
        pen.arrow(
            corner,
            corner + lens.pixels(DVec3::AXES[number]) * 30.0 / lens.zoom,
            name,
            pen.axis_color(number),
        );
    }
}

fn pos(pixel: DVec2) -> Pos2 {
    pixel.as_vec2().to_array().into()
}

struct Pen<'a> {
    painter: &'a egui::Painter,
    theme: &'static Theme,
    lens: Lens,
    picture: &'a Picture,
}

impl Pen<'_> {
    fn axis_color(&self, number: usize) -> Color32 {
        [self.theme.series[0], self.theme.series[3], self.theme.series[1]][number]
    }

    /// Draws the parts of a polyline that are behind a surface at the strength `behind`.
    fn polyline(&self, points: &[DVec3], stroke: Stroke, behind: f32) {
        let mut pieces = Vec::new();
        for &[from, to] in points.array_windows() {
            let steps = (self.lens.pixels(to - from).length() / 4.0).ceil().clamp(1.0, 256.0);
            let at = |step: f64| from.lerp(to, step / steps);
            pieces.extend(
                (0..steps as u32)
                    .map(f64::from)
                    .map(|step| (at(step), at(step + 1.0), self.picture.hides(at(step + 0.5)))),
            );
        }
        for same in pieces.chunk_by(|a, b| a.2 == b.2) {
            let line = [same[0].0].into_iter().chain(same.iter().map(|piece| piece.1));
            let color = stroke.color.gamma_multiply(if same[0].2 { behind } else { 1.0 });
            self.painter
                .line(line.map(|point| pos(self.lens.pixel(point))).collect(), Stroke { color, ..stroke });
        }
    }

    fn curve(&self, bezier: &Bezier<DVec3>, stroke: Stroke) {
        let mut points = vec![bezier.start()];
        let tolerance = (0.2 / self.lens.zoom).max(1e-5 * bezier.bounds().size().length());
        bezier.flatten(tolerance, |_, to| points.push(to));
        self.polyline(&points, stroke, 0.25);
    }

    fn dot(&self, point: DVec3, radius: f32, color: Color32) {
        let (center, strength) =
            (pos(self.lens.pixel(point)), if self.picture.hides(point) { 0.3 } else { 1.0 });
        self.painter.circle(
            center,
            radius,
            color.gamma_multiply(strength),
            Stroke::new(1.0, self.theme.canvas.gamma_multiply(strength)),
        );
    }

    fn arrow(&self, from: DVec2, to: DVec2, name: &str, color: Color32) {
        let Some(way) = (to - from).try_normalize().filter(|_| from.distance(to) > 6.0) else { return };
        let (base, wing) = (to - way * 9.0, way.perp() * 4.0);
        self.painter
            .line_segment([pos(from), pos(base)], Stroke::new(4.0, self.theme.canvas.gamma_multiply(0.6)));
        self.painter.line_segment([pos(from), pos(base)], Stroke::new(2.0, color));
        self.painter.add(Shape::convex_polygon(
            [to, base + wing, base - wing].map(pos).into(),
            color,
            Stroke::NONE,
        ));
        self.painter.circle_filled(pos(to + way * 10.0), 8.0, self.theme.canvas.gamma_multiply(0.8));
        self.painter.text(
            pos(to + way * 10.0),
            Align2::CENTER_CENTER,
            name,
            FontId::proportional(12.5),
            color,
        );
    }

    fn direction(&self, from: DVec3, unit: DVec3, name: &str, color: Color32) {
        self.arrow(self.lens.pixel(from), self.lens.pixel(from + unit * 64.0 / self.lens.zoom), name, color);
    }

    /// A square of the plane z = 0, under the middle of the view.
    fn floor(&self) {
        let step = 2_f64.powf((56.0 / self.lens.zoom).log2().round());
        let middle = (self.lens.center / step).round().with_z(0.0);
        for line in (-5..=5).map(f64::from) {
            for way in [dvec3(5.0, line, 0.0), dvec3(line, 5.0, 0.0)]
                .into_iter()
                .zip([dvec3(-5.0, line, 0.0), dvec3(line, -5.0, 0.0)])
            {
                self.polyline(
                    &[way.0, way.1].map(|end| (middle + end) * step),
                    Stroke::new(1.0, self.theme.outline.gamma_multiply(0.6)),
                    0.0,
                );
            }
        }
    }

    fn net(&self, solids: &Solids, object: Entity, chosen: usize) {
        let (guide, handles) = (Stroke::new(1.0, self.theme.faint), solids.handles(object));
        let surface = solids.surfaces.get(object).ok();
        if let Ok(curve) =
            solids.curves.get(surface.and_then(|surface| surface.along().copied()).unwrap_or(object))
        {
            self.polyline(&[&curve.points[..], &curve.points[..curve.closed.into()]].concat(), guide, 0.25);
        }
        if let Some((_, profile, plane)) = solids.profile(object) {
            let lift = |point: &DVec2| plane.transform_point3(point.extend(0.0));
            let path = profile.path().ok();
            for segment in path.iter().flat_map(|path| path.segments()) {
                let Ok(lifted) = Bezier::new(segment.bezier().points().iter().map(lift)) else { continue };
                self.curve(&lifted, Stroke::new(2.0, self.theme.strong));
                match (profile, lifted.points()) {
                    (Curve::Spline(_), &[a, b, c, d]) => {
                        [[a, b], [c, d]].iter().for_each(|arm| self.polyline(arm, guide, 0.6))
                    }
                    (Curve::Spline(_) | Curve::Bezier(_), polygon) => self.polyline(polygon, guide, 0.6),
                    _ => {}
                }
            }
        }
        if let Some(SurfaceShape(Surface::Patches(patches))) = surface {
            for (index, patch) in patches
                .iter()
                .enumerate()
                .filter(|&(index, _)| index == chosen || handles.len() <= MOST_POINTS)
            {
                let (color, behind) = if index == chosen {
                    (self.theme.text, 0.3)
                } else {
                    (self.theme.faint.gamma_multiply(0.4), 0.0)
                };
                let columns =
                    (0..patch.rows[0].len()).map(|place| patch.rows.iter().map(|row| row[place]).collect());
                patch
                    .rows
                    .iter()
                    .cloned()
                    .chain(columns)
                    .for_each(|line| self.polyline(&line, Stroke::new(1.0, color), behind));
            }
        }
        for &(handle, at) in &handles {
            match handle {
                super::Handle::Net(_, [patch, ..]) if patch != chosen => {
                    if handles.len() <= MOST_POINTS && !self.picture.hides(at) {
                        self.dot(at, 2.5, self.theme.text);
                    }
                }
                _ => self.dot(at, 4.5, self.theme.strong),
            }
        }
    }

    /// De Casteljau's construction along each row at `u`, and then on their points at `v`.
    fn construction(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let ([first, second, ..], across) = (self.theme.series, patch.at_u(u));
        for shell in patch.rows().iter().flat_map(|row| row.shells(u).into_iter().skip(1)) {
            self.polyline(&shell, Stroke::new(1.0, first), 0.35);
        }
        across.shells(v).iter().for_each(|shell| self.polyline(shell, Stroke::new(1.5, second), 0.45));
        across.points().iter().for_each(|&point| self.dot(point, 3.0, first));
    }

    /// The point at (u, v), with its two iso-curves and its normal.
    fn place(&self, patch: &BezierPatch, DVec2 { x: u, y: v }: DVec2) {
        let across = patch.at_u(u);
        [&across, &patch.at_v(v)]
            .into_iter()
            .for_each(|curve| self.curve(curve, Stroke::new(1.5, self.theme.strong)));
        if let Some(normal) = patch.normal(u, v) {
            self.direction(across.position(v), normal, "n", self.theme.warning);
        }
        self.dot(across.position(v), 5.0, self.theme.warning);
    }

    fn frame(&self, Frame { position, tangent, normal, binormal, .. }: Frame) {
        for (number, (unit, name)) in [(tangent, "T"), (normal, "N"), (binormal, "B")].into_iter().enumerate()
        {
            self.direction(position, unit, name, self.axis_color(number));
        }
        self.painter.circle_filled(pos(self.lens.pixel(position)), 5.0, self.theme.strong);
    }
}

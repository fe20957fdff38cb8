//! Control points, their handles and their labels.

use std::collections::BTreeSet;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke};

use super::{Canvas, Hit, Hover};
use crate::draw::Tint;
use crate::ecs::{CurvePath, CurveShape};
use crate::editor::state::{OpenScene, Part, Selection, Tool, Toolbox, is_packed};
use crate::editor::widgets::paint_knot;
use crate::editor::widgets::theme::to_egui;
use crate::geometry::{Bounds, Curve, Join, PointId, Side, Spline};

/// With more anchors than this in view, labels would hide the curve.
const MOST_LABELS: usize = 120;
/// With more than this, points shrink to dots.
const MOST_GLYPHS: usize = 1500;
/// They also do if they are closer than this on average.
const GLYPH_PIXELS: f32 = 14.0;

pub(super) fn paint_handles(
    canvas: Canvas,
    scene: OpenScene,
    tints: Query<&Tint>,
    hover: Res<Hover>,
    toolbox: Res<Toolbox>,
) {
    let (theme, selection) = (canvas.theme(), &*scene.selection);
    let has_handles = |(curve, shape, _): &(Entity, &CurveShape, _)| {
        !is_packed(shape) && scene.is_editable(*curve)
    };
    let mut anchors = 0;
    let has_room = |(_, shape, _): &(_, &CurveShape, _)| {
        anchors += shape.anchor_count();
        anchors <= MOST_GLYPHS
    };
    let mut curves: Vec<_> = scene
        .curves()
        .filter(has_handles)
        .take_while(has_room)
        .collect();
    // In a crowded scene only the selection shows its points.
    if anchors > MOST_GLYPHS {
        let mut chosen: BTreeSet<_> = selection
            .parts
            .keys()
            .copied()
            .filter(|_| selection.parts.len() <= MOST_LABELS)
            .collect();
        if let Some(Hit::Point(under, _) | Hit::Curve(under, _)) = hover.0 {
            chosen.insert(under);
        }
        curves = chosen
            .into_iter()
            .filter_map(|curve| scene.curve(curve))
            .filter(has_handles)
            .collect();
    }
    curves.sort_by_key(|(curve, ..)| selection.parts.contains_key(curve));
    let labelled = selection.parts.len() == 1 && toolbox.tool != Tool::Transform;
    for (curve, shape, path) in curves {
        let color = tints
            .get(curve)
            .map_or(theme.accent, |tint| to_egui(**tint));
        Painted {
            canvas: &canvas,
            curve,
            shape,
            path,
            color,
            selection,
            hover: hover.0,
            labelled,
        }
        .paint();
    }
}

struct Painted<'a> {
    canvas: &'a Canvas<'a>,
    curve: Entity,
    shape: &'a Curve,
    path: &'a CurvePath,
    color: Color32,
    selection: &'a Selection,
    hover: Option<Hit>,
    labelled: bool,
}

impl Painted<'_> {
    fn is_selected(&self) -> bool {
        self.selection.parts.contains_key(&self.curve)
    }

    fn point(&self, id: PointId) -> Option<DVec2> {
        self.shape
            .point(id)
            .map(|point| self.path.to_world().transform_point2(point))
    }

    fn anchors(&self) -> impl Iterator<Item = DVec2> {
        self.shape
            .anchors()
            .map(|anchor| self.path.to_world().transform_point2(anchor))
    }

    fn paint(&self) {
        let (canvas, theme) = (self.canvas, self.canvas.theme());
        let region = canvas.region();
        let in_view = self
            .anchors()
            .enumerate()
            .filter(|&(_, at)| region.contains(Bounds::at(at)));
        let visible: Vec<_> = in_view
            .map(|(index, at)| (index, at, canvas.pos(at)))
            .collect();
        // Marks that touch would hide the curve.
        let gaps: f32 = visible
            .windows(2)
            .map(|pair| pair[0].2.distance(pair[1].2).min(60.0))
            .sum();
        let room = if visible.len() > if self.is_selected() { 24 } else { 3 } {
            gaps / visible.len() as f32
        } else {
            f32::INFINITY
        };
        if visible.len() > MOST_GLYPHS || room < GLYPH_PIXELS {
            let stride = (visible.len() / MOST_GLYPHS)
                .max((10.0 / room.max(1e-3)) as usize)
                .max(1);
            visible
                .iter()
                .step_by(stride)
                .filter(|_| self.is_selected())
                .for_each(|&(_, at, _)| canvas.dot(at, 1.1, theme.text));
            let mut marked = match self.selection.parts.get(&self.curve) {
                Some(part @ Part::Anchors(anchors)) if !part.is_all_of(self.shape) => {
                    anchors.clone()
                }
                _ => BTreeSet::new(),
            };
            if let Some(Hit::Point(curve, PointId::Anchor(anchor))) = self.hover
                && curve == self.curve
            {
                marked.insert(anchor);
            }
            for id in marked.into_iter().map(PointId::Anchor) {
                self.point(id)
                    .into_iter()
                    .for_each(|at| _ = self.emphasise(id, at));
            }
            return;
        }
        let guide = Stroke::new(
            1.0,
            theme
                .faint
                .gamma_multiply(if self.is_selected() { 0.9 } else { 0.4 }),
        );
        match self.shape {
            // Its one point is only the origin of its formulas.
            Curve::Equation(_) if !self.is_selected() => return,
            Curve::Bezier(_) | Curve::BSpline(_) => self
                .anchors()
                .zip(
                    self.anchors()
                        .skip(1)
                        .chain(self.anchors().take(self.shape.is_closed().into())),
                )
                .for_each(|(from, to)| canvas.dashes(from, to, guide)),
            Curve::Spline(spline) if self.is_selected() => self.paint_controls(spline, guide),
            Curve::Hermite(_) => self.paint_velocities(),
            _ => {}
        }
        if let Some(Hit::Curve(curve, t)) = self.hover
            && curve == self.curve
        {
            canvas.dot(self.path.at(t).position(), 4.0, self.color);
        }
        for &(index, at, spot) in &visible {
            let join = if let Curve::Spline(spline) = self.shape {
                spline.knots()[index].join
            } else {
                Join::C1
            };
            let (radius, fill) = if self.is_selected() {
                (5.5, theme.strong)
            } else {
                (4.5, self.color)
            };
            paint_knot(
                canvas.painter(),
                spot,
                join,
                radius + self.emphasise(PointId::Anchor(index), at),
                fill,
                theme,
            );
            if self.is_selected()
                && self.labelled
                && visible.len() <= MOST_LABELS
                && room > 2.0 * GLYPH_PIXELS
                && !matches!(self.shape, Curve::Equation(_))
            {
                canvas.label(
                    at,
                    free_side(self.shape, self.path, index),
                    format_args!("P{index}"),
                    theme.text,
                );
            }
        }
    }

    /// Paints the halo of a hovered or selected point, and returns by how much the
    /// point swells.
    fn emphasise(&self, id: PointId, at: DVec2) -> f32 {
        let hovered = self.hover == Some(Hit::Point(self.curve, id));
        if hovered {
            self.canvas
                .dot(at, 13.0, self.canvas.theme().faded(self.color, 0.35));
        }
        let is_chosen = match id {
            PointId::Anchor(anchor) => self.selection.has_anchor(self.curve, anchor),
            _ => (self.selection.object, self.selection.point) == (Some(self.curve), Some(id)),
        };
        if is_chosen {
            self.canvas.ring(at, 10.5, Stroke::new(2.0, self.color));
        }
        f32::from(hovered)
    }

    fn paint_controls(&self, spline: &Spline, guide: Stroke) {
        let (canvas, theme) = (self.canvas, self.canvas.theme());
        let region = canvas.region();
        for (knot, segment) in self.path.segments().iter().enumerate() {
            let points = segment.bezier().points();
            if !points
                .iter()
                .copied()
                .fold(Bounds::at(points[0]), Bounds::including)
                .intersects(region)
            {
                continue;
            }
            let [start, controls @ .., end] = points else {
                continue;
            };
            let Some((first, last)) = controls.first().zip(controls.last()) else {
                continue;
            };
            canvas.line(*start, *first, guide);
            canvas.line(*last, *end, guide);
            if controls.len() > 2 {
                controls
                    .windows(2)
                    .for_each(|pair| canvas.dashes(pair[0], pair[1], guide));
            }
            for (index, &at) in controls.iter().enumerate() {
                if spline.is_computed(knot, index) {
                    canvas.dot(at, 2.0, guide.color);
                } else {
                    let radius = 3.5 + self.emphasise(PointId::Control { knot, index }, at);
                    canvas.dot(at, radius, theme.canvas);
                    canvas.ring(at, radius, Stroke::new(1.5, theme.text));
                }
            }
        }
    }

    fn paint_velocities(&self) {
        let color = if self.is_selected() {
            self.canvas.theme().text
        } else {
            self.canvas.theme().faded(self.color, 0.55)
        };
        for (knot, at) in self.anchors().enumerate() {
            let Some(tip) = self.point(PointId::Velocity(knot)).filter(|&tip| tip != at) else {
                continue;
            };
            self.emphasise(PointId::Velocity(knot), tip);
            self.canvas.arrow(at, tip, Stroke::new(1.3, color));
            if self.is_selected() && self.shape.anchor_count() <= MOST_LABELS {
                self.canvas.label(
                    tip,
                    tip - at,
                    format_args!("v{knot}"),
                    self.canvas.theme().faint,
                );
            }
        }
    }
}

/// The direction from an anchor in which its label is least in the way: off the curve,
/// on the outside of its bend.
pub fn free_side(shape: &Curve, path: &CurvePath, index: usize) -> DVec2 {
    let anchor = |index| {
        shape
            .point(PointId::Anchor(index))
            .map(|at| path.to_world().transform_point2(at))
    };
    let at = anchor(index).unwrap_or_default();
    let count = shape.anchor_count();
    let neighbours = [(index + count - 1) % count, (index + 1) % count];
    let wraps = [index == 0, index + 1 == count].map(|at_end| at_end && !shape.is_closed());
    let towards = |side: usize| anchor(neighbours[side]).filter(|_| !wraps[side]);
    let away: DVec2 = (0..2)
        .filter_map(towards)
        .map(|other| (at - other).normalize_or_zero())
        .sum();
    let place = path.at(match shape {
        Curve::Bezier(_) | Curve::BSpline(_) => return away,
        Curve::Lagrange(_) if wraps.contains(&true) => return away,
        Curve::Lagrange(lagrange) => lagrange.parameters()[index],
        _ => index as f64 / path.segments().len() as f64,
    });
    let [arriving, leaving] =
        [Side::Arriving, Side::Leaving].map(|side| place.tangent(side).unwrap_or(DVec2::X));
    if arriving.dot(leaving) < 0.9 {
        arriving - leaving
    } else {
        leaving.perp() * leaving.perp().dot(away).signum()
    }
}

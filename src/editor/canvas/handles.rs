//! Painting control points, their handles and their labels, with less detail the more
//! crowded they are.

use std::collections::BTreeSet;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Pos2, Stroke};

use super::{Canvas, Hit, Hover, Tints, label_side};
use crate::ecs::{CurveCues, CurvePath, CurveShape};
use crate::editor::state::{OpenScene, Part, Selection, Tool, Toolbox, is_packed};
use crate::editor::widgets::paint_knot;
use crate::geometry::{Bounds, Curve, Join, PointId, Spline};

/// With more anchors than this in view, labels would hide the curve.
const MOST_LABELS: usize = 120;
/// With more than this, anchors shrink from marks to dots.
const MOST_MARKS: usize = 1500;
/// In a scene with too many anchors to mark, a selection of up to this many objects
/// still shows its own.
const MOST_SELECTED: usize = 120;

// The average spacing that anchors need for marks that don't touch, and for labels
// between those.
const MARK_SPACING_PIXELS: f32 = 14.0;
const LABEL_SPACING_PIXELS: f32 = 2.0 * MARK_SPACING_PIXELS;
/// Dots are thinned out to about this spacing, so that they don't merge into a line.
const DOT_SPACING_PIXELS: f32 = 10.0;
/// A longer gap counts as this, so that one of them can't make up for a cluster.
const LONGEST_GAP_PIXELS: f32 = 60.0;
/// Spares a division by zero where all anchors are on one spot.
const LEAST_SPACING_PIXELS: f32 = 1e-3;

// So few anchors are never crowded, however close. A selected curve is allowed more,
// since it is being edited.
const FEW_ANCHORS: usize = 3;
const FEW_SELECTED_ANCHORS: usize = 24;

pub(super) fn paint_handles(
    canvas: Canvas,
    scene: OpenScene,
    tints: Tints,
    hover: Res<Hover>,
    toolbox: Res<Toolbox>,
    cues: Query<&CurveCues>,
) {
    let selection = &*scene.selection;
    let mut curves = curves_with_handles(&scene, hover.0);
    // Selected curves go last, and so on top.
    curves.sort_by_key(|(curve, ..)| selection.parts.contains_key(curve));
    let allows_labels = selection.parts.len() == 1 && toolbox.tool != Tool::Transform;
    for (curve, shape, path) in curves {
        let handles = CurveHandles {
            canvas: &canvas,
            curve,
            shape,
            path,
            cues: cues.get(curve).ok(),
            color: tints.of(curve),
            selection,
            hover: hover.0,
            allows_labels,
        };
        handles.paint();
    }
}

/// All curves whose points can be edited, or in a crowded scene only the selected and
/// the hovered ones.
fn curves_with_handles<'a>(
    scene: &'a OpenScene,
    hover: Option<Hit>,
) -> Vec<(Entity, &'a CurveShape, &'a CurvePath)> {
    let has_handles = |(curve, shape, _): &(Entity, &CurveShape, &CurvePath)| {
        !is_packed(shape) && scene.is_editable(*curve)
    };
    let mut anchor_count = 0;
    let has_room = |(_, shape, _): &(Entity, &CurveShape, &CurvePath)| {
        anchor_count += shape.anchor_count();
        anchor_count <= MOST_MARKS
    };
    let editable = scene.curves().filter(has_handles);
    let with_room = editable.take_while(has_room).collect();
    if anchor_count <= MOST_MARKS {
        return with_room;
    }

    let mut chosen = BTreeSet::new();
    if scene.selection.parts.len() <= MOST_SELECTED {
        chosen.extend(scene.selection.parts.keys().copied());
    }
    if let Some(Hit::Point(hovered, _) | Hit::Curve(hovered, _)) = hover {
        chosen.insert(hovered);
    }
    let curves = chosen.into_iter().filter_map(|curve| scene.curve(curve));
    curves.filter(has_handles).collect()
}

/// One curve, with all that decides how its points look.
struct CurveHandles<'a> {
    canvas: &'a Canvas<'a>,
    curve: Entity,
    shape: &'a Curve,
    path: &'a CurvePath,
    cues: Option<&'a CurveCues>,
    color: Color32,
    selection: &'a Selection,
    hover: Option<Hit>,
    allows_labels: bool,
}

struct VisibleAnchor {
    index: usize,
    /// In the world.
    at: DVec2,
    pixel: Pos2,
}

impl CurveHandles<'_> {
    fn paint(&self) {
        let visible = self.visible_anchors();
        let spacing = self.average_spacing(&visible);
        if visible.len() > MOST_MARKS || spacing < MARK_SPACING_PIXELS {
            return self.paint_crowded(&visible, spacing);
        }
        // A typed curve's one point is only the origin of its formulas.
        let is_typed = self.shape.kind().is_typed();
        if is_typed && !self.is_selected() {
            return;
        }
        self.paint_guides();
        if let Some(Hit::Curve(curve, t)) = self.hover
            && curve == self.curve
        {
            self.canvas.dot(self.path.at(t).position(), 4.0, self.color);
        }
        let labels_fit = visible.len() <= MOST_LABELS && spacing > LABEL_SPACING_PIXELS;
        let is_labelled = self.is_selected() && self.allows_labels && labels_fit && !is_typed;
        for anchor in &visible {
            self.paint_mark(anchor);
            if is_labelled {
                self.paint_label(anchor);
            }
        }
    }

    fn is_selected(&self) -> bool {
        self.selection.parts.contains_key(&self.curve)
    }

    /// Where a point is in the world.
    fn point(&self, id: PointId) -> Option<DVec2> {
        let local = self.shape.point(id)?;
        Some(self.path.to_world().transform_point2(local))
    }

    /// Where the anchors are in the world.
    fn anchors(&self) -> impl Iterator<Item = DVec2> {
        let anchors = self.shape.anchors();
        anchors.map(|anchor| self.path.to_world().transform_point2(anchor))
    }

    fn visible_anchors(&self) -> Vec<VisibleAnchor> {
        let region = self.canvas.region();
        self.anchors()
            .enumerate()
            .filter(|&(_, at)| region.contains(Bounds::at(at)))
            .map(|(index, at)| {
                let pixel = self.canvas.pos(at);
                VisibleAnchor { index, at, pixel }
            })
            .collect()
    }

    /// The pixels from one anchor to the next. Infinite if they are too few to crowd.
    fn average_spacing(&self, visible: &[VisibleAnchor]) -> f32 {
        let few = if self.is_selected() {
            FEW_SELECTED_ANCHORS
        } else {
            FEW_ANCHORS
        };
        if visible.len() <= few {
            return f32::INFINITY;
        }
        let gaps = visible
            .array_windows()
            .map(|[from, to]| from.pixel.distance(to.pixel).min(LONGEST_GAP_PIXELS));
        gaps.sum::<f32>() / visible.len() as f32
    }

    /// Where marks would hide the curve, a selected one gets small dots, and only the
    /// selected and hovered anchors stand out.
    fn paint_crowded(&self, visible: &[VisibleAnchor], spacing: f32) {
        if self.is_selected() {
            let for_count = visible.len() / MOST_MARKS;
            let for_spacing = (DOT_SPACING_PIXELS / spacing.max(LEAST_SPACING_PIXELS)) as usize;
            let stride = for_count.max(for_spacing).max(1);
            for anchor in visible.iter().step_by(stride) {
                self.canvas.dot(anchor.at, 1.1, self.canvas.theme().text);
            }
        }
        let mut highlighted = match self.selection.parts.get(&self.curve) {
            Some(part @ Part::Anchors(anchors)) if !part.is_all_of(self.shape) => anchors.clone(),
            _ => BTreeSet::new(),
        };
        if let Some(Hit::Point(curve, PointId::Anchor(anchor))) = self.hover
            && curve == self.curve
        {
            highlighted.insert(anchor);
        }
        for id in highlighted.into_iter().map(PointId::Anchor) {
            if let Some(at) = self.point(id) {
                self.highlight(id, at);
            }
        }
    }

    fn paint_mark(&self, anchor: &VisibleAnchor) {
        let theme = self.canvas.theme();
        // Only a spline's knots have joins. Other anchors get the plain disc.
        let join = if let Curve::Spline(spline) = self.shape {
            spline.knots()[anchor.index].join
        } else {
            Join::C1
        };
        let (radius, fill) = if self.is_selected() {
            (5.5, theme.strong)
        } else {
            (4.5, self.color)
        };
        let radius = radius + self.highlight(PointId::Anchor(anchor.index), anchor.at);
        let painter = self.canvas.painter();
        paint_knot(painter, anchor.pixel, join, radius, fill, theme);
    }

    fn paint_label(&self, &VisibleAnchor { index, at, .. }: &VisibleAnchor) {
        let mut side = label_side(self.shape, self.path, index);
        // A width's bar and handle are straight across the curve.
        if self.cues.and_then(|cues| cues.get(&index)?.width).is_some() {
            side += side.perp();
        }
        let color = self.canvas.theme().text;
        self.canvas.label(at, side, format_args!("P{index}"), color);
    }

    /// Paints the halo of a hovered point and the ring of a selected one. Returns how
    /// many pixels the point's own radius grows by.
    fn highlight(&self, id: PointId, at: DVec2) -> f32 {
        let is_hovered = self.hover == Some(Hit::Point(self.curve, id));
        if is_hovered {
            let halo = self.canvas.theme().faded(self.color, 0.35);
            self.canvas.dot(at, 13.0, halo);
        }
        let is_selected = match id {
            PointId::Anchor(anchor) => self.selection.has_anchor(self.curve, anchor),
            PointId::Control { .. } | PointId::Velocity(_) => {
                self.selection.object == Some(self.curve) && self.selection.point == Some(id)
            }
        };
        if is_selected {
            self.canvas.ring(at, 10.5, Stroke::new(2.0, self.color));
        }
        f32::from(is_hovered)
    }

    /// Paints what shapes the curve besides its anchors.
    fn paint_guides(&self) {
        let opacity = if self.is_selected() { 0.9 } else { 0.4 };
        let guide = Stroke::new(1.0, self.canvas.theme().faint.gamma_multiply(opacity));
        match self.shape {
            Curve::Bezier(_) | Curve::BSpline(_) => self.paint_control_polygon(guide),
            Curve::Spline(spline) if self.is_selected() => self.paint_controls(spline, guide),
            Curve::Hermite(_) => self.paint_velocities(),
            Curve::Spline(_)
            | Curve::Lagrange(_)
            | Curve::CatmullRom(_)
            | Curve::Subdivision(_)
            | Curve::Equation(_) => {}
        }
    }

    fn paint_control_polygon(&self, guide: Stroke) {
        let seam = self.anchors().next().filter(|_| self.shape.is_closed());
        let following = self.anchors().skip(1).chain(seam);
        for (from, to) in self.anchors().zip(following) {
            self.canvas.dashes(from, to, guide);
        }
    }

    /// Paints the inner control points of each segment, and the lines to them.
    fn paint_controls(&self, spline: &Spline, guide: Stroke) {
        let canvas = self.canvas;
        let theme = canvas.theme();
        let region = canvas.region();
        for (knot, segment) in self.path.segments().iter().enumerate() {
            let [start, controls @ .., end] = segment.bezier().points() else {
                continue;
            };
            let Some((first, last)) = controls.first().zip(controls.last()) else {
                continue;
            };
            let ends = Bounds::at(*start).including(*end);
            let bounds = controls.iter().copied().fold(ends, Bounds::including);
            if !bounds.intersects(region) {
                continue;
            }
            canvas.line(*start, *first, guide);
            canvas.line(*last, *end, guide);
            // A cubic's two controls read as tangent handles, with no line between.
            if controls.len() > 2 {
                for &[from, to] in controls.array_windows() {
                    canvas.dashes(from, to, guide);
                }
            }
            for (index, &at) in controls.iter().enumerate() {
                if spline.is_computed(knot, index) {
                    canvas.dot(at, 2.0, guide.color);
                } else {
                    let radius = 3.5 + self.highlight(PointId::Control { knot, index }, at);
                    canvas.dot(at, radius, theme.canvas);
                    canvas.ring(at, radius, Stroke::new(1.5, theme.text));
                }
            }
        }
    }

    fn paint_velocities(&self) {
        let theme = self.canvas.theme();
        let color = if self.is_selected() {
            theme.text
        } else {
            theme.faded(self.color, 0.55)
        };
        let is_labelled = self.is_selected() && self.shape.anchor_count() <= MOST_LABELS;
        for (knot, at) in self.anchors().enumerate() {
            let id = PointId::Velocity(knot);
            let Some(tip) = self.point(id).filter(|&tip| tip != at) else {
                continue;
            };
            self.highlight(id, tip);
            self.canvas.arrow(at, tip, Stroke::new(1.3, color));
            if is_labelled {
                let name = format!("v{knot}");
                self.canvas.label(tip, tip - at, name, theme.faint);
            }
        }
    }
}

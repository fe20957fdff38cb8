//! Drawing the curve by de Casteljau's algorithm, a Bernstein sum or midpoint
//! subdivision, and how far the three differ.

use bevy::prelude::*;
use bevy_egui::egui::{Align2, FontId, Stroke, Ui, vec2};
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus, Subject};
use crate::draw::{CurveStroke, StrokeWidth};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::editor::widgets::theme::to_egui;
use crate::geometry::{Bezier, Path};
use crate::teaching::{Algorithm, Basis, binomials};

const ABOUT: &str = "This algorithm alone now draws the curve.";

/// Differences are taken at a prime number of steps, so that few fall where halving is
/// exact.
const COMPARED_STEPS: usize = 211;
/// Subdivision stops short of this many edges, since they are painted in every frame.
const MAX_EDGES: usize = 20_000;
/// The deepest subdivision that is offered: 1,024 parts a segment.
const MAX_DEPTH: u32 = 10;
/// Deeper than this, dots at the control points would hide the curve.
const MAX_DOTTED_DEPTH: u8 = 4;
/// The other two methods share about this many evaluations among the segments, so that
/// a long curve costs little more than a short one.
const TOTAL_STEPS: usize = 1200;
const MIN_SEGMENT_STEPS: usize = 4;
const MAX_SEGMENT_STEPS: usize = 300;

/// Pascal's triangle fits the panel up to this row.
const PASCAL_ROWS: usize = 8;
const PASCAL_ROW_HEIGHT: f32 = 13.0;
const PASCAL_ENTRY_WIDTH: f32 = 32.0;

/// Too thin to see. With no width at all the mesh is empty, which Bevy logs as an
/// error.
pub(super) const HIDDEN: StrokeWidth = StrokeWidth::Pixels(1e-4);

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Drawing algorithm", "5", panel, overlay).stores::<Settings>();
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Method {
    Casteljau,
    Bernstein,
    Subdivision,
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    method: Method,
    depth: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::Subdivision,
            depth: 2,
        }
    }
}

/// The deepest subdivision that keeps within [`MAX_EDGES`]. Each level doubles them.
fn max_depth(path: &Path) -> u8 {
    let edges: usize = path
        .segments()
        .iter()
        .map(|segment| segment.bezier().degree().max(1))
        .sum();
    (MAX_EDGES / edges).clamp(1, 1 << MAX_DEPTH).ilog2() as u8
}

/// The curve that the overlay drew in this pass, and the width that its own stroke had.
#[derive(Resource, Default)]
pub(super) struct Redrawn(Option<(Entity, StrokeWidth)>);

/// Paints the overlays, and keeps a curve's own stroke hidden for as long as they draw
/// it.
pub(super) fn with_redrawn_stroke_hidden(world: &mut World, paint: impl FnOnce(&mut World)) {
    let before = world.resource_mut::<Redrawn>().0.take();
    paint(world);
    let now = world.resource::<Redrawn>().0;
    if before.map(|(curve, _)| curve) == now.map(|(curve, _)| curve) {
        // This pass saw the hidden width, so keep the record of the real one.
        world.insert_resource(Redrawn(before));
        return;
    }
    if let Some((curve, width)) = before {
        set_stroke_width(world, curve, width);
    }
    if let Some((curve, _)) = now {
        set_stroke_width(world, curve, HIDDEN);
    }
}

fn set_stroke_width(world: &mut World, curve: Entity, width: StrokeWidth) {
    if let Some(mut stroke) = world.get_mut::<CurveStroke>(curve) {
        stroke.width = width;
    }
}

fn overlay(
    canvas: Canvas,
    focus: Focus,
    settings: Res<Settings>,
    strokes: Query<&CurveStroke>,
    mut redrawn: ResMut<Redrawn>,
) {
    let Some(subject) = focus.get() else { return };
    // A hidden curve has no stroke.
    let Ok(own_stroke) = strokes.get(subject.entity) else {
        return;
    };
    redrawn.0 = Some((subject.entity, own_stroke.width));

    let stroke = Stroke::new(2.5, to_egui(own_stroke.color));
    let segments = subject.path.segments();
    let depth = settings.depth.min(max_depth(subject.path));
    let steps = (TOTAL_STEPS / segments.len()).clamp(MIN_SEGMENT_STEPS, MAX_SEGMENT_STEPS);
    for segment in segments {
        let bezier = segment.bezier();
        if !bezier.control_bounds().intersects(canvas.region()) {
            continue;
        }
        let trace_by = |algorithm| canvas.trace(bezier.points_by(algorithm, steps), stroke);
        match settings.method {
            Method::Casteljau => trace_by(Algorithm::Casteljau),
            Method::Bernstein => trace_by(Algorithm::Bernstein),
            Method::Subdivision => paint_subdivision(&canvas, bezier, depth, stroke),
        }
    }
    if settings.method == Method::Bernstein {
        canvas.result_dot(subject.place.position());
    }
}

/// The control polygons of the parts that `depth` halvings give.
fn paint_subdivision(canvas: &Canvas, bezier: &Bezier, depth: u8, stroke: Stroke) {
    let parts = bezier.subdivided(depth);
    canvas.trace(parts.iter().flat_map(Bezier::points).copied(), stroke);
    if depth > MAX_DOTTED_DEPTH {
        return;
    }
    let theme = canvas.theme();
    for part in &parts {
        for &point in part.points() {
            canvas.dot(point, 2.8, theme.series[0]);
        }
        canvas.dot(part.start(), 4.0, theme.strong);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let methods = [
        (Method::Casteljau, "Nested interpolation"),
        (Method::Bernstein, "Bernstein sum"),
        (Method::Subdivision, "Midpoint subdivision"),
    ];
    widgets::choice(ui, "Draw by", &mut settings.method, &methods);
    let max_depth = max_depth(subject.path);
    kit::slider(ui, "Depth", &mut settings.depth, 0..=max_depth);
    subject.segment_readout(ui);
    difference_readouts(ui, subject.bezier, settings.depth.min(max_depth));
    if settings.method == Method::Bernstein {
        pascals_triangle(ui, &subject);
        weight_table(ui, &subject);
    }
}

/// How far the other two algorithms are from de Casteljau's.
fn difference_readouts(ui: &mut Ui, bezier: &Bezier, depth: u8) {
    let places = COMPARED_STEPS + 1;
    widgets::heading(ui, &format!("Largest difference at {places} places"));
    for (label, algorithm) in [
        ("Bernstein", Algorithm::Bernstein),
        ("Subdivision", Algorithm::Subdivision(depth)),
    ] {
        let gap = bezier.largest_difference([Algorithm::Casteljau, algorithm], COMPARED_STEPS);
        let shown = format!("{} from nested", widgets::short(gap));
        widgets::readout(ui, label, shown, gap.to_string());
    }
}

/// The row of the segment's degree has the colours of its points.
fn pascals_triangle(ui: &mut Ui, subject: &Subject) {
    let degree = subject.bezier.degree();
    widgets::heading(ui, "Pascal's triangle");
    for row in 0..=degree.min(PASCAL_ROWS) {
        let (_, line) = ui.allocate_space(vec2(ui.available_width(), PASCAL_ROW_HEIGHT));
        for (index, binomial) in binomials(row).into_iter().enumerate() {
            let color = if row == degree {
                subject.bezier_name(index).color(subject.theme)
            } else {
                subject.theme.faint
            };
            let from_middle = index as f32 - 0.5 * row as f32;
            let at = line.center() + vec2(PASCAL_ENTRY_WIDTH * from_middle, 0.0);
            let font = FontId::proportional(12.5);
            ui.painter()
                .text(at, Align2::CENTER_CENTER, binomial, font, color);
        }
    }
}

fn weight_table(ui: &mut Ui, subject: &Subject) {
    kit::note(ui, "Weight i is C(n, i) · t^i · (1 − t)^(n − i).");
    let degree = subject.bezier.degree();
    let binomials = binomials(degree);
    let weights = Basis::bernstein(degree).weights(subject.place.local_t());
    kit::table(ui, ["", "C(n, i)", "weight"], degree + 1, |i| {
        let name = subject.bezier_name(i);
        let binomial = Cell::number(binomials[i]).colored_like(&name);
        let weight = Cell::number(weights[i]).colored_like(&name);
        [name, binomial, weight]
    });
}

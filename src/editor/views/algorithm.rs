//! Drawing the curve by one of three algorithms, and how far they differ.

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

/// Differences are taken at a prime number of steps, so that few fall where halving is
/// exact.
const COMPARED_STEPS: usize = 211;
/// Subdivision stops short of this many edges.
const MOST_EDGES: usize = 20_000;
/// Pascal's triangle fits up to this row.
const PASCAL_ROWS: usize = 8;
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

fn deepest(path: &Path) -> u8 {
    let edges: usize = path
        .segments()
        .iter()
        .map(|segment| segment.bezier().degree().max(1))
        .sum();
    (MOST_EDGES / edges).clamp(1, 1 << 10).ilog2() as u8
}

/// The curve that the overlay drew in this pass, and the width that its own stroke had.
#[derive(Resource, Default)]
pub(super) struct Redrawn(Option<(Entity, StrokeWidth)>);

/// Paints the overlays, and keeps a curve's own stroke hidden for as long as they draw
/// it.
pub(super) fn hiding_what_is_redrawn(world: &mut World, paint: impl FnOnce(&mut World)) {
    let before = world.resource_mut::<Redrawn>().0.take();
    paint(world);
    let now = world.resource::<Redrawn>().0;
    if before.map(|(curve, _)| curve) == now.map(|(curve, _)| curve) {
        return world.insert_resource(Redrawn(before));
    }
    for (curve, width) in before
        .into_iter()
        .chain(now.map(|(curve, _)| (curve, HIDDEN)))
    {
        if let Some(mut stroke) = world.get_mut::<CurveStroke>(curve) {
            stroke.width = width;
        }
    }
}

fn overlay(
    canvas: Canvas,
    focus: Focus,
    settings: Res<Settings>,
    strokes: Query<&CurveStroke>,
    mut redrawn: ResMut<Redrawn>,
) {
    let Some(Subject {
        entity,
        path,
        place,
        theme,
        ..
    }) = focus.get()
    else {
        return;
    };
    // A hidden curve has no stroke.
    let Ok(own) = strokes.get(entity) else { return };
    redrawn.0 = Some((entity, own.width));
    let stroke = Stroke::new(2.5, to_egui(own.color));
    let (depth, steps) = (
        settings.depth.min(deepest(path)),
        (1200 / path.segments().len()).clamp(4, 300),
    );
    let in_sight = |bezier: &&Bezier| bezier.control_bounds().intersects(canvas.region());
    for bezier in path
        .segments()
        .iter()
        .map(|segment| segment.bezier())
        .filter(in_sight)
    {
        match settings.method {
            Method::Casteljau => {
                canvas.trace(bezier.points_by(Algorithm::Casteljau, steps), stroke)
            }
            Method::Bernstein => {
                canvas.trace(bezier.points_by(Algorithm::Bernstein, steps), stroke)
            }
            Method::Subdivision => {
                let parts = bezier.subdivided(depth);
                canvas.trace(parts.iter().flat_map(Bezier::points).copied(), stroke);
                for part in parts.iter().filter(|_| depth <= 4) {
                    part.points()
                        .iter()
                        .for_each(|&point| canvas.dot(point, 2.8, theme.series[0]));
                    canvas.dot(part.start(), 4.0, theme.strong);
                }
            }
        }
    }
    if settings.method == Method::Bernstein {
        canvas.result(place.position());
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.introduce(ui, "This algorithm alone now draws the curve.") else {
        return;
    };
    let methods = [
        (Method::Casteljau, "Nested interpolation"),
        (Method::Bernstein, "Bernstein sum"),
        (Method::Subdivision, "Midpoint subdivision"),
    ];
    widgets::choice(ui, "Draw by", &mut settings.method, &methods);
    kit::slider(ui, "Depth", &mut settings.depth, 0..=deepest(subject.path));
    subject.name_segment(ui);
    widgets::heading(
        ui,
        &format!("Largest difference at {} places", COMPARED_STEPS + 1),
    );
    let halving = Algorithm::Subdivision(settings.depth.min(deepest(subject.path)));
    for (label, algorithm) in [
        ("Bernstein", Algorithm::Bernstein),
        ("Subdivision", halving),
    ] {
        let gap = subject
            .bezier
            .largest_difference([Algorithm::Casteljau, algorithm], COMPARED_STEPS);
        widgets::readout(
            ui,
            label,
            format!("{} from nested", widgets::short(gap)),
            gap.to_string(),
        );
    }
    if settings.method == Method::Bernstein {
        bernstein_sum(ui, &subject);
    }
}

fn bernstein_sum(ui: &mut Ui, subject: &Subject) {
    let (degree, theme) = (subject.bezier.degree(), subject.theme);
    widgets::heading(ui, "Pascal's triangle");
    for row in 0..=degree.min(PASCAL_ROWS) {
        let (_, line) = ui.allocate_space(vec2(ui.available_width(), 13.0));
        for (index, binomial) in binomials(row).into_iter().enumerate() {
            let color = if row == degree {
                subject.bezier_name(index).color(theme)
            } else {
                theme.faint
            };
            let at = line.center() + vec2(32.0 * (index as f32 - 0.5 * row as f32), 0.0);
            ui.painter().text(
                at,
                Align2::CENTER_CENTER,
                binomial,
                FontId::proportional(12.5),
                color,
            );
        }
    }
    kit::note(ui, "Weight i is C(n, i) · t^i · (1 − t)^(n − i).");
    let (row, weights) = (
        binomials(degree),
        Basis::bernstein(degree).weights(subject.place.local_t()),
    );
    kit::table(ui, ["", "C(n, i)", "weight"], degree + 1, |i| {
        let name = subject.bezier_name(i);
        [
            name.clone(),
            Cell::number(row[i]).like(&name),
            Cell::number(weights[i]).like(&name),
        ]
    });
}

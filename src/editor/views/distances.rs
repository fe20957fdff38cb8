//! Hausdorff and Fréchet distance, the free-space diagram, and the walk on a leash.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Focus, Plot, Revision, Revisions, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::panels::widgets;
use crate::geometry::{Bounds, DistanceError, Hausdorff, Path, frechet, leash_walk};

/// The diagram's cells along each side.
const CELLS: usize = 200;
/// Distances are good to this share of the curves' size.
const TOLERANCE: f64 = 1e-5;
const WALK_SECONDS: f64 = 9.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Found>();
    super::add_view(app, "Distances", "Alt+D", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    with: String,
    /// Without one, the shortest that suffices.
    leash: Option<f64>,
}

struct Measures {
    frechet: f64,
    hausdorff: Hausdorff,
    /// Each curve's point for the middle of each cell.
    samples: [Vec<DVec2>; 2],
}

#[derive(Resource, Default)]
struct Found {
    measures: Background<[Revision; 2], Result<Measures, DistanceError>>,
    /// Pairs of `t`, or none if the leash is too short.
    walk: Background<([Revision; 2], u64), Option<Vec<DVec2>>>,
}

impl Found {
    /// Returns the leash, once there is one.
    fn update(
        &mut self,
        subject: &Subject,
        (curve, other): (Entity, &Path),
        revisions: &Revisions,
        settings: &Settings,
    ) -> Option<f64> {
        let pair = [revisions.of(subject.entity), revisions.of(curve)];
        let all = subject.path.bounds().union(other.bounds());
        let tolerance = (TOLERANCE * all.size().length()).max(1e-9 * all.center().length()).max(1e-12);
        let copies = || [subject.path.clone(), other.clone()];
        self.measures.ask(pair, || {
            let [a, b] = copies();
            move |_| Some(measure(&a, &b, tolerance))
        });
        let shortest = self.measures.answer()?.as_ref().ok()?.frechet + 2.0 * tolerance;
        let leash = settings.leash.unwrap_or(shortest);
        self.walk.ask((pair, leash.to_bits()), || {
            let [a, b] = copies();
            move |_| {
                Some(
                    leash_walk(&a, &b, leash, tolerance)
                        .ok()
                        .flatten()
                        .map(|walk| walk.into_iter().map(DVec2::from).collect()),
                )
            }
        });
        Some(leash)
    }

    fn walk(&self) -> Option<&[DVec2]> {
        self.walk.answer()?.as_deref()
    }

    /// Where the walk is at a time. Both parameters together advance evenly, and rest at the end.
    fn walker(&self, time: &Time) -> Option<DVec2> {
        let (walk, gone) =
            (self.walk()?, (2.2 * (time.elapsed_secs_f64() / WALK_SECONDS + 0.3).fract()).min(2.0));
        let next = walk.partition_point(|pair| pair.element_sum() <= gone).min(walk.len().checked_sub(1)?);
        let (from, to) = (walk[next.saturating_sub(1)], walk[next]);
        Some(
            from.lerp(
                to,
                ((gone - from.element_sum()) / (to - from).element_sum().max(1e-300)).clamp(0.0, 1.0),
            ),
        )
    }
}

fn measure(a: &Path, b: &Path, tolerance: f64) -> Result<Measures, DistanceError> {
    let samples = [a, b]
        .map(|path| (0..CELLS).map(|cell| path.at((cell as f64 + 0.5) / CELLS as f64).position()).collect());
    Ok(Measures {
        frechet: frechet(a, b, tolerance)?,
        hausdorff: Hausdorff::between(a, b, tolerance)?,
        samples,
    })
}

fn overlay(
    canvas: Canvas,
    focus: Focus,
    revisions: Revisions,
    settings: Res<Settings>,
    time: Res<Time>,
    mut found: ResMut<Found>,
) {
    let Some((subject @ Subject { theme, .. }, partner)) = focus.get().zip(focus.partner(&settings.with))
    else {
        return;
    };
    let leash = found.update(&subject, partner, &revisions, &settings);
    found.measures.await_on(&canvas);
    found.walk.await_on(&canvas);
    if let Some(Ok(Measures { hausdorff, .. })) = found.measures.answer() {
        for (farthest, color) in [(hausdorff.a_to_b, theme.series[1]), (hausdorff.b_to_a, theme.series[2])] {
            canvas.line(farthest.from, farthest.to, Stroke::new(2.2, color));
            canvas.ring(farthest.from, 5.0, Stroke::new(2.0, color));
        }
    }
    if let Some((pair, leash)) = found.walker(&time).zip(leash) {
        if !time.delta().is_zero() {
            canvas.painter().ctx().request_repaint();
        }
        let ends = [subject.path.at(pair.x).position(), partner.1.at(pair.y).position()];
        canvas.circle(
            ends[0],
            leash,
            egui::Color32::TRANSPARENT,
            Stroke::new(1.0, theme.series[3].gamma_multiply(0.6)),
        );
        canvas.line(ends[0], ends[1], Stroke::new(2.2, theme.series[3]));
        ends.into_iter().for_each(|end| canvas.result(end));
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    revisions: Revisions,
    mut settings: ResMut<Settings>,
    time: Res<Time>,
    mut found: ResMut<Found>,
) {
    let about = "Hausdorff: the farthest that a point is from the other curve. Fréchet: the shortest leash with which both can be walked, neither going back.";
    let Some(subject @ Subject { theme, .. }) = focus.introduce(ui, about) else { return };
    let Some(partner) = focus.choose_partner(ui, &mut settings.with) else {
        return super::nothing_to_show(ui, "second curve");
    };
    let leash = found.update(&subject, partner, &revisions, &settings);
    let Some(measures) = found.measures.answer() else { return drop(ui.spinner()) };
    let Some((measures, leash)) = kit::or_warn(ui, measures.as_ref()).zip(leash) else { return };
    widgets::number_readout(ui, "Fréchet", measures.frechet);
    widgets::number_readout(ui, "Hausdorff", measures.hausdorff.two_sided().distance);
    for (label, farthest, color) in [
        ("   from here", measures.hausdorff.a_to_b, theme.series[1]),
        ("   from there", measures.hausdorff.b_to_a, theme.series[2]),
    ] {
        ui.scope(|ui| {
            ui.visuals_mut().widgets.inactive.fg_stroke.color = color;
            widgets::number_readout(ui, label, farthest.distance);
        });
    }
    widgets::row(ui, "Leash", |ui| {
        let (mut length, longest) = (leash, (2.0 * measures.frechet).max(1e-9));
        ui.spacing_mut().slider_width = ui.available_width() - 88.0;
        ui.add(
            egui::Slider::new(&mut length, 0.0..=longest)
                .clamping(egui::SliderClamping::Edits)
                .show_value(false),
        );
        widgets::number(ui, &mut length, 0.0..=crate::geometry::MAX_COORDINATE, longest / 200.0);
        if length != leash {
            settings.leash = Some(length);
        }
    });
    ui.horizontal(|ui| {
        if ui.add_enabled(settings.leash.is_some(), egui::Button::new("Shortest")).clicked() {
            settings.leash = None;
        }
        if found.walk().is_some() {
            ui.label("It suffices.")
        } else {
            ui.colored_label(theme.warning, "Too short: no way leads through.")
        };
    });

    let plot = Plot::stretched(ui, 250.0, Bounds { min: DVec2::ZERO, max: DVec2::ONE });
    let [here, there] = &measures.samples;
    let mut free = egui::Mesh::default();
    for (row, other) in there.iter().enumerate() {
        let mut column = 0;
        for run in here.chunk_by(|a, b| (a.distance(*other) <= leash) == (b.distance(*other) <= leash)) {
            let corner =
                |column: usize, row: usize| plot.pos(dvec2(column as f64, row as f64) / CELLS as f64);
            if run[0].distance(*other) <= leash {
                let cells =
                    egui::Rect::from_two_pos(corner(column, row), corner(column + run.len(), row + 1));
                free.add_colored_rect(cells, theme.canvas.lerp_to_gamma(theme.series[3], 0.4));
            }
            column += run.len();
        }
    }
    plot.painter.add(free);
    plot.line(found.walk().unwrap_or_default().iter().copied(), Stroke::new(1.6, theme.strong));
    found.walker(&time).into_iter().for_each(|pair| plot.dot(pair, theme.series[0]));
    kit::note(
        ui,
        "The free space: pairs of t, this curve's across and the other's up, whose points are within the leash. A walk only goes right and up.",
    );
}

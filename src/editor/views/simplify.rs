//! Fitting a smooth spline of few cubics to the curve.

use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Focus, Revision, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::editor::widgets::paint_knot;
use crate::geometry::{Curve, Fit, FitError, FitGoal, FitJoin, FitOptions};

pub(super) const KEY: &str = "Alt+F";
/// More knots than this would hide the spline, and are not marked.
const MOST_KNOTS: usize = 1000;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Found>();
    super::add_view(app, "Simplify", KEY, panel, overlay).stores::<Settings>();
}

#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// Without one, about a three-hundredth of the curve's size.
    tolerance: Option<f64>,
    g1: bool,
    keep_corners: bool,
}

#[derive(Resource, Default)]
struct Found(Background<(Revision, Settings), Result<Vec<Fit>, FitError>>);

fn size(subject: &Subject) -> f64 {
    subject.path.bounds().size().length().max(1e-6)
}

impl Settings {
    fn tolerance(&self, subject: &Subject) -> f64 {
        self.tolerance
            .unwrap_or_else(|| widgets::rounded(size(subject) / 300.0, 1))
    }
}

impl Found {
    fn update(&mut self, context: &egui::Context, subject: &Subject, settings: &Settings) {
        self.0
            .ask(context, (subject.revision, settings.clone()), || {
                let mut options = FitOptions::new(FitGoal::Tolerance(settings.tolerance(subject)));
                options.join = if settings.g1 {
                    FitJoin::G1
                } else {
                    FitJoin::C1
                };
                options.keep_corners = settings.keep_corners;
                let path = subject.path.clone();
                move |progress| match path.fit_runs(&options, |share| progress.report(share)) {
                    Err(FitError::Cancelled) => None,
                    fits => Some(fits),
                }
            });
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>, mut found: ResMut<Found>) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return;
    };
    found.update(canvas.painter().ctx(), &subject, &settings);
    let Some(Ok(fits)) = found.0.answer() else {
        return;
    };
    for Fit { spline, .. } in fits {
        canvas.trace_spline(spline, Stroke::new(2.0, theme.series[0]));
    }
    let knots = || fits.iter().flat_map(|fit| fit.spline.knots());
    if knots().count() <= MOST_KNOTS {
        for (spot, join) in knots().filter_map(|knot| Some((canvas.spot(knot.at)?, knot.join))) {
            paint_knot(canvas.painter(), spot, join, 5.0, theme.series[0], theme);
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,

    mut settings: ResMut<Settings>,
    mut found: ResMut<Found>,
    mut commands: Commands,
) {
    let about =
        "The orange spline has as few cubics as stay within the tolerance, by Fréchet distance.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let (mut tolerance, size) = (settings.tolerance(&subject), size(&subject));
    if kit::log_slider(ui, "Tolerance", &mut tolerance, 1e-5 * size..=0.1 * size) {
        settings.tolerance = Some(tolerance);
    }
    widgets::choice(
        ui,
        "Joins",
        &mut settings.g1,
        &[(false, "C1"), (true, "G1")],
    );
    widgets::switch(ui, "Keep corners", &mut settings.keep_corners);
    found.update(ui.ctx(), &subject, &settings);

    if let Some(share) = found.0.progress() {
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                found.0.cancel();
            }
            ui.add(egui::ProgressBar::new(share).desired_height(8.0));
        });
        return;
    }
    let Some(answer) = found.0.answer() else {
        if ui.button("Start again").clicked() {
            found.0.retry();
        }
        return;
    };
    let Some(fits) = kit::or_warn(ui, answer.as_ref()) else {
        return;
    };
    let segments = fits
        .iter()
        .map(|fit| fit.spline.knots().len() - usize::from(!fit.spline.is_closed()))
        .sum::<usize>();
    let shown = format!("{segments}, from {}", subject.shape.segment_count());
    widgets::readout(ui, "Segments", shown, segments.to_string());
    widgets::number_readout(
        ui,
        "Error",
        fits.iter().map(|fit| fit.distance).fold(0.0, f64::max),
    );
    if fits.len() > 1 {
        kit::note(
            ui,
            "Each part becomes a curve of its own. Whatever uses this curve stays with the first.",
        );
    }
    if ui.button("Replace the curve").clicked()
        && let Some((curve, _, path)) = focus.scene.curve(subject.entity)
    {
        let mut shapes: Vec<_> = fits
            .iter()
            .map(|fit| Curve::from(fit.spline.clone()))
            .collect();
        shapes
            .iter_mut()
            .for_each(|shape| shape.transform(path.to_world().inverse()));
        commands.queue(Edit::Parts(curve, shapes));
    }
}

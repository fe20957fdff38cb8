//! Fitting a smooth spline of few cubics to the curve.

use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, BackgroundTask, Focus, Revision, Subject};
use crate::ecs::CurveCues;
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::editor::widgets::paint_knot;
use crate::geometry::{Curve, Fit, FitError, FitGoal, FitJoin, FitOptions};

const ABOUT: &str = "The orange spline has as few cubics as stay within the tolerance, \
    by Fréchet distance.";

pub(super) const KEY: &str = "Alt+F";
/// More knots than this would hide the spline, and are not marked.
const MAX_MARKED_KNOTS: usize = 1000;
/// The default tolerance is the curve's size over this: a few pixels, when the curve
/// fills the canvas.
const SIZE_PER_TOLERANCE: f64 = 300.0;
/// The ends of the tolerance's slider, as fractions of the curve's size.
const TOLERANCE_RANGE: [f64; 2] = [1e-5, 0.1];
/// Keeps the tolerance positive for a curve whose points all coincide.
const MIN_SIZE: f64 = 1e-6;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<FitTask>();
    super::add_view(app, "Simplify", KEY, panel, overlay).stores::<Settings>();
}

#[derive(Resource, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// Without one, it follows the curve's size.
    tolerance: Option<f64>,
    /// Whether joins need only be G1, and not C1.
    g1: bool,
    keep_corners: bool,
}

/// Gives a fit for each connected part of the curve.
#[derive(Resource, Default)]
struct FitTask(BackgroundTask<(Revision, Settings), Result<Vec<Fit>, FitError>>);

/// The diagonal of the bounding box.
fn curve_size(subject: &Subject) -> f64 {
    subject.path.bounds().size().length().max(MIN_SIZE)
}

impl Settings {
    fn tolerance(&self, subject: &Subject) -> f64 {
        let default = || widgets::rounded(curve_size(subject) / SIZE_PER_TOLERANCE, 1);
        self.tolerance.unwrap_or_else(default)
    }

    fn fit_options(&self, subject: &Subject) -> FitOptions {
        let mut options = FitOptions::new(FitGoal::Tolerance(self.tolerance(subject)));
        options.join = if self.g1 { FitJoin::G1 } else { FitJoin::C1 };
        options.keep_corners = self.keep_corners;
        options
    }
}

impl FitTask {
    fn update(&mut self, context: &egui::Context, subject: &Subject, settings: &Settings) {
        let key = (subject.revision, settings.clone());
        self.0.request(context, key, || {
            let options = settings.fit_options(subject);
            let path = subject.path.clone();
            move |progress| match path.fit_runs(&options, |done| progress.report(done)) {
                Err(FitError::Cancelled) => None,
                fits => Some(fits),
            }
        });
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>, mut task: ResMut<FitTask>) {
    let Some(subject) = focus.get() else { return };
    task.update(canvas.painter().ctx(), &subject, &settings);
    let Some(Ok(fits)) = task.0.result() else {
        return;
    };
    let color = subject.theme.series[0];
    for fit in fits {
        canvas.trace_spline(&fit.spline, Stroke::new(2.0, color));
    }
    let knots = || fits.iter().flat_map(|fit| fit.spline.knots());
    if knots().count() > MAX_MARKED_KNOTS {
        return;
    }
    for knot in knots() {
        if let Some(center) = canvas.spot(knot.at) {
            paint_knot(
                canvas.painter(),
                center,
                knot.join,
                5.0,
                color,
                subject.theme,
            );
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    cues: Query<&CurveCues>,
    mut settings: ResMut<Settings>,
    mut task: ResMut<FitTask>,
    mut commands: Commands,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    settings_rows(ui, &subject, &mut settings);
    task.update(ui.ctx(), &subject, &settings);

    if let Some(done) = task.0.progress() {
        ui.horizontal(|ui| {
            if ui.button("Cancel").clicked() {
                task.0.cancel();
            }
            ui.add(egui::ProgressBar::new(done).desired_height(8.0));
        });
        return;
    }
    let Some(result) = task.0.result() else {
        // The fit was cancelled.
        if ui.button("Start again").clicked() {
            task.0.retry();
        }
        return;
    };
    let Some(fits) = kit::or_warn(ui, result.as_ref()) else {
        return;
    };
    fit_readouts(ui, &subject, fits);
    if cues.get(subject.entity).is_ok_and(|cues| !cues.is_empty()) {
        kit::note(
            ui,
            "Knots will be added, so that markers, waits and speed factors stay in place.",
        );
    }
    if ui.button("Replace the curve").clicked()
        && let Some((curve, _, path)) = focus.scene.curve(subject.entity)
    {
        // The fits are in world space, and a shape is in its curve's own.
        let to_local = path.to_world().inverse();
        let local_shape = |fit: &Fit| {
            let mut shape = Curve::from(fit.spline.clone());
            shape.transform(to_local);
            shape
        };
        commands.queue(Edit::Parts(curve, fits.iter().map(local_shape).collect()));
    }
}

fn settings_rows(ui: &mut Ui, subject: &Subject, settings: &mut Settings) {
    let size = curve_size(subject);
    let [min, max] = TOLERANCE_RANGE.map(|fraction| fraction * size);
    let mut tolerance = settings.tolerance(subject);
    if kit::log_slider(ui, "Tolerance", &mut tolerance, min..=max) {
        settings.tolerance = Some(tolerance);
    }
    let joins = [(false, "C1"), (true, "G1")];
    widgets::choice(ui, "Joins", &mut settings.g1, &joins);
    widgets::switch(ui, "Keep corners", &mut settings.keep_corners);
}

fn fit_readouts(ui: &mut Ui, subject: &Subject, fits: &[Fit]) {
    // An open spline has one segment fewer than knots.
    let segments: usize = fits
        .iter()
        .map(|fit| fit.spline.knots().len() - usize::from(!fit.spline.is_closed()))
        .sum();
    let shown = format!("{segments}, from {}", subject.shape.segment_count());
    widgets::readout(ui, "Segments", shown, segments.to_string());
    let error = fits.iter().map(|fit| fit.distance).fold(0.0, f64::max);
    widgets::number_readout(ui, "Error", error);
    if fits.len() > 1 {
        kit::note(
            ui,
            "Each part becomes a curve of its own. Its followers and flocks stay with \
             the first.",
        );
    }
}

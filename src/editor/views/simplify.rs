//! Fitting a smooth spline of few cubics to the curve.

use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Focus, Revision, Revisions, Subject};
use crate::editor::canvas::{Canvas, paint_knot};
use crate::editor::edit::Edit;
use crate::editor::panels::widgets;
use crate::geometry::{Curve, Fit, FitError, FitGoal, FitJoin, FitOptions, MAX_COORDINATE};

pub(super) const KEY: &str = "Alt+F";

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
        self.tolerance.unwrap_or_else(|| widgets::rounded(size(subject) / 300.0, 1))
    }
}

impl Found {
    fn update(&mut self, subject: &Subject, revisions: &Revisions, settings: &Settings) {
        self.0.ask((revisions.of(subject.entity), settings.clone()), || {
            let (path, mut options) =
                (subject.path.clone(), FitOptions::new(FitGoal::Tolerance(settings.tolerance(subject))));
            (options.join, options.keep_corners) =
                (if settings.g1 { FitJoin::G1 } else { FitJoin::C1 }, settings.keep_corners);
            move |progress| {
                Some(path.fit_runs(&options, |share| progress.report(share)))
                    .filter(|fit| !matches!(fit, Err(FitError::Cancelled)))
            }
        });
    }
}

fn overlay(
    canvas: Canvas,
    focus: Focus,
    revisions: Revisions,
    settings: Res<Settings>,
    mut found: ResMut<Found>,
) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else { return };
    found.update(&subject, &revisions, &settings);
    found.0.await_on(&canvas);
    let Some(Ok(fits)) = found.0.answer() else { return };
    let knots = || {
        fits.iter().flat_map(|Fit { spline, .. }| (0..).zip(spline.knots()).map(move |knot| (spline, knot)))
    };
    let are_few = knots().count() < 1000;
    for (spline, (index, knot)) in knots() {
        spline
            .segment(index)
            .iter()
            .for_each(|segment| canvas.trace_bezier(segment, Stroke::new(2.0, theme.series[0])));
        if let Some(spot) = canvas.spot(knot.at).filter(|_| are_few) {
            paint_knot(canvas.painter(), spot, knot.join, 5.0, theme.series[0], theme);
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    revisions: Revisions,
    mut settings: ResMut<Settings>,
    mut found: ResMut<Found>,
    mut commands: Commands,
) {
    let about = "The orange spline has as few cubics as stay within the tolerance, by Fréchet distance.";
    let Some(subject) = focus.introduce(ui, about) else { return };
    widgets::row(ui, "Tolerance", |ui| {
        let (before, size) = (settings.tolerance(&subject), size(&subject));
        let mut tolerance = before;
        ui.spacing_mut().slider_width = ui.available_width() - 88.0;
        ui.add(
            egui::Slider::new(&mut tolerance, 1e-5 * size..=0.1 * size)
                .logarithmic(true)
                .clamping(egui::SliderClamping::Edits)
                .show_value(false),
        );
        widgets::number(ui, &mut tolerance, 0.0..=MAX_COORDINATE, 0.01 * before);
        if tolerance != before {
            settings.tolerance = Some(tolerance);
        }
    });
    widgets::choice(ui, "Joins", &mut settings.g1, &[(false, "C1"), (true, "G1")]);
    widgets::switch(ui, "Keep corners", &mut settings.keep_corners);
    found.update(&subject, &revisions, &settings);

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
    let Some(fits) = kit::or_warn(ui, answer.as_ref()) else { return };
    let segments =
        fits.iter().map(|fit| fit.spline.knots().len() - usize::from(!fit.spline.is_closed())).sum::<usize>();
    widgets::readout(
        ui,
        "Segments",
        format!("{segments}, from {}", subject.shape.segment_count()),
        segments.to_string(),
    );
    widgets::number_readout(ui, "Error", fits.iter().map(|fit| fit.distance).fold(0.0, f64::max));
    if fits.len() > 1 {
        kit::note(ui, "Each part becomes a curve of its own. Whatever uses this curve stays with the first.");
    }
    if let Some((curve, _, path)) =
        focus.scene.curve(subject.entity).filter(|_| ui.button("Replace the curve").clicked())
    {
        let mut shapes: Vec<_> = fits.iter().map(|fit| Curve::from(fit.spline.clone())).collect();
        shapes.iter_mut().for_each(|shape| shape.transform(path.to_world().inverse()));
        commands.queue(Edit::Parts(curve, shapes));
    }
}

//! Where the curve meets another and itself, and how Bézier clipping finds that.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Cell, Focus, Partner, Plot, Revision, Subject, brief};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bezier, Bounds, ClipStep, Intersections};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Found>();
    super::add_view(app, "Intersections", "Alt+I", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    with: String,
    /// Which clip is shown, from 1. At 0 none is.
    step: usize,
}

#[derive(Resource, Default)]
struct Found {
    /// With the other curve, and with itself.
    meetings: Background<(Revision, Option<Revision>), [Option<Intersections>; 2]>,
    /// For a segment of each curve.
    steps: Background<[(Revision, usize); 2], Vec<ClipStep>>,
}

impl Found {
    fn update(&mut self, context: &egui::Context, subject: &Subject, partner: Option<Partner>) {
        self.meetings.ask(
            context,
            (subject.revision, partner.map(|partner| partner.revision)),
            || {
                let (path, other) = (
                    subject.path.clone(),
                    partner.map(|partner| partner.path.clone()),
                );
                move |_| {
                    Some([
                        other.map(|other| path.intersect(&other)),
                        Some(path.self_intersections()),
                    ])
                }
            },
        );
        let Some(partner) = partner else {
            return self.steps = default();
        };
        // The steps are those of the crossing nearest to `t`, or else of the nearest
        // segments.
        let crossings = self
            .meetings
            .answer()
            .and_then(|[with, _]| with.as_ref())
            .into_iter()
            .flat_map(Intersections::points);
        let (t_a, t_b) = match crossings.min_by(|a, b| {
            (a.t_a - subject.t)
                .abs()
                .total_cmp(&(b.t_a - subject.t).abs())
        }) {
            Some(crossing) => (crossing.t_a, crossing.t_b),
            None => (subject.t, partner.path.nearest(subject.place.position()).t),
        };
        let (a, b) = (subject.path.at(t_a), partner.path.at(t_b));
        let segments = [
            (subject.revision, a.segment_index()),
            (partner.revision, b.segment_index()),
        ];
        self.steps.ask(context, segments, || {
            let (a, b) = (a.segment().bezier().clone(), b.segment().bezier().clone());
            move |_| Some(a.clip_steps(&b))
        });
    }

    fn step(&self, settings: &Settings) -> Option<&ClipStep> {
        let steps = self.steps.answer()?;
        steps.get(settings.step.min(steps.len()).checked_sub(1)?)
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>, mut found: ResMut<Found>) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return;
    };
    found.update(
        canvas.painter().ctx(),
        &subject,
        focus.partner(&settings.with),
    );
    if let Some(step) = found.step(&settings) {
        let (line, cut) = (step.fat_line, &step.pieces[step.clipped]);
        let along = line.normal.perp()
            * (canvas.region().size().length() + canvas.region().distance_to(line.origin));
        let [low, high] =
            [line.band.min, line.band.max].map(|distance| line.origin + line.normal * distance);
        canvas.shade(
            &[low - along, low + along, high + along, high - along],
            theme.series[3],
        );
        canvas.trace_bezier(
            &step.pieces[1 - step.clipped],
            Stroke::new(4.0, theme.series[3]),
        );
        canvas.cage(cut.points(), theme.series[1]);
        canvas.trace_bezier(cut, Stroke::new(4.0, theme.series[1]));
        if let Some(kept) = step.kept {
            canvas.trace(
                kit::steps(kept, 48).map(|t| cut.position(t)),
                Stroke::new(4.0, theme.strong),
            );
        }
    }
    for meetings in found.meetings.answer().into_iter().flatten().flatten() {
        for overlap in meetings.overlaps() {
            let points = kit::steps(overlap.t_a, 200).map(|t| subject.path.at(t).position());
            canvas.trace(points, Stroke::new(5.0, theme.series[2]));
        }
        for point in meetings.points() {
            canvas.bead(point.position, theme.series[1]);
            if point.tangent {
                canvas.ring(point.position, 11.0, Stroke::new(1.8, theme.series[1]));
            }
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut found: ResMut<Found>,
) {
    let about = "Pink dots mark crossings, a ring a touch, and a thick line an overlap.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let partner = focus.choose_partner(ui, &mut settings.with);
    found.update(ui.ctx(), &subject, partner);
    let Some(meetings) = found.meetings.answer() else {
        return drop(ui.spinner());
    };
    let size = subject.path.bounds().size().length();
    for (name, meetings) in ["With the other curve", "With itself"]
        .into_iter()
        .zip(meetings)
    {
        let Some(meetings) = meetings else { continue };
        let (points, overlaps) = (meetings.points(), meetings.overlaps());
        ui.label(match points.len() + overlaps.len() {
            0 => format!("{name}: none"),
            count => format!("{name}: {count}"),
        });
        if !points.is_empty() {
            kit::table(ui, ["t here", "t there", "x", "y"], points.len(), |row| {
                let point = &points[row];
                let [x, y] = point
                    .position
                    .to_array()
                    .map(|value| Cell::solved(value, size));
                [Cell::number(point.t_a), Cell::number(point.t_b), x, y]
            });
        }
        for overlap in overlaps.iter().take(8) {
            let ([a, b], [c, d]) = (overlap.t_a.map(brief), overlap.t_b.map(brief));
            kit::note(ui, format!("{a} to {b} here is {c} to {d} there"));
        }
    }
    if let Some(count) = found
        .steps
        .answer()
        .map(Vec::len)
        .filter(|&count| count > 0)
    {
        widgets::heading(ui, "Bézier clipping");
        let mut step = settings.step.min(count);
        if kit::slider(ui, "Step", &mut step, 0..=count) {
            settings.step = step;
        }
        match found.step(&settings) {
            Some(step) => show_step(ui, step),
            None => kit::note(
                ui,
                "Move the slider to see how the crossing nearest to t is found.",
            ),
        }
    }
}

/// The cut piece's distance from the fat line, against its own parameter.
fn show_step(ui: &mut Ui, step: &ClipStep) {
    let (theme, band) = (Theme::of_ui(ui), step.fat_line.band);
    let strip = Bounds {
        min: dvec2(0.0, band.min),
        max: dvec2(1.0, band.max),
    };
    let range = step
        .distances
        .iter()
        .fold(strip, |all, &point| all.including(point));
    let plot = Plot::stretched(ui, 150.0, range);
    let fill = |area: Bounds, color: egui::Color32| {
        plot.painter
            .rect_filled(plot.rect(area).expand(0.5), 0.0, color);
    };
    fill(strip, theme.faded(theme.series[3], 0.3));
    let hull = step.hull();
    plot.line(
        hull.iter().chain(hull.first()).copied(),
        Stroke::new(1.0, theme.series[1]),
    );
    if let Ok(distance) = Bezier::new(step.distances.iter().copied()) {
        plot.line(
            kit::steps([0.0, 1.0], 48).map(|t| distance.position(t)),
            Stroke::new(2.2, theme.series[1]),
        );
    }
    step.distances
        .iter()
        .for_each(|&point| plot.dot(point, theme.series[1]));
    if let Some([from, to]) = step.kept {
        let kept = Bounds {
            min: range.min.with_x(from),
            max: range.max.with_x(to),
        };
        fill(kept, theme.faded(theme.strong, 0.14));
    }
    kit::legend(
        ui,
        &[
            (theme.series[3], "fat line"),
            (theme.series[1], "distance, hull"),
            (theme.strong, "kept"),
        ],
    );
    let [start, end] = step.ranges[step.clipped];
    range_readout(ui, "Cut from", [start, end]);
    match step.kept {
        Some(kept) => range_readout(ui, "Kept", kept.map(|share| start.lerp(end, share))),
        None => kit::note(ui, "Nothing is kept, so there is no crossing here."),
    }
}

fn range_readout(ui: &mut Ui, label: &str, [from, to]: [f64; 2]) {
    widgets::readout(
        ui,
        label,
        format!("{} to {}", brief(from), brief(to)),
        format!("{from} to {to}"),
    );
}

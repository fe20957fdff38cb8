//! Where the curve meets another and itself, and how Bézier clipping finds that.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Background, Cell, Focus, Plot, Revision, Revisions, Subject, brief};
use crate::editor::canvas::Canvas;
use crate::editor::panels::widgets;
use crate::editor::theme::Theme;
use crate::geometry::{Bezier, Bounds, ClipStep, Intersections, Path};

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
    fn update(&mut self, subject: &Subject, other: Option<(Entity, &Path)>, revisions: &Revisions) {
        let own = revisions.of(subject.entity);
        self.meetings.ask((own, other.map(|(curve, _)| revisions.of(curve))), || {
            let (path, other) = (subject.path.clone(), other.map(|(_, path)| path.clone()));
            move |_| Some([other.map(|other| path.intersect(&other)), Some(path.self_intersections())])
        });
        let Some((curve, other)) = other else { return self.steps.retry() };
        // The steps are those of the crossing nearest to `t`, or else of the nearest segments.
        let crossings =
            self.meetings.answer().and_then(|[with, _]| with.as_ref()).map_or(&[][..], Intersections::points);
        let nearest =
            crossings.iter().min_by(|a, b| (a.t_a - subject.t).abs().total_cmp(&(b.t_a - subject.t).abs()));
        let (t_a, t_b) = nearest
            .map_or_else(|| (subject.t, other.nearest(subject.place.position()).t), |it| (it.t_a, it.t_b));
        let (a, b) = (subject.path.at(t_a), other.at(t_b));
        self.steps.ask([(own, a.segment_index()), (revisions.of(curve), b.segment_index())], || {
            let (a, b) = (a.segment().bezier().clone(), b.segment().bezier().clone());
            move |_| Some(a.clip_steps(&b))
        });
    }

    fn step(&self, settings: &Settings) -> Option<&ClipStep> {
        let steps = self.steps.answer()?;
        steps.get(settings.step.min(steps.len()).checked_sub(1)?)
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
    found.update(&subject, focus.partner(&settings.with), &revisions);
    found.meetings.await_on(&canvas);
    found.steps.await_on(&canvas);
    if let Some(step) = found.step(&settings) {
        let (line, cut) = (step.fat_line, &step.pieces[step.clipped]);
        let along =
            line.normal.perp() * (canvas.region().size().length() + canvas.region().distance_to(line.origin));
        let [low, high] = [line.band.min, line.band.max].map(|distance| line.origin + line.normal * distance);
        canvas.shade(&[low - along, low + along, high + along, high - along], theme.series[3]);
        canvas.trace_bezier(&step.pieces[1 - step.clipped], Stroke::new(4.0, theme.series[3]));
        canvas.cage(cut.points(), theme.series[1]);
        canvas.trace_bezier(cut, Stroke::new(4.0, theme.series[1]));
        if let Some([from, to]) = step.kept {
            canvas.trace(
                (0..=48).map(|i| cut.position(from.lerp(to, f64::from(i) / 48.0))),
                Stroke::new(4.0, theme.strong),
            );
        }
    }
    for meetings in found.meetings.answer().into_iter().flatten().flatten() {
        for overlap in meetings.overlaps() {
            let [from, to] = overlap.t_a;
            let points = (0..=200).map(|i| subject.path.at(from.lerp(to, f64::from(i) / 200.0)).position());
            canvas.trace(points, Stroke::new(5.0, theme.series[2]));
        }
        for point in meetings.points() {
            canvas.result(point.position);
            if point.tangent {
                canvas.ring(point.position, 11.0, Stroke::new(1.8, theme.series[2]));
            }
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    revisions: Revisions,
    mut settings: ResMut<Settings>,
    mut found: ResMut<Found>,
) {
    let about = "Dots mark crossings, a ring a touch, and a thick line an overlap.";
    let Some(subject) = focus.introduce(ui, about) else { return };
    found.update(&subject, focus.choose_partner(ui, &mut settings.with), &revisions);
    let Some(meetings) = found.meetings.answer() else { return drop(ui.spinner()) };
    for (name, meetings) in ["With the other curve", "With itself"].into_iter().zip(meetings) {
        let Some(meetings) = meetings else { continue };
        let (points, overlaps) = (meetings.points(), meetings.overlaps());
        ui.label(format!(
            "{name}: {}",
            if meetings.is_empty() { "none".into() } else { (points.len() + overlaps.len()).to_string() }
        ));
        if !points.is_empty() {
            ui.push_id(name, |ui| {
                kit::table(ui, ["t here", "t there", "x", "y"], points.len(), |row| {
                    [points[row].t_a, points[row].t_b, points[row].position.x, points[row].position.y]
                        .map(Cell::number)
                });
            });
        }
        for overlap in overlaps.iter().take(8) {
            let ([a, b], [c, d]) = (overlap.t_a.map(brief), overlap.t_b.map(brief));
            kit::note(ui, format!("{a} to {b} here is {c} to {d} there"));
        }
    }
    if let Some(count) = found.steps.answer().map(Vec::len).filter(|&count| count > 0) {
        widgets::heading(ui, "Bézier clipping");
        let mut step = settings.step.min(count);
        kit::slider(ui, "Step", &mut step, 0..=count);
        if step != settings.step.min(count) {
            settings.step = step;
        }
        match found.step(&settings) {
            Some(step) => show_step(ui, step),
            None => kit::note(ui, "Move the slider to see how the crossing nearest to t is found."),
        }
    }
}

/// The cut piece's distance from the fat line, against its own parameter.
fn show_step(ui: &mut Ui, step: &ClipStep) {
    let (theme, band) = (Theme::of_ui(ui), step.fat_line.band);
    let strip = Bounds { min: dvec2(0.0, band.min), max: dvec2(1.0, band.max) };
    let range = step.distances.iter().fold(strip, |all, &point| all.including(point));
    let plot = Plot::stretched(ui, 150.0, range);
    let fill = |area: Bounds, color: egui::Color32| {
        plot.painter.rect_filled(
            egui::Rect::from_two_pos(plot.pos(area.min), plot.pos(area.max)).expand(0.5),
            0.0,
            color,
        );
    };
    fill(strip, theme.series[3].gamma_multiply(0.3));
    let hull = step.hull();
    plot.line(hull.iter().chain(hull.first()).copied(), Stroke::new(1.0, theme.series[1]));
    if let Ok(distance) = Bezier::new(step.distances.iter().copied()) {
        plot.line(
            (0..=48).map(|i| distance.position(f64::from(i) / 48.0)),
            Stroke::new(2.2, theme.series[1]),
        );
    }
    step.distances.iter().for_each(|&point| plot.dot(point, theme.series[1]));
    if let Some([from, to]) = step.kept {
        fill(
            Bounds { min: dvec2(from, range.min.y), max: dvec2(to, range.max.y) },
            theme.strong.gamma_multiply(0.14),
        );
    }
    kit::legend(
        ui,
        &[(theme.series[3], "fat line"), (theme.series[1], "distance, hull"), (theme.strong, "kept")],
    );
    let [start, end] = step.ranges[step.clipped];
    let kept = step.kept.map(|kept| kept.map(|share| start.lerp(end, share)));
    let shown = kept
        .map_or("nothing: no crossing here".into(), |[from, to]| format!("{} to {}", brief(from), brief(to)));
    widgets::readout(
        ui,
        "Cut from",
        format!("{} to {}", brief(start), brief(end)),
        format!("{start} to {end}"),
    );
    widgets::readout(ui, "Kept", shown, format!("{kept:?}"));
}

//! Where the curve meets another and itself, and the steps of Bézier clipping that find
//! a crossing.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{
    self, BackgroundTask, Cell, Focus, Partner, Plot, Revision, Subject, format_compact,
};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;
use crate::geometry::{Bezier, Bounds, ClipStep, Intersection, Intersections};

const ABOUT: &str = "Pink dots mark crossings, a ring a touch, and a thick line an overlap.";

/// A part of one segment is painted with this many edges.
const PIECE_STEPS: usize = 48;
/// An overlap may run over many segments, so it gets more.
const OVERLAP_STEPS: usize = 200;
/// Overlaps are lines of text that don't scroll, so only the first few are listed.
const MAX_LISTED_OVERLAPS: usize = 8;
const PLOT_HEIGHT: f32 = 150.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Tasks>();
    super::add_view(app, "Intersections", "Alt+I", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The other curve's name.
    with: String,
    /// Which clip is shown, from 1. At 0 none is.
    step: usize,
}

struct AllIntersections {
    /// `None` if the scene has no other curve.
    with_partner: Option<Intersections>,
    with_itself: Intersections,
}

#[derive(Resource, Default)]
struct Tasks {
    intersections: BackgroundTask<(Revision, Option<Revision>), AllIntersections>,
    /// Keyed by the index of a segment of each curve.
    clip_steps: BackgroundTask<[(Revision, usize); 2], Vec<ClipStep>>,
}

impl Tasks {
    fn update(&mut self, context: &egui::Context, subject: &Subject, partner: Option<Partner>) {
        let revisions = (subject.revision, partner.map(|partner| partner.revision));
        self.intersections.request(context, revisions, || {
            let path = subject.path.clone();
            let other = partner.map(|partner| partner.path.clone());
            move |_| {
                Some(AllIntersections {
                    with_partner: other.map(|other| path.intersect(&other)),
                    with_itself: path.self_intersections(),
                })
            }
        });
        match partner {
            Some(partner) => self.request_clip_steps(context, subject, partner),
            None => self.clip_steps = default(),
        }
    }

    /// Clips the segments at the crossing nearest to `t`. If there is no crossing, it
    /// clips the segment at `t` against the other curve's nearest.
    fn request_clip_steps(&mut self, context: &egui::Context, subject: &Subject, partner: Partner) {
        let (t_a, t_b) = match self.crossing_nearest_to(subject.t) {
            Some(crossing) => (crossing.t_a, crossing.t_b),
            None => (subject.t, partner.path.nearest(subject.place.position()).t),
        };
        let place_a = subject.path.at(t_a);
        let place_b = partner.path.at(t_b);
        let segments = [
            (subject.revision, place_a.segment_index()),
            (partner.revision, place_b.segment_index()),
        ];
        self.clip_steps.request(context, segments, || {
            let a = place_a.segment().bezier().clone();
            let b = place_b.segment().bezier().clone();
            move |_| Some(a.clip_steps(&b))
        });
    }

    fn crossing_nearest_to(&self, t: f64) -> Option<&Intersection> {
        let crossings = self.intersections.result()?.with_partner.as_ref()?.points();
        let gap = |crossing: &Intersection| (crossing.t_a - t).abs();
        crossings.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))
    }

    /// The step that the settings ask for, or the last if there are fewer.
    fn shown_step(&self, settings: &Settings) -> Option<&ClipStep> {
        let steps = self.clip_steps.result()?;
        let number = settings.step.min(steps.len());
        steps.get(number.checked_sub(1)?)
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>, mut tasks: ResMut<Tasks>) {
    let Some(subject) = focus.get() else { return };
    let partner = focus.partner(&settings.with);
    tasks.update(canvas.painter().ctx(), &subject, partner);
    if let Some(step) = tasks.shown_step(&settings) {
        paint_clip_step(&canvas, step);
    }
    if let Some(all) = tasks.intersections.result() {
        if let Some(with_partner) = &all.with_partner {
            paint_intersections(&canvas, &subject, with_partner);
        }
        paint_intersections(&canvas, &subject, &all.with_itself);
    }
}

/// The fat line with the piece inside it, and the piece that is cut with what it keeps.
fn paint_clip_step(canvas: &Canvas, step: &ClipStep) {
    let theme = canvas.theme();
    let band_color = theme.series[3];
    let cut_color = theme.series[1];

    let line = step.fat_line;
    let along = line.normal.perp() * canvas.distance_past_view(line.origin);
    let low = line.origin + line.normal * line.band.min;
    let high = line.origin + line.normal * line.band.max;
    let band = [low - along, low + along, high + along, high - along];
    canvas.convex_polygon(&band, band_color);
    let enclosed = &step.pieces[1 - step.clipped];
    canvas.trace_bezier(enclosed, Stroke::new(4.0, band_color));

    let cut = &step.pieces[step.clipped];
    canvas.control_polygon(cut.points(), cut_color);
    canvas.trace_bezier(cut, Stroke::new(4.0, cut_color));
    if let Some(kept) = step.kept {
        let points = kit::even_steps(kept, PIECE_STEPS).map(|t| cut.position(t));
        canvas.trace(points, Stroke::new(4.0, theme.strong));
    }
}

fn paint_intersections(canvas: &Canvas, subject: &Subject, intersections: &Intersections) {
    let point_color = subject.theme.series[1];
    let overlap_color = subject.theme.series[2];
    for overlap in intersections.overlaps() {
        let parameters = kit::even_steps(overlap.t_a, OVERLAP_STEPS);
        let points = parameters.map(|t| subject.path.at(t).position());
        canvas.trace(points, Stroke::new(5.0, overlap_color));
    }
    for point in intersections.points() {
        canvas.outlined_dot(point.position, point_color);
        if point.tangent {
            canvas.ring(point.position, 11.0, Stroke::new(1.8, point_color));
        }
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut tasks: ResMut<Tasks>,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let partner = focus.choose_partner(ui, &mut settings.with);
    tasks.update(ui.ctx(), &subject, partner);
    let Some(all) = tasks.intersections.result() else {
        ui.spinner();
        return;
    };
    let scale = subject.path.bounds().size().length();
    if let Some(with_partner) = &all.with_partner {
        list_intersections(ui, "With the other curve", with_partner, scale);
    }
    list_intersections(ui, "With itself", &all.with_itself, scale);

    let step_count = tasks.clip_steps.result().map_or(0, Vec::len);
    if step_count == 0 {
        return;
    }
    widgets::heading(ui, "Bézier clipping");
    let mut number = settings.step.min(step_count);
    if kit::slider(ui, "Step", &mut number, 0..=step_count) {
        settings.step = number;
    }
    if let Some(step) = tasks.shown_step(&settings) {
        plot_clip_step(ui, step);
        clip_step_readouts(ui, step);
    } else {
        let hint = "Move the slider to see how the crossing nearest to t is found.";
        kit::note(ui, hint);
    }
}

/// `scale` is the curve's size, against which rounding error is judged.
fn list_intersections(ui: &mut Ui, name: &str, intersections: &Intersections, scale: f64) {
    let points = intersections.points();
    let overlaps = intersections.overlaps();
    ui.label(match points.len() + overlaps.len() {
        0 => format!("{name}: none"),
        count => format!("{name}: {count}"),
    });
    if !points.is_empty() {
        kit::table(ui, ["t here", "t there", "x", "y"], points.len(), |row| {
            let point = &points[row];
            let x = Cell::rational(point.position.x, scale);
            let y = Cell::rational(point.position.y, scale);
            [Cell::number(point.t_a), Cell::number(point.t_b), x, y]
        });
    }
    for overlap in overlaps.iter().take(MAX_LISTED_OVERLAPS) {
        let here = format_range(overlap.t_a);
        let there = format_range(overlap.t_b);
        kit::note(ui, format!("{here} here is {there} there"));
    }
}

/// The cut piece's distance from the fat line, against its own parameter.
fn plot_clip_step(ui: &mut Ui, step: &ClipStep) {
    let theme = Theme::of_ui(ui);
    let band_color = theme.series[3];
    let cut_color = theme.series[1];
    let band = Bounds {
        min: dvec2(0.0, step.fat_line.band.min),
        max: dvec2(1.0, step.fat_line.band.max),
    };
    let range = step
        .distances
        .iter()
        .fold(band, |range, &point| range.including(point));
    let plot = Plot::stretched(ui, PLOT_HEIGHT, range);
    let fill = |area: Bounds, color: egui::Color32| {
        // Half a pixel more on each side, so that an area of no width still shows.
        let rect = plot.rect(area).expand(0.5);
        plot.painter.rect_filled(rect, 0.0, color);
    };

    fill(band, theme.faded(band_color, 0.3));
    let hull = step.hull();
    let closed_hull = hull.iter().chain(hull.first()).copied();
    plot.line(closed_hull, Stroke::new(1.0, cut_color));
    if let Ok(distance) = Bezier::new(step.distances.iter().copied()) {
        let points = kit::even_steps([0.0, 1.0], PIECE_STEPS).map(|t| distance.position(t));
        plot.line(points, Stroke::new(2.2, cut_color));
    }
    for &point in &step.distances {
        plot.dot(point, cut_color);
    }
    if let Some([from, to]) = step.kept {
        let kept = Bounds {
            min: range.min.with_x(from),
            max: range.max.with_x(to),
        };
        fill(kept, theme.faded(theme.strong, 0.14));
    }
    let legend = [
        (band_color, "fat line"),
        (cut_color, "distance, hull"),
        (theme.strong, "kept"),
    ];
    kit::legend(ui, &legend);
}

/// The cut piece's range of its segment's `t`, before the step and after it.
fn clip_step_readouts(ui: &mut Ui, step: &ClipStep) {
    let [start, end] = step.ranges[step.clipped];
    range_readout(ui, "Cut from", [start, end]);
    match step.kept {
        Some(kept) => range_readout(ui, "Kept", kept.map(|t| start.lerp(end, t))),
        None => kit::note(ui, "Nothing is kept, so there is no crossing here."),
    }
}

fn range_readout(ui: &mut Ui, label: &str, [from, to]: [f64; 2]) {
    let exact = format!("{from} to {to}");
    widgets::readout(ui, label, format_range([from, to]), exact);
}

fn format_range([from, to]: [f64; 2]) -> String {
    format!("{} to {}", format_compact(from), format_compact(to))
}

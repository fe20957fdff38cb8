//! Frame time, entity counts, and the work done in this frame.

use std::collections::VecDeque;
use std::time::Instant;

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::Plot;
use crate::draw::Tessellations;
use crate::ecs::{BoidState, ControlPoint, CurveShape, Follower, Rebuilds};
use crate::editor::state::Asleep;
use crate::editor::widgets::readout;
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bounds;

/// How many frames are plotted and averaged: a second and a half at 60 a second.
const FRAMES: usize = 90;
/// The plot is at least this tall, which is a little over a frame at 60 a second. Else
/// it would magnify the noise in fast frames.
const MIN_PLOT_MILLIS: f64 = 20.0;
/// Keeps the frame rate finite before any frame has been timed.
const MIN_MEAN_MILLIS: f64 = 0.001;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Performance", "4", panel, || {});
}

#[derive(Default)]
struct FrameTimes {
    /// The duration of each recent frame, the newest first.
    millis: VecDeque<f64>,
    /// The number of the last frame in which the panel was drawn, and when that was.
    last_frame: Option<(u64, Instant)>,
}

impl FrameTimes {
    fn record(&mut self, frame: u64, was_asleep: bool) {
        let previous = self.last_frame.replace((frame, Instant::now()));
        // Time spent idle, or with this panel closed, must not count as a slow frame.
        if let Some((previous_frame, drawn_at)) = previous
            && previous_frame + 1 == frame
            && !was_asleep
        {
            let seconds = drawn_at.elapsed().as_secs_f64();
            self.millis.push_front(1000.0 * seconds);
            self.millis.truncate(FRAMES);
        }
    }

    fn mean_millis(&self) -> f64 {
        self.millis.iter().sum::<f64>() / self.millis.len().max(1) as f64
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    asleep: Res<Asleep>,
    rebuilds: Res<Rebuilds>,
    tessellations: Res<Tessellations>,
    entities: Query<()>,
    curves: Query<(), With<CurveShape>>,
    points: Query<(), With<ControlPoint>>,
    followers: Query<(), With<Follower>>,
    boids: Query<(), With<BoidState>>,
    mut times: Local<FrameTimes>,
) {
    times.record(ui.ctx().cumulative_frame_nr(), asleep.0);
    plot(ui, &times.millis);

    let mut row = |label, text: String| readout(ui, label, text.clone(), text);
    let mean = times.mean_millis();
    let rate = 1000.0 / mean.max(MIN_MEAN_MILLIS);
    row("Frame", format!("{mean:.1} ms, {rate:.0} a second"));
    row("Entities", entities.count().to_string());
    let curves = curves.count();
    let points = points.count();
    row("Curves", format!("{curves}, with {points} points"));
    row("Followers", followers.count().to_string());
    row("Boids", boids.count().to_string());
    let segments = rebuilds.segments;
    row("Measured", format!("{segments} segments this frame"));
    let shapes = tessellations.curves.len();
    let edges = tessellations.edges;
    row("Tessellated", format!("{shapes} shapes, {edges} edges"));
}

/// The time of each recent frame, the newest at the right.
fn plot(ui: &mut Ui, frames: &VecDeque<f64>) {
    let longest = frames.iter().copied().fold(MIN_PLOT_MILLIS, f64::max);
    let bounds = Bounds {
        min: dvec2(1.0 - FRAMES as f64, 0.0),
        max: dvec2(0.0, longest),
    };
    let plot = Plot::stretched(ui, 54.0, bounds);
    let points = frames
        .iter()
        .enumerate()
        .map(|(age, &millis)| dvec2(-(age as f64), millis));
    plot.line(points, Stroke::new(1.2, Theme::of_ui(ui).accent));
}

//! Frame time, entity counts, and the work done in this frame.

use std::collections::VecDeque;

use bevy::math::dvec2;
use std::time::Instant;

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::Plot;
use crate::draw::Tessellations;
use crate::ecs::{BoidState, ControlPoint, CurveShape, Follower, Rebuilds};
use crate::editor::state::Asleep;
use crate::editor::widgets::readout;
use crate::editor::widgets::theme::Theme;
use crate::geometry::Bounds;

const FRAMES: usize = 90;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Performance", "4", panel, || {});
}

fn panel(
    InMut(ui): InMut<Ui>,
    asleep: Res<Asleep>,
    (rebuilds, tessellations): (Res<Rebuilds>, Res<Tessellations>),
    (all, curves, points): (
        Query<()>,
        Query<(), With<CurveShape>>,
        Query<(), With<ControlPoint>>,
    ),
    (followers, boids): (Query<(), With<Follower>>, Query<(), With<BoidState>>),
    (mut frames, mut last_frame): (Local<VecDeque<f64>>, Local<Option<(u64, Instant)>>),
) {
    let number = ui.ctx().cumulative_frame_nr();
    // A sleep is no slow frame, and nor is the time that this panel was closed.
    if let Some((last, then)) = last_frame.replace((number, Instant::now()))
        && last + 1 == number
        && !asleep.0
    {
        frames.push_front(1000.0 * then.elapsed().as_secs_f64());
        frames.truncate(FRAMES);
    }
    let mean = frames.iter().sum::<f64>() / frames.len().max(1) as f64;
    plot(ui, &frames);
    for (label, text) in [
        (
            "Frame",
            format!("{mean:.1} ms, {:.0} a second", 1000.0 / mean.max(0.001)),
        ),
        ("Entities", all.count().to_string()),
        (
            "Curves",
            format!("{}, with {} points", curves.count(), points.count()),
        ),
        ("Followers", followers.count().to_string()),
        ("Boids", boids.count().to_string()),
        (
            "Measured",
            format!("{} segments this frame", rebuilds.segments),
        ),
        (
            "Tessellated",
            format!(
                "{} shapes, {} edges",
                tessellations.curves.len(),
                tessellations.edges
            ),
        ),
    ] {
        readout(ui, label, text.clone(), text);
    }
}

/// The time of each recent frame, the newest at the right.
fn plot(ui: &mut Ui, frames: &VecDeque<f64>) {
    let longest = frames.iter().copied().fold(20.0, f64::max);
    let plot = Plot::stretched(
        ui,
        54.0,
        Bounds {
            min: dvec2(1.0 - FRAMES as f64, 0.0),
            max: dvec2(0.0, longest),
        },
    );
    let points = frames
        .iter()
        .enumerate()
        .map(|(age, &millis)| dvec2(-(age as f64), millis));
    plot.line(points, Stroke::new(1.2, Theme::of_ui(ui).accent));
}

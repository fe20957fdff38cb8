//! Frame time, entity counts, and the work done in this frame.

use std::collections::VecDeque;

use bevy::prelude::*;
use bevy_egui::egui::{self, Sense, Stroke, Ui};

use crate::draw::Tessellations;
use crate::ecs::{BoidState, ControlPoint, CurveShape, Follower, Rebuilds};
use crate::editor::panels::widgets::readout;
use crate::editor::theme::Theme;

const FRAMES: usize = 90;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Performance", "4", panel, || {});
}

fn panel(
    InMut(ui): InMut<Ui>,
    time: Res<Time<Real>>,
    (rebuilds, tessellations): (Res<Rebuilds>, Res<Tessellations>),
    (all, curves, points): (Query<()>, Query<(), With<CurveShape>>, Query<(), With<ControlPoint>>),
    (followers, boids): (Query<(), With<Follower>>, Query<(), With<BoidState>>),
    mut frames: Local<VecDeque<f32>>,
) {
    // A sleeping window has no frame rate to show.
    ui.ctx().request_repaint();
    if ui.ctx().current_pass_index() == 0 {
        frames.push_front(1000.0 * time.delta_secs());
        frames.truncate(FRAMES);
    }
    let mean = frames.iter().sum::<f32>() / frames.len().max(1) as f32;
    plot(ui, &frames);
    for (label, text) in [
        ("Frame", format!("{mean:.1} ms, {:.0} a second", 1000.0 / mean.max(0.001))),
        ("Entities", all.count().to_string()),
        ("Curves", format!("{}, with {} points", curves.count(), points.count())),
        ("Followers", followers.count().to_string()),
        ("Boids", boids.count().to_string()),
        ("Measured", format!("{} segments this frame", rebuilds.segments)),
        ("Tessellated", format!("{} shapes, {} edges", tessellations.curves.len(), tessellations.edges)),
    ] {
        readout(ui, label, text.clone(), text);
    }
}

/// The time of each recent frame, the newest at the right.
fn plot(ui: &mut Ui, frames: &VecDeque<f32>) {
    let (rect, _) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 36.0), Sense::hover());
    let (theme, top) = (Theme::of_ui(ui), 1.15 * frames.iter().copied().fold(20.0, f32::max));
    ui.painter().rect_filled(rect, 4.0, theme.canvas);
    let spot = |(age, millis): (usize, &f32)| {
        rect.lerp_inside(egui::vec2(1.0 - age as f32 / (FRAMES - 1) as f32, 1.0 - millis / top))
    };
    ui.painter().line(frames.iter().enumerate().map(spot).collect(), Stroke::new(1.2, theme.accent));
}

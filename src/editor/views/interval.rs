//! A segment beyond its ends, and with a parameter that runs from a to b.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::MAX_COORDINATE;

const STEPS: usize = 160;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Extension and interval", "Alt+X", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The range of the segment's own `t` that is drawn.
    extend: [f64; 2],
    interval: [f64; 2],
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            extend: [-0.2, 1.2],
            interval: [0.0, 1.0],
        }
    }
}

impl Settings {
    fn parameter(&self, t: f64) -> f64 {
        self.interval[0].lerp(self.interval[1], t)
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(Subject {
        place,
        bezier,
        theme,
        ..
    }) = focus.get()
    else {
        return;
    };
    let color = theme.series[0];
    for (from, to, outward) in [
        (0.0, settings.extend[0], -1.0),
        (1.0, settings.extend[1], 1.0),
    ] {
        canvas.trace(
            kit::steps([from, to], STEPS).map(|t| bezier.position(t)),
            Stroke::new(1.8, color),
        );
        if from != to {
            let name = format!("s = {}", kit::brief(settings.parameter(to)));
            canvas.dot(bezier.position(to), 3.5, color);
            canvas.label(
                bezier.position(to),
                bezier.velocity(to) * outward,
                name,
                color,
            );
        }
    }
    canvas.result(place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) =
        focus.introduce(ui, "A polynomial doesn't stop at the ends of its segment.")
    else {
        return;
    };
    subject.name_segment(ui);
    kit::slider(ui, "From t", &mut settings.extend[0], -2.0..=0.0);
    kit::slider(ui, "To t", &mut settings.extend[1], 1.0..=3.0);
    widgets::point_readout(
        ui,
        "First point",
        subject.bezier.position(settings.extend[0]),
    );
    widgets::point_readout(
        ui,
        "Last point",
        subject.bezier.position(settings.extend[1]),
    );
    widgets::heading(ui, "Interval");
    kit::note(
        ui,
        "With t = (s − a) / (b − a) the shape stays, and the derivative is divided by b − a.",
    );
    widgets::row(ui, "[a, b]", |ui| {
        for end in &mut settings.interval {
            widgets::number(ui, end, -MAX_COORDINATE..=MAX_COORDINATE, 0.02);
        }
    });
    let (t, s) = (
        subject.place.local_t(),
        settings.parameter(subject.place.local_t()),
    );
    let found = subject
        .bezier
        .on_interval(settings.interval, s)
        .ok_or("the interval's ends must differ");
    let Some((position, derivative)) = kit::or_warn(ui, found) else {
        return;
    };
    widgets::number_readout(ui, "s", s);
    widgets::point_readout(ui, "Q(s)", position);
    widgets::point_readout(ui, "dQ/ds", derivative);
    widgets::point_readout(ui, "dQ/dt", subject.bezier.velocity(t));
}

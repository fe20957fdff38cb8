//! Velocity, acceleration and heading at `t`, and speed along the curve.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

const ARC_PIXELS: f64 = 40.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Velocity and acceleration", "Alt+A", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The arrows are velocity times this step of a segment's own `t`, and acceleration
    /// times its square.
    step: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { step: 0.25 }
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
    let (at, heading, radius) = (place.position(), place.heading(), canvas.units(ARC_PIXELS));
    let on_arc = |share: f64| DVec2::from_angle(heading * share) * radius;
    canvas.dashes(at, at + on_arc(0.0) * 1.6, Stroke::new(1.0, theme.faint));
    canvas.trace(
        kit::steps([0.0, 1.0], 24).map(|share| at + on_arc(share)),
        Stroke::new(1.2, theme.text),
    );
    canvas.label(
        at + on_arc(0.5),
        on_arc(0.5),
        format_args!("{:.0}°", heading.to_degrees()),
        theme.text,
    );
    for (name, arrow, color) in [
        (
            "velocity",
            bezier.velocity(place.local_t()) * settings.step,
            theme.series[0],
        ),
        (
            "acceleration",
            bezier.acceleration(place.local_t()) * settings.step.powi(2),
            theme.series[1],
        ),
    ] {
        if arrow.length() > canvas.units(1.0) {
            canvas.arrow(at, at + arrow, Stroke::new(2.0, color));
            canvas.label(at + arrow, arrow, name, color);
        }
    }
    canvas.result(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "Derivatives by the whole curve's t. The arrows are what each adds in one step along a segment.";
    let Some(subject @ Subject { place, theme, .. }) = focus.introduce(ui, about) else {
        return;
    };
    kit::slider(ui, "Step", &mut settings.step, 0.01..=1.0);
    widgets::point_readout(ui, "Velocity", place.velocity());
    widgets::point_readout(ui, "Acceleration", place.acceleration());
    kit::heading_readout(ui, place.heading());
    widgets::number_readout(ui, "Speed", place.velocity().length());
    let lines = subject.lines(theme.series[0], |bezier, t, share| {
        bezier.velocity(t).length() / share
    });
    kit::graph(
        ui,
        &lines,
        subject.t,
        &[(theme.series[0], place.velocity().length())],
        f64::MAX,
    );
}

//! Velocity, acceleration and heading at `t`, and speed along the curve.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

const ABOUT: &str = "Derivatives by the whole curve's t. The arrows are what each adds \
    in one step along a segment.";

/// The radius of the arc that shows the heading.
const ARC_PIXELS: f64 = 40.0;
const ARC_STEPS: usize = 24;
/// The line from which the heading is measured reaches past the arc, to this many
/// radii.
const BASELINE_RADII: f64 = 1.6;
/// A shorter arrow would be only a head, pointing where rounding error takes it.
const MIN_ARROW_PIXELS: f64 = 1.0;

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
    let Some(subject) = focus.get() else { return };
    let Subject { place, theme, .. } = subject;
    let at = place.position();
    paint_heading(&canvas, at, place.heading());

    let t = place.local_t();
    let velocity = subject.bezier.velocity(t) * settings.step;
    let acceleration = subject.bezier.acceleration(t) * settings.step.powi(2);
    for (name, arrow, color) in [
        ("velocity", velocity, theme.series[0]),
        ("acceleration", acceleration, theme.series[1]),
    ] {
        if arrow.length() > canvas.units(MIN_ARROW_PIXELS) {
            canvas.arrow(at, at + arrow, Stroke::new(2.0, color));
            canvas.label(at + arrow, arrow, name, color);
        }
    }
    canvas.result_dot(at);
}

/// An arc around `center` from the x axis to `heading`, with its angle.
fn paint_heading(canvas: &Canvas, center: DVec2, heading: f64) {
    let theme = canvas.theme();
    let radius = canvas.units(ARC_PIXELS);
    let offset = |fraction: f64| DVec2::from_angle(heading * fraction) * radius;
    let baseline_end = center + offset(0.0) * BASELINE_RADII;
    canvas.dashes(center, baseline_end, Stroke::new(1.0, theme.faint));
    let arc = kit::even_steps([0.0, 1.0], ARC_STEPS).map(|fraction| center + offset(fraction));
    canvas.trace(arc, Stroke::new(1.2, theme.text));
    let middle = offset(0.5);
    let angle = format!("{:.0}°", heading.to_degrees());
    canvas.label(center + middle, middle, angle, theme.text);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let place = subject.place;
    kit::slider(ui, "Step", &mut settings.step, 0.01..=1.0);
    widgets::point_readout(ui, "Velocity", place.velocity());
    widgets::point_readout(ui, "Acceleration", place.acceleration());
    kit::heading_readout(ui, place.heading());
    let speed = place.velocity().length();
    widgets::number_readout(ui, "Speed", speed);

    let color = subject.theme.series[0];
    // The chain rule turns a speed by the segment's `t` into one by the curve's.
    let lines = subject.graph_lines(color, |bezier, t, t_span| {
        bezier.velocity(t).length() / t_span
    });
    kit::graph(ui, &lines, subject.t, &[(color, speed)], kit::UNLIMITED);
}

//! The curve's radial error from a circle through three of its points.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Path;
use crate::teaching::Circle;

const ABOUT: &str = "How far the curve is outside a circle through three of its \
    points, as a share of the radius.";

/// The largest error is painted this many pixels high.
const ERROR_PIXELS: f64 = 22.0;
/// An error below this fraction of the radius is not magnified to that height, so that
/// an exact circle looks like one.
const MIN_MAGNIFIED_ERROR: f64 = 1e-9;
/// An error below this fraction of the radius is only rounding, and reads as 0.
const RELATIVE_NOISE: f64 = 1e-14;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Circle error", "Alt+O", panel, overlay);
}

/// The circle through the start, the middle and the end of the curve, or of a loop's
/// first half.
fn reference_circle(path: &Path) -> Option<Circle> {
    let end = if path.is_closed() { 0.5 } else { 1.0 };
    Circle::through([0.0, 0.5 * end, end].map(|t| path.at(t).position()))
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let Some(circle) = reference_circle(subject.path) else {
        return;
    };
    let Circle { center, radius } = circle;
    let theme = subject.theme;
    let color = theme.series[0];
    let angles = (0..=360).map(|degrees| f64::from(degrees).to_radians());
    let rim = angles.map(|angle| center + DVec2::from_angle(angle) * radius);
    canvas.trace(rim, Stroke::new(1.0, theme.faint));

    // The error is usually too small to see, so paint the curve with it magnified.
    let lines = subject.sample(|bezier, t, _| bezier.position(t));
    let largest_error = lines
        .iter()
        .flatten()
        .map(|(_, point)| circle.error_at(*point).abs())
        .fold(MIN_MAGNIFIED_ERROR * radius, f64::max);
    let gain = (canvas.units(ERROR_PIXELS) / largest_error).max(1.0);
    let magnified = |&(_, point): &(f64, DVec2)| {
        let outward = (point - center).normalize_or_zero();
        center + outward * (radius + gain * circle.error_at(point))
    };
    for line in &lines {
        canvas.trace(line.iter().map(magnified), Stroke::new(1.4, color));
    }
    canvas.dot(center, 3.0, theme.faint);
    canvas.label(center, DVec2::Y, format_args!("error × {gain:.0}"), color);
    canvas.result_dot(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let circle = reference_circle(subject.path).ok_or("those three points are in one line");
    let Some(circle) = kit::or_warn(ui, circle) else {
        return;
    };
    let color = subject.theme.series[0];
    let relative_error = |point| circle.error_at(point) / circle.radius;
    let lines = subject.graph_lines(color, |bezier, t, _| relative_error(bezier.position(t)));
    let here = relative_error(subject.place.position());
    kit::graph(ui, &lines, subject.t, &[(color, here)], kit::UNLIMITED);

    widgets::point_readout(ui, "Centre", circle.center);
    widgets::number_readout(ui, "Radius", circle.radius);
    let [least, most] = circle
        .error_range(subject.path)
        .map(|error| error / circle.radius);
    for (label, value) in [("At t", here), ("Least", least), ("Most", most)] {
        let shown = if value.abs() < RELATIVE_NOISE {
            "0".into()
        } else {
            format!("{value:.4e}")
        };
        widgets::readout(ui, label, shown, value.to_string());
    }
}

//! How far a curve is from a circle.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Path;
use crate::teaching::Circle;

/// The largest error is painted this many pixels high.
const ERROR_PIXELS: f64 = 22.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Circle error", "Alt+O", panel, overlay);
}

/// The circle through the start, the middle and the end of the curve, or of a loop's
/// first half.
fn circle(path: &Path) -> Option<Circle> {
    let end = if path.is_closed() { 0.5 } else { 1.0 };
    Circle::through([0.0, 0.5 * end, end].map(|t| path.at(t).position()))
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject @ Subject { path, theme, .. }) = focus.get() else {
        return;
    };
    let Some(circle @ Circle { center, radius }) = circle(path) else {
        return;
    };
    let rim = (0..=360)
        .map(|degrees| center + DVec2::from_angle(f64::from(degrees).to_radians()) * radius);
    canvas.trace(rim, Stroke::new(1.0, theme.faint));
    let lines = subject.sample(|bezier, t, _| bezier.position(t));
    let largest = lines
        .iter()
        .flatten()
        .map(|(_, point)| circle.error_at(*point).abs())
        .fold(1e-9 * radius, f64::max);
    let gain = (canvas.units(ERROR_PIXELS) / largest).max(1.0);
    let magnified = |&(_, point): &(f64, DVec2)| {
        center + (point - center).normalize_or_zero() * (radius + gain * circle.error_at(point))
    };
    lines.iter().for_each(|line| {
        canvas.trace(
            line.iter().map(magnified),
            Stroke::new(1.4, theme.series[0]),
        )
    });
    canvas.dot(center, 3.0, theme.faint);
    canvas.label(
        center,
        DVec2::Y,
        format_args!("error × {gain:.0}"),
        theme.series[0],
    );
    canvas.result(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let about = "How far the curve is outside a circle through three of its points, as a share of the radius.";
    let Some(subject @ Subject { path, theme, .. }) = focus.introduce(ui, about) else {
        return;
    };
    let Some(circle) = kit::or_warn(ui, circle(path).ok_or("those three points are in one line"))
    else {
        return;
    };
    let error = |point| circle.error_at(point) / circle.radius;
    let lines = subject.lines(theme.series[0], |bezier, t, _| error(bezier.position(t)));
    let here = error(subject.place.position());
    kit::graph(ui, &lines, subject.t, &[(theme.series[0], here)], f64::MAX);
    widgets::point_readout(ui, "Centre", circle.center);
    widgets::number_readout(ui, "Radius", circle.radius);
    let [least, most] = circle.error_range(path).map(|error| error / circle.radius);
    for (label, value) in [("At t", here), ("Least", least), ("Most", most)] {
        let shown = if value.abs() < 1e-14 {
            "0".into()
        } else {
            format!("{value:.4e}")
        };
        widgets::readout(ui, label, shown, value.to_string());
    }
}

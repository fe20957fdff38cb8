//! The hodograph: the derivative as a curve of its own.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Cell, Focus, Plot, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::{Bezier, Bounds};

const ABOUT: &str = "A segment's derivative is a Bézier too. Its points are the \
    polygon's legs, times the degree.";

const PLOT_HEIGHT: f32 = 230.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Hodograph", "Alt+H", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let at = subject.place.position();
    let degree = subject.bezier.degree();
    // As long as a leg of the control polygon, since the whole derivative would leave
    // the canvas.
    let arrow = subject.bezier.velocity(subject.place.local_t()) / degree.max(1) as f64;
    if arrow != DVec2::ZERO {
        let color = subject.theme.series[0];
        canvas.arrow(at, at + arrow, Stroke::new(2.0, color));
        let name = format!("Q'(t) / {degree}");
        canvas.label(at + 0.5 * arrow, arrow.perp(), name, color);
    }
    canvas.result_dot(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    let derivative = subject.bezier.derivative();
    let velocity = subject.bezier.velocity(subject.place.local_t());
    plot_hodograph(ui, &subject, &derivative, velocity);
    widgets::point_readout(ui, "Q'(t)", velocity);
    kit::point_table(ui, "", derivative.points(), |index| {
        Cell::text(format!("leg {index} × {}", subject.bezier.degree()))
    });
}

/// Plots every segment's hodograph, with the control polygon of the one at `t`.
fn plot_hodograph(ui: &mut Ui, subject: &Subject, derivative: &Bezier, velocity: DVec2) {
    let theme = subject.theme;
    let segments = subject.sample(|bezier, t, _| bezier.velocity(t));
    let polygon = derivative.points();
    // Velocities start at the origin, so that is always in sight.
    let range = segments
        .iter()
        .flatten()
        .map(|(_, point)| point)
        .chain(polygon)
        .fold(Bounds::at(DVec2::ZERO), |range, &point| {
            range.including(point)
        });
    let plot = Plot::equal_aspect(ui, PLOT_HEIGHT, range);
    for samples in &segments {
        let points = samples.iter().map(|(_, point)| *point);
        plot.line(points, Stroke::new(1.8, theme.accent));
    }
    plot.line(polygon.iter().copied(), Stroke::new(1.0, theme.faint));
    for &point in polygon {
        plot.dot(point, theme.faint);
    }
    plot.line([DVec2::ZERO, velocity], Stroke::new(2.0, theme.series[0]));
    plot.dot(velocity, theme.strong);
}

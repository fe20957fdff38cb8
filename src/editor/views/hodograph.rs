//! The derivative as a curve of its own.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Cell, Focus, Plot, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Bounds;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Hodograph", "Alt+H", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(Subject {
        place,
        bezier,
        theme,
        ..
    }) = focus.get()
    else {
        return;
    };
    // As long as a leg of the control polygon, since the whole derivative would leave
    // the canvas.
    let step = bezier.velocity(place.local_t()) / bezier.degree().max(1) as f64;
    if step != DVec2::ZERO {
        canvas.arrow(
            place.position(),
            place.position() + step,
            Stroke::new(2.0, theme.series[0]),
        );
        let name = format!("Q'(t) / {}", bezier.degree());
        canvas.label(
            place.position() + 0.5 * step,
            step.perp(),
            name,
            theme.series[0],
        );
    }
    canvas.result(place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let about = "A segment's derivative is a Bézier too. Its points are the polygon's legs, times the degree.";
    let Some(subject @ Subject { theme, .. }) = focus.introduce(ui, about) else {
        return;
    };
    subject.name_segment(ui);
    let (own, velocity) = (
        subject.bezier.derivative(),
        subject.bezier.velocity(subject.place.local_t()),
    );
    let all = subject.sample(|bezier, t, _| bezier.velocity(t));
    let reached = all
        .iter()
        .flatten()
        .map(|(_, point)| point)
        .chain(own.points());
    let plot = Plot::plane(
        ui,
        230.0,
        reached.fold(Bounds::at(DVec2::ZERO), |all, &point| all.including(point)),
    );
    for segment in &all {
        plot.line(
            segment.iter().map(|(_, point)| *point),
            Stroke::new(1.8, theme.accent),
        );
    }
    plot.line(own.points().iter().copied(), Stroke::new(1.0, theme.faint));
    own.points()
        .iter()
        .for_each(|&point| plot.dot(point, theme.faint));
    plot.line([DVec2::ZERO, velocity], Stroke::new(2.0, theme.series[0]));
    plot.dot(velocity, theme.strong);
    widgets::point_readout(ui, "Q'(t)", velocity);
    kit::points(ui, "", own.points(), |index| {
        Cell::text(format!("leg {index} × {}", subject.bezier.degree()))
    });
}

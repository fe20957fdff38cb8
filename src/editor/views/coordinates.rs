//! x(t) and y(t), each a function of its own.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

const ABOUT: &str = "A curve is two functions of one parameter.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Coordinate functions", "7", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(Subject { place, theme, .. }) = focus.get() else {
        return;
    };
    let at = place.position();
    canvas.dashes(at.with_x(0.0), at, Stroke::new(1.5, theme.series[0]));
    canvas.dashes(at.with_y(0.0), at, Stroke::new(1.5, theme.accent));
    canvas.result_dot(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    for (axis, name, color) in [
        (0, "x(t)", subject.theme.series[0]),
        (1, "y(t)", subject.theme.accent),
    ] {
        let value = subject.place.position()[axis];
        widgets::number_readout(ui, name, value);
        let lines = subject.graph_lines(color, |bezier, t, _| bezier.position(t)[axis]);
        kit::graph(ui, &lines, subject.t, &[(color, value)], kit::UNLIMITED);
    }
}

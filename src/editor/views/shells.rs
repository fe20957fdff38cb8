//! De Casteljau's algorithm at `t`. A shell is the polygon that one round of linear
//! interpolation gives.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

const ABOUT: &str = "Each point is (1 − t) of one neighbour at its left and t of the \
    other, until one is left.";

/// At a high degree only about this many shells are painted, evenly picked, since more
/// would merge into a blot.
const MAX_SHELLS: usize = 24;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "De Casteljau shells", "1", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let Subject { place, theme, .. } = subject;
    let t = place.local_t();
    let shells = subject.bezier.shells(t);
    canvas.trace(shells[0].iter().copied(), Stroke::new(1.0, theme.faint));
    let stride = shells.len().div_ceil(MAX_SHELLS);
    for (stage, shell) in shells[1..].iter().enumerate().step_by(stride) {
        canvas.control_polygon(shell, theme.stage(stage, subject.bezier.degree()));
    }
    canvas.result_dot(place.position());
    // At an end the label would cover the name of the point there.
    if 0.0 < t && t < 1.0 {
        // The shells are outside the bend, so the label goes inside.
        let normal = DVec2::from_angle(place.heading()).perp();
        let inward = normal * place.curvature().signum();
        canvas.label(place.position(), inward, "Q(t)", theme.strong);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    let shells = subject.bezier.shells(subject.place.local_t());
    kit::pyramid(ui, &shells, |index| {
        subject.bezier_name(index).color(subject.theme)
    });
    widgets::point_readout(ui, "Q(t)", subject.place.position());
    if subject.bezier.degree() == 1 && subject.shape.segment_count() > 1 {
        kit::note(
            ui,
            "This segment is straight, so it has one step. For one curve of many \
             points, draw a Bézier with B.",
        );
    }
}

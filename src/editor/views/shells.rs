//! De Casteljau's construction at `t`.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

/// Of a high degree only about this many shells are painted, evenly picked.
const MOST_SHELLS: usize = 24;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "De Casteljau shells", "1", panel, overlay);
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
    let shells = bezier.shells(place.local_t());
    canvas.trace(shells[0].iter().copied(), Stroke::new(1.0, theme.faint));
    for (stage, shell) in shells[1..]
        .iter()
        .enumerate()
        .step_by(shells.len().div_ceil(MOST_SHELLS))
    {
        canvas.cage(shell, theme.stage(stage, bezier.degree()));
    }
    canvas.result(place.position());
    let inside = DVec2::from_angle(place.heading()).perp() * place.curvature().signum();
    // At an end it would cover the name of the point there.
    if 0.0 < place.local_t() && place.local_t() < 1.0 {
        canvas.label(place.position(), inside, "Q(t)", theme.strong);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let about =
        "Each point is (1 − t) of one neighbour at its left and t of the other, until one is left.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    subject.name_segment(ui);
    let shells = subject.bezier.shells(subject.place.local_t());
    kit::pyramid(ui, &shells, |index| {
        subject.bezier_name(index).color(subject.theme)
    });
    widgets::point_readout(ui, "Q(t)", subject.place.position());
    if subject.bezier.degree() == 1 && subject.shape.segment_count() > 1 {
        kit::note(
            ui,
            "This segment is straight, so it has one step. For one curve of many points, draw a Bézier with B.",
        );
    }
}

//! The convex hull of the control points.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::teaching::convex_hull;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Convex hull", "Alt+1", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(Subject {
        path,
        place,
        bezier,
        theme,
        ..
    }) = focus.get()
    else {
        return;
    };
    if path.segments().len() > 1 {
        canvas.shade(
            &convex_hull(path.control_polygon()),
            theme.canvas.lerp_to_gamma(theme.faint, 0.5),
        );
    }
    canvas.shade(
        &convex_hull(bezier.points().iter().copied()),
        theme.series[0],
    );
    canvas.result(place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let about =
        "A Bézier's weights are never negative and sum to 1, so it stays within these corners.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    subject.name_segment(ui);
    let points = subject.bezier.points();
    let hull = convex_hull(points.iter().copied());
    let index_of = |corner: usize| {
        points
            .iter()
            .position(|&point| point == hull[corner])
            .unwrap_or(0)
    };
    kit::points(ui, "corner", &hull, |corner| {
        subject.bezier_name(index_of(corner))
    });
}

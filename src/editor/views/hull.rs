//! The convex hull of the control points.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::kit::{self, Focus};
use crate::editor::canvas::Canvas;
use crate::teaching::convex_hull;

const ABOUT: &str = "A Bézier's weights are never negative and sum to 1, so it stays \
    within these corners.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Convex hull", "Alt+1", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let theme = subject.theme;
    if subject.path.segments().len() > 1 {
        let whole_hull = convex_hull(subject.path.control_polygon());
        canvas.convex_polygon(&whole_hull, theme.canvas.lerp_to_gamma(theme.faint, 0.5));
    }
    let segment_hull = convex_hull(subject.bezier.points().iter().copied());
    canvas.convex_polygon(&segment_hull, theme.series[0]);
    canvas.result_dot(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    let points = subject.bezier.points();
    let hull = convex_hull(points.iter().copied());
    kit::point_table(ui, "corner", &hull, |corner| {
        // Each corner is an exact copy of a control point.
        let index = points.iter().position(|&point| point == hull[corner]);
        subject.bezier_name(index.unwrap_or(0))
    });
}

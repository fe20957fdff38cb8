//! The cubic Bézier through four points.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::geometry::{Bezier, Curve, Lagrange, Nodes};

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Cubic through four points", "Alt+4", panel, overlay);
}

/// The first of the four anchors around `t`, and the cubic through them.
fn cubic(subject: &Subject) -> Option<(usize, Bezier)> {
    let spare = subject.shape.anchor_count().checked_sub(4)?;
    let first = (subject.t * spare as f64).round() as usize;
    let points: Vec<_> = subject.shape.anchors().skip(first).take(4).collect();
    Some((first, Bezier::cubic_through(points.try_into().ok()?).ok()?))
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let Some((_, cubic)) = cubic(&subject) else {
        return;
    };
    let color = canvas.theme().series[0];
    canvas.cage(cubic.points(), color);
    // A Lagrange curve on four even nodes is this cubic already.
    if !matches!(subject.shape, Curve::Lagrange(Lagrange { points, nodes: Nodes::Uniform }) if points.len() == 4)
    {
        canvas.trace_bezier(&cubic, Stroke::new(1.8, color));
    }
    for (index, t) in [(1, 1.0 / 3.0), (2, 2.0 / 3.0)] {
        let point = cubic.points()[index];
        canvas.label(
            point,
            point - cubic.position(t),
            format_args!("b{index}"),
            color,
        );
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let Some(subject) =
        focus.introduce(ui, "The Bézier that passes them at t = 0, 1/3, 2/3 and 1.")
    else {
        return;
    };
    let found = cubic(&subject).ok_or("the curve has fewer than four points");
    let Some((first, cubic)) = kit::or_warn(ui, found) else {
        return;
    };
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| format!("P{}", first + index));
    ui.label(format!(
        "b1 = (−5 {a} + 18 {b} − 9 {c} + 2 {d}) / 6\nb2 = (2 {a} − 9 {b} + 18 {c} − 5 {d}) / 6"
    ));
    kit::bezier_points(ui, "", &cubic, subject.theme.series[0]);
    if ui.button("Add it to the scene").clicked() {
        commands.queue(Edit::AddCurve(Curve::Bezier(cubic.points().to_vec())));
    }
}

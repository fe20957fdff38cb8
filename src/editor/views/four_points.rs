//! The cubic Bézier through four points.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::geometry::{Bezier, Curve, Lagrange, Nodes};

const ABOUT: &str = "The Bézier that passes them at t = 0, 1/3, 2/3 and 1.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Cubic through four points", "Alt+4", panel, overlay);
}

/// The index of the first of four anchors in a row, and the cubic through them. The
/// four slide along the curve with `t`.
fn interpolating_cubic(subject: &Subject) -> Option<(usize, Bezier)> {
    let last_start = subject.shape.anchor_count().checked_sub(4)?;
    let first = (subject.t * last_start as f64).round() as usize;
    let points: Vec<_> = subject.shape.anchors().skip(first).take(4).collect();
    let cubic = Bezier::cubic_through(points.try_into().ok()?).ok()?;
    Some((first, cubic))
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let Some((_, cubic)) = interpolating_cubic(&subject) else {
        return;
    };
    let color = subject.theme.series[0];
    canvas.control_polygon(cubic.points(), color);
    if !is_uniform_lagrange_cubic(subject.shape) {
        canvas.trace_bezier(&cubic, Stroke::new(1.8, color));
    }
    for (index, t) in [(1, 1.0 / 3.0), (2, 2.0 / 3.0)] {
        let point = cubic.points()[index];
        let away_from_curve = point - cubic.position(t);
        canvas.label(point, away_from_curve, format_args!("b{index}"), color);
    }
}

/// Such a curve is the interpolating cubic already.
fn is_uniform_lagrange_cubic(shape: &Curve) -> bool {
    let Curve::Lagrange(Lagrange { points, nodes }) = shape else {
        return false;
    };
    points.len() == 4 && *nodes == Nodes::Uniform
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let cubic = interpolating_cubic(&subject).ok_or("the curve has fewer than four points");
    let Some((first, cubic)) = kit::or_warn(ui, cubic) else {
        return;
    };
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| format!("P{}", first + index));
    ui.label(format!(
        "b1 = (−5 {a} + 18 {b} − 9 {c} + 2 {d}) / 6\n\
         b2 = (2 {a} − 9 {b} + 18 {c} − 5 {d}) / 6"
    ));
    kit::bezier_table(ui, "", &cubic, subject.theme.series[0]);
    if ui.button("Add it to the scene").clicked() {
        commands.queue(Edit::AddCurve(Curve::Bezier(cubic.points().to_vec())));
    }
}

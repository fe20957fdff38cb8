//! Neville's algorithm at `t`, as a pyramid of linear interpolations.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Cell, Focus, Interpolant};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::neville;

const ABOUT: &str = "The entry for points i to j mixes its two neighbours at the left, \
    by (t − ti) / (tj − ti).";

/// Of more points than this only the result is painted, since the rest would hide it.
const MAX_PAINTED_POINTS: usize = 12;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Neville's pyramid", "0", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    let Ok(Interpolant { samples, .. }) = subject.interpolant() else {
        return;
    };
    canvas.trace_interpolant(&subject);
    let stages = neville(&samples, subject.t);
    if samples.len() <= MAX_PAINTED_POINTS {
        paint_stages(&canvas, &stages);
    }
    canvas.result_dot(stages[stages.len() - 1][0]);
}

/// Paints each point with the line through the two that it is mixed from.
fn paint_stages(canvas: &Canvas, stages: &[Vec<DVec2>]) {
    for (stage, pair) in stages.windows(2).enumerate() {
        let color = canvas.theme().stage(stage, stages.len() - 1);
        let stroke = Stroke::new(1.2, color);
        for (parents, &point) in pair[0].windows(2).zip(&pair[1]) {
            let left = parents[0];
            let right = parents[1];
            canvas.line(left, right, stroke);
            // The point is between its parents only if t is between their nodes, so
            // dashes extend the line to it.
            let left_is_nearer = point.distance(left) < point.distance(right);
            let nearer = if left_is_nearer { left } else { right };
            canvas.dashes(nearer, point, stroke);
            canvas.dot(point, 3.5, color);
        }
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Some(interpolant) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let (samples, t) = interpolant.on_given_nodes(subject.t);
    let stages = neville(&samples, t);
    let id = |index: usize| PointId::Anchor(interpolant.anchors[index]);
    kit::pyramid(ui, &stages, |index| subject.point_color(id(index)));
    let label = format!("At {}", kit::format_compact(t));
    widgets::point_readout(ui, &label, stages[stages.len() - 1][0]);
    kit::table(ui, ["", "node ti", "t − ti"], samples.len(), |i| {
        let (node, _) = samples[i];
        let name = subject.point_name(id(i));
        [name, Cell::number(node), Cell::number(t - node)]
    });
}

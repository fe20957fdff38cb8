//! Neville's pyramid at `t`.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Cell, Focus, Interpolant, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::neville;

/// Of more points than this only the result is painted, since the rest would hide it.
const MOST_PAINTED: usize = 12;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Neville's pyramid", "0", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject @ Subject { t, theme, .. }) = focus.get() else {
        return;
    };
    let Ok(Interpolant { samples, .. }) = subject.interpolant() else {
        return;
    };
    canvas.trace_interpolant(&subject);
    let stages = neville(&samples, t);
    for (stage, pair) in stages
        .windows(2)
        .enumerate()
        .filter(|_| samples.len() <= MOST_PAINTED)
    {
        let color = theme.stage(stage, stages.len() - 1);
        for (parents, &point) in pair[0].windows(2).zip(&pair[1]) {
            // The point is on its parents' line, but between them only if t is between
            // their nodes.
            let nearer = if point.distance(parents[0]) < point.distance(parents[1]) {
                0
            } else {
                1
            };
            canvas.line(parents[0], parents[1], Stroke::new(1.2, color));
            canvas.dashes(parents[nearer], point, Stroke::new(1.2, color));
            canvas.dot(point, 3.5, color);
        }
    }
    canvas.result(stages[stages.len() - 1][0]);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus) {
    let about = "The entry for points i to j mixes its two neighbours at the left, by (t − ti) / (tj − ti).";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Some(all) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let (samples, t) = all.as_given(subject.t);
    let (stages, id) = (neville(&samples, t), |index: usize| {
        PointId::Anchor(all.anchors[index])
    });
    kit::pyramid(ui, &stages, |index| subject.color(id(index)));
    widgets::point_readout(
        ui,
        &format!("At {}", kit::brief(t)),
        stages[stages.len() - 1][0],
    );
    kit::table(ui, ["", "node ti", "t − ti"], samples.len(), |i| {
        [
            subject.name(id(i)),
            Cell::number(samples[i].0),
            Cell::number(t - samples[i].0),
        ]
    });
}

//! Interpolation as a linear system.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::Matrix;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Vandermonde system", "Alt+V", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    basis: BasisChoice,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            basis: BasisChoice::Monomial,
        }
    }
}

fn overlay(canvas: Canvas, focus: Focus) {
    focus
        .get()
        .inspect(|subject| canvas.trace_interpolant(subject));
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "V · C = P. A row of V holds the basis functions at one node, and C makes the curve pass the points.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Some(all) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let Some(()) = kit::or_warn(ui, kit::check_degree(all.samples.len() - 1)) else {
        return;
    };
    let (samples, t) = all.as_given(subject.t);
    let (nodes, points): (Vec<_>, Vec<_>) = samples.iter().copied().unzip();
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else {
        return;
    };
    let color = |row: usize, _| Some(subject.color(PointId::Anchor(all.anchors[row])));
    let rows_of = |points: &[DVec2]| Matrix::from_fn(points.len(), 2, |i, axis| points[i][axis]);
    kit::matrix(ui, "V", &basis.vandermonde(&nodes), color);
    kit::matrix(ui, "P", &rows_of(&points), color);
    widgets::heading(ui, "Solution");
    let Some(solution) = kit::or_warn(ui, basis.interpolate(&samples)) else {
        return;
    };
    kit::matrix(ui, "C", &rows_of(&solution), |_, _| None);
    let value = solution
        .iter()
        .zip(basis.weights(t))
        .map(|(&point, weight)| point * weight)
        .sum();
    widgets::point_readout(ui, &format!("At {}", kit::brief(t)), value);
}

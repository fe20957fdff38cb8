//! Interpolation as a linear system.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Focus, Interpolant, MATRIX_DEGREE};
use crate::editor::canvas::Canvas;
use crate::editor::panels::widgets;
use crate::geometry::{Curve, PointId};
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
        Self { basis: BasisChoice::Monomial }
    }
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get().filter(|subject| !matches!(subject.shape, Curve::Lagrange(_))) else {
        return;
    };
    if let Ok(Interpolant { curve, .. }) = subject.interpolant() {
        canvas.trace_curve(&curve.into(), Stroke::new(1.2, subject.theme.faint));
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about =
        "V · C = P. A row of V holds the basis functions at one node, and C makes the curve pass the points.";
    let Some(subject) = focus.introduce(ui, about) else { return };
    let small = subject.interpolant().and_then(|all| match all.samples.len() - 1 {
        ..=MATRIX_DEGREE => Ok(all),
        degree => Err(format!("the degree is {degree}, and above {MATRIX_DEGREE} too few digits are right")),
    });
    let Some(all) = kit::or_warn(ui, small) else { return };
    let (samples, t) = all.as_given(subject.t);
    let (nodes, points): (Vec<_>, Vec<_>) = samples.iter().copied().unzip();
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else { return };
    let color = |row: usize, _| Some(subject.color(PointId::Anchor(all.anchors[row])));
    let rows_of = |points: &[DVec2]| Matrix::from_fn(points.len(), 2, |i, axis| points[i][axis]);
    kit::matrix(ui, "V", &basis.vandermonde(&nodes), color);
    kit::matrix(ui, "P", &rows_of(&points), color);
    widgets::heading(ui, "Solution");
    let Some(solution) = kit::or_warn(ui, basis.interpolate(&samples)) else { return };
    kit::matrix(ui, "C", &rows_of(&solution), |_, _| None);
    let value = solution.iter().zip(basis.weights(t)).map(|(&point, weight)| point * weight).sum();
    widgets::point_readout(ui, &format!("At {}", kit::brief(t)), value);
}

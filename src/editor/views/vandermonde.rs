//! Interpolation as a linear system, whose matrix is a Vandermonde matrix in any basis.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::Matrix;

const ABOUT: &str = "V · C = P. A row of V holds the basis functions at one node, and \
    C makes the curve pass the points.";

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
    if let Some(subject) = focus.get() {
        canvas.trace_interpolant(&subject);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Some(interpolant) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let degree = interpolant.samples.len() - 1;
    if kit::or_warn(ui, kit::check_degree(degree)).is_none() {
        return;
    }
    let (samples, t) = interpolant.on_given_nodes(subject.t);
    let (nodes, points): (Vec<_>, Vec<_>) = samples.iter().copied().unzip();
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else {
        return;
    };
    let row_color = |row: usize, _| {
        let anchor = PointId::Anchor(interpolant.anchors[row]);
        Some(subject.point_color(anchor))
    };
    kit::matrix(ui, "V", &basis.vandermonde(&nodes), row_color);
    kit::matrix(ui, "P", &points_as_rows(&points), row_color);

    widgets::heading(ui, "Solution");
    let Some(solution) = kit::or_warn(ui, basis.interpolate(&samples)) else {
        return;
    };
    kit::matrix(ui, "C", &points_as_rows(&solution), |_, _| None);
    let value = solution
        .iter()
        .zip(basis.weights(t))
        .map(|(&point, weight)| point * weight)
        .sum();
    widgets::point_readout(ui, &format!("At {}", kit::format_compact(t)), value);
}

fn points_as_rows(points: &[DVec2]) -> Matrix {
    Matrix::from_fn(points.len(), 2, |row, axis| points[row][axis])
}

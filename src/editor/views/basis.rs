//! The functions of a basis, and their weights at `t`.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Cell, Focus, Polynomial, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::teaching::Basis;

const ABOUT: &str = "Q(t) is the sum of the coefficients, each times its function's value at t.";

/// Each function is plotted with this many edges, of two or three pixels each.
const PLOT_STEPS: usize = 96;
/// Weights beyond this are cut off, as those of many uniform Lagrange nodes would hide
/// the rest.
const MAX_PLOTTED_WEIGHT: f64 = 3.0;
/// The width of the line to a coefficient of no weight, which still just shows.
const MIN_LINE_WIDTH: f32 = 0.4;
/// What a weight of 1 adds to that.
const WIDTH_PER_WEIGHT: f32 = 6.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Basis functions", "6", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    basis: BasisChoice,
}

/// Joins the point at `t` to each coefficient, by a line as thick as its weight.
fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let Polynomial { t, nodes, bezier } = subject.polynomial();
    let at = subject.place.position();
    let degree = nodes.len() - 1;
    let basis = match settings.basis {
        BasisChoice::Bernstein => Some(Basis::bernstein(degree)),
        BasisChoice::BSpline => Some(Basis::b_spline(degree)),
        BasisChoice::Lagrange => Basis::lagrange(&nodes).ok(),
        // Their coefficients need not be points, so they have no place on the canvas.
        BasisChoice::Hermite | BasisChoice::Monomial | BasisChoice::Typed(_) => None,
    };
    if let Some(basis) = basis
        && let Ok(bezier) = bezier
    {
        let points = basis.coefficients(&bezier).unwrap_or_default();
        for (index, (&point, weight)) in points.iter().zip(basis.weights(t)).enumerate() {
            let name = settings.basis.coefficient_name(&subject, index);
            let color = name.color(subject.theme);
            let width = MIN_LINE_WIDTH + WIDTH_PER_WEIGHT * weight.abs().min(1.0) as f32;
            let stroke = Stroke::new(width, subject.theme.faded(color, 0.6));
            canvas.line(at, point, stroke);
            // The curve's own points have a mark already.
            let is_control_point = name.text.starts_with('P');
            if !is_control_point {
                canvas.dot(point, 4.0, color);
                canvas.label(point, point - at, name.text, color);
            }
        }
    }
    canvas.result_dot(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Polynomial { t, nodes, bezier } = subject.polynomial();
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else {
        return;
    };
    if subject.shape.segment_count() > 1 {
        subject.segment_readout(ui);
    }
    let names: Vec<_> = (0..nodes.len())
        .map(|index| settings.basis.coefficient_name(&subject, index))
        .collect();
    basis_graph(ui, &subject, &basis, &names, t);

    // A Bézier's own points need no change of basis, and so show at any degree.
    let is_own_basis = settings.basis == BasisChoice::Bernstein && !subject.is_interpolant();
    let coefficients = bezier
        .ok()
        .or_else(|| is_own_basis.then(|| subject.bezier.clone()))
        .and_then(|bezier| basis.coefficients(&bezier).ok())
        .unwrap_or_default();
    let weights = basis.weights(t);
    coefficient_table(ui, &names, &weights, &coefficients);
    widgets::number_readout(ui, "Total weight", weights.iter().sum());
    widgets::point_readout(ui, "Q(t)", subject.place.position());
}

/// Plots each function of `basis` in the colour of its coefficient's name.
fn basis_graph(ui: &mut Ui, subject: &Subject, basis: &Basis, names: &[Cell], t: f64) {
    let colors = || names.iter().map(|name| name.color(subject.theme));
    let mut lines: Vec<_> = colors().map(|color| (color, Vec::new())).collect();
    for x in kit::even_steps([0.0, 1.0], PLOT_STEPS) {
        for ((_, line), y) in lines.iter_mut().zip(basis.weights(x)) {
            line.push(dvec2(x, y));
        }
    }
    let values: Vec<_> = colors().zip(basis.weights(t)).collect();
    kit::graph(ui, &lines, t, &values, MAX_PLOTTED_WEIGHT);
}

/// Without `coefficients`, their columns stay empty.
fn coefficient_table(ui: &mut Ui, names: &[Cell], weights: &[f64], coefficients: &[DVec2]) {
    let scale = coefficients
        .iter()
        .map(|point| point.length())
        .fold(0.0, f64::max);
    kit::table(ui, ["", "weight", "x", "y"], names.len(), |i| {
        let [x, y] = match coefficients.get(i) {
            Some(point) => point.to_array().map(|value| Cell::rational(value, scale)),
            None => [Cell::default(), Cell::default()],
        };
        let row = [names[i].clone(), Cell::number(weights[i]), x, y];
        row.map(|cell| cell.colored_like(&names[i]))
    });
}

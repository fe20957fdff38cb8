//! The functions of a basis, and their weights at `t`.

use bevy::math::dvec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Cell, Focus, Polynomial};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Curve;
use crate::teaching::Basis;

const STEPS: usize = 96;
/// Weights beyond this are cut off, as those of many even Lagrange nodes would hide the
/// rest.
const LARGEST_WEIGHT: f64 = 3.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Basis functions", "6", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    basis: BasisChoice,
}

/// Ties the point at `t` to each coefficient that is a point, as strongly as it weighs.
fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let (Polynomial { t, nodes, bezier }, at) = (subject.polynomial(), subject.place.position());
    let basis = match settings.basis {
        BasisChoice::Bernstein => Some(Basis::bernstein(nodes.len() - 1)),
        BasisChoice::BSpline => Some(Basis::b_spline(nodes.len() - 1)),
        BasisChoice::Lagrange => Basis::lagrange(&nodes).ok(),
        _ => None,
    };
    if let Some((basis, bezier)) = basis.zip(bezier.ok()) {
        let points = basis.coefficients(&bezier).unwrap_or_default();
        for (index, (&point, weight)) in points.iter().zip(basis.weights(t)).enumerate() {
            let name = settings.basis.name(&subject, index);
            let color = name.color(subject.theme);
            let width = 0.4 + 6.0 * weight.abs().min(1.0) as f32;
            canvas.line(
                at,
                point,
                Stroke::new(width, subject.theme.faded(color, 0.6)),
            );
            if !name.text.starts_with('P') {
                canvas.dot(point, 4.0, color);
                canvas.label(point, point - at, name.text, color);
            }
        }
    }
    canvas.result(at);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "Q(t) is the sum of the coefficients, each times its function's value at t.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Polynomial { t, nodes, bezier } = subject.polynomial();
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else {
        return;
    };
    if subject.shape.segment_count() > 1 {
        subject.name_segment(ui);
    }
    let names: Vec<_> = (0..nodes.len())
        .map(|index| settings.basis.name(&subject, index))
        .collect();
    let mut lines: Vec<_> = names
        .iter()
        .map(|name| (name.color(subject.theme), Vec::new()))
        .collect();
    for x in kit::steps([0.0, 1.0], STEPS) {
        lines
            .iter_mut()
            .zip(basis.weights(x))
            .for_each(|((_, line), y)| line.push(dvec2(x, y)));
    }
    let weights = basis.weights(t);
    let values: Vec<_> = lines
        .iter()
        .map(|(color, _)| *color)
        .zip(weights.iter().copied())
        .collect();
    kit::graph(ui, &lines, t, &values, LARGEST_WEIGHT);

    // A Bézier's own points need no change of basis, and so show at any degree.
    let own =
        settings.basis == BasisChoice::Bernstein && !matches!(subject.shape, Curve::Lagrange(_));
    let bezier = bezier.ok().or_else(|| own.then(|| subject.bezier.clone()));
    let points = bezier
        .and_then(|bezier| basis.coefficients(&bezier).ok())
        .unwrap_or_default();
    let size = points
        .iter()
        .map(|point| point.length())
        .fold(0.0, f64::max);
    kit::table(ui, ["", "weight", "x", "y"], names.len(), |i| {
        let [x, y] = [0, 1].map(|axis| {
            points
                .get(i)
                .map_or(Cell::default(), |p| Cell::solved(p[axis], size))
        });
        [names[i].clone(), Cell::number(weights[i]), x, y].map(|cell| cell.like(&names[i]))
    });
    widgets::number_readout(ui, "Total weight", weights.iter().sum());
    widgets::point_readout(ui, "Q(t)", subject.place.position());
}

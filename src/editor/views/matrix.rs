//! Q(t) = G·B·T(t), with coefficients that can be edited in any basis.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Cell, Focus, Polynomial, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::state::notify;
use crate::editor::widgets;
use crate::geometry::{Bezier, Curve, Hermite, Nodes};
use crate::teaching::{Basis, Matrix};

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Matrix form", "8", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    basis: BasisChoice,
}

fn overlay(canvas: Canvas, focus: Focus) {
    focus
        .get()
        .inspect(|subject| canvas.result(subject.place.position()));
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let about = "Q(t) = G · B · T(t): the coefficients, the basis matrix, and the column of the powers of t.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Polynomial { t, nodes, bezier } = subject.polynomial();
    let Some(bezier) = kit::or_warn(ui, bezier) else {
        return;
    };
    let Some(basis) = settings.basis.pick(ui, "Basis", &nodes) else {
        return;
    };
    let Some(points) = kit::or_warn(ui, basis.coefficients(&bezier)) else {
        return;
    };
    if subject.shape.segment_count() > 1 {
        subject.name_segment(ui);
    }
    let (count, name) = (points.len(), |index| settings.basis.name(&subject, index));
    let color = |index| Some(name(index).color(subject.theme));
    let [powers, weights] = [Basis::monomial(count - 1).weights(t), basis.weights(t)];
    kit::matrix(
        ui,
        "G",
        &Matrix::from_fn(2, count, |axis, i| points[i][axis]),
        |_, i| color(i),
    );
    kit::matrix(ui, "B", &basis.matrix(), |i, _| color(i));
    kit::table(ui, ["i", "T(t)", "B · T(t)"], count, |i| {
        [
            Cell::text(i.to_string()),
            Cell::number(powers[i]),
            Cell::number(weights[i]).like(&name(i)),
        ]
    });
    widgets::point_readout(
        ui,
        "G · B · T(t)",
        points.iter().zip(&weights).map(|(&p, &w)| p * w).sum(),
    );

    widgets::heading(ui, "Edit the coefficients");
    let size = bezier.control_bounds().size().max_element().max(1e-9);
    let mut changes = vec![DVec2::ZERO; count];
    for (index, point) in points.iter().enumerate() {
        let shown = DVec2::select(
            point.abs().cmplt(DVec2::splat(1e-12 * size)),
            DVec2::ZERO,
            *point,
        );
        let mut edited = shown;
        widgets::row(ui, name(index).label(), |ui| {
            widgets::coordinates(ui, &mut edited, size / 400.0)
        });
        changes[index] = edited - shown;
    }
    if changes.iter().any(|&change| change != DVec2::ZERO) {
        match basis
            .bezier(&changes)
            .ok()
            .and_then(|change| add(&subject, &change))
        {
            Some(moved) => commands.queue(Edit::Shape(subject.entity, moved)),
            None => commands.queue(|world: &mut World| {
                notify(world, "Not done: this curve can't take that change")
            }),
        }
    }
}

/// The curve with `change` added to its polynomial at `t`. What that doesn't move stays
/// exact.
fn add(subject: &Subject, change: &Bezier) -> Option<Curve> {
    let (mut curve, knot) = (subject.shape.clone(), subject.place.segment_index());
    match &mut curve {
        Curve::Bezier(points) => points
            .iter_mut()
            .zip(change.points())
            .for_each(|(point, by)| *point += by),
        Curve::Lagrange(lagrange) => {
            let nodes = lagrange.parameters();
            lagrange
                .points
                .iter_mut()
                .zip(&nodes)
                .for_each(|(point, &node)| *point += change.position(node));
            // Nodes that follow the points would make it another polynomial.
            if matches!(lagrange.nodes, Nodes::Chord | Nodes::Centripetal) {
                lagrange.nodes = Nodes::List(nodes);
            }
        }
        Curve::Hermite(Hermite { knots, .. }) => {
            for (end, t) in [(knot, 0.0), ((knot + 1) % knots.len(), 1.0)]
                .into_iter()
                .take(knots.len())
            {
                knots[end].at += change.position(t);
                knots[end]
                    .velocity
                    .iter_mut()
                    .for_each(|velocity| *velocity += change.velocity(t));
            }
        }
        Curve::BSpline(basis) if change.degree() == 3 => {
            for (index, by) in Basis::b_spline(3)
                .coefficients(change)
                .ok()?
                .into_iter()
                .enumerate()
            {
                basis.points[subject.b_spline_id(index)?.anchor()] += by;
            }
        }
        other => {
            let mut spline = other.to_spline().ok()?;
            let target = |index: usize| subject.bezier.points()[index] + change.points()[index];
            spline.move_knot(knot, target(0));
            spline
                .next(knot)
                .inspect(|&next| spline.move_knot(next, target(change.degree())));
            (1..change.degree())
                .for_each(|index| spline.move_control(knot, index - 1, target(index)));
            *other = spline.into();
        }
    }
    Some(curve)
}

//! The matrix form Q(t) = G·B·T(t), with coefficients that can be edited in any basis.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, BasisChoice, Cell, DRAG_PIXELS_PER_SIZE, Focus, Polynomial, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::state::notify;
use crate::editor::widgets;
use crate::geometry::{Bezier, Curve, Hermite, Lagrange, Nodes, Spline};
use crate::teaching::{Basis, Matrix};

const ABOUT: &str = "Q(t) = G · B · T(t): the coefficients, the basis matrix, and the \
    column of the powers of t.";

/// A coefficient below this fraction of the segment's size is rounding error from the
/// change of basis, and its field shows 0.
const RELATIVE_NOISE: f64 = 1e-12;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Matrix form", "8", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    basis: BasisChoice,
}

fn overlay(canvas: Canvas, focus: Focus) {
    if let Some(subject) = focus.get() {
        canvas.result_dot(subject.place.position());
    }
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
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
        subject.segment_readout(ui);
    }
    let name = |index: usize| settings.basis.coefficient_name(&subject, index);
    show_product(ui, &subject, &basis, &points, t, name);

    widgets::heading(ui, "Edit the coefficients");
    let size = bezier.control_bounds().size().max_element().max(1e-9);
    let changes = coefficient_fields(ui, &points, size, name);
    if changes.iter().all(|&change| change == DVec2::ZERO) {
        return;
    }
    // Only the change is converted, so that what it doesn't move stays exact.
    let change = basis.bezier(&changes).ok();
    match change.and_then(|change| displaced(&subject, &change)) {
        Some(shape) => commands.queue(Edit::Shape(subject.entity, shape)),
        None => commands.queue(|world: &mut World| {
            notify(world, "Not done: this curve can't take that change")
        }),
    }
}

/// The three factors, and their product at `t`.
fn show_product(
    ui: &mut Ui,
    subject: &Subject,
    basis: &Basis,
    points: &[DVec2],
    t: f64,
    name: impl Fn(usize) -> Cell,
) {
    let count = points.len();
    let color = |index| Some(name(index).color(subject.theme));
    let geometry = Matrix::from_fn(2, count, |axis, i| points[i][axis]);
    kit::matrix(ui, "G", &geometry, |_, column| color(column));
    kit::matrix(ui, "B", &basis.matrix(), |row, _| color(row));

    let powers = Basis::monomial(count - 1).weights(t);
    let weights = basis.weights(t);
    kit::table(ui, ["i", "T(t)", "B · T(t)"], count, |i| {
        let weight = Cell::number(weights[i]).colored_like(&name(i));
        [Cell::text(i.to_string()), Cell::number(powers[i]), weight]
    });
    let terms = points
        .iter()
        .zip(&weights)
        .map(|(&point, &weight)| point * weight);
    widgets::point_readout(ui, "G · B · T(t)", terms.sum());
}

/// A row of fields for each coefficient. Returns how far the user moved each.
fn coefficient_fields(
    ui: &mut Ui,
    points: &[DVec2],
    size: f64,
    name: impl Fn(usize) -> Cell,
) -> Vec<DVec2> {
    let mut changes = Vec::with_capacity(points.len());
    for (index, &point) in points.iter().enumerate() {
        let is_noise = point.abs().cmplt(DVec2::splat(RELATIVE_NOISE * size));
        let shown = DVec2::select(is_noise, DVec2::ZERO, point);
        let mut edited = shown;
        widgets::row(ui, name(index).label(), |ui| {
            widgets::coordinates(ui, &mut edited, size / DRAG_PIXELS_PER_SIZE)
        });
        changes.push(edited - shown);
    }
    changes
}

/// The curve with `change` added to its polynomial piece at `t`.
fn displaced(subject: &Subject, change: &Bezier) -> Option<Curve> {
    let mut curve = subject.shape.clone();
    match &mut curve {
        Curve::Bezier(points) => {
            for (point, by) in points.iter_mut().zip(change.points()) {
                *point += by;
            }
        }
        Curve::Lagrange(lagrange) => displace_lagrange(lagrange, change),
        Curve::Hermite(hermite) => {
            displace_hermite(hermite, subject.place.segment_index(), change);
        }
        Curve::BSpline(b_spline) if change.degree() == 3 => {
            let moves = Basis::b_spline(3).coefficients(change).ok()?;
            for (index, by) in moves.into_iter().enumerate() {
                let anchor = subject.b_spline_id(index)?.anchor();
                b_spline.points[anchor] += by;
            }
        }
        // A spline takes any change, so the kinds without a rule above become one.
        Curve::Spline(_)
        | Curve::CatmullRom(_)
        | Curve::BSpline(_)
        | Curve::Subdivision(_)
        | Curve::Equation(_) => return displaced_spline(subject, change).map(Curve::from),
    }
    Some(curve)
}

fn displace_lagrange(lagrange: &mut Lagrange, change: &Bezier) {
    let nodes = lagrange.parameters();
    for (point, &node) in lagrange.points.iter_mut().zip(&nodes) {
        *point += change.position(node);
    }
    match lagrange.nodes {
        // Nodes that follow the points would make it another polynomial, so fix them.
        Nodes::Chord | Nodes::Centripetal => lagrange.nodes = Nodes::List(nodes),
        Nodes::Uniform | Nodes::Chebyshev | Nodes::List(_) => {}
    }
}

fn displace_hermite(hermite: &mut Hermite, segment: usize, change: &Bezier) {
    let count = hermite.knots.len();
    let ends = [(segment, 0.0), ((segment + 1) % count, 1.0)];
    // A lone knot is both ends, and must move only once.
    for (index, t) in ends.into_iter().take(count) {
        let knot = &mut hermite.knots[index];
        knot.at += change.position(t);
        if let Some(velocity) = &mut knot.velocity {
            *velocity += change.velocity(t);
        }
    }
}

fn displaced_spline(subject: &Subject, change: &Bezier) -> Option<Spline> {
    let mut spline = subject.shape.to_spline().ok()?;
    let knot = subject.place.segment_index();
    let target = |index: usize| subject.bezier.points()[index] + change.points()[index];
    // Knots first, since they carry their controls with them.
    spline.move_knot(knot, target(0));
    if let Some(next) = spline.next(knot) {
        spline.move_knot(next, target(change.degree()));
    }
    for index in 1..change.degree() {
        spline.move_control(knot, index - 1, target(index));
    }
    Some(spline)
}

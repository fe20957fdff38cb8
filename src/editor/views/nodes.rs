//! The values of `t` at which a Lagrange curve passes its points.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Sense, Stroke, Ui, vec2};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::geometry::{Curve, Lagrange, MAX_COORDINATE, Nodes, PointId};

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Interpolation nodes", "Alt+N", panel, overlay);
}

fn overlay(canvas: Canvas, focus: Focus) {
    if let Some(Subject {
        shape: Curve::Lagrange(lagrange),
        theme,
        ..
    }) = focus.get()
        && lagrange.nodes != Nodes::Uniform
    {
        let uniform = Lagrange {
            nodes: Nodes::Uniform,
            ..lagrange.clone()
        };
        canvas.trace_curve(
            &uniform.into(),
            Stroke::new(1.0, theme.faded(theme.faint, 0.6)),
        );
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let about = "A node is the t at which the curve passes a point. With uniform nodes it takes the grey line.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let Some(all) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let (given, mut curve) = (all.given_nodes(), all.curve);
    let Curve::Lagrange(before) = subject.shape else {
        if ui
            .button("Add the Lagrange curve through these points")
            .clicked()
        {
            commands.queue(Edit::AddCurve(curve.into()));
        }
        return;
    };
    let spacings = [
        (Nodes::Uniform, "Uniform"),
        (Nodes::Chord, "Chord"),
        (Nodes::Centripetal, "Centripetal"),
        (Nodes::Chebyshev, "Chebyshev"),
    ];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (nodes, name) in spacings {
            if ui
                .add(Button::new(name).selected(curve.nodes == nodes))
                .clicked()
            {
                curve.nodes = nodes;
            }
        }
    });
    widgets::number_readout(ui, "Length", subject.path.length());
    widgets::heading(ui, "Drag or type a node to set it by hand");
    let (mut nodes, first, last) = (given.clone(), given[0], given[given.len() - 1]);
    if let Some((index, t)) = strip(ui, &subject, &before.parameters()) {
        nodes[index] = first.lerp(last, t);
    }
    for (index, node) in nodes.iter_mut().enumerate() {
        let label = subject.name(PointId::Anchor(index)).label();
        let per_pixel = (last - first).abs() / 1000.0;
        widgets::row(ui, label, |ui| {
            widgets::number(ui, node, -MAX_COORDINATE..=MAX_COORDINATE, per_pixel)
        });
    }
    if nodes != given {
        curve.nodes = Nodes::List(nodes);
    }
    if curve != *before {
        commands.queue(Edit::Shape(subject.entity, curve.into()));
    }
}

/// The nodes as beads on a line from 0 to 1. Returns the inner one that is dragged, and
/// where to.
fn strip(ui: &mut Ui, subject: &Subject, nodes: &[f64]) -> Option<(usize, f64)> {
    let line = ui
        .allocate_space(vec2(ui.available_width(), 26.0))
        .1
        .shrink2(vec2(8.0, 0.0));
    ui.painter().hline(
        line.x_range(),
        line.center().y,
        Stroke::new(2.0, subject.theme.field),
    );
    let mut dragged = None;
    for (index, &node) in nodes.iter().enumerate() {
        let spot = line.lerp_inside(vec2(node as f32, 0.5));
        let reach = egui::Rect::from_center_size(spot, vec2(14.0, 26.0));
        let bead = ui.interact(reach, ui.id().with(index), Sense::drag());
        let neighbours = nodes[..index]
            .last()
            .zip(nodes.get(index + 1))
            .filter(|_| bead.drag_delta().x != 0.0);
        if let Some((pointer, (before, &after))) = bead.interact_pointer_pos().zip(neighbours) {
            let wanted = f64::from((1e3 * (pointer.x - line.left()) / line.width()).round()) / 1e3;
            dragged = Some((
                index,
                wanted
                    .max(before.lerp(after, 0.01))
                    .min(before.lerp(after, 0.99)),
            ));
        }
        let radius = if bead.hovered() { 6.5 } else { 5.0 };
        ui.painter()
            .circle_filled(spot, radius, subject.color(PointId::Anchor(index)));
    }
    dragged
}

//! Interpolation nodes: the values of `t` at which a Lagrange curve passes its points.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Sense, Stroke, Ui, vec2};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::geometry::{Curve, Lagrange, MAX_COORDINATE, Nodes, PointId};

const ABOUT: &str = "A node is the t at which the curve passes a point. With uniform \
    nodes it takes the grey line.";

/// Dragging a node's field this far takes it from the first node to the last.
const DRAG_PIXELS_PER_SPAN: f64 = 1000.0;
/// A dragged node snaps to thousandths, so that its field stays short.
const SNAP_STEPS: f32 = 1e3;
/// A dragged node stays in this part of the gap between its neighbours, since nodes
/// must differ and keep their order.
const GAP_LIMITS: [f64; 2] = [0.01, 0.99];
const TRACK_HEIGHT: f32 = 26.0;
/// How wide the area is in which a node can be grabbed.
const GRAB_WIDTH: f32 = 14.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Interpolation nodes", "Alt+N", panel, overlay);
}

/// Paints the curve that the same points give with uniform nodes.
fn overlay(canvas: Canvas, focus: Focus) {
    let Some(Subject { shape, theme, .. }) = focus.get() else {
        return;
    };
    if let Curve::Lagrange(lagrange) = shape
        && lagrange.nodes != Nodes::Uniform
    {
        let uniform = Lagrange {
            nodes: Nodes::Uniform,
            ..lagrange.clone()
        };
        let stroke = Stroke::new(1.0, theme.faded(theme.faint, 0.6));
        canvas.trace_curve(&uniform.into(), stroke);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Some(interpolant) = kit::or_warn(ui, subject.interpolant()) else {
        return;
    };
    let Curve::Lagrange(before) = subject.shape else {
        let add = ui.button("Add the Lagrange curve through these points");
        if add.clicked() {
            commands.queue(Edit::AddCurve(interpolant.curve.into()));
        }
        return;
    };
    let given = interpolant.given_nodes();
    let mut edited = interpolant.curve;
    spacing_buttons(ui, &mut edited.nodes);
    widgets::number_readout(ui, "Length", subject.path.length());

    widgets::heading(ui, "Drag or type a node to set it by hand");
    let first = given[0];
    let last = given[given.len() - 1];
    let mut nodes = given.clone();
    if let Some((index, t)) = node_track(ui, &subject, &before.parameters()) {
        nodes[index] = first.lerp(last, t);
    }
    let per_pixel = (last - first).abs() / DRAG_PIXELS_PER_SPAN;
    for (index, node) in nodes.iter_mut().enumerate() {
        let label = subject.point_name(PointId::Anchor(index)).label();
        widgets::row(ui, label, |ui| {
            widgets::number(ui, node, -MAX_COORDINATE..=MAX_COORDINATE, per_pixel)
        });
    }
    if nodes != given {
        edited.nodes = Nodes::List(nodes);
    }
    if edited != *before {
        commands.queue(Edit::Shape(subject.entity, edited.into()));
    }
}

fn spacing_buttons(ui: &mut Ui, chosen: &mut Nodes) {
    let spacings = [
        (Nodes::Uniform, "Uniform"),
        (Nodes::Chord, "Chord"),
        (Nodes::Centripetal, "Centripetal"),
        (Nodes::Chebyshev, "Chebyshev"),
    ];
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 4.0;
        for (nodes, name) in spacings {
            let button = Button::new(name).selected(*chosen == nodes);
            if ui.add(button).clicked() {
                *chosen = nodes;
            }
        }
    });
}

/// A slider from 0 to 1 with a thumb for each node. Returns the index of the one that
/// is dragged, and where to.
fn node_track(ui: &mut Ui, subject: &Subject, nodes: &[f64]) -> Option<(usize, f64)> {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), TRACK_HEIGHT));
    // Leave room for the thumbs at the ends.
    let track = rect.shrink2(vec2(8.0, 0.0));
    let stroke = Stroke::new(2.0, subject.theme.field);
    ui.painter()
        .hline(track.x_range(), track.center().y, stroke);

    let mut dragged = None;
    for (index, &node) in nodes.iter().enumerate() {
        let center = track.lerp_inside(vec2(node as f32, 0.5));
        let grab_area = egui::Rect::from_center_size(center, vec2(GRAB_WIDTH, TRACK_HEIGHT));
        let thumb = ui.interact(grab_area, ui.id().with(index), Sense::drag());
        // The first node and the last stay at 0 and 1.
        let is_inner = 0 < index && index + 1 < nodes.len();
        if is_inner
            && thumb.drag_delta().x != 0.0
            && let Some(pointer) = thumb.interact_pointer_pos()
        {
            let steps = (SNAP_STEPS * (pointer.x - track.left()) / track.width()).round();
            let wanted = f64::from(steps) / f64::from(SNAP_STEPS);
            let [min, max] = GAP_LIMITS.map(|limit| nodes[index - 1].lerp(nodes[index + 1], limit));
            dragged = Some((index, wanted.max(min).min(max)));
        }
        let radius = if thumb.hovered() { 6.5 } else { 5.0 };
        let color = subject.point_color(PointId::Anchor(index));
        ui.painter().circle_filled(center, radius, color);
    }
    dragged
}

//! Symmetry: the same points in the opposite order give the same curve, run backwards.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke, Ui};

use super::kit::{Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;

const ABOUT: &str = "R has the curve's points in the opposite order. It is the same \
    shape, run backwards.";

/// The arrows show direction alone, so they have one length at any zoom.
const ARROW_PIXELS: f64 = 70.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Reversal", "Alt+R", panel, overlay);
}

struct Marker {
    name: &'static str,
    position: DVec2,
    velocity: DVec2,
    color: Color32,
}

/// The curve at `t`, and the reversed curve at the same `t`.
fn markers(subject: &Subject) -> [Marker; 2] {
    let forward = Marker {
        name: "Q(t)",
        position: subject.place.position(),
        velocity: subject.bezier.velocity(subject.place.local_t()),
        color: subject.theme.series[0],
    };
    // Of the reversed curve, only the segment that it is on at `t` is needed.
    let mirrored = subject.path.at(1.0 - subject.t);
    let reversed = mirrored.segment().bezier().reversed();
    let local_t = 1.0 - mirrored.local_t();
    let backward = Marker {
        name: "R(t)",
        position: reversed.position(local_t),
        velocity: reversed.velocity(local_t),
        color: subject.theme.series[1],
    };
    [forward, backward]
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    for marker in markers(&subject) {
        let at = marker.position;
        let tip = at + marker.velocity.normalize_or_zero() * canvas.units(ARROW_PIXELS);
        canvas.arrow(at, tip, Stroke::new(2.0, marker.color));
        canvas.dot(at, 5.5, marker.color);
        canvas.label(at, marker.velocity.perp(), marker.name, marker.color);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    for marker in markers(&subject) {
        widgets::point_readout(ui, marker.name, marker.position);
    }
    widgets::point_readout(ui, "Q(1 − t)", subject.path.at(1.0 - subject.t).position());
    if ui.button("Reverse the curve").clicked() {
        let mut reversed = subject.shape.clone();
        reversed.reverse();
        commands.queue(Edit::Shape(subject.entity, reversed));
    }
}

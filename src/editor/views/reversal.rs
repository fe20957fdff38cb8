//! The same points in the opposite order.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Color32, Stroke, Ui};

use super::kit::{Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;

const ARROW_PIXELS: f64 = 70.0;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Reversal", "Alt+R", panel, overlay);
}

/// The position and the derivative on the curve at `t`, and on the reversed curve at
/// `t`.
fn travellers(subject: &Subject) -> [(&'static str, DVec2, DVec2, Color32); 2] {
    let mirrored = subject.path.at(1.0 - subject.t);
    let (reversed, back) = (
        mirrored.segment().bezier().reversed(),
        1.0 - mirrored.local_t(),
    );
    let (place, [first, second, ..]) = (subject.place, subject.theme.series);
    [
        (
            "Q(t)",
            place.position(),
            subject.bezier.velocity(place.local_t()),
            first,
        ),
        (
            "R(t)",
            reversed.position(back),
            reversed.velocity(back),
            second,
        ),
    ]
}

fn overlay(canvas: Canvas, focus: Focus) {
    for (name, at, velocity, color) in focus.get().iter().flat_map(travellers) {
        let tip = at + velocity.normalize_or_zero() * canvas.units(ARROW_PIXELS);
        canvas.arrow(at, tip, Stroke::new(2.0, color));
        canvas.dot(at, 5.5, color);
        canvas.label(at, velocity.perp(), name, color);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let about =
        "R has the curve's points in the opposite order. It is the same shape, run backwards.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    travellers(&subject)
        .into_iter()
        .for_each(|(name, at, ..)| widgets::point_readout(ui, name, at));
    widgets::point_readout(ui, "Q(1 − t)", subject.path.at(1.0 - subject.t).position());
    if ui.button("Reverse the curve").clicked() {
        let mut reversed = subject.shape.clone();
        reversed.reverse();
        commands.queue(Edit::Shape(subject.entity, reversed));
    }
}

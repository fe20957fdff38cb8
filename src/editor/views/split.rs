//! De Casteljau subdivision: the two parts of a segment, either side of `t`.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Color32, Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;

use crate::geometry::Bezier;

const ABOUT: &str = "The first points of de Casteljau's shells control one part, and \
    the last points the other.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Split at t", "Alt+S", panel, overlay);
}

fn parts(subject: &Subject) -> [(&'static str, Bezier, Color32); 2] {
    let (before, after) = subject.bezier.split(subject.place.local_t());
    [
        ("before t", before, subject.theme.series[0]),
        ("after t", after, subject.theme.series[1]),
    ]
}

fn overlay(canvas: Canvas, focus: Focus) {
    let Some(subject) = focus.get() else { return };
    for (_, part, color) in parts(&subject) {
        canvas.trace_bezier(&part, Stroke::new(3.0, color));
        canvas.control_polygon(part.points(), color);
    }
    canvas.result_dot(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    for (name, part, color) in parts(&subject) {
        kit::bezier_table(ui, name, &part, color);
    }
    let knot = subject.place.segment_index();
    let t = subject.place.local_t();
    // At an end, or on a lone point, one part would be empty.
    let can_split = subject.bezier.degree() > 0 && 0.0 < t && t < 1.0;
    let button = Button::new("Split the curve here");
    if ui.add_enabled(can_split, button).clicked() {
        let split = subject.edit_spline(move |spline| _ = spline.split_segment(knot, t));
        commands.queue(split);
    }
}

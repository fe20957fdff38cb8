//! The two parts of a segment, either side of `t`.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Color32, Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;

use crate::geometry::Bezier;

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
        canvas.cage(part.points(), color);
    }
    canvas.result(subject.place.position());
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut commands: Commands) {
    let about = "The first points of de Casteljau's shells control one part, and the last points the other.";
    let Some(subject @ Subject { place, .. }) = focus.introduce(ui, about) else {
        return;
    };
    subject.name_segment(ui);
    for (name, part, color) in parts(&subject) {
        kit::bezier_points(ui, name, &part, color);
    }
    let (knot, t) = (place.segment_index(), place.local_t());
    let inside = subject.bezier.degree() > 0 && 0.0 < t && t < 1.0;
    if ui
        .add_enabled(inside, Button::new("Split the curve here"))
        .clicked()
    {
        commands.queue(subject.edit_spline(move |spline| _ = spline.split_segment(knot, t)));
    }
}

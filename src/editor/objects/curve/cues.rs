//! The flags that show a curve's cues, and the handles of widths.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use crate::editor::canvas::{Canvas, CueMark, CueMarks, Hit, Hover, RoadMark};
use crate::editor::state::{OpenScene, short};
use crate::editor::widgets::in_visual_order;
use crate::motion::{Cue, CueId};

pub(super) fn paint_cues(canvas: Canvas, scene: OpenScene, marks: CueMarks, hover: Res<Hover>) {
    if let Some(road) = marks.of_road() {
        paint_road_width(&canvas, &road, hover.0);
    }
    for mark in marks.shown() {
        let is_editable = scene.is_editable(mark.curve);
        let shows_width = scene.selection.parts.contains_key(&mark.curve);
        let text = describe(mark.cue, shows_width);
        if is_editable && mark.cue.width.is_some() {
            paint_width(&canvas, &mark, text, hover.0);
        } else if !text.is_empty() {
            paint_flag(&canvas, &mark, text);
        }
        if is_editable && let CueId::Free(index) = mark.id {
            let is_hovered = hover.0 == Some(Hit::Cue(mark.curve, index));
            paint_bead(&canvas, mark.foot, is_hovered);
            if scene.selection.free_cue() == Some((mark.curve, index)) {
                canvas.ring(mark.foot, 9.0, Stroke::new(2.0, canvas.theme().warning));
            }
        }
    }
}

fn paint_flag(canvas: &Canvas, mark: &CueMark, text: String) {
    let color = canvas.theme().warning;
    canvas.line(mark.foot, mark.pole_top(), Stroke::new(1.2, color));
    // A label stands off its point, so the pole goes on towards it.
    let flag = mark.pole_top() - mark.flag_side * canvas.units(8.0);
    canvas.label(flag, mark.flag_side, text, color);
}

/// A bar across the curve, with a handle at each end and the label beyond one.
fn paint_width(canvas: &Canvas, mark: &CueMark, text: String, hover: Option<Hit>) {
    let theme = canvas.theme();
    let Some(handles @ [(first, _), _]) = mark.width_handles() else {
        return;
    };
    for (flank, at) in handles {
        let is_hovered = hover == Some(Hit::Width(mark.curve, mark.id, flank));
        paint_width_handle(canvas, mark.foot, at, is_hovered);
    }
    let (flank, at) = handles[usize::from(mark.towards(first).dot(mark.flag_side) < 0.0)];
    if !text.is_empty() {
        canvas.label(at, mark.towards(flank), text, theme.warning);
    }
}

fn paint_road_width(canvas: &Canvas, road: &RoadMark, hover: Option<Hit>) {
    for (flank, at) in road.handles {
        let is_hovered = hover == Some(Hit::RoadWidth(road.curve, flank));
        paint_width_handle(canvas, road.foot, at, is_hovered);
    }
    let [(_, left), _] = road.handles;
    let outwards = (left - road.foot).normalize_or(DVec2::Y);
    let text = format!("width {}", short(road.width));
    canvas.label(left, outwards, text, canvas.theme().warning);
}

fn paint_width_handle(canvas: &Canvas, foot: DVec2, at: DVec2, is_hovered: bool) {
    let theme = canvas.theme();
    canvas.line(foot, at, Stroke::new(1.2, theme.warning));
    if is_hovered {
        canvas.dot(at, 11.0, theme.faded(theme.warning, 0.35));
    }
    canvas.dot(at, 3.5, theme.canvas);
    canvas.ring(at, 3.5, Stroke::new(1.5, theme.warning));
}

/// What a free cue is held by.
fn paint_bead(canvas: &Canvas, at: DVec2, is_hovered: bool) {
    let theme = canvas.theme();
    if is_hovered {
        canvas.dot(at, 11.0, theme.faded(theme.warning, 0.35));
    }
    canvas.dot(at, 5.0, theme.canvas);
    canvas.dot(at, 3.5, theme.warning);
}

fn describe(cue: &Cue, shows_width: bool) -> String {
    let mut parts = Vec::from_iter(
        cue.marker
            .as_deref()
            .map(|name| in_visual_order(name).into_owned()),
    );
    if cue.speed_factor != 1.0 {
        parts.push(format!("×{}", short(cue.speed_factor)));
    }
    if cue.wait > 0.0 {
        parts.push(format!("wait {} s", short(cue.wait)));
    }
    if let Some(width) = cue.width.filter(|_| shows_width) {
        parts.push(format!("width {}", short(width)));
    }
    if parts.is_empty() && !cue.properties.is_empty() {
        parts.push("properties".into());
    }
    // A cue that holds nothing still ends a change of speed.
    if parts.is_empty() && cue.width.is_none() {
        parts.push("×1".into());
    }
    parts.join(", ")
}

//! The variation diminishing property: a line crosses a curve no more often than it
//! crosses the control polygon.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::geometry::Kind;

const ABOUT: &str = "No line crosses the curve more often than it crosses the control \
    polygon. Drag its two large rings.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Variation diminishing", "Alt+2", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    line: Option<[DVec2; 2]>,
}

impl Settings {
    /// Two points on the line, which starts at a slant across the curve.
    fn line(&mut self, subject: &Subject) -> &mut [DVec2; 2] {
        self.line.get_or_insert_with(|| {
            let from = subject.point_in_bounds(0.15, 0.4);
            let to = subject.point_in_bounds(0.85, 0.6);
            [from, to]
        })
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.get() else { return };
    let Subject { path, theme, .. } = subject;
    // A Bézier curve's own points are its control polygon, which shows already.
    if subject.shape.kind() != Kind::Bezier {
        canvas.trace(path.control_polygon(), Stroke::new(1.0, theme.faint));
    }
    let line = settings.line(&subject);
    let [from, to] = *line;
    let reach = (to - from).normalize_or_zero() * canvas.distance_past_view(from);
    canvas.line(from - reach, from + reach, Stroke::new(1.3, theme.text));
    for crossing in path.polygon_side_changes(*line) {
        canvas.ring(crossing, 5.5, Stroke::new(1.8, theme.series[0]));
    }
    for crossing in path.side_changes(*line) {
        canvas.result_dot(crossing);
    }
    canvas.drag_handle("line's start", &mut line[0], theme.text);
    canvas.drag_handle("line's end", &mut line[1], theme.text);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Subject { path, theme, .. } = subject;
    let line = *settings.line(&subject);
    for (name, crossings, color) in [
        ("Curve", path.side_changes(line), theme.strong),
        ("Polygon", path.polygon_side_changes(line), theme.series[0]),
    ] {
        let count = crossings.len();
        let plural = if count == 1 { "" } else { "s" };
        ui.add_space(4.0);
        ui.colored_label(color, format!("{name}: {count} crossing{plural}"));
        kit::point_table(ui, "", &crossings, |index| {
            Cell::text((index + 1).to_string())
        });
    }
}

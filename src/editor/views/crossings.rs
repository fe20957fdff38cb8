//! A line crosses a curve no more often than its control polygon.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::geometry::Curve;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Variation diminishing", "Alt+2", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    line: Option<[DVec2; 2]>,
}

impl Settings {
    fn line(&mut self, subject: &Subject) -> &mut [DVec2; 2] {
        self.line
            .get_or_insert_with(|| [subject.within(0.15, 0.4), subject.within(0.85, 0.6)])
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject @ Subject { path, theme, .. }) = focus.get() else {
        return;
    };
    let line @ [from, to] = *settings.line(&subject);
    let reach = (to - from).normalize_or_zero()
        * (canvas.region().size().length() + canvas.region().distance_to(from));
    if !matches!(subject.shape, Curve::Bezier(_)) {
        canvas.trace(path.control_polygon(), Stroke::new(1.0, theme.faint));
    }
    canvas.line(from - reach, from + reach, Stroke::new(1.3, theme.text));
    for crossing in path.polygon_side_changes(line) {
        canvas.ring(crossing, 5.5, Stroke::new(1.8, theme.series[0]));
    }
    path.side_changes(line)
        .into_iter()
        .for_each(|crossing| canvas.result(crossing));
    for (name, end) in ["line's start", "line's end"]
        .into_iter()
        .zip(settings.line(&subject))
    {
        canvas.grip(name, end, theme.text);
    }
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "No line crosses the curve more often than it crosses the control polygon. Drag its two large rings.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let line = *settings.line(&subject);
    let found = [
        ("Curve", subject.path.side_changes(line)),
        ("Polygon", subject.path.polygon_side_changes(line)),
    ];
    for ((name, crossings), color) in found
        .iter()
        .zip([subject.theme.strong, subject.theme.series[0]])
    {
        let plural = if crossings.len() == 1 { "" } else { "s" };
        ui.add_space(4.0);
        ui.colored_label(
            color,
            format!("{name}: {} crossing{plural}", crossings.len()),
        );
        kit::points(ui, "", crossings, |index| {
            Cell::text((index + 1).to_string())
        });
    }
}

//! Blending two curves is blending their control points.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Partner, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Blend", "Alt+B", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The other curve's name. If there is none such, the first other curve stands in.
    with: String,
    share: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            with: String::new(),
            share: 0.5,
        }
    }
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject @ Subject { t, theme, .. }) = focus.get() else {
        return;
    };
    let Some(Partner { path: other, .. }) = focus.partner(&settings.with) else {
        return;
    };
    for (segment, _) in subject.path.blend(other, settings.share) {
        canvas.cage(segment.points(), theme.faded(theme.series[3], 0.5));
        canvas.trace_bezier(&segment, Stroke::new(2.5, theme.series[3]));
    }
    let ends = [subject.place.position(), other.at(t).position()];
    canvas.cage(&ends, theme.text);
    canvas.result(ends[0].lerp(ends[1], settings.share));
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "The green curve is made of blended control points. The dot blends the two curves' own points.";
    let Some(subject @ Subject { t, .. }) = focus.introduce(ui, about) else {
        return;
    };
    let Some(Partner { path: other, .. }) = focus.choose_partner(ui, &mut settings.with) else {
        return super::nothing_to_show(ui, "second curve");
    };
    kit::slider(ui, "Its share", &mut settings.share, -0.5..=1.5);
    let blend = subject.path.blend(other, settings.share);
    let index = blend
        .partition_point(|(_, end)| *end < t)
        .min(blend.len() - 1);
    let (segment, end) = &blend[index];
    let start = index.checked_sub(1).map_or(0.0, |before| blend[before].1);
    widgets::point_readout(
        ui,
        "By points",
        segment.position((t - start) / (end - start)),
    );
    let between = subject
        .place
        .position()
        .lerp(other.at(t).position(), settings.share);
    widgets::point_readout(ui, "By curves", between);
    kit::bezier_points(ui, "", segment, subject.theme.series[3]);
}

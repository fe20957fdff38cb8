//! Linear interpolation of two curves, which is that of their control points.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Partner};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;

const ABOUT: &str = "The green curve is made of blended control points. The dot blends \
    the two curves' own points.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Blend", "Alt+B", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    /// The other curve's name. If there is none such, the first other curve stands in.
    with: String,
    /// The other curve's weight. Outside 0 to 1 the blend extrapolates.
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
    let Some(subject) = focus.get() else { return };
    let Some(Partner { path: other, .. }) = focus.partner(&settings.with) else {
        return;
    };
    let theme = subject.theme;
    let color = theme.series[3];
    for (segment, _) in subject.path.blend(other, settings.share) {
        canvas.control_polygon(segment.points(), theme.faded(color, 0.5));
        canvas.trace_bezier(&segment, Stroke::new(2.5, color));
    }
    let here = subject.place.position();
    let there = other.at(subject.t).position();
    canvas.control_polygon(&[here, there], theme.text);
    canvas.result_dot(here.lerp(there, settings.share));
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Some(Partner { path: other, .. }) = focus.choose_partner(ui, &mut settings.with) else {
        return super::nothing_to_show(ui, "second curve");
    };
    kit::slider(ui, "Its share", &mut settings.share, -0.5..=1.5);

    // Find the blend's segment at `t`. Each comes with the `t` at its end.
    let t = subject.t;
    let blend = subject.path.blend(other, settings.share);
    let index = blend
        .partition_point(|(_, end)| *end < t)
        .min(blend.len() - 1);
    let (segment, end) = &blend[index];
    let start = index.checked_sub(1).map_or(0.0, |before| blend[before].1);
    let local_t = (t - start) / (end - start);
    widgets::point_readout(ui, "By points", segment.position(local_t));

    let here = subject.place.position();
    let there = other.at(t).position();
    widgets::point_readout(ui, "By curves", here.lerp(there, settings.share));
    kit::bezier_table(ui, "", segment, subject.theme.series[3]);
}

//! The same curve with more and more control points.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::geometry::{Bezier, Curve};
use crate::teaching::Algorithm;

/// The first this many polygons on the way are painted too.
const EARLIER_POLYGONS: usize = 3;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Degree elevation", "Alt+E", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    times: u8,
}

impl Default for Settings {
    fn default() -> Self {
        Self { times: 1 }
    }
}

/// The segment, and then each elevation of it.
fn elevations(subject: &Subject, settings: &Settings) -> Vec<Bezier> {
    let all = std::iter::successors(Some(subject.bezier.clone()), |bezier| {
        Some(bezier.elevated())
    });
    all.take(usize::from(settings.times) + 1).collect()
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let (all, color) = (elevations(&subject, &settings), subject.theme.series[0]);
    for earlier in all.iter().take(EARLIER_POLYGONS + 1).skip(1) {
        canvas.trace(
            earlier.points().iter().copied(),
            Stroke::new(1.0, subject.theme.faded(color, 0.35)),
        );
    }
    canvas.cage(all[all.len() - 1].points(), color);
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let about = "Each elevation cuts the polygon's corners and keeps the curve, so the polygon closes in on it.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    subject.name_segment(ui);
    kit::slider(ui, "Times", &mut settings.times, 0..=60);
    let Some(raised) = elevations(&subject, &settings).pop() else {
        return;
    };
    let degree = format!("from {} to {}", subject.bezier.degree(), raised.degree());
    widgets::readout(ui, "Degree", degree, raised.degree().to_string());
    let gap = raised.largest_difference(
        [Algorithm::Casteljau, Algorithm::Subdivision(0)],
        raised.degree(),
    );
    widgets::number_readout(ui, "Largest gap", gap);
    kit::bezier_points(ui, "", &raised, subject.theme.series[0]);
    if ui
        .add_enabled(
            settings.times > 0,
            Button::new("Give the curve these points"),
        )
        .clicked()
    {
        let (knot, degree) = (subject.place.segment_index(), raised.degree());
        match subject.shape {
            Curve::Bezier(_) => commands.queue(Edit::Shape(
                subject.entity,
                Curve::Bezier(raised.points().to_vec()),
            )),
            _ => commands.queue(subject.edit_spline(move |spline| spline.set_degree(knot, degree))),
        }
    }
}

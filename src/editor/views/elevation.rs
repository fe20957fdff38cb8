//! Degree elevation: the same curve with more and more control points.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::edit::Edit;
use crate::editor::widgets;
use crate::geometry::{Bezier, Curve, Kind};
use crate::teaching::Algorithm;

const ABOUT: &str = "Each elevation cuts the polygon's corners and keeps the curve, so \
    the polygon closes in on it.";

/// The first this many polygons on the way are painted too. Later ones are too close to
/// tell apart.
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

/// The segment, and then each of `times` elevations of it.
fn elevations(segment: &Bezier, times: u8) -> Vec<Bezier> {
    std::iter::successors(Some(segment.clone()), |bezier| Some(bezier.elevated()))
        .take(usize::from(times) + 1)
        .collect()
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    let elevations = elevations(subject.bezier, settings.times);
    let color = subject.theme.series[0];
    let faint = Stroke::new(1.0, subject.theme.faded(color, 0.35));
    for earlier in elevations.iter().skip(1).take(EARLIER_POLYGONS) {
        canvas.trace(earlier.points().iter().copied(), faint);
    }
    canvas.control_polygon(elevations[elevations.len() - 1].points(), color);
}

fn panel(
    InMut(ui): InMut<Ui>,
    focus: Focus,
    mut settings: ResMut<Settings>,
    mut commands: Commands,
) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    subject.segment_readout(ui);
    kit::slider(ui, "Times", &mut settings.times, 0..=60);
    let Some(elevated) = elevations(subject.bezier, settings.times).pop() else {
        return;
    };
    let degree = elevated.degree();
    let shown = format!("from {} to {degree}", subject.bezier.degree());
    widgets::readout(ui, "Degree", shown, degree.to_string());
    // Subdivision to depth 0 is the control polygon, so this compares each control
    // point with the curve at t = i / n.
    let curve_and_polygon = [Algorithm::Casteljau, Algorithm::Subdivision(0)];
    let gap = elevated.largest_difference(curve_and_polygon, degree);
    widgets::number_readout(ui, "Largest gap", gap);
    kit::bezier_table(ui, "", &elevated, subject.theme.series[0]);

    let apply = Button::new("Give the curve these points");
    if ui.add_enabled(settings.times > 0, apply).clicked() {
        if subject.shape.kind() == Kind::Bezier {
            let shape = Curve::Bezier(elevated.points().to_vec());
            commands.queue(Edit::Shape(subject.entity, shape));
        } else {
            // Any other kind has to be a spline to give one segment its own degree.
            let knot = subject.place.segment_index();
            commands.queue(subject.edit_spline(move |spline| spline.set_degree(knot, degree)));
        }
    }
}

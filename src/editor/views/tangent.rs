//! The tangent and the normal at `t`, and the vertices that the stroke is made of.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use crate::draw::TOLERANCE_PIXELS;
use crate::editor::canvas::Canvas;
use crate::editor::panels::widgets::{number_readout, point_readout, readout, short};
use crate::editor::playback::Playback;
use crate::editor::selection::OpenScene;
use crate::geometry::Side;

const ARROW_PIXELS: f64 = 76.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<VerticesInView>();
    super::add_view(app, "Tangent and tessellation", "2", panel, overlay);
}

#[derive(Resource, Default)]
struct VerticesInView(usize);

fn overlay(canvas: Canvas, scene: OpenScene, playback: Res<Playback>, mut vertices: ResMut<VerticesInView>) {
    let Some((_, _, path)) = scene.curve_in_focus() else { return };
    let theme = canvas.theme();
    vertices.0 = 0;
    for segment in path.segments() {
        segment.bezier().flatten_within(canvas.region(), canvas.units(TOLERANCE_PIXELS), |_, to| {
            canvas.dot(to, 1.7, theme.strong);
            vertices.0 += 1;
        });
    }
    let place = path.at(playback.t);
    let at = place.position();
    if let Some(tangent) = place.tangent(Side::Leaving) {
        for (name, direction, color) in
            [("tangent", tangent, theme.series[0]), ("normal", tangent.perp(), theme.series[1])]
        {
            let tip = at + direction * canvas.units(ARROW_PIXELS);
            canvas.arrow(at, tip, Stroke::new(2.0, color));
            canvas.label(tip, direction, name, color);
        }
    }
    canvas.dot(at, 4.5, theme.strong);
}

fn panel(InMut(ui): InMut<Ui>, scene: OpenScene, playback: Res<Playback>, vertices: Res<VerticesInView>) {
    let Some((_, _, path)) = scene.curve_in_focus() else { return super::nothing_to_show(ui, "curve") };
    let place = path.at(playback.t);
    let tangent = place.tangent(Side::Leaving).unwrap_or_default();
    point_readout(ui, "Position", place.position());
    point_readout(ui, "Derivative", place.velocity());
    point_readout(ui, "Tangent", tangent);
    point_readout(ui, "Normal", tangent.perp());
    let heading = place.heading();
    readout(ui, "Heading", format!("{} ({:.1}°)", short(heading), heading.to_degrees()), heading.to_string());
    number_readout(ui, "Curvature", place.curvature());
    number_readout(ui, "Distance", place.distance());
    readout(ui, "Vertices", format!("{}, within {TOLERANCE_PIXELS} px", vertices.0), vertices.0.to_string());
}

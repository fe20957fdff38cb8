//! The tangent and the normal at `t`, and the vertices that the stroke is made of.

use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};

use super::kit::{self, Focus, Subject};
use crate::draw::TOLERANCE_PIXELS;
use crate::editor::canvas::Canvas;
use crate::editor::widgets::{number_readout, point_readout, readout};

use crate::geometry::Side;

const ABOUT: &str = "The dots are the vertices that the stroke is drawn through.";

/// The arrows show direction alone, so they have one length at any zoom.
const ARROW_PIXELS: f64 = 76.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<VerticesInView>();
    super::add_view(app, "Tangent and tessellation", "2", panel, overlay);
}

/// Counted by the overlay, for the panel.
#[derive(Resource, Default)]
struct VerticesInView(usize);

fn overlay(canvas: Canvas, focus: Focus, mut vertices: ResMut<VerticesInView>) {
    let Some(subject) = focus.get() else { return };
    let Subject { place, theme, .. } = subject;
    vertices.0 = 0;
    let region = canvas.region();
    // The stroke's own tolerance, so that these are its vertices.
    let tolerance = canvas.units(TOLERANCE_PIXELS);
    for segment in subject.path.segments() {
        segment.bezier().flatten_within(region, tolerance, |_, to| {
            canvas.dot(to, 1.7, theme.strong);
            vertices.0 += 1;
        });
    }
    let at = place.position();
    if let Some(tangent) = place.tangent(Side::Leaving) {
        for (name, direction, color) in [
            ("tangent", tangent, theme.series[0]),
            ("normal", tangent.perp(), theme.series[1]),
        ] {
            let tip = at + direction * canvas.units(ARROW_PIXELS);
            canvas.arrow(at, tip, Stroke::new(2.0, color));
            canvas.label(tip, direction, name, color);
        }
    }
    canvas.dot(at, 4.5, theme.strong);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, vertices: Res<VerticesInView>) {
    let Some(Subject { place, .. }) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let tangent = place.tangent(Side::Leaving).unwrap_or_default();
    point_readout(ui, "Position", place.position());
    point_readout(ui, "Derivative", place.velocity());
    point_readout(ui, "Tangent", tangent);
    point_readout(ui, "Normal", tangent.perp());
    kit::heading_readout(ui, place.heading());
    number_readout(ui, "Curvature", place.curvature());
    number_readout(ui, "Distance", place.distance());
    let shown = format!("{}, within {TOLERANCE_PIXELS} px", vertices.0);
    readout(ui, "Vertices", shown, vertices.0.to_string());
}

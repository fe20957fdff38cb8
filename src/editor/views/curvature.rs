//! The osculating circle, the curvature comb, and curvature along the curve.

use std::f64::consts::PI;

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::Bezier;
use crate::teaching::Circle;

const ABOUT: &str =
    "One over the radius of the circle that fits best, and positive in a left turn.";

/// The comb and the graph are scaled to this percentile of the curvature, so that a
/// cusp doesn't flatten all the rest.
const SCALE_PERCENTILE: usize = 90;
/// The scale is at least the curvature that turns the curve by this many radians in
/// all. A straight curve's curvature is rounding error, which must not be magnified.
const MIN_TURN: f64 = 0.1;
/// Teeth are cut off at this many times the scale.
const MAX_TOOTH: f64 = 4.0;
/// The graph is cut off at this many times the scale.
const MAX_PLOTTED: f64 = 8.0;
/// A segment whose teeth are all shorter than this looks straight, and gets no comb.
const MIN_TOOTH_PIXELS: f64 = 0.5;
/// One sample in this many gets a tooth. The comb's outline passes them all.
const TOOTH_STRIDE: usize = 2;
const CIRCLE_STEPS: usize = 240;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Curvature", "Alt+U", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    circle: bool,
    /// How many pixels long a tooth is at the [`curvature_scale`]. With 0 there is no
    /// comb.
    comb: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            circle: true,
            comb: 40.0,
        }
    }
}

/// A size of curvature that few places exceed.
fn curvature_scale(subject: &Subject) -> f64 {
    let samples = subject.sample(|bezier, t, _| bezier.curvature(t).abs());
    let mut sizes: Vec<_> = samples
        .into_iter()
        .flatten()
        .map(|(_, size)| size)
        .collect();
    sizes.sort_by(f64::total_cmp);
    let percentile = sizes[sizes.len() * SCALE_PERCENTILE / 100];
    // A curve that is one point has no length to divide by.
    let length = subject.path.length().max(1e-100);
    percentile.max(MIN_TURN / length)
}

fn overlay(canvas: Canvas, focus: Focus, settings: Res<Settings>) {
    let Some(subject) = focus.get() else { return };
    if settings.comb > 0.0 {
        paint_comb(&canvas, &subject, settings.comb);
    }
    let at = subject.place.position();
    if settings.circle
        && let Some(circle) = subject.bezier.osculating_circle(subject.place.local_t())
    {
        paint_osculating_circle(&canvas, circle, at);
    }
    canvas.result_dot(at);
}

/// Normals on the outside of each bend, with lengths in proportion to the curvature.
fn paint_comb(canvas: &Canvas, subject: &Subject, tooth_pixels: f64) {
    let scale = curvature_scale(subject);
    let color = subject.theme.series[0];
    let tooth_stroke = Stroke::new(1.0, subject.theme.faded(color, 0.4));
    let tooth = |bezier: &Bezier, t: f64, _| {
        let relative = (bezier.curvature(t) / scale).clamp(-MAX_TOOTH, MAX_TOOTH);
        let length = relative * canvas.units(tooth_pixels);
        let normal = bezier.velocity(t).normalize_or_zero().perp();
        let root = bezier.position(t);
        [root, root - normal * length]
    };
    let min_length = canvas.units(MIN_TOOTH_PIXELS);
    for teeth in subject.sample(tooth) {
        if !teeth
            .iter()
            .any(|(_, [root, tip])| root.distance(*tip) > min_length)
        {
            continue;
        }
        for (_, [root, tip]) in teeth.iter().step_by(TOOTH_STRIDE) {
            canvas.line(*root, *tip, tooth_stroke);
        }
        let tips = teeth.iter().map(|(_, [_, tip])| *tip);
        canvas.trace(tips, Stroke::new(1.2, color));
    }
}

fn paint_osculating_circle(canvas: &Canvas, Circle { center, .. }: Circle, contact: DVec2) {
    let color = canvas.theme().series[3];
    // Cubing crowds the vertices where the circle touches the curve, which is all that
    // shows of a wide one.
    let angles = kit::even_steps([-1.0, 1.0], CIRCLE_STEPS).map(|x| x.powi(3) * PI);
    let rim = angles.map(|angle| center + DVec2::from_angle(angle).rotate(contact - center));
    canvas.trace(rim, Stroke::new(1.4, color));
    canvas.dashes(center, contact, Stroke::new(1.0, color));
    canvas.dot(center, 3.0, color);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    kit::slider(ui, "Comb", &mut settings.comb, 0.0..=120.0);
    widgets::switch(ui, "Circle", &mut settings.circle);
    let curvature = subject.place.curvature();
    widgets::number_readout(ui, "Curvature", curvature);
    if let Some(circle) = subject.bezier.osculating_circle(subject.place.local_t()) {
        widgets::number_readout(ui, "Radius", circle.radius);
        widgets::point_readout(ui, "Centre", circle.center);
    }
    let color = subject.theme.series[0];
    let lines = subject.graph_lines(color, |bezier, t, _| bezier.curvature(t));
    let limit = MAX_PLOTTED * curvature_scale(&subject);
    kit::graph(ui, &lines, subject.t, &[(color, curvature)], limit);
}

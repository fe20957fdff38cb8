//! Linear, affine and convex combinations of points, and which depend on the origin.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::{Combination, weighted_sum};

const ABOUT: &str = "Each point is taken as a vector from the origin, which can be dragged.";

/// The sum takes the curve's first points, up to this many, since each needs a slider.
const MAX_TERMS: usize = 6;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Weighted sum", "Alt+W", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    origin: Option<DVec2>,
    weights: Vec<f64>,
}

/// What is summed. The weights are in [`Settings`].
struct Terms {
    ids: Vec<PointId>,
    points: Vec<DVec2>,
    origin: DVec2,
}

impl Settings {
    /// Also gives the settings an origin, and exactly one weight for each point.
    fn terms(&mut self, subject: &Subject) -> Terms {
        let (ids, points): (Vec<_>, Vec<_>) = subject.shape.points().take(MAX_TERMS).unzip();
        let equal_weight = (points.len() as f64).recip();
        self.weights.resize(points.len(), equal_weight);
        let origin = *self
            .origin
            .get_or_insert_with(|| subject.point_in_bounds(0.3, 0.1));
        Terms {
            ids,
            points,
            origin,
        }
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.get() else { return };
    let theme = subject.theme;
    let Terms {
        ids,
        points,
        mut origin,
    } = settings.terms(&subject);
    let partial_sum = |count: usize| weighted_sum(origin, &points[..count], &settings.weights);
    for (index, (&id, &point)) in ids.iter().zip(&points).enumerate() {
        let color = subject.point_color(id);
        canvas.line(origin, point, Stroke::new(1.0, theme.faded(color, 0.35)));
        // The terms are laid head to tail.
        if settings.weights[index] != 0.0 {
            let tail = partial_sum(index);
            let head = partial_sum(index + 1);
            canvas.arrow(tail, head, Stroke::new(2.0, color));
        }
    }
    let sum = partial_sum(points.len());
    match Combination::of(&settings.weights) {
        Combination::Vector => canvas.arrow(origin, sum, Stroke::new(2.5, theme.strong)),
        _ => canvas.result_dot(sum),
    }
    canvas.label(sum, sum - origin, "sum", theme.strong);
    // A little lower than usual, to clear the handle's ring.
    let below_origin = origin - DVec2::Y * canvas.units(4.0);
    canvas.label(below_origin, -DVec2::Y, "origin", theme.text);
    canvas.drag_handle("origin", &mut origin, theme.text);
    settings.origin = Some(origin);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let Terms {
        ids,
        points,
        origin,
    } = settings.terms(&subject);
    for (&id, weight) in ids.iter().zip(&mut settings.weights) {
        kit::slider(ui, subject.point_name(id).label(), weight, -1.0..=2.0);
    }
    let total: f64 = settings.weights.iter().sum();
    widgets::row(ui, "Make them", |ui| {
        for wanted in [1.0, 0.0] {
            if ui.button(format!("sum to {wanted}")).clicked() {
                // Shifting works for any total, where scaling would fail at 0.
                let shift = (wanted - total) / points.len() as f64;
                for weight in &mut settings.weights {
                    *weight += shift;
                }
            }
        }
    });
    let combination = Combination::of(&settings.weights);
    let sum = weighted_sum(origin, &points, &settings.weights);
    let (total, label, result) = match combination {
        // The total is 0 but for rounding error.
        Combination::Vector => (0.0, "Vector", sum - origin),
        _ => (total, "Lands at", sum),
    };
    widgets::number_readout(ui, "Total weight", total);
    widgets::point_readout(ui, "Origin", origin);
    widgets::point_readout(ui, label, result);
    ui.label(match combination {
        Combination::Convex => "Convex: one point in their hull, for any origin.",
        Combination::Affine => "Affine: one point, for any origin.",
        Combination::Vector => "One vector, for any origin.",
        Combination::OriginBound => "No point or vector: it moves with the origin.",
    });
}

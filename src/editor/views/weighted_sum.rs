//! A weighted sum of points, and when it depends on the origin.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{Stroke, Ui};
use serde::{Deserialize, Serialize};

use super::kit::{self, Focus, Subject};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::PointId;
use crate::teaching::{Combination, weighted_sum};

/// The sum takes the curve's first points, up to this many.
const MOST_TERMS: usize = 6;

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Weighted sum", "Alt+W", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    origin: Option<DVec2>,
    weights: Vec<f64>,
}

impl Settings {
    /// The points, and the origin. There is then a weight for each point.
    fn terms(&mut self, subject: &Subject) -> (Vec<PointId>, Vec<DVec2>, DVec2) {
        let (ids, points): (Vec<_>, Vec<_>) = subject.shape.points().take(MOST_TERMS).unzip();
        self.weights
            .resize(points.len(), (points.len() as f64).recip());
        (
            ids,
            points,
            *self.origin.get_or_insert_with(|| subject.within(0.3, 0.1)),
        )
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject @ Subject { theme, .. }) = focus.get() else {
        return;
    };
    let (ids, points, mut origin) = settings.terms(&subject);
    let partial = |terms: usize| weighted_sum(origin, &points[..terms], &settings.weights);
    for (index, (&id, &point)) in ids.iter().zip(&points).enumerate() {
        canvas.line(
            origin,
            point,
            Stroke::new(1.0, theme.faded(subject.color(id), 0.35)),
        );
        if settings.weights[index] != 0.0 {
            canvas.arrow(
                partial(index),
                partial(index + 1),
                Stroke::new(2.0, subject.color(id)),
            );
        }
    }
    let sum = partial(points.len());
    match Combination::of(&settings.weights) {
        Combination::Vector => canvas.arrow(origin, sum, Stroke::new(2.5, theme.strong)),
        _ => canvas.result(sum),
    }
    canvas.label(sum, sum - origin, "sum", theme.strong);
    canvas.label(
        origin - DVec2::Y * canvas.units(4.0),
        -DVec2::Y,
        "origin",
        theme.text,
    );
    canvas.grip("origin", &mut origin, theme.text);
    settings.origin = Some(origin);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "Each point is taken as a vector from the origin, which can be dragged.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let (ids, points, origin) = settings.terms(&subject);
    for (&id, weight) in ids.iter().zip(&mut settings.weights) {
        kit::slider(ui, subject.name(id).label(), weight, -1.0..=2.0);
    }
    let total: f64 = settings.weights.iter().sum();
    widgets::row(ui, "Make them", |ui| {
        for wanted in [1.0, 0.0] {
            if ui.button(format!("sum to {wanted}")).clicked() {
                let each = (wanted - total) / points.len() as f64;
                settings
                    .weights
                    .iter_mut()
                    .for_each(|weight| *weight += each);
            }
        }
    });
    let combination = Combination::of(&settings.weights);
    let sum = weighted_sum(origin, &points, &settings.weights);
    let (total, label, result) = match combination {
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

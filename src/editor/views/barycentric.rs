//! A point's barycentric coordinates in a triangle.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, DRAG_PIXELS_PER_SIZE, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::{Curve, PointId};
use crate::teaching::{Combination, barycentric};

const ABOUT: &str = "A corner weighs as much as the triangle opposite it, as a share \
    of the whole. Drag the ring.";

pub(super) fn plugin(app: &mut App) {
    super::add_view(app, "Barycentric coordinates", "Alt+3", panel, overlay).stores::<Settings>();
}

#[derive(Resource, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Settings {
    point: Option<DVec2>,
}

/// The curve's first three anchors, or if it has fewer its first three points.
fn triangle(shape: &Curve) -> Option<([PointId; 3], [DVec2; 3])> {
    let too_few_anchors = shape.anchor_count() < 3;
    let (ids, corners): (Vec<_>, Vec<_>) = shape
        .points()
        .filter(|(id, _)| too_few_anchors || matches!(id, PointId::Anchor(_)))
        .take(3)
        .unzip();
    Some((ids.try_into().ok()?, corners.try_into().ok()?))
}

fn centroid(corners: [DVec2; 3]) -> DVec2 {
    corners.iter().sum::<DVec2>() / 3.0
}

impl Settings {
    /// The point, which starts at the centroid.
    fn point(&mut self, corners: [DVec2; 3]) -> &mut DVec2 {
        self.point.get_or_insert(centroid(corners))
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.get() else { return };
    let Some((ids, corners)) = triangle(subject.shape) else {
        return;
    };
    let point = settings.point(corners);
    if let Some(weights) = barycentric(corners, *point) {
        for (index, weight) in weights.into_iter().enumerate() {
            let opposite = [*point, corners[(index + 1) % 3], corners[(index + 2) % 3]];
            let color = subject.point_color(ids[index]);
            canvas.convex_polygon(&opposite, color);
            let text = format!("{weight:.2}");
            canvas.label(centroid(opposite), DVec2::ZERO, text, color);
        }
    }
    canvas.drag_handle("barycentric point", point, subject.theme.strong);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.begin_panel(ui, ABOUT) else {
        return;
    };
    let triangle = triangle(subject.shape).ok_or("the curve has fewer than three points");
    let Some((ids, corners)) = kit::or_warn(ui, triangle) else {
        return;
    };
    let point = settings.point(corners);
    let per_pixel = corners[0].distance(corners[1]) / DRAG_PIXELS_PER_SIZE;
    widgets::row(ui, "Point", |ui| widgets::coordinates(ui, point, per_pixel));

    let weights = barycentric(corners, *point).ok_or("the corners are in one line");
    let Some(weights) = kit::or_warn(ui, weights) else {
        return;
    };
    kit::table(ui, ["", "weight", "x", "y"], 3, |i| {
        let name = subject.point_name(ids[i]);
        let [weight, x, y] = [weights[i], corners[i].x, corners[i].y]
            .map(|value| Cell::number(value).colored_like(&name));
        [name, weight, x, y]
    });
    widgets::number_readout(ui, "Total weight", weights.iter().sum());
    ui.label(match Combination::of(&weights) {
        Combination::Convex => "Inside: a convex combination.",
        _ => "Outside: affine, but not convex.",
    });
}

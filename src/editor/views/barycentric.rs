//! A point's barycentric coordinates in a triangle.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::Ui;
use serde::{Deserialize, Serialize};

use super::kit::{self, Cell, Focus};
use crate::editor::canvas::Canvas;
use crate::editor::widgets;
use crate::geometry::{Curve, PointId};
use crate::teaching::{Combination, barycentric};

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
    let corner =
        |(id, _): &(PointId, DVec2)| shape.anchor_count() < 3 || matches!(id, PointId::Anchor(_));
    let (ids, corners): (Vec<_>, Vec<_>) = shape.points().filter(corner).take(3).unzip();
    ids.try_into().ok().zip(corners.try_into().ok())
}

impl Settings {
    fn point(&mut self, corners: [DVec2; 3]) -> &mut DVec2 {
        self.point
            .get_or_insert(corners.iter().sum::<DVec2>() / 3.0)
    }
}

fn overlay(canvas: Canvas, focus: Focus, mut settings: ResMut<Settings>) {
    let Some(subject) = focus.get() else { return };
    let Some((ids, corners)) = triangle(subject.shape) else {
        return;
    };
    let point = settings.point(corners);
    for (index, weight) in barycentric(corners, *point)
        .into_iter()
        .flatten()
        .enumerate()
    {
        let part = [*point, corners[(index + 1) % 3], corners[(index + 2) % 3]];
        let color = subject.color(ids[index]);
        canvas.shade(&part, color);
        canvas.label(
            part.iter().sum::<DVec2>() / 3.0,
            DVec2::ZERO,
            format!("{weight:.2}"),
            color,
        );
    }
    canvas.grip("barycentric point", point, subject.theme.strong);
}

fn panel(InMut(ui): InMut<Ui>, focus: Focus, mut settings: ResMut<Settings>) {
    let about = "A corner weighs as much as the triangle opposite it, as a share of the whole. Drag the ring.";
    let Some(subject) = focus.introduce(ui, about) else {
        return;
    };
    let found = triangle(subject.shape).ok_or("the curve has fewer than three points");
    let Some((ids, corners)) = kit::or_warn(ui, found) else {
        return;
    };
    let point = settings.point(corners);
    widgets::row(ui, "Point", |ui| {
        widgets::coordinates(ui, point, corners[0].distance(corners[1]) / 400.0)
    });
    let Some(weights) = kit::or_warn(
        ui,
        barycentric(corners, *point).ok_or("the corners are in one line"),
    ) else {
        return;
    };
    kit::table(ui, ["", "weight", "x", "y"], 3, |i| {
        let name = subject.name(ids[i]);
        let [weight, x, y] = [weights[i], corners[i].x, corners[i].y].map(Cell::number);
        [name.clone(), weight, x, y].map(|cell| cell.like(&name))
    });
    widgets::number_readout(ui, "Total weight", weights.iter().sum());
    ui.label(match Combination::of(&weights) {
        Combination::Convex => "Inside: a convex combination.",
        _ => "Outside: affine, but not convex.",
    });
}

//! The corner radius of a spline of straight sides, and the sides of a regular one.

use bevy::prelude::*;
use bevy_egui::egui::Ui;

use super::CurveInspector;
use crate::editor::edit::Edit;
use crate::editor::state::Primitive;
use crate::editor::widgets::{self, row};
use crate::geometry::{Curve, MAX_COORDINATE, RoundedPolygon};

/// A polygon is recognised again in each frame, so a long polyline is not offered this.
const MOST_KNOTS: usize = 4 * *Primitive::SIDES.end();

impl CurveInspector<'_> {
    pub(super) fn polygon_section(&self, ui: &mut Ui, commands: &mut Commands) {
        let polygon = match self.shape {
            Curve::Spline(spline) if spline.knots().len() <= MOST_KNOTS => {
                RoundedPolygon::recognise(spline)
            }
            _ => None,
        };
        let Some(polygon) = polygon else {
            return;
        };
        let mut changed = polygon.clone();
        row(ui, "Corner radius", |ui| {
            let range = 0.0..=MAX_COORDINATE;
            widgets::number(ui, &mut changed.radius, range, self.per_pixel);
        });
        let mut sides = polygon.vertices.len();
        if polygon.with_sides(sides).is_some() && widgets::sides_row(ui, &mut sides) {
            changed = changed.with_sides(sides).unwrap_or(changed);
        }
        if changed != polygon {
            commands.queue(Edit::Shape(self.curve, changed.to_spline().into()));
        }
    }
}

//! The table of a curve's coordinates.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{self, ScrollArea, Ui, UiBuilder};

use super::CurveInspector;
use crate::editor::objects::curve::SimplifyRequested;
use crate::editor::state::{Selection, is_packed};
use crate::editor::widgets::{self, heading};
use crate::geometry::{Curve, PointId};

/// About four rows, which show however much room the sections above take.
const LEAST_TABLE_HEIGHT: f32 = 110.0;

/// The letter in a row's label, and the row's point for an anchor's index.
type RowKind = (char, fn(usize) -> PointId);

impl CurveInspector<'_> {
    pub(super) fn points_section(&self, ui: &mut Ui, commands: &mut Commands) {
        let is_typed = self.shape.kind().is_typed();
        heading(ui, if is_typed { "Origin" } else { "Points" });
        if !is_packed(self.shape) {
            return self.point_table(ui, commands);
        }
        let count = self.shape.anchor_count();
        ui.weak(format!(
            "With {count} points it is too long to edit point by point. \
             It can be moved and transformed whole, or simplified."
        ));
        if ui.button("Simplify…").clicked() {
            commands.trigger(SimplifyRequested);
        }
    }

    fn point_table(&self, ui: &mut Ui, commands: &mut Commands) {
        let row_kinds = rows_of_an_anchor(self.shape);
        let per_anchor = row_kinds.len();
        let row_count = per_anchor * self.shape.anchor_count();
        let row_height = ui.spacing().interact_size.y;
        let table = ScrollArea::vertical()
            .id_salt("points")
            .min_scrolled_height(LEAST_TABLE_HEIGHT);
        table.show_rows(ui, row_height, row_count, |ui, rows| {
            let selected_row = || Some(self.point?.anchor() * per_anchor);
            widgets::reveal_row(ui, &rows, self.point, selected_row);
            for row in rows {
                let anchor = row / per_anchor;
                let (letter, point_of) = row_kinds[row % per_anchor];
                self.point_row(ui, &format!("{letter}{anchor}"), point_of(anchor), commands);
            }
        });
    }

    /// A button that selects a point, and its coordinates.
    pub(super) fn point_row(&self, ui: &mut Ui, label: &str, id: PointId, commands: &mut Commands) {
        let Some(mut value) = coordinates(self.shape, id) else {
            return;
        };
        let fields = |ui: &mut Ui| {
            let is_selected = self.point == Some(id);
            let name = egui::Button::selectable(is_selected, label)
                .min_size(egui::vec2(58.0, 0.0))
                // Not a stop for Tab, where it would swallow the next number.
                .sense(egui::Sense::CLICK);
            if ui.add(name).clicked() {
                commands.insert_resource(Selection::of_point(self.curve, id));
            }
            ui.spacing_mut().interact_size.x = 84.0;
            if widgets::coordinates(ui, &mut value, self.per_pixel) {
                self.reshape(commands, |shape| set_coordinates(shape, id, value));
            }
        };
        // A fixed id keeps a field's focus when rows above it come or go.
        let scope = UiBuilder::new().id(egui::Id::new((self.curve, label)));
        ui.scope_builder(scope, |ui| ui.horizontal(fields));
    }
}

fn rows_of_an_anchor(shape: &Curve) -> &'static [RowKind] {
    match shape {
        Curve::Hermite(_) => &[('P', PointId::Anchor), ('v', PointId::Velocity)],
        // A spline's handles are listed with its selected knot.
        Curve::Spline(_)
        | Curve::Bezier(_)
        | Curve::Lagrange(_)
        | Curve::CatmullRom(_)
        | Curve::BSpline(_)
        | Curve::Subdivision(_)
        | Curve::Equation(_) => &[('P', PointId::Anchor)],
    }
}

/// What a point's fields hold. For a velocity that is the vector, and not where its
/// arrow ends.
fn coordinates(shape: &Curve, id: PointId) -> Option<DVec2> {
    if let (Curve::Hermite(hermite), PointId::Velocity(knot)) = (shape, id)
        && let Some(velocity) = hermite.knots[knot].velocity
    {
        return Some(velocity);
    }
    shape.point(id)
}

fn set_coordinates(shape: &mut Curve, id: PointId, value: DVec2) {
    if let (Curve::Hermite(hermite), PointId::Velocity(knot)) = (&mut *shape, id) {
        hermite.knots[knot].velocity = Some(value);
    } else {
        shape.move_point(id, value);
    }
}

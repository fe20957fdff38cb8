//! Transforming the selection by typed numbers.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::editor::edit::{self, about};
use crate::editor::state::{OpenScene, Tool, Toolbox};
use crate::editor::widgets::{self, heading};
use crate::geometry::MAX_COORDINATE;

/// How much a number changes for each pixel that it is dragged. The linear part's
/// entries are factors near 1, and a translation is in the scene's units.
const FACTOR_PER_PIXEL: f64 = 0.01;
const TRANSLATION_PER_PIXEL: f64 = 1.0;

/// What has been entered. It stays after Apply, so that it can be applied again.
#[derive(Default)]
pub(super) struct TransformForm {
    matrix: DAffine2,
    about_origin: bool,
}

pub(super) fn settings(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    toolbox: Res<Toolbox>,
    mut form: Local<TransformForm>,
    mut commands: Commands,
) {
    if toolbox.tool != Tool::Transform {
        return;
    }
    heading(ui, "Affine matrix");
    matrix_fields(ui, &mut form.matrix);
    let pivots = [(false, "Its middle"), (true, "The origin")];
    widgets::choice(ui, "Around", &mut form.about_origin, &pivots);
    let bounds = scene.selected_bounds();
    ui.horizontal(|ui| {
        let apply = ui.add_enabled(bounds.is_some(), Button::new("Apply"));
        if apply.clicked() {
            let pivot = match bounds {
                Some(bounds) if !form.about_origin => bounds.center(),
                _ => DVec2::ZERO,
            };
            let map = about(pivot, form.matrix);
            commands.queue(move |world: &mut World| edit::transform_selection(world, map));
        }
        if ui.button("Identity").clicked() {
            form.matrix = DAffine2::IDENTITY;
        }
    });
    ui.separator();
}

/// Shows the matrix as two equations, like `x' = a x + b y + c`.
fn matrix_fields(ui: &mut Ui, matrix: &mut DAffine2) {
    let terms = [
        ("x +", FACTOR_PER_PIXEL),
        ("y +", FACTOR_PER_PIXEL),
        ("", TRANSLATION_PER_PIXEL),
    ];
    let mut columns = matrix.to_cols_array_2d();
    for (row, name) in ["x'", "y'"].into_iter().enumerate() {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.weak(format!("{name} ="));
            ui.spacing_mut().interact_size.x = 52.0;
            for (column, (suffix, drag_speed)) in columns.iter_mut().zip(terms) {
                let range = -MAX_COORDINATE..=MAX_COORDINATE;
                widgets::number(ui, &mut column[row], range, drag_speed);
                ui.weak(suffix);
            }
        });
    }
    *matrix = DAffine2::from_cols_array_2d(&columns);
}

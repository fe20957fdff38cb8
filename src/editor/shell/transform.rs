//! Transforming the selection by typed numbers.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_egui::egui::Ui;

use crate::editor::edit::{self, about};
use crate::editor::state::{OpenScene, Tool, Toolbox};
use crate::editor::widgets::{self, heading};
use crate::geometry::MAX_COORDINATE;

#[derive(Default)]
pub(super) struct Typed {
    matrix: DAffine2,
    about_origin: bool,
}

pub(super) fn settings(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    toolbox: Res<Toolbox>,
    mut typed: Local<Typed>,
    mut commands: Commands,
) {
    if toolbox.tool != Tool::Transform {
        return;
    }
    heading(ui, "Affine matrix");
    let mut columns = typed.matrix.to_cols_array_2d();
    for (row, name) in ["x'", "y'"].into_iter().enumerate() {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.weak(format!("{name} ="));
            ui.spacing_mut().interact_size.x = 52.0;
            for (column, after) in columns.iter_mut().zip(["x +", "y +", ""]) {
                widgets::number(
                    ui,
                    &mut column[row],
                    -MAX_COORDINATE..=MAX_COORDINATE,
                    if after.is_empty() { 1.0 } else { 0.01 },
                );
                ui.weak(after);
            }
        });
    }
    typed.matrix = DAffine2::from_cols_array_2d(&columns);
    widgets::choice(
        ui,
        "Around",
        &mut typed.about_origin,
        &[(false, "Its middle"), (true, "The origin")],
    );
    let bounds = scene.selected_bounds();
    ui.horizontal(|ui| {
        if ui
            .add_enabled(bounds.is_some(), bevy_egui::egui::Button::new("Apply"))
            .clicked()
        {
            let map = about(
                bounds
                    .filter(|_| !typed.about_origin)
                    .map_or(DVec2::ZERO, |all| all.center()),
                typed.matrix,
            );
            commands.queue(move |world: &mut World| edit::transform_selection(world, map));
        }
        if ui.button("Identity").clicked() {
            typed.matrix = DAffine2::IDENTITY;
        }
    });
    ui.separator();
}

//! The dialog that asks for a figure's format, size and background.

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, DragValue, Key, Ui};

use crate::editor::document::{Dialog, Export, FigureFormat, FigureOptions, FileOperation};
use crate::editor::state::Viewport;
use crate::editor::widgets::theme::Theme;
use crate::editor::widgets::{modal, row, switch};

const FORMATS: [(Export, &str); 3] = [
    (Export::Figure(FigureFormat::Svg), "SVG"),
    (Export::Figure(FigureFormat::Png), "PNG"),
    (Export::Picture, "Screenshot"),
];
/// Twice the canvas's pixels are enough for print across a page.
const FIRST_SCALE: f64 = 2.0;

/// Opens the dialog. Its size is the canvas's shape until a figure has been exported.
pub fn open(world: &mut World, format: Export) {
    let mut options = *world.resource::<FigureOptions>();
    if options.size == FigureOptions::default().size {
        let viewport = world.resource::<Viewport>();
        let size = FIRST_SCALE * viewport.ui_scale * viewport.canvas.size();
        options.size = size.round().as_uvec2().to_array();
    }
    world.insert_resource(Dialog::Figure(format, options));
}

/// Returns whether it was cancelled. The file chooser takes its place otherwise.
pub fn show(
    context: &egui::Context,
    mut format: Export,
    mut options: FigureOptions,
    commands: &mut Commands,
) -> bool {
    // Enter in a field only ends the typing.
    let is_enter_free = context.memory(|memory| memory.focused().is_none());
    let response = modal(context, "figure").show(context, |ui| {
        ui.set_width(380.0);
        ui.heading("Export a figure");
        ui.label(
            "It shows what the canvas does: the open views' constructions, and the labels \
             of the selected curve.",
        );
        ui.add_space(6.0);
        let is_valid = settings(ui, &mut format, &mut options);
        ui.add_space(10.0);
        let is_enter_pressed = is_enter_free && ui.input(|input| input.key_pressed(Key::Enter));
        let answer = ui.horizontal(|ui| {
            let export = ui.add_enabled(is_valid, Button::new("Export…").selected(is_valid));
            if ui.button("Cancel").clicked() {
                return Some(false);
            }
            (is_valid && (export.clicked() || is_enter_pressed)).then_some(true)
        });
        answer.inner
    });
    match response.inner.or(response.should_close().then_some(false)) {
        Some(false) => return true,
        Some(true) => {
            commands.insert_resource(options);
            commands.insert_resource(Dialog::Choose(FileOperation::Export(format)));
        }
        None => commands.insert_resource(Dialog::Figure(format, options)),
    }
    false
}

/// Returns whether a figure can be made of them.
fn settings(ui: &mut Ui, format: &mut Export, options: &mut FigureOptions) -> bool {
    row(ui, "Format", |ui| {
        for (choice, name) in FORMATS {
            if ui
                .add(Button::new(name).selected(*format == choice))
                .clicked()
            {
                *format = choice;
            }
        }
    });
    if *format == Export::Picture {
        ui.weak("A PNG of the canvas's own pixels, with whatever a game draws there.");
        return true;
    }
    row(ui, "Size", |ui| {
        let [width, height] = &mut options.size;
        ui.add(DragValue::new(width));
        ui.weak("×");
        ui.add(DragValue::new(height));
        ui.weak("pixels");
    });
    switch(ui, "On white", &mut options.on_white);
    let warn = |cause| ui.colored_label(Theme::of_ui(ui).warning, cause);
    options.check().map_err(warn).is_ok()
}

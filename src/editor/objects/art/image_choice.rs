//! The drop-down list of images.

use bevy::prelude::*;
use bevy_egui::egui::{ComboBox, Ui};

use crate::editor::document::{Dialog, FileOperation, ImageSlot};
use crate::editor::widgets;
use crate::formats::ImagePath;

/// Tall enough for the longest list, so that none scrolls.
const LIST_HEIGHT: f32 = 420.0;

pub enum ImageChoice {
    /// An index of the options that are no image.
    Plain(usize),
    /// An index of the built-in images.
    BuiltIn(usize),
}

/// A row that offers some `plain` options, of which one is the `current` if that is no
/// image, then the `built_in` images, and a file for the `slot`.
pub fn image_choice(
    ui: &mut Ui,
    label: &str,
    current: Result<&ImagePath, usize>,
    plain: &[&str],
    built_in: &[&str],
    slot: ImageSlot,
    commands: &mut Commands,
) -> Option<ImageChoice> {
    let shown = match current {
        Ok(image) => image.file_name(),
        Err(index) => plain.get(index).copied().unwrap_or_default(),
    };
    let mut choice = None;
    let list = |ui: &mut Ui| {
        if ui.selectable_label(false, "Choose a file…").clicked() {
            commands.insert_resource(Dialog::Choose(FileOperation::Image(slot)));
        }
        ui.separator();
        for (index, &name) in plain.iter().enumerate() {
            if ui.selectable_label(current == Err(index), name).clicked() {
                choice = Some(ImageChoice::Plain(index));
            }
        }
        for (index, &name) in built_in.iter().enumerate() {
            let is_current = current == Ok(&ImagePath::built_in(name));
            if ui.selectable_label(is_current, name).clicked() && !is_current {
                choice = Some(ImageChoice::BuiltIn(index));
            }
        }
    };
    let field = ComboBox::from_id_salt(label)
        .selected_text(widgets::in_visual_order(shown))
        .height(LIST_HEIGHT)
        .truncate();
    let response = widgets::row(ui, label, |ui| field.show_ui(ui, list).response);
    if let Ok(image) = current {
        response.on_hover_text(image.as_str());
    }
    choice
}

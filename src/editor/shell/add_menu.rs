//! The items of the Add menu, which each kind of object has registered.

use bevy::prelude::*;
use bevy_egui::egui::{Button, Ui};

use crate::editor::state::{AddEntry, AddSection, KindRegistry};

pub(super) fn section(
    ui: &mut Ui,
    section: AddSection,
    kinds: &KindRegistry,
    selected_curve: Option<Entity>,
    commands: &mut Commands,
) {
    ui.set_min_width(200.0);
    let entries = kinds.values().flat_map(|kind| &kind.add_entries);
    for entry in entries.filter(|entry| entry.section == section) {
        item(ui, entry, selected_curve, commands);
    }
}

fn item(ui: &mut Ui, entry: &AddEntry, selected_curve: Option<Entity>, commands: &mut Commands) {
    if let Some(((label, add), curve)) = entry.on_curve.zip(selected_curve) {
        if ui.button(label).clicked() {
            commands.queue(move |world: &mut World| add(world, curve));
        }
    } else if let Some((label, add)) = entry.free {
        if ui.button(label).clicked() {
            commands.queue(add);
        }
    } else if let Some((label, _)) = entry.on_curve {
        ui.add_enabled(false, Button::new(label))
            .on_disabled_hover_text("Select a curve first");
    }
}

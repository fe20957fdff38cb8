//! The menu bar.

use bevy::prelude::*;
use bevy_egui::egui::{Button, MenuBar, Ui};

use crate::draw::Palette;
use crate::editor::action::Action;
use crate::editor::document::Departure;
use crate::editor::edit::Edit;
use crate::editor::history::History;
use crate::editor::selection::OpenScene;
use crate::editor::views::Views;
use crate::formats::gallery;

pub(super) fn menu_bar(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    history: Res<History>,
    palette: Res<Palette>,
    mut views: ResMut<Views>,
    mut commands: Commands,
) {
    let mut chosen = None;
    let mut item = |ui: &mut Ui, name: &str, action: Action, enabled: bool| {
        ui.set_min_width(210.0);
        if ui
            .add_enabled(enabled, Button::new(name).shortcut_text(action.key().unwrap_or_default()))
            .clicked()
        {
            chosen = Some(action);
        }
    };
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| {
            item(ui, "New", Action::Depart(Departure::New), true);
            item(ui, "Open…", Action::Depart(Departure::ChooseFile), true);
            ui.separator();
            item(ui, "Save", Action::Save, true);
            item(ui, "Save as…", Action::SaveAs, true);
            ui.separator();
            item(ui, "Quit", Action::Depart(Departure::Quit), true);
        });
        ui.menu_button("Edit", |ui| {
            item(ui, "Undo", Action::Undo, history.can_undo());
            item(ui, "Redo", Action::Redo, history.can_redo());
            ui.separator();
            item(ui, "Delete", Action::Delete, scene.selection.object.is_some());
            if ui.button("Add a free flock").clicked() {
                commands.queue(Edit::AddFlock { curve: None });
            }
        });
        ui.menu_button("View", |ui| {
            views.menu_items(ui);
            ui.separator();
            item(ui, "Frame all", Action::FrameAll, true);
            item(ui, "Zoom in", Action::ZoomIn, true);
            item(ui, "Zoom out", Action::ZoomOut, true);
            ui.separator();
            item(ui, "Hide all panels", Action::ToggleChrome, true);
            item(
                ui,
                if *palette == Palette::Dark { "Light theme" } else { "Dark theme" },
                Action::ToggleTheme,
                true,
            );
        });
        ui.menu_button("Gallery", |ui| {
            gallery::names().for_each(|name| item(ui, name, Action::Depart(Departure::Gallery(name)), true));
        });
    });
    if let Some(action) = chosen {
        commands.queue(action);
    }
}

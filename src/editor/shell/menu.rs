//! The menu bar, and the canvas's context menu.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{self, Align, Button, Layout, MenuBar, Popup, SetOpenCommand, Ui};

use super::action::Action;
use super::add_menu;
use super::keymap::{self, Binding};
use crate::editor::canvas::{ContextMenuRequest, Hit, Snap, Snapping};
use crate::editor::document::{CloseAction, Export, FileOperation, Storage, file_name};
use crate::editor::edit::{CurveCommand, History};
use crate::editor::state::{AddSection, KindRegistry, OpenScene};
use crate::editor::views::Views;
use crate::formats::gallery;
use crate::geometry::{Join, Kind};

const EXPORTS: [(&str, Export); 5] = [
    ("SVG, with followers…", Export::Svg),
    ("Canvas calls…", Export::Canvas),
    ("CSV samples…", Export::Samples),
    ("OBJ of the surfaces…", Export::Mesh),
    ("PNG of the canvas…", Export::Picture),
];
const JOINS: [(&str, Join); 4] = [
    ("Corner", Join::Corner),
    ("G1", Join::G1),
    ("C1", Join::C1),
    ("Auto", Join::Auto),
];
const KINDS: [(&str, Kind); 7] = [
    ("Spline", Kind::Spline),
    ("Bézier", Kind::Bezier),
    ("Hermite", Kind::Hermite),
    ("Lagrange", Kind::Lagrange),
    ("Catmull-Rom", Kind::CatmullRom),
    ("B-spline", Kind::BSpline),
    ("Subdivision", Kind::Subdivision),
];

#[derive(SystemParam)]
pub(super) struct Menus<'w, 's> {
    scene: OpenScene<'w, 's>,
    history: Res<'w, History>,
    kinds: Res<'w, KindRegistry>,
    commands: Commands<'w, 's>,
}

impl Menus<'_, '_> {
    fn selected_curve(&self) -> Option<Entity> {
        self.scene
            .selection
            .object
            .filter(|&object| self.scene.curve(object).is_some())
    }

    fn item(&mut self, ui: &mut Ui, name: &str, action: Action) -> egui::Response {
        let enabled = match action {
            Action::Undo => self.history.can_undo(),
            Action::Redo => self.history.can_redo(),
            Action::Cut | Action::Copy | Action::Duplicate | Action::Delete => {
                self.scene.selection.object.is_some()
            }
            Action::Curve(_) | Action::Simplify => self.selected_curve().is_some(),
            _ => true,
        };
        ui.set_min_width(200.0);
        let response = ui.add_enabled(
            enabled,
            Button::new(name).shortcut_text(action.key().unwrap_or_default()),
        );
        if response.clicked() {
            self.commands.queue(action);
        }
        response
    }

    fn items(&mut self, ui: &mut Ui, bindings: &[Binding]) {
        for Binding { name, action, .. } in bindings {
            self.item(ui, name, action.clone());
        }
    }

    fn submenu<T: Copy>(
        &mut self,
        ui: &mut Ui,
        title: &str,
        options: &[(&str, T)],
        action: fn(T) -> Action,
    ) {
        ui.menu_button(title, |ui| {
            options
                .iter()
                .for_each(|&(name, option)| _ = self.item(ui, name, action(option)))
        });
    }

    fn file(&mut self, ui: &mut Ui, storage: Option<&Storage>) {
        self.items(ui, &keymap::FILE[..2]);
        let recent = storage.map_or(&[][..], |storage| &storage.recent);
        ui.add_enabled_ui(!recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| {
                for path in recent {
                    self.item(
                        ui,
                        &file_name(path),
                        Action::Close(CloseAction::File(path.clone())),
                    )
                    .on_hover_text(path.display().to_string());
                }
            });
        });
        ui.separator();
        self.items(ui, &keymap::FILE[2..4]);
        ui.separator();
        self.items(ui, &keymap::FILE[4..5]);
        self.submenu(ui, "Export", &EXPORTS, |export| {
            Action::Choose(FileOperation::Export(export))
        });
        ui.separator();
        self.items(ui, &keymap::FILE[5..]);
    }

    fn curve(&mut self, ui: &mut Ui) {
        self.items(ui, keymap::CURVE);
        self.submenu(ui, "Set joins to", &JOINS, |join| {
            Action::Curve(CurveCommand::SetJoin(join))
        });
        self.submenu(ui, "Convert to", &KINDS, |kind| {
            Action::Curve(CurveCommand::Convert(kind))
        });
        ui.separator();
        self.additions(ui, AddSection::Movers);
    }

    fn additions(&mut self, ui: &mut Ui, section: AddSection) {
        let curve = self.selected_curve();
        add_menu::section(ui, section, &self.kinds, curve, &mut self.commands);
    }
}

pub(super) fn menu_bar(
    InMut(ui): InMut<Ui>,
    mut menus: Menus,
    storage: Option<Res<Storage>>,
    snapping: Res<Snapping>,
    mut views: ResMut<Views>,
) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        ui.menu_button("File", |ui| menus.file(ui, storage.as_deref()));
        ui.menu_button("Edit", |ui| {
            menus.items(ui, &keymap::EDIT[..2]);
            ui.separator();
            menus.items(ui, &keymap::EDIT[2..]);
        });
        ui.menu_button("View", |ui| {
            views.menu_items(ui);
            ui.separator();
            menus.items(ui, keymap::VIEW);
        });
        ui.menu_button("Add", |ui| {
            menus.additions(ui, AddSection::Movers);
            ui.separator();
            menus.additions(ui, AddSection::Plane);
            ui.separator();
            menus.additions(ui, AddSection::Space);
        });
        ui.menu_button("Curve", |ui| menus.curve(ui));
        ui.menu_button("Gallery", |ui| {
            for (topic, names) in gallery::topics() {
                ui.menu_button(topic, |ui| {
                    names.for_each(|name| {
                        _ = menus.item(ui, name, Action::Close(CloseAction::Gallery(name)))
                    });
                });
            }
        });
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if ui.button("?").on_hover_text("Shortcuts  (?)").clicked() {
                menus.commands.queue(Action::ShowShortcuts);
            }
            ui.separator();
            for (name, snap) in [
                ("Angles", Snap::Angles),
                ("Points", Snap::Points),
                ("Grid", Snap::Grid),
            ] {
                let action = Action::ToggleSnap(snap);
                if ui
                    .selectable_label(snapping.is_on(snap), name)
                    .on_hover_text(action.key().unwrap_or_default())
                    .clicked()
                {
                    menus.commands.queue(action);
                }
            }
            ui.weak("Snap to");
        });
    });
}

pub(super) fn context_menu(
    InMut(ui): InMut<Ui>,
    mut menus: Menus,
    mut request: ResMut<ContextMenuRequest>,
    mut shown: Local<(egui::Pos2, Option<Hit>)>,
) {
    let asked = request
        .0
        .take()
        .map(|(pixel, hit)| *shown = (pixel.as_vec2().to_array().into(), hit));
    let popup = Popup::new(
        "context menu".into(),
        ui.ctx().clone(),
        shown.0,
        ui.layer_id(),
    )
    .kind(egui::PopupKind::Menu)
    .layout(Layout::top_down_justified(Align::Min))
    .style(egui::containers::menu::menu_style)
    .open_memory(asked.map(|()| SetOpenCommand::Bool(true)));
    popup.show(|ui| match shown.1 {
        None => {
            menus.item(ui, "Paste", Action::Paste);
            menus.item(ui, "Select all", Action::SelectAll);
            menus.item(ui, "Frame all", Action::FrameAll);
            ui.separator();
            menus.additions(ui, AddSection::Movers);
        }
        Some(Hit::Object(_)) => _ = menus.item(ui, "Delete", Action::Delete),
        Some(hit) => {
            if let Hit::Curve(curve, t) = hit {
                menus.item(
                    ui,
                    "Insert a knot here",
                    Action::Curve(CurveCommand::Insert(curve, t)),
                );
                ui.separator();
            }
            menus.curve(ui);
            ui.separator();
            ui.menu_button("Clipboard", |ui| menus.items(ui, &keymap::EDIT[2..6]));
            menus.item(ui, "Delete", Action::Delete);
        }
    });
}

//! The menu bar, and the canvas's context menu.

use std::path::PathBuf;

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_egui::egui::{
    self, Align, Button, Label, Layout, MenuBar, Popup, RichText, SetOpenCommand, Ui,
};

use super::action::Action;
use super::add_menu;
use super::keymap::{self, Binding};
use super::rescue::UnsavedMark;
use crate::editor::canvas::{ContextMenuRequest, Hit, Snap, Snapping};
use crate::editor::document::{
    CloseAction, Document, Export, FigureFormat, FileOperation, Storage, file_name,
};
use crate::editor::edit::{CurveCommand, History, NewCue};
use crate::editor::state::{AddSection, KindRegistry, OpenScene};
use crate::editor::views::Views;
use crate::geometry::{Join, Kind};
use crate::motion::CueId;

pub(super) const EXPORTS: [(&str, Export); 5] = [
    ("SVG, with followers…", Export::Svg),
    ("Canvas calls…", Export::Canvas),
    ("CSV samples…", Export::Samples),
    ("OBJ of the surfaces…", Export::Mesh),
    ("Figure, as SVG or PNG…", Export::Figure(FigureFormat::Svg)),
];
pub(super) const JOINS: [(&str, Join); 4] = [
    ("Corner", Join::Corner),
    ("G1", Join::G1),
    ("C1", Join::C1),
    ("Auto", Join::Auto),
];
/// The kinds that a curve can be converted to.
pub(super) const CONVERSIONS: [(&str, Kind); 7] = [
    ("Spline", Kind::Spline),
    ("Bézier", Kind::Bezier),
    ("Hermite", Kind::Hermite),
    ("Lagrange", Kind::Lagrange),
    ("Catmull-Rom", Kind::CatmullRom),
    ("B-spline", Kind::BSpline),
    ("Subdivision", Kind::Subdivision),
];
const NEW_CUES: [(&str, NewCue); 4] = [
    ("Marker", NewCue::Marker),
    ("Wait", NewCue::Wait),
    ("Speed factor", NewCue::SpeedFactor),
    ("Width", NewCue::Width),
];
/// From right to left, which is how the end of the menu bar is laid out.
const SNAPS: [(&str, Snap); 3] = [
    ("Angles", Snap::Angles),
    ("Points", Snap::Points),
    ("Grid", Snap::Grid),
];
/// A narrower menu bar leaves out the snapping toggles, which have keys.
const MIN_WIDTH_FOR_SNAPS: f32 = 760.0;

#[derive(SystemParam)]
pub(super) struct Menus<'w, 's> {
    scene: OpenScene<'w, 's>,
    history: Res<'w, History>,
    pub kinds: Res<'w, KindRegistry>,
    pub commands: Commands<'w, 's>,
}

impl Menus<'_, '_> {
    pub fn selected_curve(&self) -> Option<Entity> {
        let object = self.scene.selection.object?;
        self.scene.curve(object).is_some().then_some(object)
    }

    pub fn is_enabled(&self, action: &Action) -> bool {
        match action {
            Action::Undo => self.history.can_undo(),
            Action::Redo => self.history.can_redo(),
            Action::Cut | Action::Copy | Action::Duplicate | Action::Delete => {
                self.scene.selection.object.is_some()
            }
            Action::Curve(_) | Action::Simplify => self.selected_curve().is_some(),
            _ => true,
        }
    }

    fn item(&mut self, ui: &mut Ui, name: &str, action: Action) -> egui::Response {
        ui.set_min_width(200.0);
        let button = Button::new(name).shortcut_text(action.key().unwrap_or_default());
        let response = ui.add_enabled(self.is_enabled(&action), button);
        if response.clicked() {
            self.commands.queue(action);
        }
        response
    }

    fn items(&mut self, ui: &mut Ui, bindings: impl IntoIterator<Item = &'static Binding>) {
        for Binding { name, action, .. } in bindings {
            self.item(ui, name, action.clone());
        }
    }

    fn submenu<T: Copy>(
        &mut self,
        ui: &mut Ui,
        title: &str,
        options: &[(&str, T)],
        action: impl Fn(T) -> Action,
    ) {
        ui.menu_button(title, |ui| {
            for &(name, option) in options {
                self.item(ui, name, action(option));
            }
        });
    }

    fn add_section(&mut self, ui: &mut Ui, section: AddSection) {
        let curve = self.selected_curve();
        add_menu::section(ui, section, &self.kinds, curve, &mut self.commands);
    }

    fn file_menu(&mut self, ui: &mut Ui, recent: &[PathBuf]) {
        self.items(ui, keymap::FILE_OPEN);
        ui.add_enabled_ui(!recent.is_empty(), |ui| {
            ui.menu_button("Open recent", |ui| self.recent_files(ui, recent));
        });
        ui.separator();
        self.items(ui, keymap::FILE_SAVE);
        ui.separator();
        self.items(ui, keymap::FILE_IMPORT);
        self.submenu(ui, "Export", &EXPORTS, |export| {
            Action::Choose(FileOperation::Export(export))
        });
        ui.separator();
        self.items(ui, keymap::FILE_QUIT);
    }

    fn recent_files(&mut self, ui: &mut Ui, recent: &[PathBuf]) {
        for path in recent {
            let open = Action::Close(CloseAction::File(path.clone()));
            let response = self.item(ui, &file_name(path), open);
            response.on_hover_text(path.display().to_string());
        }
    }

    fn edit_menu(&mut self, ui: &mut Ui) {
        self.items(ui, keymap::EDIT_HISTORY);
        ui.separator();
        self.items(ui, keymap::EDIT_CLIPBOARD);
        self.items(ui, keymap::EDIT_SELECTION);
    }

    fn view_menu(&mut self, ui: &mut Ui, views: &mut Views) {
        views.menu_items(ui);
        ui.separator();
        self.items(ui, keymap::VIEW);
        ui.menu_button("Appearance", |ui| self.items(ui, keymap::APPEARANCE));
    }

    fn add_menu(&mut self, ui: &mut Ui) {
        self.add_section(ui, AddSection::Movers);
        ui.separator();
        self.add_section(ui, AddSection::Art);
        ui.separator();
        self.add_section(ui, AddSection::Plane);
        ui.separator();
        ui.menu_button("Three dimensions", |ui| {
            self.add_section(ui, AddSection::Space)
        });
    }

    fn curve_menu(&mut self, ui: &mut Ui) {
        let (mirrors, others): (Vec<_>, Vec<_>) = (keymap::CURVE.iter())
            .partition(|binding| matches!(binding.action, Action::Curve(CurveCommand::Scale(_))));
        self.items(ui, others);
        ui.menu_button("Mirror", |ui| self.items(ui, mirrors));
        self.submenu(ui, "Set joins to", &JOINS, |join| {
            Action::Curve(CurveCommand::SetJoin(join))
        });
        self.submenu(ui, "Convert to", &CONVERSIONS, |kind| {
            Action::Curve(CurveCommand::Convert(kind))
        });
        ui.menu_button("Junctions", |ui| self.items(ui, keymap::JUNCTIONS));
        ui.separator();
        self.add_section(ui, AddSection::Movers);
        ui.menu_button("Dress", |ui| self.add_section(ui, AddSection::Art));
    }

    /// A button of the bar itself, whose tooltip is `about` and its key.
    fn bar_button(&mut self, ui: &mut Ui, name: &str, about: &str, action: Action) {
        let tooltip = format!("{about}  ({})", action.key().unwrap_or_default());
        if ui.button(name).on_hover_text(tooltip).clicked() {
            self.commands.queue(action);
        }
    }

    fn snap_toggles(&mut self, ui: &mut Ui, snapping: &Snapping) {
        for (name, snap) in SNAPS {
            let action = Action::ToggleSnap(snap);
            let toggle = ui.selectable_label(snapping.is_on(snap), name);
            let key = action.key().unwrap_or_default();
            if toggle.on_hover_text(key).clicked() {
                self.commands.queue(action);
            }
        }
        ui.weak("Snap to");
    }

    /// The context menu's items for what was clicked, which is `None` on empty canvas.
    fn context_items(&mut self, ui: &mut Ui, hit: Option<Hit>) {
        match hit {
            None => {
                self.item(ui, "Paste", Action::Paste);
                self.item(ui, "Select all", Action::SelectAll);
                self.item(ui, "Frame all", Action::FrameAll);
                ui.separator();
                self.add_section(ui, AddSection::Movers);
            }
            Some(Hit::Object(_)) => {
                self.item(ui, "Delete", Action::Delete);
            }
            Some(Hit::Cue(..) | Hit::Width(_, CueId::Free(_), _)) => {
                self.item(ui, "Delete the cue", Action::Delete);
            }
            Some(hit) => {
                if let Hit::Curve(curve, t) = hit {
                    let insert = Action::Curve(CurveCommand::Insert(curve, t));
                    self.item(ui, "Insert a knot here", insert);
                    self.submenu(ui, "Add a cue here", &NEW_CUES, |new| {
                        Action::Curve(CurveCommand::AddCue(curve, t, new))
                    });
                    ui.separator();
                }
                self.curve_menu(ui);
                ui.separator();
                ui.menu_button("Clipboard", |ui| self.items(ui, keymap::EDIT_CLIPBOARD));
                self.item(ui, "Delete", Action::Delete);
            }
        }
    }
}

pub(super) fn menu_bar(
    InMut(ui): InMut<Ui>,
    mut menus: Menus,
    storage: Option<Res<Storage>>,
    snapping: Res<Snapping>,
    mark: Option<Res<UnsavedMark>>,
    document: Res<Document>,
    mut views: ResMut<Views>,
) {
    let recent: &[PathBuf] = match &storage {
        Some(storage) => &storage.recent,
        None => &[],
    };
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        let has_room_for_snaps = ui.available_width() >= MIN_WIDTH_FOR_SNAPS;
        let titles = [
            ui.menu_button("File", |ui| menus.file_menu(ui, recent)),
            ui.menu_button("Edit", |ui| menus.edit_menu(ui)),
            ui.menu_button("View", |ui| menus.view_menu(ui, &mut views)),
            ui.menu_button("Add", |ui| menus.add_menu(ui)),
            ui.menu_button("Curve", |ui| menus.curve_menu(ui)),
        ];
        switch_on_hover(ui.ctx(), &titles.map(|menu| menu.response));
        menus.bar_button(ui, "Gallery", "A scene for each idea", Action::ShowGallery);
        menus.bar_button(
            ui,
            "Search",
            "Find a command, a view or a scene",
            Action::ShowSearch,
        );
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            menus.bar_button(ui, "?", "Shortcuts", Action::ShowShortcuts);
            if has_room_for_snaps {
                ui.separator();
                menus.snap_toggles(ui, &snapping);
            }
            if let Some(mark) = mark {
                ui.add_space(12.0);
                scene_name(ui, &document.source.name(), mark.0);
            }
        });
    });
}

/// While one of the bar's menus is open, the one whose title is pointed at opens instead.
fn switch_on_hover(context: &egui::Context, titles: &[egui::Response]) {
    let is_open =
        |title: &egui::Response| Popup::is_id_open(context, Popup::default_response_id(title));
    if let Some(hovered) = titles.iter().find(|title| title.hovered())
        && !is_open(hovered)
        && titles.iter().any(is_open)
    {
        Popup::open_id(context, Popup::default_response_id(hovered));
    }
}

/// In a game the window's title is not ours, so the menu bar says what is open. In
/// little room the name is cut short, and the mark stays.
fn scene_name(ui: &mut Ui, name: &str, is_unsaved: bool) {
    if is_unsaved {
        let mark = ui.colored_label(ui.visuals().warn_fg_color, "• unsaved");
        mark.on_hover_text("Save  (Ctrl+S)");
    }
    ui.add(Label::new(RichText::new(name).weak()).truncate());
}

/// Where the context menu was last opened, and on what.
#[derive(Default)]
pub(super) struct ContextTarget {
    position: egui::Pos2,
    hit: Option<Hit>,
}

pub(super) fn context_menu(
    InMut(ui): InMut<Ui>,
    mut menus: Menus,
    mut request: ResMut<ContextMenuRequest>,
    mut target: Local<ContextTarget>,
) {
    // A request opens the menu. After that egui remembers whether it is open.
    let mut open_command = None;
    if let Some((pixel, hit)) = request.0.take() {
        target.position = pixel.as_vec2().to_array().into();
        target.hit = hit;
        open_command = Some(SetOpenCommand::Bool(true));
    }
    let id = egui::Id::from("context menu");
    Popup::new(id, ui.ctx().clone(), target.position, ui.layer_id())
        .kind(egui::PopupKind::Menu)
        .layout(Layout::top_down_justified(Align::Min))
        .style(egui::containers::menu::menu_style)
        .open_memory(open_command)
        .show(|ui| menus.context_items(ui, target.hit));
}

//! Modal dialogs: questions, error messages and the file chooser.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog};

use super::action::Action;
use super::{figure, point_list_dialog, shortcuts, typed_points_dialog};
use crate::editor::document::svg_style::{self, PendingSvg};
use crate::editor::document::{
    self, CloseAction, Dialog, Document, FileOperation, Source, Storage,
};
use crate::editor::widgets::theme::Theme;

/// The file chooser that is open, and what the file is being chosen for.
pub(in crate::editor) struct Chooser {
    operation: FileOperation,
    window: FileDialog,
}

/// Shows the current [`Dialog`]. Each function that it calls returns whether its dialog
/// has been answered.
pub(in crate::editor) fn dialogs(
    InMut(ui): InMut<Ui>,
    mut dialog: ResMut<Dialog>,
    document: Res<Document>,
    mut chooser: Local<Option<Chooser>>,
    mut commands: Commands,
) {
    let context = ui.ctx();
    let source = &document.source;
    let is_answered = match dialog.clone() {
        Dialog::None => false,
        Dialog::PointList(list) => point_list_dialog::show(context, &list, &mut commands),
        Dialog::SvgStyle(svg) => ask_to_keep_style(context, svg, &mut commands),
        Dialog::TypedPoints(curve) => typed_points_dialog::show(context, &curve, &mut commands),
        Dialog::Figure(format, options) => {
            figure::dialog::show(context, format, options, &mut commands)
        }
        Dialog::Shortcuts => shortcuts::show(context),
        Dialog::Error(message) => ask(context, "That didn't work", &message, &["OK"]).is_some(),
        Dialog::UnsavedWork { then } => ask_to_save(context, source, then, &mut commands),
        Dialog::Replace(operation, path) => ask_to_replace(context, operation, path, &mut commands),
        Dialog::ChangedOnDisk => ask_to_reload(context, source, &mut commands),
        Dialog::Overwrite { then } => ask_to_overwrite(context, source, then, &mut commands),
        Dialog::Choose(operation) => {
            chooser.take_if(|open| open.operation != operation);
            let open = chooser.get_or_insert_with(|| Chooser::new(source, operation));
            open.show(ui, &mut commands)
        }
    };
    if is_answered {
        *dialog = Dialog::None;
        *chooser = None;
    }
}

fn ask_to_save(
    context: &egui::Context,
    source: &Source,
    then: CloseAction,
    commands: &mut Commands,
) -> bool {
    let text = format!("{} has changes that are not saved.", source.name());
    let answers = ["Save", "Don't save", "Cancel"];
    let answer = ask(context, "Save your work?", &text, &answers);
    match answer {
        Some(0) => commands.queue(|world: &mut World| document::save(world, Some(then))),
        Some(1) => commands.queue(|world: &mut World| document::close(world, then)),
        _ => {}
    }
    answer.is_some()
}

fn ask_to_replace(
    context: &egui::Context,
    operation: FileOperation,
    path: PathBuf,
    commands: &mut Commands,
) -> bool {
    let text = format!("{} exists already.", document::file_name(&path));
    let answer = ask(context, "Replace the file?", &text, &["Replace", "Cancel"]);
    if answer == Some(0) {
        commands.queue(|world: &mut World| document::run_file_operation(world, operation, path));
    }
    answer.is_some()
}

pub fn ask_to_keep_style(
    context: &egui::Context,
    svg: Arc<PendingSvg>,
    commands: &mut Commands,
) -> bool {
    let text = format!(
        "{} has fills or strokes. Its curves can look as they do there, or be thin lines.",
        document::file_name(&svg.path)
    );
    let answers = ["Keep its colours", "Outlines only", "Cancel"];
    let answer = ask(context, "Keep the drawing's colours?", &text, &answers);
    if let Some(choice @ (0 | 1)) = answer {
        commands.queue(move |world: &mut World| svg_style::answer(world, &svg, choice == 0));
    }
    answer.is_some()
}

fn ask_to_reload(context: &egui::Context, source: &Source, commands: &mut Commands) -> bool {
    let text = format!(
        "Another program has changed {}, and you have unsaved edits. \
         After a reload, undo brings them back.",
        source.name()
    );
    let answers = ["Reload", "Keep my edits"];
    let answer = ask(context, "Reload the file?", &text, &answers);
    if answer == Some(0) {
        commands.queue(document::reload);
    }
    answer.is_some()
}

fn ask_to_overwrite(
    context: &egui::Context,
    source: &Source,
    then: Option<CloseAction>,
    commands: &mut Commands,
) -> bool {
    let text = format!(
        "Another program has changed {} since it was read. Saving over it loses those \
         changes.",
        source.name()
    );
    // Enter gives the first answer, so that is one which loses nothing.
    let answers = ["Save as…", "Overwrite", "Cancel"];
    let answer = ask(context, "Save over the changed file?", &text, &answers);
    match answer {
        Some(0) => commands.insert_resource(Dialog::Choose(FileOperation::SaveAs { then })),
        Some(1) => commands.queue(|world: &mut World| document::save_regardless(world, then)),
        _ => {}
    }
    answer.is_some()
}

/// Shows a modal question, and returns the index of its answer. Enter gives the first
/// answer, and Escape the last.
fn ask(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(18.0);
    let modal = Modal::new("question".into()).frame(frame);
    let response = modal.show(context, |ui| {
        ui.set_width(380.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(10.0);
        let clicked = ui.horizontal(|ui| answer_buttons(ui, answers)).inner;
        let is_enter_pressed = ui.input(|input| input.key_pressed(egui::Key::Enter));
        clicked.or(is_enter_pressed.then_some(0))
    });
    let dismissed = response.should_close().then_some(answers.len() - 1);
    response.inner.or(dismissed)
}

/// Returns the index of the button that was clicked. The first one is highlighted.
fn answer_buttons(ui: &mut Ui, answers: &[&str]) -> Option<usize> {
    let mut clicked = None;
    for (index, &answer) in answers.iter().enumerate() {
        if ui.add(Button::new(answer).selected(index == 0)).clicked() {
            clicked = Some(index);
        }
    }
    clicked
}

impl Chooser {
    fn new(source: &Source, operation: FileOperation) -> Self {
        let mut window = FileDialog::new()
            .title(&chooser_title(&operation))
            .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO)
            .default_size([720.0, 420.0]);
        if let Some(folder) = source.path().and_then(|file| file.parent()) {
            window = window.initial_directory(folder.into());
        }
        // Only an operation that writes a file has an ending for it.
        if let Some(ending) = operation.ending() {
            let stem = suggested_stem(source, &operation);
            window = window.default_file_name(&format!("{stem}{ending}"));
            window.save_file();
        } else {
            window.pick_file();
        }
        Self { operation, window }
    }

    /// Runs the operation once a file is picked. Returns whether the chooser has
    /// closed.
    fn show(&mut self, ui: &Ui, commands: &mut Commands) -> bool {
        // The chooser writes the picked name in the colour that it highlights with, so
        // that colour must be strong enough to read.
        let theme = Theme::of_ui(ui);
        let highlight = theme.panel.lerp_to_gamma(theme.accent, 0.7);
        let context = ui.ctx();
        context.global_style_mut(|style| style.visuals.selection.bg_fill = highlight);

        let is_closed = *self.window.update(context).state() != DialogState::Open;
        if let Some(mut path) = self.window.take_picked() {
            let operation = self.operation.clone();
            // Typing over the suggested name replaces its `.curves` too. Saving adds
            // the whole `.curves.json` to a name that has no extension.
            let is_saving = matches!(operation, FileOperation::SaveAs { .. });
            if is_saving && has_plain_json_ending(&path) && !path.exists() {
                path.set_extension("");
            }
            commands
                .queue(|world: &mut World| document::run_file_operation(world, operation, path));
        }
        is_closed
    }
}

fn has_plain_json_ending(path: &Path) -> bool {
    let name = path.to_string_lossy();
    name.ends_with(".json") && !name.ends_with(".curves.json")
}

fn chooser_title(operation: &FileOperation) -> String {
    match (operation, operation.ending()) {
        (FileOperation::Export(_), Some(ending)) => format!("Export as {ending}"),
        (_, Some(ending)) => format!("Save as {ending}"),
        (FileOperation::Image(_), _) => "Choose a PNG or a JPEG".into(),
        (FileOperation::Import, _) => {
            "Import a scene, an SVG, an image, a point list or patches".into()
        }
        _ => "Open a scene, an SVG, a point list or patches".into(),
    }
}

/// The name to suggest for a file that is written, without its ending.
fn suggested_stem(source: &Source, operation: &FileOperation) -> String {
    let name = source.name();
    let stem = name
        .strip_suffix(".curves.json")
        .or(name.rsplit_once('.').map(|(stem, _)| stem))
        .unwrap_or(&name);
    match (source, operation) {
        // An export must not be offered the name of the file that was imported.
        (Source::Imported(_), FileOperation::Export(_)) => format!("{stem}-curves"),
        _ => stem.into(),
    }
}

/// The bar that offers to restore what an earlier run left unsaved. It is not modal.
pub(super) fn recovery_bar(InMut(ui): InMut<Ui>, storage: Res<Storage>, mut commands: Commands) {
    let Some(source) = storage.recoverable_source() else {
        return;
    };
    ui.horizontal(|ui| {
        if ui.add(Button::new("Restore").selected(true)).clicked() {
            commands.queue(Action::Close(CloseAction::Recover));
        }
        if ui.button("Discard").clicked() {
            commands.queue(document::discard_recoverable_work);
        }
        let text = format!("Earlier work on {} was never saved.", source.name());
        ui.colored_label(ui.visuals().warn_fg_color, text);
    });
}

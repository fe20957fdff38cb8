//! Modal dialogs: questions and error messages, and which of all dialogs shows.

use std::path::PathBuf;
use std::sync::Arc;

use bevy::prelude::*;
use bevy_egui::egui::{self, Button, Ui};

use super::file_chooser::Chooser;
use super::{figure, point_list_dialog, shortcuts, typed_points_dialog};
use crate::editor::document::svg_style::{self, PendingSvg};
use crate::editor::document::{
    self, CloseAction, Dialog, Document, FileOperation, Source, WatchedFolder,
};
use crate::editor::widgets::modal;

/// Shows the current [`Dialog`]. Each function that it calls returns whether its dialog
/// has been answered.
pub(in crate::editor) fn dialogs(
    InMut(ui): InMut<Ui>,
    mut dialog: ResMut<Dialog>,
    document: Res<Document>,
    mut folder: ResMut<WatchedFolder>,
    mut chooser: Local<Option<Chooser>>,
    mut last_folder: Local<Option<PathBuf>>,
    mut commands: Commands,
) {
    let context = ui.ctx();
    let source = &document.source;
    if document.is_changed()
        && let Some(own) = source.path().and_then(|file| file.parent())
    {
        *last_folder = Some(own.into());
    }
    let is_answered = match dialog.clone() {
        // The search box and the gallery are systems of their own.
        Dialog::None | Dialog::Search | Dialog::Gallery => false,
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
            let open = chooser
                .get_or_insert_with(|| Chooser::new(source, operation, last_folder.as_deref()));
            open.show(ui, &mut folder, &mut commands)
        }
    };
    if is_answered {
        *dialog = Dialog::None;
        if let Some(picked_in) = chooser.take().and_then(|closed| closed.picked_in) {
            *last_folder = Some(picked_in);
        }
        folder.0 = None;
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
    let response = modal(context, "question").show(context, |ui| {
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

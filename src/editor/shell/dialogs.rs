//! Questions and messages that must be answered first.

use bevy::prelude::*;
use bevy_egui::egui::{self, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog};

use super::action::Action;
use super::shortcuts;
use crate::editor::document::{
    self, CloseAction, Dialog, Document, FileOperation, Source, Storage,
};
use crate::editor::widgets::theme::Theme;

pub(super) fn dialogs(
    InMut(ui): InMut<Ui>,
    mut dialog: ResMut<Dialog>,
    document: Res<Document>,
    mut chooser: Local<Option<(FileOperation, FileDialog)>>,
    mut commands: Commands,
) {
    let (context, name) = (ui.ctx(), document.source.name());
    let answered = match dialog.clone() {
        Dialog::None => false,
        Dialog::Shortcuts => shortcuts::show(context),
        Dialog::Error(message) => ask(context, "That didn't work", &message, &["OK"]).is_some(),
        Dialog::UnsavedWork { then } => {
            let answer = ask(
                context,
                "Save your work?",
                &format!("{name} has changes that are not saved."),
                &["Save", "Don't save", "Cancel"],
            );
            match answer {
                Some(0) => commands.queue(|world: &mut World| document::save(world, Some(then))),
                Some(1) => commands.queue(|world: &mut World| document::close(world, then)),
                _ => {}
            }
            answer.is_some()
        }
        Dialog::Replace(operation, path) => {
            let answer = ask(
                context,
                "Replace the file?",
                &format!("{} exists already.", document::file_name(&path)),
                &["Replace", "Cancel"],
            );
            if answer == Some(0) {
                commands.queue(|world: &mut World| {
                    document::run_file_operation(world, operation, path)
                });
            }
            answer.is_some()
        }
        Dialog::ChangedOnDisk => {
            let text = format!(
                "Another program has changed {name}, and you have unsaved edits. After a reload, undo brings them back."
            );
            let answer = ask(
                context,
                "Reload the file?",
                &text,
                &["Reload", "Keep my edits"],
            );
            if answer == Some(0) {
                commands.queue(document::reload);
            }
            answer.is_some()
        }
        Dialog::Choose(operation) => {
            chooser.take_if(|(own, _)| *own != operation);
            let (_, open) = chooser.get_or_insert_with(|| {
                (operation.clone(), new_chooser(&document.source, &operation))
            });
            // The chooser writes the picked name in the colour that it highlights with.
            let theme = Theme::of_ui(ui);
            context.global_style_mut(|style| {
                style.visuals.selection.bg_fill = theme.panel.lerp_to_gamma(theme.accent, 0.7)
            });
            let closed = *open.update(context).state() != DialogState::Open;
            if let Some(mut path) = open.take_picked() {
                // Typing over the offered name takes its `.curves` too. Without `.json`
                // it gets both back.
                let name = path.to_string_lossy();
                if matches!(operation, FileOperation::SaveAs { .. })
                    && name.ends_with(".json")
                    && !name.ends_with(".curves.json")
                    && !path.exists()
                {
                    path.set_extension("");
                }
                commands.queue(|world: &mut World| {
                    document::run_file_operation(world, operation, path)
                });
            }
            closed
        }
    };
    if answered {
        (*dialog, *chooser) = (Dialog::None, None);
    }
}

/// The bar that offers what an earlier run left unsaved. It waits, and blocks nothing.
pub(super) fn rescue_offer(InMut(ui): InMut<Ui>, storage: Res<Storage>, mut commands: Commands) {
    let Some(source) = storage.offer() else {
        return;
    };
    ui.horizontal(|ui| {
        if ui
            .add(egui::Button::new("Restore").selected(true))
            .clicked()
        {
            commands.queue(Action::Close(CloseAction::Rescue));
        }
        if ui.button("Discard").clicked() {
            commands.queue(document::discard_rescued);
        }
        ui.colored_label(
            ui.visuals().warn_fg_color,
            format!("Curveyard stopped with unsaved work on {}.", source.name()),
        );
    });
}

/// Shows a modal question, and returns the index of its answer. Enter gives the first
/// answer, and Escape the last.
fn ask(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(18.0);
    let modal = Modal::new("question".into())
        .frame(frame)
        .show(context, |ui| {
            ui.set_width(380.0);
            ui.heading(title);
            ui.label(text);
            ui.add_space(10.0);
            let button = |ui: &mut Ui, index: usize| {
                ui.add(egui::Button::new(answers[index]).selected(index == 0))
                    .clicked()
                    .then_some(index)
            };
            let clicked = ui
                .horizontal(|ui| {
                    (0..answers.len())
                        .filter_map(|index| button(ui, index))
                        .last()
                })
                .inner;
            clicked.or(ui
                .input(|input| input.key_pressed(egui::Key::Enter))
                .then_some(0))
        });
    modal
        .inner
        .or(modal.should_close().then_some(answers.len() - 1))
}

fn new_chooser(source: &Source, operation: &FileOperation) -> FileDialog {
    let title = match (operation, operation.ending()) {
        (FileOperation::Export(_), Some(ending)) => format!("Export as {ending}"),
        (_, Some(ending)) => format!("Save as {ending}"),
        (FileOperation::Import, _) => "Import a scene, an SVG, a point list or patches".into(),
        _ => "Open a scene, an SVG, a point list or patches".into(),
    };
    let mut chooser = FileDialog::new()
        .title(&title)
        .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO)
        .default_size([720.0, 420.0]);
    if let Some(folder) = source.path().and_then(|file| file.parent()) {
        chooser = chooser.initial_directory(folder.into());
    }
    let Some(ending) = operation.ending() else {
        chooser.pick_file();
        return chooser;
    };
    let name = source.name();
    let stem = name
        .strip_suffix(".curves.json")
        .or(name.rsplit_once('.').map(|(stem, _)| stem))
        .unwrap_or(&name);
    // An export must not be offered the name of the file that was imported.
    let stem = if matches!(
        (source, operation),
        (Source::Imported(_), FileOperation::Export(_))
    ) {
        format!("{stem}-curves")
    } else {
        stem.into()
    };
    chooser = chooser.default_file_name(&format!("{stem}{ending}"));
    chooser.save_file();
    chooser
}

//! Questions and messages that must be answered first.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::{self, Modal, Ui};
use egui_file_dialog::{DialogState, FileDialog};

use crate::editor::document::{self, Dialog, Document};

const EXTENSION: &str = ".curves.json";

pub(super) fn dialogs(
    InMut(ui): InMut<Ui>,
    mut dialog: ResMut<Dialog>,
    document: Res<Document>,
    mut chooser: Local<Option<FileDialog>>,
    mut commands: Commands,
) {
    let context = ui.ctx();
    match dialog.clone() {
        Dialog::None => *chooser = None,
        Dialog::Error(message) => {
            if ask(context, "That didn't work", &message, &["OK"]).is_some() {
                *dialog = Dialog::None;
            }
        }
        Dialog::UnsavedWork { then } => {
            let question = format!("{} has changes that are not saved.", document.name);
            let Some(answer) = ask(context, "Save your work?", &question, &["Save", "Don't save", "Cancel"])
            else {
                return;
            };
            *dialog = Dialog::None;
            match answer {
                0 => commands.queue(|world: &mut World| document::save(world, Some(then))),
                1 => commands.queue(|world: &mut World| document::depart(world, then)),
                _ => {}
            }
        }
        asked @ (Dialog::Open | Dialog::SaveAs { .. }) => {
            let open = chooser.get_or_insert_with(|| new_chooser(&document, asked == Dialog::Open));
            if *open.update(context).state() == DialogState::Open {
                return;
            }
            match (open.take_picked(), asked) {
                (Some(path), Dialog::SaveAs { then }) => {
                    commands.queue(|world: &mut World| document::save_as(world, with_extension(path), then))
                }
                (Some(path), _) => commands.queue(|world: &mut World| document::open_file(world, path)),
                (None, _) => {}
            }
            (*dialog, *chooser) = (Dialog::None, None);
        }
    }
}

/// Shows a modal question, and returns the index of its answer. Enter gives the first answer, and
/// Escape the last.
fn ask(context: &egui::Context, title: &str, text: &str, answers: &[&str]) -> Option<usize> {
    let frame = egui::Frame::popup(&context.global_style()).inner_margin(18.0);
    let modal = Modal::new("question".into()).frame(frame).show(context, |ui| {
        ui.set_width(380.0);
        ui.heading(title);
        ui.label(text);
        ui.add_space(10.0);
        let button = |ui: &mut Ui, index: usize| {
            ui.add(egui::Button::new(answers[index]).selected(index == 0)).clicked().then_some(index)
        };
        let clicked =
            ui.horizontal(|ui| (0..answers.len()).filter_map(|index| button(ui, index)).last()).inner;
        clicked.or(ui.input(|input| input.key_pressed(egui::Key::Enter)).then_some(0))
    });
    modal.inner.or(modal.should_close().then_some(answers.len() - 1))
}

fn new_chooser(document: &Document, to_open: bool) -> FileDialog {
    let name = if document.file.is_some() {
        document.name.clone()
    } else {
        document.name.to_lowercase() + EXTENSION
    };
    let mut chooser = FileDialog::new()
        .default_file_name(&name)
        .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO)
        .default_size([720.0, 420.0]);
    let file = document.file.as_deref().and_then(|file| std::path::absolute(file).ok());
    if let Some(folder) = file.as_deref().and_then(Path::parent) {
        chooser = chooser.initial_directory(folder.into());
    }
    if to_open {
        chooser.pick_file()
    } else {
        chooser.save_file()
    }
    chooser
}

/// Completes a bare name, unless that would replace a file that the user was not asked about.
fn with_extension(path: PathBuf) -> PathBuf {
    let completed = path.with_extension(&EXTENSION[1..]);
    if path.extension().is_none() && !path.exists() && !completed.exists() { completed } else { path }
}

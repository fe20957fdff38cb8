//! The window in which a file is chosen.

use std::path::{Path, PathBuf};

use bevy::prelude::*;
use bevy_egui::egui::layers::ShapeIdx;
use bevy_egui::egui::{self, Color32, Shape, Ui};
use egui_file_dialog::{DialogState, FileDialog, Filter};

use crate::editor::document::{self, FileOperation, Source, WatchedFolder};
use crate::editor::widgets::theme::Theme;

const IMAGE_EXTENSIONS: &[&str] = &["png", "jpg", "jpeg"];
/// Point lists and patches come under other names too, which "All Files" shows.
const CURVE_EXTENSIONS: &[&str] = &[
    "json", "svg", "svgz", "csv", "tsv", "txt", "dat", "xy", "bpt",
];

/// The file chooser that is open, and what the file is being chosen for.
pub(in crate::editor) struct Chooser {
    pub operation: FileOperation,
    window: FileDialog,
    /// Whether the folder has changed since it was listed.
    is_stale: bool,
    /// The folder of the file that was picked.
    pub picked_in: Option<PathBuf>,
}

impl Chooser {
    /// It starts in the scene's own folder, or else in `last_folder`.
    pub fn new(source: &Source, operation: FileOperation, last_folder: Option<&Path>) -> Self {
        let mut window = FileDialog::new()
            .title(&chooser_title(&operation))
            .anchor(egui::Align2::CENTER_CENTER, egui::Vec2::ZERO)
            .default_size([720.0, 420.0]);
        if let Some(folder) = source.path().and_then(|file| file.parent()).or(last_folder) {
            window = window.initial_directory(folder.into());
        }
        // Only an operation that writes a file has an ending for it.
        if let Some(ending) = operation.ending() {
            let stem = suggested_stem(source, &operation);
            window = window.default_file_name(&format!("{stem}{ending}"));
            let extension = ending.rsplit('.').next().unwrap_or_default();
            window = window
                .add_save_extension(ending, extension)
                .default_save_extension(ending);
            window.save_file();
        } else {
            let (name, filter) = readable_files(&operation);
            window = window
                .add_file_filter(name, filter)
                .default_file_filter(name);
            window.pick_file();
        }
        Self {
            operation,
            window,
            is_stale: false,
            picked_in: None,
        }
    }

    /// Runs the operation once a file is picked. Returns whether the chooser has
    /// closed.
    pub fn show(&mut self, ui: &Ui, folder: &mut WatchedFolder, commands: &mut Commands) -> bool {
        // The chooser writes the picked name in the colour that it highlights with, so
        // that colour must be strong enough to read.
        let theme = Theme::of_ui(ui);
        let highlight = theme.panel.lerp_to_gamma(theme.accent, 0.7);
        let context = ui.ctx();
        context.global_style_mut(|style| style.visuals.selection.bg_fill = highlight);

        self.refresh_if_changed(context, folder);
        let is_closed = *self.window.update(context).state() != DialogState::Open;
        self.recolor_search_field(context, theme.canvas);
        if let Some(mut path) = self.window.take_picked() {
            self.picked_in = path.parent().map(Path::to_path_buf);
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

    /// The chooser paints it black on any theme, under the theme's text.
    fn recolor_search_field(&self, context: &egui::Context, fill: Color32) {
        let black = egui::Frame::dark_canvas(&context.global_style()).fill;
        let id = self.window.get_window_id();
        let layer = context.memory(|memory| memory.layer_ids().find(|layer| layer.id == id));
        context.graphics_mut(|layers| {
            let Some(shapes) = layer.and_then(|layer| layers.get_mut(layer)) else {
                return;
            };
            for index in 0..shapes.next_idx().0 {
                shapes.mutate_shape(ShapeIdx(index), |clipped| {
                    if let Shape::Rect(rect) = &mut clipped.shape
                        && rect.fill == black
                    {
                        rect.fill = fill;
                    }
                });
            }
        });
    }

    fn refresh_if_changed(&mut self, context: &egui::Context, watched: &mut WatchedFolder) {
        if let Some(folder) = &self.window.storage_mut().last_visited_dir {
            self.is_stale |= watched.poll(folder);
        }
        // The chooser can be made to reload only by its key, which it ignores in a field.
        if self.is_stale && context.memory(|memory| memory.focused().is_none()) {
            self.is_stale = false;
            let reload = egui::Event::Key {
                key: egui::Key::F5,
                physical_key: None,
                pressed: true,
                repeat: false,
                modifiers: egui::Modifiers::NONE,
            };
            context.input_mut(|input| input.events.push(reload));
        }
    }
}

/// The files that are listed at first, and what the list of filters calls them.
fn readable_files(operation: &FileOperation) -> (&'static str, Filter<Path>) {
    let (name, extensions) = match operation {
        FileOperation::Image(_) => ("Images", IMAGE_EXTENSIONS.to_vec()),
        FileOperation::Import => (
            "Curves and images",
            [CURVE_EXTENSIONS, IMAGE_EXTENSIONS].concat(),
        ),
        _ => ("Scenes and curves", CURVE_EXTENSIONS.to_vec()),
    };
    let is_listed = move |path: &Path| {
        let own = path.extension().unwrap_or_default();
        extensions
            .iter()
            .any(|known| own.eq_ignore_ascii_case(known))
    };
    (name, Filter::new(is_listed))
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

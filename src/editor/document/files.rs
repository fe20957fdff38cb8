//! Opening, saving, importing and exporting.

use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::images::{self, ImageSlot, adopt_images, release_images};
use super::{
    Dialog, Document, Figure, FigureFormat, Source, file_name, mark_saved, open, point_list,
    screenshot, storage, svg_style, with_presentation,
};
use crate::ecs::snapshot_scene;
use crate::editor::edit::{self, Edit, history};
use crate::editor::state::{Pointer, SceneRoot, Viewport, notify};
use crate::formats::{self, FileError, Format, Loaded, Scene, gallery};

/// Fewer than the frames that a window stays awake for after a drop.
const MAX_FRAMES_FOR_POINTER: u32 = 12;

/// What the open scene is closed for.
#[derive(Clone, Debug, PartialEq)]
pub enum CloseAction {
    New,
    ChooseFile,
    File(PathBuf),
    Gallery(&'static str),
    /// For the work that an earlier run left behind.
    Recover,
    Quit,
}

/// What a file is being chosen for.
#[derive(Clone, Debug, PartialEq)]
pub enum FileOperation {
    Open,
    Import,
    Image(ImageSlot),
    SaveAs { then: Option<CloseAction> },
    Export(Export),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Export {
    Svg,
    Canvas,
    Samples,
    Mesh,
    Picture,
    Figure(FigureFormat),
}

impl FileOperation {
    /// How the name of the file that it writes ends.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import | Self::Image(_) => None,
            Self::SaveAs { .. } => Some(".curves.json"),
            Self::Export(Export::Svg | Export::Figure(FigureFormat::Svg)) => Some(".svg"),
            Self::Export(Export::Canvas) => Some(".js"),
            Self::Export(Export::Samples) => Some(".csv"),
            Self::Export(Export::Mesh) => Some(".obj"),
            Self::Export(Export::Picture | Export::Figure(FigureFormat::Png)) => Some(".png"),
        }
    }
}

/// Runs an operation on the chosen file. A name with another extension gets the
/// operation's added, so that no format is written over another.
pub fn run_file_operation(world: &mut World, operation: FileOperation, mut path: PathBuf) {
    if let Some(ending) = operation.ending()
        && !has_extension_of(&path, ending)
    {
        path.add_extension(ending.trim_start_matches('.'));
        if path.exists() {
            return world.insert_resource(Dialog::Replace(operation, path));
        }
    }
    let operation = match operation {
        FileOperation::Open | FileOperation::Import if images::is_image(&path) => {
            FileOperation::Image(ImageSlot::NewPicture)
        }
        other => other,
    };
    if point_list::take_up(world, &operation, &path) || svg_style::take_up(world, &operation, &path)
    {
        return;
    }
    let outcome = match operation {
        FileOperation::Open => {
            formats::read_file(&path).map(|loaded| open_loaded(world, loaded, path))
        }
        FileOperation::Import => formats::read_file(&path).map(|mut loaded| {
            adopt_images(world, &mut loaded.scene, &path);
            import(world, loaded);
        }),
        FileOperation::Image(slot) => images::choose_image(world, slot, &path),
        FileOperation::SaveAs { then } => save_as(world, path, then),
        FileOperation::Export(format) => export(world, format, path),
    };
    report(world, outcome);
}

/// Whether a name ends in the last part of `ending`, like the `json` of `.curves.json`.
fn has_extension_of(path: &Path, ending: &str) -> bool {
    let wanted = ending.rsplit('.').next().unwrap_or(ending);
    let own = path.extension();
    own.is_some_and(|own| own.eq_ignore_ascii_case(wanted))
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(a), Ok(b)) if a == b)
}

pub(super) fn report(world: &mut World, outcome: Result<(), FileError>) {
    if let Err(error) = outcome {
        world.insert_resource(Dialog::Error(error.to_string()));
    }
}

/// All that a file would hold, once the pending edits are a step.
fn scene_to_write(world: &mut World, file: &Path) -> Scene {
    history::commit(world);
    let objects = snapshot_scene(world, SceneRoot::of(world));
    let mut scene = with_presentation(world, objects);
    release_images(world, &mut scene, file);
    scene
}

fn export(world: &mut World, format: Export, path: PathBuf) -> Result<(), FileError> {
    check_not_source(world, &path)?;
    let notes = match format {
        Export::Picture => {
            screenshot::export(world, path);
            return Ok(());
        }
        Export::Figure(format @ FigureFormat::Png) => {
            Figure::draw(world, format, &path)?.write_in_background(world, path);
            return Ok(());
        }
        Export::Figure(format) => Figure::draw(world, format, &path)?.write(&path)?,
        _ => formats::write_file(&path, &scene_to_write(world, &path))?,
    };
    announce_export(world, &path, notes);
    Ok(())
}

pub(super) fn announce_export(world: &mut World, path: &Path, mut notes: Vec<String>) {
    notes.insert(0, format!("Exported {}", file_name(path)));
    notify(world, notes.join("; "));
}

/// Writes a figure at once, and returns notes on what it lacks.
pub fn write_figure(
    world: &mut World,
    format: FigureFormat,
    path: &Path,
) -> Result<Vec<String>, FileError> {
    check_not_source(world, path)?;
    Figure::draw(world, format, path)?.write(path)
}

fn check_not_source(world: &World, path: &Path) -> Result<(), FileError> {
    let source = world.resource::<Document>().source.path();
    if source.is_some_and(|source| is_same_file(source, path)) {
        let cause = "the scene was read from it, and what was not read would be lost";
        return Err(write_error(path, cause.into()));
    }
    Ok(())
}

pub(super) fn write_error(path: &Path, cause: String) -> FileError {
    FileError::Write {
        path: path.into(),
        cause: io::Error::other(cause),
    }
}

pub(super) fn open_loaded(world: &mut World, mut loaded: Loaded, path: PathBuf) {
    adopt_images(world, &mut loaded.scene, &path);
    open(world, &loaded.scene, Source::of_file(path, loaded.format));
    notify(world, loaded.notes.join("; "));
}

pub(super) fn import(world: &mut World, loaded: Loaded) {
    history::commit(world);
    notify(world, loaded.notes.join("; "));
    edit::arrive(world, |world| Edit::Merge(loaded.scene).apply(world));
    history::commit(world);
}

/// Several files can be dropped at once, and each may need a dialog of its own.
#[derive(Resource, Default)]
pub(super) struct DroppedFiles(VecDeque<PathBuf>);

pub fn drop_file(world: &mut World, path: PathBuf) {
    world.resource_mut::<DroppedFiles>().0.push_back(path);
}

pub(super) fn take_dropped_files(world: &mut World, mut frames_waited: Local<u32>) {
    // Where an image lands decides what it is for, and the window hears of the pointer
    // only after the drop.
    let next = world.resource::<DroppedFiles>().0.front();
    let lacks_place =
        !world.resource::<Pointer>().in_window && next.is_some_and(|it| images::is_image(it));
    if lacks_place && *frames_waited < MAX_FRAMES_FOR_POINTER {
        *frames_waited += 1;
        return;
    }
    *frames_waited = 0;
    while *world.resource::<Dialog>() == Dialog::None
        && let Some(path) = world.resource_mut::<DroppedFiles>().0.pop_front()
    {
        take_dropped_file(world, path);
    }
}

/// A dropped scene is opened, and anything else is added to the open one.
fn take_dropped_file(world: &mut World, path: PathBuf) {
    if images::is_image(&path) {
        return run_file_operation(world, FileOperation::Image(ImageSlot::UnderPointer), path);
    }
    if point_list::take_up(world, &FileOperation::Import, &path)
        || svg_style::take_up(world, &FileOperation::Import, &path)
    {
        return;
    }
    match formats::read_file(&path) {
        Ok(loaded) if loaded.format != Format::Scene => import(world, loaded),
        // It is read again after the answer, since that may be to save over it.
        Ok(_) if would_lose_work(world) => ask_to_close(world, CloseAction::File(path)),
        Ok(loaded) => open_loaded(world, loaded, path),
        Err(error) => report(world, Err(error)),
    }
}

/// Saves to the scene's file, or asks for one, and goes on with `then` if that worked.
pub fn save(world: &mut World, then: Option<CloseAction>) {
    if world.resource::<Document>().has_outside_changes() {
        world.insert_resource(Dialog::Overwrite { then });
    } else {
        save_regardless(world, then);
    }
}

/// As [`save`], whatever the file holds now.
pub fn save_regardless(world: &mut World, then: Option<CloseAction>) {
    let file = world.resource::<Document>().source.scene_file();
    match file.map(PathBuf::from) {
        Some(path) => {
            let saved = save_as(world, path, then);
            report(world, saved);
        }
        None => world.insert_resource(Dialog::Choose(FileOperation::SaveAs { then })),
    }
}

fn save_as(world: &mut World, path: PathBuf, then: Option<CloseAction>) -> Result<(), FileError> {
    let mut scene = scene_to_write(world, &path);
    formats::write_scene(&path, &scene)?;
    notify(world, format!("Saved {}", file_name(&path)));
    if scene
        .images_mut()
        .any(|image| image.as_str().starts_with("../"))
    {
        notify(
            world,
            "Some images are outside its folder, and a game finds only those among its assets",
        );
    }
    mark_saved(world, Source::of_file(path, Format::Scene), scene.caption);
    if let Some(action) = then {
        close(world, action);
    }
    Ok(())
}

fn would_lose_work(world: &mut World) -> bool {
    history::commit(world);
    let document = world.resource::<Document>();
    document.has_unsaved_work(world.resource())
}

/// Closes the scene at once if nothing would be lost, and else asks first.
pub fn ask_to_close(world: &mut World, action: CloseAction) {
    if would_lose_work(world) {
        world.insert_resource(Dialog::UnsavedWork { then: action });
    } else {
        close(world, action);
    }
}

/// Closes the scene without asking. If its successor can't be read, it stays.
pub fn close(world: &mut World, action: CloseAction) {
    match action {
        CloseAction::New => {
            open(world, &Scene::default(), Source::Nowhere);
            world.resource_mut::<Viewport>().show(Some(default()));
        }
        CloseAction::ChooseFile => world.insert_resource(Dialog::Choose(FileOperation::Open)),
        CloseAction::File(path) => run_file_operation(world, FileOperation::Open, path),
        CloseAction::Gallery(name) => {
            let scene = gallery::scene(name).unwrap_or_default();
            open(world, &scene, Source::Gallery(name.into()));
        }
        CloseAction::Recover => storage::recover_work(world),
        CloseAction::Quit => {
            storage::end_run(world);
            world.write_message(AppExit::Success);
        }
    }
}

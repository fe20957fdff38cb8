//! Opening, saving, importing and exporting.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use super::{Dialog, Document, Source, file_name, notify, open, storage, whole_scene};
use crate::editor::edit::Edit;
use crate::editor::history::{self, History};
use crate::editor::picture;
use crate::editor::viewport::Viewport;
use crate::formats::{self, FileError, Format, Scene};

/// What puts the open scene away.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::editor) enum Departure {
    New,
    ChooseFile,
    File(PathBuf),
    Gallery(&'static str),
    /// For the work that an earlier run left behind.
    Rescue,
    Quit,
}

/// What a file is being chosen for.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::editor) enum Errand {
    Open,
    Import,
    SaveAs { then: Option<Departure> },
    Export(Export),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::editor) enum Export {
    Svg,
    Canvas,
    Samples,
    Mesh,
    Picture,
}

impl Errand {
    /// How the name of the file that it writes ends.
    pub fn ending(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import => None,
            Self::SaveAs { .. } => Some(".curves.json"),
            Self::Export(Export::Svg) => Some(".svg"),
            Self::Export(Export::Canvas) => Some(".js"),
            Self::Export(Export::Samples) => Some(".csv"),
            Self::Export(Export::Mesh) => Some(".obj"),
            Self::Export(Export::Picture) => Some(".png"),
        }
    }
}

/// Runs an errand on the chosen file. A name with another extension gets the errand's
/// added, so that no format is written over another.
pub(in crate::editor) fn run_errand(world: &mut World, errand: Errand, path: PathBuf) {
    let has_it = |ending: &str| {
        path.extension().is_some_and(|own| {
            ending
                .rsplit('.')
                .next()
                .is_some_and(|it| own.eq_ignore_ascii_case(it))
        })
    };
    let path = match errand
        .ending()
        .filter(|ending| !has_it(ending))
        .map(|ending| path.with_added_extension(&ending[1..]))
    {
        Some(completed) if completed.exists() => {
            return world.insert_resource(Dialog::Replace(errand, completed));
        }
        completed => completed.unwrap_or(path),
    };
    let is_source = |source: &Path| {
        source
            .canonicalize()
            .is_ok_and(|source| path.canonicalize().is_ok_and(|path| path == source))
    };
    let done = match errand {
        Errand::Export(_)
            if world
                .resource::<Document>()
                .source
                .path()
                .is_some_and(is_source) =>
        {
            let cause = std::io::Error::other(
                "the scene was read from it, and what was not read would be lost",
            );
            Err(FileError::Write { path, cause })
        }
        Errand::Open => open_file(world, path),
        Errand::Import => import(world, &path),
        Errand::SaveAs { then } => save_as(world, path, then),
        Errand::Export(Export::Picture) => {
            picture::export(world, path);
            Ok(())
        }
        Errand::Export(_) => export(world, &path),
    };
    report(world, done);
}

fn export(world: &mut World, path: &Path) -> Result<(), FileError> {
    history::commit(world);
    let notes = formats::write_file(path, &whole_scene(world))?;
    notify(
        world,
        [format!("Exported {}", file_name(path))]
            .into_iter()
            .chain(notes)
            .collect::<Vec<_>>()
            .join("; "),
    );
    Ok(())
}

pub(super) fn report(world: &mut World, outcome: Result<(), FileError>) {
    if let Err(error) = outcome {
        world.insert_resource(Dialog::Error(error.to_string()));
    }
}

/// If this fails, the open scene stays.
fn open_file(world: &mut World, path: PathBuf) -> Result<(), FileError> {
    let loaded = formats::read_file(&path)?;
    open(world, &loaded.scene, Source::of_file(path, loaded.format));
    notify(world, loaded.notes.join("; "));
    Ok(())
}

fn import(world: &mut World, path: &Path) -> Result<(), FileError> {
    let loaded = formats::read_file(path)?;
    add_loaded(world, loaded);
    Ok(())
}

fn add_loaded(world: &mut World, loaded: formats::Loaded) {
    history::commit(world);
    notify(world, loaded.notes.join("; "));
    Edit::Merge(loaded.scene).apply(world);
    history::commit(world);
    world.resource_mut::<Viewport>().show(None);
}

/// A dropped scene is opened, and anything else is added to the open one.
pub(in crate::editor) fn drop_file(world: &mut World, path: PathBuf) {
    match formats::read_file(&path) {
        Ok(loaded) if loaded.format == Format::Scene => ask_to_depart(world, Departure::File(path)),
        Ok(loaded) => add_loaded(world, loaded),
        Err(error) => report(world, Err(error)),
    }
}

/// Saves to the scene's file, or asks for one, and goes on with `then` if that worked.
pub(in crate::editor) fn save(world: &mut World, then: Option<Departure>) {
    match world
        .resource::<Document>()
        .source
        .scene_file()
        .map(PathBuf::from)
    {
        Some(path) => {
            let saved = save_as(world, path, then);
            report(world, saved);
        }
        None => world.insert_resource(Dialog::Choose(Errand::SaveAs { then })),
    }
}

fn save_as(world: &mut World, path: PathBuf, then: Option<Departure>) -> Result<(), FileError> {
    history::commit(world);
    let scene = whole_scene(world);
    formats::write_scene(&path, &scene)?;
    notify(world, format!("Saved {}", file_name(&path)));
    let (source, objects) = (
        Source::of_file(path, Format::Scene),
        world.resource::<History>().present().clone(),
    );
    storage::remember(world, &source);
    world.insert_resource(Document::new(
        world.resource::<Document>().root,
        source,
        objects,
        scene.caption,
    ));
    then.into_iter()
        .for_each(|departure| depart(world, departure));
    Ok(())
}

/// Departs at once if nothing would be lost, and else asks first.
pub(in crate::editor) fn ask_to_depart(world: &mut World, departure: Departure) {
    history::commit(world);
    if world
        .resource::<Document>()
        .has_unsaved_work(world.resource())
    {
        world.insert_resource(Dialog::UnsavedWork { then: departure });
    } else {
        depart(world, departure);
    }
}

pub(in crate::editor) fn depart(world: &mut World, departure: Departure) {
    match departure {
        Departure::New => {
            open(world, &Scene::default(), Source::Nowhere);
            world.resource_mut::<Viewport>().show(Some(default()));
        }
        Departure::ChooseFile => world.insert_resource(Dialog::Choose(Errand::Open)),
        Departure::File(path) => run_errand(world, Errand::Open, path),
        Departure::Gallery(name) => open(
            world,
            &formats::gallery::scene(name).unwrap_or_default(),
            Source::Gallery(name.into()),
        ),
        Departure::Rescue => storage::restore_rescued(world),
        Departure::Quit => {
            storage::close(world);
            world.write_message(AppExit::Success);
        }
    }
}

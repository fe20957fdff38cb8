//! What the sandbox keeps between runs: recent files, and unsaved work in case it is
//! killed.

use std::borrow::Cow;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy::window::RequestRedraw;

use super::{Content, Document, Source, Stamp, files, is_mid_drag, open, with_presentation};
use crate::ecs::snapshot_scene;
use crate::editor::edit::History;
use crate::editor::state::{EditorSystems, SceneRoot, notify};
use crate::formats::{self, Scene, write_atomically};

/// How much work a crash can cost.
const AUTOSAVE_INTERVAL: Duration = Duration::from_millis(500);
const MOST_RECENT: usize = 10;
const RECENT: &str = "recent.json";
/// In a run's own folder: held while it lives, the scene, and where that came from.
const LOCK: &str = "lock";
const WORK: &str = "work.curves.json";
const SOURCE: &str = "source.json";

/// Keeps the editor's state in `folder`. If that can't be written, the editor says so
/// and does without.
pub fn keep_in(app: &mut App, folder: &Path) {
    match Storage::open(folder) {
        Ok(storage) => {
            let now_and_then = on_real_timer(AUTOSAVE_INTERVAL);
            app.insert_resource(storage).add_systems(
                Update,
                autosave
                    .run_if(now_and_then)
                    .run_if(resource_exists::<Storage>)
                    .after(EditorSystems::React),
            );
        }
        Err(error) => notify(
            app.world_mut(),
            format!("There is no autosave: {}: {error}", folder.display()),
        ),
    }
}

#[derive(Resource)]
pub struct Storage {
    folder: PathBuf,
    /// This run's folder. It is the lock in it that tells other runs that this one is
    /// alive.
    own: PathBuf,
    _lock: File,
    /// The objects and the caption that are autosaved, or on their way.
    written: Option<Content>,
    writing: Option<JoinHandle<Result<(), formats::FileError>>>,
    pub recent: Vec<PathBuf>,
    /// The folders of runs that ended with unsaved work, the latest last.
    rescued: Vec<(PathBuf, Origin)>,
}

/// Where autosaved work came from, and how that file looked then.
type Origin = (Source, Option<Stamp>);

impl Storage {
    /// Where the work came from that can be restored.
    pub fn offer(&self) -> Option<&Source> {
        self.rescued.last().map(|(_, (source, _))| source)
    }

    fn open(folder: &Path) -> std::io::Result<Self> {
        let runs = folder.join("autosave");
        fs::create_dir_all(&runs)?;
        let mut ended: Vec<_> = fs::read_dir(&runs)?
            .flatten()
            .map(|run| run.path())
            .collect();
        ended.retain(|run| File::open(run.join(LOCK)).is_ok_and(|lock| lock.try_lock().is_ok()));
        ended.sort();
        let (worked, idle): (Vec<_>, Vec<_>) =
            ended.into_iter().partition(|run| run.join(WORK).exists());
        idle.into_iter()
            .for_each(|run| drop(fs::remove_dir_all(run)));

        let started = SystemTime::UNIX_EPOCH
            .elapsed()
            .unwrap_or_default()
            .as_nanos();
        let own = runs.join(format!("{started}-{}", std::process::id()));
        fs::create_dir(&own)?;
        let lock = File::create(own.join(LOCK))?;
        lock.lock()?;
        let rescued = worked
            .into_iter()
            .map(|run| {
                (
                    run.clone(),
                    read_json(&run.join(SOURCE)).unwrap_or((Source::Nowhere, None)),
                )
            })
            .collect();
        let recent = read_json(&folder.join(RECENT)).unwrap_or_default();
        Ok(Self {
            folder: folder.into(),
            own,
            _lock: lock,
            written: None,
            writing: None,
            recent,
            rescued,
        })
    }

    /// Waits for an autosave that is under way, and says if it failed.
    pub fn finish_writing(&mut self) -> Option<formats::FileError> {
        self.writing.take()?.join().ok()?.err()
    }
}

fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

/// Puts a scene's file first among the recent ones.
pub(super) fn remember(world: &mut World, source: &Source) {
    let Some((mut storage, path)) = world.get_resource_mut::<Storage>().zip(source.path()) else {
        return;
    };
    let list = storage.folder.join(RECENT);
    // Read again, for what other windows have added.
    let others = read_json::<Vec<PathBuf>>(&list)
        .unwrap_or_default()
        .into_iter()
        .filter(|other| other != path);
    storage.recent = std::iter::once(path.to_owned())
        .chain(others)
        .take(MOST_RECENT)
        .collect();
    if let Ok(json) = serde_json::to_vec(&storage.recent) {
        write_atomically(&list, &json).unwrap_or_else(|error| warn!("{error}"));
    }
}

fn autosave(world: &mut World) {
    let is_writing = world
        .resource::<Storage>()
        .writing
        .as_ref()
        .is_some_and(|thread| !thread.is_finished());
    // A copy of a large scene would make a drag stutter.
    if is_writing || is_mid_drag(world) {
        world.write_message(RequestRedraw);
        return;
    }
    if let Some(error) = world.resource_mut::<Storage>().finish_writing() {
        notify(world, format!("Autosave failed: {error}"));
    }
    let document = world.resource::<Document>();
    let history = world.resource::<History>();
    let storage = world.resource::<Storage>();
    if !document.has_unsaved_work(history) {
        if storage.written.is_some() {
            fs::remove_file(storage.own.join(WORK)).ok();
            world.resource_mut::<Storage>().written = None;
        }
        return;
    }
    // A field may keep the keyboard, and so its edit uncommitted, for any length of
    // time.
    let objects = if history.is_pending() {
        Cow::Owned(snapshot_scene(world, SceneRoot::of(world)))
    } else {
        Cow::Borrowed(history.present())
    };
    let written = storage.written.as_ref();
    if !written.is_some_and(|written| written.is(&objects, &document.caption)) {
        start_writing(world, objects.into_owned());
    }
}

/// Writes the work on another thread, so that a slow disk holds up no frame.
fn start_writing(world: &mut World, objects: Scene) {
    let document = world.resource::<Document>();
    let source = serde_json::to_vec(&(&document.source, document.stamp)).unwrap_or_default();
    let written = Content {
        objects: objects.clone(),
        caption: document.caption.clone(),
    };
    let scene = with_presentation(world, objects);
    let mut storage = world.resource_mut::<Storage>();
    let own = storage.own.clone();
    storage.written = Some(written);
    storage.writing = Some(std::thread::spawn(move || {
        write_atomically(&own.join(SOURCE), &source)?;
        formats::write_scene(own.join(WORK), &scene)
    }));
}

/// Opens the latest rescued work, as unsaved edits of the scene that it came from.
pub(super) fn restore_rescued(world: &mut World) {
    let Some((run, (source, stamp))) = world
        .get_resource::<Storage>()
        .and_then(|storage| storage.rescued.last().cloned())
    else {
        return;
    };
    let loaded = match formats::read_scene(run.join(WORK)) {
        Ok(loaded) => loaded,
        Err(error) => return files::report(world, Err(error)),
    };
    open(world, &loaded.scene, source);
    // With the old stamp, a file that has changed since is noticed.
    let mut document = world.resource_mut::<Document>();
    document.saved = None;
    document.stamp = stamp;
    // The old copy goes only when this run has one of its own.
    world.resource_mut::<Storage>().finish_writing();
    autosave(world);
    match world.resource_mut::<Storage>().finish_writing() {
        None => discard_rescued(world),
        Some(_) => drop(world.resource_mut::<Storage>().rescued.pop()),
    }
}

pub fn discard_rescued(world: &mut World) {
    if let Some((run, _)) = world
        .get_resource_mut::<Storage>()
        .and_then(|mut storage| storage.rescued.pop())
    {
        fs::remove_dir_all(run).ok();
    }
}

/// The user has saved the work or given it up, so the next run has nothing to offer.
pub(super) fn end_run(world: &mut World) {
    if let Some(mut storage) = world.remove_resource::<Storage>() {
        storage.finish_writing();
        let own = storage.own.clone();
        drop(storage);
        fs::remove_dir_all(own).ok();
    }
}

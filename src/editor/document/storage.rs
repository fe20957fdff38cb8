//! What the editor keeps between runs: preferences, recent files, and autosaves for
//! crash recovery.
//!
//! Each run autosaves into a folder of its own, and holds a file lock there. A folder
//! whose lock is free was left by a run that crashed or was killed. The first window to
//! find it takes that lock, so that no other offers the same work.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy::window::RequestRedraw;

use super::watch::Digest;
use super::{
    Content, Document, Source, Stamp, files, is_mid_drag, open, open_in_place, with_presentation,
};
use crate::ecs::snapshot_scene;
use crate::editor::edit::History;
use crate::editor::state::{EditorSystems, SceneRoot, notify};
use crate::formats::{self, Scene, write_atomically};

/// How much work a crash can cost.
const AUTOSAVE_INTERVAL: Duration = Duration::from_millis(500);
/// The length of the "Open recent" menu.
const MAX_RECENT_FILES: usize = 10;

const PREFERENCES_FILE: &str = "preferences.json";
const RECENT_FILE: &str = "recent.json";
/// In a run's folder: locked for as long as the run lasts.
const LOCK_FILE: &str = "lock";
/// In a run's folder: the autosaved scene, which is there only while it is unsaved.
const WORK_FILE: &str = "work.curves.json";
/// In a run's folder: that scene's [`Source`] and [`Stamp`], as a pair.
const SOURCE_FILE: &str = "source.json";
/// In a run's folder: the [`Digest`] of that scene's file.
const DIGEST_FILE: &str = "digest.json";

pub(super) fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        autosave
            .run_if(on_real_timer(AUTOSAVE_INTERVAL))
            .run_if(resource_exists::<Storage>)
            .after(EditorSystems::React),
    );
}

/// Where the system has programs keep their state.
pub fn state_folder() -> Option<PathBuf> {
    let folders = directories::ProjectDirs::from("", "", "curveyard")?;
    let folder = folders.state_dir().unwrap_or(folders.data_local_dir());
    Some(folder.into())
}

/// Keeps the editor's state in `folder`. If that can't be written, the editor says so
/// and does without.
pub fn open_storage(world: &mut World, folder: &Path) {
    match Storage::open(folder) {
        Ok(storage) => world.insert_resource(storage),
        Err(error) => {
            let text = format!("There is no autosave: {}: {error}", folder.display());
            notify(world, text);
        }
    }
}

#[derive(Resource)]
pub struct Storage {
    folder: PathBuf,
    /// Where this run autosaves.
    run_folder: PathBuf,
    /// Tells other runs that this one is alive.
    lock: File,
    /// The objects and the caption that are autosaved, or are being written.
    autosaved: Option<Content>,
    writer: Option<JoinHandle<Result<(), formats::FileError>>>,
    pub recent: Vec<PathBuf>,
    /// The latest is last.
    crashed_runs: Vec<CrashedRun>,
}

/// An earlier run that ended with unsaved work.
struct CrashedRun {
    folder: PathBuf,
    lock: File,
    /// Where its scene came from.
    source: Source,
    /// The state of that file as the run knew it.
    stamp: Option<Stamp>,
    digest: Option<Digest>,
    autosaved_at: Option<SystemTime>,
}

impl CrashedRun {
    fn read(folder: PathBuf, lock: File) -> Self {
        let origin = read_json(&folder.join(SOURCE_FILE));
        let (source, stamp) = origin.unwrap_or((Source::Nowhere, None));
        let work = folder.join(WORK_FILE).metadata();
        Self {
            autosaved_at: work.and_then(|file| file.modified()).ok(),
            digest: read_json(&folder.join(DIGEST_FILE)),
            folder,
            lock,
            source,
            stamp,
        }
    }
}

impl Storage {
    /// Where the work came from that can be restored.
    pub fn recoverable_source(&self) -> Option<&Source> {
        self.crashed_runs.last().map(|run| &run.source)
    }

    /// How long ago that work was last changed.
    pub fn recoverable_age(&self) -> Option<Duration> {
        self.crashed_runs.last()?.autosaved_at?.elapsed().ok()
    }

    /// How many runs have left work.
    pub fn recoverable_count(&self) -> usize {
        self.crashed_runs.len()
    }

    /// Nothing, if none were written or their file is damaged.
    pub fn read_preferences<T: serde::de::DeserializeOwned>(&self) -> Option<T> {
        read_json(&self.folder.join(PREFERENCES_FILE))
    }

    pub fn write_preferences(&self, preferences: &impl serde::Serialize) {
        if let Ok(json) = serde_json::to_vec_pretty(preferences) {
            let written = write_atomically(&self.folder.join(PREFERENCES_FILE), &json);
            written.unwrap_or_else(|error| warn!("{error}"));
        }
    }

    fn open(folder: &Path) -> io::Result<Self> {
        let runs = folder.join("autosave");
        fs::create_dir_all(&runs)?;
        let mut crashed_runs = Vec::new();
        for (run, lock) in lock_ended_runs(&runs)? {
            if run.join(WORK_FILE).exists() {
                crashed_runs.push(CrashedRun::read(run, lock));
            } else {
                remove_run(&run, lock);
            }
        }

        // The name starts with the time, so that the folders sort by age.
        let started = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        let run_folder = runs.join(format!("{}-{}", started.as_nanos(), std::process::id()));
        fs::create_dir(&run_folder)?;
        let lock = File::create(run_folder.join(LOCK_FILE))?;
        lock.lock()?;
        Ok(Self {
            folder: folder.into(),
            run_folder,
            lock,
            autosaved: None,
            writer: None,
            recent: read_json(&folder.join(RECENT_FILE)).unwrap_or_default(),
            crashed_runs,
        })
    }

    fn is_writing(&self) -> bool {
        let writer = self.writer.as_ref();
        writer.is_some_and(|thread| !thread.is_finished())
    }

    /// Waits for an autosave that is under way, and says if it failed.
    pub fn finish_writing(&mut self) -> Option<formats::FileError> {
        self.writer.take()?.join().ok()?.err()
    }
}

/// Locks the folders in `runs` whose lock no process holds. The oldest comes first.
fn lock_ended_runs(runs: &Path) -> io::Result<Vec<(PathBuf, File)>> {
    let with_lock = |run: PathBuf| {
        let lock = File::open(run.join(LOCK_FILE)).ok()?;
        lock.try_lock().is_ok().then_some((run, lock))
    };
    let folders = fs::read_dir(runs)?.flatten().map(|entry| entry.path());
    let mut ended: Vec<_> = folders.filter_map(with_lock).collect();
    ended.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(ended)
}

fn remove_run(folder: &Path, lock: File) {
    // The work goes while no other window can take it. Some systems can't remove a
    // folder with an open file, so the rest goes after that.
    fs::remove_file(folder.join(WORK_FILE)).ok();
    drop(lock);
    fs::remove_dir_all(folder).ok();
}

fn read_json<T: serde::de::DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_slice(&fs::read(path).ok()?).ok()
}

/// Puts a scene's file first among the recent ones.
pub(super) fn remember(world: &mut World, source: &Source) {
    let Some(mut storage) = world.get_resource_mut::<Storage>() else {
        return;
    };
    let Some(path) = source.path() else {
        return;
    };
    let list = storage.folder.join(RECENT_FILE);
    // Read again, for what other windows have added.
    let mut recent: Vec<PathBuf> = read_json(&list).unwrap_or_default();
    recent.retain(|other| other != path);
    recent.insert(0, path.to_owned());
    recent.truncate(MAX_RECENT_FILES);
    storage.recent = recent;
    if let Ok(json) = serde_json::to_vec(&storage.recent) {
        write_atomically(&list, &json).unwrap_or_else(|error| warn!("{error}"));
    }
}

fn autosave(world: &mut World) {
    // A copy of a large scene would make a drag stutter.
    if world.resource::<Storage>().is_writing() || is_mid_drag(world) {
        // An idle window must wake up to try again.
        world.write_message(RequestRedraw);
        return;
    }
    if let Some(error) = world.resource_mut::<Storage>().finish_writing() {
        notify(world, format!("Autosave failed: {error}"));
    }
    update_autosave(world, None);
}

/// Autosaves even in mid-drag, and waits until that is on disk. `objects` are the
/// scene's, if they are no longer in the world.
pub fn autosave_now(world: &mut World, objects: Option<Scene>) {
    let Some(mut storage) = world.get_resource_mut::<Storage>() else {
        return;
    };
    if storage.finish_writing().is_some() {
        // So that it is tried again.
        storage.autosaved = None;
    }
    update_autosave(world, objects);
    if let Some(error) = world.resource_mut::<Storage>().finish_writing() {
        error!("unsaved edits could not be autosaved: {error}");
    }
}

/// The scene's objects with all edits.
pub fn current_objects(world: &World) -> Cow<'_, Scene> {
    let history = world.resource::<History>();
    // An edit is not in the history while its field has the focus, which may be for a
    // long time.
    if history.is_pending() {
        Cow::Owned(snapshot_scene(world, SceneRoot::of(world)))
    } else {
        Cow::Borrowed(history.present())
    }
}

/// Starts to write the work if it has changed, or removes it if it has been saved.
fn update_autosave(world: &mut World, objects: Option<Scene>) {
    let document = world.resource::<Document>();
    let history = world.resource::<History>();
    let storage = world.resource::<Storage>();
    if !document.has_unsaved_work(history) {
        if storage.autosaved.is_some() {
            fs::remove_file(storage.run_folder.join(WORK_FILE)).ok();
            world.resource_mut::<Storage>().autosaved = None;
        }
        return;
    }
    let objects = objects.map_or_else(|| current_objects(world), Cow::Owned);
    let autosaved = storage.autosaved.as_ref();
    if !autosaved.is_some_and(|content| content.is(&objects, &document.caption)) {
        start_writing(world, objects.into_owned());
    }
}

/// Writes the work on another thread, so that a slow disk holds up no frame.
fn start_writing(world: &mut World, objects: Scene) {
    let document = world.resource::<Document>();
    let source = serde_json::to_vec(&(&document.source, document.stamp)).unwrap_or_default();
    let digest = serde_json::to_vec(&document.digest).unwrap_or_default();
    let content = Content {
        objects: objects.clone(),
        caption: document.caption.clone(),
    };
    let scene = with_presentation(world, objects);
    let mut storage = world.resource_mut::<Storage>();
    let folder = storage.run_folder.clone();
    storage.autosaved = Some(content);
    storage.writer = Some(std::thread::spawn(move || {
        write_atomically(&folder.join(SOURCE_FILE), &source)?;
        write_atomically(&folder.join(DIGEST_FILE), &digest)?;
        formats::write_scene(folder.join(WORK_FILE), &scene)
    }));
}

/// Opens the latest crashed run's work, as unsaved edits of the scene that it came
/// from.
pub(super) fn recover_work(world: &mut World) {
    let storage = world.get_resource::<Storage>();
    let Some(run) = storage.and_then(|storage| storage.crashed_runs.last()) else {
        return;
    };
    let loaded = match formats::read_scene(run.folder.join(WORK_FILE)) {
        Ok(loaded) => loaded,
        Err(error) => return files::report(world, Err(error)),
    };
    let CrashedRun { stamp, digest, .. } = *run;
    let source = run.source.clone();
    if source.path().is_some() && source == world.resource::<Document>().source {
        // The objects keep their entities, and with those what a game has added.
        open_in_place(world, &loaded.scene, source);
    } else {
        open(world, &loaded.scene, source);
    }
    // With the old stamp and digest, a file that has changed since is noticed.
    let mut document = world.resource_mut::<Document>();
    document.saved = None;
    document.stamp = stamp;
    document.digest = digest;
    // The old copy goes only when this run has one of its own.
    world.resource_mut::<Storage>().finish_writing();
    autosave(world);
    let mut storage = world.resource_mut::<Storage>();
    if storage.finish_writing().is_some() {
        // The autosave failed: withdraw the offer, but leave the old copy on disk.
        storage.crashed_runs.pop();
    } else {
        discard_recoverable_work(world);
    }
}

/// Deletes the latest crashed run's work.
pub fn discard_recoverable_work(world: &mut World) {
    if let Some(mut storage) = world.get_resource_mut::<Storage>()
        && let Some(run) = storage.crashed_runs.pop()
    {
        remove_run(&run.folder, run.lock);
    }
}

/// The user has saved the work or given it up, so the next run has nothing to offer.
pub(super) fn end_run(world: &mut World) {
    if let Some(mut storage) = world.remove_resource::<Storage>() {
        storage.finish_writing();
        remove_run(&storage.run_folder, storage.lock);
    }
}

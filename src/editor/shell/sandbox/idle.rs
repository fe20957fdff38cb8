//! Drawing no frames while nothing moves.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use bevy::ecs::message::{MessageRegistry, ShouldUpdateMessages};
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::egui::Event;
use bevy_egui::{EguiContext, EguiInput};

use crate::ecs::{Follower, FollowerProgress, Follows, Ride};
use crate::editor::document::{Document, POLL_INTERVAL, Stamp, WatchedFolder, WatchedImages};
use crate::editor::state::Asleep;

/// Time and frames enough, after the last activity, for a tooltip to show and for work
/// to be autosaved.
const LINGER_TIME: Duration = Duration::from_millis(1200);
const LINGER_FRAMES: u32 = 16;
/// Bevy wants some limit to a sleep.
const LONGEST_SLEEP: Duration = Duration::from_hours(1);

pub(super) fn plugin(app: &mut App) {
    let (requests, received) = mpsc::channel();
    let file_changed = Arc::new(AtomicBool::new(false));
    let watcher = FileWatcher {
        requests,
        file_changed: file_changed.clone(),
    };
    let window = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    std::thread::spawn(move || {
        watch_files(&received, || {
            file_changed.store(true, Relaxed);
            window.send_event(WinitUserEvent::WakeUp).ok();
        });
    });
    app.insert_resource(watcher)
        .add_systems(Last, (is_active.pipe(sleep_when_idle), expire_messages))
        .add_systems(Update, drop_repeated_modifiers);
}

/// A sleeping window can't poll its files, so a thread does that until it wakes.
#[derive(Resource)]
struct FileWatcher {
    requests: Sender<Vec<WatchedFile>>,
    file_changed: Arc<AtomicBool>,
}

struct WatchedFile {
    path: PathBuf,
    /// As the window last saw it.
    stamp: Option<Stamp>,
}

/// Polls the files of the latest request, until one changes or the next request comes.
fn watch_files(requests: &Receiver<Vec<WatchedFile>>, on_change: impl Fn()) {
    let mut watched: Vec<WatchedFile> = Vec::new();
    loop {
        let wait = if watched.is_empty() {
            LONGEST_SLEEP
        } else {
            POLL_INTERVAL
        };
        match requests.recv_timeout(wait) {
            Ok(request) => watched = request,
            Err(RecvTimeoutError::Disconnected) => return,
            Err(RecvTimeoutError::Timeout) => {
                if watched
                    .iter()
                    .any(|file| Stamp::of(&file.path) != file.stamp)
                {
                    watched.clear();
                    on_change();
                }
            }
        }
    }
}

/// Whether anything needs further frames. Whatever does so without moving anything
/// writes a [`RequestRedraw`], as egui's animations do.
fn is_active(
    moving: Query<(), Or<(Changed<Transform>, Changed<Ride>)>>,
    followers: Query<(&FollowerProgress, &Follower), With<Follows>>,
    clock: Res<Time<Virtual>>,
    watcher: Res<FileWatcher>,
    mut events: MessageReader<WindowEvent>,
    mut redraws: MessageReader<RequestRedraw>,
) -> bool {
    // The mouse's raw motion arrives wherever on the desktop it is.
    let is_input = |event: &&WindowEvent| !matches!(event, WindowEvent::MouseMotion(_));
    let has_input = events.read().filter(is_input).count() > 0;
    let wants_redraw = redraws.read().count() > 0;
    let file_changed = watcher.file_changed.swap(false, Relaxed);
    // A follower that waits at a knot changes nothing meanwhile.
    let mut followers = followers.iter();
    let is_playing =
        !clock.is_paused() && followers.any(|(progress, follower)| progress.can_move(follower));
    has_input || wants_redraw || file_changed || is_playing || !moving.is_empty()
}

/// How long nothing has been active.
struct Quiet {
    since: Instant,
    frames: u32,
}

impl Default for Quiet {
    fn default() -> Self {
        Self {
            since: Instant::now(),
            frames: 0,
        }
    }
}

fn sleep_when_idle(
    In(is_active): In<bool>,
    document: Res<Document>,
    images: Res<WatchedImages>,
    folder: Res<WatchedFolder>,
    watcher: Res<FileWatcher>,
    mut asleep: ResMut<Asleep>,
    mut settings: ResMut<WinitSettings>,
    mut quiet: Local<Quiet>,
) {
    if is_active {
        *quiet = Quiet::default();
    }
    quiet.frames = quiet.frames.saturating_add(1);
    let sleeps = quiet.since.elapsed() > LINGER_TIME && quiet.frames > LINGER_FRAMES;
    // A frame may also come in the middle of a sleep, and see a new stamp.
    if sleeps != asleep.0 || (sleeps && document.is_changed()) {
        let scene = (document.source.scene_file()).map(|path| (path, document.polled_stamp));
        let images = images.stamps.iter().map(|(path, &stamp)| (&**path, stamp));
        let folder = folder.0.iter().map(|(path, stamp)| (&**path, *stamp));
        let files = scene
            .into_iter()
            .chain(images)
            .chain(folder)
            .filter(|_| sleeps);
        let request = files.map(|(path, stamp)| WatchedFile {
            path: path.into(),
            stamp,
        });
        watcher.requests.send(request.collect()).ok();
    }
    asleep.0 = sleeps;
    *settings = if sleeps {
        let mode = UpdateMode::reactive_low_power(LONGEST_SLEEP);
        WinitSettings {
            focused_mode: mode,
            unfocused_mode: mode,
        }
    } else {
        WinitSettings::game()
    };
}

/// Bevy keeps messages until a fixed step has seen them. In a pause there is none, so
/// one old request for a redraw would stand for ever.
fn expire_messages(mut messages: ResMut<MessageRegistry>) {
    messages.should_update = ShouldUpdateMessages::Ready;
}

/// bevy_egui reports the modifier keys in every frame, and egui asks for another frame
/// after any report.
fn drop_repeated_modifiers(egui: Single<(&mut EguiInput, &mut EguiContext)>) {
    let (mut input, mut context) = egui.into_inner();
    if input.events
        == [Event::ModifiersChanged(
            context.get_mut().input(|input| input.modifiers),
        )]
    {
        input.events.clear();
    }
}

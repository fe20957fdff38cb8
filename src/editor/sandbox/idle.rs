//! Drawing no frames while nothing moves.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::time::{Duration, Instant};

use bevy::ecs::message::{MessageRegistry, ShouldUpdateMessages};
use bevy::prelude::*;
use bevy::window::{RequestRedraw, WindowEvent};
use bevy::winit::{EventLoopProxyWrapper, UpdateMode, WinitSettings, WinitUserEvent};
use bevy_egui::egui::Event;
use bevy_egui::{EguiContext, EguiInput};

use crate::ecs::{Follower, FollowerProgress, Follows, Ride};
use crate::editor::document::{Document, LOOK_EVERY, Stamp};

/// Time and frames enough, after the last stir, for a tooltip to show and for work to
/// be autosaved.
const LINGER: (Duration, u32) = (Duration::from_millis(1200), 16);
/// Bevy wants some limit to a sleep.
const LONGEST_SLEEP: Duration = Duration::from_hours(1);

pub(super) fn plugin(app: &mut App) {
    let (files, watched) = mpsc::channel::<Option<PathBuf>>();
    let window = (**app.world().resource::<EventLoopProxyWrapper>()).clone();
    let file_changed = Arc::new(AtomicBool::new(false));
    let alarm = file_changed.clone();
    // A sleeping window can't look at its file, so a thread does.
    std::thread::spawn(move || {
        let (mut file, mut seen) = (None, None);
        loop {
            match watched.recv_timeout(LOOK_EVERY) {
                Ok(other) => file = other,
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
            let stamp = file.as_deref().and_then(Stamp::of);
            if std::mem::replace(&mut seen, stamp) != stamp {
                alarm.store(true, Relaxed);
                window.send_event(WinitUserEvent::WakeUp).ok();
            }
        }
    });
    app.insert_resource(Rest {
        asleep: false,
        files,
        file_changed,
        stirred: Instant::now(),
        quiet_frames: 0,
    })
    .add_systems(Last, (rest, expire_messages))
    .add_systems(Update, drop_repeated_modifiers);
}

#[derive(Resource)]
pub(in crate::editor) struct Rest {
    /// Whether the last frame was followed by a sleep.
    pub asleep: bool,
    files: Sender<Option<PathBuf>>,
    file_changed: Arc<AtomicBool>,
    stirred: Instant,
    quiet_frames: u32,
}

/// Whatever needs frames without moving anything writes a [`RequestRedraw`], as egui's
/// animations do.
fn rest(
    moving: Query<(), Or<(Changed<Transform>, Changed<Ride>)>>,
    (followers, clock): (
        Query<(&FollowerProgress, &Follower), With<Follows>>,
        Res<Time<Virtual>>,
    ),
    (mut events, mut requests): (MessageReader<WindowEvent>, MessageReader<RequestRedraw>),
    document: Res<Document>,
    mut rest: ResMut<Rest>,
    mut settings: ResMut<WinitSettings>,
) {
    if document.is_changed() {
        rest.files
            .send(document.source.path().map(PathBuf::from))
            .ok();
    }
    // The mouse's raw motion arrives wherever on the desktop it is.
    let touched = events
        .read()
        .filter(|event| !matches!(event, WindowEvent::MouseMotion(_)))
        .count()
        > 0;
    let woken = rest.file_changed.swap(false, Relaxed);
    // A follower that waits at a knot changes nothing meanwhile.
    let playing = !clock.is_paused()
        && followers
            .iter()
            .any(|(progress, follower)| progress.goes_on(follower));
    if requests.read().count() > 0 || playing || touched || woken || !moving.is_empty() {
        (rest.stirred, rest.quiet_frames) = (Instant::now(), 0);
    }
    rest.quiet_frames = rest.quiet_frames.saturating_add(1);
    let asleep = UpdateMode::reactive_low_power(LONGEST_SLEEP);
    rest.asleep = rest.stirred.elapsed() > LINGER.0 && rest.quiet_frames > LINGER.1;
    *settings = if rest.asleep {
        WinitSettings {
            focused_mode: asleep,
            unfocused_mode: asleep,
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

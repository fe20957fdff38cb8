//! The scene's clock, and the parameter that the views show.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy::time::TimeSystems;
use bevy::window::RequestRedraw;
use bevy_egui::EguiPostUpdateSet;

use super::OpenScene;
use crate::ecs::{CurveSystems, FollowerProgress};

/// How long `t` takes to play over one segment, at normal speed.
const SWEEP_SECONDS: f64 = 4.0;
/// A curve of many segments takes longer, but at most this long.
const MAX_SWEEP_SECONDS: f64 = 30.0;

pub fn plugin(app: &mut App) {
    let drive = drive_t
        .run_if(|playback: Res<Playback>| playback.drive != Drive::Hand)
        .after(CurveSystems::Move)
        .before(EguiPostUpdateSet::EndPass);
    app.init_resource::<Playback>()
        .add_observer(restart_sweep)
        .add_systems(First, take_steps.after(TimeSystems))
        .add_systems(PostUpdate, drive);
}

/// Asks everything that moves to go back to where it started.
#[derive(Event)]
pub struct Restart;

/// What moves `t`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Drive {
    Hand,
    /// To and fro between the ends, by the scene's clock.
    Sweep,
    /// The place of [`Riders::in_focus`].
    Follower,
}

#[derive(Resource)]
pub struct Playback {
    /// Where on the curve in focus the views look, from 0 to 1.
    pub t: f64,
    pub drive: Drive,
    /// Whether a sweep is on its way back to 0.
    is_returning: bool,
    /// Single steps that were asked for and are not taken yet.
    pub steps: u32,
    /// Whether the pointer is on the `t` slider.
    pub scrubbing: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            t: 0.35,
            drive: Drive::Hand,
            is_returning: false,
            steps: 0,
            scrubbing: false,
        }
    }
}

fn take_steps(
    mut playback: ResMut<Playback>,
    mut clock: ResMut<Time<Virtual>>,
    fixed: Res<Time<Fixed>>,
    mut time: ResMut<Time>,
) {
    if playback.steps > 0 {
        clock.advance_by(fixed.timestep() * std::mem::take(&mut playback.steps));
        *time = clock.as_generic();
    }
}

/// The followers that `t` can keep up with.
#[derive(SystemParam)]
pub struct Riders<'w, 's> {
    pub scene: OpenScene<'w, 's>,
    progress: Query<'w, 's, &'static FollowerProgress>,
}

impl Riders<'_, '_> {
    /// The selected follower, or else the first of the curve in focus, with its `t`. A
    /// navigator that is away on another curve has none.
    pub fn in_focus(&self) -> Option<(Entity, Option<f64>)> {
        let (curve, _, path) = self.scene.curve_in_focus()?;
        let selected = self.scene.selection.object.iter();
        selected.chain(self.scene.objects()).find_map(|&object| {
            let progress = self.progress.get(self.scene.mover(object)).ok()?;
            let t = (self.scene.curve_under(object) == Some(curve))
                .then(|| path.at_distance(progress.distance()).t());
            (t.is_some() || self.scene.followed_by(object) == Some(curve)).then_some((object, t))
        })
    }
}

fn drive_t(
    mut playback: ResMut<Playback>,
    riders: Riders,
    clock: Res<Time<Virtual>>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    if playback.drive == Drive::Follower {
        match riders.in_focus() {
            Some((_, t)) => playback.t = t.unwrap_or(playback.t),
            None => playback.drive = Drive::Hand,
        }
    } else if let Some((_, _, path)) = riders.scene.curve_in_focus() {
        let seconds = SWEEP_SECONDS * (path.segments().len() as f64).sqrt();
        playback.sweep_by(clock.delta_secs_f64() / seconds.min(MAX_SWEEP_SECONDS));
        if !clock.is_paused() {
            redraw.write(RequestRedraw);
        }
    }
}

impl Playback {
    fn sweep_by(&mut self, step: f64) {
        if step == 0.0 {
            return;
        }
        // From 0 to 1 on the way out, and on to 2 on the way back.
        let phase = if self.is_returning {
            2.0 - self.t
        } else {
            self.t
        };
        let phase = (phase + step).rem_euclid(2.0);
        self.is_returning = phase > 1.0;
        self.t = phase.min(2.0 - phase);
    }
}

fn restart_sweep(_: On<Restart>, mut playback: ResMut<Playback>) {
    if playback.drive == Drive::Sweep {
        playback.t = 0.0;
        playback.is_returning = false;
    }
}

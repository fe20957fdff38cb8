//! The scene's clock, and the parameter that the views show.

use bevy::prelude::*;
use bevy::time::TimeSystems;

pub fn plugin(app: &mut App) {
    app.init_resource::<Playback>()
        .add_systems(First, take_steps.after(TimeSystems));
}

/// Asks everything that moves to go back to where it started.
#[derive(Event)]
pub struct Restart;

#[derive(Resource)]
pub struct Playback {
    /// Where on the curve in focus the views look, from 0 to 1.
    pub t: f64,
    /// Single steps that were asked for and are not taken yet.
    pub steps: u32,
    /// Whether the pointer is on the `t` slider.
    pub scrubbing: bool,
}

impl Default for Playback {
    fn default() -> Self {
        Self {
            t: 0.35,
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

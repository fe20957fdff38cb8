//! The scene's clock, and the parameter that the views show.

use bevy::prelude::*;
use bevy::time::TimeSystems;

use super::selection::OpenScene;
use crate::ecs::{ConvoyMembers, Flock, FollowerProgress, Ride, Seek};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Playback>()
        .add_systems(First, take_steps.after(TimeSystems));
}

#[derive(Resource)]
pub(super) struct Playback {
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

/// Puts the scene's followers and boids where they started.
pub(super) fn restart(
    scene: OpenScene,
    flocks: Query<(Entity, &Flock)>,
    convoys: Query<&ConvoyMembers>,
    mut commands: Commands,
) {
    let members = convoys
        .iter_many(scene.objects())
        .flat_map(|members| members.as_slice());
    for &follower in scene.objects().iter().chain(members) {
        commands
            .entity(follower)
            .entry()
            .and_modify(|mut progress: Mut<FollowerProgress>| progress.seek(Seek::Time(0.0)));
        commands
            .entity(follower)
            .entry()
            .and_modify(|mut ride: Mut<Ride>| ride.share = 0.0);
    }
    for (entity, flock) in flocks.iter_many(scene.objects()) {
        commands
            .entity(entity)
            .remove_with_requires::<Flock>()
            .insert(flock.clone());
    }
}

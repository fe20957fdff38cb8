//! Curves, control points, followers and boids as Bevy entities. Nothing here needs a renderer.
//!
//! Spawn a [`CurveShape`], and a [`Follower`] or a [`Flock`] that [`Follows`] it.

mod curve;
mod flock;
mod follower;
mod points;
mod scene;
mod space;

use std::time::Duration;

use bevy::prelude::*;

pub use curve::{CurvePath, CurveShape, FollowedBy, Follows, Rebuilds};
pub use flock::{BoidOf, BoidState, Boids, Flock};
pub use follower::{Follower, FollowerProgress};
pub use points::{ControlPoint, ControlPointOf, ControlPoints};
pub use scene::{Look, SceneObjects, SceneOf, apply_scene, snapshot_scene};

/// The sandbox's fixed time step, for [`Time::<Fixed>::from_duration`]. It is a sixtieth of a
/// second rounded down, so that a whole second holds sixty steps and not fifty-nine.
pub const FIXED_STEP: Duration = Duration::from_nanos(1_000_000_000 / 60);

/// The stages from an edit to its effects, in order.
///
/// They run in [`PostUpdate`] before transforms are propagated, so whatever [`Update`] writes shows
/// in the same frame. Only [`Self::StepFlocks`] runs in [`FixedUpdate`].
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CurveSystems {
    /// Control points that were moved or despawned reshape their curve, and its joins are kept.
    ReadPoints,
    /// Control points are spawned, moved and despawned to match their curve.
    WritePoints,
    /// The segments that changed are measured again.
    Rebuild,
    /// Followers and boids get their transforms.
    Move,
    /// Flocks take one step.
    StepFlocks,
}

/// Keeps curves measured, and moves followers and flocks along them. It draws nothing.
#[derive(Default)]
pub struct CurvePlugin;

impl Plugin for CurvePlugin {
    fn build(&self, app: &mut App) {
        use CurveSystems::{Move, ReadPoints, Rebuild, WritePoints};
        app.configure_sets(
            PostUpdate,
            (ReadPoints, WritePoints, Rebuild, Move).chain().before(TransformSystems::Propagate),
        )
        .add_plugins((points::plugin, curve::plugin, follower::plugin, flock::plugin, scene::plugin));
    }
}

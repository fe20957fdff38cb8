//! Curves, control points, followers and boids as Bevy entities. Nothing here needs a
//! renderer.
//!
//! Spawn a [`CurveShape`], and a [`Follower`] or a [`Flock`] that [`Follows`] it.
//!
//! ```
//! use bevy::prelude::*;
//! use curveyard::prelude::*;
//!
//! let mut app = App::new();
//! app.add_plugins((MinimalPlugins, CurvePlugin));
//! let shape = CurveShape::new(Spline::through([dvec2(0.0, 0.0), dvec2(300.0, 400.0)], false));
//! let road = app.world_mut().spawn(shape).id();
//! let mut halfway = Follower::at_speed(50.0);
//! halfway.start = 0.5;
//! let car = app.world_mut().spawn((halfway, Follows(road))).id();
//! app.world_mut().spawn((Flock::new(30), Follows(road)));
//!
//! app.update();
//! assert_eq!(app.world().get::<Transform>(car).map(|at| at.translation), Some(vec3(150.0, 200.0, 0.0)));
//! ```

mod apply_modifiers;
mod art;
mod asset;
mod convoy;
mod cues;
mod curve;
mod dirty;
mod events;
mod flight;
mod flock;
mod follower;
mod formation;
mod group;
mod junctions;
mod layers;
mod look;
mod modifiers;
mod movement;
mod names;
mod plan;
mod plane;
mod points;
mod props;
mod roads;
mod saved;
mod scene;
mod sharing;
mod solids;
mod track;
mod tracker;
mod transforms;
mod visibility;

use std::time::Duration;

use bevy::prelude::*;

pub use art::{FillHoles, Picture};
pub use asset::{CurveScene, CurveSceneReady, CurveSceneRoot};
#[cfg(feature = "editor")]
pub(crate) use asset::{ReloadedByEditor, SpawnedScene};
pub use convoy::{Convoy, ConvoyMembers, ConvoyOf};
pub use cues::{CurveCues, FreeCues};
pub use curve::{CurvePath, CurveShape, FollowedBy, Follows, Rebuilds};
pub use flight::FlockPointer;
#[cfg(feature = "editor")]
pub(crate) use flock::FlockCache;
#[cfg(feature = "draw")]
pub(crate) use flock::FlockPlane;
pub use flock::{BoidForce, BoidOf, BoidState, Boids, Flock};
pub use follower::{Follower, FollowerEvent, FollowerProgress, Seek};
pub use junctions::{
    Blocked, BoidRoute, Chooser, Destination, Fork, ForkExit, Junction, Navigator, OneWay,
    RouteProgress, Routes,
};
#[cfg(feature = "editor")]
pub(crate) use junctions::{DroppedLink, LinkedAnchors, keep_links};
#[cfg(feature = "draw")]
pub(crate) use layers::inherit_layers;
pub use look::Look;
pub use modifiers::{
    FixedFollower, FollowerBlend, FollowerOrigin, FollowerVelocity, ManualTransform,
};
pub use names::{Curves, FollowsNamed};
pub use plane::{CurvePlane, ExactPlane};
pub use points::{ControlPoint, ControlPointOf, ControlPoints, MAX_UNPACKED_ANCHORS};
pub use props::{PropList, PropOf};
#[cfg(feature = "draw")]
pub(crate) use roads::RoadLayout;
pub use roads::Roads;
#[cfg(feature = "draw")]
pub(crate) use scene::Kinds;
pub use scene::{SceneObjects, SceneOf, apply_scene, snapshot_scene};
#[cfg(feature = "editor")]
pub(crate) use scene::{
    Snapshot, delete_object, deleted_objects, despawn_deleted, entities_by_name, is_deleted,
    kind_of, objects as scene_objects, read_objects, register_parts, spawn_object,
};
pub use solids::{Ride, RideSpeed, SpacePath, SpaceShape, SurfaceMesh, SurfaceShape};
pub use tracker::CurveTracker;
#[cfg(feature = "draw")]
pub(crate) use visibility::{InheritVisibility, inherit_visibility};

/// The sandbox's fixed time step, for [`Time::<Fixed>::from_duration`]. It is a
/// sixtieth of a second rounded down, so that a whole second holds sixty steps and not
/// fifty-nine.
pub const FIXED_STEP: Duration = Duration::from_nanos(1_000_000_000 / 60);

/// The stages from an edit to its effects, in order.
///
/// They run in [`PostUpdate`] before transforms are propagated, so whatever [`Update`]
/// writes shows in the same frame. Only [`Self::StepFlocks`] and [`Self::MoveFixed`] run
/// by the fixed clock.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CurveSystems {
    /// Scene files that were loaded or changed become entities.
    Load,
    /// Control points that were moved or despawned reshape their curve, and its joins
    /// are kept.
    ReadPoints,
    /// Control points are spawned, moved and despawned to match their curve.
    WritePoints,
    /// The segments that changed are measured again.
    Rebuild,
    /// Each [`FollowsNamed`] finds its curve.
    #[doc(alias = "ResolveNames")]
    Find,
    /// Convoys spawn their members, and props are put along their curves.
    #[doc(alias = "SpawnConvoyMembers")]
    Muster,
    /// Followers move on, announce what they pass, and get their transforms.
    Move,
    /// Flocks spawn their boids, and boids get their transforms.
    MoveBoids,
    /// Flocks take one step, in [`FixedUpdate`].
    StepFlocks,
    /// Each [`FixedFollower`] takes one step, in [`FixedPreUpdate`].
    MoveFixed,
    /// After boids have moved, each [`CurveTracker`] finds its entity.
    Track,
    /// Last of all, [`CurveSceneReady`] is sent.
    Announce,
}

/// Keeps curves measured, and moves followers and flocks along them. It draws nothing.
///
/// Add it after Bevy's `AssetPlugin`, which is in `DefaultPlugins`, to load scene
/// files.
#[derive(Clone, Copy, Debug, Default)]
pub struct CurvePlugin;

impl Plugin for CurvePlugin {
    fn build(&self, app: &mut App) {
        let stages = (
            CurveSystems::Load,
            CurveSystems::ReadPoints,
            CurveSystems::WritePoints,
            CurveSystems::Rebuild,
            CurveSystems::Find,
            CurveSystems::Muster,
            CurveSystems::Move,
            CurveSystems::MoveBoids,
            CurveSystems::Track,
            CurveSystems::Announce,
        )
            .chain();
        app.configure_sets(PostUpdate, stages.before(TransformSystems::Propagate))
            .configure_sets(
                PostUpdate,
                CurveSystems::Load.before(bevy::asset::AssetEventSystems),
            )
            .add_plugins((
                saved::plugin,
                asset::plugin,
                scene::plugin,
                points::plugin,
                cues::plugin,
                curve::plugin,
                roads::plugin,
                junctions::plugin,
            ))
            .add_plugins((
                names::plugin,
                convoy::plugin,
                events::plugin,
                movement::plugin,
                modifiers::plugin,
                tracker::plugin,
                flock::plugin,
                flight::plugin,
                solids::plugin,
                art::plugin,
                props::plugin,
                visibility::plugin,
                layers::plugin,
            ));
    }
}

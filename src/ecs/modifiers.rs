//! Components that change how a [`Follower`](super::Follower) moves. A convoy passes
//! each on to its members.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::apply_modifiers::Modified;
use super::convoy::share_with_members;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Modified>()
        .register_type::<FollowerOrigin>()
        .register_type::<FollowerBlend>()
        .register_type::<FollowerVelocity>()
        .register_type::<FixedFollower>()
        .register_type::<ManualTransform>()
        .add_plugins((
            share_with_members::<FollowerOrigin>,
            share_with_members::<FollowerBlend>,
            share_with_members::<FollowerVelocity>,
            share_with_members::<FixedFollower>,
            share_with_members::<ManualTransform>,
        ));
}

/// Has a follower fly its curve as a pattern from a place of its own: as if the curve
/// started there, mirrored and turned about that start.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[require(Modified)]
#[doc(alias = "spawn point", alias = "relative")]
#[non_exhaustive]
pub struct FollowerOrigin {
    /// Where the curve starts for this follower.
    pub position: Vec2,
    /// Whether left and right are swapped.
    pub flip_x: bool,
    /// Whether up and down are swapped.
    pub flip_y: bool,
    /// The radians that the pattern is then turned by, counter-clockwise.
    pub rotation: f32,
}

impl FollowerOrigin {
    /// The pattern as it was drawn, from `position`.
    pub fn at(position: Vec2) -> Self {
        Self {
            position,
            ..default()
        }
    }

    /// This origin, with left and right swapped or not.
    pub fn with_flip_x(self, flip_x: bool) -> Self {
        Self { flip_x, ..self }
    }

    /// This origin, with up and down swapped or not.
    pub fn with_flip_y(self, flip_y: bool) -> Self {
        Self { flip_y, ..self }
    }

    /// This origin, with the pattern turned by `radians`.
    pub fn with_rotation(self, radians: f32) -> Self {
        Self {
            rotation: radians,
            ..self
        }
    }

    /// The map from a curve that starts at `start` to the pattern.
    pub(super) fn map_from(&self, start: DVec2) -> DAffine2 {
        let scale = DVec2::select(
            BVec2::new(self.flip_x, self.flip_y),
            -DVec2::ONE,
            DVec2::ONE,
        );
        let position = self.position.as_dvec2();
        DAffine2::from_scale_angle_translation(scale, self.rotation.into(), position)
            * DAffine2::from_translation(-start)
    }
}

/// Has a follower take time over a change of its curve, its `offset` or its
/// [`FollowerOrigin`], in place of jumping.
///
/// Neither its position nor its velocity jumps, since a Hermite segment takes up the
/// difference. Its distance and its events are those of the new curve from the start.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Modified)]
#[doc(alias = "lane change", alias = "transition")]
#[non_exhaustive]
pub struct FollowerBlend {
    /// How long each change takes.
    pub seconds: f64,
}

impl FollowerBlend {
    /// Changes that take so many `seconds`.
    pub fn over(seconds: f64) -> Self {
        Self { seconds }
    }
}

/// Add this to a follower, and it holds its velocity at this instant, in world units a
/// second. Any motion of the curve itself is not in it.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Deref, Reflect)]
#[reflect(Component, Default)]
#[require(Modified)]
pub struct FollowerVelocity(pub(super) Vec2);

/// Has a follower move by the fixed clock, in [`FixedPreUpdate`], so that a game's
/// [`FixedUpdate`] and its physics see each step.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[require(Modified)]
pub struct FixedFollower;

/// Leaves a follower's [`Transform`] to the game or its physics. Its
/// [`FollowerProgress`](super::FollowerProgress) says where it should be.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
#[require(Modified)]
pub struct ManualTransform;

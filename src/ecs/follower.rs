//! Entities that travel along a curve.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::plan::Plan;
use crate::geometry::angle_of;
use crate::motion::{Journey, Milestone, Motion, Repeat, Timing};
use crate::properties::Properties;

/// Moves an entity along the curve that it [`Follows`](super::Follows), turned so that
/// its x axis leads. Its scale is left alone, and in 2D its z.
///
/// Any setting can change at any time, and the follower goes on from where it is. Only
/// a change of `start` moves it.
///
/// ```
/// use bevy::prelude::*;
/// use curveyard::prelude::*;
///
/// let mut patrol = Follower::lasting(4.0).repeating(Repeat::PingPong).eased(EaseFunction::SineInOut);
/// patrol.offset = 12.0;
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(Transform, FollowerProgress)]
#[doc(alias = "PathFollower")]
#[non_exhaustive]
pub struct Follower {
    /// Its settings, which can also be reached as the follower's own fields.
    #[deref]
    pub motion: Motion,
    /// How each pass gathers and loses speed. Waits are not eased.
    pub easing: EaseFunction,
}

impl Default for Follower {
    fn default() -> Self {
        Self {
            motion: Motion::default(),
            easing: EaseFunction::Linear,
        }
    }
}

impl Follower {
    /// A follower that loops at so many world units a second.
    pub fn at_speed(speed: f64) -> Self {
        Self {
            motion: Motion {
                timing: Timing::Speed(speed),
                ..default()
            },
            ..default()
        }
    }

    /// A follower that loops, and takes so many seconds for each pass.
    pub fn lasting(seconds: f64) -> Self {
        Self {
            motion: Motion {
                timing: Timing::Duration(seconds),
                ..default()
            },
            ..default()
        }
    }

    /// This follower, doing `repeat` at the end.
    pub fn repeating(mut self, repeat: Repeat) -> Self {
        self.repeat = repeat;
        self
    }

    /// This follower, with each pass eased.
    pub fn eased(self, easing: EaseFunction) -> Self {
        Self { easing, ..self }
    }
}

/// Where [`FollowerProgress::seek`] sends a follower.
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
pub enum Seek {
    /// To this distance from the curve's start.
    Distance(f64),
    /// To this `t` of the curve.
    Parameter(f64),
    /// To where it is this many seconds after setting out.
    Time(f64),
}

/// How far a [`Follower`] has come.
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Default)]
pub struct FollowerProgress {
    pub(super) journey: Journey,
    pub(super) seek: Option<Seek>,
    pub(super) distance: f64,
    pub(super) position: DVec2,
    pub(super) direction: DVec2,
    #[reflect(ignore)]
    pub(super) plan: Option<Plan>,
}

impl FollowerProgress {
    /// Makes the follower jump in this frame, also if it is paused. What it skips
    /// sends no events.
    pub fn seek(&mut self, to: Seek) {
        self.seek = Some(to);
    }

    /// Whether it has been put on its curve yet. Until then its position is the origin.
    pub fn is_placed(&self) -> bool {
        self.direction != DVec2::ZERO
    }

    /// The distance along the curve from its start.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// How many passes it has completed.
    pub fn laps(&self) -> u64 {
        self.journey.laps()
    }

    /// Where the follower is in the world, before rounding to a transform's `f32`.
    pub fn position(&self) -> DVec2 {
        self.position
    }

    /// Its [position](Self::position) in `f32`.
    pub fn point(&self) -> Vec2 {
        self.position.as_vec2()
    }

    /// The direction that it travels in.
    pub fn direction(&self) -> Dir2 {
        Dir2::new(self.direction.as_vec2()).unwrap_or(Dir2::X)
    }

    /// The angle that it travels at.
    pub fn heading(&self) -> f64 {
        angle_of(self.direction)
    }

    /// The angle that it is turned to: its heading and rotation offset, if it rotates.
    pub fn rotation(&self) -> Option<f64> {
        self.facing().map(angle_of)
    }

    /// Whether it may move again as time passes.
    pub(crate) fn can_move(&self, follower: &Follower) -> bool {
        let Some(plan) = &self.plan else { return false };
        !plan.paused && self.journey.can_move(&plan.table, follower.repeat)
    }

    /// The direction of [`Self::rotation`].
    #[inline]
    pub(super) fn facing(&self) -> Option<DVec2> {
        self.plan
            .as_ref()
            .filter(|plan| plan.rotates)
            .map(|plan| plan.rotation_offset.rotate(self.direction))
    }
}

/// A follower or a [`CurveTracker`](super::CurveTracker) has reached something. One
/// event serves for markers, laps and ends, so that they keep their order.
///
/// Read it as a message, or observe it: on the follower, or for all.
#[derive(Message, EntityEvent, Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FollowerEvent {
    /// The follower.
    #[event_target]
    pub follower: Entity,
    /// The curve that it is on.
    pub curve: Entity,
    /// What it has reached.
    pub milestone: Milestone,
    /// For a marker, the properties of its cue.
    pub properties: Properties,
}

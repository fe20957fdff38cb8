//! Where along its curve a follower is at a given time.
//!
//! A [`Motion`] holds a follower's settings and [`Cues`] a curve's. Together with a
//! path they make a timetable: the curve's time parameterisation. As a follower plays
//! that back, it reaches [`Milestone`]s.

#![cfg_attr(
    not(feature = "ecs"),
    expect(dead_code, reason = "exports need only a part of what moves followers")
)]

mod blend;
mod convoy;
mod course;
mod cues;
mod easing;
mod hop_braking;
mod journey;
mod line_up;
pub(crate) mod pose;
mod props;
pub(crate) mod road;
mod speed_profile;
#[cfg(test)]
mod tests;
mod timetable;
mod tracking;
mod trip;

pub(crate) use blend::{Blend, Kinematics};
pub(crate) use convoy::Slot;
pub(crate) use course::Course;
#[cfg(feature = "editor")]
pub(crate) use course::CueId;
pub use cues::{Cue, Cues, FreeCue};
pub use easing::{Easing, StepJump};
pub(crate) use hop_braking::{CurveSource, CurveTiming};
pub use journey::Milestone;
pub(crate) use journey::{Journey, cycle_seconds};
pub(crate) use line_up::LineUp;
pub use props::{PropPose, Props, Spread};
pub(crate) use timetable::{JunctionStop, Timetable};
pub(crate) use tracking::{Marker, Tracking};
pub(crate) use trip::{Halt, Trip, TripContext, TripEvent};

/// How a follower moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Motion {
    /// How fast it goes. Default: 100 units a second.
    pub timing: Timing,
    /// What grows evenly with time. Default: distance.
    pub by: Measure,
    /// What it does at the end. Default: loop.
    pub repeat: Repeat,
    /// How far along it starts, as a fraction of the curve. Default 0.
    pub start: f64,
    /// Whether it runs from the curve's end to its start.
    pub reverse: bool,
    /// Whether it stands still.
    pub paused: bool,
    /// How far to the left of the curve it keeps, looking along the curve. Default 0.
    pub offset: f64,
    /// Whether it turns to face where it goes. Default: yes.
    pub rotate: bool,
    /// Radians added to its heading: −π/2 for art that faces up. Default 0.
    pub rotation_offset: f64,
    /// The greatest lateral acceleration, in units a second squared. With one it brakes
    /// for bends, and as hard as that at most.
    #[doc(alias = "max_lateral_acceleration")]
    pub grip: Option<f64>,
}

impl Default for Motion {
    fn default() -> Self {
        Self {
            timing: Timing::Speed(100.0),
            by: Measure::Distance,
            repeat: Repeat::Loop,
            start: 0.0,
            reverse: false,
            paused: false,
            offset: 0.0,
            rotate: true,
            rotation_offset: 0.0,
            grip: None,
        }
    }
}

/// How fast a follower goes. Waits and braking add to the time that this gives.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Timing {
    /// World units a second; on average, if it is eased or goes by parameter.
    Speed(f64),
    /// Seconds from one end of the curve to the other.
    Duration(f64),
}

/// The parameterisation: what a follower's progress is measured in.
#[doc(alias = "parameterisation", alias = "parameterization")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Measure {
    /// Arc length along the curve, which gives a constant speed.
    #[doc(alias = "arc length")]
    #[default]
    Distance,
    /// The curve's raw `t`, which is fast where its control points are far apart.
    Parameter,
}

/// The loop mode: what a follower does at the end of its curve.
#[doc(alias = "loop mode")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Repeat {
    /// It stops there.
    Once,
    /// It starts again from the start.
    #[default]
    Loop,
    /// It turns round and comes back.
    PingPong,
}

//! Bevy's easing functions: the names that files store, and timetables that use them.

use bevy_math::curve::{Curve, EaseFunction, JumpAt};
use serde::{Deserialize, Serialize};

use super::{Course, Motion, Timetable};

/// Calls the macro `$callback` with the name of each easing that takes no number.
macro_rules! with_plain_easings {
    ($callback:ident) => {
        $callback! {
            QuadraticIn QuadraticOut QuadraticInOut CubicIn CubicOut CubicInOut QuarticIn QuarticOut
            QuarticInOut QuinticIn QuinticOut QuinticInOut SmoothStepIn SmoothStepOut SmoothStep
            SmootherStepIn SmootherStepOut SmootherStep SineIn SineOut SineInOut CircularIn CircularOut
            CircularInOut ExponentialIn ExponentialOut ExponentialInOut ElasticIn ElasticOut ElasticInOut
            BackIn BackOut BackInOut BounceIn BounceOut BounceInOut
        }
    };
}

macro_rules! define_easing {
    ($($name:ident)*) => {
        /// One of Bevy's `EaseFunction`s. Each converts to the other.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Easing {
            /// No easing.
            #[default]
            Linear,
            $(#[doc = concat!("Bevy's `EaseFunction::", stringify!($name), "`.")] $name,)*
            /// So many jumps.
            Steps(usize, StepJump),
            /// A spring of this stiffness.
            Elastic(f32),
        }

        impl Easing {
            /// Those that take no number.
            pub const PLAIN: &[Self] = &[Self::Linear, $(Self::$name),*];
        }
    };
}

with_plain_easings!(define_easing);

/// Where the jumps of [`Easing::Steps`] are, as in CSS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StepJump {
    /// The first is at the start.
    Start,
    /// The last is at the end.
    End,
    /// Neither end has one.
    None,
    /// Both ends have one.
    Both,
}

/// Given the names of the easings without parameters, implements `From` both ways.
macro_rules! convert {
    ($from:ident, $from_jump:ident => $to:ident, $to_jump:ident; $($name:ident)*) => {
        impl From<$from> for $to {
            fn from(easing: $from) -> Self {
                match easing {
                    $from::Linear => Self::Linear,
                    $($from::$name => Self::$name,)*
                    $from::Steps(steps, $from_jump::Start) => Self::Steps(steps, $to_jump::Start),
                    $from::Steps(steps, $from_jump::End) => Self::Steps(steps, $to_jump::End),
                    $from::Steps(steps, $from_jump::None) => Self::Steps(steps, $to_jump::None),
                    $from::Steps(steps, $from_jump::Both) => Self::Steps(steps, $to_jump::Both),
                    $from::Elastic(stiffness) => Self::Elastic(stiffness),
                    #[allow(unreachable_patterns, reason = "only Bevy's enum can grow without us")]
                    _ => Self::Linear,
                }
            }
        }
    };
    ($($name:ident)*) => {
        convert!(Easing, StepJump => EaseFunction, JumpAt; $($name)*);
        convert!(EaseFunction, JumpAt => Easing, StepJump; $($name)*);
    };
}

with_plain_easings!(convert);

impl Timetable {
    /// The timetable for `motion`, with each pass eased.
    pub fn eased(course: Course, motion: &Motion, easing: EaseFunction) -> Self {
        // Bevy eases in `f32`, which would cost linear motion its precision.
        if easing == EaseFunction::Linear {
            return Self::new(course, motion, None);
        }
        let ease = move |phase: f64| f64::from(easing.sample_clamped(phase as f32));
        Self::new(course, motion, Some(Box::new(ease)))
    }
}

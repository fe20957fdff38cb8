//! Conversions between Bevy's [`EaseFunction`] and the [`Easing`] that files store.

use bevy::math::curve::{EaseFunction, JumpAt};

use crate::motion::easing::with_plain_easings;
use crate::motion::{Easing, StepJump};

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

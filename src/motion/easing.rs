//! The names of Bevy's easing functions, so that files can be read and checked without
//! Bevy.

use serde::{Deserialize, Serialize};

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
#[cfg(feature = "ecs")]
pub(crate) use with_plain_easings;

macro_rules! define_easing {
    ($($name:ident)*) => {
        /// One of Bevy's `EaseFunction`s. With the `ecs` feature each converts to the
        /// other.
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

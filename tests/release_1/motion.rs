//! `curveyard::motion`

use std::collections::BTreeMap;
use std::fmt::Debug;

use curveyard::motion::{Cue, Cues, Easing, Measure, Milestone, Motion, Repeat, StepJump, Timing};

use crate::checks::{AutoTraits, Serde};

fn cue() {
    implements!(Cue: Clone, Debug, Default, PartialEq, AutoTraits);
    fields!(Cue { speed_factor: f64, wait: f64, marker: Option<String>, .. });
    members!(Cue { SLOWEST: f64 });
    signatures! {
        Cue::marker: fn(name: impl Into<String>) -> Cue,
    }
}

fn easing() {
    implements!(Easing: Clone, Copy, Debug, Default, PartialEq, AutoTraits, Serde);
    variants!(Easing {
        Linear, QuadraticIn, QuadraticOut, QuadraticInOut, CubicIn, CubicOut, CubicInOut, QuarticIn,
        QuarticOut, QuarticInOut, QuinticIn, QuinticOut, QuinticInOut, SmoothStepIn, SmoothStepOut,
        SmoothStep, SmootherStepIn, SmootherStepOut, SmootherStep, SineIn, SineOut, SineInOut,
        CircularIn, CircularOut, CircularInOut, ExponentialIn, ExponentialOut, ExponentialInOut,
        ElasticIn, ElasticOut, ElasticInOut, BackIn, BackOut, BackInOut, BounceIn, BounceOut,
        BounceInOut, Steps(usize, StepJump), Elastic(f32), ..
    });
    members!(Easing { PLAIN: &[Easing] });
}

fn measure() {
    implements!(Measure: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Measure {
        Distance,
        Parameter,
        ..
    });
}

fn milestone() {
    implements!(Milestone: Clone, Debug, Eq, PartialEq, AutoTraits);
    variants!(Milestone { Marker(String), Lap(u64), End, .. });
}

fn motion() {
    implements!(Motion: Clone, Copy, Debug, Default, PartialEq, AutoTraits);
    fields!(Motion {
        timing: Timing,
        by: Measure,
        repeat: Repeat,
        start: f64,
        reverse: bool,
        paused: bool,
        offset: f64,
        rotate: bool,
        rotation_offset: f64,
        grip: Option<f64>,
        ..
    });
}

fn repeat() {
    implements!(Repeat: Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Serde);
    variants!(Repeat {
        Once,
        Loop,
        PingPong,
        ..
    });
}

fn step_jump() {
    implements!(StepJump: Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Serde);
    variants!(StepJump {
        Start,
        End,
        None,
        Both
    });
}

fn timing() {
    implements!(Timing: Clone, Copy, Debug, PartialEq, AutoTraits);
    variants!(Timing { Speed(f64), Duration(f64), .. });
}

fn free_items() {
    same_type!(Cues, BTreeMap<usize, Cue>);
}

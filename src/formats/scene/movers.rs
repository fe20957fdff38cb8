//! Followers and flocks as scene files spell them.

use serde::{Deserialize, Serialize};

use super::numbers::whole;
use crate::flocking::Rules;
use crate::formats::Rgb;
use crate::motion::{DEFAULT_SPEED, Repeat};

/// One of the built-in pictures. All face along the x axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Art {
    /// A racing car, from above.
    #[default]
    Car,
    /// A rocket.
    Rocket,
    /// An aeroplane.
    Plane,
    /// A plain dart.
    Dart,
}

/// A named follower of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a follower with a name and a curve")]
#[non_exhaustive]
pub struct FollowerEntry {
    /// What commands and games call it.
    pub name: String,
    /// The name of the curve that it follows.
    pub curve: String,
    /// Units a second.
    #[serde(default = "default_speed")]
    pub speed: f64,
    /// What it does at the end.
    #[serde(default)]
    pub repeat: Repeat,
    /// How far along it starts, as a share of the way.
    #[serde(default, skip_serializing_if = "is_default")]
    pub start: f64,
    /// Its picture.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sprite: Art,
    /// Its colour, if not the palette's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<Rgb>,
}

impl FollowerEntry {
    /// A follower of `curve` with the default settings.
    pub fn new(name: impl Into<String>, curve: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            speed: DEFAULT_SPEED,
            repeat: Repeat::default(),
            start: 0.0,
            sprite: Art::default(),
            color: None,
        }
    }
}

fn default_speed() -> f64 {
    DEFAULT_SPEED
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A named flock of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "FlockFields", into = "FlockFields")]
#[non_exhaustive]
pub struct FlockEntry {
    /// What commands and games call it.
    pub name: String,
    /// How many boids it has.
    pub count: usize,
    /// Decides where they start.
    pub seed: u64,
    /// The name of the curve that it travels along.
    pub curve: Option<String>,
    /// How its boids behave.
    pub rules: Rules,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
}

impl FlockEntry {
    /// A free flock with the default rules.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        Self { name: name.into(), count, seed: 0, curve: None, rules: Rules::default(), color: None }
    }
}

/// The rules stand beside a flock's other fields. `#[serde(flatten)]` would do that, but it can't
/// refuse unknown fields or say where an error is.
macro_rules! flock_fields {
    ($($rule:ident: $kind:ty),* $(,)?) => {
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a flock with a name and a count")]
        struct FlockFields {
            name: String,
            #[serde(deserialize_with = "whole")]
            count: usize,
            #[serde(default, deserialize_with = "whole")]
            seed: u64,
            #[serde(skip_serializing_if = "Option::is_none")]
            curve: Option<String>,
            $(#[serde(skip_serializing_if = "Option::is_none")] $rule: Option<$kind>,)*
            #[serde(skip_serializing_if = "Option::is_none")]
            color: Option<Rgb>,
        }

        impl From<FlockFields> for FlockEntry {
            fn from(FlockFields { name, count, seed, curve, color, $($rule),* }: FlockFields) -> Self {
                let default = Rules::default();
                let rules = Rules { $($rule: $rule.unwrap_or(default.$rule)),* };
                Self { name, count, seed, curve, rules, color }
            }
        }

        impl From<FlockEntry> for FlockFields {
            fn from(FlockEntry { name, count, seed, curve, rules, color }: FlockEntry) -> Self {
                Self { name, count, seed, curve, color, $($rule: Some(rules.$rule)),* }
            }
        }
    };
}

flock_fields!(speed: f64, turn_rate: f64, width: f64, radius: f64, separation: f64, alignment: f64, cohesion: f64);

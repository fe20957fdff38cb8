//! Flocks as scene files spell them.

use serde::{Deserialize, Serialize};

use super::is_default;
use super::values::{Xy, object, objects, whole};
use crate::flocking::{Arena, Obstacle, Rules};
use crate::formats::Rgb;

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
    /// The names of the flocks that it chases.
    pub chases: Vec<String>,
    /// The names of the flocks that it flees.
    pub flees: Vec<String>,
    /// The names of the curves that it doesn't cross.
    pub walls: Vec<String>,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
}

impl FlockEntry {
    /// A free flock with the default rules.
    pub fn new(name: impl Into<String>, count: usize) -> Self {
        let [chases, flees, walls] = Default::default();
        Self {
            name: name.into(),
            count,
            seed: 0,
            curve: None,
            rules: Rules::default(),
            chases,
            flees,
            walls,
            color: None,
            hidden: false,
        }
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "an obstacle with a center and a radius"
)]
struct ObstacleFields {
    center: Xy,
    radius: f64,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "bounds with a min and a max")]
struct BoundsFields {
    min: Xy,
    max: Xy,
    #[serde(default)]
    wrap: bool,
}

/// The rules stand beside a flock's other fields. `#[serde(flatten)]` would do that,
/// but it can't refuse unknown fields or say where an error is.
macro_rules! flock_fields {
    (rules: $($rule:ident),*; optional: $($field:ident: $kind:ty),*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(deny_unknown_fields, expecting = "a flock with a name and a count")]
        struct FlockFields {
            name: String,
            #[serde(deserialize_with = "whole")]
            count: usize,
            #[serde(default, deserialize_with = "whole")]
            seed: u64,
            $(#[serde(default, skip_serializing_if = "is_default")] $field: $kind,)*
            $($rule: Option<f64>,)*
            #[serde(default, deserialize_with = "object", skip_serializing_if = "is_default")]
            bounds: Option<BoundsFields>,
            #[serde(default, deserialize_with = "objects", skip_serializing_if = "is_default")]
            obstacles: Vec<ObstacleFields>,
        }

        impl From<FlockFields> for FlockEntry {
            fn from(fields: FlockFields) -> Self {
                let FlockFields { name, count, seed, bounds, obstacles, $($field,)* $($rule),* } = fields;
                let default = Rules::default();
                let arena = bounds.map(|BoundsFields { min, max, wrap }| Arena { min: min.0, max: max.0, wrap });
                let obstacles = obstacles.iter().map(|it| Obstacle { center: it.center.0, radius: it.radius }).collect();
                let rules = Rules { arena, obstacles, $($rule: $rule.unwrap_or(default.$rule)),* };
                Self { name, count, seed, rules, $($field),* }
            }
        }

        impl From<FlockEntry> for FlockFields {
            fn from(FlockEntry { name, count, seed, rules, $($field),* }: FlockEntry) -> Self {
                let bounds = rules.arena.map(|Arena { min, max, wrap }| BoundsFields { min: Xy(min), max: Xy(max), wrap });
                let obstacles = rules.obstacles.iter().map(|it| ObstacleFields { center: Xy(it.center), radius: it.radius });
                Self { name, count, seed, bounds, obstacles: obstacles.collect(), $($field,)* $($rule: Some(rules.$rule)),* }
            }
        }
    };
}

flock_fields!(
    rules: speed, turn_rate, width, radius, field_of_view, separation, alignment, cohesion, range, chase, flee, pointer;
    optional: curve: Option<String>, color: Option<Rgb>, hidden: bool, chases: Vec<String>, flees: Vec<String>,
        walls: Vec<String>
);

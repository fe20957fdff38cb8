//! Curves as scene files spell them.

mod nodes;
mod read;
mod write;

use serde::{Deserialize, Serialize};

use super::is_default;
use super::values::{Xy, objects, whole};
use crate::formats::Rgb;
use crate::geometry::{Curve, Join, Kind, Rule, Slider};
use crate::motion::Cues;
use nodes::NodesField;

/// A named curve of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "CurveFields", into = "CurveFields")]
#[non_exhaustive]
pub struct CurveEntry {
    /// What followers, flocks and commands call it.
    pub name: String,
    /// Its control data.
    pub curve: Curve,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn. It still guides what follows it.
    pub hidden: bool,
    /// Whether the editor's canvas leaves it alone.
    pub locked: bool,
    /// What happens to followers at its anchors.
    pub cues: Cues,
}

impl CurveEntry {
    /// A curve in the palette's colour.
    pub fn new(name: impl Into<String>, curve: impl Into<Curve>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            color: None,
            hidden: false,
            locked: false,
            cues: Cues::new(),
        }
    }
}

/// The fields of all kinds in one struct. A tagged enum would be neater, but serde
/// buffers those, and its errors then no longer know their field.
#[derive(Default, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a curve with a name, a kind and its points"
)]
struct CurveFields {
    name: String,
    kind: Kind,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    locked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    tension: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    nodes: Option<NodesField>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<Rule>,
    #[serde(skip_serializing_if = "Option::is_none")]
    level: Option<Level>,
    #[serde(skip_serializing_if = "Option::is_none")]
    x: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    y: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<[f64; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    f: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bounds: Option<[f64; 4]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    placement: Option<[f64; 6]>,
    #[serde(default, skip_serializing_if = "is_default")]
    reversed: bool,
    #[serde(
        default,
        deserialize_with = "objects",
        skip_serializing_if = "Vec::is_empty"
    )]
    sliders: Vec<Slider>,
    #[serde(skip_serializing_if = "Option::is_none")]
    points: Option<Vec<Xy>>,
    #[serde(
        default,
        deserialize_with = "objects",
        skip_serializing_if = "Option::is_none"
    )]
    knots: Option<Vec<KnotFields>>,
    #[serde(
        default,
        deserialize_with = "objects",
        skip_serializing_if = "Vec::is_empty"
    )]
    cues: Vec<CueFields>,
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a cue like {\"knot\": 2, \"wait\": 1}"
)]
struct CueFields {
    #[serde(deserialize_with = "whole")]
    knot: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed_factor: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    wait: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    marker: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a knot like {\"at\": [x, y]}")]
struct KnotFields {
    at: Xy,
    #[serde(skip_serializing_if = "Option::is_none")]
    join: Option<Join>,
    #[serde(skip_serializing_if = "Option::is_none")]
    controls: Option<Vec<Xy>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    velocity: Option<Xy>,
}

#[derive(Serialize, Deserialize)]
struct Level(#[serde(deserialize_with = "whole")] u32);

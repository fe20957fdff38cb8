//! Curves in scene files: the entry, its checks and its JSON fields.

mod nodes;
mod read;
mod write;

use glam::DAffine2;
use serde::{Deserialize, Serialize};

use super::art::Z;
use super::check::{NOT_NEGATIVE, Range, within, within_if_given};
use super::reference::references;
use super::values::{Xy, object, objects, whole};
use super::{Entry, KindInfo, Scene, is_default};
use crate::formats::art::{CurveFill, CurveRoad, ImagePath};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::geometry::{Curve, Join, Kind, Rule, Slider};
use crate::motion::{Cue, Cues, FreeCue};
use crate::properties::Properties;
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
    /// The band that it is drawn as, in place of a thin line.
    pub stroke: Option<CurveRoad>,
    /// What its inside is drawn with.
    pub fill: Option<CurveFill>,
    /// The names of the curves whose outlines are filled as one with its own.
    pub holes: Vec<String>,
    /// Its order of drawing, if not the usual one.
    pub z: Option<f64>,
    /// Whether it is left undrawn. It still guides what follows it.
    pub hidden: bool,
    /// Whether the editor's canvas leaves it alone.
    pub locked: bool,
    /// Whether followers that find their own way take it only in its own direction.
    pub one_way: bool,
    /// What happens to followers at its anchors.
    pub cues: Cues,
    /// What happens to them anywhere else: a file's cues with a `t`.
    pub free_cues: Vec<FreeCue>,
    /// A game's own data.
    pub properties: Properties,
}

impl CurveEntry {
    pub(super) const INFO: KindInfo = KindInfo::new("curve");

    /// The upper limit is far beyond any use, and only keeps speeds finite.
    pub(crate) const CUE_SPEED_FACTOR: Range = Cue::SLOWEST..=1e6;
    pub(crate) const CUE_WAIT: Range = NOT_NEGATIVE;
    pub(crate) const CUE_WIDTH: Range = NOT_NEGATIVE;

    /// A curve in the palette's colour.
    pub fn new(name: impl Into<String>, curve: impl Into<Curve>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            color: None,
            stroke: None,
            fill: None,
            holes: Vec::new(),
            z: None,
            hidden: false,
            locked: false,
            one_way: false,
            cues: Cues::new(),
            free_cues: Vec::new(),
            properties: Properties::new(),
        }
    }

    /// Its cues of both sorts.
    pub(super) fn all_cues(&self) -> impl Iterator<Item = &Cue> {
        let free = self.free_cues.iter().map(|free| &free.cue);
        self.cues.values().chain(free)
    }

    fn check_knot_cue(&self, knot: usize, cue: &Cue) -> Result<(), FormatError> {
        let last_knot = self.curve.anchor_count() - 1;
        within("knot", knot as f64, 0.0..=last_knot as f64)?;
        Self::check_cue(cue)
    }

    fn check_cue(cue: &Cue) -> Result<(), FormatError> {
        within("speed_factor", cue.speed_factor, Self::CUE_SPEED_FACTOR)?;
        within("wait", cue.wait, Self::CUE_WAIT)?;
        within_if_given("width", cue.width, Self::CUE_WIDTH)
    }
}

impl Entry for CurveEntry {
    references!(holes: Curve);

    fn check(&self) -> Result<(), FormatError> {
        if let Err(error) = self.curve.validate() {
            return Err(FormatError::new(format!("curve {:?}: {error}", self.name)));
        }
        if let Some(stroke) = &self.stroke {
            stroke.check().map_err(|error| error.inside("stroke"))?;
        }
        if let Some(fill) = &self.fill {
            fill.check().map_err(|error| error.inside("fill"))?;
        }
        within_if_given("z", self.z, Z)?;
        for (&knot, cue) in &self.cues {
            // A file may list its cues in any order, so an error names the knot and not
            // an index.
            if let Err(error) = self.check_knot_cue(knot, cue) {
                let cause = format!("in the cue for knot {knot}, {error}");
                return Err(FormatError::in_field("cues", cause));
            }
        }
        for FreeCue { t, cue } in &self.free_cues {
            if let Err(error) = within("t", *t, 0.0..=1.0).and_then(|()| Self::check_cue(cue)) {
                let cause = format!("in the cue at t = {t:?}, {error}");
                return Err(FormatError::in_field("cues", cause));
            }
        }
        Ok(())
    }

    /// The controls of an open spline's last knot are kept, to be used if it is closed.
    fn note(&self, _scene: &Scene) -> Option<String> {
        // Only a spline has controls.
        let Curve::Spline(spline) = &self.curve else {
            return None;
        };
        let has_unused = !spline.is_closed() && !spline.knots().last()?.controls.is_empty();
        has_unused.then(|| {
            format!(
                "curve {:?} is open, so the controls of its last knot shape nothing",
                self.name
            )
        })
    }

    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        let of_stroke = self.stroke.as_mut().and_then(|it| it.image.as_mut());
        let of_fill = self.fill.as_mut().and_then(|it| it.image.as_mut());
        of_stroke.into_iter().chain(of_fill).collect()
    }

    fn point_count(&self) -> usize {
        self.curve.anchor_count()
    }

    fn covers_any_of(&self, scene: &Scene) -> bool {
        scene.curves.iter().any(|other| other.curve == self.curve)
    }

    fn transform(&mut self, map: DAffine2) {
        self.curve.transform(map);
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
    #[serde(
        default,
        deserialize_with = "object",
        skip_serializing_if = "Option::is_none"
    )]
    stroke: Option<CurveRoad>,
    #[serde(
        default,
        deserialize_with = "object",
        skip_serializing_if = "Option::is_none"
    )]
    fill: Option<CurveFill>,
    #[serde(default, skip_serializing_if = "is_default")]
    holes: Vec<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    z: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    locked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    one_way: bool,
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
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a cue like {\"knot\": 2, \"wait\": 1}"
)]
struct CueFields {
    #[serde(skip_serializing_if = "Option::is_none")]
    knot: Option<KnotIndex>,
    #[serde(skip_serializing_if = "Option::is_none")]
    t: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed_factor: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    wait: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    marker: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    width: Option<f64>,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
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

/// A knot's index, which may be written as `2.0`.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct KnotIndex(#[serde(deserialize_with = "whole")] usize);

/// A subdivision level, which may be written as `3.0`.
#[derive(Serialize, Deserialize)]
struct Level(#[serde(deserialize_with = "whole")] u32);

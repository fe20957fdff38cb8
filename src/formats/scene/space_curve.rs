//! Space curves in scene files: the entry, its checks and its JSON fields.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::check::{NOT_NEGATIVE, Range, within_if_given};
use super::reference::references;
use super::values::converted;
use super::{Entry, KindInfo, NameSet, ObjectKind, Scene, is_default};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::geometry::{SpaceCurve, SpaceKind};
use crate::properties::Properties;

/// A named space curve of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "SpaceCurveFields", into = "SpaceCurveFields")]
#[non_exhaustive]
pub struct SpaceCurveEntry {
    /// What surfaces and commands call it. No plane curve has this name.
    pub name: String,
    /// Its control data.
    pub curve: SpaceCurve,
    /// The speed of its follower in units a second, if it has one.
    pub speed: Option<f64>,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
    /// A game's own data.
    pub properties: Properties,
}

impl SpaceCurveEntry {
    pub(super) const INFO: KindInfo = KindInfo {
        in_space: true,
        ..KindInfo::new("space curve")
    };

    pub(crate) const SPEED: Range = NOT_NEGATIVE;

    /// A curve in the palette's colour, without a follower.
    pub fn new(name: impl Into<String>, curve: SpaceCurve) -> Self {
        Self {
            name: name.into(),
            curve,
            speed: None,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for SpaceCurveEntry {
    references!();

    fn check(&self) -> Result<(), FormatError> {
        if let Err(error) = self.curve.path() {
            return Err(FormatError::in_field("points", error));
        }
        within_if_given("speed", self.speed, Self::SPEED)
    }

    /// Commands find a curve of either kind by its name alone.
    fn check_name(&self, names: &NameSet) -> Result<(), FormatError> {
        if names.contains(ObjectKind::Curve, &self.name) {
            let cause = format!("a plane curve is called {:?} too", self.name);
            return Err(FormatError::in_field("name", cause));
        }
        Ok(())
    }

    fn point_count(&self) -> usize {
        self.curve.points.len()
    }

    fn covers_any_of(&self, scene: &Scene) -> bool {
        let mut others = scene.space_curves.iter();
        others.any(|other| other.curve == self.curve)
    }

    fn space_points(&mut self) -> Vec<&mut DVec3> {
        self.curve.points.iter_mut().collect()
    }
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a space curve with a name, a kind and its points"
)]
struct SpaceCurveFields {
    name: String,
    kind: SpaceKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    closed: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    speed: Option<f64>,
    points: Vec<[f64; 3]>,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

impl From<SpaceCurveFields> for SpaceCurveEntry {
    fn from(fields: SpaceCurveFields) -> Self {
        Self {
            name: fields.name,
            curve: SpaceCurve {
                kind: fields.kind,
                points: converted(fields.points),
                closed: fields.closed,
            },
            speed: fields.speed,
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        }
    }
}

impl From<SpaceCurveEntry> for SpaceCurveFields {
    fn from(entry: SpaceCurveEntry) -> Self {
        Self {
            name: entry.name,
            kind: entry.curve.kind,
            color: entry.color,
            hidden: entry.hidden,
            properties: entry.properties,
            closed: entry.curve.closed,
            speed: entry.speed,
            points: converted(entry.curve.points),
        }
    }
}

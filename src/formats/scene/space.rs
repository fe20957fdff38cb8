//! Space curves and surfaces as scene files spell them.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::values::objects;
use super::{Scene, is_default};
use crate::formats::{FormatError, Rgb};
use crate::geometry::{
    Axis, BezierPatch, FramedPath, Patch, PatchBasis, SpaceCurve, SpaceKind, Surface,
};

/// A named space curve of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "SpaceCurveFields", into = "SpaceCurveFields")]
#[non_exhaustive]
pub struct SpaceCurveEntry {
    /// What surfaces and commands call it. No plane curve has this name.
    pub name: String,
    /// Its control data.
    pub curve: SpaceCurve,
    /// The units a second of its follower, if it has one.
    pub speed: Option<f64>,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
}

impl SpaceCurveEntry {
    /// A curve in the palette's colour, without a follower.
    pub fn new(name: impl Into<String>, curve: SpaceCurve) -> Self {
        Self {
            name: name.into(),
            curve,
            speed: None,
            color: None,
            hidden: false,
        }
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
}

impl From<SpaceCurveFields> for SpaceCurveEntry {
    fn from(
        SpaceCurveFields {
            name,
            kind,
            color,
            hidden,
            closed,
            speed,
            points,
        }: SpaceCurveFields,
    ) -> Self {
        Self {
            name,
            curve: SpaceCurve {
                kind,
                points: converted(points),
                closed,
            },
            speed,
            color,
            hidden,
        }
    }
}

impl From<SpaceCurveEntry> for SpaceCurveFields {
    fn from(
        SpaceCurveEntry {
            name,
            curve,
            speed,
            color,
            hidden,
        }: SpaceCurveEntry,
    ) -> Self {
        Self {
            name,
            kind: curve.kind,
            color,
            hidden,
            closed: curve.closed,
            speed,
            points: converted(curve.points),
        }
    }
}

fn converted<A: Into<B>, B>(items: Vec<A>) -> Vec<B> {
    items.into_iter().map(Into::into).collect()
}

/// A named surface of a scene.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "SurfaceFields", into = "SurfaceFields")]
#[non_exhaustive]
pub struct SurfaceEntry {
    /// What it is called.
    pub name: String,
    /// Its control data, with the names of the curves that it is made of.
    pub surface: Surface<String>,
    /// Its colour, if not the palette's.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
}

impl SurfaceEntry {
    /// A surface in the palette's colour.
    pub fn new(name: impl Into<String>, surface: Surface<String>) -> Self {
        Self {
            name: name.into(),
            surface,
            color: None,
            hidden: false,
        }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a surface with a name, and patches or a profile"
)]
struct SurfaceFields {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    axis: Option<Axis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    along: Option<String>,
    #[serde(
        default,
        deserialize_with = "objects",
        skip_serializing_if = "Option::is_none"
    )]
    patches: Option<Vec<PatchFields>>,
}

#[derive(Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a patch like {\"rows\": [[[x, y, z], …], …]}"
)]
struct PatchFields {
    #[serde(default, skip_serializing_if = "is_default")]
    basis: PatchBasis,
    rows: Vec<Vec<[f64; 3]>>,
}

impl From<PatchFields> for Patch {
    fn from(PatchFields { basis, rows }: PatchFields) -> Self {
        Self {
            basis,
            rows: rows.into_iter().map(converted::<_, DVec3>).collect(),
        }
    }
}

impl From<Patch> for PatchFields {
    fn from(Patch { basis, rows }: Patch) -> Self {
        Self {
            basis,
            rows: rows.into_iter().map(converted).collect(),
        }
    }
}

impl TryFrom<SurfaceFields> for SurfaceEntry {
    type Error = String;

    fn try_from(
        SurfaceFields {
            name,
            color,
            hidden,
            profile,
            axis,
            along,
            patches,
        }: SurfaceFields,
    ) -> Result<Self, String> {
        let surface = match (patches, profile, axis, along) {
            (Some(patches), None, None, None) => Surface::Patches(converted(patches)),
            (None, Some(profile), Some(axis), None) => Surface::Revolved { profile, axis },
            (None, Some(profile), None, Some(along)) => Surface::Swept { profile, along },
            _ => {
                return Err(format!(
                    "surface {name:?} needs just `patches`, or `profile` and `axis`, or `profile` and `along`"
                ));
            }
        };
        Ok(Self {
            name,
            surface,
            color,
            hidden,
        })
    }
}

impl From<SurfaceEntry> for SurfaceFields {
    fn from(
        SurfaceEntry {
            name,
            surface,
            color,
            hidden,
        }: SurfaceEntry,
    ) -> Self {
        let common = Self {
            name,
            color,
            hidden,
            ..Self::default()
        };
        match surface {
            Surface::Patches(patches) => Self {
                patches: Some(converted(patches)),
                ..common
            },
            Surface::Revolved { profile, axis } => Self {
                profile: Some(profile),
                axis: Some(axis),
                ..common
            },
            Surface::Swept { profile, along } => Self {
                profile: Some(profile),
                along: Some(along),
                ..common
            },
        }
    }
}

impl Scene {
    /// The patches of a surface whose curves are in this scene.
    ///
    /// # Errors
    /// If one of those is missing, or the surface is not valid.
    pub fn patches(
        &self,
        SurfaceEntry { name, surface, .. }: &SurfaceEntry,
    ) -> Result<Vec<BezierPatch>, FormatError> {
        let profile = surface
            .profile()
            .and_then(|name| self.curves.iter().find(|entry| entry.name == *name));
        let along = surface
            .along()
            .and_then(|name| self.space_curves.iter().find(|entry| entry.name == *name));
        let profile = profile.and_then(|entry| entry.curve.path().ok());
        let along = along
            .and_then(|entry| entry.curve.path().ok())
            .map(FramedPath::new);
        surface
            .patches(profile.as_ref(), along.as_ref())
            .map_err(|error| FormatError::new(format!("surface {name:?}: {error}")))
    }
}

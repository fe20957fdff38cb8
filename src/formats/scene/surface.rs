//! Surfaces in scene files: the entry, its checks and its JSON fields.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::reference::{Dependence, Reference, References, ReferencesMut};
use super::values::{converted, objects};
use super::{Entry, KindInfo, ObjectKind, Scene, is_default};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::geometry::{Axis, BezierPatch, FramedPath, Patch, PatchBasis, Surface};
use crate::properties::Properties;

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
    /// A game's own data.
    pub properties: Properties,
}

impl SurfaceEntry {
    pub(super) const INFO: KindInfo = KindInfo {
        in_space: true,
        ..KindInfo::new("surface")
    };

    /// A surface in the palette's colour.
    pub fn new(name: impl Into<String>, surface: Surface<String>) -> Self {
        Self {
            name: name.into(),
            surface,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for SurfaceEntry {
    fn references(&self) -> References<'_> {
        match &self.surface {
            Surface::Patches(_) => Vec::new(),
            Surface::Revolved { profile, .. } => made_of(profile, None),
            Surface::Swept { profile, along } => made_of(profile, Some(along)),
        }
    }

    fn references_mut(&mut self) -> ReferencesMut<'_> {
        match &mut self.surface {
            Surface::Patches(_) => Vec::new(),
            Surface::Revolved { profile, .. } => made_of(profile, None),
            Surface::Swept { profile, along } => made_of(profile, Some(along)),
        }
    }

    fn check(&self) -> Result<(), FormatError> {
        // A surface without a profile needs no curves, so it can be built on its own.
        if self.surface.profile().is_none() {
            let no_curves = Scene::default();
            let built = no_curves.patches(self);
            built.map_err(|error| error.inside("patches"))?;
        }
        Ok(())
    }

    /// A profile that outgrows the limit on patches must not keep a scene from being
    /// saved, so that is only a note.
    fn note(&self, scene: &Scene) -> Option<String> {
        self.surface.profile()?;
        let cause = scene.patches(self).err()?.cause;
        Some(format!("surface {:?} can't be built: {cause}", self.name))
    }

    fn point_count(&self) -> usize {
        let Surface::Patches(patches) = &self.surface else {
            return 0;
        };
        let rows = patches.iter().flat_map(|patch| &patch.rows);
        rows.map(Vec::len).sum()
    }

    fn covers_any_of(&self, scene: &Scene) -> bool {
        // One that is made of curves has no points of its own to move aside.
        let mut others = scene.surfaces.iter();
        self.surface.profile().is_none() && others.any(|other| other.surface == self.surface)
    }

    fn space_points(&mut self) -> Vec<&mut DVec3> {
        let Surface::Patches(patches) = &mut self.surface else {
            return Vec::new();
        };
        let rows = patches.iter_mut().flat_map(|patch| &mut patch.rows);
        rows.flatten().collect()
    }
}

/// The references to a surface's profile, and to the space curve that it may follow.
fn made_of<F>(profile: F, along: Option<F>) -> Vec<Reference<F>> {
    let reference = |field, target, value| Reference {
        field,
        target,
        dependence: Dependence::MadeOf,
        value,
    };
    let mut references = vec![reference("profile", ObjectKind::Curve, profile)];
    references.extend(along.map(|along| reference("along", ObjectKind::SpaceCurve, along)));
    references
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
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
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

    fn try_from(fields: SurfaceFields) -> Result<Self, String> {
        let name = fields.name;
        let surface = match (fields.patches, fields.profile, fields.axis, fields.along) {
            (Some(patches), None, None, None) => Surface::Patches(converted(patches)),
            (None, Some(profile), Some(axis), None) => Surface::Revolved { profile, axis },
            (None, Some(profile), None, Some(along)) => Surface::Swept { profile, along },
            _ => {
                return Err(format!(
                    "surface {name:?} needs just `patches`, \
                     or `profile` and `axis`, or `profile` and `along`"
                ));
            }
        };
        Ok(Self {
            name,
            surface,
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        })
    }
}

impl From<SurfaceEntry> for SurfaceFields {
    fn from(entry: SurfaceEntry) -> Self {
        let common = Self {
            name: entry.name,
            color: entry.color,
            hidden: entry.hidden,
            properties: entry.properties,
            ..Self::default()
        };
        match entry.surface {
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
    pub fn patches(&self, entry: &SurfaceEntry) -> Result<Vec<BezierPatch>, FormatError> {
        let SurfaceEntry { name, surface, .. } = entry;
        let profile = surface.profile().and_then(|wanted| {
            let found = self.curves.iter().find(|other| other.name == *wanted)?;
            found.curve.path().ok()
        });
        let along = surface.along().and_then(|wanted| {
            let mut space_curves = self.space_curves.iter();
            let found = space_curves.find(|other| other.name == *wanted)?;
            found.curve.path().ok().map(FramedPath::new)
        });
        surface
            .patches(profile.as_ref(), along.as_ref())
            .map_err(|error| FormatError::new(format!("surface {name:?}: {error}")))
    }
}

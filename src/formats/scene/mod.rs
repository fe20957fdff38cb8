//! The scene file.
//!
//! Each kind of object has one file here, which implements [`Entry`] and is registered
//! in `kinds`. `check` and `graph` then serve all kinds alike.

mod art;
mod by_name;
mod check;
mod entry;
mod graph;
mod kinds;
mod layout;
mod link;
mod loaded;
mod network;
mod parse;
mod reference;
mod values;
mod version;
mod view_entry;
mod write;

// The kinds of object.
mod curve;
mod flock;
mod follower;
mod junction;
mod picture;
mod props;
mod space_curve;
mod surface;

use glam::DVec2;
use serde::{Deserialize, Serialize};

#[cfg(feature = "editor")]
pub(crate) use art::Z;
pub(crate) use by_name::{ByName, NameSet};
pub(crate) use entry::{Entry, KindInfo};
pub(crate) use graph::Edge;
pub(crate) use kinds::ObjectKind;
pub(crate) use reference::Dependence;

pub use curve::CurveEntry;
pub use flock::FlockEntry;
pub use follower::{Art, FollowerEntry};
pub use junction::JunctionEntry;
pub use link::{LinkOptions, Linked};
pub use loaded::{Format, Loaded};
pub use picture::PictureEntry;
pub use props::PropsEntry;
pub use space_curve::SpaceCurveEntry;
pub use surface::SurfaceEntry;
pub use view_entry::ViewEntry;

use super::{FormatError, text};
use crate::properties::Properties;
use values::{object, objects};
use version::AnyVersion;

/// Everything that a scene file holds.
///
/// ```
/// use curveyard::formats::{CurveEntry, FollowerEntry, Scene};
/// use curveyard::geometry::{Spline, dvec2};
///
/// let mut scene = Scene::default();
/// let lap = Spline::through([dvec2(0.0, 0.0), dvec2(200.0, 0.0), dvec2(100.0, 150.0)], true);
/// scene.curves.push(CurveEntry::new("lap", lap));
/// scene.followers.push(FollowerEntry::new("taxi", "lap"));
///
/// let json = scene.to_json()?;
/// assert_eq!(Scene::from_bytes(json.as_bytes())?.scene, scene);
///
/// scene.followers[0].curve = "lip".into();
/// assert_eq!(scene.to_json().unwrap_err().field, "followers[0].curve");
/// # Ok::<(), curveyard::formats::FormatError>(())
/// ```
///
/// Its `Deserialize` checks only the form of each field. [`Self::validate`] checks the
/// rest.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a scene")]
#[non_exhaustive]
pub struct Scene {
    version: AnyVersion,
    /// A sentence or two that the sandbox shows with the scene.
    pub caption: String,
    /// What the window shows. Without it, the window frames the scene.
    #[serde(deserialize_with = "object")]
    pub view: Option<View>,
    /// The name of the curve that is selected at first, and so shown by the views.
    pub focus: Option<String>,
    /// Where on that curve the views look, from 0 to 1.
    pub t: Option<f64>,
    /// The views that are open, each with its panel and its overlay.
    pub views: Vec<ViewEntry>,
    /// The curves.
    #[serde(deserialize_with = "objects")]
    pub curves: Vec<CurveEntry>,
    /// Where they are linked.
    #[serde(deserialize_with = "objects")]
    pub junctions: Vec<JunctionEntry>,
    /// What moves along them.
    #[serde(deserialize_with = "objects")]
    pub followers: Vec<FollowerEntry>,
    /// The flocks.
    #[serde(deserialize_with = "objects")]
    pub flocks: Vec<FlockEntry>,
    /// What stands along curves.
    #[serde(deserialize_with = "objects")]
    pub props: Vec<PropsEntry>,
    /// Scenery and backdrops.
    #[serde(deserialize_with = "objects")]
    pub pictures: Vec<PictureEntry>,
    /// The curves with three coordinates.
    #[serde(deserialize_with = "objects")]
    pub space_curves: Vec<SpaceCurveEntry>,
    /// The surfaces.
    #[serde(deserialize_with = "objects")]
    pub surfaces: Vec<SurfaceEntry>,
}

/// The part of the world that a window shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a view, like {\"center\": [0, 0], \"zoom\": 1}"
)]
#[non_exhaustive]
pub struct View {
    /// The world point at the middle of the window.
    #[serde(with = "values::point")]
    pub center: DVec2,
    /// Logical pixels per world unit.
    pub zoom: f64,
}

impl View {
    /// The view of `center` at `zoom`.
    pub fn new(center: DVec2, zoom: f64) -> Self {
        Self { center, zoom }
    }
}

impl Default for View {
    fn default() -> Self {
        Self::new(DVec2::ZERO, 1.0)
    }
}

impl Scene {
    /// Reads a scene file's content, in any usual encoding.
    ///
    /// # Errors
    /// If it is no valid scene. The error names the place and the cause.
    pub fn from_bytes(bytes: &[u8]) -> Result<Loaded, FormatError> {
        let mut notes = Vec::new();
        let text = text::decode(bytes, &mut notes)?;
        let mut scene = parse::scene(&text).map_err(|mut error| {
            // A wrong guess at the encoding can itself be the cause.
            error
                .cause
                .extend(notes.iter().map(|note| format!(" ({note})")));
            error
        })?;
        notes.extend(scene.settle_junctions());
        notes.extend(scene.entries().filter_map(|entry| entry.note(&scene)));
        notes.extend(scene.note_on_props());
        Ok(Loaded {
            scene,
            notes,
            format: Format::Scene,
            aliases: Vec::new(),
        })
    }

    /// The scene file's text. It reads back exactly, and one scene always gives the
    /// same text. It is of version 1 unless the scene uses something newer.
    ///
    /// # Errors
    /// As [`Self::validate`]: nothing is written that could not be read.
    pub fn to_json(&self) -> Result<String, FormatError> {
        self.validate()?;
        layout::to_string(self).map_err(FormatError::new)
    }

    /// How many keys the properties of all objects and cues have.
    pub(crate) fn property_count(&self) -> usize {
        let of_objects = self.entries().map(|entry| entry.properties());
        let cues = self.curves.iter().flat_map(CurveEntry::all_cues);
        let of_cues = cues.map(|cue| &cue.properties);
        of_objects.chain(of_cues).map(Properties::len).sum()
    }
}

/// For `#[serde(skip_serializing_if)]`.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

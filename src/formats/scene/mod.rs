//! The scene file, version 1.

mod check;
mod curve;
mod flock;
mod follower;
mod layout;
mod lesson;
mod numbers;
mod space;

use glam::DVec2;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

pub use check::{MAX_BOIDS, MAX_FOLLOWERS};
pub use curve::CurveEntry;
pub use flock::FlockEntry;
pub use follower::{Art, FollowerEntry};
pub use lesson::ViewEntry;
pub use space::{SpaceCurveEntry, SurfaceEntry};

use super::{Format, FormatError, text};

const VERSION: u32 = 1;

/// Everything that a scene file holds.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a scene")]
#[non_exhaustive]
pub struct Scene {
    version: Version,
    /// A sentence or two that the sandbox shows with the scene.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub caption: String,
    /// What the window shows. Without it, the window frames the scene.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<View>,
    /// The name of the curve that is selected at first, and so shown by the views.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub focus: Option<String>,
    /// Where on that curve the views look, from 0 to 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t: Option<f64>,
    /// The views that are open, each with its panel and its overlay.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub views: Vec<ViewEntry>,
    /// The curves.
    pub curves: Vec<CurveEntry>,
    /// What moves along them.
    pub followers: Vec<FollowerEntry>,
    /// The flocks.
    pub flocks: Vec<FlockEntry>,
    /// The curves with three coordinates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub space_curves: Vec<SpaceCurveEntry>,
    /// The surfaces.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub surfaces: Vec<SurfaceEntry>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Version(#[serde(deserialize_with = "numbers::whole")] u32);

impl Default for Version {
    fn default() -> Self {
        Self(VERSION)
    }
}

/// The part of the world that a window shows.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a view, like {\"center\": [0, 0], \"zoom\": 1}")]
#[non_exhaustive]
pub struct View {
    /// The world point at the middle of the window.
    #[serde(with = "numbers::point")]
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

/// A scene that was read, and what its reader should be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// The scene.
    pub scene: Scene,
    /// What was guessed, or has no effect.
    pub notes: Vec<String>,
    /// What it was read from.
    pub format: Format,
}

impl Scene {
    /// Reads a scene file's content, in any usual encoding.
    ///
    /// # Errors
    /// If it is no valid scene. The error names the place and the cause.
    pub fn from_bytes(bytes: &[u8]) -> Result<Loaded, FormatError> {
        let mut notes = Vec::new();
        let text = text::decode(bytes, &mut notes)?;
        let scene: Self = check_version(&text).and_then(|()| parse(&text)).map_err(|mut error| {
            // A wrong guess at the encoding can itself be the cause.
            error.cause.extend(notes.iter().map(|note| format!(" ({note})")));
            error
        })?;
        scene.validate()?;
        notes.extend(scene.unused_controls());
        let made_of_curves = scene.surfaces.iter().filter(|entry| entry.surface.profile().is_some());
        notes.extend(made_of_curves.filter_map(|entry| {
            Some(format!("surface {:?} can't be built: {}", entry.name, scene.patches(entry).err()?.cause))
        }));
        Ok(Loaded { scene, notes, format: Format::Scene })
    }

    /// The scene file's text. It reads back exactly, and one scene always gives the same text.
    ///
    /// # Errors
    /// As [`Self::validate`]: nothing is written that could not be read.
    pub fn to_json(&self) -> Result<String, FormatError> {
        self.validate()?;
        layout::to_string(self).map_err(|error| FormatError::new(error.to_string()))
    }
}

/// The version is read first, so that a newer file is refused for that and not for its new fields.
fn check_version(text: &str) -> Result<(), FormatError> {
    #[derive(Deserialize)]
    struct Header {
        version: Option<Version>,
    }
    let cause = match text.trim_start().chars().next() {
        None => "the file is empty".into(),
        // Reading the whole scene names the field of a syntax error, which skipping it can't.
        Some('{') => match parse(text)
            .or_else(|error| parse::<Scene>(text).and(Err::<Header, _>(error)))?
            .version
        {
            Some(Version(VERSION)) => return Ok(()),
            Some(Version(newer @ 2..)) => {
                format!("the file is of version {newer}, and this Curveyard reads up to version {VERSION}")
            }
            Some(_) | None => format!("a scene needs \"version\": {VERSION}"),
        },
        Some(other) => {
            format!("this is no scene file: it starts with {other:?}, and a scene starts with '{{'")
        }
    };
    Err(FormatError::new(cause))
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T, FormatError> {
    let located = |field: &str, error: serde_json::Error| {
        let (line, column) = (error.line(), error.column());
        let message = error.to_string();
        let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
        let cause = cause.replace("expected f64", "expected a number");
        FormatError { line_and_column: Some((line, column.max(1))), ..FormatError::in_field(field, cause) }
    };
    let mut json = serde_json::Deserializer::from_str(text);
    let value = serde_path_to_error::deserialize(&mut json).map_err(|error| {
        located(error.path().to_string().trim_end_matches(['.', '?']), error.into_inner())
    })?;
    json.end().map_err(|error| located("", error))?;
    Ok(value)
}

/// For `#[serde(skip_serializing_if)]`.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

//! Pictures in scene files: the entry, its checks and its JSON fields.

use glam::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::art::{ArtworkFields, FrameCount, check_sprite, take_artwork};
use super::check::{Range, point, within};
use super::reference::references;
use super::values::Xy;
use super::{Entry, KindInfo, Scene, is_default};
use crate::formats::art::{Artwork, ImagePath};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::properties::Properties;

/// A named picture of a scene: scenery, or a backdrop to trace.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "PictureFields", into = "PictureFields")]
#[non_exhaustive]
pub struct PictureEntry {
    /// What games call it.
    pub name: String,
    /// Its image and its size.
    pub artwork: Artwork,
    /// Its centre.
    pub at: DVec2,
    /// From 0 for unseen to 1 for solid.
    pub opacity: f64,
    /// Whether only the editor shows it.
    pub editor_only: bool,
    /// Whether the editor's canvas leaves it alone.
    pub locked: bool,
    /// Its order of drawing, if not the usual one.
    pub z: Option<f64>,
    /// Its tint.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
    /// A game's own data.
    pub properties: Properties,
}

impl PictureEntry {
    pub(super) const INFO: KindInfo = KindInfo::new("picture");

    pub(crate) const OPACITY: Range = 0.0..=1.0;

    /// A solid picture at the origin, at its image's own size.
    pub fn new(name: impl Into<String>, image: impl Into<ImagePath>) -> Self {
        Self {
            name: name.into(),
            artwork: Artwork::new(image),
            at: DVec2::ZERO,
            opacity: 1.0,
            editor_only: false,
            locked: false,
            z: None,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for PictureEntry {
    references!();

    fn check(&self) -> Result<(), FormatError> {
        point("at", self.at)?;
        within("opacity", self.opacity, Self::OPACITY)?;
        check_sprite(Some(&self.artwork), self.z)
    }

    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        vec![&mut self.artwork.image]
    }

    fn covers_any_of(&self, scene: &Scene) -> bool {
        let mut others = scene.pictures.iter();
        others.any(|other| other.at == self.at && other.artwork == self.artwork)
    }

    fn transform(&mut self, map: DAffine2) {
        self.at = map.transform_point2(self.at);
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a picture with a name and an image")]
struct PictureFields {
    name: String,
    at: Option<Xy>,
    #[serde(default, skip_serializing_if = "is_default")]
    image: Option<ImagePath>,
    #[serde(default, skip_serializing_if = "is_default")]
    size: Option<Xy>,
    #[serde(default, skip_serializing_if = "is_default")]
    frames: Option<[FrameCount; 2]>,
    #[serde(default, skip_serializing_if = "is_default")]
    fps: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    flip: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    crisp: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    z: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    opacity: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    editor_only: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    locked: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

impl TryFrom<PictureFields> for PictureEntry {
    type Error = String;

    fn try_from(fields: PictureFields) -> Result<Self, String> {
        let Some(artwork) = take_artwork!(fields)? else {
            return Err(format!("picture {:?} needs an `image`", fields.name));
        };
        Ok(Self {
            name: fields.name,
            artwork,
            at: fields.at.map_or(DVec2::ZERO, |Xy(at)| at),
            opacity: fields.opacity.unwrap_or(1.0),
            editor_only: fields.editor_only,
            locked: fields.locked,
            z: fields.z,
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        })
    }
}

impl From<PictureEntry> for PictureFields {
    fn from(entry: PictureEntry) -> Self {
        let PictureEntry {
            name,
            artwork,
            at,
            opacity,
            editor_only,
            locked,
            z,
            color,
            hidden,
            properties,
        } = entry;
        let art = ArtworkFields::of(Some(artwork));
        Self {
            name,
            at: Some(Xy(at)),
            image: art.image,
            size: art.size,
            frames: art.frames,
            fps: art.fps,
            flip: art.flip,
            crisp: art.crisp,
            z,
            opacity: (opacity != 1.0).then_some(opacity),
            editor_only,
            locked,
            color,
            hidden,
            properties,
        }
    }
}

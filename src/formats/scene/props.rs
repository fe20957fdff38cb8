//! Props in scene files: the entry, its checks and its JSON fields.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::art::{ArtworkFields, FrameCount, check_sprite, image_of, take_artwork};
use super::check::{ANY, NOT_NEGATIVE, POSITIVE, Range, within};
use super::reference::references;
use super::values::{Xy, whole};
use super::{CurveEntry, Entry, KindInfo, Scene, is_default};
use crate::formats::art::{Artwork, ImagePath};
use crate::formats::color::Rgb;
use crate::formats::error::FormatError;
use crate::motion::{Props, Spread};
use crate::properties::Properties;

/// The distance between props, if the file gives neither that nor their count.
const DEFAULT_SPACING: f64 = 100.0;

/// A named row of props along a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "PropsFields", into = "PropsFields")]
#[non_exhaustive]
pub struct PropsEntry {
    /// What commands and games call it.
    pub name: String,
    /// The name of the curve that they stand along.
    pub curve: String,
    /// Where they stand.
    pub props: Props,
    /// An image to draw them with. Without one, a game dresses them.
    pub artwork: Option<Artwork>,
    /// Its order of drawing, if not the usual one.
    pub z: Option<f64>,
    /// Its tint.
    pub color: Option<Rgb>,
    /// Whether it is left undrawn.
    pub hidden: bool,
    /// A game's own data.
    pub properties: Properties,
}

impl PropsEntry {
    pub(super) const INFO: KindInfo = KindInfo::new("row of props");

    pub(crate) const SPACING: Range = POSITIVE;
    pub(crate) const COUNT: Range = 0.0..=Props::LIMIT as f64;
    pub(crate) const OFFSET: Range = ANY;
    pub(crate) const JITTER: Range = NOT_NEGATIVE;
    pub(crate) const SIZE_JITTER: Range = 0.0..=1.0;

    /// Props along `curve` with the default settings.
    pub fn new(name: impl Into<String>, curve: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            curve: curve.into(),
            props: Props::spaced(DEFAULT_SPACING),
            artwork: None,
            z: None,
            color: None,
            hidden: false,
            properties: Properties::new(),
        }
    }
}

impl Entry for PropsEntry {
    references!(curve: Curve);

    fn check(&self) -> Result<(), FormatError> {
        let props = &self.props;
        match props.spread {
            Spread::Spacing(spacing) => within("spacing", spacing, Self::SPACING)?,
            Spread::Count(count) => within("count", count as f64, Self::COUNT)?,
        }
        within("offset", props.offset, Self::OFFSET)?;
        within("rotation_offset", props.rotation_offset, ANY)?;
        within("jitter", props.jitter, Self::JITTER)?;
        within("size_jitter", props.size_jitter, Self::SIZE_JITTER)?;
        within("angle_jitter", props.angle_jitter, Self::JITTER)?;
        check_sprite(self.artwork.as_ref(), self.z)
    }

    fn images_mut(&mut self) -> Vec<&mut ImagePath> {
        image_of(&mut self.artwork)
    }
}

impl Scene {
    /// Says if the scene asks for more props than are placed. That is no error, since it
    /// depends on the curves, and an edit of those must not make a scene invalid.
    pub(super) fn note_on_props(&self) -> Option<String> {
        let mut rows_on = HashMap::<&str, Vec<&Props>>::new();
        for row in &self.props {
            rows_on.entry(&row.curve).or_default().push(&row.props);
        }
        let count_on = |curve: &CurveEntry| {
            let rows = rows_on.get(curve.name.as_str())?;
            let path = curve.curve.path().ok()?;
            rows.iter()
                .map(|props| props.count(&path))
                .reduce(usize::saturating_add)
        };
        let count = self
            .curves
            .iter()
            .filter_map(count_on)
            .fold(0, usize::saturating_add);
        let limit = Props::LIMIT;
        (count > limit)
            .then(|| format!("the scene asks for {count} props, and only {limit} are placed"))
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "props with a name and a curve")]
struct PropsFields {
    name: String,
    curve: String,
    #[serde(default, skip_serializing_if = "is_default")]
    spacing: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    count: Option<Count>,
    #[serde(default, skip_serializing_if = "is_default")]
    offset: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    both_sides: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    rotate: Option<bool>,
    #[serde(default, skip_serializing_if = "is_default")]
    rotation_offset: f64,
    #[serde(
        default,
        deserialize_with = "whole",
        skip_serializing_if = "is_default"
    )]
    seed: u64,
    #[serde(default, skip_serializing_if = "is_default")]
    jitter: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    size_jitter: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    angle_jitter: f64,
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
    color: Option<Rgb>,
    #[serde(default, skip_serializing_if = "is_default")]
    hidden: bool,
    #[serde(default, skip_serializing_if = "Properties::is_empty")]
    properties: Properties,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct Count(#[serde(deserialize_with = "whole")] usize);

impl TryFrom<PropsFields> for PropsEntry {
    type Error = String;

    fn try_from(fields: PropsFields) -> Result<Self, String> {
        let spread = match (fields.spacing, fields.count) {
            (Some(_), Some(_)) => {
                let name = fields.name;
                return Err(format!(
                    "props {name:?} have both a `spacing` and a `count`"
                ));
            }
            (None, Some(Count(count))) => Spread::Count(count),
            (spacing, None) => Spread::Spacing(spacing.unwrap_or(DEFAULT_SPACING)),
        };
        let props = Props {
            spread,
            offset: fields.offset,
            both_sides: fields.both_sides,
            rotate: fields.rotate.unwrap_or(true),
            rotation_offset: fields.rotation_offset,
            seed: fields.seed,
            jitter: fields.jitter,
            size_jitter: fields.size_jitter,
            angle_jitter: fields.angle_jitter,
        };
        Ok(Self {
            artwork: take_artwork!(fields)?,
            name: fields.name,
            curve: fields.curve,
            props,
            z: fields.z,
            color: fields.color,
            hidden: fields.hidden,
            properties: fields.properties,
        })
    }
}

impl From<PropsEntry> for PropsFields {
    fn from(entry: PropsEntry) -> Self {
        let PropsEntry {
            name,
            curve,
            props,
            artwork,
            z,
            color,
            hidden,
            properties,
        } = entry;
        let Props {
            spread,
            offset,
            both_sides,
            rotate,
            rotation_offset,
            seed,
            jitter,
            size_jitter,
            angle_jitter,
        } = props;
        let (spacing, count) = match spread {
            Spread::Spacing(spacing) => (Some(spacing), None),
            Spread::Count(count) => (None, Some(Count(count))),
        };
        let art = ArtworkFields::of(artwork);
        Self {
            name,
            curve,
            spacing,
            count,
            offset,
            both_sides,
            rotate: (!rotate).then_some(false),
            rotation_offset,
            seed,
            jitter,
            size_jitter,
            angle_jitter,
            image: art.image,
            size: art.size,
            frames: art.frames,
            fps: art.fps,
            flip: art.flip,
            crisp: art.crisp,
            z,
            color,
            hidden,
            properties,
        }
    }
}

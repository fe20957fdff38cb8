//! A curve's `stroke`: a band with a width in the world.

use serde::{Deserialize, Serialize};

use super::ImagePath;
use crate::formats::color::Rgb;

/// Draws a curve as a band with a width in world units. A scene file calls it `stroke`.
#[doc(alias = "stroke")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(deny_unknown_fields, expecting = "a stroke like {\"width\": 20}")]
#[non_exhaustive]
pub struct CurveRoad {
    /// Its whole width, unless its curve has cues that give one.
    pub width: f64,
    /// Its colour, or the tint of its image. Without either it has its curve's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub color: Option<Rgb>,
    /// Its x runs along the curve and repeats, and its top is on the left.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub image: Option<ImagePath>,
    /// Whether the image's pixels stay squares when it is enlarged.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub crisp: bool,
    /// How an open curve and each dash end.
    #[serde(default, skip_serializing_if = "RoadCap::is_default")]
    pub cap: RoadCap,
    /// The outside of a corner.
    #[serde(default, skip_serializing_if = "RoadJoin::is_default")]
    pub join: RoadJoin,
    /// The lengths of dashes and gaps in turn, as in SVG. With none it is solid.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub dashes: Vec<f64>,
}

impl CurveRoad {
    /// A solid band in its curve's colour.
    pub fn new(width: f64) -> Self {
        Self {
            width,
            color: None,
            image: None,
            crisp: false,
            cap: RoadCap::default(),
            join: RoadJoin::default(),
            dashes: Vec::new(),
        }
    }
}

/// How a [`CurveRoad`] ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RoadCap {
    /// Straight across its end.
    #[default]
    Butt,
    /// In a half circle.
    Round,
    /// Straight across, half its width further on.
    Square,
}

/// The outside of a [`CurveRoad`]'s corner.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum RoadJoin {
    /// An arc.
    #[default]
    Round,
    /// A point, or a bevel if that would be more than four widths long.
    Miter,
    /// Cut straight across.
    Bevel,
}

impl RoadCap {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl RoadJoin {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

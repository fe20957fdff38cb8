//! A curve's `fill`.

use glam::DVec2;
use serde::{Deserialize, Serialize};

use super::ImagePath;
use crate::formats::color::Rgb;

/// Fills a curve with a colour or a tiled image. An open one is filled as if a line closed
/// it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(
    default,
    deny_unknown_fields,
    expecting = "a fill like {\"color\": \"#3a6ea5\"}"
)]
#[non_exhaustive]
pub struct CurveFill {
    /// Its colour, or the tint of its image. Without either it has its curve's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub color: Option<Rgb>,
    /// What it is tiled with, from the origin of the curve's space.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub image: Option<ImagePath>,
    /// A tile's size in world units. Without one, a pixel is one unit.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<DVec2>,
    /// Whether the image's pixels stay squares when it is enlarged.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub crisp: bool,
    /// Which points are inside, where outlines cross or lie within each other.
    #[serde(skip_serializing_if = "FillRule::is_default")]
    pub rule: FillRule,
}

/// Which points a [`CurveFill`] covers, by how often its outlines wind round them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FillRule {
    /// At all, where opposite directions cancel.
    #[default]
    NonZero,
    /// An odd number of times.
    EvenOdd,
}

impl FillRule {
    fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

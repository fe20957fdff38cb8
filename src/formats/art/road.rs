//! A curve's `stroke`: a band with a width in the world.

use serde::{Deserialize, Serialize};

use super::ImagePath;
use crate::formats::color::Rgb;
use crate::motion::Course;
use crate::motion::road::{Road, Widths};
pub use crate::motion::road::{RoadCap, RoadJoin};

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

    /// Its shape along a curve.
    pub(crate) fn along(&self, course: Course) -> Road {
        let widths = Widths::new(course.path, &course.widths(), self.width);
        Road::new(course.path, widths, self.cap, self.join, &self.dashes)
    }
}

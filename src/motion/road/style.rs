//! A road's caps and joins.

use serde::{Deserialize, Serialize};

/// How a road ends.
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

/// The outside of a road's corner.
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
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

impl RoadJoin {
    pub(crate) fn is_default(&self) -> bool {
        *self == Self::default()
    }
}

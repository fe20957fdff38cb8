//! How large the user has made the panels.

use std::ops::RangeInclusive;

use bevy::prelude::*;
use serde::{Deserialize, Serialize};

#[derive(Resource, Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct PanelSizes {
    /// The scale of all text and marks.
    pub text: f32,
    /// The widths of the two columns, in egui's points.
    pub views: f32,
    pub inspector: f32,
}

impl PanelSizes {
    pub const USUAL: Self = Self {
        text: 1.0,
        views: 324.0,
        inspector: 272.0,
    };
    pub const TEXT_STEPS: [f32; 9] = [0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0, 3.0];
    /// Each starts at what its rows were laid out for.
    pub const VIEWS: RangeInclusive<f32> = Self::USUAL.views..=900.0;
    pub const INSPECTOR: RangeInclusive<f32> = Self::USUAL.inspector..=600.0;

    /// With each size that is out of its range back at the usual.
    pub fn checked(self) -> Self {
        let or_usual = |is_valid, size, usual| if is_valid { size } else { usual };
        let Self {
            text,
            views,
            inspector,
        } = self;
        let usual = Self::USUAL;
        Self {
            text: or_usual(Self::TEXT_STEPS.contains(&text), text, usual.text),
            views: or_usual(Self::VIEWS.contains(&views), views, usual.views),
            inspector: or_usual(
                Self::INSPECTOR.contains(&inspector),
                inspector,
                usual.inspector,
            ),
        }
    }
}

impl Default for PanelSizes {
    fn default() -> Self {
        Self::USUAL
    }
}

//! How an object asks to be drawn.

use bevy::prelude::*;

use crate::formats::{Art, Rgb};

/// Asks the `draw` feature to draw a curve, a follower or a flock. Objects of a scene
/// have one.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[non_exhaustive]
pub struct Look {
    /// Its sRGB colour. Without one it takes the palette's.
    pub color: Option<[u8; 3]>,
    /// A follower's picture.
    pub art: Art,
    /// Whether it is left undrawn. It moves, and guides others, all the same.
    pub hidden: bool,
    /// Whether the editor's canvas leaves it alone.
    pub locked: bool,
    /// Its order of drawing, as Bevy's z, if not the usual one for its kind.
    #[reflect(default)]
    pub z: Option<f64>,
}

impl Look {
    /// The look with this colour.
    pub fn colored(color: Color) -> Self {
        Self {
            color: Some(color.to_srgba().to_u8_array_no_alpha()),
            ..default()
        }
    }

    /// Its z, where its kind has the `usual` one.
    pub(crate) fn z_or(&self, usual: f32) -> f32 {
        self.z.map_or(usual, |z| z as f32)
    }

    pub(super) fn new(color: Option<Rgb>, hidden: bool) -> Self {
        Self {
            color: color.map(|Rgb(color)| color),
            hidden,
            ..default()
        }
    }
}

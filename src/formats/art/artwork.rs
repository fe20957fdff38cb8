//! An image or a sheet of frames, as a sprite.

use glam::{DVec2, UVec2};

use super::ImagePath;

/// The image that a follower, a boid, a prop or a picture is drawn with. Its x axis leads.
#[doc(alias = "sprite sheet")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::ecs::component::Component))]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Artwork {
    /// One frame, or a sheet of them.
    pub image: ImagePath,
    /// In world units. Without one, a frame's pixel is one unit.
    pub size: Option<DVec2>,
    /// The sheet's columns and rows, which are played row by row from the top left.
    pub frames: UVec2,
    /// Frames a second.
    pub fps: f64,
    /// Whether it is mirrored while it heads left, as a side view must be.
    pub flip: bool,
    /// Whether its pixels stay squares when it is enlarged.
    pub crisp: bool,
}

impl Artwork {
    pub(crate) const DEFAULT_FPS: f64 = 12.0;
    /// A direction with less x than this is straight up or down, and mirrors nothing anew.
    pub(crate) const MIN_SIDEWAYS: f64 = 1e-6;

    /// The whole image, at its own size.
    pub fn new(image: impl Into<ImagePath>) -> Self {
        Self {
            image: image.into(),
            size: None,
            frames: UVec2::ONE,
            fps: Self::DEFAULT_FPS,
            flip: false,
            crisp: false,
        }
    }

    /// The columns and rows, of which a game may have written none.
    pub(crate) fn grid(&self) -> UVec2 {
        self.frames.max(UVec2::ONE)
    }

    /// Its size in the world, if its image has so many `pixels`.
    pub(crate) fn world_size(&self, pixels: UVec2) -> DVec2 {
        (self.size).unwrap_or(pixels.as_dvec2() / self.grid().as_dvec2())
    }

    pub(crate) fn is_animated(&self) -> bool {
        self.grid() != UVec2::ONE && self.fps > 0.0
    }

    /// The column and the row of the frame that shows after so many `seconds`, for a
    /// sprite that is `ahead` by some frames.
    pub(crate) fn frame_at(&self, seconds: f64, ahead: u64) -> UVec2 {
        let grid = self.grid().as_u64vec2();
        let played = ((seconds * self.fps) as u64).wrapping_add(ahead);
        let index = played % grid.element_product();
        UVec2::new((index % grid.x) as u32, (index / grid.x) as u32)
    }
}

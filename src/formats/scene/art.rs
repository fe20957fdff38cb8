//! The checks of a scene's art, and the fields that several kinds of object share.

use std::path::Path;

use glam::{DVec2, UVec2};
use serde::{Deserialize, Serialize};

use super::Scene;
use super::check::{NOT_NEGATIVE, POSITIVE, Range, each, within, within_if_given};
use super::values::{Xy, whole};
use crate::formats::art::{Artwork, CurveFill, CurveRoad, ImagePath};
use crate::formats::error::FormatError;

/// Bevy's 2D camera shows a thousandth of this, unless a game asks for more.
pub(crate) const Z: Range = -1e6..=1e6;

impl Scene {
    /// Keeps the images found when the scene moves from one folder to another.
    pub fn move_images(&mut self, from: impl AsRef<Path>, to: impl AsRef<Path>) {
        for image in self.images_mut() {
            *image = image.moved(from.as_ref(), Some(to.as_ref()));
        }
    }

    pub(crate) fn images_mut(&mut self) -> impl Iterator<Item = &mut ImagePath> {
        self.entries_mut().flat_map(|entry| entry.images_mut())
    }
}

impl Artwork {
    /// Of a sheet's columns, and of its rows.
    pub(crate) const FRAMES: Range = 1.0..=4096.0;
    pub(crate) const FPS: Range = 0.0..=1000.0;
    pub(crate) const SIZE: Range = POSITIVE;

    pub(super) fn check(&self) -> Result<(), FormatError> {
        check_image(Some(&self.image))?;
        check_size(self.size)?;
        within("frames", self.frames.min_element().into(), Self::FRAMES)?;
        within("frames", self.frames.max_element().into(), Self::FRAMES)?;
        within("fps", self.fps, Self::FPS)
    }
}

impl CurveRoad {
    pub(crate) const WIDTH: Range = NOT_NEGATIVE;
    pub(crate) const DASH: Range = NOT_NEGATIVE;

    pub(super) fn check(&self) -> Result<(), FormatError> {
        check_image(self.image.as_ref())?;
        within("width", self.width, Self::WIDTH)?;
        each("dashes", &self.dashes, |&dash| within("", dash, Self::DASH))?;
        if !self.dashes.is_empty() && self.dashes.iter().all(|&dash| dash == 0.0) {
            return Err(FormatError::in_field("dashes", "they can't all be 0"));
        }
        Ok(())
    }
}

impl CurveFill {
    pub(super) fn check(&self) -> Result<(), FormatError> {
        check_image(self.image.as_ref())?;
        check_size(self.size)
    }
}

fn check_image(image: Option<&ImagePath>) -> Result<(), FormatError> {
    if image.is_some_and(|image| image.as_str().is_empty()) {
        return Err(FormatError::in_field("image", "a path can't be empty"));
    }
    Ok(())
}

fn check_size(size: Option<DVec2>) -> Result<(), FormatError> {
    within_if_given("size", size.map(|size| size.x), Artwork::SIZE)?;
    within_if_given("size", size.map(|size| size.y), Artwork::SIZE)
}

/// Checks what any object with a sprite has.
pub(super) fn check_sprite(artwork: Option<&Artwork>, z: Option<f64>) -> Result<(), FormatError> {
    artwork.map_or(Ok(()), Artwork::check)?;
    within_if_given("z", z, Z)
}

/// The one image of an object with a sprite.
pub(super) fn image_of(artwork: &mut Option<Artwork>) -> Vec<&mut ImagePath> {
    artwork.iter_mut().map(|it| &mut it.image).collect()
}

/// A sheet's columns or rows, which may be written as `4.0`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct FrameCount(#[serde(deserialize_with = "whole")] u32);

/// An [`Artwork`] as the fields that stand among its object's own.
#[derive(Default, PartialEq)]
pub(super) struct ArtworkFields {
    pub image: Option<ImagePath>,
    pub size: Option<Xy>,
    pub frames: Option<[FrameCount; 2]>,
    pub fps: Option<f64>,
    pub flip: bool,
    pub crisp: bool,
}

/// Moves the [`ArtworkFields`] out of an object's fields, and reads them.
macro_rules! take_artwork {
    ($fields:ident) => {
        super::art::ArtworkFields {
            image: $fields.image,
            size: $fields.size,
            frames: $fields.frames,
            fps: $fields.fps,
            flip: $fields.flip,
            crisp: $fields.crisp,
        }
        .read(&$fields.name)
    };
}
pub(super) use take_artwork;

impl ArtworkFields {
    pub fn read(mut self, name: &str) -> Result<Option<Artwork>, String> {
        let Some(image) = self.image.take() else {
            if self == Self::default() {
                return Ok(None);
            }
            return Err(format!(
                "{name:?} has no `image`, which `size`, `frames`, `fps`, `flip` and `crisp` are for"
            ));
        };
        let frames = self.frames.map(|counts| counts.map(|count| count.0).into());
        Ok(Some(Artwork {
            image,
            size: self.size.map(|Xy(size)| size),
            frames: frames.unwrap_or(UVec2::ONE),
            fps: self.fps.unwrap_or(Artwork::DEFAULT_FPS),
            flip: self.flip,
            crisp: self.crisp,
        }))
    }

    pub fn of(artwork: Option<Artwork>) -> Self {
        artwork.map_or_else(Self::default, |artwork| {
            let is_sheet = artwork.frames != UVec2::ONE;
            Self {
                image: Some(artwork.image),
                size: artwork.size.map(Xy),
                frames: is_sheet.then(|| artwork.frames.to_array().map(FrameCount)),
                fps: (is_sheet || artwork.fps != Artwork::DEFAULT_FPS).then_some(artwork.fps),
                flip: artwork.flip,
                crisp: artwork.crisp,
            }
        })
    }
}

//! Image files as assets. Bevy's own loader would decode one of any size.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, AsyncReadExt, LoadContext};
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::Sampling;
use super::decode::{decode, with_mipmaps};
use crate::formats::MAX_IMAGE_BYTES;

pub(super) fn plugin(app: &mut App) {
    app.init_asset::<ImageFile>()
        .register_asset_loader(ImageFileLoader);
}

/// A decoded PNG or JPEG.
#[derive(Asset, TypePath)]
pub(crate) struct ImageFile {
    pixels: Image,
    /// Bevy keeps a sampler with its texture, so each way to sample it is a copy.
    textures: HashMap<Sampling, Handle<Image>>,
}

impl ImageFile {
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, String> {
        Ok(Self::of(&decode(bytes)?))
    }

    pub(super) fn of(pixels: &image::RgbaImage) -> Self {
        Self {
            pixels: with_mipmaps(pixels),
            textures: default(),
        }
    }

    pub fn size(&self) -> UVec2 {
        self.pixels.size()
    }

    pub(super) fn texture(
        &mut self,
        sampling: Sampling,
        images: &mut Assets<Image>,
    ) -> Handle<Image> {
        let texture = self.textures.entry(sampling).or_insert_with(|| {
            let mut image = self.pixels.clone();
            image.sampler = sampling.sampler();
            images.add(image)
        });
        texture.clone()
    }
}

/// It has no extensions, and so is chosen only for its type of asset.
#[derive(TypePath)]
struct ImageFileLoader;

impl AssetLoader for ImageFileLoader {
    type Asset = ImageFile;
    type Settings = ();
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        (): &(),
        _: &mut LoadContext<'_>,
    ) -> Result<ImageFile> {
        let mut bytes = Vec::new();
        // One byte past the limit shows that it is passed.
        reader
            .take(MAX_IMAGE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .await?;
        Ok(ImageFile::from_bytes(&bytes)?)
    }
}

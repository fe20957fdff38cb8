//! Image files as assets. Bevy's own loader would decode one of any size.

use std::path::{Path, PathBuf};

use bevy::asset::io::Reader;
use bevy::asset::io::embedded::EmbeddedAssetRegistry;
use bevy::asset::{AssetLoader, AssetPath, AssetServerMode, AsyncReadExt, LoadContext};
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

/// Starts to load an image, or returns the handle that it has.
///
/// A `.meta` file names Bevy's loader, and the server would use that in place of ours. Such
/// an image is read on behalf of an empty embedded asset, which is reloaded when it changes.
pub(super) fn load(
    server: &AssetServer,
    embedded: &EmbeddedAssetRegistry,
    path: AssetPath<'static>,
) -> Handle<ImageFile> {
    // The server decides whether a path may lead out of the assets.
    if path.is_unapproved() {
        return server.load(path);
    }
    let source = path.source().as_str().unwrap_or("assets");
    let stand_in = Path::new("curveyard/images").join(source).join(path.path());
    let stand_in = AssetPath::from_path_buf(stand_in).with_source("embedded");
    let is_known = |path: &AssetPath| server.get_handle::<ImageFile>(path).is_some();
    if is_known(&path) || !(is_known(&stand_in) || has_meta_file(server, &path)) {
        return server.load(path);
    }
    embedded.insert_asset(PathBuf::new(), stand_in.path(), Vec::new());
    let name_image = move |image: &mut Option<AssetPath<'static>>| *image = Some(path.clone());
    server
        .load_builder()
        .with_settings(name_image)
        .load(stand_in)
}

fn has_meta_file(server: &AssetServer, path: &AssetPath) -> bool {
    match server.mode() {
        // Processing gives every asset one.
        AssetServerMode::Processed => true,
        // A browser can't wait for an answer.
        AssetServerMode::Unprocessed if cfg!(target_family = "wasm") => false,
        AssetServerMode::Unprocessed => server.get_source(path.source()).is_ok_and(|source| {
            bevy::tasks::block_on(source.reader().read_meta(path.path())).is_ok()
        }),
    }
}

/// It has no extensions, and so is chosen only for its type of asset.
#[derive(TypePath)]
struct ImageFileLoader;

impl AssetLoader for ImageFileLoader {
    type Asset = ImageFile;
    /// The image to read, if the asset only stands in for it.
    type Settings = Option<AssetPath<'static>>;
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        image: &Self::Settings,
        context: &mut LoadContext<'_>,
    ) -> Result<ImageFile> {
        if let Some(image) = image {
            let bytes = context.read_asset_bytes(image).await?;
            return Ok(ImageFile::from_bytes(&bytes)?);
        }
        let mut bytes = Vec::new();
        // One byte past the limit shows that it is passed.
        reader
            .take(MAX_IMAGE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)
            .await?;
        Ok(ImageFile::from_bytes(&bytes)?)
    }
}

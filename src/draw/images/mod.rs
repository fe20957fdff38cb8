//! From the images that a scene names to textures.

mod decode;
mod loader;
mod texture;

use bevy::prelude::*;

#[cfg(feature = "editor")]
pub(crate) use loader::ImageFile;
pub(crate) use texture::{ImageUse, NamesImage, Texture};
pub(super) use texture::{Sampling, load_textures};

pub(super) fn plugin(app: &mut App) {
    app.add_plugins((loader::plugin, texture::plugin));
}

//! The folder that the open scene names its images from.

use std::path::{Path, PathBuf};

use bevy::prelude::*;

use crate::formats::Scene;

/// In a game, its level's folder. The sandbox has none, and its paths are absolute.
#[derive(Resource, Clone, Default, PartialEq)]
pub struct ImageFolder(pub Option<PathBuf>);

impl ImageFolder {
    /// Renames a scene's images, which were named `from` another folder, for this one.
    pub fn adopt(&self, scene: &mut Scene, from: &Path) {
        for image in scene.images_mut() {
            *image = image.moved(from, self.0.as_deref());
        }
    }
}

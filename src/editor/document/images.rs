//! The open scene's images: choosing them, and keeping them found.
//!
//! A file names its images from its own folder. The open scene names them from the
//! [`ImageFolder`], which stays the same through Save As, so that undo still finds them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use bevy::prelude::*;

use crate::editor::edit::ImageFolder;
use crate::formats::{
    FileError, ImageFormat, ImageHeader, ImagePath, MAX_IMAGE_BYTES, Scene, read_bounded,
};

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Renames the images of a scene that was read from `file`, for the open scene.
pub fn adopt_images(world: &World, scene: &mut Scene, file: &Path) {
    world
        .resource::<ImageFolder>()
        .adopt(scene, folder_of(file));
}

/// Renames the images of the open scene, for writing it to `file`.
pub(super) fn release_images(world: &World, scene: &mut Scene, file: &Path) {
    let folder = world.resource::<ImageFolder>().0.clone();
    scene.move_images(folder.unwrap_or_default(), folder_of(file));
}

/// What an image is chosen for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ImageSlot {
    /// Whatever it was dropped on.
    UnderPointer,
    NewPicture,
    Sprite(Entity),
    Road(Entity),
    Fill(Entity),
}

/// The user has chosen an image file, which `objects` puts in its slot.
#[derive(Event)]
pub struct ImageChosen {
    pub slot: ImageSlot,
    pub image: ImagePath,
    pub pixels: UVec2,
}

/// Whether a file starts as a PNG or a JPEG does.
pub(super) fn is_image(path: &Path) -> bool {
    let mut start = [0; 4];
    // Opening a pipe could wait for ever.
    let read = path
        .is_file()
        .then(|| File::open(path)?.read_exact(&mut start));
    matches!(read, Some(Ok(()))) && ImageFormat::of(&start).is_some()
}

pub(super) fn choose_image(
    world: &mut World,
    slot: ImageSlot,
    path: &Path,
) -> Result<(), FileError> {
    let bytes = read_bounded(path, MAX_IMAGE_BYTES).map_err(|cause| FileError::Read {
        path: path.into(),
        cause,
    })?;
    let header = ImageHeader::read(&bytes).map_err(|cause| FileError::Content {
        path: path.into(),
        cause,
    })?;
    let folder = world.resource::<ImageFolder>().0.as_deref();
    let name = ImagePath::new(path.file_name().unwrap_or_default().to_string_lossy());
    let image = name.moved(folder_of(path), folder);
    world.trigger(ImageChosen {
        slot,
        image,
        pixels: header.shown_size().into(),
    });
    world.flush();
    Ok(())
}

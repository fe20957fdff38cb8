//! The open scene's images: choosing them, and keeping them found and fresh.
//!
//! A file names its images from its own folder. The open scene names them from the
//! [`ImageFolder`], which stays the same through Save As, so that undo still finds them.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use bevy::asset::AssetPath;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy::window::RequestRedraw;

use super::{POLL_INTERVAL, Stamp};
use crate::draw::{ImageFile, IsInEditor, NamesImage, Texture};
use crate::editor::state::{EditorActive, notify};
use crate::formats::{
    Artwork, CurveFill, CurveRoad, FileError, ImageFormat, ImageHeader, ImagePath, MAX_IMAGE_BYTES,
    Scene, printable,
};

pub(super) fn plugin(app: &mut App) {
    let poll = reload_changed_images.run_if(on_real_timer(POLL_INTERVAL));
    app.init_resource::<ImageFolder>()
        .init_resource::<WatchedImages>()
        .add_systems(
            Update,
            (
                note_images::<Artwork>,
                note_images::<CurveRoad>,
                note_images::<CurveFill>,
                note_if_in_editor,
            ),
        )
        .add_systems(
            Update,
            (poll, wait_for_images).run_if(resource_exists::<Assets<ImageFile>>),
        );
}

/// In a game, its level's folder. The sandbox has none, and its paths are absolute.
#[derive(Resource, Default)]
pub struct ImageFolder(pub Option<PathBuf>);

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
}

/// Renames the images of a scene that was read from `file`, for the open scene.
pub fn adopt_images(world: &World, scene: &mut Scene, file: &Path) {
    let folder = world.resource::<ImageFolder>().0.as_deref();
    for image in scene.images_mut() {
        *image = image.moved(folder_of(file), folder);
    }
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
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| {
            file.take(MAX_IMAGE_BYTES as u64 + 1)
                .read_to_end(&mut bytes)
        })
        .map_err(|cause| FileError::Read {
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
        pixels: header.size.into(),
    });
    world.flush();
    Ok(())
}

/// The sandbox's image files, each as it was last seen. A game's asset server watches its
/// own.
#[derive(Resource, Default)]
pub struct WatchedImages {
    pub stamps: HashMap<PathBuf, Option<Stamp>>,
    pub is_loading: bool,
}

/// Watches each new image, and says why one shows as the placeholder.
fn note_images<C: NamesImage>(
    textures: Query<&Texture<C>, Changed<Texture<C>>>,
    folder: Res<ImageFolder>,
    mut watched: ResMut<WatchedImages>,
    mut commands: Commands,
) {
    let mut failure = None;
    for texture in &textures {
        if let Some(file) = texture.file().filter(|_| folder.0.is_none())
            && !watched.stamps.contains_key(file)
        {
            watched.stamps.insert(file.into(), Stamp::of(file));
        }
        failure = failure.or(texture.error.as_ref().map(|cause| (&texture.path, cause)));
    }
    if let Some((image, cause)) = failure {
        let text = format!("{} is not shown: {cause}", printable(image.file_name()));
        commands.queue(|world: &mut World| notify(world, text));
    }
}

fn reload_changed_images(mut watched: ResMut<WatchedImages>, server: Res<AssetServer>) {
    for (file, seen) in &mut watched.stamps {
        let stamp = Stamp::of(file);
        if std::mem::replace(seen, stamp) != stamp {
            server.reload(AssetPath::from_path(file).into_owned());
        }
    }
}

/// An image arrives from another thread, which would not wake a sleeping window.
fn wait_for_images(
    mut watched: ResMut<WatchedImages>,
    server: Res<AssetServer>,
    mut redraw: MessageWriter<RequestRedraw>,
) {
    let mut loads =
        (watched.stamps.keys()).filter_map(|file| server.get_path_id(AssetPath::from_path(file)));
    watched.is_loading = loads.any(|id| server.load_state(id).is_loading());
    if watched.is_loading {
        redraw.write(RequestRedraw);
    }
}

fn note_if_in_editor(active: Res<EditorActive>, shown: Option<ResMut<IsInEditor>>) {
    if let Some(mut shown) = shown {
        shown.set_if_neq(IsInEditor(active.0));
    }
}

//! Reloading the open scene's images when they change, and saying which are not shown.

use std::path::PathBuf;

use bevy::asset::AssetPath;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::time::common_conditions::on_real_timer;
use bevy::window::RequestRedraw;

use super::{ImageFolder, POLL_INTERVAL, Stamp};
use crate::draw::{ImageFile, NamesImage, Texture};
use crate::editor::state::notify;
use crate::formats::{Artwork, CurveFill, CurveRoad, printable};

pub(super) fn plugin(app: &mut App) {
    let note = (
        note_images::<Artwork>,
        note_images::<CurveRoad>,
        note_images::<CurveFill>,
    );
    let poll = reload_changed_images.run_if(on_real_timer(POLL_INTERVAL));
    let load = (poll, wait_for_images).run_if(resource_exists::<Assets<ImageFile>>);
    app.init_resource::<WatchedImages>()
        .add_systems(Update, (note, load));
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

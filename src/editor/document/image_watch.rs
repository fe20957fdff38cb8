//! Reloading the open scene's images when they change, and saying which are not shown.

use std::collections::{BTreeMap, BTreeSet};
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

/// The hint line has room for so many images of one cause.
const MAX_NAMES: usize = 3;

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

/// Watches each new image, and has those that fail reported.
fn note_images<C: NamesImage>(
    textures: Query<&Texture<C>, Changed<Texture<C>>>,
    folder: Res<ImageFolder>,
    mut watched: ResMut<WatchedImages>,
    mut commands: Commands,
) {
    for texture in &textures {
        if let Some(file) = texture.file().filter(|_| folder.0.is_none())
            && !watched.stamps.contains_key(file)
        {
            watched.stamps.insert(file.into(), Stamp::of(file));
        }
    }
    if textures.iter().any(|texture| texture.error.is_some()) {
        commands.queue(report_failures);
    }
}

/// Names every image that shows as the placeholder, since they fail in different frames.
fn report_failures(world: &mut World) {
    let mut by_cause = BTreeMap::new();
    collect_failures::<Artwork>(world, &mut by_cause);
    collect_failures::<CurveRoad>(world, &mut by_cause);
    collect_failures::<CurveFill>(world, &mut by_cause);
    for (cause, names) in by_cause {
        let first: Vec<_> = names.iter().take(MAX_NAMES).map(String::as_str).collect();
        let listed = printable(&first.join(", ")).to_string();
        let text = match names.len() {
            1 => format!("{listed} is not shown: {cause}"),
            ..=MAX_NAMES => format!("{listed} are not shown: {cause}"),
            count => format!(
                "{listed} and {} more are not shown: {cause}",
                count - MAX_NAMES
            ),
        };
        notify(world, text);
    }
}

fn collect_failures<C: NamesImage>(
    world: &mut World,
    by_cause: &mut BTreeMap<String, BTreeSet<String>>,
) {
    for texture in world.query::<&Texture<C>>().iter(world) {
        if let Some(cause) = &texture.error {
            let names = by_cause.entry(cause.clone()).or_default();
            names.insert(texture.path.file_name().into());
        }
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

//! Scene files as Bevy assets.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;

use super::{CurveSystems, apply_scene};
use crate::formats::Scene;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveSceneRoot>();
    if app.world().contains_resource::<AssetServer>() {
        app.init_asset::<CurveScene>()
            .register_asset_loader(CurveSceneLoader)
            .add_systems(PostUpdate, spawn_scenes.in_set(CurveSystems::Load));
    }
}

/// A scene file, loaded by the asset server.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct CurveScene(pub Scene);

/// Spawns a scene's curves, followers and flocks once it is loaded. Its curves are
/// children of this entity, and despawning it despawns them all.
///
/// With the `hot-reload` feature they follow each save of the file, and followers keep
/// their places. After a broken save they stay as they were, and the asset server logs
/// why.
#[derive(Component, Clone, Debug, Default, PartialEq, Eq, Deref, Reflect)]
#[reflect(Component, Default)]
#[require(Transform)]
pub struct CurveSceneRoot(pub Handle<CurveScene>);

/// Keeps hot reload off a root whose file the editor watches, since that asks before it
/// drops edits.
#[derive(Component)]
pub(crate) struct ReloadedByEditor;

#[derive(TypePath)]
struct CurveSceneLoader;

impl AssetLoader for CurveSceneLoader {
    type Asset = CurveScene;
    type Settings = ();
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        (): &(),
        context: &mut LoadContext<'_>,
    ) -> Result<CurveScene> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        let loaded = Scene::from_bytes(&bytes)?;
        for note in &loaded.notes {
            warn!("{}: {note}", context.path());
        }
        Ok(CurveScene(loaded.scene))
    }

    fn extensions(&self) -> &[&str] {
        &["curves.json"]
    }
}

fn spawn_scenes(
    roots: Query<(Entity, Ref<CurveSceneRoot>, Has<ReloadedByEditor>)>,
    scenes: Res<Assets<CurveScene>>,
    mut events: MessageReader<AssetEvent<CurveScene>>,
    mut commands: Commands,
) {
    let events: Vec<_> = events.read().collect();
    for (entity, root, edited) in &roots {
        let is_loaded = events
            .iter()
            .any(|event| event.is_added(&root.0) || event.is_modified(&root.0));
        if (root.is_changed() || (is_loaded && !edited))
            && let Some(scene) = scenes.get(&root.0).cloned()
        {
            commands.queue(move |world: &mut World| apply_scene(world, entity, &scene));
        }
    }
}

//! Scene files as Bevy assets.

use bevy::asset::io::Reader;
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::saved::AdoptSaved;
use super::{CurveSystems, apply_scene};
use crate::formats::Scene;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveSceneRoot>()
        .add_message::<CurveSceneReady>();
    if app.world().contains_resource::<AssetServer>() {
        app.init_asset::<CurveScene>()
            .register_asset_loader(CurveSceneLoader)
            .add_systems(
                PostUpdate,
                (
                    spawn_scenes.after(AdoptSaved).in_set(CurveSystems::Load),
                    announce_scenes.in_set(CurveSystems::Announce),
                ),
            );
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
#[require(Transform, Visibility, SpawnedScene)]
pub struct CurveSceneRoot(pub Handle<CurveScene>);

/// A [`CurveSceneRoot`] has its objects: its curves are measured, and its followers and
/// boids are in place. It is sent once for each scene that the root is given, and not
/// when that is reloaded.
///
/// Read it as a message, or observe it: on the root, or for all.
#[derive(Message, EntityEvent, Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CurveSceneReady {
    /// The root.
    pub entity: Entity,
}

/// The scene that a root was last given the objects of.
#[derive(Component, Default, PartialEq)]
pub(crate) struct SpawnedScene(pub Option<AssetId<CurveScene>>);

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
    mut roots: Query<(
        Entity,
        Ref<CurveSceneRoot>,
        &mut SpawnedScene,
        Has<ReloadedByEditor>,
    )>,
    scenes: Res<Assets<CurveScene>>,
    mut events: MessageReader<AssetEvent<CurveScene>>,
    mut commands: Commands,
) {
    let events: Vec<_> = events.read().collect();
    for (entity, root, mut spawned, edited) in &mut roots {
        let is_loaded = events
            .iter()
            .any(|event| event.is_added(&root.0) || event.is_modified(&root.0));
        if (root.is_changed() || (is_loaded && !edited))
            && let Some(scene) = scenes.get(&root.0).cloned()
        {
            spawned.set_if_neq(SpawnedScene(Some(root.id())));
            commands.queue(move |world: &mut World| apply_scene(world, entity, &scene));
        }
    }
}

fn announce_scenes(
    roots: Query<(Entity, &SpawnedScene), Changed<SpawnedScene>>,
    mut writer: MessageWriter<CurveSceneReady>,
    mut commands: Commands,
) {
    for (entity, spawned) in &roots {
        if spawned.0.is_some() {
            writer.write(CurveSceneReady { entity });
            commands.trigger(CurveSceneReady { entity });
        }
    }
}

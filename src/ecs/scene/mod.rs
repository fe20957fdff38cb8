//! Between a [`Scene`] value and the entities that are its live copy.
//!
//! Each kind of object has one file here, which implements `SceneObject` and is
//! registered in `kinds`. `snapshot` then reads and writes all kinds alike.

mod access;
#[cfg(feature = "editor")]
mod deleted;
mod kinds;
mod properties;
mod snapshot;

// The kinds of object.
mod curve;
mod flock;
mod follower;
mod junction;
mod picture;
mod props;
mod space_curve;
mod surface;

use bevy::ecs::entity::EntityHashSet;
use bevy::prelude::*;

#[cfg(feature = "draw")]
pub(crate) use kinds::Kinds;
#[cfg(feature = "editor")]
pub(crate) use {
    deleted::{delete_object, deleted_objects, despawn_deleted, is_deleted, register_parts},
    kinds::kind_of,
    snapshot::{Snapshot, entities_by_name, read_objects, spawn_object},
};

use super::Look;
use crate::formats::Scene;
use crate::motion::Cue;
use crate::properties::Properties;
use access::{Reader, Writer};
use kinds::SceneObject;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<SceneOf>()
        .register_type::<SceneObjects>()
        .register_type::<Look>()
        .register_type::<Properties>()
        // Bevy doesn't register the values of a `BTreeMap` along with it.
        .register_type::<Cue>();
    #[cfg(feature = "editor")]
    app.add_plugins(deleted::plugin);
}

/// Marks an object, such as a curve or a flock, as part of the scene whose root is this
/// entity.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = SceneObjects)]
pub struct SceneOf(pub Entity);

/// A scene's objects, those of each kind in the order of the file.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = SceneOf, linked_spawn)]
#[require(bevy_camera::visibility::Visibility)]
pub struct SceneObjects(Vec<Entity>);

/// Makes the objects under `root` those of `scene`.
///
/// Objects are matched by name, and only what differs is written. So followers and
/// boids keep their progress, curves that are the same are not rebuilt, and a game's
/// own components stay. So do references to entities outside the scene, such as a
/// player that a flock flees.
pub fn apply_scene(world: &mut World, root: Entity, scene: &Scene) {
    let by_name = snapshot::entities_by_name(world, root);
    let written = snapshot::write_objects(world, root, scene, by_name, &default());
    let kept: EntityHashSet = written.into_iter().collect();
    let gone: Vec<Entity> = objects(world, root)
        .map(|object| object.id())
        .filter(|object| !kept.contains(object))
        .collect();
    // From the end, where the list of objects finds each at once.
    for object in gone.into_iter().rev() {
        world.despawn(object);
    }
}

/// The objects under `root` as a scene, without a view or a caption. A follower whose
/// curve is not among them is left out, since a file has no way to name it.
///
/// An object without a name, or with that of an earlier one of its kind, has its entity
/// added to its name.
pub fn snapshot_scene(world: &World, root: Entity) -> Scene {
    snapshot::read_scene(world, root).0
}

pub(crate) fn objects(world: &World, root: Entity) -> impl Iterator<Item = EntityRef<'_>> {
    let listed = world.get::<SceneObjects>(root);
    listed
        .into_iter()
        .flat_map(|listed| &listed.0)
        .filter_map(|&entity| world.get_entity(entity).ok())
}

//! Objects that the editor has deleted, and may have to bring back.
//!
//! A game may have given an object components and children that no snapshot holds, and
//! may have kept its entity. So a deleted object is not despawned: it leaves the scene
//! and is [`Disabled`], which hides it from every query and from the renderer.

use bevy::ecs::entity_disabling::Disabled;
use bevy::prelude::*;

use super::SceneOf;
use crate::ecs::{Boids, ConvoyMembers, CurvePath, Follows, PropList};

pub(super) fn plugin(app: &mut App) {
    register_parts::<Children>(app);
    register_parts::<Boids>(app);
    register_parts::<ConvoyMembers>(app);
    register_parts::<PropList>(app);
}

/// The root of the scene that an object was deleted from.
#[derive(Component, PartialEq)]
#[relationship(relationship_target = DeletedObjects)]
struct DeletedFrom(Entity);

#[derive(Component)]
#[relationship_target(relationship = DeletedFrom, linked_spawn)]
struct DeletedObjects(Vec<Entity>);

/// What was disabled by deleting an object, itself included. Whatever a game had
/// disabled already is not among these, and stays so.
#[derive(Component)]
struct DisabledByDeletion(Vec<Entity>);

/// For each registered relationship, a function that lists an entity's parts.
#[derive(Resource, Clone, Default)]
struct PartLists(Vec<fn(EntityRef) -> Vec<Entity>>);

/// Has the entities that an object lists in `T` deleted and revived with it. Every
/// `linked_spawn` relationship of an object needs this.
pub(crate) fn register_parts<T: RelationshipTarget>(app: &mut App) {
    let mut lists = app.world_mut().get_resource_or_init::<PartLists>();
    lists.0.push(|owner| {
        let parts = owner.get::<T>();
        parts.into_iter().flat_map(T::iter).collect()
    });
}

pub(crate) fn is_deleted(world: &World, root: Entity, object: Entity) -> bool {
    world.get(object) == Some(&DeletedFrom(root))
}

/// The scene's deleted objects, the latest last.
pub(crate) fn deleted_objects(world: &World, root: Entity) -> Vec<Entity> {
    let deleted = world.get::<DeletedObjects>(root);
    deleted.map_or(Vec::new(), |deleted| deleted.0.clone())
}

/// Takes an object out of its scene, and disables it with its parts and theirs.
pub(crate) fn delete_object(world: &mut World, root: Entity, object: Entity) {
    if world.get(object) != Some(&SceneOf(root)) {
        return;
    }
    world.entity_mut(object).remove::<SceneOf>();
    let lists = world.resource::<PartLists>().clone();
    let mut disabled = Vec::new();
    let mut waiting = vec![object];
    while let Some(entity) = waiting.pop() {
        let Ok(mut part) = world.get_entity_mut(entity) else {
            continue;
        };
        // A game may have made one of the scene's objects the child of another.
        if part.contains::<SceneOf>() || part.contains::<DeletedFrom>() {
            continue;
        }
        waiting.extend(lists.0.iter().flat_map(|list| list(part.as_readonly())));
        if !part.contains::<Disabled>() {
            part.insert(Disabled);
            disabled.push(entity);
        }
    }
    if let Ok(mut object) = world.get_entity_mut(object) {
        object.insert((DeletedFrom(root), DisabledByDeletion(disabled)));
    }
}

/// Puts an object back in its scene if it is deleted, and returns whether it was.
pub(super) fn revive_object(world: &mut World, root: Entity, object: Entity) -> bool {
    if !is_deleted(world, root, object) {
        return false;
    }
    let mut object = world.entity_mut(object);
    let disabled = object.take::<DisabledByDeletion>();
    object.remove::<DeletedFrom>().insert(SceneOf(root));
    for entity in disabled.into_iter().flat_map(|disabled| disabled.0) {
        let Ok(mut part) = world.get_entity_mut(entity) else {
            continue;
        };
        part.remove::<Disabled>();
        let curve = part.get::<Follows>().map(|follows| follows.0);
        mark_all_changed(part);
        // A timetable or a corridor is made again only when its curve changes.
        if let Some(mut path) = curve.and_then(|curve| world.get_mut::<CurvePath>(curve)) {
            path.set_changed();
        }
    }
    true
}

/// Systems that act on change have missed whatever happened around a disabled entity.
fn mark_all_changed(mut entity: EntityWorldMut) {
    let components = entity.archetype().components().to_vec();
    for id in components {
        // An immutable component, such as a relationship, refuses this.
        if let Ok(mut component) = entity.get_mut_by_id(id) {
            component.set_changed();
        }
    }
}

/// Despawns the scene's deleted objects, but for those that may still come back.
pub(crate) fn despawn_deleted(world: &mut World, root: Entity, keep: impl Fn(Entity) -> bool) {
    let deleted = deleted_objects(world, root);
    for object in deleted.into_iter().rev().filter(|&object| !keep(object)) {
        world.try_despawn(object).ok();
    }
}

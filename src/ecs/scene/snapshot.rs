//! Reading and writing the objects of a scene, whatever their kinds.

use std::borrow::Cow;

use bevy::ecs::entity::{EntityHashMap, EntityHashSet};
use bevy::prelude::*;

use super::kinds::{Codec, kind_of};
use super::{Reader, SceneObjects, SceneOf, Writer, objects};
use crate::formats::{ByName, Dependence, Entry, NameSet, ObjectKind, Scene};

/// A scene's objects, each with its identity. Unlike a name, an entity outlasts a
/// rename, and holds what a game has added.
#[cfg(feature = "editor")]
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Snapshot {
    pub scene: Scene,
    pub entities: ByName<Entity>,
}

#[cfg(feature = "editor")]
impl Snapshot {
    pub fn take(world: &World, root: Entity) -> Self {
        let (scene, entities) = read_scene(world, root);
        Self { scene, entities }
    }

    /// The kind and the name of each entity.
    pub fn names(&self) -> EntityHashMap<(ObjectKind, &str)> {
        by_entity(&self.entities)
    }

    /// The names of those entities that it holds.
    pub fn names_of(&self, entities: impl IntoIterator<Item = Entity>) -> NameSet {
        let all = self.names();
        let mut names = NameSet::default();
        for &(kind, name) in entities.into_iter().filter_map(|entity| all.get(&entity)) {
            names.insert(kind, name, ());
        }
        names
    }

    /// Makes the world hold these objects in place of the `replaced` ones, and touches
    /// no others. Those that go are only [deleted](super::deleted), so they can come
    /// back.
    ///
    /// An object that has no entity, or whose entity a game has despawned, gets a new
    /// one, which is noted here.
    pub fn restore(&mut self, world: &mut World, root: Entity, replaced: &ByName<Entity>) {
        let wanted = self.scene.entries().filter_map(|it| self.entities.of(it));
        let revived = wanted
            .copied()
            .filter(|&entity| super::deleted::revive_object(world, root, entity))
            .collect();
        let known = std::mem::take(&mut self.entities);
        let written = write_objects(world, root, &self.scene, known, &revived);
        for ((_, entry), &entity) in writable_entries(&self.scene).zip(&written) {
            self.entities.insert(entry.kind(), entry.name(), entity);
        }

        let kept: EntityHashSet = written.into_iter().collect();
        let gone: EntityHashSet = (replaced.iter())
            .map(|(.., &entity)| entity)
            .filter(|entity| !kept.contains(entity))
            .collect();
        // From the end, where the list of objects finds each at once.
        let listed: Vec<Entity> = objects(world, root).map(|object| object.id()).collect();
        for object in listed.into_iter().rev().filter(|it| gone.contains(it)) {
            super::deleted::delete_object(world, root, object);
        }
    }
}

/// The scene's objects, and their entities.
pub(super) fn read_scene(world: &World, root: Entity) -> (Scene, ByName<Entity>) {
    let all = entities_by_name(world, root);
    let table = by_entity(&all);
    let names = |entity| table.get(&entity).map(|&(kind, name)| (kind, name.into()));
    let mut scene = Scene::default();
    let mut entities = ByName::default();
    let mut left_out = NameSet::default();
    for object in objects(world, root) {
        let reader = Reader {
            object,
            names: &names,
        };
        let Some(&(kind, name)) = table.get(&object.id()) else {
            continue;
        };
        if (Codec::of(kind).read)(&reader, &mut scene) {
            entities.insert(kind, name, object.id());
        } else {
            left_out.insert(kind, name, ());
        }
    }
    // A follower may be on its way to a junction that has lost all its knots.
    if !left_out.is_empty() {
        scene.remove_objects(left_out);
    }
    (scene, entities)
}

/// The entries of some objects, at a cost that doesn't grow with their scene. The names
/// in them are not made unique, and their references dangle.
#[cfg(feature = "editor")]
pub(crate) fn read_objects<'w>(
    world: &'w World,
    objects: impl IntoIterator<Item = EntityRef<'w>>,
) -> Scene {
    let names = |entity: Entity| {
        let object = world.get_entity(entity).ok()?;
        let name = object.get::<Name>().map_or("", Name::as_str);
        Some((kind_of(object)?, name.into()))
    };
    let mut scene = Scene::default();
    for object in objects {
        if let Some(kind) = kind_of(object) {
            (Codec::of(kind).read)(
                &Reader {
                    object,
                    names: &names,
                },
                &mut scene,
            );
        }
    }
    scene
}

/// All the scene's objects, by the names that their entries get.
pub(crate) fn entities_by_name(world: &World, root: Entity) -> ByName<Entity> {
    let mut entities = ByName::default();
    for object in objects(world, root) {
        let Some(kind) = kind_of(object) else {
            continue;
        };
        let name = match object.get::<Name>() {
            Some(name) if !entities.contains(kind, name) => Cow::from(name.as_str()),
            _ => Cow::from(unique_name(object)),
        };
        entities.insert(kind, &name, object.id());
    }
    entities
}

fn by_entity(entities: &ByName<Entity>) -> EntityHashMap<(ObjectKind, &str)> {
    let named = entities.iter();
    named
        .map(|(kind, name, &entity)| (entity, (kind, name)))
        .collect()
}

/// What an object is called if a game has given it no name, or one that is taken.
fn unique_name(object: EntityRef) -> String {
    match object.get::<Name>() {
        Some(name) => format!("{name} {}", object.id()),
        None => object.id().to_string(),
    }
}

/// Writes each entry to the entity that is `known` for it, or else to a new one. Returns
/// the entities in the order of [`writable_entries`].
///
/// An object that reads as its entry is left alone, unless it is just `revived`: such a
/// one may refer to objects that were deleted meanwhile, which reading doesn't show.
pub(super) fn write_objects(
    world: &mut World,
    root: Entity,
    scene: &Scene,
    mut known: ByName<Entity>,
    revived: &EntityHashSet,
) -> Vec<Entity> {
    let Ok(mut parent) = world.get_entity_mut(root) else {
        return Vec::new();
    };
    parent.insert_if_new(Transform::IDENTITY);

    // All get their entities and their names first, since any may refer to any other.
    let entries: Vec<_> = writable_entries(scene).collect();
    let mut entities = ByName::default();
    let mut written = Vec::new();
    for &(_, entry) in &entries {
        let entity = known
            .remove(entry.kind(), entry.name())
            .filter(|&entity| world.get(entity) == Some(&SceneOf(root)))
            .unwrap_or_else(|| spawn_object(world, root, entry.kind(), entry.name()).id());
        rename(world, entity, entry.name());
        entities.insert(entry.kind(), entry.name(), entity);
        written.push(entity);
    }
    // So an object that is about to go doesn't take the name of one that stays.
    list_first(world, root, &written);

    let all = entities_by_name(world, root);
    let table = by_entity(&all);
    let names = |entity| table.get(&entity).map(|&(kind, name)| (kind, name.into()));
    for (&(index, entry), &entity) in entries.iter().zip(&written) {
        // A game's observer may have despawned it meanwhile.
        let Ok(object) = world.get_entity_mut(entity) else {
            continue;
        };
        let codec = Codec::of(entry.kind());
        let reader = Reader {
            object: object.as_readonly(),
            names: &names,
        };
        if revived.contains(&entity) || !(codec.reads_as)(scene, index, &reader) {
            let entities = &entities;
            (codec.write)(
                scene,
                index,
                &mut Writer {
                    object,
                    entities,
                    root,
                },
            );
        }
    }
    written
}

/// An object that is called by its [`unique_name`] keeps the one that a game gave it.
fn rename(world: &mut World, object: Entity, name: &str) {
    let Ok(mut object) = world.get_entity_mut(object) else {
        return;
    };
    let is_named = object.get::<Name>().is_some_and(|own| own.as_str() == name);
    if !is_named && unique_name(object.as_readonly()) != name {
        object.insert(Name::new(name.to_owned()));
    }
}

/// The entries, each with its index in its list. In a scene that is not valid, one that
/// is made of a missing object is left out.
fn writable_entries(scene: &Scene) -> impl Iterator<Item = (usize, &dyn Entry)> {
    let names: NameSet = scene.entries().collect();
    let incomplete: NameSet = scene
        .edges()
        .filter(|edge| edge.dependence == Dependence::MadeOf)
        .filter(|edge| !names.contains(edge.target, edge.name))
        .map(|edge| edge.from)
        .collect();
    ObjectKind::ALL
        .into_iter()
        .flat_map(|kind| scene.entries_of(kind).enumerate())
        .filter(move |&(_, entry)| !incomplete.has(entry))
}

/// Spawns an object of the scene, which has yet to get the components of its kind.
pub(crate) fn spawn_object<'w>(
    world: &'w mut World,
    root: Entity,
    kind: ObjectKind,
    name: &str,
) -> EntityWorldMut<'w> {
    let mut object = world.spawn((Name::new(name.to_owned()), SceneOf(root)));
    if Codec::of(kind).is_child_of_root {
        object.insert(ChildOf(root));
    }
    object
}

/// Puts these objects at the start of the scene's list, in this order.
fn list_first(world: &mut World, root: Entity, first: &[Entity]) {
    let Some(mut listed) = world.get_mut::<SceneObjects>(root) else {
        return;
    };
    if !listed.0.starts_with(first) {
        let ranks: EntityHashMap<usize> = first.iter().copied().zip(0..).collect();
        let rank = |object: &Entity| ranks.get(object).copied().unwrap_or(usize::MAX);
        listed.0.sort_by_cached_key(rank);
    }
}

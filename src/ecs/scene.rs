//! Between a [`Scene`] value and the entities that are its live copy.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{CurveShape, Flock, Follower, Follows};
use crate::formats::{Art, CurveEntry, FlockEntry, FollowerEntry, Rgb, Scene};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<SceneOf>().register_type::<SceneObjects>().register_type::<Look>();
}

/// Marks a curve, follower or flock as part of the scene whose root is this entity.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = SceneObjects)]
pub struct SceneOf(pub Entity);

/// A scene's curves, followers and flocks, each sort in the order of the file.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = SceneOf, linked_spawn)]
pub struct SceneObjects(Vec<Entity>);

/// Asks the `draw` feature to draw a curve, a follower or a flock. Objects of a scene have one.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[non_exhaustive]
pub struct Look {
    /// Its sRGB colour. Without one it takes the palette's.
    pub color: Option<[u8; 3]>,
    /// A follower's picture.
    pub art: Art,
}

impl Look {
    fn new(color: Option<Rgb>, art: Art) -> Self {
        Self { color: color.map(|Rgb(color)| color), art }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Curve,
    Follower,
    Flock,
}

/// Makes the objects under `root` those of `scene`.
///
/// Objects are matched by name, and only what differs is written. So followers and boids keep
/// their progress, curves that are the same are not rebuilt, and a game's own components stay.
pub fn apply_scene(world: &mut World, root: Entity, scene: &Scene) {
    if world.get_entity(root).is_err() {
        return;
    }
    let mut unclaimed: HashMap<(Sort, String), Entity> = objects(world, root)
        .filter_map(|object| Some(((sort_of(object)?, name_of(object)), object.id())))
        .collect();
    let mut order = Vec::new();
    let mut claim = |world: &mut World, sort, name: &str, look: Look| {
        let spawn = || world.spawn((Name::new(name.to_owned()), SceneOf(root))).id();
        let entity = unclaimed.remove(&(sort, name.to_owned())).unwrap_or_else(spawn);
        set(world, entity, Some(look));
        order.push(entity);
        entity
    };

    let mut curves = HashMap::new();
    for entry in &scene.curves {
        let entity = claim(world, Sort::Curve, &entry.name, Look::new(entry.color, default()));
        set(world, entity, Some(CurveShape(entry.curve.clone())));
        curves.insert(&entry.name, Follows(entity));
    }
    for entry in &scene.followers {
        let entity = claim(world, Sort::Follower, &entry.name, Look::new(entry.color, entry.sprite));
        set(world, entity, Some(Follower { speed: entry.speed, repeat: entry.repeat, start: entry.start }));
        set(world, entity, curves.get(&entry.curve).copied());
    }
    for entry in &scene.flocks {
        let entity = claim(world, Sort::Flock, &entry.name, Look::new(entry.color, default()));
        set(world, entity, Some(Flock { count: entry.count, seed: entry.seed, rules: entry.rules.clone() }));
        set(world, entity, entry.curve.as_ref().and_then(|name| curves.get(name)).copied());
    }

    let claimed: bevy::ecs::entity::EntityHashSet = order.iter().copied().collect();
    let gone: Vec<_> =
        objects(world, root).map(|object| object.id()).filter(|id| !claimed.contains(id)).collect();
    for entity in gone.into_iter().rev() {
        world.despawn(entity);
    }
    if let Some(mut listed) = world.get_mut::<SceneObjects>(root).filter(|listed| listed.0 != order) {
        listed.0 = order;
    }
}

/// The objects under `root` as a scene, without a view or a caption. A follower whose curve is not
/// among them is left out, since a file has no way to name it.
pub fn snapshot_scene(world: &World, root: Entity) -> Scene {
    let mut scene = Scene::default();
    for object in objects(world, root) {
        let (name, look) = (name_of(object), object.get::<Look>().copied().unwrap_or_default());
        let color = look.color.map(Rgb);
        let curve = object.get::<Follows>().and_then(|follows| world.get_entity(follows.0).ok());
        let curve = curve.filter(|curve| curve.get() == Some(&SceneOf(root))).map(name_of);
        if let Some(CurveShape(curve)) = object.get() {
            scene.curves.push(CurveEntry { name, curve: curve.clone(), color });
        } else if let Some(&Flock { count, seed, ref rules }) = object.get() {
            scene.flocks.push(FlockEntry { name, count, seed, curve, rules: rules.clone(), color });
        } else if let Some((&Follower { speed, repeat, start }, curve)) = object.get().zip(curve) {
            scene.followers.push(FollowerEntry {
                name,
                curve,
                speed,
                repeat,
                start,
                sprite: look.art,
                color,
            });
        }
    }
    scene
}

fn objects(world: &World, root: Entity) -> impl Iterator<Item = EntityRef<'_>> {
    let listed = world.get::<SceneObjects>(root).into_iter().flat_map(|listed| &listed.0);
    listed.filter_map(|&entity| world.get_entity(entity).ok())
}

fn sort_of(object: EntityRef) -> Option<Sort> {
    let curve = object.contains::<CurveShape>().then_some(Sort::Curve);
    curve
        .or(object.contains::<Flock>().then_some(Sort::Flock))
        .or(object.contains::<Follower>().then_some(Sort::Follower))
}

fn name_of(object: EntityRef) -> String {
    object.get::<Name>().map_or_else(|| object.id().to_string(), |name| name.as_str().to_owned())
}

/// Inserts or removes a component, unless it is as wanted already.
fn set<C: Component + PartialEq>(world: &mut World, entity: Entity, wanted: Option<C>) {
    let mut entity = world.entity_mut(entity);
    if entity.get::<C>() != wanted.as_ref() {
        match wanted {
            Some(component) => entity.insert(component),
            None => entity.remove::<C>(),
        };
    }
}

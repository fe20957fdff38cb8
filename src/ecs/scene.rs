//! Between a [`Scene`] value and the entities that are its live copy.

use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::{
    Convoy, CurveCues, CurveShape, Flock, Follower, Follows, Look, RideSpeed, SpaceShape,
    SurfaceShape,
};
use crate::formats::{
    CurveEntry, FlockEntry, FollowerEntry, Rgb, Scene, SpaceCurveEntry, SurfaceEntry,
};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<SceneOf>()
        .register_type::<SceneObjects>()
        .register_type::<Look>();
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Sort {
    Curve,
    Follower,
    Flock,
    SpaceCurve,
    Surface,
}

/// Makes the objects under `root` those of `scene`.
///
/// Objects are matched by name, and only what differs is written. So followers and
/// boids keep their progress, curves that are the same are not rebuilt, and a game's
/// own components stay.
pub fn apply_scene<'a>(world: &mut World, root: Entity, scene: &'a Scene) {
    let Ok(mut parent) = world.get_entity_mut(root) else {
        return;
    };
    parent.insert_if_new(Transform::IDENTITY);
    let mut unclaimed: HashMap<(Sort, String), Entity> = objects(world, root)
        .filter_map(|object| Some(((sort_of(object)?, name_of(object)), object.id())))
        .collect();
    let mut order = Vec::new();
    let mut claim = |world: &mut World, sort, name: &str, look: Look| {
        let spawn = || {
            world
                .spawn((Name::new(name.to_owned()), SceneOf(root)))
                .id()
        };
        let entity = unclaimed
            .remove(&(sort, name.to_owned()))
            .unwrap_or_else(spawn);
        set(world, entity, Some(look));
        order.push(entity);
        entity
    };

    let mut curves = HashMap::new();
    for entry in &scene.curves {
        let entity = claim(
            world,
            Sort::Curve,
            &entry.name,
            Look {
                locked: entry.locked,
                ..Look::new(entry.color, entry.hidden)
            },
        );
        let mut object = world.entity_mut(entity);
        if object
            .get::<CurveShape>()
            .is_none_or(|shape| shape.0 != entry.curve)
        {
            // Written together, or the cues would be carried over from the old shape.
            object
                .insert((
                    CurveShape(entry.curve.clone()),
                    CurveCues(entry.cues.clone()),
                ))
                .insert_if_new(ChildOf(root));
        }
        set(world, entity, Some(CurveCues(entry.cues.clone())));
        curves.insert(&entry.name, entity);
    }
    for entry in &scene.followers {
        let entity = claim(
            world,
            Sort::Follower,
            &entry.name,
            Look {
                art: entry.sprite,
                ..Look::new(entry.color, entry.hidden)
            },
        );
        let convoy = Convoy {
            count: entry.count,
            spacing: entry.spacing,
        };
        set(
            world,
            entity,
            Some(Follower {
                motion: entry.motion,
                easing: entry.easing.into(),
            }),
        );
        set(world, entity, (convoy != Convoy::of(1)).then_some(convoy));
        set(
            world,
            entity,
            curves.get(&entry.curve).copied().map(Follows),
        );
    }
    let mut shaping = curves.clone();
    for entry in &scene.space_curves {
        let entity = claim(
            world,
            Sort::SpaceCurve,
            &entry.name,
            Look::new(entry.color, entry.hidden),
        );
        set(world, entity, Some(SpaceShape(entry.curve.clone())));
        set(world, entity, entry.speed.map(RideSpeed));
        shaping.insert(&entry.name, entity);
    }
    for entry in &scene.surfaces {
        if let Some(surface) = entry
            .surface
            .with_references(|name| shaping.get(name).copied())
        {
            let entity = claim(
                world,
                Sort::Surface,
                &entry.name,
                Look::new(entry.color, entry.hidden),
            );
            set(world, entity, Some(SurfaceShape(surface)));
        }
    }
    let claim_flock = |entry: &'a FlockEntry| {
        (
            &entry.name,
            claim(
                world,
                Sort::Flock,
                &entry.name,
                Look::new(entry.color, entry.hidden),
            ),
        )
    };
    let flocks: HashMap<_, _> = scene.flocks.iter().map(claim_flock).collect();
    for entry in &scene.flocks {
        let find = |names: &[String], among: &HashMap<&String, Entity>| {
            names
                .iter()
                .filter_map(|name| among.get(name).copied())
                .collect()
        };
        let (chases, flees, walls) = (
            find(&entry.chases, &flocks),
            find(&entry.flees, &flocks),
            find(&entry.walls, &curves),
        );
        let entity = flocks[&entry.name];
        set(
            world,
            entity,
            Some(Flock {
                count: entry.count,
                seed: entry.seed,
                rules: entry.rules.clone(),
                chases,
                flees,
                walls,
            }),
        );
        set(
            world,
            entity,
            entry
                .curve
                .as_ref()
                .and_then(|name| curves.get(name))
                .copied()
                .map(Follows),
        );
    }

    let claimed: bevy::ecs::entity::EntityHashSet = order.iter().copied().collect();
    let gone: Vec<_> = objects(world, root)
        .map(|object| object.id())
        .filter(|id| !claimed.contains(id))
        .collect();
    for entity in gone.into_iter().rev() {
        world.despawn(entity);
    }
    if let Some(mut listed) = world
        .get_mut::<SceneObjects>(root)
        .filter(|listed| listed.0 != order)
    {
        listed.0 = order;
    }
}

/// The objects under `root` as a scene, without a view or a caption. A follower whose
/// curve is not among them is left out, since a file has no way to name it.
pub fn snapshot_scene(world: &World, root: Entity) -> Scene {
    let name_in_scene = |entity: Entity| {
        world
            .get_entity(entity)
            .ok()
            .filter(|object| object.get() == Some(&SceneOf(root)))
            .map(name_of)
    };
    let names = |entities: &[Entity]| entities.iter().copied().filter_map(name_in_scene).collect();
    let mut scene = Scene::default();
    for object in objects(world, root) {
        let Look {
            color,
            art: sprite,
            hidden,
            locked,
        } = object.get().copied().unwrap_or_default();
        let (name, color) = (name_of(object), color.map(Rgb));
        let curve = object
            .get::<Follows>()
            .and_then(|follows| name_in_scene(follows.0));
        if let Some(CurveShape(curve)) = object.get() {
            let cues = object
                .get::<CurveCues>()
                .map(|cues| cues.0.clone())
                .unwrap_or_default();
            scene.curves.push(CurveEntry {
                name,
                curve: curve.clone(),
                color,
                hidden,
                locked,
                cues,
            });
        } else if let Some(SpaceShape(curve)) = object.get() {
            let speed = object.get::<RideSpeed>().map(|speed| speed.0);
            scene.space_curves.push(SpaceCurveEntry {
                name,
                curve: curve.clone(),
                speed,
                color,
                hidden,
            });
        } else if let Some(SurfaceShape(surface)) = object.get() {
            let surface = surface.with_references(|&curve| name_in_scene(curve));
            scene.surfaces.extend(surface.map(|surface| SurfaceEntry {
                name,
                surface,
                color,
                hidden,
            }));
        } else if let Some(flock @ &Flock { count, seed, .. }) = object.get() {
            let (chases, flees, walls) = (
                names(&flock.chases),
                names(&flock.flees),
                names(&flock.walls),
            );
            scene.flocks.push(FlockEntry {
                name,
                count,
                seed,
                curve,
                rules: flock.rules.clone(),
                chases,
                flees,
                walls,
                color,
                hidden,
            });
        } else if let Some((&Follower { motion, easing }, curve)) = object.get().zip(curve) {
            let Convoy { count, spacing } = object.get().copied().unwrap_or(Convoy::of(1));
            scene.followers.push(FollowerEntry {
                name,
                curve,
                motion,
                easing: easing.into(),
                count,
                spacing,
                sprite,
                color,
                hidden,
            });
        }
    }
    scene
}

pub(crate) fn objects(world: &World, root: Entity) -> impl Iterator<Item = EntityRef<'_>> {
    let listed = world
        .get::<SceneObjects>(root)
        .into_iter()
        .flat_map(|listed| &listed.0);
    listed.filter_map(|&entity| world.get_entity(entity).ok())
}

fn sort_of(object: EntityRef) -> Option<Sort> {
    let curve = object.contains::<CurveShape>().then_some(Sort::Curve);
    curve
        .or(object.contains::<Flock>().then_some(Sort::Flock))
        .or(object.contains::<Follower>().then_some(Sort::Follower))
        .or(object.contains::<SpaceShape>().then_some(Sort::SpaceCurve))
        .or(object.contains::<SurfaceShape>().then_some(Sort::Surface))
}

fn name_of(object: EntityRef) -> String {
    object
        .get::<Name>()
        .map_or_else(|| object.id().to_string(), |name| name.as_str().to_owned())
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

//! Every change that the editor makes to a scene, as a value.

pub(super) mod clipboard;
mod curves;
mod structure;

use std::collections::BTreeSet;

use bevy::prelude::*;

pub(super) use curves::{CurveCommand, about, delete, transform};

use crate::ecs::{
    Convoy, CurveCues, CurvePath, CurveShape, Flock, FollowedBy, Follower, Follows, Look, SceneObjects,
    SceneOf,
};
use crate::editor::document::{Document, notify};
use crate::editor::history::History;
use crate::editor::selection::Selection;
use crate::editor::viewport::Viewport;
use crate::formats::{MAX_BOIDS, MAX_FOLLOWERS, Scene};
use crate::geometry::{Curve, DVec2, End, Join};
use crate::motion::Cues;

/// A change to the scene. One that can't be made changes nothing, and says why.
#[derive(Clone, Debug)]
pub(in crate::editor) enum Edit {
    AddCurve(Curve),
    AddFollower {
        curve: Entity,
    },
    AddFlock {
        curve: Option<Entity>,
    },
    Shape(Entity, Curve),
    Follower(Entity, Follower),
    Convoy(Entity, Option<Convoy>),
    Flock(Entity, Flock),
    Cues(Entity, Cues),
    Look(Entity, Look),
    Follow(Entity, Option<Entity>),
    Rename(Entity, String),
    /// Brings one end of an open curve to another, and makes the two curves one.
    Attach {
        moved: (Entity, End),
        to: (Entity, End),
        join: Join,
    },
    /// Cuts a curve at these knots.
    Break(Entity, BTreeSet<usize>),
    /// Adds the objects of another scene.
    Merge(Scene),
    /// Deletes an object, and with a curve its followers.
    Delete(Entity),
}

type Refusal = Box<dyn std::error::Error>;

impl Command for Edit {
    type Out = ();

    fn apply(self, world: &mut World) {
        world.resource_mut::<Viewport>().hold_still();
        match self.make(world) {
            Ok(()) => world.resource_mut::<History>().note_edit(),
            Err(refusal) => notify(world, format!("Not done: {refusal}")),
        }
    }
}

impl Edit {
    fn make(self, world: &mut World) -> Result<(), Refusal> {
        match self {
            Self::Shape(curve, _) | Self::Cues(curve, _) | Self::Delete(curve)
                if world.get::<Look>(curve).is_some_and(|look| look.locked) =>
            {
                Err("the curve is locked".into())
            }
            Self::AddCurve(curve) => {
                curve.validate()?;
                add(world, curve.kind().name(), CurveShape(curve));
                Ok(())
            }
            Self::AddFollower { curve } => {
                // A lap of about eight seconds suits a curve of any size.
                let length = world.get::<CurvePath>(curve).ok_or("the curve is gone")?.length();
                let speed = format!("{:.1e}", length / 8.0).parse().ok().filter(|&speed| speed > 0.0);
                add(world, "follower", (speed.map(Follower::at_speed).unwrap_or_default(), Follows(curve)));
                Ok(())
            }
            Self::AddFlock { curve } => {
                let flock = Flock::new(120);
                check_boids(world, Entity::PLACEHOLDER, &flock)?;
                let flock = add(world, "flock", flock);
                Self::Follow(flock, curve).make(world)
            }
            Self::Shape(curve, shape) if shape.anchor_count() == 0 => Self::Delete(curve).make(world),
            Self::Shape(curve, shape) => {
                shape.validate()?;
                let (old, cues) = world.get_entity(curve)?.get_components::<(&CurveShape, &CurveCues)>()?;
                let had = cues.len();
                let cues = if cues.is_empty() {
                    Cues::new()
                } else {
                    shape.carry_cues(cues, &old.anchors().collect::<Vec<_>>())
                };
                if cues.len() < had {
                    notify(world, "Markers, waits and speed factors went with the knots that are gone");
                }
                insert(world, curve, (CurveShape(shape), CurveCues(cues)))
            }
            Self::Follower(entity, follower) => insert(world, entity, follower),
            Self::Flock(entity, flock) => {
                check_boids(world, entity, &flock).and_then(|()| insert(world, entity, flock))
            }
            Self::Convoy(entity, Some(convoy)) => {
                let others =
                    objects(world).filter(|object| object.id() != entity && object.contains::<Follower>());
                let count: usize =
                    others.map(|other| other.get::<Convoy>().map_or(1, |convoy| convoy.count)).sum();
                if count + convoy.count > MAX_FOLLOWERS {
                    return Err(format!("a scene holds at most {MAX_FOLLOWERS} followers").into());
                }
                insert(world, entity, convoy)
            }
            Self::Convoy(entity, None) => remove::<Convoy>(world, entity),
            Self::Cues(curve, cues) => insert(world, curve, CurveCues(cues)),
            Self::Look(entity, look) => insert(world, entity, look),
            Self::Follow(entity, Some(curve)) => insert(world, entity, Follows(curve)),
            Self::Follow(entity, None) => remove::<Follows>(world, entity),
            Self::Rename(_, name) if name.is_empty() => Err("a name can't be empty".into()),
            Self::Rename(_, name) if is_taken(world, &name) => {
                Err(format!("the name {name:?} is taken").into())
            }
            Self::Rename(entity, name) => insert(world, entity, Name::new(name)),
            Self::Attach { moved, to, join } => structure::attach(world, moved, to, join),
            Self::Break(curve, knots) => structure::break_at(world, curve, knots),
            Self::Merge(scene) => structure::merge(world, scene),
            Self::Delete(entity) => {
                for user in users_of(world, entity) {
                    if world.entity(user).contains::<Follower>() {
                        world.despawn(user);
                    }
                }
                world.get_entity_mut(entity)?.despawn();
                Ok(())
            }
        }
    }
}

fn insert(world: &mut World, entity: Entity, component: impl Bundle) -> Result<(), Refusal> {
    world.get_entity_mut(entity).map_err(|_| "the object is gone")?.insert(component);
    Ok(())
}

fn remove<C: Component>(world: &mut World, entity: Entity) -> Result<(), Refusal> {
    world.get_entity_mut(entity)?.remove::<C>();
    Ok(())
}

/// Spawns an object with a name like `spline 2`, and selects it.
fn add(world: &mut World, stem: &str, object: impl Bundle) -> Entity {
    let (name, root) =
        (Name::new(numbered(stem, |name| is_taken(world, name))), world.resource::<Document>().root);
    let mut entity = world.spawn((object, name, Look::default(), SceneOf(root)));
    if entity.contains::<CurveShape>() {
        entity.insert(ChildOf(root));
    }
    let entity = entity.id();
    world.insert_resource(Selection::of(entity));
    entity
}

/// The first of `stem 1`, `stem 2`, … that is free. A number that `stem` ends in is replaced.
fn numbered(stem: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let stem =
        stem.rsplit_once(' ').filter(|(_, last)| last.parse::<u32>().is_ok()).map_or(stem, |(stem, _)| stem);
    (1..).map(|number| format!("{stem} {number}")).find(|name| !is_taken(name)).unwrap_or_default()
}

/// A world point in the space of new curves. A game may have moved the scene's root.
pub(super) fn to_scene_space(world: &World, point: DVec2) -> DVec2 {
    let root = world
        .get::<GlobalTransform>(world.resource::<Document>().root)
        .filter(|root| **root != GlobalTransform::IDENTITY);
    root.map_or(point, |root| {
        root.affine().as_daffine3().inverse().transform_point3(point.extend(0.0)).truncate()
    })
}

fn objects(world: &World) -> impl Iterator<Item = EntityRef<'_>> {
    let listed = world.get::<SceneObjects>(world.resource::<Document>().root);
    listed.into_iter().flat_map(|listed| listed.as_slice()).map(|&object| world.entity(object))
}

fn is_taken(world: &World, name: &str) -> bool {
    objects(world).any(|object| object.get::<Name>().is_some_and(|taken| taken.as_str() == name))
}

fn users_of(world: &World, curve: Entity) -> Vec<Entity> {
    world.get::<FollowedBy>(curve).map(|users| users.to_vec()).unwrap_or_default()
}

/// Keeps the scene one that a file can hold, were `entity` to become `flock`.
fn check_boids(world: &World, entity: Entity, flock: &Flock) -> Result<(), Refusal> {
    let others =
        objects(world).filter(|object| object.id() != entity).filter_map(|object| object.get::<Flock>());
    match others.map(|other| other.count).sum::<usize>() + flock.count {
        ..=MAX_BOIDS => Ok(()),
        _ => Err(format!("a scene holds at most {MAX_BOIDS} boids").into()),
    }
}

/// Changes a copy of a curve's shape, and applies that as an edit.
pub(in crate::editor) fn reshape<T>(
    world: &mut World,
    curve: Entity,
    change: impl FnOnce(&mut Curve) -> T,
) -> Option<T> {
    let mut shape = world.get::<CurveShape>(curve)?.0.clone();
    let result = change(&mut shape);
    Edit::Shape(curve, shape).apply(world);
    Some(result)
}

//! Every change that the editor makes to a scene, as a value.

pub(super) mod clipboard;
mod curves;
mod names;
mod structure;
mod surfaces;

use std::collections::BTreeSet;

use bevy::prelude::*;

pub(super) use curves::{CurveCommand, about, as_spline, delete, transform};
use names::Names;

use crate::ecs::{
    Convoy, CurveCues, CurvePath, CurveShape, Flock, FollowedBy, Follower, Follows, Look,
    RideSpeed, SceneOf, SpaceShape, SurfaceShape, scene_objects,
};
use crate::editor::document::{Document, notify};
use crate::editor::history::History;
use crate::editor::panels::widgets::rounded;
use crate::editor::selection::Selection;
use crate::editor::viewport::Viewport;
use crate::flocking::Rules;
use crate::formats::{MAX_BOIDS, MAX_FOLLOWERS, Scene};
use crate::geometry::{Curve, DAffine2, DVec2, End, Join, MAX_COORDINATE, SpaceCurve, Surface};
use crate::motion::Cues;

/// A change to the scene. One that can't be made changes nothing, and says why.
#[derive(Clone, Debug)]
pub(in crate::editor) enum Edit {
    AddCurve(Curve),
    AddFollower {
        curve: Entity,
    },
    AddConvoy {
        curve: Entity,
    },
    AddFlock {
        curve: Option<Entity>,
    },
    /// Gives a curve any new shape. Its cues go to the anchors that are where theirs
    /// were.
    Shape(Entity, Curve),
    /// Gives a curve the first of these shapes, and adds the others as curves that look
    /// like it.
    Parts(Entity, Vec<Curve>),
    SpaceCurve(Entity, SpaceCurve),
    /// Sets the speed of a space curve's follower, or takes it off.
    Ride(Entity, Option<f64>),
    Surface(Entity, Surface<Entity>),
    AddSurface(Surface<Entity>),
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
    /// Deletes an object, and with a curve its followers and the surfaces that are made
    /// of it.
    Delete(Entity),
}

type Refusal = Box<dyn std::error::Error>;

impl Command for Edit {
    type Out = ();

    fn apply(self, world: &mut World) {
        let outcome = self.make(world);
        conclude(world, outcome);
    }
}

fn conclude(world: &mut World, outcome: Result<(), Refusal>) {
    world.resource_mut::<Viewport>().hold_still();
    match outcome {
        Ok(()) => world.resource_mut::<History>().note_edit(),
        Err(refusal) => notify(world, format!("Not done: {refusal}")),
    }
}

/// The edit that gives a curve a shape with the same anchors in the same order,
/// wherever they now are. It only borrows the shape, since a drag makes it in each
/// frame.
pub(super) fn move_points(world: &mut World, curve: Entity, shape: &Curve) {
    let outcome = check_unlocked(world, curve).and_then(|()| {
        shape.validate()?;
        let mut object = world
            .get_entity_mut(curve)
            .map_err(|_| "the object is gone")?;
        object
            .get_mut::<CurveShape>()
            .ok_or("the curve is gone")?
            .catch_up(shape);
        // Else they would be taken to need carrying over.
        object
            .get_mut::<CurveCues>()
            .iter_mut()
            .for_each(|cues| cues.set_changed());
        Ok(())
    });
    conclude(world, outcome);
}

fn check_unlocked(world: &World, object: Entity) -> Result<(), Refusal> {
    if world.get::<Look>(object).is_some_and(|look| look.locked) {
        Err("the curve is locked".into())
    } else {
        Ok(())
    }
}

impl Edit {
    fn make(self, world: &mut World) -> Result<(), Refusal> {
        if let Self::Shape(curve, _) | Self::Cues(curve, _) | Self::Delete(curve) = self {
            check_unlocked(world, curve)?;
        }
        match self {
            Self::AddCurve(curve) => {
                curve.validate()?;
                add(world, curve.kind().name(), CurveShape(curve));
                Ok(())
            }
            Self::AddFollower { curve } | Self::AddConvoy { curve } => {
                // A lap of about eight seconds suits a curve of any size.
                let length = world
                    .get::<CurvePath>(curve)
                    .ok_or("the curve is gone")?
                    .length();
                let speed =
                    Some(rounded(length / 8.0, 2).min(MAX_COORDINATE)).filter(|&speed| speed > 0.0);
                let (name, convoy) = if let Self::AddConvoy { .. } = self {
                    ("convoy", Some(Convoy::of(6)))
                } else {
                    ("follower", None)
                };
                check_followers(world, Entity::PLACEHOLDER, convoy)?;
                let follower = add(
                    world,
                    name,
                    (
                        speed.map(Follower::at_speed).unwrap_or_default(),
                        Follows(curve),
                    ),
                );
                convoy.map_or(Ok(()), |convoy| insert(world, follower, convoy))
            }
            Self::AddFlock { curve } => {
                let viewport = world.resource::<Viewport>();
                let size = curve
                    .and_then(|curve| world.get::<CurvePath>(curve))
                    .map_or(viewport.canvas.size() / viewport.zoom(), |path| {
                        path.bounds().size()
                    });
                let flock = flock_for(size.max_element());
                check_boids(world, Entity::PLACEHOLDER, &flock)?;
                let flock = add(world, "flock", flock);
                Self::Follow(flock, curve).make(world)
            }
            Self::Shape(curve, shape) if shape.anchor_count() == 0 => {
                Self::Delete(curve).make(world)
            }
            Self::Shape(curve, shape) => {
                shape.validate()?;
                surfaces::check_profile(world, curve, &shape)?;
                let (old, cues) = world
                    .get_entity(curve)?
                    .get_components::<(&CurveShape, &CurveCues)>()?;
                let had = cues.len();
                let cues = if cues.is_empty() {
                    Cues::new()
                } else {
                    shape.carry_cues(cues, &old.anchors().collect::<Vec<_>>())
                };
                if cues.len() < had {
                    notify(
                        world,
                        "Markers, waits and speed factors went with the knots that are gone",
                    );
                }
                insert(world, curve, (CurveShape(shape), CurveCues(cues)))
            }
            Self::SpaceCurve(entity, curve) => {
                surfaces::check_spine(world, entity, curve.path()?)?;
                insert(world, entity, SpaceShape(curve))
            }
            Self::Ride(curve, Some(speed)) => insert(world, curve, RideSpeed(speed)),
            Self::Ride(curve, None) => remove::<RideSpeed>(world, curve),
            Self::Surface(entity, surface) => surfaces::check(world, &surface)
                .and_then(|()| insert(world, entity, SurfaceShape(surface))),
            Self::AddSurface(surface) => surfaces::check(world, &surface)
                .map(|()| _ = add(world, "surface", SurfaceShape(surface))),
            Self::Follower(entity, follower) => insert(world, entity, follower),
            Self::Flock(entity, flock) => {
                check_boids(world, entity, &flock).and_then(|()| insert(world, entity, flock))
            }
            Self::Convoy(entity, Some(convoy)) => check_followers(world, entity, Some(convoy))
                .and_then(|()| insert(world, entity, convoy)),
            Self::Convoy(entity, None) => remove::<Convoy>(world, entity),
            Self::Cues(curve, cues) => insert(world, curve, CurveCues(cues)),
            Self::Look(entity, look) => insert(world, entity, look),
            Self::Follow(entity, Some(curve)) => insert(world, entity, Follows(curve)),
            Self::Follow(entity, None) => remove::<Follows>(world, entity),
            Self::Rename(_, name) if name.is_empty() => Err("a name can't be empty".into()),
            Self::Rename(_, name) if Names::in_scene(world).is_taken(&name) => {
                Err(format!("the name {name:?} is taken").into())
            }
            Self::Rename(entity, name) => insert(world, entity, Name::new(name)),
            Self::Attach { moved, to, join } => structure::attach(world, moved, to, join),
            Self::Break(curve, knots) => structure::break_at(world, curve, knots),
            Self::Parts(curve, shapes) => structure::replace_with_parts(world, curve, shapes),
            Self::Merge(scene) => structure::merge(world, scene),
            Self::Delete(entity) => {
                for user in users_of(world, entity) {
                    // A convoy's members have gone with it.
                    if world.get::<Follower>(user).is_some() {
                        world.despawn(user);
                    }
                }
                for surface in surfaces::made_of(world, entity)
                    .map(|(surface, _)| surface)
                    .collect::<Vec<_>>()
                {
                    world.despawn(surface);
                    notify(
                        world,
                        "The surfaces that were made of the curve went with it",
                    );
                }
                world.get_entity_mut(entity)?.despawn();
                Ok(())
            }
        }
    }
}

fn insert(world: &mut World, entity: Entity, component: impl Bundle) -> Result<(), Refusal> {
    world
        .get_entity_mut(entity)
        .map_err(|_| "the object is gone")?
        .insert(component);
    Ok(())
}

fn remove<C: Component>(world: &mut World, entity: Entity) -> Result<(), Refusal> {
    world.get_entity_mut(entity)?.remove::<C>();
    Ok(())
}

/// Spawns an object with a name like `spline 2`, and selects it.
fn add(world: &mut World, stem: &str, object: impl Bundle) -> Entity {
    let name = Names::in_scene(world).numbered(stem);
    let entity = spawn(world, name, object);
    world.insert_resource(Selection::of(entity));
    entity
}

fn spawn(world: &mut World, name: String, object: impl Bundle) -> Entity {
    let root = world.resource::<Document>().root;
    let mut entity = world.spawn((object, Name::new(name), Look::default(), SceneOf(root)));
    if entity.contains::<CurveShape>() {
        entity.insert(ChildOf(root));
    }
    entity.id()
}

/// A flock whose speeds and distances suit something that is `size` across, as the
/// defaults suit 800.
fn flock_for(size: f64) -> Flock {
    let scale = if size > 0.0 {
        rounded(size / 800.0, 1).clamp(1e-9, 1e9)
    } else {
        1.0
    };
    let mut flock = Flock::new(120);
    let Rules {
        speed,
        width,
        radius,
        range,
        ..
    } = &mut flock.rules;
    for length in [speed, width, radius, range] {
        *length = rounded(*length * scale, 2);
    }
    flock
}

/// The map from a curve's space to the world's.
pub(super) fn to_world(world: &World, curve: Entity) -> DAffine2 {
    world
        .get::<CurvePath>(curve)
        .map_or(DAffine2::IDENTITY, CurvePath::to_world)
}

/// A world point in the space of new curves. A game may have moved the scene's root.
pub(super) fn to_scene_space(world: &World, point: DVec2) -> DVec2 {
    let root = world
        .get::<GlobalTransform>(world.resource::<Document>().root)
        .filter(|root| **root != GlobalTransform::IDENTITY);
    root.map_or(point, |root| {
        root.affine()
            .as_daffine3()
            .inverse()
            .transform_point3(point.extend(0.0))
            .truncate()
    })
}

fn objects(world: &World) -> impl Iterator<Item = EntityRef<'_>> {
    scene_objects(world, world.resource::<Document>().root)
}

fn users_of(world: &World, curve: Entity) -> Vec<Entity> {
    world
        .get::<FollowedBy>(curve)
        .map(|users| users.iter().collect())
        .unwrap_or_default()
}

/// Keeps the scene one that a file can hold, were `entity` to become a follower with
/// this convoy.
fn check_followers(world: &World, entity: Entity, convoy: Option<Convoy>) -> Result<(), Refusal> {
    let others =
        objects(world).filter(|object| object.id() != entity && object.contains::<Follower>());
    let convoys = others
        .map(|other| other.get::<Convoy>().copied())
        .chain([convoy]);
    match convoys
        .map(|convoy| convoy.map_or(1, |convoy| convoy.count))
        .sum()
    {
        ..=MAX_FOLLOWERS => Ok(()),
        _ => Err(format!("a scene holds at most {MAX_FOLLOWERS} followers").into()),
    }
}

/// Likewise, were `entity` to become `flock`.
fn check_boids(world: &World, entity: Entity, flock: &Flock) -> Result<(), Refusal> {
    let others = objects(world)
        .filter(|object| object.id() != entity)
        .filter_map(|object| object.get::<Flock>());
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

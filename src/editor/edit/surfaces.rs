//! Keeps every surface one that can be built, whatever is done to it or to its curves.

use bevy::math::DVec3;
use bevy::prelude::*;

use super::{Refusal, objects};
use crate::ecs::{CurvePath, SpacePath, SurfaceShape};
use crate::geometry::{Curve, FramedPath, Path, Surface};

/// The surfaces that have `curve` as their profile, or follow it.
pub(super) fn made_of(
    world: &World,
    curve: Entity,
) -> impl Iterator<Item = (Entity, &Surface<Entity>)> {
    objects(world)
        .filter_map(|object| Some((object.id(), &object.get::<SurfaceShape>()?.0)))
        .filter(move |(_, surface)| [surface.profile(), surface.along()].contains(&Some(&curve)))
}

pub(super) fn check(world: &World, surface: &Surface<Entity>) -> Result<(), Refusal> {
    check_with(world, surface, None, None)
}

pub(super) fn check_profile(world: &World, curve: Entity, shape: &Curve) -> Result<(), Refusal> {
    made_of(world, curve)
        .try_for_each(|(_, surface)| check_with(world, surface, Some(&shape.path()?), None))
}

pub(super) fn check_spine(world: &World, curve: Entity, path: Path<DVec3>) -> Result<(), Refusal> {
    made_of(world, curve).try_for_each(|(_, surface)| {
        check_with(world, surface, None, Some(&FramedPath::new(path.clone())))
    })
}

/// A path that is not given is the one that the surface's curve has now.
fn check_with(
    world: &World,
    surface: &Surface<Entity>,
    profile: Option<&Path>,
    along: Option<&FramedPath>,
) -> Result<(), Refusal> {
    let profile = profile.or_else(|| Some(&**world.get::<CurvePath>(*surface.profile()?)?));
    let along = along.or_else(|| Some(&**world.get::<SpacePath>(*surface.along()?)?));
    surface
        .patches(profile, along)
        .map(drop)
        .map_err(|error| format!("for a surface, {error}").into())
}

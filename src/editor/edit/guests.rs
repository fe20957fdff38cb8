//! A game's own followers and flocks on the scene's curves.
//!
//! Joining or breaking a curve takes these guests along. No snapshot holds them, so
//! each such change is noted in the history, to be undone with its step.

use bevy::prelude::*;

use super::{History, is_in_scene};
use crate::ecs::{ConvoyOf, Flock, FollowedBy, Follows, is_deleted};
use crate::editor::state::SceneRoot;

pub(super) enum GuestChange {
    /// A guest's curve, before and after.
    Curve(Entity, [Entity; 2]),
    /// A guest flock's walls, before and after.
    Walls(Entity, [Vec<Entity>; 2]),
}

impl GuestChange {
    pub fn redo(&self, world: &mut World) {
        self.replace(world, 0, 1);
    }

    pub fn undo(&self, world: &mut World) {
        self.replace(world, 1, 0);
    }

    /// Whatever the game has changed since is left as it is.
    fn replace(&self, world: &mut World, from: usize, to: usize) {
        match self {
            Self::Curve(guest, curves) => {
                if world.get(*guest) == Some(&Follows(curves[from])) {
                    world.entity_mut(*guest).insert(Follows(curves[to]));
                }
            }
            Self::Walls(guest, walls) => {
                let flock = world.get_mut::<Flock>(*guest);
                if let Some(mut flock) = flock.filter(|flock| flock.walls == walls[from]) {
                    flock.walls.clone_from(&walls[to]);
                }
            }
        }
    }

    fn make(self, world: &mut World) {
        self.redo(world);
        world.resource_mut::<History>().note_guest_change(self);
    }
}

/// What follows a curve, but for the members of convoys, which go where those go.
pub(super) fn followers_of(world: &World, curve: Entity) -> Vec<Entity> {
    let root = SceneRoot::of(world);
    let all = world.get::<FollowedBy>(curve).into_iter();
    all.flat_map(|followers| followers.iter())
        .filter(|&follower| world.get::<ConvoyOf>(follower).is_none())
        .filter(|&follower| !is_deleted(world, root, follower))
        .collect()
}

/// Moves a follower, the game's or the scene's, from one curve to another.
pub(super) fn move_follower(world: &mut World, follower: Entity, from: Entity, to: Entity) {
    if from != to {
        GuestChange::Curve(follower, [from, to]).make(world);
    }
}

/// Makes the guests that use the curve `from` use the curve `to`.
pub(super) fn redirect(world: &mut World, from: Entity, to: Entity) {
    for follower in followers_of(world, from) {
        if !is_in_scene(world, follower) {
            move_follower(world, follower, from, to);
        }
    }
    let mut flocks = world.query::<(Entity, &Flock)>();
    let changes: Vec<_> = flocks
        .iter(world)
        .filter(|(guest, flock)| flock.walls.contains(&from) && !is_in_scene(world, *guest))
        .map(|(guest, flock)| {
            let mut walls = flock.walls.clone();
            walls.retain(|wall| ![from, to].contains(wall));
            walls.push(to);
            GuestChange::Walls(guest, [flock.walls.clone(), walls])
        })
        .collect();
    for change in changes {
        change.make(world);
    }
}

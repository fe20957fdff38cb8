//! A game's own followers and flocks on the scene's curves.
//!
//! Joining or breaking a curve takes these guests along. No snapshot holds them, so
//! each such change is noted in the history, to be undone with its step.

use bevy::prelude::*;

use super::{History, is_in_scene};
use crate::ecs::{Convoy, ConvoyOf, Flock, FollowedBy, Follows, is_deleted};
use crate::editor::state::SceneRoot;

/// What one step of the history has done to guests.
#[derive(Default)]
pub(super) struct GuestChanges {
    /// Each curve that a join has deleted, and the one that took its place.
    joins: Vec<[Entity; 2]>,
    changes: Vec<Change>,
}

impl GuestChanges {
    pub fn undo(&self, world: &mut World) {
        for change in self.changes.iter().rev() {
            change.replace(world, AFTER, BEFORE);
        }
    }

    pub fn redo(&mut self, world: &mut World) {
        for change in &self.changes {
            change.replace(world, BEFORE, AFTER);
        }
        // The game may have sent out more guests meanwhile.
        for [from, to] in self.joins.clone() {
            self.redirect(world, from, to);
        }
    }

    fn make(&mut self, world: &mut World, change: Change) {
        change.replace(world, BEFORE, AFTER);
        self.changes.push(change);
    }

    fn redirect(&mut self, world: &mut World, from: Entity, to: Entity) {
        for follower in followers_of(world, from) {
            if !is_in_scene(world, follower) {
                self.make(world, Change::Curve(follower, [from, to]));
            }
        }
        self.change_walls(world, from, |walls| {
            walls.retain(|wall| ![from, to].contains(wall));
            walls.push(to);
        });
    }

    /// Changes the walls of each guest flock that has `wall` among them.
    fn change_walls(&mut self, world: &mut World, wall: Entity, change: impl Fn(&mut Vec<Entity>)) {
        let mut flocks = world.query::<(Entity, &Flock)>();
        let walled: Vec<_> = flocks
            .iter(world)
            .filter(|(guest, flock)| flock.walls.contains(&wall) && !is_in_scene(world, *guest))
            .map(|(guest, flock)| (guest, flock.walls.clone()))
            .collect();
        for (guest, before) in walled {
            let mut after = before.clone();
            change(&mut after);
            self.make(world, Change::Walls(guest, [before, after]));
        }
    }
}

/// A guest, with its curve or its walls at [`BEFORE`] and [`AFTER`].
enum Change {
    Curve(Entity, [Entity; 2]),
    Walls(Entity, [Vec<Entity>; 2]),
    /// One of the scene's convoys, which lines up again either way.
    LineUp(Entity),
}

const BEFORE: usize = 0;
const AFTER: usize = 1;

impl Change {
    /// Whatever the game has changed since is left as it is.
    fn replace(&self, world: &mut World, from: usize, to: usize) {
        match self {
            Self::Curve(guest, curves) => {
                if world.get(*guest) == Some(&Follows(curves[from])) {
                    world.entity_mut(*guest).insert(Follows(curves[to]));
                }
            }
            Self::LineUp(convoy) => {
                if let Some(mut convoy) = world.get_mut::<Convoy>(*convoy) {
                    convoy.set_changed();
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
        world.resource_scope(|world, mut history: Mut<History>| {
            let change = Change::Curve(follower, [from, to]);
            history.guest_changes.make(world, change);
        });
    }
}

/// Makes the guests that use the curve `from` use the curve `to`.
pub(super) fn redirect(world: &mut World, from: Entity, to: Entity) {
    world.resource_scope(|world, mut history: Mut<History>| {
        history.guest_changes.joins.push([from, to]);
        history.guest_changes.redirect(world, from, to);
    });
}

/// Gives the guests that have the wall `whole` these parts of it too.
pub(super) fn add_walls(world: &mut World, whole: Entity, parts: &[Entity]) {
    world.resource_scope(|world, mut history: Mut<History>| {
        let changes = &mut history.guest_changes;
        changes.change_walls(world, whole, |walls| walls.extend(parts));
    });
}

/// Lines up the scene's convoys on a curve that gains or loses a stretch, since members
/// on a lost one would pile up at its end. A game's convoy may be a wave in mid-attack,
/// and is not sent back.
pub(super) fn line_up_convoys(world: &mut World, curve: Entity) {
    world.resource_scope(|world, mut history: Mut<History>| {
        for follower in followers_of(world, curve) {
            if world.get::<Convoy>(follower).is_some() && is_in_scene(world, follower) {
                history.guest_changes.make(world, Change::LineUp(follower));
            }
        }
    });
}

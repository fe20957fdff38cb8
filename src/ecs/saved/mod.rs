//! What Bevy's saved games need beyond `#[derive(Reflect)]`.
//!
//! Caches are not saved, so each system knows a loaded entity by state without a cache:
//!
//! - a follower is placed but has no plan;
//! - a tracker has a standing but no curve;
//! - a `FollowsNamed` is new but has found its curve;
//! - a convoy or a flock is new but has members, or is [`Emptied`].

mod derived;
mod lists;
mod shapes;

use bevy::prelude::*;

pub(super) use lists::Emptied;

pub(super) fn plugin(app: &mut App) {
    app.configure_sets(PostUpdate, AdoptSaved.in_set(super::CurveSystems::Load))
        .add_plugins((derived::plugin, lists::plugin, shapes::plugin));
}

/// Convoys and flocks take up their saved members, before a scene's file can change their
/// counts.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct AdoptSaved;

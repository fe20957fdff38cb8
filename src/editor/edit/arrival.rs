//! Bringing into view what comes from outside. Its units may be any, so the view goes to
//! it, and its numbers stay as they are.

use bevy::prelude::*;

use super::objects;
use crate::editor::state::{Framed, Selection, Viewport, notify};

/// Frames the objects that `add` adds and selects, unless it is refused.
pub fn arrive(world: &mut World, add: impl FnOnce(&mut World)) {
    let count_before = objects(world).count();
    add(world);
    if objects(world).count() == count_before {
        return;
    }
    let added = world
        .resource::<Selection>()
        .parts
        .keys()
        .copied()
        .collect();
    world
        .resource_mut::<Viewport>()
        .show_part(Framed::Objects(added));
    if count_before > 0 {
        notify(
            world,
            "The view shows what was added, at its own size. F frames all",
        );
    }
}

//! Telling the user of the objects that no file can hold.

use bevy::prelude::*;

use crate::ecs::entities_by_name;
use crate::editor::document::SceneHooks;
use crate::editor::state::{SceneRoot, notify};
use crate::formats::{NameSet, Scene};

pub(super) fn plugin(app: &mut App) {
    let mut hooks = app.world_mut().resource_mut::<SceneHooks>();
    hooks.store.push(report_left_out);
}

/// A follower or a surface names its curve in a file. That can't be done once a game has
/// despawned the curve, or has given it one from outside the scene.
fn report_left_out(world: &mut World, written: &mut Scene) {
    let written: NameSet = written.entries().collect();
    let all = entities_by_name(world, SceneRoot::of(world));
    let left_out: Vec<_> = (all.iter())
        .map(|(kind, name, _)| (kind, name))
        .filter(|&(kind, name)| !written.contains(kind, name))
        .collect();
    let Some((kind, name)) = left_out.iter().min() else {
        return;
    };
    let noun = kind.info().noun;
    let rest = match left_out.len() - 1 {
        0 => "is left out, since its curve is".into(),
        others => format!("and {others} more are left out, since their curves are"),
    };
    notify(
        world,
        format!("The {noun} {name:?} {rest} not in the scene"),
    );
}

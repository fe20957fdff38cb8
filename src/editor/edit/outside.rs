//! Taking what a game's panel does to the scene as an edit.

use bevy::prelude::*;

use super::{History, history, restore, snapshot};
use crate::editor::state::{Viewport, notify};

/// Runs `change`, which may write any component. What it does to the scene's objects
/// joins the history's next step, or is put back if no file could hold it.
pub fn record_changes<T>(world: &mut World, change: impl FnOnce(&mut World) -> T) -> T {
    let mut before = snapshot(world);
    history::prepare_for_edit(world);
    let result = change(world);
    super::links::settle(world);
    let after = snapshot(world);
    if after == before {
        return result;
    }
    match (before.scene.validate(), after.scene.validate()) {
        (Ok(()), Err(cause)) => {
            restore(world, &mut before, &after.entities);
            notify(world, format!("Not done: {cause}"));
        }
        // A NaN that the game has put there differs even from itself.
        (Err(_), Err(_)) if format!("{:?}", before.scene) == format!("{:?}", after.scene) => {}
        _ => {
            world.resource_mut::<Viewport>().hold_still();
            world.resource_mut::<History>().note_edit();
        }
    }
    result
}

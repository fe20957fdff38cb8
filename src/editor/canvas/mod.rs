//! The canvas: what the pointer does there, and what is painted over and under the
//! curves.

mod cage;
mod corridors;
mod definitions;
mod gesture;
mod grid;
mod handles;
mod painter;
mod pencil;
mod pick;
mod preview;
mod snap;
mod surroundings;
mod tools;

use bevy::prelude::*;

pub(super) use cage::Handle;
pub(super) use corridors::plugin as corridors_plugin;
pub(super) use gesture::{Gesture, cancel, drag, press, release};
pub(super) use grid::{Grid, plugin as grid_plugin};
pub(super) use handles::paint_knot;
pub(super) use painter::{Canvas, CanvasPainter};
pub(super) use pick::{Hit, Hover};
pub(super) use snap::{Snap, Snapping};
pub(super) use tools::{Tool, Toolbox, use_tool};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Gesture>()
        .init_resource::<Toolbox>()
        .init_resource::<Grid>()
        .init_resource::<Snapping>()
        .add_plugins(pick::plugin);
}

/// Drops whatever was half done, for a scene that was just opened.
pub(super) fn reset(world: &mut World) {
    use_tool(world, Tool::Select);
}

/// Paints what lies under the views' overlays.
pub(super) fn paint_below(world: &mut World) -> Result {
    world.run_system_cached(grid::paint_numbers)?;
    world.run_system_cached(definitions::paint_definitions)?;
    Ok(world.run_system_cached(surroundings::paint_surroundings)?)
}

/// Paints what the pointer can take.
pub(super) fn paint_above(world: &mut World) -> Result {
    world.run_system_cached(handles::paint_handles)?;
    world.run_system_cached(cage::paint_cage)?;
    Ok(world.run_system_cached(preview::paint_preview)?)
}

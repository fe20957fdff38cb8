//! The canvas: what the pointer does there, and what is painted over and under the curves.

mod backdrop;
mod gesture;
mod handles;
mod painter;
mod pick;
mod surroundings;
mod tools;

use bevy::prelude::*;

pub(super) use backdrop::{grid_plugin, plugin as backdrop_plugin};
pub(super) use gesture::{Gesture, cancel, drag, press, release};
pub(super) use handles::{paint_handles, paint_knot};
pub(super) use painter::{Canvas, CanvasPainter};
pub(super) use pick::{Hit, Hover};
pub(super) use surroundings::paint_surroundings;
pub(super) use tools::{Tool, Toolbox, use_tool};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Gesture>().init_resource::<Toolbox>().add_plugins(pick::plugin);
}

/// Drops whatever was half done, for a scene that was just opened.
pub(super) fn reset(world: &mut World) {
    use_tool(world, Tool::Select);
}

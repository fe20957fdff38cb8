//! The tool in hand.

use std::time::Duration;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::Drag;
use crate::geometry::{End, Join, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Select,
    Transform,
    Draw(Kind),
    Pencil,
    Join,
}

#[derive(Resource)]
pub struct Toolbox {
    pub tool: Tool,
    /// The end that a drawing tool adds to, or that the join tool was first clicked on.
    pub active_end: Option<(Entity, End)>,
    /// What the join tool makes.
    pub join: Join,
    /// When and at which pixel, to tell a double click.
    pub last_click: Option<(Duration, DVec2)>,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self {
            tool: Tool::Select,
            active_end: None,
            join: Join::C1,
            last_click: None,
        }
    }
}

/// Takes up a tool, and drops whatever the last one had half done.
pub fn use_tool(world: &mut World, tool: Tool) {
    world.resource_mut::<Drag>().let_go();
    let join = world.resource::<Toolbox>().join;
    world.insert_resource(Toolbox {
        tool,
        join,
        ..default()
    });
}

//! The tool in hand.

use std::ops::RangeInclusive;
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
    Primitive(Primitive),
    Join,
}

/// A shape that one drag draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    Rectangle,
    Ellipse,
    Polygon,
}

impl Primitive {
    /// How many sides a regular polygon can be given.
    pub const SIDES: RangeInclusive<usize> = 3..=64;

    pub fn name(self) -> &'static str {
        match self {
            Self::Rectangle => "rectangle",
            Self::Ellipse => "ellipse",
            Self::Polygon => "polygon",
        }
    }
}

/// A handle that the pen has pulled out of a corner, in the space of its curve.
#[derive(Clone, Copy)]
pub struct BrokenHandle {
    pub knot: DVec2,
    pub tip: DVec2,
}

#[derive(Resource)]
pub struct Toolbox {
    pub tool: Tool,
    /// The end that a drawing tool adds to, or that the join tool was first clicked on.
    pub active_end: Option<(Entity, End)>,
    /// It waits at the active end for the next segment.
    pub broken_handle: Option<BrokenHandle>,
    /// How many sides the polygon tool draws.
    pub sides: usize,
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
            broken_handle: None,
            sides: 6,
            join: Join::C1,
            last_click: None,
        }
    }
}

/// Takes up a tool, and drops whatever the last one had half done.
pub fn use_tool(world: &mut World, tool: Tool) {
    world.resource_mut::<Drag>().let_go();
    let Toolbox { sides, join, .. } = *world.resource();
    world.insert_resource(Toolbox {
        tool,
        sides,
        join,
        ..default()
    });
}

//! Dragging the view.

use bevy::math::DVec2;
use bevy::prelude::*;

use crate::editor::canvas::tools;
use crate::editor::state::{Effect, Gesture, Travel, Viewport};

pub struct Pan {
    /// The world point that stays under the pointer.
    grabbed: DVec2,
    /// Whether a click asks for the context menu.
    opens_menu: bool,
}

impl Pan {
    pub fn new(world: &World, pixel: DVec2, opens_menu: bool) -> Self {
        Self {
            grabbed: world.resource::<Viewport>().to_world(pixel),
            opens_menu,
        }
    }
}

impl Gesture for Pan {
    fn effect(&self) -> Effect {
        Effect::MovesView
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let mut viewport = world.resource_mut::<Viewport>();
        let zoom = viewport.zoom();
        viewport.pin(self.grabbed, travel.to, zoom);
    }

    fn click(self: Box<Self>, world: &mut World, pixel: DVec2) {
        if self.opens_menu {
            tools::open_menu(world, pixel);
        }
    }
}

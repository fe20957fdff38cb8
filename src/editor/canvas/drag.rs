//! The life cycle of a drag, from a button going down to its coming up. The plane and
//! the 3D view differ only in which [`Gesture`] they begin.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::gestures::Pan;
use super::{space, tools};
use crate::editor::edit::history;
use crate::editor::state::{
    Drag, Gesture, HeldButton, Pointer, Selection, SpaceView, Tool, Toolbox, Travel, use_tool,
};

/// A click that wobbles by less than this moves nothing.
const DRAG_PIXELS: f64 = 3.0;

pub fn press(world: &mut World, button: MouseButton, pixel: DVec2) {
    let pans = match button {
        MouseButton::Left => world.resource::<Pointer>().space,
        MouseButton::Middle | MouseButton::Right => true,
        _ => return,
    };
    if world.resource::<Drag>().0.is_some() {
        return;
    }
    history::commit(world);
    let gesture: Option<Box<dyn Gesture>> = if space::is_on(world) {
        space::begin_gesture(world, pixel, pans)
    } else if pans {
        let opens_menu = button == MouseButton::Right;
        Some(Box::new(Pan::new(world, pixel, opens_menu)))
    } else {
        tools::press(world, pixel)
    };
    world.resource_mut::<Drag>().0 = gesture.map(|gesture| HeldButton {
        button,
        pressed_at: pixel,
        has_moved: false,
        gesture,
    });
}

pub fn move_to(world: &mut World, pixel: DVec2) {
    world.resource_scope(|world, mut drag: Mut<Drag>| {
        let Some(held) = &mut drag.0 else {
            return;
        };
        held.has_moved |= held.pressed_at.distance(pixel) >= DRAG_PIXELS;
        if held.has_moved {
            let travel = Travel {
                from: held.pressed_at,
                to: pixel,
            };
            held.gesture.update(world, travel);
        }
    });
}

pub fn release(world: &mut World, button: MouseButton, pixel: DVec2) {
    let mut drag = world.resource_mut::<Drag>();
    let Some(held) = drag.0.take_if(|held| held.button == button) else {
        return;
    };
    if held.has_moved {
        held.gesture.finish(world, pixel);
    } else {
        held.gesture.click(world, pixel);
    }
    history::commit(world);
}

/// Backs out by one level: of a drag, of a point in space, of a tool, or of the
/// selection.
pub fn cancel(world: &mut World) {
    if let Some(held) = world.resource_mut::<Drag>().0.take() {
        held.gesture.cancel(world);
    } else if space::is_on(world) && world.resource::<SpaceView>().handle.is_some() {
        world.resource_mut::<SpaceView>().handle = None;
    } else if world.resource::<Toolbox>().tool != Tool::Select
        || world.resource::<Toolbox>().sending.is_some()
    {
        use_tool(world, Tool::Select);
    } else {
        world.insert_resource(Selection::default());
    }
}

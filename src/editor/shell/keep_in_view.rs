//! Moving the view so that a panel which opens or grows hides nothing, and back when it
//! closes.

use bevy::prelude::*;

use super::{opening_view, overlay_bounds};
use crate::editor::canvas::scene_bounds;
use crate::editor::edit::History;
use crate::editor::state::{Drag, SpaceView, Viewport};

/// Lengths that differ by less than this many logical pixels count as the same.
const SLACK_PIXELS: f64 = 0.5;

pub(super) struct Views {
    /// As the user last left it.
    chosen: Viewport,
    /// As it was in the last frame.
    last: Viewport,
}

/// Runs when the panels have been laid out.
pub(super) fn keep_in_view(world: &mut World, mut views: Local<Option<Views>>) -> Result {
    let is_opening = opening_view::fit(world)?;
    let now = world.resource::<Viewport>().clone();
    // After an edit there may be more in view than there was.
    let starts_afresh = is_opening
        || now.is_framing()
        || world.resource::<SpaceView>().on
        || world.resource::<Drag>().is_editing()
        || world.is_resource_changed::<History>();
    let undisturbed = views
        .as_mut()
        .filter(|views| !starts_afresh && shows_the_same(&views.last, &now));
    let Some(Views { chosen, last }) = undisturbed else {
        *views = Some(Views {
            chosen: now.clone(),
            last: now,
        });
        return Ok(());
    };
    // Only the columns count. The bars above and below take a few frames to settle.
    let width = |viewport: &Viewport| viewport.canvas.size().x * viewport.ui_scale;
    if (width(last) - width(&now)).abs() > SLACK_PIXELS {
        // The overlay of a view that has just opened was not in sight before.
        let scene = if chosen.ui_scale == now.ui_scale {
            scene_bounds(world)?
        } else {
            overlay_bounds::with_overlays(world, chosen)?
        };
        if let Some(scene) = scene {
            world.resource_mut::<Viewport>().keep_in_view(chosen, scene);
        }
    }
    *last = world.resource::<Viewport>().clone();
    Ok(())
}

/// Whether both have the world in the same place of the window.
fn shows_the_same(first: &Viewport, second: &Viewport) -> bool {
    [first.area.min, first.area.max].into_iter().all(|corner| {
        let moved = second.to_window(first.to_world(corner)) * second.ui_scale;
        moved.distance(corner * first.ui_scale) < SLACK_PIXELS
    })
}

//! Fitting a file's view into a canvas that large text or wide columns have narrowed.

use bevy::math::dvec2;
use bevy::prelude::*;

use super::layout::TOOL_STRIP_WIDTH;
use super::{overlay_bounds, presenting};
use crate::editor::canvas::space;
use crate::editor::document::Document;
use crate::editor::state::{Opening, PanelSizes, Viewport};
use crate::editor::views::Views;
use crate::geometry::Bounds;

/// In logical pixels, with text of the usual size.
const MENU_HEIGHT: f64 = 30.0;
const CAPTION_HEIGHT: f64 = 40.0;
const BOTTOM_BARS_HEIGHT: f64 = 66.0;

/// Brings into the canvas what the usual panels would leave of a file's view. Returns
/// whether it had anything to fit.
pub(super) fn fit(world: &mut World) -> Result<bool> {
    let Some(Opening { view, passes_left }) = world.resource::<Viewport>().opening else {
        return Ok(false);
    };
    let is_usual =
        *world.resource::<PanelSizes>() == PanelSizes::USUAL && !presenting::is_on(world);
    if is_usual || space::is_on(world) {
        world.resource_mut::<Viewport>().opening = None;
        return Ok(false);
    }
    let mut viewport = world.resource::<Viewport>().clone();
    viewport.show_logical(Some(view));
    let mut usual = viewport.clone();
    usual.framing_area = usual_framing_area(world);
    if let Some(scene) = overlay_bounds::with_overlays(world, &usual)? {
        viewport.keep_in_view(&usual, scene);
        // A whole scene that has to move goes to the middle, not just clear of the column.
        if viewport.view != usual.view && usual.world_bounds(usual.framing_area).contains(scene) {
            let (middle, zoom) = (viewport.framing_area.center(), viewport.zoom());
            viewport.pin(scene.center(), middle, zoom);
        }
    }
    viewport.opening =
        (passes_left.checked_sub(1)).map(|passes_left| Opening { view, passes_left });
    world.insert_resource(viewport);
    Ok(true)
}

fn usual_framing_area(world: &World) -> Bounds {
    let mut left = TOOL_STRIP_WIDTH;
    if world.resource::<Views>().any_open() {
        left += PanelSizes::USUAL.views;
    }
    let mut top = MENU_HEIGHT;
    if !world.resource::<Document>().caption.is_empty() {
        top += CAPTION_HEIGHT;
    }
    let Viewport { area, ui_scale, .. } = *world.resource::<Viewport>();
    let min = area.min + dvec2(left.into(), top) / ui_scale;
    let max = area.max - dvec2(PanelSizes::USUAL.inspector.into(), BOTTOM_BARS_HEIGHT) / ui_scale;
    Bounds {
        min,
        max: max.max(min),
    }
}

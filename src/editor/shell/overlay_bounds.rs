//! How far a scene reaches with all that its views draw around it.

use bevy::prelude::*;
use bevy_egui::egui::Shape;

use super::layout::to_bounds;
use super::recorder::Recorder;
use crate::editor::canvas::{CanvasPainter, scene_bounds};
use crate::editor::state::Viewport;
use crate::editor::views;
use crate::geometry::Bounds;

/// The box in the world around the scene, and the overlays that `viewport`'s area shows.
pub(super) fn with_overlays(world: &mut World, viewport: &Viewport) -> Result<Option<Bounds>> {
    let Some(scene) = scene_bounds(world)? else {
        return Ok(None);
    };
    let area = viewport.area;
    let mut uncovered = viewport.clone();
    uncovered.canvas = area;
    let window = std::mem::replace(&mut *world.resource_mut::<Viewport>(), uncovered);
    let painter = world.remove_resource::<CanvasPainter>();
    let shapes = Recorder::new(1.0).record(world, |world| {
        views::paint_overlays(world);
        Ok(())
    });
    world.insert_resource(window);
    if let Some(painter) = painter {
        world.insert_resource(painter);
    }
    // Labels and their backdrops keep their size at any zoom, and are left to a margin.
    let marks = (shapes.into_iter().flatten())
        .filter(|shape| !matches!(shape, Shape::Text(_) | Shape::Rect(_)))
        .map(|shape| shape.visual_bounding_rect())
        .filter(|rect| rect.is_finite())
        .map(to_bounds)
        .filter(|mark| mark.intersects(area))
        .map(|mark| Bounds {
            min: mark.min.max(area.min),
            max: mark.max.min(area.max),
        });
    let boxes = marks.map(|mark| viewport.world_bounds(mark));
    Ok(Some(boxes.fold(scene, Bounds::union)))
}

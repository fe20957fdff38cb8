//! The canvas: what the pointer does there, and what is painted over and under the
//! curves.

mod cage;
mod camera;
mod cue_marks;
pub mod drag;
mod framing;
mod gestures;
mod grid;
mod handles;
mod junctions;
mod label_side;
mod linking;
mod painter;
mod pen;
mod pick;
mod preview;
mod snap;
pub mod space;
mod tools;

use bevy::math::DVec2;
use bevy::prelude::*;

pub use cage::CageHandle;
pub use camera::{EditorCamera, OffsetCamera, camera_area};
pub use cue_marks::{CueMark, CueMarks, Flank, RoadMark};
pub(super) use framing::scene_bounds;
pub use grid::{Grid, plugin as grid_plugin};
pub use junctions::Junctions;
pub use label_side::label_side;
pub use linking::LinkTargets;
pub use painter::{Canvas, CanvasPainter, Tints};
#[cfg(test)]
pub use pen::outgoing_handle;
pub use pick::{Hit, Hover, pick_object};
pub use snap::{Snap, Snapping};
pub use tools::ContextMenuRequest;

use super::state::{EditorActive, KindRegistry, SpaceView, Viewport, notify};
use crate::draw::IsInEditor;

pub fn plugin(app: &mut App) {
    app.init_resource::<Grid>()
        .init_resource::<Snapping>()
        .init_resource::<ContextMenuRequest>()
        .add_systems(Update, note_if_in_editor)
        .add_systems(
            Update,
            junctions::end_picking.in_set(super::state::EditorSystems::React),
        )
        .add_plugins((camera::plugin, framing::plugin, pick::plugin, space::plugin));
}

fn note_if_in_editor(active: Res<EditorActive>, in_editor: Option<ResMut<IsInEditor>>) {
    if let Some(mut in_editor) = in_editor {
        in_editor.set_if_neq(IsInEditor(active.0));
    }
}

/// Zooms the plane or the 3D view by `factor`, keeping what is at `pixel` there.
pub fn zoom_about(world: &mut World, pixel: DVec2, factor: f64) {
    if space::is_on(world) {
        let viewport = world.resource::<Viewport>().clone();
        let mut view = world.resource_mut::<SpaceView>();
        view.zoom_about(pixel, factor, &viewport);
    } else {
        world.resource_mut::<Viewport>().zoom_about(pixel, factor);
    }
}

/// Slides what the plane or the 3D view shows by `pixels`.
pub fn pan_by(world: &mut World, pixels: DVec2) {
    if space::is_on(world) {
        let projection = world.resource::<SpaceView>().projection(world.resource());
        let mut view = world.resource_mut::<SpaceView>();
        view.orbit.center -= projection.step(pixels);
        view.framing = false;
    } else {
        let mut viewport = world.resource_mut::<Viewport>();
        let view = viewport.view;
        let middle = viewport.to_window(view.center);
        viewport.pin(view.center, middle + pixels, view.zoom);
    }
}

/// Has the plane or the 3D view show all of the scene.
pub fn frame_all(world: &mut World) {
    if space::is_on(world) {
        world.resource_mut::<SpaceView>().framing = true;
    } else {
        world.resource_mut::<Viewport>().show(None);
    }
}

/// Has the plane show the selection. The 3D view shows all of its scene.
pub fn frame_selection(world: &mut World) {
    if space::is_on(world) {
        return frame_all(world);
    }
    match world.run_system_cached(framing::framed_selection) {
        Ok(Some(part)) => world.resource_mut::<Viewport>().show_part(part),
        _ => notify(world, "Select something to zoom to. F frames all."),
    }
}

/// Fits a view that is framing to the viewport, without waiting for the next frame.
pub fn frame_now(world: &mut World) {
    world.run_system_cached(space::frame_scene).ok();
    if world.resource::<Viewport>().is_framing()
        && let Ok(Some(all)) = framing::framed_bounds(world)
    {
        world.resource_mut::<Viewport>().frame(all);
    }
}

/// Paints the grid of a figure, which has no meshes.
pub fn paint_grid_lines(world: &mut World) -> Result {
    Ok(world.run_system_cached(grid::paint_lines)?)
}

/// Paints what lies under the views' overlays.
pub fn paint_below(world: &mut World) -> Result {
    world.run_system_cached(grid::paint_numbers)?;
    // The first kind last, so that nothing covers the labels of curves.
    let kinds = world.resource::<KindRegistry>().values().rev();
    let overlays: Vec<_> = kinds.flat_map(|kind| kind.overlays.clone()).collect();
    for overlay in overlays {
        world.run_system(overlay)?;
    }
    Ok(())
}

/// Paints what the pointer can take.
pub fn paint_above(world: &mut World) -> Result {
    world.run_system_cached(handles::paint_handles)?;
    world.run_system_cached(cage::paint_cage)?;
    world.run_system_cached(linking::paint_target)?;
    Ok(world.run_system_cached(preview::paint_preview)?)
}

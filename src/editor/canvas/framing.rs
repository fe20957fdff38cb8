//! Bringing the whole scene into view.

use bevy::prelude::*;

use crate::ecs::CurvePath;
use crate::editor::state::{EditorSystems, KindRegistry, Viewport};
use crate::geometry::Bounds;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(Update, frame_scene.in_set(EditorSystems::React));
}

fn frame_scene(
    world: &mut World,
    newly_measured: &mut QueryState<(), Added<CurvePath>>,
    mut framed: Local<bool>,
) -> Result {
    // Once for each request and each change of the canvas: boids would else keep the
    // view moving.
    *framed &=
        !world.is_resource_changed::<Viewport>() && newly_measured.iter(world).next().is_none();
    if *framed || !world.resource::<Viewport>().is_framing() {
        return Ok(());
    }
    let mut boxes = Vec::new();
    for bounds in world.resource::<KindRegistry>().collect(|kind| kind.bounds) {
        boxes.extend(world.run_system(bounds)?);
    }
    if let Some(all) = boxes.into_iter().reduce(Bounds::union) {
        world.resource_mut::<Viewport>().frame(all);
        *framed = true;
    }
    Ok(())
}

//! Bringing the whole scene, or a part of it, into view.

use bevy::prelude::*;

use crate::ecs::CurvePath;
use crate::editor::state::{EditorSystems, Framed, KindRegistry, OpenScene, Part, Viewport};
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
    if let Some(all) = framed_bounds(world)? {
        world.resource_mut::<Viewport>().frame(all);
        *framed = true;
    }
    Ok(())
}

pub(super) fn framed_bounds(world: &mut World) -> Result<Option<Bounds>> {
    if let Framed::Area(area) = world.resource::<Viewport>().framed {
        return Ok(Some(area));
    }
    let objects = world.run_system_cached(framed_objects)?;
    bounds_of(world, &objects)
}

/// The box around everything that the scene shows.
pub(in crate::editor) fn scene_bounds(world: &mut World) -> Result<Option<Bounds>> {
    let objects = world.run_system_cached(|scene: OpenScene| scene.shown().collect::<Vec<_>>())?;
    bounds_of(world, &objects)
}

fn bounds_of(world: &mut World, objects: &[Entity]) -> Result<Option<Bounds>> {
    let mut boxes = Vec::new();
    for bounds in world.resource::<KindRegistry>().collect(|kind| kind.bounds) {
        boxes.extend(world.run_system_with(bounds, objects)?);
    }
    Ok(boxes.into_iter().reduce(Bounds::union))
}

/// What is on a curve is framed with that curve.
fn framed_objects(scene: OpenScene, viewport: Res<Viewport>) -> Vec<Entity> {
    let Framed::Objects(objects) = &viewport.framed else {
        return scene.shown().collect();
    };
    let curves = objects.iter().filter_map(|&it| scene.followed_by(it));
    let all = objects.iter().copied().chain(curves);
    all.filter(|&object| scene.shows(object)).collect()
}

/// Several points are framed by themselves, and a single one stands for its curve.
pub(super) fn framed_selection(scene: OpenScene) -> Option<Framed> {
    let parts = &scene.selection.parts;
    let is_some_points = |(&curve, part): (&Entity, &Part)| {
        let shape = scene.curve(curve);
        shape.is_some_and(|(_, shape, _)| !part.is_all_of(shape))
    };
    let points = parts.iter().any(is_some_points);
    let area = points.then(|| scene.selected_bounds()).flatten();
    match area.filter(|area| area.size().max_element() > 0.0) {
        Some(area) => Some(Framed::Area(area)),
        None => (!parts.is_empty()).then(|| Framed::Objects(parts.keys().copied().collect())),
    }
}

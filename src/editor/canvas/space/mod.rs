//! The 3D view, which takes the canvas's place while a space curve or a surface is
//! being worked on.

mod gestures;
mod objects;
mod paint;
mod pen;
mod pick;
mod raster;
mod shading;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

pub(super) use gestures::begin_gesture;
pub use objects::SpaceObjects;
pub use paint::paint;

use crate::ecs::SpaceShape;
use crate::editor::edit::Set;
use crate::editor::state::{EditorSystems, Orbit, SpaceHandle, SpaceView, Viewport, notify};
use crate::geometry::Bounds;
pub use shading::Picture;

/// How much of the canvas a framed scene fills. The rest leaves room for turning it.
const FRAMED_SHARE: f64 = 0.84;

pub(super) fn plugin(app: &mut App) {
    let react = (follow_selection, frame_scene).chain();
    app.init_resource::<Picture>()
        .add_systems(Update, react.in_set(EditorSystems::React));
}

pub fn is_on(world: &World) -> bool {
    world.resource::<SpaceView>().on
}

/// Deletes the selected point, or says why not. Returns whether there is one.
pub fn delete_point(world: &mut World) -> bool {
    let view = world.resource::<SpaceView>();
    let Some(handle) = view.handle.filter(|_| view.on) else {
        return false;
    };
    if let SpaceHandle::Point(curve, index) = handle
        && let Some(mut shape) = world.get::<SpaceShape>(curve).cloned()
        && shape.points.len() > index.max(2)
    {
        shape.points.remove(index);
        Set(curve, shape).apply(world);
    } else {
        let text = "That point can't be spared. Delete again takes the whole object.";
        notify(world, text);
    }
    world.resource_mut::<SpaceView>().handle = None;
    true
}

/// Selecting an object brings up the view that shows it.
fn follow_selection(mut view: ResMut<SpaceView>, objects: SpaceObjects) {
    let scene = &objects.scene;
    let object = scene.selection.object;
    let is_new = view.object != object;
    if is_new {
        view.on = match object {
            Some(object) => scene.is_in_space(object),
            None => view.on && scene.objects().iter().any(|&it| scene.is_in_space(it)),
        };
        view.focus_on(object);
    }
    // The first patch may be at the back, where its construction can't be seen.
    if let Some(built) = object.and_then(|object| objects.meshes.get(object).ok())
        && (is_new || built.is_added())
    {
        let projection = view.orbit.projection(DVec2::ZERO);
        let points = built
            .patches
            .iter()
            .map(|it| it.position(view.uv.x, view.uv.y));
        let depths = points.map(|point| projection.project(point).z).enumerate();
        let nearest = depths.min_by(|a, b| a.1.total_cmp(&b.1));
        view.patch = nearest.map_or(0, |(patch, _)| patch);
    }
}

pub(super) fn frame_scene(
    mut view: ResMut<SpaceView>,
    objects: SpaceObjects,
    viewport: Res<Viewport>,
) {
    if !view.on || !view.framing {
        return;
    }
    let only_turned = Orbit {
        center: DVec3::ZERO,
        zoom: 1.0,
        ..view.orbit
    };
    let projection = only_turned.projection(DVec2::ZERO);
    let spots = objects.extent().map(|point| projection.project(point));
    let Some(all) = spots.map(Bounds::at).reduce(Bounds::union) else {
        return;
    };
    let zoom = FRAMED_SHARE * (viewport.framing_area.size() / all.size().truncate()).min_element();
    view.orbit.center = projection.unproject(all.center());
    view.orbit.zoom = if zoom.is_normal() {
        zoom.abs()
    } else {
        Orbit::default().zoom
    };
}

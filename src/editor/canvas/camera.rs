//! Keeping the window, the viewport and the camera in step, and framing the scene.

use bevy::camera::CameraProjection;
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use crate::ecs::CurvePath;
use crate::editor::state::{EditorSystems, KindRegistry, Viewport};
use crate::formats::View;
use crate::geometry::Bounds;

/// A camera's scale is an `f32`, so it never quite equals the viewport's.
const SCALE_TOLERANCE: f32 = 1e-4;

pub(super) fn plugin(app: &mut App) {
    let react = (frame_scene, sync_camera).chain();
    app.add_systems(Update, measure_window.before(EditorSystems::Input))
        .add_systems(Update, react.in_set(EditorSystems::React));
}

/// The camera that the editor moves.
#[derive(Component)]
#[require(Camera2d)]
pub struct EditorCamera;

fn measure_window(window: Single<&Window, With<PrimaryWindow>>, viewport: ResMut<Viewport>) {
    viewport
        .map_unchanged(|viewport| &mut viewport.window)
        .set_if_neq(window.size().as_dvec2());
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

/// Where a camera is, and the scale of its projection.
#[derive(Clone, Copy, PartialEq)]
struct CameraPose {
    center: Vec2,
    scale: f32,
}

/// The view and the camera when they were last made to agree.
#[derive(Default)]
struct LastSync {
    view: View,
    camera: Option<CameraPose>,
}

/// Moves the camera when the user has moved the view, and else the view when a game has
/// moved the camera.
fn sync_camera(
    mut viewport: ResMut<Viewport>,
    camera: Single<(&mut Transform, &mut Projection), With<EditorCamera>>,
    mut last: Local<LastSync>,
) {
    let (mut transform, mut projection) = camera.into_inner();
    let Projection::Orthographic(flat) = &*projection else {
        return;
    };
    // A game's scaling mode decides how many pixels a unit is at a scale of 1.
    let mut unscaled = OrthographicProjection {
        scale: 1.0,
        ..flat.clone()
    };
    unscaled.update(viewport.window.x as f32, viewport.window.y as f32);
    let unscaled_zoom = viewport.window.x / f64::from(unscaled.area.width());
    if !unscaled_zoom.is_normal() {
        return;
    }

    let mut pose = CameraPose {
        center: transform.translation.truncate(),
        scale: flat.scale,
    };
    let wanted_scale = (unscaled_zoom / viewport.view.zoom) as f32;
    if viewport.view != last.view {
        pose = CameraPose {
            center: viewport.view.center.as_vec2(),
            scale: wanted_scale,
        };
        transform.translation = pose.center.extend(transform.translation.z);
        if let Projection::Orthographic(flat) = &mut *projection {
            flat.scale = pose.scale;
        }
    } else if last.camera != Some(pose) || (wanted_scale / pose.scale - 1.0).abs() > SCALE_TOLERANCE
    {
        let zoom = unscaled_zoom / f64::from(pose.scale);
        viewport.view = View::new(pose.center.as_dvec2(), zoom);
    }
    *last = LastSync {
        view: viewport.view,
        camera: Some(pose),
    };
}

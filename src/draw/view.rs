//! What the camera shows, which decides how finely and where curves are tessellated.

use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use super::DrawSystems;
use crate::ecs::FlockPointer;
use crate::geometry::Bounds;

/// The size of Bevy's default window, which stands in until there is a camera.
const DEFAULT_VIEW_SIZE: DVec2 = dvec2(1280.0, 720.0);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CameraView>()
        .add_systems(PostUpdate, update_camera_view.in_set(DrawSystems::Prepare))
        .add_systems(PreUpdate, update_flock_pointer);
}

/// The viewport, in the world, of the active 2D camera of the lowest order. With no
/// such camera, set it yourself.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "viewport")]
pub struct CameraView {
    /// The part of the world that is in view.
    pub region: Bounds,
    /// Logical pixels per world unit.
    pub zoom: f64,
}

impl CameraView {
    /// The view of `region` at `zoom` logical pixels per world unit.
    pub fn new(region: Bounds, zoom: f64) -> Self {
        Self { region, zoom }
    }
}

impl Default for CameraView {
    fn default() -> Self {
        Self {
            region: Bounds::at(DVec2::ZERO).padded(0.5 * DEFAULT_VIEW_SIZE),
            zoom: 1.0,
        }
    }
}

fn update_camera_view(
    cameras: Query<(Entity, &Camera, &Projection), With<Camera2d>>,
    transforms: TransformHelper,
    mut view: ResMut<CameraView>,
) {
    let first = cameras
        .iter()
        .filter(|(_, camera, _)| camera.is_active)
        .min_by_key(|(_, camera, _)| camera.order);
    // The camera's `GlobalTransform` is a frame old until propagation.
    if let Some((entity, camera, Projection::Orthographic(projection))) = first
        && let Ok(transform) = transforms.compute_global_transform(entity)
        && let Some(seen) = view_of(camera, projection.area, &transform)
    {
        view.set_if_neq(seen);
    }
}

/// The view of a camera that shows `area` of its own space, unless that is degenerate.
fn view_of(camera: &Camera, area: Rect, transform: &GlobalTransform) -> Option<CameraView> {
    let to_world = transform.affine().as_daffine3();
    // The camera may be rotated, so all four corners count.
    let corners = [
        area.min,
        area.max,
        area.min.with_x(area.max.x),
        area.max.with_x(area.min.x),
    ];
    let corners = corners.map(|corner| {
        let local = corner.as_dvec2().extend(0.0);
        to_world.transform_point3(local).truncate()
    });
    let region = corners
        .into_iter()
        .fold(Bounds::at(corners[0]), Bounds::including);

    let width_in_pixels = f64::from(camera.logical_viewport_size()?.x);
    let width_in_world = f64::from(area.width()) * to_world.x_axis.length();
    let zoom = width_in_pixels / width_in_world;
    (zoom.is_normal() && region.size().is_finite()).then_some(CameraView { region, zoom })
}

fn update_flock_pointer(
    cameras: Query<(&Camera, &GlobalTransform), With<Camera2d>>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut pointer: ResMut<FlockPointer>,
) {
    if pointer.manual {
        return;
    }
    let first = cameras
        .iter()
        .filter(|(camera, _)| camera.is_active)
        .min_by_key(|(camera, _)| camera.order);
    let in_world = first.and_then(|(camera, transform)| {
        let cursor = window.cursor_position()?;
        camera.viewport_to_world_2d(transform, cursor).ok()
    });
    pointer.position = in_world.map(|point| point.as_dvec2());
}

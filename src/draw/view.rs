//! What the camera shows, which decides how finely and where curves are tessellated.

use bevy::prelude::*;

use super::DrawSystems;
use crate::ecs::FlockPointer;
use crate::geometry::Bounds;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CameraView>()
        .add_systems(PostUpdate, follow_camera.in_set(DrawSystems::Prepare))
        .add_systems(PreUpdate, follow_mouse);
}

/// What the active 2D camera of the lowest order shows. With no such camera, set it
/// yourself.
#[derive(Resource, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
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
            region: Bounds::at(default()).padded(bevy::math::dvec2(640.0, 360.0)),
            zoom: 1.0,
        }
    }
}

fn follow_camera(
    cameras: Query<(Entity, &Camera, &Projection), With<Camera2d>>,
    transforms: TransformHelper,
    mut view: ResMut<CameraView>,
) {
    let seen_by = |(entity, camera, projection): (Entity, &Camera, &Projection)| {
        let Projection::Orthographic(OrthographicProjection { area, .. }) = *projection else {
            return None;
        };
        let to_world = transforms
            .compute_global_transform(entity)
            .ok()?
            .affine()
            .as_daffine3();
        let corners = [
            area.min,
            area.max,
            area.min.with_x(area.max.x),
            area.max.with_x(area.min.x),
        ];
        let corners = corners.map(|corner| {
            to_world
                .transform_point3(corner.as_dvec2().extend(0.0))
                .truncate()
        });
        let region = corners
            .into_iter()
            .fold(Bounds::at(corners[0]), Bounds::including);
        let zoom = f64::from(camera.logical_viewport_size()?.x)
            / (f64::from(area.width()) * to_world.x_axis.length());
        (zoom.is_normal() && region.size().is_finite()).then_some(CameraView { region, zoom })
    };
    let first = cameras
        .iter()
        .filter(|(_, camera, _)| camera.is_active)
        .min_by_key(|(_, camera, _)| camera.order);
    if let Some(seen) = first.and_then(seen_by) {
        view.set_if_neq(seen);
    }
}

fn follow_mouse(
    cameras: Query<(&Camera, &GlobalTransform), With<Camera2d>>,
    window: Single<&Window, With<bevy::window::PrimaryWindow>>,
    mut pointer: ResMut<FlockPointer>,
) {
    if !pointer.manual {
        let first = cameras
            .iter()
            .filter(|(camera, _)| camera.is_active)
            .min_by_key(|(camera, _)| camera.order);
        let under = first
            .zip(window.cursor_position())
            .and_then(|((camera, at), cursor)| camera.viewport_to_world_2d(at, cursor).ok());
        pointer.position = under.map(|point| point.as_dvec2());
    }
}

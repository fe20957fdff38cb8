//! Keeping up with the cameras, which decide how finely and where curves are
//! tessellated, and where the mouse is.

use bevy::camera::RenderTarget;
use bevy::camera::visibility::RenderLayers;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowRef};

use super::DrawSystems;
use super::cameras::{ActiveCamera, ActiveCameras};
use crate::ecs::FlockPointer;
use crate::geometry::Bounds;

/// The size of Bevy's default window, which stands in until there is a camera.
const DEFAULT_VIEW_SIZE: DVec2 = dvec2(1280.0, 720.0);

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<CameraView>()
        .init_resource::<ActiveCameras>()
        .add_systems(PostUpdate, update_cameras.in_set(DrawSystems::Prepare))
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

fn update_cameras(
    cameras: Query<(Entity, &Camera, &Projection, Option<&RenderLayers>), With<Camera2d>>,
    transforms: TransformHelper,
    mut active: ResMut<ActiveCameras>,
    mut view: ResMut<CameraView>,
) {
    let mut ordered: Vec<_> = cameras.iter().filter(|it| it.1.is_active).collect();
    ordered.sort_by_key(|(_, camera, ..)| camera.order);
    let measure = |(entity, camera, projection, layers)| {
        // The camera's `GlobalTransform` is a frame old until propagation.
        let transform = transforms.compute_global_transform(entity).ok()?;
        ActiveCamera::new(entity, camera, projection, layers, &transform)
    };
    active.set_if_neq(ActiveCameras(
        ordered.into_iter().filter_map(measure).collect(),
    ));
    if let Some(first) = active.0.first().and_then(|camera| camera.flat_view) {
        view.set_if_neq(first);
    }
}

fn update_flock_pointer(
    cameras: Query<(&Camera, &RenderTarget, &GlobalTransform, Has<Camera2d>)>,
    window: Single<(Entity, &Window), With<PrimaryWindow>>,
    mut pointer: ResMut<FlockPointer>,
) {
    if pointer.manual {
        return;
    }
    let (primary, window) = *window;
    (pointer.position, pointer.ray) = (None, None);
    let Some(cursor) = window.cursor_position() else {
        return;
    };
    let is_primary = |target: &RenderTarget| match target {
        RenderTarget::Window(WindowRef::Primary) => true,
        RenderTarget::Window(WindowRef::Entity(entity)) => *entity == primary,
        _ => false,
    };
    // On a split screen, the camera that counts is the one whose part the cursor is in.
    let mut under_cursor: Vec<_> = (cameras.iter())
        .filter(|(camera, target, ..)| {
            let viewport = camera.logical_viewport_rect().unwrap_or_default();
            camera.is_active && is_primary(target) && viewport.contains(cursor)
        })
        .collect();
    under_cursor.sort_by_key(|(camera, ..)| camera.order);
    if let Some((camera, _, transform, _)) = under_cursor.first() {
        pointer.ray = camera.viewport_to_world(transform, cursor).ok();
    }
    if let Some((camera, _, transform, _)) = under_cursor.iter().find(|(.., is_2d)| *is_2d) {
        let point = camera.viewport_to_world_2d(transform, cursor).ok();
        pointer.position = point.map(|point| point.as_dvec2());
    }
}

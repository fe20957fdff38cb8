//! What each 2D camera shows of a plane.

use bevy::camera::visibility::RenderLayers;
use bevy::ecs::system::SystemParam;
use bevy::math::{DAffine3, DVec2, DVec3};
use bevy::prelude::*;

use super::CameraView;
use crate::ecs::CurvePlane;
use crate::geometry::Bounds;

/// In perspective, any move of the camera changes the zoom. Rounding that to this many
/// steps in a doubling keeps strokes from being rebuilt in each frame, and their widths
/// within 9%.
const ZOOM_STEPS_PER_OCTAVE: f64 = 4.0;
/// A plane that is met at a slope under this is edge on, but for `f32`'s rounding.
const MIN_SIGHT_SLOPE: f64 = 1e-5;

/// The active 2D cameras, in the order that they render.
#[derive(Resource, Default, PartialEq)]
pub(super) struct ActiveCameras(pub Vec<ActiveCamera>);

#[derive(PartialEq)]
pub(super) struct ActiveCamera {
    pub entity: Entity,
    layers: RenderLayers,
    frustum: Frustum,
    /// Its view of the XY plane, which is what most strokes ask for.
    pub flat_view: Option<CameraView>,
}

impl ActiveCamera {
    /// `None` until the camera knows the size of its viewport.
    pub fn new(
        entity: Entity,
        camera: &Camera,
        projection: &Projection,
        layers: Option<&RenderLayers>,
        transform: &GlobalTransform,
    ) -> Option<Self> {
        let (window, is_orthographic) = match projection {
            Projection::Orthographic(projection) => (projection.area, true),
            other => {
                // The first four are at the near distance, of which two are opposite.
                let corners = other.get_frustum_corners(-1.0, -2.0);
                let window = Rect::from_corners(corners[0].truncate(), corners[2].truncate());
                (window, false)
            }
        };
        let frustum = Frustum {
            to_world: transform.affine().as_daffine3(),
            window,
            is_orthographic,
            far: projection.far().into(),
            width_in_pixels: camera.logical_viewport_size()?.x.into(),
        };
        Some(Self {
            entity,
            layers: layers.cloned().unwrap_or_default(),
            flat_view: frustum.view_of(CurvePlane::XY),
            frustum,
        })
    }
}

/// The volume that a camera shows.
#[derive(PartialEq)]
struct Frustum {
    to_world: DAffine3,
    /// Its cross-section in the camera's own space, at a depth of 1.
    window: Rect,
    is_orthographic: bool,
    far: f64,
    width_in_pixels: f64,
}

/// Where a line of sight meets a plane.
struct Hit {
    point: DVec2,
    /// In the camera's units.
    depth: f64,
}

impl Frustum {
    /// The view of `plane`, in its coordinates, unless that is out of sight or edge on.
    fn view_of(&self, plane: CurvePlane) -> Option<CameraView> {
        let to_plane = plane.affine().inverse() * self.to_world;
        let Rect { min, max } = self.window;
        // The camera may be rotated, so all four corners count.
        let corners = [min, max, min.with_x(max.x), max.with_x(min.x)];
        let hits = corners.map(|corner| self.hit(to_plane, corner));
        let nearest = (hits.iter().flatten()).min_by(|a, b| a.depth.total_cmp(&b.depth))?;
        let region = if hits.iter().all(Option::is_some) {
            let points = hits.iter().flatten().map(|hit| hit.point);
            points.fold(Bounds::at(nearest.point), Bounds::including)
        } else {
            // The horizon is in view.
            Bounds::at(nearest.point).padded(DVec2::splat(self.far))
        };

        let width = f64::from(self.window.width()) * self.to_world.x_axis.length();
        let mut zoom = self.width_in_pixels / width;
        if !self.is_orthographic {
            // One zoom has to do for all depths, and the middle is where people look.
            let middle = self.hit(to_plane, self.window.center());
            let depth = middle.map_or(nearest.depth, |hit| hit.depth);
            let steps = ((zoom / depth).log2() * ZOOM_STEPS_PER_OCTAVE).round();
            zoom = (steps / ZOOM_STEPS_PER_OCTAVE).exp2();
        }
        (zoom.is_normal() && region.size().is_finite()).then_some(CameraView::new(region, zoom))
    }

    /// Where the line of sight through a point of the window meets the xy plane of the
    /// space that `to_plane` leads to.
    fn hit(&self, to_plane: DAffine3, in_window: Vec2) -> Option<Hit> {
        let in_window = in_window.as_dvec2();
        let (eye, sight) = if self.is_orthographic {
            (in_window.extend(0.0), DVec3::NEG_Z)
        } else {
            (DVec3::ZERO, in_window.extend(-1.0))
        };
        let eye = to_plane.transform_point3(eye);
        let sight = to_plane.transform_vector3(sight);
        let depth = -eye.z / sight.z;
        // In 2D, z is only the order of drawing, so what is behind the camera shows too.
        let is_seen = if self.is_orthographic {
            sight.z.abs() > MIN_SIGHT_SLOPE * sight.length()
        } else {
            0.0 < depth && depth <= self.far
        };
        let point = (eye + depth * sight).truncate();
        is_seen.then_some(Hit { point, depth })
    }
}

/// The views that things have to be drawn for.
#[derive(SystemParam)]
pub(super) struct CameraViews<'w> {
    cameras: Res<'w, ActiveCameras>,
    first: Res<'w, CameraView>,
}

impl CameraViews<'_> {
    pub fn is_changed(&self) -> bool {
        self.cameras.is_changed() || self.first.is_changed()
    }

    /// The zoom of each view of the XY plane.
    pub fn flat_zooms(&self) -> impl Iterator<Item = f64> {
        let views = self.cameras.0.iter().filter_map(|camera| camera.flat_view);
        views.chain([*self.first]).map(|view| view.zoom)
    }

    /// Each camera that sees what is on `plane` and on these `layers`, with its view.
    /// Without cameras it is the [`CameraView`].
    pub fn of(
        &self,
        plane: CurvePlane,
        layers: Option<&RenderLayers>,
    ) -> impl Iterator<Item = (Option<Entity>, CameraView)> {
        let cameras = &self.cameras.0;
        let stand_in = cameras.is_empty().then_some((None, *self.first));
        let view_from = move |camera: &ActiveCamera| {
            if !camera.layers.intersects(layers.unwrap_or_default()) {
                return None;
            }
            let view = if plane.is_tilted() {
                camera.frustum.view_of(plane)
            } else {
                camera.flat_view
            };
            Some((Some(camera.entity), view?))
        };
        cameras.iter().filter_map(view_from).chain(stand_in)
    }

    /// The view that sizes what is drawn once for all cameras: that of the first to see
    /// it.
    pub fn first_of(&self, plane: CurvePlane, layers: Option<&RenderLayers>) -> CameraView {
        let first = self.of(plane, layers).next();
        first.map_or(*self.first, |(_, view)| view)
    }
}

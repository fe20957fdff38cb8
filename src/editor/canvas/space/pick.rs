//! What is under the pointer in the 3D view.

use bevy::ecs::system::SystemParam;
use bevy::math::{DMat2, DVec2, DVec3};
use bevy::prelude::*;

use super::{Picture, SpaceObjects};
use crate::editor::state::{ParallelProjection, SpaceHandle, SpaceView, Viewport};
use crate::geometry::{Path, TriangleMesh};

/// How near the pointer must be to a point or a curve, and to an arrow.
const REACH_PIXELS: f64 = 9.0;
const ARROW_REACH_PIXELS: f64 = 7.0;
/// Where an arrow starts and ends, from its point.
const ARROW_PIXELS: [f64; 2] = [12.0, 56.0];
/// An axis that shows shorter than this share of itself points too nearly at the eye to
/// be dragged along.
const LEAST_FORESHORTENING: f64 = 0.2;
/// How much a point's depth counts beside its distance from the pointer: just enough
/// for the front one of two on one spot to win.
const DEPTH_WEIGHT: f64 = 0.02;

/// An arrow from the selected point, along which that can be dragged.
pub(super) struct Arrow {
    /// Which of the point's axes it is.
    pub number: usize,
    pub axis: DVec3,
    pub ends: [DVec2; 2],
}

/// A space curve, or a place on a surface.
pub(super) struct ObjectHit {
    pub object: Entity,
    /// The patch, and the (u, v) in it.
    pub place: Option<(usize, DVec2)>,
    depth: f64,
}

#[derive(SystemParam)]
pub struct SpacePicker<'w, 's> {
    pub objects: SpaceObjects<'w, 's>,
    pub view: Res<'w, SpaceView>,
    pub(super) picture: Res<'w, Picture>,
    viewport: Res<'w, Viewport>,
}

impl SpacePicker<'_, '_> {
    pub fn projection(&self) -> ParallelProjection {
        self.view.projection(&self.viewport)
    }

    pub(super) fn arrows(&self) -> Vec<Arrow> {
        let Some(handle) = self.view.handle else {
            return Vec::new();
        };
        let projection = self.projection();
        let arrow = |(number, axis): (usize, DVec3)| {
            let at = projection.pixel(self.objects.position(handle)?);
            let way = projection.pixels(axis) / projection.zoom;
            let ends = ARROW_PIXELS.map(|pixels| at + way.normalize() * pixels);
            (way.length() > LEAST_FORESHORTENING).then_some(Arrow { number, axis, ends })
        };
        let axes = self.objects.axes(handle).into_iter();
        axes.enumerate().filter_map(arrow).collect()
    }

    pub(super) fn arrow_at(&self, pixel: DVec2) -> Option<Arrow> {
        self.arrows().into_iter().find(|arrow| {
            let nearest = nearest_on_edge(arrow.ends.map(|end| end.extend(0.0)), pixel);
            nearest.truncate().distance(pixel) < ARROW_REACH_PIXELS
        })
    }

    /// The selected object's point at `pixel`.
    pub(super) fn handle_at(&self, pixel: DVec2) -> Option<SpaceHandle> {
        let object = self.objects.selected().filter(|_| self.view.net)?;
        // Of a net's points behind the surface, only those of the chosen patch are
        // shown.
        let is_shown = |&(handle, at): &(SpaceHandle, DVec3)| match handle {
            SpaceHandle::Net(_, [patch, ..]) => patch == self.view.patch || !self.picture.hides(at),
            SpaceHandle::Point(..) | SpaceHandle::Profile(..) => true,
        };
        let projection = self.projection();
        let shown = self.objects.handles(object).into_iter().filter(is_shown);
        let ranked = shown.filter_map(|(handle, at)| {
            let spot = projection.project(at);
            let gap = spot.truncate().distance(pixel);
            (gap <= REACH_PIXELS).then_some((handle, gap + DEPTH_WEIGHT * spot.z))
        });
        let (handle, _) = ranked.min_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(handle)
    }

    /// What is in front at `pixel`.
    pub(super) fn object_at(&self, pixel: DVec2) -> Option<ObjectHit> {
        let projection = self.projection();
        let mut hits = Vec::new();
        for object in self.objects.shown() {
            let mut note = |depth, place| {
                hits.push(ObjectHit {
                    object,
                    place,
                    depth,
                })
            };
            if let Ok(framed) = self.objects.paths.get(object) {
                for depth in curve_hits(framed.path(), &projection, pixel) {
                    note(depth, None);
                }
            }
            if let Ok(built) = self.objects.meshes.get(object) {
                for (depth, patch, uv) in mesh_hits(&built.mesh, &projection, pixel) {
                    note(depth, Some((patch, uv)));
                }
            }
        }
        hits.into_iter().min_by(|a, b| a.depth.total_cmp(&b.depth))
    }
}

/// The least depth of each segment that passes within reach of `pixel`.
fn curve_hits(
    path: &Path<DVec3>,
    projection: &ParallelProjection,
    pixel: DVec2,
) -> impl Iterator<Item = f64> {
    path.segments().iter().filter_map(move |segment| {
        let corners = projection.flatten(segment.bezier());
        let spots = corners
            .array_windows()
            .map(|edge| nearest_on_edge(edge.map(|end| projection.project(end)), pixel));
        let near = spots.filter(|spot| spot.truncate().distance(pixel) < REACH_PIXELS);
        near.map(|spot| spot.z).reduce(f64::min)
    })
}

/// The depth, the patch and its (u, v) for each triangle that covers `pixel`.
fn mesh_hits(
    mesh: &TriangleMesh,
    projection: &ParallelProjection,
    pixel: DVec2,
) -> impl Iterator<Item = (f64, usize, DVec2)> {
    mesh.triangles.iter().filter_map(move |triangle| {
        let corners = triangle.map(|corner| &mesh.vertices[corner]);
        let [a, b, c] = corners.map(|corner| projection.project(corner.position));
        let edges = DMat2::from_cols((b - a).truncate(), (c - a).truncate());
        // The barycentric coordinates of the pixel.
        let DVec2 { x, y } = edges.inverse() * (pixel - a.truncate());
        let uv = corners[0].uv * (1.0 - x - y) + corners[1].uv * x + corners[2].uv * y;
        let depth = a.z * (1.0 - x - y) + b.z * x + c.z * y;
        (x >= 0.0 && y >= 0.0 && x + y <= 1.0).then_some((depth, corners[0].patch, uv))
    })
}

/// The point of a projected edge that shows nearest to `pixel`.
fn nearest_on_edge([from, to]: [DVec3; 2], pixel: DVec2) -> DVec3 {
    let way = (to - from).truncate();
    let share = way.dot(pixel - from.truncate()) / way.length_squared().max(f64::MIN_POSITIVE);
    from.lerp(to, share.clamp(0.0, 1.0))
}

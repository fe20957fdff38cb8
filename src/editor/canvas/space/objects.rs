//! The scene's space curves and surfaces, and the points that shape them.

use bevy::ecs::system::SystemParam;
use bevy::math::{DAffine3, DVec3};
use bevy::prelude::*;

use crate::ecs::{SpacePath, SpaceShape, SurfaceMesh, SurfaceShape};
use crate::editor::edit::{Edit, Set};
use crate::editor::state::{OpenScene, SpaceHandle, is_packed};
use crate::geometry::{Curve, PointId, Surface};

/// Every so many of a mesh's vertices are enough to frame it by. A prime, so that it
/// doesn't keep to one column of a grid.
const EXTENT_STRIDE: usize = 7;
/// Points of a net that are closer than this share of their distance from the origin
/// are one point.
const SAME_POINT: f64 = 1e-12;

#[derive(SystemParam)]
pub struct SpaceObjects<'w, 's> {
    pub scene: OpenScene<'w, 's>,
    pub curves: Query<'w, 's, &'static SpaceShape>,
    pub paths: Query<'w, 's, &'static SpacePath>,
    pub surfaces: Query<'w, 's, &'static SurfaceShape>,
    pub meshes: Query<'w, 's, Ref<'static, SurfaceMesh>>,
}

impl SpaceObjects<'_, '_> {
    pub fn shown(&self) -> impl Iterator<Item = Entity> {
        let shown = self.scene.shown();
        shown.filter(|&object| self.curves.contains(object) || self.surfaces.contains(object))
    }

    /// The selected object, if this view shows it.
    pub fn selected(&self) -> Option<Entity> {
        let selected = self.scene.selection.object?;
        self.shown().find(|&object| object == selected)
    }

    /// The space curve that a surface is swept along, or else the object itself.
    pub fn spine(&self, object: Entity) -> Entity {
        let surface = self.surfaces.get(object).ok();
        let along = surface.and_then(|surface| surface.along().copied());
        along.unwrap_or(object)
    }

    /// Points that span all that is shown.
    pub fn extent(&self) -> impl Iterator<Item = DVec3> {
        let vertices = self
            .shown()
            .filter_map(|object| self.meshes.get(object).ok())
            .map(Ref::into_inner)
            .flat_map(|built| built.mesh.vertices.iter().step_by(EXTENT_STRIDE))
            .map(|vertex| vertex.position);
        let handles = self.shown().flat_map(|object| self.handles(object));
        vertices.chain(handles.map(|(_, at)| at))
    }

    /// A surface's profile, and the map from its plane to where the surface starts.
    pub fn profile(&self, surface: Entity) -> Option<(Entity, &Curve, DAffine3)> {
        let shape = self.surfaces.get(surface).ok()?;
        let (entity, curve, _) = self.scene.curve(*shape.profile()?)?;
        let plane = match shape.along() {
            Some(&along) => {
                let start = self.paths.get(along).ok()?.at(0.0);
                DAffine3::from_cols(start.normal, start.binormal, start.tangent, start.position)
            }
            // A surface of revolution starts in the xz plane.
            None => DAffine3::from_cols(DVec3::X, DVec3::Z, -DVec3::Y, DVec3::ZERO),
        };
        Some((entity, curve, plane))
    }

    /// Each point that shapes an object and can be dragged, with where it is.
    pub fn handles(&self, object: Entity) -> Vec<(SpaceHandle, DVec3)> {
        let mut handles = Vec::new();
        let spine = self.spine(object);
        if let Ok(shape) = self.curves.get(spine) {
            for (index, &at) in shape.points.iter().enumerate() {
                handles.push((SpaceHandle::Point(spine, index), at));
            }
        }
        if let Ok(SurfaceShape(Surface::Patches(patches))) = self.surfaces.get(object) {
            for (index, patch) in patches.iter().enumerate() {
                for (row, points) in patch.rows.iter().enumerate() {
                    for (column, &at) in points.iter().enumerate() {
                        handles.push((SpaceHandle::Net(object, [index, row, column]), at));
                    }
                }
            }
        }
        if let Some((_, profile, plane)) = self.profile(object)
            && !is_packed(profile)
        {
            for (id, in_plane) in profile.points() {
                if !is_computed(profile, id) {
                    let at = plane.transform_point3(in_plane.extend(0.0));
                    handles.push((SpaceHandle::Profile(object, id), at));
                }
            }
        }
        handles
    }

    pub fn position(&self, handle: SpaceHandle) -> Option<DVec3> {
        let (SpaceHandle::Point(object, _)
        | SpaceHandle::Net(object, _)
        | SpaceHandle::Profile(object, _)) = handle;
        let mut handles = self.handles(object).into_iter();
        let (_, at) = handles.find(|&(other, _)| other == handle)?;
        Some(at)
    }

    /// The directions that a handle can go in: a profile's stay in its plane.
    pub fn axes(&self, handle: SpaceHandle) -> Vec<DVec3> {
        match handle {
            SpaceHandle::Profile(surface, _) => self
                .profile(surface)
                .map_or(Vec::new(), |(.., plane)| vec![plane.x_axis, plane.y_axis]),
            SpaceHandle::Point(..) | SpaceHandle::Net(..) => DVec3::AXES.into(),
        }
    }

    /// Begins a drag of a handle, with a copy of the shape that it is part of.
    pub fn hold(&self, handle: SpaceHandle) -> Option<HeldPoint> {
        let original = match handle {
            SpaceHandle::Point(curve, _) => {
                ShapeEdit::Curve(curve, self.curves.get(curve).ok()?.clone())
            }
            SpaceHandle::Net(surface, _) => {
                ShapeEdit::Surface(surface, self.surfaces.get(surface).ok()?.clone())
            }
            SpaceHandle::Profile(surface, _) => {
                let (curve, shape, plane) = self.profile(surface)?;
                ShapeEdit::Profile(curve, Box::new(shape.clone()), plane)
            }
        };
        Some(HeldPoint {
            handle,
            at: self.position(handle)?,
            original,
        })
    }
}

/// Whether a point is a spline's handle that follows from the knots around it.
fn is_computed(curve: &Curve, id: PointId) -> bool {
    let (Curve::Spline(spline), PointId::Control { knot, index }) = (curve, id) else {
        return false;
    };
    spline.is_computed(knot, index)
}

/// An edit that replaces the shape of a space curve, a surface or a profile.
#[derive(Clone)]
pub enum ShapeEdit {
    Curve(Entity, SpaceShape),
    Surface(Entity, SurfaceShape),
    /// With the map from the profile's plane into space.
    Profile(Entity, Box<Curve>, DAffine3),
}

impl Command for ShapeEdit {
    type Out = ();

    fn apply(self, world: &mut World) {
        match self {
            Self::Curve(curve, shape) => Set(curve, shape).apply(world),
            Self::Surface(surface, shape) => Set(surface, shape).apply(world),
            Self::Profile(curve, shape, _) => Edit::Shape(curve, *shape).apply(world),
        }
    }
}

/// A handle, with the edit that puts its shape back as it was when it was taken.
pub struct HeldPoint {
    pub handle: SpaceHandle,
    pub at: DVec3,
    pub original: ShapeEdit,
}

impl HeldPoint {
    /// The edit that takes the handle to `to`. Points of a surface that coincide go
    /// together, so that its patches don't come apart.
    pub fn moved_to(&self, to: DVec3) -> ShapeEdit {
        let mut edit = self.original.clone();
        match (&mut edit, self.handle) {
            (ShapeEdit::Curve(_, curve), SpaceHandle::Point(_, index)) => curve.points[index] = to,
            (ShapeEdit::Profile(_, profile, plane), SpaceHandle::Profile(_, id)) => {
                let in_plane = plane.inverse().transform_point3(to).truncate();
                profile.move_point(id, in_plane);
            }
            (ShapeEdit::Surface(_, SurfaceShape(Surface::Patches(patches))), _) => {
                let rows = patches.iter_mut().flat_map(|patch| &mut patch.rows);
                for point in rows.flatten() {
                    if point.distance(self.at) <= SAME_POINT * self.at.length() {
                        *point = to;
                    }
                }
            }
            // `hold` pairs each handle with its own sort of shape.
            _ => {}
        }
        edit
    }
}

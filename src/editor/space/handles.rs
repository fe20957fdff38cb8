//! The scene's space curves and surfaces, and the points that shape them.

use bevy::ecs::system::SystemParam;
use bevy::math::{DAffine3, DVec2, DVec3};
use bevy::prelude::*;

use crate::ecs::{SpacePath, SpaceShape, SurfaceMesh, SurfaceShape};
use crate::editor::edit::Edit;
use crate::editor::selection::{OpenScene, is_packed};
use crate::geometry::{Curve, PointId, Surface};

/// A point that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::editor) enum Handle {
    /// A space curve, and one of its points.
    Point(Entity, usize),
    /// A surface, and a patch, a row and a place in it.
    Net(Entity, [usize; 3]),
    /// A surface, and a point of its profile.
    Profile(Entity, PointId),
}

#[derive(SystemParam)]
pub(in crate::editor) struct Solids<'w, 's> {
    pub scene: OpenScene<'w, 's>,
    pub curves: Query<'w, 's, &'static SpaceShape>,
    pub paths: Query<'w, 's, &'static SpacePath>,
    pub surfaces: Query<'w, 's, &'static SurfaceShape>,
    pub meshes: Query<'w, 's, Ref<'static, SurfaceMesh>>,
}

impl Solids<'_, '_> {
    pub fn is_solid(&self, object: Entity) -> bool {
        self.curves.contains(object) || self.surfaces.contains(object)
    }

    pub fn first(&self) -> Option<Entity> {
        let objects = || self.scene.objects().iter().copied();
        objects()
            .find(|&object| self.surfaces.contains(object))
            .or(objects().find(|&object| self.is_solid(object)))
    }

    /// What the list of objects calls it.
    pub fn sort(&self, object: Entity) -> Option<&'static str> {
        self.is_solid(object)
            .then_some(if self.curves.contains(object) {
                "space curve"
            } else {
                "surface"
            })
    }

    pub fn shown(&self) -> impl Iterator<Item = Entity> {
        self.scene
            .objects()
            .iter()
            .copied()
            .filter(|&object| self.is_solid(object) && !self.scene.look(object).hidden)
    }

    /// The selected object, if this view shows it.
    pub fn selected(&self) -> Option<Entity> {
        self.shown()
            .find(|&object| Some(object) == self.scene.selection.object)
    }

    /// The space curve that a surface is swept along, or else the object itself.
    pub fn spine(&self, object: Entity) -> Entity {
        self.surfaces
            .get(object)
            .ok()
            .and_then(|surface| surface.along().copied())
            .unwrap_or(object)
    }

    /// Points that span all that is shown.
    pub fn extent(&self) -> impl Iterator<Item = DVec3> {
        let meshes = self
            .shown()
            .filter_map(|object| self.meshes.get(object).ok())
            .map(Ref::into_inner);
        let vertices = meshes.flat_map(|built| {
            built
                .mesh
                .vertices
                .iter()
                .step_by(7)
                .map(|vertex| vertex.position)
        });
        vertices.chain(
            self.shown()
                .flat_map(|object| self.handles(object))
                .map(|(_, at)| at),
        )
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
            None => DAffine3::from_cols(DVec3::X, DVec3::Z, -DVec3::Y, DVec3::ZERO),
        };
        Some((entity, curve, plane))
    }

    /// All that shapes an object, with where it is.
    pub fn handles(&self, object: Entity) -> Vec<(Handle, DVec3)> {
        let mut handles = Vec::new();
        let curve = self.spine(object);
        for (index, &at) in self
            .curves
            .get(curve)
            .iter()
            .flat_map(|shape| &shape.points)
            .enumerate()
        {
            handles.push((Handle::Point(curve, index), at));
        }
        if let Ok(SurfaceShape(Surface::Patches(patches))) = self.surfaces.get(object) {
            for (index, patch) in patches.iter().enumerate() {
                for (row, points) in patch.rows.iter().enumerate() {
                    handles.extend(
                        (0..)
                            .zip(points)
                            .map(|(place, &at)| (Handle::Net(object, [index, row, place]), at)),
                    );
                }
            }
        }
        if let Some((_, profile, plane)) = self
            .profile(object)
            .filter(|(_, profile, _)| !is_packed(profile))
        {
            let is_free = |&(id, _): &(PointId, DVec2)| match (profile, id) {
                (Curve::Spline(spline), PointId::Control { knot, index }) => {
                    !spline.is_computed(knot, index)
                }
                _ => true,
            };
            let placed = |(id, at): (PointId, DVec2)| {
                (
                    Handle::Profile(object, id),
                    plane.transform_point3(at.extend(0.0)),
                )
            };
            handles.extend(profile.points().filter(is_free).map(placed));
        }
        handles
    }

    pub fn position(&self, handle: Handle) -> Option<DVec3> {
        let (Handle::Point(object, _) | Handle::Net(object, _) | Handle::Profile(object, _)) =
            handle;
        self.handles(object)
            .into_iter()
            .find(|(other, _)| *other == handle)
            .map(|(_, at)| at)
    }

    /// The directions that a handle can go in: a profile's stay in its plane.
    pub fn axes(&self, handle: Handle) -> Vec<DVec3> {
        match handle {
            Handle::Profile(surface, _) => self
                .profile(surface)
                .map_or(Vec::new(), |(.., plane)| vec![plane.x_axis, plane.y_axis]),
            _ => DVec3::AXES.into(),
        }
    }

    /// The shape that a handle is part of, as it is now.
    pub fn grasp(&self, handle: Handle) -> Option<Grasp> {
        let (shape, plane) = match handle {
            Handle::Point(curve, _) => (
                Edit::SpaceCurve(curve, self.curves.get(curve).ok()?.0.clone()),
                DAffine3::IDENTITY,
            ),
            Handle::Net(surface, _) => (
                Edit::Surface(surface, self.surfaces.get(surface).ok()?.0.clone()),
                DAffine3::IDENTITY,
            ),
            Handle::Profile(surface, _) => self
                .profile(surface)
                .map(|(curve, shape, plane)| (Edit::Shape(curve, shape.clone()), plane))?,
        };
        Some(Grasp {
            handle,
            at: self.position(handle)?,
            shape,
            plane,
        })
    }
}

/// A handle, with the edit that puts its shape back as it was when it was taken.
#[derive(Clone)]
pub(in crate::editor) struct Grasp {
    pub handle: Handle,
    pub at: DVec3,
    pub shape: Edit,
    plane: DAffine3,
}

impl Grasp {
    /// The edit that takes the handle to `to`. Points of a surface that coincide go
    /// together, so that its patches don't come apart.
    pub fn moved(&self, to: DVec3) -> Edit {
        let mut edit = self.shape.clone();
        match (&mut edit, self.handle) {
            (Edit::SpaceCurve(_, curve), Handle::Point(_, index)) => curve.points[index] = to,
            (Edit::Shape(_, profile), Handle::Profile(_, id)) => {
                profile.move_point(id, self.plane.inverse().transform_point3(to).truncate())
            }
            (Edit::Surface(_, Surface::Patches(patches)), _) => {
                let points = patches
                    .iter_mut()
                    .flat_map(|patch| patch.rows.iter_mut().flatten());
                points
                    .filter(|point| point.distance(self.at) <= 1e-12 * self.at.length())
                    .for_each(|point| *point = to);
            }
            _ => {}
        }
        edit
    }
}

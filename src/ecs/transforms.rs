//! Local-to-world transforms before Bevy has propagated them, and writing a world pose
//! to a local [`Transform`].

use bevy::ecs::system::SystemParam;
use bevy::math::{Affine3A, DAffine2, DAffine3, DMat3, DQuat, DVec2};
use bevy::prelude::*;

use super::plane::{CurvePlane, ExactPlane, normal_of, xy_part};

/// Deeper than any real hierarchy, so that a cycle of parents can't hang a frame.
pub(super) const MAX_DEPTH: usize = 1024;
/// A bisector shorter than this, relative to its direction, is mostly rounding error.
const MIN_BISECTOR_LENGTH: f64 = 1e-7;

/// Where entities are in this frame. `GlobalTransform` is a frame old until
/// propagation, and followers have to be placed before that.
#[derive(SystemParam)]
pub(super) struct WorldTransforms<'w, 's> {
    hierarchy: Query<'w, 's, (Ref<'static, Transform>, Option<Ref<'static, ChildOf>>)>,
    exact: Query<'w, 's, (), With<ExactPlane>>,
}

impl WorldTransforms<'_, '_> {
    /// An entity's transform and parent, and then those of each ancestor.
    fn self_and_ancestors(
        &self,
        entity: Entity,
    ) -> impl Iterator<Item = (Ref<'_, Transform>, Option<Ref<'_, ChildOf>>)> {
        let own = self.hierarchy.get(entity).ok();
        std::iter::successors(own, |(_, child_of)| {
            self.hierarchy.get(child_of.as_ref()?.parent()).ok()
        })
        .take(MAX_DEPTH)
    }

    /// Whether it or an ancestor was moved, or given a parent, since the system last
    /// ran.
    pub fn has_moved(&self, entity: Entity) -> bool {
        self.self_and_ancestors(entity)
            .any(|(transform, child_of)| {
                transform.is_changed() || child_of.as_ref().is_some_and(Ref::is_changed)
            })
    }

    /// The map from an entity's space to the world's.
    pub fn to_world(&self, entity: Entity) -> DAffine3 {
        let mut affine = Affine3A::IDENTITY;
        for (transform, _) in self.self_and_ancestors(entity) {
            affine = transform.compute_affine() * affine;
        }
        affine.as_daffine3()
    }

    /// The plane that an entity's xy plane lies on, and the map from that to the plane's
    /// coordinates.
    pub fn plane_of(&self, entity: Entity) -> (CurvePlane, DAffine2) {
        let ancestors =
            (self.self_and_ancestors(entity)).filter_map(|(_, child_of)| Some(child_of?.parent()));
        let is_exact =
            !self.exact.is_empty() && (ancestors.chain([entity])).any(|it| self.exact.contains(it));
        CurvePlane::of(self.to_world(entity), is_exact)
    }

    /// The map from `plane` to the space of the children of `parent`, or else to the
    /// world.
    pub fn plane_to_local(&self, plane: CurvePlane, parent: Option<Entity>) -> PlaneToLocal {
        let Some(parent) = parent else {
            return PlaneToLocal::without_parent(plane);
        };
        let to_world = self.to_world(parent);
        // In 2D a follower keeps its z, even under a parent that is being flipped over.
        if !plane.is_tilted() {
            return PlaneToLocal::Flat(xy_part(to_world).inverse());
        }
        let (parent_plane, to_plane) = self.plane_of(parent);
        if parent_plane.coincides_with(&plane) {
            PlaneToLocal::Flat(to_plane.inverse())
        } else {
            PlaneToLocal::Tilted(to_world.inverse() * plane.affine())
        }
    }
}

/// The map from a curve's plane to the space that a [`Transform`] is given in.
#[derive(Clone, Copy)]
pub(super) enum PlaneToLocal {
    /// The plane is that space's xy plane, so z is left alone.
    Flat(DAffine2),
    Tilted(DAffine3),
}

impl PlaneToLocal {
    pub fn without_parent(plane: CurvePlane) -> Self {
        if plane.is_tilted() {
            Self::Tilted(plane.affine())
        } else {
            Self::Flat(DAffine2::IDENTITY)
        }
    }

    /// Puts `transform` at a `position` of the plane, with its x axis along `facing` and
    /// its z axis along the normal if that is given.
    pub fn set_pose(&self, transform: &mut Mut<Transform>, position: DVec2, facing: Option<DVec2>) {
        match *self {
            Self::Flat(map) => {
                let facing = facing.map(|facing| map.transform_vector2(facing));
                set_flat_pose(transform, map.transform_point2(position), facing);
            }
            Self::Tilted(map) => {
                let rotation = facing.map_or(transform.rotation, |facing| {
                    let x = map.transform_vector3(facing.extend(0.0)).normalize();
                    let z = normal_of(map);
                    DQuat::from_mat3(&DMat3::from_cols(x, z.cross(x), z)).as_quat()
                });
                let translation = map.transform_point3(position.extend(0.0)).as_vec3();
                set_if_finite(transform, translation, rotation);
            }
        }
    }
}

/// Puts `transform` at `position`, with its x axis along `facing` if that is given. Its
/// z and its scale are left alone.
#[inline(always)]
pub(super) fn set_flat_pose(
    transform: &mut Mut<Transform>,
    position: DVec2,
    facing: Option<DVec2>,
) {
    let translation = position.as_vec2().extend(transform.translation.z);
    let rotation = facing.map_or(transform.rotation, rotation_to);
    set_if_finite(transform, translation, rotation);
}

#[inline(always)]
fn set_if_finite(transform: &mut Mut<Transform>, translation: Vec3, rotation: Quat) {
    // A parent that is scaled to nothing has no inverse.
    if translation.is_finite() && rotation.is_finite() {
        transform.set_if_neq(Transform {
            translation,
            rotation,
            scale: transform.scale,
        });
    }
}

/// The rotation about z by the angle of `direction`, which can have any length.
#[inline(always)]
fn rotation_to(direction: DVec2) -> Quat {
    // A quaternion holds half the angle, which is that of the bisector with the x axis.
    // That takes no trigonometry.
    let length = direction.length();
    let bisector = direction + DVec2::new(length, 0.0);
    let bisector_length = bisector.length();
    if bisector_length > MIN_BISECTOR_LENGTH * length {
        let Vec2 { x: cos, y: sin } = (bisector / bisector_length).as_vec2();
        Quat::from_xyzw(0.0, 0.0, sin, cos)
    } else {
        // Along the negative x axis, the two terms of the bisector cancel.
        Quat::from_rotation_z(direction.to_angle() as f32)
    }
}

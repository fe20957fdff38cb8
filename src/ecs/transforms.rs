//! Local-to-world transforms before Bevy has propagated them, and writing a world pose
//! to a local [`Transform`].

use bevy::ecs::system::SystemParam;
use bevy::math::{Affine3A, DAffine2, DVec2};
use bevy::prelude::*;

/// Deeper than any real hierarchy, so that a cycle of parents can't hang a frame.
const MAX_DEPTH: usize = 1024;
/// A bisector shorter than this, relative to its direction, is mostly rounding error.
const MIN_BISECTOR_LENGTH: f64 = 1e-7;

/// Where entities are in this frame. `GlobalTransform` is a frame old until
/// propagation, and followers have to be placed before that.
#[derive(SystemParam)]
pub(super) struct WorldTransforms<'w, 's> {
    hierarchy: Query<'w, 's, (Ref<'static, Transform>, Option<Ref<'static, ChildOf>>)>,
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

    /// The map from an entity's xy plane to the world's, seen along z.
    pub fn to_world(&self, entity: Entity) -> DAffine2 {
        let mut affine = Affine3A::IDENTITY;
        for (transform, _) in self.self_and_ancestors(entity) {
            affine = transform.compute_affine() * affine;
        }
        let project = |column: Vec3A| column.truncate().as_dvec2();
        DAffine2::from_cols(
            project(affine.matrix3.x_axis),
            project(affine.matrix3.y_axis),
            project(affine.translation),
        )
    }
}

/// Puts `transform` at a world `position`, with its x axis along `facing` if that is
/// given. Its z and its scale are left alone.
///
/// For an entity with a parent, `to_parent` maps the world to the parent's space.
#[inline(always)]
pub(super) fn set_world_pose(
    transform: &mut Mut<Transform>,
    mut position: DVec2,
    mut facing: Option<DVec2>,
    to_parent: Option<DAffine2>,
) {
    if let Some(to_parent) = to_parent {
        position = to_parent.transform_point2(position);
        facing = facing.map(|facing| to_parent.transform_vector2(facing));
    }
    let translation = position.as_vec2().extend(transform.translation.z);
    let rotation = facing.map_or(transform.rotation, rotation_to);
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

//! Between an entity's own space and the world's.

use bevy::ecs::system::SystemParam;
use bevy::math::{Affine3A, DAffine2, DVec2};
use bevy::prelude::*;

/// Deeper than any real hierarchy, so that a cycle of parents can't hang a frame.
const MAX_DEPTH: usize = 1024;

/// Where entities are in this frame. `GlobalTransform` is a frame old until
/// propagation, and followers have to be placed before that.
#[derive(SystemParam)]
pub(super) struct Spaces<'w, 's> {
    hierarchy: Query<'w, 's, (Ref<'static, Transform>, Option<Ref<'static, ChildOf>>)>,
}

impl Spaces<'_, '_> {
    /// An entity's transform and its tie to its parent, and then those of each
    /// ancestor.
    fn lineage(
        &self,
        entity: Entity,
    ) -> impl Iterator<Item = (Ref<'_, Transform>, Option<Ref<'_, ChildOf>>)> {
        let own = self.hierarchy.get(entity).ok();
        std::iter::successors(own, |(_, parent)| {
            self.hierarchy.get(parent.as_ref()?.parent()).ok()
        })
        .take(MAX_DEPTH)
    }

    /// Whether it or an ancestor was moved, or given a parent, since the system last
    /// ran.
    pub fn has_moved(&self, entity: Entity) -> bool {
        self.lineage(entity).any(|(transform, parent)| {
            transform.is_changed() || parent.is_some_and(|it| it.is_changed())
        })
    }

    /// The map from an entity's xy plane to the world's, seen along z.
    pub fn to_world(&self, entity: Entity) -> DAffine2 {
        let Affine3A {
            matrix3,
            translation,
        } = self
            .lineage(entity)
            .fold(Affine3A::IDENTITY, |inner, (outer, _)| {
                outer.compute_affine() * inner
            });
        let [x, y, origin] =
            [matrix3.x_axis, matrix3.y_axis, translation].map(|v| v.truncate().as_dvec2());
        DAffine2::from_cols(x, y, origin)
    }
}

/// Puts `transform` at a world `position`, with its x axis along `facing` if that is
/// given. Its depth and scale stay the game's.
#[inline(always)]
pub(super) fn pose(
    transform: &mut Mut<Transform>,
    position: DVec2,
    facing: Option<DVec2>,
    to_parent: Option<DAffine2>,
) {
    let position = to_parent.map_or(position, |map| map.transform_point2(position));
    let facing = facing.map(|facing| to_parent.map_or(facing, |map| map.transform_vector2(facing)));
    let translation = position.as_vec2().extend(transform.translation.z);
    let rotation = facing.map_or(transform.rotation, rotation_to);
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
    let length = direction.length();
    let bisector = direction + DVec2::new(length, 0.0);
    let size = bisector.length();
    if size > 1e-7 * length {
        let Vec2 { x: cos, y: sin } = (bisector / size).as_vec2();
        Quat::from_xyzw(0.0, 0.0, sin, cos)
    } else {
        // Due west, the bisector is lost in rounding.
        Quat::from_rotation_z(direction.to_angle() as f32)
    }
}

//! The plane of a 3D world that a curve lies on.

use bevy::math::{DAffine2, DAffine3, DQuat, DVec2, DVec3};
use bevy::prelude::*;

/// Planes whose normals differ by less than this are parallel. A half turn in `f32`
/// misses by 1e-7, and a hierarchy adds such errors up.
const PARALLEL_TOLERANCE: f64 = 1e-5;

/// On a root, a curve or a flock of a 3D game, makes z a place and not an order of
/// drawing. Only a plane that is parallel to XY needs it, like that of a wall.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Default)]
pub struct ExactPlane;

/// The plane that a [`CurvePath`](super::CurvePath) lies on, and in whose coordinates
/// it is given.
///
/// For a curve that is parallel to the XY plane, as in any 2D game, those are the
/// world's x and y. Any other plane takes them along as it is tilted into place, so
/// distances stay in world units, and all curves on it have the same coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePlane {
    rotation: DQuat,
    /// Its point that is nearest to the world's origin.
    origin: DVec3,
}

impl Default for CurvePlane {
    fn default() -> Self {
        Self::XY
    }
}

impl CurvePlane {
    /// The plane of a 2D game.
    pub const XY: Self = Self {
        rotation: DQuat::IDENTITY,
        origin: DVec3::ZERO,
    };

    /// Where a point of the plane is in the world.
    pub fn to_world(&self, point: Vec2) -> Vec3 {
        let point = point.as_dvec2().extend(0.0);
        (self.origin + self.rotation * point).as_vec3()
    }

    /// The point of the plane that is nearest to one of the world.
    pub fn project(&self, point: Vec3) -> Vec2 {
        self.project_f64(point.as_dvec3()).as_vec2()
    }

    /// The rotation that tilts the XY plane onto it. It takes a direction in the plane
    /// to the world, and z to the plane's normal.
    pub fn rotation(&self) -> Quat {
        self.rotation.as_quat()
    }

    pub(crate) fn project_f64(&self, point: DVec3) -> DVec2 {
        (self.rotation.inverse() * (point - self.origin)).truncate()
    }

    /// Where a ray meets the plane.
    pub(crate) fn hit_by(&self, ray: Ray3d) -> Option<DVec2> {
        let normal = InfinitePlane3d::new(self.rotation() * Vec3::Z);
        let point = ray.plane_intersection_point(self.origin.as_vec3(), normal)?;
        Some(self.project_f64(point.as_dvec3()))
    }

    /// Whether it is any but the plane of a 2D game.
    pub(crate) fn is_tilted(&self) -> bool {
        *self != Self::XY
    }

    /// The map from the plane, with z along its normal, to the world.
    pub(crate) fn affine(&self) -> DAffine3 {
        DAffine3::from_rotation_translation(self.rotation, self.origin)
    }

    /// Whether the two differ only by rounding.
    pub(super) fn coincides_with(&self, other: &Self) -> bool {
        let scale = 1.0 + self.origin.length();
        (self.rotation).abs_diff_eq(other.rotation, PARALLEL_TOLERANCE)
            && (self.origin).abs_diff_eq(other.origin, PARALLEL_TOLERANCE * scale)
    }

    /// The plane that `to_world` takes an entity's xy plane to, and the map from that
    /// to the plane's coordinates. `is_exact` is for an [`ExactPlane`].
    pub(super) fn of(to_world: DAffine3, is_exact: bool) -> (Self, DAffine2) {
        let normal = normal_of(to_world);
        // In 2D, z is only the order of drawing. What is flipped over is mirrored there.
        let plane = if normal.truncate().length() > PARALLEL_TOLERANCE {
            Self {
                rotation: DQuat::from_rotation_arc(DVec3::Z, normal),
                origin: normal * normal.dot(to_world.translation),
            }
        } else if is_exact {
            Self {
                origin: DVec3::Z * to_world.translation.z,
                ..Self::XY
            }
        } else {
            Self::XY
        };
        let to_plane = if plane.is_tilted() {
            plane.affine().inverse() * to_world
        } else {
            to_world
        };
        (plane, xy_part(to_plane))
    }
}

/// What `map` does to the xy plane, as seen along z.
pub(super) fn xy_part(map: DAffine3) -> DAffine2 {
    let [x_axis, y_axis, _, translation] = map.to_cols_array_2d();
    let column = |column| DVec3::from_array(column).truncate();
    DAffine2::from_cols(column(x_axis), column(y_axis), column(translation))
}

/// The unit normal of the xy plane under `map`, on the side of its z axis so that
/// mirroring doesn't turn it over. It is z if the plane has collapsed.
pub(super) fn normal_of(map: DAffine3) -> DVec3 {
    let axes = map.matrix3;
    let normal = axes.x_axis.cross(axes.y_axis).normalize_or(DVec3::Z);
    if normal.dot(axes.z_axis) < 0.0 {
        -normal
    } else {
        normal
    }
}

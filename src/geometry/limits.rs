//! Limits on the size of control data, and the range check for coordinates.

use super::{CurveError, Point};

/// The most control points that one Bézier segment of a [`Curve`](super::Curve) may
/// have.
pub const MAX_BEZIER_POINTS: usize = 256;
/// The most points that a [`Lagrange`](super::Lagrange) curve may have.
pub const MAX_LAGRANGE_POINTS: usize = 100;
/// The largest size of a control point's coordinate.
pub const MAX_COORDINATE: f64 = 1e12;
/// The greatest tension of a [`CatmullRom`](super::CatmullRom) curve.
pub const MAX_TENSION: f64 = 10.0;
/// The highest level of a [`Subdivision`](super::Subdivision).
pub const MAX_SUBDIVISION_LEVEL: u32 = 10;
/// The most patches that a [`Surface`](super::Surface) may reduce to.
pub const MAX_PATCHES: usize = 20_000;
/// Coordinates up to this size can be cubed without overflow.
pub(super) const LARGEST_COORDINATE: f64 = 1e90;
/// The squares of shorter lengths underflow, so no tolerance is finer.
pub(super) const SMALLEST_LENGTH: f64 = 1e-150;

/// Refuses a point with a coordinate beyond `±limit`, or one that is not a number.
pub(crate) fn check_range<P: Point>(point: P, limit: f64) -> Result<(), CurveError> {
    (0..P::AXES)
        .map(|axis| point.coordinate(axis))
        .find(|value| value.is_nan() || value.abs() > limit)
        .map_or(Ok(()), |value| Err(CurveError::OutOfRange { value, limit }))
}

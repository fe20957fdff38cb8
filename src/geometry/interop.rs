//! Paths in a game's terms: `f32` queries, and `bevy_math`'s curves.

use bevy_math::cubic_splines::CubicCurve;
use bevy_math::curve::{self, Interval};
use bevy_math::{Dir2, Vec2};

use super::{Bezier, Curve, CurveError, Join, Knot, Path, Side, Spline};

/// A cubic's end is the sum of four `f32` coefficients, each of them rounded a few
/// times. Ends this close, relative to the coefficients, are meant to be one point.
const WELD_TOLERANCE: f64 = 16.0 * f32::EPSILON as f64;

/// Everyday queries, by distance along the path and in `f32`.
impl Path {
    /// The point at `distance`. That goes on round a closed path, and stops at the ends
    /// of an open one.
    pub fn point_at(&self, distance: f32) -> Vec2 {
        let place = self.at_distance(self.wrapped(distance.into()));
        place.position().as_vec2()
    }

    /// The direction of travel at `distance`, likewise.
    pub fn direction_at(&self, distance: f32) -> Dir2 {
        let place = self.at_distance(self.wrapped(distance.into()));
        let tangent = place.tangent(Side::Leaving).unwrap_or_default();
        Dir2::new(tangent.as_vec2()).unwrap_or(Dir2::X)
    }

    /// The point of the path that is nearest to `point`.
    pub fn nearest_point(&self, point: Vec2) -> Vec2 {
        self.nearest(point.as_dvec2()).position.as_vec2()
    }

    /// How far along the path its nearest point to `point` is.
    pub fn distance_along(&self, point: Vec2) -> f32 {
        self.nearest(point.as_dvec2()).distance as f32
    }

    /// The vertices of a polyline within `tolerance` of the path, as a collider takes
    /// them: no edge is of zero length, and a closed path ends on its first vertex. It
    /// bridges any gap between [runs](Self::runs).
    pub fn polyline(&self, tolerance: f32) -> Vec<Vec2> {
        let vertices = self.flatten(tolerance.into());
        let mut vertices: Vec<_> = vertices.iter().map(|vertex| vertex.as_vec2()).collect();
        if self.is_closed()
            && let [first, .., last] = &mut vertices[..]
        {
            *last = *first;
        }
        vertices.dedup();
        vertices
    }

    /// A distance that has gone round a closed path, as one within its length.
    pub(crate) fn wrapped(&self, distance: f64) -> f64 {
        if self.is_closed() && self.length() > 0.0 {
            distance.rem_euclid(self.length())
        } else {
            distance
        }
    }
}

/// The path by distance, from 0 to its length.
impl curve::Curve<Vec2> for Path {
    fn domain(&self) -> Interval {
        // An interval can't be empty, but a path can be one point.
        let length = (self.length() as f32).max(f32::MIN_POSITIVE);
        Interval::new(0.0, length).unwrap_or(Interval::UNIT)
    }

    fn sample_unchecked(&self, distance: f32) -> Vec2 {
        self.at_distance(distance.into()).position().as_vec2()
    }
}

/// The cubics as Béziers, with ends that differ only by rounding made one, and whether
/// they form a loop.
fn welded_beziers(curve: &CubicCurve<Vec2>) -> (Vec<Bezier>, bool) {
    let cubics = curve.segments();
    let mut beziers = Vec::with_capacity(cubics.len());
    let mut is_loop = true;
    for (index, cubic) in cubics.iter().enumerate() {
        let [a, b, c, d] = cubic.coeff.map(|coefficient| coefficient.as_dvec2());
        let end = a + b + c + d;
        let next_start = cubics[(index + 1) % cubics.len()].coeff[0].as_dvec2();
        let scale = a.length() + b.length() + c.length() + d.length();
        let meets_next = end.distance(next_start) <= WELD_TOLERANCE * scale;
        is_loop &= meets_next;
        let end = if meets_next { next_start } else { end };
        beziers.push(Bezier::of([a, a + b / 3.0, a + (2.0 * b + c) / 3.0, end]));
    }
    (beziers, is_loop)
}

/// The same cubics, measured. It is closed if it ends where it starts.
impl TryFrom<&CubicCurve<Vec2>> for Path {
    type Error = CurveError;

    fn try_from(curve: &CubicCurve<Vec2>) -> Result<Self, CurveError> {
        let (beziers, is_loop) = welded_beziers(curve);
        Self::new(beziers, is_loop)
    }
}

impl TryFrom<CubicCurve<Vec2>> for Path {
    type Error = CurveError;

    fn try_from(curve: CubicCurve<Vec2>) -> Result<Self, CurveError> {
        Self::try_from(&curve)
    }
}

/// A spline of the same cubics, closed if it ends where it starts. A spline has no
/// gaps, so a line joins cubics that don't meet.
impl From<&CubicCurve<Vec2>> for Curve {
    fn from(curve: &CubicCurve<Vec2>) -> Self {
        let (beziers, is_loop) = welded_beziers(curve);
        let mut knots = Vec::new();
        for (index, bezier) in beziers.iter().enumerate() {
            let controls = &bezier.points()[1..3];
            knots.push(Knot::new(bezier.start(), Join::Corner).with_controls(controls));
            let next_start = beziers.get(index + 1).map(Bezier::start);
            if !is_loop && next_start != Some(bezier.end()) {
                knots.push(Knot::new(bezier.end(), Join::Corner));
            }
        }
        Spline::new(knots, is_loop).into()
    }
}

impl From<CubicCurve<Vec2>> for Curve {
    fn from(curve: CubicCurve<Vec2>) -> Self {
        Self::from(&curve)
    }
}

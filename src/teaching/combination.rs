//! Affine and convex combinations of points, and barycentric coordinates.

use glam::DVec2;

/// How far a sum of weights may be from 0 or 1, relative to their size. Decimals like
/// 0.1 don't add up exactly.
const SUM_TOLERANCE: f64 = 1e-12;
/// A triangle with a smaller sine at its first corner is flat, but for rounding.
const FLAT_SINE: f64 = 4.0 * f64::EPSILON;

/// What a weighted sum of points means, which its weights alone decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combination {
    /// The weights sum to 1 and none is negative: a point in the convex hull.
    Convex,
    /// The weights sum to 1: a point, wherever the origin is.
    Affine,
    /// The weights sum to 0: a vector, wherever the origin is.
    Vector,
    /// Any other sum: the result moves with the origin.
    OriginBound,
}

impl Combination {
    /// What these weights make, to within [`SUM_TOLERANCE`].
    pub fn of(weights: &[f64]) -> Self {
        let tolerance = SUM_TOLERANCE * weights.iter().map(|weight| weight.abs()).sum::<f64>();
        let sums_to = |total: f64| (weights.iter().sum::<f64>() - total).abs() <= tolerance;
        match (sums_to(1.0), sums_to(0.0)) {
            (true, _) if weights.iter().all(|&weight| weight >= -tolerance) => Self::Convex,
            (true, _) => Self::Affine,
            (false, true) => Self::Vector,
            (false, false) => Self::OriginBound,
        }
    }
}

/// Where the weighted sum of `points` lands, when each is taken as a vector from
/// `origin`.
pub fn weighted_sum(origin: DVec2, points: &[DVec2], weights: &[f64]) -> DVec2 {
    let terms = points
        .iter()
        .zip(weights)
        .map(|(&point, &weight)| (point - origin) * weight);
    origin + terms.sum::<DVec2>()
}

/// The weights of a triangle's corners that sum to 1 and give `point`. `None` if the
/// corners are in one line.
pub fn barycentric([a, b, c]: [DVec2; 3], point: DVec2) -> Option<[f64; 3]> {
    let doubled_area = (b - a).perp_dot(c - a);
    if doubled_area.abs() <= FLAT_SINE * a.distance(b) * a.distance(c) {
        return None;
    }
    // A corner weighs as much as the triangle of `point` and the opposite side. Adding
    // zero turns −0 into 0.
    let weight = |from: DVec2, to: DVec2| (to - from).perp_dot(point - from) / doubled_area + 0.0;
    Some([weight(b, c), weight(c, a), weight(a, b)])
}

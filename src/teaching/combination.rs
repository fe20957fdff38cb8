//! Weighted sums of points.

use glam::DVec2;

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
    /// What these weights make, to within 1e-12 of their size.
    pub fn of(weights: &[f64]) -> Self {
        let noise = 1e-12 * weights.iter().map(|weight| weight.abs()).sum::<f64>();
        let sums_to = |total: f64| (weights.iter().sum::<f64>() - total).abs() <= noise;
        match (sums_to(1.0), sums_to(0.0)) {
            (true, _) if weights.iter().all(|&weight| weight >= -noise) => Self::Convex,
            (true, _) => Self::Affine,
            (false, true) => Self::Vector,
            (false, false) => Self::OriginBound,
        }
    }
}

/// Where the weighted sum of `points` lands, when each is taken as a vector from
/// `origin`.
pub fn weighted_sum(origin: DVec2, points: &[DVec2], weights: &[f64]) -> DVec2 {
    origin
        + points
            .iter()
            .zip(weights)
            .map(|(&point, &weight)| (point - origin) * weight)
            .sum::<DVec2>()
}

/// The weights of a triangle's corners that sum to 1 and give `point`. `None` if the
/// corners are in one line.
pub fn barycentric([a, b, c]: [DVec2; 3], point: DVec2) -> Option<[f64; 3]> {
    let area = (b - a).perp_dot(c - a);
    let flat = area.abs() <= 4.0 * f64::EPSILON * a.distance(b) * a.distance(c);
    (!flat).then(|| {
        [(b, c), (c, a), (a, b)].map(|(from, to)| (to - from).perp_dot(point - from) / area + 0.0)
    })
}

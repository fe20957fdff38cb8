//! Weighted sums of points, and the hull that the convex ones fill.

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

/// Where the weighted sum of `points` lands, when each is taken as a vector from `origin`.
pub fn weighted_sum(origin: DVec2, points: &[DVec2], weights: &[f64]) -> DVec2 {
    origin + points.iter().zip(weights).map(|(&point, &weight)| (point - origin) * weight).sum::<DVec2>()
}

/// The weights of a triangle's corners that sum to 1 and give `point`. `None` if the corners are
/// in one line.
pub fn barycentric([a, b, c]: [DVec2; 3], point: DVec2) -> Option<[f64; 3]> {
    let area = (b - a).perp_dot(c - a);
    let flat = area.abs() <= 4.0 * f64::EPSILON * a.distance(b) * a.distance(c);
    (!flat)
        .then(|| [(b, c), (c, a), (a, b)].map(|(from, to)| (to - from).perp_dot(point - from) / area + 0.0))
}

/// The corners of the smallest convex polygon around `points`, counter-clockwise from the
/// leftmost, by Andrew's monotone chain. Points along a side are no corners.
pub fn convex_hull(points: impl IntoIterator<Item = DVec2>) -> Vec<DVec2> {
    // Adding zero turns −0 into 0, which would else sort apart.
    let mut points: Vec<_> = points.into_iter().map(|point| point + 0.0).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    let half = |points: &mut dyn Iterator<Item = &DVec2>| {
        let mut chain: Vec<DVec2> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if (b - a).perp_dot(point - a) <= 0.0) {
                chain.pop();
            }
            chain.push(point);
        }
        chain.pop();
        chain
    };
    if points.len() < 2 {
        points
    } else {
        [half(&mut points.iter()), half(&mut points.iter().rev())].concat()
    }
}

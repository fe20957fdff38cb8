//! Convex hulls, by Andrew's monotone chain.

use glam::DVec2;

use crate::geometry::ClipStep;

/// The corners of the smallest convex polygon around `points`, counter-clockwise from
/// the leftmost. Points along a side are no corners.
pub fn convex_hull(points: impl IntoIterator<Item = DVec2>) -> Vec<DVec2> {
    // Adding zero turns −0 into 0, which would otherwise sort apart.
    let mut points: Vec<_> = points.into_iter().map(|point| point + 0.0).collect();
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    points.dedup();
    if points.len() < 2 {
        return points;
    }
    let lower = half_hull(points.iter());
    let upper = half_hull(points.iter().rev());
    [lower, upper].concat()
}

/// The chain through sorted points that only turns left. Its last point is left out,
/// since the other half starts there.
fn half_hull<'a>(points: impl Iterator<Item = &'a DVec2>) -> Vec<DVec2> {
    let mut chain: Vec<DVec2> = Vec::new();
    for &point in points {
        while let [.., a, b] = chain[..]
            && (b - a).perp_dot(point - a) <= 0.0
        {
            chain.pop();
        }
        chain.push(point);
    }
    chain.pop();
    chain
}

impl ClipStep {
    /// The convex hull of [`Self::distances`], counter-clockwise from the first.
    pub fn hull(&self) -> Vec<DVec2> {
        convex_hull(self.distances.iter().copied())
    }
}

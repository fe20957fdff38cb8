//! Convex hulls.

use glam::DVec2;

use crate::geometry::ClipStep;

/// The corners of the smallest convex polygon around `points`, counter-clockwise from
/// the leftmost, by Andrew's monotone chain. Points along a side are no corners.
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

impl ClipStep {
    /// The convex hull of [`Self::distances`], counter-clockwise from the first.
    pub fn hull(&self) -> Vec<DVec2> {
        convex_hull(self.distances.iter().copied())
    }
}

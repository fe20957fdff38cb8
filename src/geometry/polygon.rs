//! Polygons to fill: a path's outlines within a box, Sutherland–Hodgman clipping, and
//! winding numbers. A polygon's last vertex leads back to its first.

use glam::DVec2;

use super::Bounds;
#[cfg(any(test, feature = "draw"))]
use super::{Bezier, Path};

/// Halving gets no further in `f64`.
#[cfg(any(test, feature = "draw"))]
const MAX_DEPTH: u32 = 60;
/// How many crossings a sample is expected to find among polygons that are at the limit.
#[cfg(any(test, feature = "draw"))]
const SAMPLED_CROSSINGS: usize = 16;
#[cfg(any(test, feature = "draw"))]
const MAX_SAMPLES: usize = 1 << 20;

#[cfg(any(test, feature = "draw"))]
impl Path {
    /// A polygon for each run, which winds round the points of `region` as the run does
    /// when a line closes it. The work depends on what is in the region.
    pub(crate) fn polygons_within(
        &self,
        region: Bounds,
        tolerance: f64,
    ) -> impl Iterator<Item = Vec<DVec2>> {
        self.runs().map(move |run| {
            let mut polygon = vec![run[0].bezier().start()];
            for segment in run {
                add_vertices(segment.bezier(), region, tolerance, 0, &mut polygon);
            }
            clipped(polygon, region)
        })
    }
}

#[cfg(any(test, feature = "draw"))]
fn add_vertices(
    bezier: &Bezier,
    region: Bounds,
    tolerance: f64,
    depth: u32,
    polygon: &mut Vec<DVec2>,
) {
    let hull = bezier.control_bounds();
    if !hull.intersects(region) || depth == MAX_DEPTH {
        // The chord is in the hull too, so it passes the region on the same side.
        polygon.push(bezier.end());
    } else if hull.size().length() <= region.size().length() {
        bezier.flatten(tolerance, |_, to| polygon.push(to));
    } else {
        let (left, right) = bezier.split(0.5);
        add_vertices(&left, region, tolerance, depth + 1, polygon);
        add_vertices(&right, region, tolerance, depth + 1, polygon);
    }
}

/// A polygon's vertex, with whatever varies linearly along its edges.
pub(crate) trait PolygonVertex: Copy {
    fn position(self) -> DVec2;
    fn towards(self, other: Self, fraction: f64) -> Self;
}

impl PolygonVertex for DVec2 {
    fn position(self) -> DVec2 {
        self
    }

    fn towards(self, other: Self, fraction: f64) -> Self {
        self.lerp(other, fraction)
    }
}

/// The part of a polygon that is in `region`, where it keeps its winding numbers.
pub(crate) fn clipped<V: PolygonVertex>(mut polygon: Vec<V>, region: Bounds) -> Vec<V> {
    for axis in 0..2 {
        polygon = within_half_plane(polygon, |point| point[axis] - region.min[axis]);
        polygon = within_half_plane(polygon, |point| region.max[axis] - point[axis]);
    }
    polygon
}

/// The part of a polygon where `depth` is not negative.
fn within_half_plane<V: PolygonVertex>(polygon: Vec<V>, depth: impl Fn(DVec2) -> f64) -> Vec<V> {
    if polygon.iter().all(|it| depth(it.position()) >= 0.0) {
        return polygon;
    }
    let mut kept = Vec::new();
    for [from, to] in edges(&polygon) {
        let from_depth = depth(from.position());
        let to_depth = depth(to.position());
        if from_depth >= 0.0 {
            kept.push(from);
        }
        // Measured from the inner end, which the other may be very far from.
        if from_depth > 0.0 && to_depth < 0.0 {
            kept.push(from.towards(to, from_depth / (from_depth - to_depth)));
        } else if from_depth < 0.0 && to_depth > 0.0 {
            kept.push(to.towards(from, to_depth / (to_depth - from_depth)));
        }
    }
    kept
}

fn edges<V: Copy>(polygon: &[V]) -> impl Iterator<Item = [V; 2]> {
    let next = polygon.iter().cycle().skip(1);
    polygon.iter().zip(next).map(|(&from, &to)| [from, to])
}

/// How often a polygon goes counter-clockwise round `point`.
#[cfg(any(test, feature = "ecs"))]
pub(crate) fn winding_number(polygon: &[DVec2], point: DVec2) -> i32 {
    let crossing = |[from, to]: [DVec2; 2]| {
        let is_on_left = (to - from).perp_dot(point - from) > 0.0;
        match (from.y <= point.y, to.y <= point.y) {
            (true, false) if is_on_left => 1,
            (false, true) if !is_on_left => -1,
            _ => 0,
        }
    };
    edges(polygon).map(crossing).sum()
}

/// Whether the polygons' edges cross more than about `limit` times, by a seeded sample of
/// their pairs. A sweep takes time for each crossing, and there can be n² of them.
#[cfg(any(test, feature = "draw"))]
pub(crate) fn cross_more_than(polygons: &[Vec<DVec2>], limit: usize) -> bool {
    let edges: Vec<_> = polygons.iter().flat_map(|it| edges(it)).collect();
    let pairs = (edges.len() as f64).powi(2) / 2.0;
    let share_at_limit = limit as f64 / pairs;
    if share_at_limit >= 1.0 {
        return false;
    }
    let samples = ((SAMPLED_CROSSINGS as f64 / share_at_limit) as usize).min(MAX_SAMPLES);
    let mut random = fastrand::Rng::with_seed(0);
    let mut any_edge = || edges[random.usize(..edges.len())];
    let straddles = |[from, to]: [DVec2; 2], other: [DVec2; 2]| {
        let [a, b] = other.map(|point| (to - from).perp_dot(point - from));
        a * b < 0.0
    };
    let crossings = (0..samples).filter(|_| {
        let [first, second] = [any_edge(), any_edge()];
        straddles(first, second) && straddles(second, first)
    });
    crossings.count() as f64 > (share_at_limit * samples as f64).max(2.0)
}

//! The Hausdorff distance, by branch and bound along one curve's edges, with a k-d tree
//! of the other's for nearest-neighbour queries.

use glam::DVec2;

use super::{DistanceError, FLATTENING_DIVISOR, Matching, Polyline, check_pair, project_onto_edge};
use crate::geometry::bvh::{Bvh, Subtree};
use crate::geometry::limits::{LARGEST_COORDINATE, check_range};
use crate::geometry::{Bounds, Path, Point};

/// The search is this many times finer than the tolerance. Flattening takes the rest.
const SEARCH_DIVISOR: f64 = 3.0;
/// Up to this many edges are tested one by one, which is cheaper than testing boxes.
const LEAF_SIZE: usize = 4;
/// A query stops at an edge within this fraction of the largest distance so far. Such a
/// point is not the farthest, and its edge is near enough to bound those around
/// it.
const EARLY_EXIT: f64 = 0.5;

type Edge = [DVec2; 2];

/// A directed (one-sided) Hausdorff distance, and the points that realise it.
#[doc(alias = "DirectedHausdorff")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Farthest {
    /// The distance between the two points.
    pub distance: f64,
    /// The point of one set that is farthest from the other set.
    pub from: DVec2,
    /// The point of the other set that is nearest to it.
    pub to: DVec2,
}

/// The Hausdorff distance of two curves or point sets, in both directions.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hausdorff {
    /// From the first to the second.
    pub a_to_b: Farthest,
    /// From the second to the first.
    pub b_to_a: Farthest,
}

impl Hausdorff {
    /// Between two paths. Each distance is never too large, and at most `tolerance` too
    /// small.
    ///
    /// # Errors
    /// If the tolerance is not positive, or is too fine to reach.
    pub fn between(a: &Path, b: &Path, tolerance: f64) -> Result<Self, DistanceError> {
        check_pair(a, b, tolerance)?;
        let lines_a = flatten_runs(a, tolerance)?;
        let lines_b = flatten_runs(b, tolerance)?;
        Ok(Self {
            a_to_b: directed_distance(a, &lines_a, b, &lines_b, tolerance),
            b_to_a: directed_distance(b, &lines_b, a, &lines_a, tolerance),
        })
    }

    /// Between two finite sets, exactly. `None` if either is empty, or has a coordinate
    /// that is not a number or is beyond ±1e90.
    pub fn between_points(a: &[DVec2], b: &[DVec2]) -> Option<Self> {
        let out_of_range = |&point: &DVec2| check_range(point, LARGEST_COORDINATE).is_err();
        if a.is_empty() || b.is_empty() || a.iter().chain(b).any(out_of_range) {
            return None;
        }
        let directed = |from: &[DVec2], to: &[DVec2]| {
            // A point is an edge of no length.
            let target = KdTree::new(to.iter().map(|&point| [point; 2]).collect());
            let pairs = from
                .iter()
                .map(|&point| Farthest::new(point, target.query(point, 0.0).edge[0]));
            pairs.reduce(Farthest::or_farther)
        };
        Some(Self {
            a_to_b: directed(a, b)?,
            b_to_a: directed(b, a)?,
        })
    }

    /// The larger direction, whose distance is the two-sided Hausdorff distance.
    #[doc(alias = "symmetric")]
    pub fn two_sided(&self) -> Farthest {
        self.a_to_b.or_farther(self.b_to_a)
    }
}

impl Farthest {
    fn new(from: DVec2, to: DVec2) -> Self {
        Self {
            distance: from.distance(to),
            from,
            to,
        }
    }

    fn or_farther(self, other: Self) -> Self {
        if other.distance > self.distance {
            other
        } else {
            self
        }
    }
}

/// The vertices of a polyline for each run of the path.
fn flatten_runs(path: &Path, tolerance: f64) -> Result<Vec<Vec<DVec2>>, DistanceError> {
    let flatten = |run| Polyline::of_run(run, tolerance / FLATTENING_DIVISOR, Matching::Monotone);
    path.runs().map(|run| Ok(flatten(run)?.points)).collect()
}

/// The point of `from` that is farthest from `to`, given both with their polylines.
fn directed_distance(
    from: &Path,
    from_lines: &[Vec<DVec2>],
    to: &Path,
    to_lines: &[Vec<DVec2>],
    tolerance: f64,
) -> Farthest {
    let edges = to_lines.iter().flat_map(|line| line.array_windows());
    let target = KdTree::new(edges.copied().collect());
    let farthest_on = |line: &Vec<DVec2>| {
        let on_line = target.farthest_on(line, tolerance / SEARCH_DIVISOR);
        // Measuring again on the curves themselves keeps the result from being too
        // large.
        let on_path = from.nearest(on_line).position;
        Farthest::new(on_path, to.nearest(on_path).position)
    };
    let first = farthest_on(&from_lines[0]);
    from_lines[1..]
        .iter()
        .map(farthest_on)
        .fold(first, Farthest::or_farther)
}

/// A point, with the nearest edge that has been found for it.
#[derive(Clone, Copy)]
struct Query {
    point: DVec2,
    edge: Edge,
    distance: f64,
}

/// Edges, split at the median of their midpoints, with a box around each half.
struct KdTree {
    edges: Vec<Edge>,
    tree: Bvh,
}

impl KdTree {
    fn new(mut edges: Vec<Edge>) -> Self {
        sort_into_kd_order(&mut edges);
        Self {
            tree: Bvh::of_edges(edges.len(), |i| edges[i]),
            edges,
        }
    }

    /// Finds the edge nearest to `point`, or any that is within `near_enough`.
    fn query(&self, point: DVec2, near_enough: f64) -> Query {
        let mut query = Query {
            point,
            edge: self.edges[0],
            distance: f64::INFINITY,
        };
        self.search(self.tree.root(), near_enough, &mut query);
        query
    }

    fn search(&self, branch: Subtree, near_enough: f64, query: &mut Query) {
        if branch.len() <= LEAF_SIZE {
            for &edge in &self.edges[branch.items()] {
                let distance = distance_to_edge(edge, query.point);
                if distance < query.distance {
                    query.edge = edge;
                    query.distance = distance;
                }
            }
            return;
        }
        let [first, second] = branch
            .halves()
            .map(|half| (self.tree.bounds(half).distance_to(query.point), half));
        // The nearer half goes first, since it may rule out the other.
        let halves = if first.0 <= second.0 {
            [first, second]
        } else {
            [second, first]
        };
        for (distance, half) in halves {
            if distance < query.distance && query.distance > near_enough {
                self.search(half, near_enough, query);
            }
        }
    }

    /// The point of `line` that is farthest from the edges, to within `tolerance`.
    fn farthest_on(&self, line: &[DVec2], tolerance: f64) -> DVec2 {
        let farther = |best: Query, query: Query| {
            if query.distance > best.distance {
                query
            } else {
                best
            }
        };
        let mut best = self.query(line[0], 0.0);
        let mut vertices = Vec::with_capacity(line.len());
        for &point in line {
            let query = self.query(point, EARLY_EXIT * best.distance);
            best = farther(best, query);
            vertices.push(query);
        }
        // An edge is halved for as long as it may hold a farther point than the best.
        let mut pending = Vec::new();
        for pair in vertices.windows(2) {
            pending.push((pair[0], pair[1]));
            while let Some((p, q)) = pending.pop() {
                // The distance to one edge is convex, so between two points it is
                // largest at either.
                let bound_by_p = p.distance.max(distance_to_edge(p.edge, q.point));
                let bound_by_q = q.distance.max(distance_to_edge(q.edge, p.point));
                let bound = bound_by_p.min(bound_by_q);
                if bound > best.distance + tolerance && p.point.distance(q.point) > tolerance {
                    let middle = self.query(p.point.midpoint(q.point), EARLY_EXIT * best.distance);
                    best = farther(best, middle);
                    pending.extend([(p, middle), (middle, q)]);
                }
            }
        }
        best.point
    }
}

fn distance_to_edge(edge: Edge, point: DVec2) -> f64 {
    point.distance(edge[0].mix(edge[1], project_onto_edge(point, edge)))
}

/// Puts the edges in the order of a k-d tree.
fn sort_into_kd_order(edges: &mut [Edge]) {
    if edges.len() > LEAF_SIZE {
        let midpoint = |edge: &Edge| edge[0].midpoint(edge[1]);
        let bounds = edges
            .iter()
            .map(midpoint)
            .fold(Bounds::at(midpoint(&edges[0])), Bounds::including);
        let axis = bounds.size().max_position();
        let half = edges.len() / 2;
        edges.select_nth_unstable_by(half, |a, b| midpoint(a)[axis].total_cmp(&midpoint(b)[axis]));
        let (first, second) = edges.split_at_mut(half);
        sort_into_kd_order(first);
        sort_into_kd_order(second);
    }
}

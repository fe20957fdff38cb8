//! How far a point of one set can be from all of another.

use glam::DVec2;

use super::{DistanceError, Pace, Polyline, along_edge, check_pair};
use crate::geometry::bvh::{Bvh, Subtree};
use crate::geometry::limits::{LARGEST_COORDINATE, check_range};
use crate::geometry::{Bounds, Path, Point};

type Edge = [DVec2; 2];

/// A one-sided Hausdorff distance, and the points that realise it.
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
        let flatten = |path: &Path| {
            path.runs()
                .map(|run| Ok(Polyline::of_run(run, tolerance / 6.0, Pace::Free)?.points))
                .collect::<Result<Vec<_>, DistanceError>>()
        };
        let (line_a, line_b) = (flatten(a)?, flatten(b)?);
        let one_sided =
            |from: &Path, from_lines: &[Vec<DVec2>], to: &Path, to_lines: &[Vec<DVec2>]| {
                let target = Target::new(
                    to_lines
                        .iter()
                        .flat_map(|line| line.array_windows())
                        .copied()
                        .collect(),
                );
                let on_line = |line: &Vec<DVec2>| {
                    let from = from
                        .nearest(target.farthest_on(line, tolerance / 3.0))
                        .position;
                    Farthest::new(from, to.nearest(from).position)
                };
                from_lines[1..]
                    .iter()
                    .map(on_line)
                    .fold(on_line(&from_lines[0]), Farthest::or_farther)
            };
        Ok(Self {
            a_to_b: one_sided(a, &line_a, b, &line_b),
            b_to_a: one_sided(b, &line_b, a, &line_a),
        })
    }

    /// Between two finite sets, exactly. `None` if either is empty, or has a coordinate
    /// that is not a number or is beyond ±1e90.
    pub fn between_points(a: &[DVec2], b: &[DVec2]) -> Option<Self> {
        if a.is_empty()
            || b.is_empty()
            || a.iter()
                .chain(b)
                .any(|&point| check_range(point, LARGEST_COORDINATE).is_err())
        {
            return None;
        }
        let one_sided = |from: &[DVec2], to: &[DVec2]| {
            let target = Target::new(to.iter().map(|&point| [point; 2]).collect());
            let pairs = from
                .iter()
                .map(|&point| Farthest::new(point, target.probe(point, 0.0).edge[0]));
            pairs.reduce(Farthest::or_farther)
        };
        Some(Self {
            a_to_b: one_sided(a, b)?,
            b_to_a: one_sided(b, a)?,
        })
    }

    /// The larger direction, whose distance is the two-sided Hausdorff distance.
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

/// A point, with the edge of the target that is nearest to it.
#[derive(Clone, Copy)]
struct Probe {
    point: DVec2,
    edge: Edge,
    gap: f64,
}

/// Edges, sorted by place so that the nearest is quick to find.
struct Target {
    edges: Vec<Edge>,
    tree: Bvh,
}

impl Target {
    fn new(mut edges: Vec<Edge>) -> Self {
        sort_by_place(&mut edges);
        Self {
            tree: Bvh::of_edges(edges.len(), |i| edges[i]),
            edges,
        }
    }

    /// Any edge that is within `enough` will do for the nearest.
    fn probe(&self, point: DVec2, enough: f64) -> Probe {
        let mut probe = Probe {
            point,
            edge: self.edges[0],
            gap: f64::INFINITY,
        };
        self.search(self.tree.root(), enough, &mut probe);
        probe
    }

    fn search(&self, branch: Subtree, enough: f64, probe: &mut Probe) {
        if branch.len() <= 4 {
            for &edge in &self.edges[branch.items()] {
                let gap = gap_to(edge, probe.point);
                if gap < probe.gap {
                    (probe.edge, probe.gap) = (edge, gap);
                }
            }
            return;
        }
        let [first, second] = branch
            .halves()
            .map(|half| (self.tree.bounds(half).distance_to(probe.point), half));
        for (gap, half) in if first.0 <= second.0 {
            [first, second]
        } else {
            [second, first]
        } {
            if gap < probe.gap && probe.gap > enough {
                self.search(half, enough, probe);
            }
        }
    }

    /// The point of `line` that is farthest from the target, to within `tolerance`.
    fn farthest_on(&self, line: &[DVec2], tolerance: f64) -> DVec2 {
        let farther = |best: Probe, probe: Probe| if probe.gap > best.gap { probe } else { best };
        let mut best = self.probe(line[0], 0.0);
        let mut vertices = Vec::with_capacity(line.len());
        for &point in line {
            let probe = self.probe(point, best.gap / 2.0);
            best = farther(best, probe);
            vertices.push(probe);
        }
        let mut pending = Vec::new();
        for pair in vertices.windows(2) {
            pending.push((pair[0], pair[1]));
            while let Some((p, q)) = pending.pop() {
                // The distance to one edge is convex, so between two points it is
                // largest at either.
                let bound = p
                    .gap
                    .max(gap_to(p.edge, q.point))
                    .min(q.gap.max(gap_to(q.edge, p.point)));
                if bound > best.gap + tolerance && p.point.distance(q.point) > tolerance {
                    let middle = self.probe(p.point.midpoint(q.point), best.gap / 2.0);
                    best = farther(best, middle);
                    pending.extend([(p, middle), (middle, q)]);
                }
            }
        }
        best.point
    }
}

fn gap_to(edge: Edge, point: DVec2) -> f64 {
    point.distance(edge[0].mix(edge[1], along_edge(point, edge)))
}

/// Puts the edges in the order of a k-d tree.
fn sort_by_place(edges: &mut [Edge]) {
    if edges.len() > 4 {
        let place = |edge: &Edge| edge[0].midpoint(edge[1]);
        let bounds = edges
            .iter()
            .map(place)
            .fold(Bounds::at(place(&edges[0])), Bounds::including);
        let (axis, half) = (bounds.size().max_position(), edges.len() / 2);
        edges.select_nth_unstable_by(half, |a, b| place(a)[axis].total_cmp(&place(b)[axis]));
        let (first, second) = edges.split_at_mut(half);
        sort_by_place(first);
        sort_by_place(second);
    }
}

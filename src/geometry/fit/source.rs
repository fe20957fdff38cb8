//! The curve that is being fitted, as a polyline parameterised by arc length.

use std::ops::Range;

use glam::DVec2;

use crate::geometry::distance::{Matching, Polyline, largest_coordinate, project_onto_edge};
use crate::geometry::{DistanceError, Path, Point};

/// A polyline with no repeated vertex. A closed one is stored for two laps, so that a
/// section can cross its seam.
pub struct Source {
    pub points: Vec<DVec2>,
    /// The distance from the start to each vertex, along the polyline.
    pub arc_lengths: Vec<f64>,
    /// The path's parameter at each vertex of the first lap.
    t: Vec<f64>,
    pub closed: bool,
    /// An upper bound of its Fréchet distance to the path.
    pub error: f64,
    /// How far rounding may move a point.
    pub rounding: f64,
}

/// A point on the source.
#[derive(Clone, Copy)]
pub struct SourcePoint {
    pub arc_length: f64,
    pub position: DVec2,
}

impl Source {
    pub fn new(path: &Path, tolerance: f64) -> Result<Self, DistanceError> {
        let line = Polyline::of_path(path, tolerance, Matching::Monotone)?;
        let mut vertices: Vec<_> = line.points.into_iter().zip(line.t).collect();
        vertices.dedup_by_key(|&mut (point, _)| point);
        // A path that stands still needs an edge all the same.
        if let [(point, _)] = vertices[..] {
            vertices.push((point, 1.0));
        }
        let (mut points, t): (Vec<_>, Vec<_>) = vertices.into_iter().unzip();
        if path.is_closed() {
            points.extend_from_within(1..);
        }
        let mut arc_lengths = vec![0.0];
        for (edge, ends) in points.windows(2).enumerate() {
            arc_lengths.push(arc_lengths[edge] + ends[0].distance(ends[1]));
        }
        Ok(Self {
            points,
            arc_lengths,
            t,
            closed: path.is_closed(),
            error: line.error,
            rounding: f64::EPSILON * largest_coordinate(path.bounds()),
        })
    }

    /// The index of the vertex that ends the first lap.
    pub fn last_vertex(&self) -> usize {
        self.t.len() - 1
    }

    pub fn length(&self) -> f64 {
        self.arc_lengths[self.last_vertex()]
    }

    pub fn t(&self, vertex: usize) -> f64 {
        self.t[vertex]
    }

    /// The vertex at the path's parameter `t`, or the last before it.
    pub fn vertex_at(&self, t: f64) -> usize {
        self.t
            .partition_point(|&other| other <= t)
            .saturating_sub(1)
    }

    pub fn vertex(&self, index: usize) -> SourcePoint {
        SourcePoint {
            arc_length: self.arc_lengths[index],
            position: self.points[index],
        }
    }

    pub fn at(&self, arc_length: f64) -> SourcePoint {
        let end = self
            .arc_lengths
            .partition_point(|&other| other <= arc_length)
            .clamp(1, self.points.len() - 1);
        let from = self.arc_lengths[end - 1];
        let to = self.arc_lengths[end];
        let fraction = if to > from {
            ((arc_length - from) / (to - from)).clamp(0.0, 1.0)
        } else {
            0.0
        };
        SourcePoint {
            arc_length,
            position: self.points[end - 1].mix(self.points[end], fraction),
        }
    }

    /// The vertices strictly between two arc lengths.
    pub fn vertices_between(&self, from: f64, to: f64) -> Range<usize> {
        let start = self.arc_lengths.partition_point(|&length| length <= from);
        let end = self.arc_lengths.partition_point(|&length| length < to);
        start..end.max(start)
    }

    /// The polyline from one arc length to another.
    pub fn section(&self, from: f64, to: f64) -> impl Iterator<Item = SourcePoint> {
        let inner = self
            .vertices_between(from, to)
            .map(|index| self.vertex(index));
        [self.at(from)]
            .into_iter()
            .chain(inner)
            .chain([self.at(to)])
    }

    /// The point between two arc lengths that is nearest to `target`.
    pub fn nearest(&self, from: f64, to: f64, target: DVec2) -> SourcePoint {
        let mut previous = self.at(from);
        let mut best = previous;
        for next in self.section(from, to).skip(1) {
            let fraction = project_onto_edge(target, [previous.position, next.position]);
            let position = previous.position.mix(next.position, fraction);
            if position.distance_squared(target) < best.position.distance_squared(target) {
                let arc_length = previous.arc_length.mix(next.arc_length, fraction);
                best = SourcePoint {
                    arc_length: arc_length.max(from).min(to),
                    position,
                };
            }
            previous = next;
        }
        best
    }
}

//! The curve that is being fitted, as a polyline walked by distance.

use std::ops::Range;

use glam::DVec2;

use crate::geometry::distance::{Pace, Polyline, along_edge, reach};
use crate::geometry::{DistanceError, Path, Point};

/// A polyline with no repeated vertex. A closed one is kept for two laps, so that a
/// stretch can cross its seam.
pub struct Source {
    pub points: Vec<DVec2>,
    /// The distance along it of each vertex.
    pub stations: Vec<f64>,
    /// The path's parameter at each vertex of the first lap.
    t: Vec<f64>,
    pub closed: bool,
    /// A bound of its Fréchet distance to the path.
    pub error: f64,
    /// How far rounding may move a point.
    pub rounding: f64,
}

impl Source {
    pub fn new(path: &Path, tolerance: f64) -> Result<Self, DistanceError> {
        let line = Polyline::of_path(path, tolerance, Pace::Free)?;
        let mut vertices: Vec<_> = line.points.into_iter().zip(line.t).collect();
        vertices.dedup_by_key(|vertex| vertex.0);
        if let [only] = vertices[..] {
            vertices.push((only.0, 1.0));
        }
        let (mut points, t): (Vec<_>, Vec<_>) = vertices.into_iter().unzip();
        if path.is_closed() {
            points.extend_from_within(1..);
        }
        let mut stations = vec![0.0];
        for (edge, ends) in points.windows(2).enumerate() {
            stations.push(stations[edge] + ends[0].distance(ends[1]));
        }
        let rounding = f64::EPSILON * reach(path.bounds());
        Ok(Self {
            points,
            stations,
            t,
            closed: path.is_closed(),
            error: line.error,
            rounding,
        })
    }

    /// The index of the vertex that ends the first lap.
    pub fn last(&self) -> usize {
        self.t.len() - 1
    }

    pub fn length(&self) -> f64 {
        self.stations[self.last()]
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

    pub fn at(&self, station: f64) -> DVec2 {
        let end = self
            .stations
            .partition_point(|&other| other <= station)
            .clamp(1, self.points.len() - 1);
        let (from, to) = (self.stations[end - 1], self.stations[end]);
        let share = if to > from {
            ((station - from) / (to - from)).clamp(0.0, 1.0)
        } else {
            0.0
        };
        self.points[end - 1].mix(self.points[end], share)
    }

    /// The vertices strictly between two stations.
    pub fn between(&self, from: f64, to: f64) -> Range<usize> {
        let start = self.stations.partition_point(|&station| station <= from);
        start
            ..self
                .stations
                .partition_point(|&station| station < to)
                .max(start)
    }

    /// The stations and points of the part from one station to another.
    pub fn stretch(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, DVec2)> {
        let inner = self
            .between(from, to)
            .map(|vertex| (self.stations[vertex], self.points[vertex]));
        [(from, self.at(from))]
            .into_iter()
            .chain(inner)
            .chain([(to, self.at(to))])
    }

    /// The station and point of a stretch that are nearest to `target`.
    pub fn nearest(&self, from: f64, to: f64, target: DVec2) -> (f64, DVec2) {
        let mut previous = (from, self.at(from));
        let mut best = previous;
        for next in self.stretch(from, to).skip(1) {
            let share = along_edge(target, [previous.1, next.1]);
            let point = previous.1.mix(next.1, share);
            if point.distance_squared(target) < best.1.distance_squared(target) {
                best = (previous.0.mix(next.0, share).max(from).min(to), point);
            }
            previous = next;
        }
        best
    }

    /// The vertices of a polyline within Fréchet distance `tolerance`, which include
    /// the rising vertices `kept`. This is Douglas and Peucker's method, with chords
    /// walked forwards only.
    pub fn outline(&self, kept: &[usize], tolerance: f64) -> Vec<usize> {
        let mut outline = vec![0];
        let mut ahead: Vec<_> = [self.last()]
            .into_iter()
            .chain(kept.iter().rev().copied())
            .collect();
        while let Some(&end) = ahead.last() {
            let start = outline[outline.len() - 1];
            let chord = [self.points[start], self.points[end]];
            let (mut share, mut leader, mut worst) = (0.0, start, (tolerance * tolerance, None));
            for vertex in start + 1..end {
                let along = along_edge(self.points[vertex], chord);
                if along >= share {
                    (share, leader) = (along, vertex);
                }
                let gap = self.points[vertex].distance_squared(chord[0].mix(chord[1], share));
                if gap > worst.0 {
                    // Where the source turns back, the place to cut is the turn.
                    worst = (gap, Some(if leader > start { leader } else { vertex }));
                }
            }
            // Lopsided cuts would take quadratic time on a long zigzag.
            let margin = if end - start > 1024 {
                (end - start) / 16
            } else {
                0
            };
            match worst.1 {
                Some(vertex) => ahead.push(vertex.clamp(start + margin, end - margin)),
                None => outline.extend(ahead.pop()),
            }
        }
        outline
    }
}

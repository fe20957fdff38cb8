//! Douglas-Peucker simplification, with each chord walked forwards only, so that the
//! tolerance bounds the Fréchet distance.

use glam::DVec2;

use super::source::Source;
use crate::geometry::Point;
use crate::geometry::distance::project_onto_edge;

/// A section of more edges than this is never split near an end. Lopsided splits would
/// take quadratic time on a long zigzag.
const LONG_SECTION: usize = 1024;
/// Each part of a long section gets at least one in this many of its edges.
const MAX_IMBALANCE: usize = 16;

/// The vertices of a polyline within Fréchet distance `tolerance` of the source. They
/// include `kept`, which is in ascending order.
pub fn douglas_peucker(source: &Source, kept: &[usize], tolerance: f64) -> Vec<usize> {
    let mut vertices = vec![0];
    // The vertices that are still to be reached, with the next one on top.
    let mut pending = vec![source.last_vertex()];
    pending.extend(kept.iter().rev());
    while let Some(&end) = pending.last() {
        let start = vertices[vertices.len() - 1];
        let edges = end - start;
        let margin = if edges > LONG_SECTION {
            edges / MAX_IMBALANCE
        } else {
            0
        };
        match split_vertex(&source.points, start, end, tolerance) {
            Some(vertex) => pending.push(vertex.clamp(start + margin, end - margin)),
            None => vertices.extend(pending.pop()),
        }
    }
    vertices
}

/// Where to split the section from `start` to `end`, unless its chord is close enough.
fn split_vertex(points: &[DVec2], start: usize, end: usize, tolerance: f64) -> Option<usize> {
    let chord = [points[start], points[end]];
    // How far along the chord the section has got, and the vertex that got there.
    let mut progress = 0.0;
    let mut leader = start;
    let mut worst_squared = tolerance * tolerance;
    let mut split = None;
    for (vertex, &point) in (start + 1..end).zip(&points[start + 1..]) {
        let along = project_onto_edge(point, chord);
        if along >= progress {
            progress = along;
            leader = vertex;
        }
        let error_squared = point.distance_squared(chord[0].mix(chord[1], progress));
        if error_squared > worst_squared {
            worst_squared = error_squared;
            // Where the source turns back, the place to split is the turn.
            split = Some(if leader > start { leader } else { vertex });
        }
    }
    split
}

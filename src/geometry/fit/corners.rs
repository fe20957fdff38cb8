//! Sharp corners, told from noise and from tight bends.

use glam::DVec2;

use super::source::Source;

/// The least turn of a corner, in radians: a little over 30°.
const LEAST_TURN: f64 = 0.55;
/// How far to each side a turn is measured, in tolerances, so that noise doesn't make
/// one.
const ARM: f64 = 5.0;

/// The path's parameter at each corner that stands out from detail of size `tolerance`,
/// rising. It starts with 0 if a closed path's seam is one.
pub fn find(source: &Source, tolerance: f64) -> Vec<f64> {
    let (arm, length) = (ARM * tolerance, source.length());
    let mut candidates: Vec<(usize, f64)> = Vec::new();
    for vertex in source
        .outline(&[], tolerance / 10.0)
        .into_iter()
        .filter(|&vertex| vertex < source.last())
    {
        // A bend turns twice as far on arms twice as long, and a corner hardly further.
        let near = turn(source, vertex, arm);
        let far = || turn(source, vertex, 2.0 * arm);
        if near > LEAST_TURN && (0.7 * near..1.4 * near).contains(&far()) {
            candidates.push((vertex, near));
        }
    }
    // Of those that see the same corner, the sharpest is it.
    candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut corners = std::collections::BTreeSet::new();
    for (vertex, _) in candidates {
        let before = corners.range(..vertex).next_back().or(corners.last());
        let after = corners.range(vertex..).next().or(corners.first());
        let is_same = |&other: &usize| {
            let apart = (source.stations[vertex] - source.stations[other]).abs();
            let apart = if source.closed {
                apart.min(length - apart)
            } else {
                apart
            };
            apart < 4.0 * arm && source.points[vertex].distance(source.points[other]) < arm
        };
        if !before.into_iter().chain(after).any(is_same) {
            corners.insert(vertex);
        }
    }
    corners.into_iter().map(|vertex| source.t(vertex)).collect()
}

/// The angle between the ways to and from a vertex, or 0 if the source doesn't get that
/// far away.
fn turn(source: &Source, vertex: usize, arm: f64) -> f64 {
    let way = |sign: f64| -> Option<DVec2> {
        let (mut station, mut offset) = (source.stations[vertex], DVec2::ZERO);
        for _ in 0..64 {
            station += sign * (arm - offset.length()).max(arm / 4.0);
            let wrapped = if source.closed {
                station.rem_euclid(source.length())
            } else {
                station
            };
            offset = source.at(wrapped) - source.points[vertex];
            if offset.length() > 0.9 * arm {
                return Some(offset * sign);
            }
        }
        (offset.length() > 0.4 * arm).then_some(offset * sign)
    };
    way(-1.0)
        .zip(way(1.0))
        .map_or(0.0, |(arriving, leaving)| arriving.angle_to(leaving).abs())
}

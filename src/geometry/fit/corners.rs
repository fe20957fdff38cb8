//! Corner detection: the turning angle at two scales, then non-maximum suppression.
//!
//! The angle at a vertex is measured between two *arms*: chords to points a fixed
//! distance before and after it. Long arms ignore noise, and comparing two lengths
//! tells a corner from a tight bend.

use std::collections::BTreeSet;

use glam::DVec2;

use super::simplify::douglas_peucker;
use super::source::Source;

/// The least turning angle of a corner, in radians: a little over 30°.
const MIN_ANGLE: f64 = 0.55;
/// The length of an arm, in tolerances: long enough that noise doesn't make a corner.
const ARM_LENGTH: f64 = 5.0;
/// Candidates are the vertices of a simplification this many times finer than the
/// tolerance, which keeps the tip of every corner.
const CANDIDATE_REFINEMENT: f64 = 10.0;
/// On arms twice as long, a corner's angle changes by a factor between these. A bend's
/// doubles.
const ANGLE_RATIOS: [f64; 2] = [0.7, 1.4];
/// Candidates further apart than this along the source, in arms, are different corners
/// even if they are at the same place.
const MAX_CORNER_EXTENT: f64 = 4.0;

/// Bounds the walk to the end of an arm, where the source lingers or ends.
const MAX_ARM_STEPS: usize = 64;
/// The shortest step of that walk, in arms, so that it doesn't crawl near the end.
const MIN_ARM_STEP: f64 = 0.25;
/// The walk stops at this fraction of the arm's length.
const FULL_ARM: f64 = 0.9;
/// An arm that stays below this fraction of its length gives no reliable direction.
const SHORTEST_ARM: f64 = 0.4;

/// The path's parameter at each corner that stands out from detail of size `tolerance`,
/// in ascending order. It starts with 0 if a closed path's seam is one.
pub fn find(source: &Source, tolerance: f64) -> Vec<f64> {
    let arm = ARM_LENGTH * tolerance;
    let mut candidates: Vec<(usize, f64)> = Vec::new();
    let vertices = douglas_peucker(source, &[], tolerance / CANDIDATE_REFINEMENT);
    for vertex in vertices
        .into_iter()
        .filter(|&vertex| vertex < source.last_vertex())
    {
        let angle = turning_angle(source, vertex, arm);
        let [least, most] = ANGLE_RATIOS.map(|ratio| ratio * angle);
        if angle > MIN_ANGLE && (least..most).contains(&turning_angle(source, vertex, 2.0 * arm)) {
            candidates.push((vertex, angle));
        }
    }
    // Of the candidates at one corner, only the sharpest is kept.
    candidates.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let mut corners = BTreeSet::new();
    for (vertex, _) in candidates {
        let before = corners.range(..vertex).next_back().or(corners.last());
        let after = corners.range(vertex..).next().or(corners.first());
        let mut neighbours = before.into_iter().chain(after);
        if !neighbours.any(|&other| is_same_corner(source, vertex, other, arm)) {
            corners.insert(vertex);
        }
    }
    corners.into_iter().map(|vertex| source.t(vertex)).collect()
}

fn is_same_corner(source: &Source, a: usize, b: usize, arm: f64) -> bool {
    let mut along = (source.arc_lengths[a] - source.arc_lengths[b]).abs();
    if source.closed {
        along = along.min(source.length() - along);
    }
    along < MAX_CORNER_EXTENT * arm && source.points[a].distance(source.points[b]) < arm
}

/// The angle between the two arms of a vertex, or 0 if it lacks one.
fn turning_angle(source: &Source, vertex: usize, arm: f64) -> f64 {
    let arriving = arm_direction(source, vertex, arm, -1.0);
    let leaving = arm_direction(source, vertex, arm, 1.0);
    match (arriving, leaving) {
        (Some(arriving), Some(leaving)) => arriving.angle_to(leaving).abs(),
        _ => 0.0,
    }
}

/// The direction of travel along the arm after a vertex, or before it if `sign` is −1.
/// `None` if the source doesn't get that far from the vertex.
fn arm_direction(source: &Source, vertex: usize, arm: f64, sign: f64) -> Option<DVec2> {
    let mut arc_length = source.arc_lengths[vertex];
    let mut offset = DVec2::ZERO;
    for _ in 0..MAX_ARM_STEPS {
        arc_length += sign * (arm - offset.length()).max(MIN_ARM_STEP * arm);
        let wrapped = if source.closed {
            arc_length.rem_euclid(source.length())
        } else {
            arc_length
        };
        offset = source.at(wrapped).position - source.points[vertex];
        if offset.length() > FULL_ARM * arm {
            return Some(offset * sign);
        }
    }
    (offset.length() > SHORTEST_ARM * arm).then_some(offset * sign)
}

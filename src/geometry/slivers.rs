//! Slivers: degenerate segments, too short to see, that a path's tangent passes over.
//!
//! A sliver is short beside both its neighbours, or a step back between them, and it is
//! short beside the whole path. The first test is made with the path, and marks the
//! *suspects*. The second needs the path's size, which every edit changes, so it waits
//! until someone asks about a suspect.

use std::ops::Range;

use super::{Path, Point, Segment};

/// The longest sliver, as a share of the diagonal of the path's bounds. That is a third
/// of a pixel if the path is 1,000 pixels across.
const MAX_RELATIVE_LENGTH: f64 = 3e-4;
/// The segments on both sides of a sliver are at least this many times as long. So the
/// steps of a dense polyline are not slivers, however short they are.
const MIN_NEIGHBOUR_RATIO: f64 = 10.0;

/// A path's slivers, and the size that they were judged by.
#[derive(Clone, Debug)]
pub(super) struct Slivers {
    /// The diagonal of the path's bounds.
    pub path_size: f64,
    /// The indices of the segments, in order. No two ranges touch.
    ranges: Vec<Range<usize>>,
}

impl Slivers {
    pub fn of<P: Point>(path: &Path<P>) -> Self {
        let path_size = path.bounds().size().length();
        let max_length = MAX_RELATIVE_LENGTH * path_size;
        let mut indices = short_segments(path.segments(), path.is_closed(), max_length);
        indices.sort_unstable();
        indices.dedup();
        let ranges = indices
            .chunk_by(|before, after| before + 1 == *after)
            .map(|chunk| chunk[0]..chunk[0] + chunk.len())
            .collect();
        Self { path_size, ranges }
    }
}

/// The indices of the segments of each stretch that is much shorter than the segments
/// on both sides of it, and no wider than `max_length`. Stretches may nest, so an
/// index may repeat.
///
/// Each stretch that is tried over a segment is ten times as long as the next, so few
/// are, and the time is about linear.
pub(super) fn short_segments<P: Point>(
    segments: &[Segment<P>],
    closed: bool,
    max_length: f64,
) -> Vec<usize> {
    let count = segments.len();
    // Beyond an open end there is no neighbour to be too short.
    let length = |index: usize| match segments.get(index) {
        Some(segment) => segment.length(),
        None if closed => segments[index - count].length(),
        None => f64::INFINITY,
    };
    let mut indices = Vec::new();
    let mut before = length(if closed { count - 1 } else { count });
    for start in 0..count {
        let limit = max_length.min(before / MIN_NEIGHBOUR_RATIO);
        // A stretch is never the whole path.
        let last_end = (start + count - 1).min(if closed { usize::MAX } else { count });
        let mut bounds = segments[start].bounds();
        let mut end = start;
        for index in start..last_end {
            // Its extent and not its length, since a recorder that stands still
            // scribbles on one spot for as long as it likes.
            bounds = bounds.union(segments[index % count].bounds());
            let extent = bounds.size().length();
            // What follows a repeated point was tried with it.
            if before == 0.0 || extent > limit || extent.is_nan() {
                break;
            }
            if extent * MIN_NEIGHBOUR_RATIO <= length(index + 1) {
                end = index + 1;
            }
        }
        if end == start && length(start) <= max_length && is_step_back(segments, closed, start) {
            end += 1;
        }
        indices.extend((start..end).map(|index| index % count));
        before = length(start);
    }
    indices
}

/// Whether a segment is a line that is shorter than those on both sides of it and runs
/// against them, as jitter does in a dense recording.
fn is_step_back<P: Point>(segments: &[Segment<P>], closed: bool, index: usize) -> bool {
    let count = segments.len();
    let is_end = !closed && (index == 0 || index + 1 == count);
    if is_end || segments[index].bezier().degree() != 1 {
        return false;
    }
    let chord = |segment: &Segment<P>| segment.bezier().end() - segment.bezier().start();
    let step = &segments[index];
    [index + count - 1, index + 1].into_iter().all(|near| {
        let near = &segments[near % count];
        step.length() < near.length() && chord(step).dot(chord(near)) < 0.0
    })
}

/// Whether a stretch that holds or touches segment `index` could be short, on a path
/// with no segment longer than `longest`.
pub(super) fn may_be_near_short<P: Point>(
    segments: &[Segment<P>],
    index: usize,
    longest: f64,
) -> bool {
    let count = segments.len();
    [index + count - 1, index, index + 1]
        .into_iter()
        .any(|near| {
            // An open path's end that is taken for a seam costs only a needless pass.
            segments[near % count].length() * MIN_NEIGHBOUR_RATIO <= longest
                || is_step_back(segments, true, near % count)
        })
}

impl<P: Point> Path<P> {
    /// The consecutive slivers that segment `index` is one of.
    fn slivers_around(&self, index: usize) -> Option<&Range<usize>> {
        if !self.segments()[index].is_suspect() {
            return None;
        }
        let ranges = &self.slivers().ranges;
        let next = ranges.partition_point(|range| range.end <= index);
        ranges.get(next).filter(|range| range.contains(&index))
    }

    /// Whether segment `index` is too short to see. A path of some length has a segment
    /// that isn't.
    pub(crate) fn is_sliver(&self, index: usize) -> bool {
        self.slivers_around(index).is_some()
    }

    /// The last segment before `index` that is not a sliver.
    pub(crate) fn visible_before(&self, index: usize) -> Option<usize> {
        let previous = index.checked_sub(1)?;
        match self.slivers_around(previous) {
            Some(slivers) => slivers.start.checked_sub(1),
            None => Some(previous),
        }
    }

    /// The first segment after `index` that is not a sliver.
    pub(crate) fn visible_after(&self, index: usize) -> Option<usize> {
        let exists = |index: &usize| *index < self.segments().len();
        let next = Some(index + 1).filter(exists)?;
        match self.slivers_around(next) {
            Some(slivers) => Some(slivers.end).filter(exists),
            None => Some(next),
        }
    }
}

//! The broad phase: a path's segments under a bounding volume hierarchy (BVH), so that
//! only near ones are paired.

use std::ops::Range;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::pair::{HYSTERESIS, Precision};
use crate::geometry::bvh::Bvh;
use crate::geometry::{Bezier, Path, Point, Segment};

/// Segments, each with its range of the path's `t`.
type Segments<'a> = SmallVec<[(&'a Bezier, Range<f64>); 1]>;

/// The segments of a run that are more than a point, or one if none is. Its parameter
/// `u` is a segment's index plus that segment's own parameter.
pub(super) struct Chain<'a> {
    segments: Segments<'a>,
    /// The boxes around their control points.
    tree: Bvh,
    pub closed: bool,
    /// The path's `t` at its two ends.
    ends: [f64; 2],
}

impl<'a> Chain<'a> {
    pub fn single(bezier: &'a Bezier) -> Self {
        Self::new(smallvec![(bezier, 0.0..1.0)], false, [0.0, 1.0])
    }

    /// A chain for each run. One of several is closed if it ends where it starts.
    pub fn of_runs(path: &'a Path, precision: Precision) -> SmallVec<[Self; 1]> {
        let is_loop = |run: &[Segment]| {
            run.len() < path.segments().len() && run[run.len() - 1].leads_to(&run[0])
        };
        path.runs()
            .map(|run| Self::of(run, path.is_closed() || is_loop(run), precision))
            .collect()
    }

    fn of(run: &'a [Segment], closed: bool, precision: Precision) -> Self {
        let ends = [run[0].t_range().start, run[run.len() - 1].t_range().end];
        let moving = run
            .iter()
            .filter(|segment| segment.bounds().size().max_element() > precision.tolerance());
        let segments: Segments = moving
            .map(|segment| (segment.bezier(), segment.t_range()))
            .collect();
        if segments.is_empty() {
            Self::new(smallvec![(run[0].bezier(), ends[0]..ends[1])], false, ends)
        } else {
            Self::new(segments, closed, ends)
        }
    }

    #[inline(always)]
    fn new(segments: Segments<'a>, closed: bool, ends: [f64; 2]) -> Self {
        Self {
            tree: Bvh::new(segments.len(), |index| segments[index].0.control_bounds()),
            segments,
            closed,
            ends,
        }
    }

    pub fn bezier(&self, index: usize) -> &'a Bezier {
        self.segments[index].0
    }

    /// The `u` at which the chain ends.
    pub fn end(&self) -> f64 {
        self.segments.len() as f64
    }

    pub fn size(&self) -> f64 {
        self.tree.root_bounds().size().max_element()
    }

    /// The path's `t` at `u`.
    pub fn t(&self, u: f64) -> f64 {
        match self.segments.get(u as usize) {
            None => self.ends[1],
            Some(_) if u == 0.0 => self.ends[0],
            Some((_, range)) => range.start.mix(range.end, u.fract()),
        }
    }

    /// As [`Self::t`], but the seam of a closed chain counts as its start.
    pub fn wrapped_t(&self, u: f64) -> f64 {
        let is_seam = self.closed && u == self.end();
        self.t(if is_seam { 0.0 } else { u })
    }

    /// Calls `visit` with the indices of each two segments, one of each chain, whose
    /// boxes touch.
    pub fn for_each_near_pair(
        &self,
        other: &Self,
        precision: Precision,
        mut visit: impl FnMut(usize, usize),
    ) {
        let margin = DVec2::splat(HYSTERESIS * precision.tolerance());
        let mut pending: SmallVec<[_; 2]> = smallvec![(self.tree.root(), other.tree.root())];
        while let Some((a, b)) = pending.pop() {
            let box_a = self.tree.bounds(a);
            let box_b = other.tree.bounds(b);
            if !box_a.padded(margin).intersects(box_b) {
                continue;
            }
            let a_is_larger = box_a.size().element_sum() > box_b.size().element_sum();
            if a.len() > 1 && (b.len() == 1 || a_is_larger) {
                pending.extend(a.halves().map(|half| (half, b)));
            } else if b.len() > 1 {
                pending.extend(b.halves().map(|half| (a, half)));
            } else {
                visit(a.items().start, b.items().start);
            }
        }
    }
}

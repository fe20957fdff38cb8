//! A path's segments under a tree of boxes, so that only near ones are paired.

use std::ops::Range;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::pair::Precision;
use crate::geometry::bvh::Bvh;
use crate::geometry::{Bezier, Path, Point, Segment};

/// Segments, each with its range of the path's `t`.
type Links<'a> = SmallVec<[(&'a Bezier, Range<f64>); 1]>;

/// The segments of a run that go somewhere, or one if none does. A place on it is a
/// segment's index plus that segment's own parameter.
pub(super) struct Chain<'a> {
    links: Links<'a>,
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
            .filter(|s| s.bounds().size().max_element() > precision.slack());
        let links: Links = moving
            .map(|segment| (segment.bezier(), segment.t_range()))
            .collect();
        if links.is_empty() {
            Self::new(smallvec![(run[0].bezier(), ends[0]..ends[1])], false, ends)
        } else {
            Self::new(links, closed, ends)
        }
    }

    #[inline(always)]
    fn new(links: Links<'a>, closed: bool, ends: [f64; 2]) -> Self {
        Self {
            tree: Bvh::new(links.len(), |index| links[index].0.control_bounds()),
            links,
            closed,
            ends,
        }
    }

    pub fn bezier(&self, index: usize) -> &'a Bezier {
        self.links[index].0
    }

    /// The place at which the chain ends.
    pub fn end(&self) -> f64 {
        self.links.len() as f64
    }

    pub fn size(&self) -> f64 {
        self.tree.root_bounds().size().max_element()
    }

    /// The path's `t` at a place.
    pub fn t(&self, place: f64) -> f64 {
        match self.links.get(place as usize) {
            None => self.ends[1],
            Some(_) if place == 0.0 => self.ends[0],
            Some((_, range)) => range.start.mix(range.end, place.fract()),
        }
    }

    /// Calls `visit` with the indices of each two segments, one of each chain, whose
    /// boxes touch.
    pub fn for_each_near_pair(
        &self,
        other: &Self,
        precision: Precision,
        mut visit: impl FnMut(usize, usize),
    ) {
        let margin = DVec2::splat(2.0 * precision.slack());
        let mut pending: SmallVec<[_; 2]> = smallvec![(self.tree.root(), other.tree.root())];
        while let Some((a, b)) = pending.pop() {
            let (box_a, box_b) = (self.tree.bounds(a), other.tree.bounds(b));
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

//! A path's segments under a tree of boxes, so that only near ones are paired.

use std::ops::Range;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::pair::Precision;
use crate::geometry::{Bezier, Bounds, Path, Point, Segment};

/// The segments of a run that go somewhere, or one if none does. A place on it is a segment's
/// index plus that segment's own parameter.
pub(super) struct Chain<'a> {
    /// Each segment, and its range of the path's `t`.
    links: SmallVec<[(&'a Bezier, Range<f64>); 1]>,
    /// The box of each [`Node`].
    boxes: SmallVec<[Bounds; 1]>,
    pub closed: bool,
    /// The path's `t` at its two ends.
    ends: [f64; 2],
}

/// A run of segments. Its halves follow it in [`Chain::boxes`].
#[derive(Clone, Copy)]
struct Node {
    index: usize,
    first: usize,
    count: usize,
}

impl Node {
    fn halves(self) -> [Self; 2] {
        let half = self.count / 2;
        [
            Self { index: self.index + 1, first: self.first, count: half },
            Self { index: self.index + 2 * half, first: self.first + half, count: self.count - half },
        ]
    }
}

impl<'a> Chain<'a> {
    pub fn single(bezier: &'a Bezier) -> Self {
        Self {
            links: smallvec![(bezier, 0.0..1.0)],
            boxes: smallvec![bezier.control_bounds()],
            closed: false,
            ends: [0.0, 1.0],
        }
    }

    /// A chain for each run. One of several is closed if it ends where it starts.
    pub fn of_runs(path: &'a Path, precision: Precision) -> SmallVec<[Self; 1]> {
        let is_loop =
            |run: &[Segment]| run.len() < path.segments().len() && run[run.len() - 1].leads_to(&run[0]);
        path.runs().map(|run| Self::of(run, path.is_closed() || is_loop(run), precision)).collect()
    }

    fn of(run: &'a [Segment], closed: bool, precision: Precision) -> Self {
        let ends = [run[0].t_range().start, run[run.len() - 1].t_range().end];
        let moving = run.iter().filter(|s| s.bounds().size().max_element() > precision.slack());
        let links: SmallVec<_> = moving.map(|segment| (segment.bezier(), segment.t_range())).collect();
        if links.is_empty() {
            return Self {
                links: smallvec![(run[0].bezier(), ends[0]..ends[1])],
                ends,
                ..Self::single(run[0].bezier())
            };
        }
        let boxes = smallvec![Bounds::at(DVec2::ZERO); 2 * links.len() - 1];
        let mut chain = Self { links, boxes, closed, ends };
        chain.enclose(chain.root());
        chain
    }

    fn root(&self) -> Node {
        Node { index: 0, first: 0, count: self.links.len() }
    }

    fn enclose(&mut self, node: Node) -> Bounds {
        self.boxes[node.index] = if node.count == 1 {
            self.bezier(node.first).control_bounds()
        } else {
            let [before, after] = node.halves().map(|half| self.enclose(half));
            before.union(after)
        };
        self.boxes[node.index]
    }

    pub fn bezier(&self, index: usize) -> &'a Bezier {
        self.links[index].0
    }

    /// The place at which the chain ends.
    pub fn end(&self) -> f64 {
        self.links.len() as f64
    }

    pub fn size(&self) -> f64 {
        self.boxes[0].size().max_element()
    }

    /// The path's `t` at a place.
    pub fn t(&self, place: f64) -> f64 {
        match self.links.get(place as usize) {
            None => self.ends[1],
            Some(_) if place == 0.0 => self.ends[0],
            Some((_, range)) => range.start.mix(range.end, place.fract()),
        }
    }

    /// Calls `visit` with the indices of each two segments, one of each chain, whose boxes touch.
    pub fn for_each_near_pair(
        &self,
        other: &Self,
        precision: Precision,
        mut visit: impl FnMut(usize, usize),
    ) {
        let margin = DVec2::splat(2.0 * precision.slack());
        let mut pending: SmallVec<[_; 2]> = smallvec![(self.root(), other.root())];
        while let Some((a, b)) = pending.pop() {
            let (box_a, box_b) = (self.boxes[a.index], other.boxes[b.index]);
            if !box_a.padded(margin).intersects(box_b) {
                continue;
            }
            let a_is_larger = box_a.size().element_sum() > box_b.size().element_sum();
            if a.count > 1 && (b.count == 1 || a_is_larger) {
                pending.extend(a.halves().map(|half| (half, b)));
            } else if b.count > 1 {
                pending.extend(b.halves().map(|half| (a, half)));
            } else {
                visit(a.first, b.first);
            }
        }
    }
}

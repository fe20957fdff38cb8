//! A bounding volume hierarchy (BVH) of axis-aligned boxes over edges or segments.
//!
//! Each node splits its range of items in the middle, with no sorting: items that
//! follow each other along a curve are near each other already.

use std::ops::Range;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::{Bounds, Point};

/// A node of a [`Bvh`], with the range of items under it. A leaf has one item.
#[derive(Clone, Copy)]
pub struct Subtree {
    node: usize,
    start: usize,
    end: usize,
}

impl Subtree {
    pub fn items(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    /// The two children of a node that is not a leaf.
    pub fn halves(self) -> [Self; 2] {
        let Self { node, start, end } = self;
        let half = self.len() / 2;
        // The first child follows its parent, and its subtree has 2·half − 1 nodes.
        [
            Self {
                node: node + 1,
                start,
                end: start + half,
            },
            Self {
                node: node + 2 * half,
                start: start + half,
                end,
            },
        ]
    }
}

/// The box of each node, in depth-first order. A hierarchy of one item needs no
/// allocation.
#[derive(Clone, Debug)]
pub struct Bvh<P = DVec2>(SmallVec<[Bounds<P>; 1]>);

impl<P: Point> Bvh<P> {
    /// The hierarchy over `count` items, at least one, whose boxes `item` gives.
    #[inline]
    pub fn new(count: usize, item: impl Fn(usize) -> Bounds<P>) -> Self {
        if count == 1 {
            return Self([item(0)].into());
        }
        let mut bvh = Self(smallvec![Bounds::at(P::ZERO); 2 * count - 1]);
        bvh.fill(bvh.root(), &item);
        bvh
    }

    pub fn of_edges(count: usize, edge: impl Fn(usize) -> [P; 2]) -> Self {
        Self::new(count, |index| {
            let [from, to] = edge(index);
            Bounds::at(from).including(to)
        })
    }

    /// Computes the boxes of a subtree, and returns that of its root.
    fn fill(&mut self, subtree: Subtree, item: &impl Fn(usize) -> Bounds<P>) -> Bounds<P> {
        self.0[subtree.node] = if subtree.len() == 1 {
            item(subtree.start)
        } else {
            let [first, second] = subtree.halves();
            self.fill(first, item).union(self.fill(second, item))
        };
        self.0[subtree.node]
    }

    pub fn root(&self) -> Subtree {
        Subtree {
            node: 0,
            start: 0,
            end: self.0.len().div_ceil(2),
        }
    }

    /// The box around all items.
    pub fn root_bounds(&self) -> Bounds<P> {
        self.0[0]
    }

    pub fn bounds(&self, subtree: Subtree) -> Bounds<P> {
        self.0[subtree.node]
    }
}

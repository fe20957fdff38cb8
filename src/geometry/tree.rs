//! Boxes around a list of edges or segments, around its halves, and so on.

use std::ops::Range;

use glam::DVec2;
use smallvec::{SmallVec, smallvec};

use super::{Bounds, Point};

/// Some items in a row, under one box of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Branch {
    node: usize,
    start: usize,
    end: usize,
}

impl Branch {
    pub fn items(self) -> Range<usize> {
        self.start..self.end
    }

    pub fn len(self) -> usize {
        self.end - self.start
    }

    pub fn halves(self) -> [Self; 2] {
        let Self { node, start, end } = self;
        let half = self.len() / 2;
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

/// The box of each branch, depth first. A tree of one item needs no allocation.
#[derive(Clone, Debug)]
pub struct Tree<P = DVec2>(SmallVec<[Bounds<P>; 1]>);

impl<P: Point> Tree<P> {
    /// For a `count` of at least one.
    #[inline]
    pub fn new(count: usize, item: impl Fn(usize) -> Bounds<P>) -> Self {
        if count == 1 {
            return Self([item(0)].into());
        }
        let mut tree = Self(smallvec![Bounds::at(P::ZERO); 2 * count - 1]);
        tree.fill(tree.root(), &item);
        tree
    }

    pub fn of_edges(count: usize, edge: impl Fn(usize) -> [P; 2]) -> Self {
        Self::new(count, |index| {
            let [from, to] = edge(index);
            Bounds::at(from).including(to)
        })
    }

    fn fill(&mut self, branch: Branch, item: &impl Fn(usize) -> Bounds<P>) -> Bounds<P> {
        self.0[branch.node] = if branch.len() == 1 {
            item(branch.start)
        } else {
            let [first, second] = branch.halves();
            self.fill(first, item).union(self.fill(second, item))
        };
        self.0[branch.node]
    }

    pub fn root(&self) -> Branch {
        Branch {
            node: 0,
            start: 0,
            end: self.0.len().div_ceil(2),
        }
    }

    /// The box around all items.
    pub fn all(&self) -> Bounds<P> {
        self.0[0]
    }

    pub fn bounds(&self, branch: Branch) -> Bounds<P> {
        self.0[branch.node]
    }
}

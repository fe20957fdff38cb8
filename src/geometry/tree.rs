//! Boxes around a list of edges or segments, around its halves, and so on.

use std::ops::Range;

use glam::DVec2;

use super::{Bounds, Point};

/// A run of items in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Run {
    node: usize,
    start: usize,
    end: usize,
}

impl Run {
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
            Self { node: node + 1, start, end: start + half },
            Self { node: node + 2 * half, start: start + half, end },
        ]
    }
}

/// The box of each run, depth first.
#[derive(Clone, Debug)]
pub struct Tree<P = DVec2>(Vec<Bounds<P>>);

impl<P: Point> Tree<P> {
    /// For a `count` of at least one.
    pub fn new(count: usize, item: impl Fn(usize) -> Bounds<P>) -> Self {
        let mut tree = Self(vec![Bounds::at(P::ZERO); 2 * count - 1]);
        tree.fill(tree.root(), &item);
        tree
    }

    pub fn of_edges(count: usize, edge: impl Fn(usize) -> [P; 2]) -> Self {
        Self::new(count, |index| {
            let [from, to] = edge(index);
            Bounds::at(from).including(to)
        })
    }

    fn fill(&mut self, run: Run, item: &impl Fn(usize) -> Bounds<P>) -> Bounds<P> {
        self.0[run.node] = if run.len() == 1 {
            item(run.start)
        } else {
            let [first, second] = run.halves();
            self.fill(first, item).union(self.fill(second, item))
        };
        self.0[run.node]
    }

    pub fn root(&self) -> Run {
        Run { node: 0, start: 0, end: self.0.len().div_ceil(2) }
    }

    pub fn bounds(&self, run: Run) -> Bounds<P> {
        self.0[run.node]
    }
}

//! Boxes around a list of edges, around its halves, and so on.

use std::ops::Range;

use glam::DVec2;

use crate::geometry::Bounds;

/// A run of edges in a [`Tree`].
#[derive(Clone, Copy)]
pub struct Run {
    node: usize,
    start: usize,
    end: usize,
}

impl Run {
    pub fn edges(self) -> Range<usize> {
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
pub struct Tree(Vec<Bounds>);

impl Tree {
    /// For a `count` of at least one.
    pub fn new(count: usize, edge: impl Fn(usize) -> [DVec2; 2]) -> Self {
        let mut tree = Self(vec![Bounds::at(DVec2::ZERO); 2 * count - 1]);
        tree.fill(tree.root(), &edge);
        tree
    }

    fn fill(&mut self, run: Run, edge: &impl Fn(usize) -> [DVec2; 2]) -> Bounds {
        self.0[run.node] = if run.len() == 1 {
            let [from, to] = edge(run.start);
            Bounds::at(from).including(to)
        } else {
            let [first, second] = run.halves();
            self.fill(first, edge).union(self.fill(second, edge))
        };
        self.0[run.node]
    }

    pub fn root(&self) -> Run {
        Run { node: 0, start: 0, end: self.0.len().div_ceil(2) }
    }

    pub fn bounds(&self, run: Run) -> Bounds {
        self.0[run.node]
    }
}

//! Marching squares: where a function changes sign, and the region in which it is
//! negative.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec2;

use super::grid::{Grid, Node, SignChange};
use crate::geometry::CurveError;

/// Bounds the work of tracing. A curve that crosses more edges is too fine for the
/// grid.
const MAX_SIGN_CHANGES: usize = 12_000;

/// An edge of the grid, from its inside end to its outside end.
type Edge = (Node, Node);

pub(super) struct Contours {
    /// Points on the curve, with the inside on their left. A loop ends with its first
    /// point.
    pub chains: Vec<Vec<DVec2>>,
    /// Triangles that cover the inside.
    pub inside: Vec<[DVec2; 3]>,
}

struct ContourBuilder<'a> {
    grid: &'a Grid<'a>,
    /// Two cells share each edge, and so its one bisection.
    sign_changes: BTreeMap<Edge, SignChange>,
    /// For each edge by which the curve enters a cell, the one by which it leaves.
    next_edges: BTreeMap<Edge, Edge>,
    inside: Vec<[DVec2; 3]>,
}

pub(super) fn contours(grid: &Grid) -> Result<Contours, CurveError> {
    let mut march = ContourBuilder {
        grid,
        sign_changes: BTreeMap::new(),
        next_edges: BTreeMap::new(),
        inside: Vec::new(),
    };
    for row in 0..grid.lines[1].len() - 1 {
        march.add_row(row);
        if march.sign_changes.len() > MAX_SIGN_CHANGES {
            return Err(CurveError::TooIntricate);
        }
    }
    Ok(Contours {
        chains: march.take_chains(),
        inside: march.inside,
    })
}

impl ContourBuilder<'_> {
    fn add_row(&mut self, row: usize) {
        let grid = self.grid;
        let corners = |left: usize, right: usize| {
            [(left, row), (right, row), (right, row + 1), (left, row + 1)]
        };
        // For each cell, which of its corners are inside.
        let cases: Vec<_> = (0..grid.lines[0].len() - 1)
            .map(|column| corners(column, column + 1).map(|node| grid.is_inside(node)))
            .collect();
        // A run of cells that are all inside counts as one, which saves triangles.
        let mut left = 0;
        for run in cases.chunk_by(|a, b| *a == [true; 4] && a == b) {
            let right = left + run.len();
            if run[0] != [false; 4] {
                self.add_cell(corners(left, right));
            }
            left = right;
        }
    }

    /// Fills the inside of a cell, and links the edges that the curve crosses. The
    /// corners are counter-clockwise.
    fn add_cell(&mut self, corners: [Node; 4]) {
        let grid = self.grid;
        let mut polygon = Vec::new();
        // Each crossed edge, and whether the curve enters the cell there. Going round,
        // it enters where the inside ends.
        let mut crossed = Vec::new();
        for side in 0..4 {
            let from = corners[side];
            let to = corners[(side + 1) % 4];
            let from_inside = grid.is_inside(from);
            if from_inside {
                polygon.push(grid.position(from));
            }
            if from_inside != grid.is_inside(to) {
                let edge = if from_inside { (from, to) } else { (to, from) };
                let change = self
                    .sign_changes
                    .entry(edge)
                    .or_insert_with(|| grid.sign_change(edge.0, edge.1));
                polygon.push(change.position);
                crossed.push((edge, from_inside));
            }
        }
        let fan = polygon.windows(2).skip(1);
        self.inside
            .extend(fan.map(|side| [polygon[0], side[0], side[1]]));

        // The curve leaves by the next crossed edge. In a saddle whose middle is
        // outside, the two inside corners are apart, and it leaves by the one before.
        let middle = grid
            .position(corners[0])
            .midpoint(grid.position(corners[2]));
        let is_split_saddle = crossed.len() == 4 && (grid.f)(middle) >= 0.0;
        let offset = if is_split_saddle { 3 } else { 1 };
        for (index, &(entry, enters)) in crossed.iter().enumerate() {
            let (exit, _) = crossed[(index + offset) % crossed.len()];
            if enters && self.sign_changes[&entry].is_zero && self.sign_changes[&exit].is_zero {
                self.next_edges.insert(entry, exit);
            }
        }
    }

    /// Follows the links from edge to edge, and uses them up.
    fn take_chains(&mut self) -> Vec<Vec<DVec2>> {
        // Open chains go first, so that none is entered in its middle.
        let exits: BTreeSet<Edge> = self.next_edges.values().copied().collect();
        let open_starts = self.next_edges.keys().filter(|edge| !exits.contains(edge));
        let starts: Vec<Edge> = open_starts.chain(&exits).copied().collect();
        let mut chains = Vec::new();
        for start in starts {
            let edges = std::iter::successors(Some(start), |edge| self.next_edges.remove(edge));
            let mut chain: Vec<_> = edges
                .map(|edge| self.sign_changes[&edge].position)
                .collect();
            chain.dedup();
            if chain.len() > 1 {
                chains.push(chain);
            }
        }
        chains
    }
}

//! The normal equations of one Gauss-Newton step of some knots, with the residuals
//! reweighted so that the step lowers their p-norm.

use std::ops::Range;

use glam::DVec2;

use super::cholesky;
use super::correspondence::{Residual, largest_residual};
use super::node::{Cubics, Node};
use crate::geometry::Join;

/// A G1 knot has the most: two for its position, two for a handle, and the other
/// handle's length.
const MAX_DOFS_PER_KNOT: usize = 5;
const MAX_DOFS_PER_CUBIC: usize = 2 * MAX_DOFS_PER_KNOT;
/// A residual that weighs less than this beside the largest is not worth adding.
const MIN_WEIGHT: f64 = 1e-6;

/// One unknown: what a unit of it adds to a knot.
#[derive(Clone, Copy, Default)]
struct DegreeOfFreedom {
    position: DVec2,
    handle_in: DVec2,
    handle_out: DVec2,
}

/// The system is banded, except for the seam of a whole loop.
pub struct NormalEquations {
    dofs: Vec<DegreeOfFreedom>,
    /// For each knot, its range of `dofs`.
    knot_dofs: Vec<Range<usize>>,
    /// JᵀWJ, as the lower triangle of a square, row by row.
    matrix: Vec<f64>,
    gradient: Vec<f64>,
}

impl NormalEquations {
    /// For the least sum of the residuals to the given `power`. The first and last
    /// knots stay as they are, unless they are corners, or the one seam of a
    /// `whole_loop`.
    pub fn new(
        nodes: &[Node],
        whole_loop: bool,
        cubics: &Cubics,
        residuals: &[Residual],
        power: i32,
    ) -> Self {
        let mut dofs = Vec::with_capacity(MAX_DOFS_PER_KNOT * nodes.len());
        let mut knot_dofs: Vec<Range<usize>> = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            let is_last = index == nodes.len() - 1;
            if is_last && whole_loop {
                knot_dofs.push(knot_dofs[0].clone());
                break;
            }
            let start = dofs.len();
            let is_inner = index > 0 && !is_last;
            if is_inner || whole_loop || node.join == Join::Corner {
                add_degrees_of_freedom(node, &mut dofs);
            }
            knot_dofs.push(start..dofs.len());
        }
        let count = dofs.len();
        let mut equations = Self {
            dofs,
            knot_dofs,
            matrix: vec![0.0; count * count],
            gradient: vec![0.0; count],
        };
        let largest = largest_residual(residuals);
        for on_cubic in residuals.chunk_by(|a, b| cubics.index_at(a.u) == cubics.index_at(b.u)) {
            let index = cubics.index_at(on_cubic[0].u) as usize;
            equations.add_cubic(index, on_cubic, largest, power);
        }
        equations
    }

    /// Sums one cubic's residuals in a small dense block, and adds that to the system.
    fn add_cubic(&mut self, index: usize, residuals: &[Residual], largest: f64, power: i32) {
        let mut block = [[0.0; MAX_DOFS_PER_CUBIC]; MAX_DOFS_PER_CUBIC];
        let mut gradient = [0.0; MAX_DOFS_PER_CUBIC];
        let start = self.knot_dofs[index].clone();
        let end = self.knot_dofs[index + 1].clone();
        let start_dofs = &self.dofs[start.clone()];
        let end_dofs = &self.dofs[end.clone()];
        for residual in residuals {
            let weight = (residual.size / largest).powi(power - 2);
            if weight < MIN_WEIGHT {
                continue;
            }
            let t = residual.u - index as f64;
            let row = jacobian_row(start_dofs, end_dofs, t, residual.direction);
            for i in 0..start.len() + end.len() {
                let weighted = weight * row[i];
                gradient[i] += weighted * residual.size;
                // The hottest loop of a fit. As a `for` loop it is slower in a dev
                // build.
                let terms = block[i].iter_mut().zip(row);
                terms.for_each(|(sum, slope)| *sum += weighted * slope);
            }
        }
        let count = self.gradient.len();
        let unknowns = start.chain(end).enumerate();
        for (i, row) in unknowns.clone() {
            // The second derivative of rᵖ has a factor p − 1 that the first lacks.
            self.gradient[row] += gradient[i] / f64::from(power - 1);
            for (j, column) in unknowns.clone().filter(|&(_, column)| column <= row) {
                self.matrix[row * count + column] += block[i][j];
            }
        }
    }

    /// The knots after a step, which more `damping` makes shorter. The residuals were
    /// in units of `tolerance`.
    pub fn step(&self, nodes: &[Node], damping: f64, tolerance: f64) -> Vec<Node> {
        let solution = cholesky::solve(&self.matrix, damping, &self.gradient);
        let mut nodes = nodes.to_vec();
        for (node, unknowns) in nodes.iter_mut().zip(&self.knot_dofs) {
            for unknown in unknowns.clone() {
                let dof = &self.dofs[unknown];
                let amount = solution[unknown] * tolerance;
                node.position -= dof.position * amount;
                node.handle_in -= dof.handle_in * amount;
                node.handle_out -= dof.handle_out * amount;
            }
        }
        nodes
    }
}

/// How far each degree of freedom of a cubic's two knots moves its point at `t` along
/// `direction`.
#[inline(always)]
fn jacobian_row(
    start: &[DegreeOfFreedom],
    end: &[DegreeOfFreedom],
    t: f64,
    direction: DVec2,
) -> [f64; MAX_DOFS_PER_CUBIC] {
    let s = 1.0 - t;
    let bernstein = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
    // A knot takes the control point beside it along, so it gets both their weights.
    let mut row = [0.0; MAX_DOFS_PER_CUBIC];
    for (slope, dof) in row.iter_mut().zip(start) {
        let motion = dof.position * (bernstein[0] + bernstein[1]) + dof.handle_out * bernstein[1];
        *slope = direction.dot(motion);
    }
    for (slope, dof) in row[start.len()..].iter_mut().zip(end) {
        let motion = dof.position * (bernstein[3] + bernstein[2]) - dof.handle_in * bernstein[2];
        *slope = direction.dot(motion);
    }
    row
}

/// Adds the ways in which a knot can change and keep its join.
fn add_degrees_of_freedom(node: &Node, dofs: &mut Vec<DegreeOfFreedom>) {
    let moving = |position| DegreeOfFreedom {
        position,
        ..DegreeOfFreedom::default()
    };
    let reshaping = |handle_in, handle_out| DegreeOfFreedom {
        position: DVec2::ZERO,
        handle_in,
        handle_out,
    };
    let ratio = node.handle_in.length() / node.handle_out.length().max(f64::MIN_POSITIVE);
    for axis in DVec2::AXES {
        if !node.pinned {
            dofs.push(moving(axis));
        }
        if node.join == Join::Corner {
            dofs.push(reshaping(axis, DVec2::ZERO));
            dofs.push(reshaping(DVec2::ZERO, axis));
        } else {
            // Smooth handles change together, so that they stay in line.
            dofs.push(reshaping(axis * ratio, axis));
        }
    }
    if node.join == Join::G1 {
        dofs.push(reshaping(node.handle_out.normalize_or_zero(), DVec2::ZERO));
    }
}

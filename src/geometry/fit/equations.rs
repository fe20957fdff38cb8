//! The linear system for one Gauss-Newton step of some knots.

use std::ops::Range;

use glam::DVec2;

use super::node::{Cubics, Node};
use super::pairing::Miss;
use crate::geometry::Join;

/// One unknown: what a unit of it adds to a knot.
#[derive(Clone, Copy, Default)]
struct Freedom {
    at: DVec2,
    arriving: DVec2,
    leaving: DVec2,
}

/// The normal equations, which are banded but for the seam of a whole loop.
pub struct Equations {
    freedoms: Vec<Freedom>,
    /// Which freedoms are each knot's.
    owned: Vec<Range<usize>>,
    /// The lower triangle of a square, row by row.
    matrix: Vec<f64>,
    gradient: Vec<f64>,
}

impl Equations {
    /// For the least sum of the misses to the given `power`. The first and last knots
    /// stay as they are, unless they are corners, or the one seam of a `whole_loop`.
    pub fn new(
        nodes: &[Node],
        whole_loop: bool,
        cubics: &Cubics,
        misses: &[Miss],
        power: i32,
    ) -> Self {
        let (mut freedoms, mut owned) = (
            Vec::with_capacity(5 * nodes.len()),
            Vec::<Range<usize>>::new(),
        );
        for (index, node) in nodes.iter().enumerate() {
            let (start, is_last) = (freedoms.len(), index == nodes.len() - 1);
            if is_last && whole_loop {
                owned.push(owned[0].clone());
                break;
            }
            if whole_loop || node.join == Join::Corner || (index > 0 && !is_last) {
                add_freedoms(node, &mut freedoms);
            }
            owned.push(start..freedoms.len());
        }
        let count = freedoms.len();
        let mut equations = Self {
            freedoms,
            owned,
            matrix: vec![0.0; count * count],
            gradient: vec![0.0; count],
        };
        let worst = misses
            .iter()
            .map(|miss| miss.size)
            .fold(f64::MIN_POSITIVE, f64::max);
        for run in misses.chunk_by(|a, b| cubics.locate(a.u).0 == cubics.locate(b.u).0) {
            equations.add_cubic(cubics.locate(run[0].u).0, run, worst, power);
        }
        equations
    }

    fn add_cubic(&mut self, index: usize, misses: &[Miss], worst: f64, power: i32) {
        let mut products = [[0.0; 10]; 10];
        let mut gradient = [0.0; 10];
        let (start, end) = (self.owned[index].clone(), self.owned[index + 1].clone());
        for miss in misses {
            let weight = (miss.size / worst).powi(power - 2);
            if weight < 1e-6 {
                continue;
            }
            let (t, n) = (miss.u - index as f64, miss.direction);
            let s = 1.0 - t;
            let (near, far) = (3.0 * s * s * t, 3.0 * s * t * t);
            let mut row = [0.0; 10];
            for (slope, freedom) in row.iter_mut().zip(&self.freedoms[start.clone()]) {
                *slope = n.dot(freedom.at * (s * s * s + near) + freedom.leaving * near);
            }
            for (slope, freedom) in row[start.len()..]
                .iter_mut()
                .zip(&self.freedoms[end.clone()])
            {
                *slope = n.dot(freedom.at * (t * t * t + far) - freedom.arriving * far);
            }
            for i in 0..start.len() + end.len() {
                let weighted = weight * row[i];
                gradient[i] += weighted * miss.size;
                products[i]
                    .iter_mut()
                    .zip(row)
                    .for_each(|(sum, slope)| *sum += weighted * slope);
            }
        }
        let (unknowns, count) = (start.chain(end).enumerate(), self.gradient.len());
        for (i, row) in unknowns.clone() {
            self.gradient[row] += gradient[i] / f64::from(power - 1);
            for (j, column) in unknowns.clone().filter(|&(_, column)| column <= row) {
                self.matrix[row * count + column] += products[i][j];
            }
        }
    }

    /// The knots after a step, which more `damping` makes shorter. Misses were in units
    /// of `tolerance`.
    pub fn step(&self, nodes: &[Node], damping: f64, tolerance: f64) -> Vec<Node> {
        let amounts = self.solve(damping);
        let mut nodes = nodes.to_vec();
        for (node, owned) in nodes.iter_mut().zip(&self.owned) {
            for (freedom, amount) in self.freedoms[owned.clone()]
                .iter()
                .zip(&amounts[owned.clone()])
            {
                node.at -= freedom.at * (amount * tolerance);
                node.arriving -= freedom.arriving * (amount * tolerance);
                node.leaving -= freedom.leaving * (amount * tolerance);
            }
        }
        nodes
    }

    /// Cholesky's method, which leaves the zeros at the start of each row as they are.
    fn solve(&self, damping: f64) -> Vec<f64> {
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let (count, mut factor, mut amounts) = (
            self.gradient.len(),
            self.matrix.clone(),
            self.gradient.clone(),
        );
        let mut firsts = Vec::with_capacity(count);
        for i in 0..count {
            let (above, row) = factor.split_at_mut(i * count);
            let first = row[..i].iter().position(|&value| value != 0.0).unwrap_or(i);
            for j in first..i {
                let other = &above[j * count..];
                row[j] = (row[j] - dot(&row[first..j], &other[first..j])) / other[j];
            }
            row[i] = (row[i] + damping - dot(&row[first..i], &row[first..i]))
                .max(damping)
                .sqrt();
            amounts[i] = (amounts[i] - dot(&row[first..i], &amounts[first..i])) / row[i];
            firsts.push(first);
        }
        for i in (0..count).rev() {
            amounts[i] /= factor[i * count + i];
            (firsts[i]..i).for_each(|j| amounts[j] -= factor[i * count + j] * amounts[i]);
        }
        amounts
    }
}

/// The ways in which a knot can change and keep its join: five at most.
fn add_freedoms(node: &Node, freedoms: &mut Vec<Freedom>) {
    let none = Freedom::default();
    let ratio = node.arriving.length() / node.leaving.length().max(f64::MIN_POSITIVE);
    for axis in DVec2::AXES {
        if !node.pinned {
            freedoms.push(Freedom { at: axis, ..none });
        }
        if node.join == Join::Corner {
            freedoms.extend([
                Freedom {
                    arriving: axis,
                    ..none
                },
                Freedom {
                    leaving: axis,
                    ..none
                },
            ]);
        } else {
            freedoms.push(Freedom {
                arriving: axis * ratio,
                leaving: axis,
                ..none
            });
        }
    }
    if node.join == Join::G1 {
        freedoms.push(Freedom {
            arriving: node.leaving.normalize_or_zero(),
            ..none
        });
    }
}

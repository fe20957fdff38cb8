//! Small dense matrices, for changes of basis and Vandermonde systems.

use std::ops::Index;

use crate::geometry::Point;

/// A matrix of any size, indexed by `(row, column)`.
#[derive(Clone, Debug, PartialEq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    entries: Vec<f64>,
}

impl Matrix {
    /// The matrix whose entries `entry(row, column)` gives.
    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let entries = (0..rows * columns)
            .map(|i| entry(i / columns, i % columns))
            .collect();
        Self {
            rows,
            columns,
            entries,
        }
    }

    /// How many rows it has.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// How many columns it has.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The entries of one row.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn row(&self, row: usize) -> &[f64] {
        &self.entries[row * self.columns..][..self.columns]
    }

    pub(super) fn transposed(&self) -> Self {
        Self::from_fn(self.columns, self.rows, |row, column| self[(column, row)])
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let entry = |row, column| {
            (0..self.columns)
                .map(|i| self[(row, i)] * other[(i, column)])
                .sum()
        };
        Self::from_fn(self.rows, other.columns, entry)
    }

    /// The product of a row of points and this matrix.
    pub(super) fn after<P: Point>(&self, points: &[P]) -> Vec<P> {
        let column = |j| (0..self.rows).fold(P::ZERO, |sum, i| sum + points[i] * self[(i, j)]);
        (0..self.columns).map(column).collect()
    }

    /// The inverse, by Gauss-Jordan elimination. `None` if the matrix is not square, or
    /// if a row is a combination of the others to within rounding.
    pub fn inverse(&self) -> Option<Self> {
        let size = Some(self.rows).filter(|&rows| rows == self.columns)?;
        // A pivot is judged against the size that its row had, so that scaling a row
        // changes nothing.
        let augmented = |i: usize| {
            let scale = self
                .row(i)
                .iter()
                .fold(f64::MIN_POSITIVE, |most, x| most.max(x.abs()));
            (
                scale,
                self.row(i)
                    .iter()
                    .copied()
                    .chain((0..size).map(|j| f64::from(i == j)))
                    .collect(),
            )
        };
        let mut rows: Vec<(f64, Vec<f64>)> = (0..size).map(augmented).collect();
        for column in 0..size {
            let merit = |i: usize| rows[i].1[column].abs() / rows[i].0;
            let best = (column..size).max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
            let best = best.filter(|&i| merit(i) > 16.0 * size as f64 * f64::EPSILON)?;
            rows.swap(column, best);
            let pivot = rows[column].1.clone();
            for (_, (_, row)) in rows.iter_mut().enumerate().filter(|(i, _)| *i != column) {
                let factor = row[column] / pivot[column];
                row.iter_mut()
                    .zip(&pivot)
                    .for_each(|(entry, above)| *entry -= factor * above);
            }
        }
        let inverse = Self::from_fn(size, size, |i, j| rows[i].1[size + j] / rows[i].1[i] + 0.0);
        inverse
            .entries
            .iter()
            .all(|entry| entry.is_finite())
            .then_some(inverse)
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.row(row)[column]
    }
}

//! Small dense matrices and Gauss-Jordan elimination, for changes of basis and
//! Vandermonde systems.

use std::ops::Index;

use crate::geometry::Point;

/// A pivot counts as zero below this many epsilons of its row for each row of the
/// matrix, since each elimination adds to its rounding.
const PIVOT_EPSILONS: f64 = 16.0;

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
    pub(super) fn left_multiplied_by<P: Point>(&self, points: &[P]) -> Vec<P> {
        let column = |j| (0..self.rows).fold(P::ZERO, |sum, i| sum + points[i] * self[(i, j)]);
        (0..self.columns).map(column).collect()
    }

    /// The inverse, by Gauss-Jordan elimination with scaled partial pivoting. `None` if
    /// the matrix is not square, or if a row is a combination of the others to within
    /// rounding.
    pub fn inverse(&self) -> Option<Self> {
        if self.rows != self.columns {
            return None;
        }
        let size = self.rows;
        let mut rows: Vec<_> = (0..size).map(|i| AugmentedRow::new(self, i)).collect();
        let min_pivot = PIVOT_EPSILONS * size as f64 * f64::EPSILON;
        for column in 0..size {
            let pivot_size = |i: usize| rows[i].entries[column].abs() / rows[i].scale;
            let best = (column..size)
                .max_by(|&a, &b| pivot_size(a).total_cmp(&pivot_size(b)))
                .filter(|&i| pivot_size(i) > min_pivot)?;
            rows.swap(column, best);
            let pivot_row = rows[column].entries.clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|&(i, _)| i != column) {
                let factor = row.entries[column] / pivot_row[column];
                for (entry, subtracted) in row.entries.iter_mut().zip(&pivot_row) {
                    *entry -= factor * subtracted;
                }
            }
        }
        // The left half is diagonal, and remains to be divided out. Adding zero turns
        // −0 into 0.
        let entry = |i: usize, j: usize| rows[i].entries[size + j] / rows[i].entries[i] + 0.0;
        let inverse = Self::from_fn(size, size, entry);
        let is_finite = inverse.entries.iter().all(|entry| entry.is_finite());
        is_finite.then_some(inverse)
    }
}

/// A row of a square matrix, followed by the same row of the identity.
struct AugmentedRow {
    entries: Vec<f64>,
    /// Its largest entry before elimination. A pivot is judged against this, so that
    /// scaling a row changes nothing.
    scale: f64,
}

impl AugmentedRow {
    fn new(matrix: &Matrix, index: usize) -> Self {
        let row = matrix.row(index);
        let identity = (0..row.len()).map(|column| f64::from(column == index));
        let sizes = row.iter().map(|entry| entry.abs());
        Self {
            entries: row.iter().copied().chain(identity).collect(),
            scale: sizes.fold(f64::MIN_POSITIVE, f64::max),
        }
    }
}

impl Index<(usize, usize)> for Matrix {
    type Output = f64;

    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.row(row)[column]
    }
}

//! Cholesky decomposition that skips the zeros at the start of each row (a skyline
//! solver), so that a banded system is cheap.

/// Solves (A + `damping`·I) x = `right_side`. `matrix` holds the symmetric A as a
/// square, row by row, of which only the lower triangle is read.
pub fn solve(matrix: &[f64], damping: f64, right_side: &[f64]) -> Vec<f64> {
    let size = right_side.len();
    let mut factor = matrix.to_vec();
    let mut solution = right_side.to_vec();
    let mut first_columns = Vec::with_capacity(size);

    // Each row of the factor, and with it one step of forward substitution.
    for i in 0..size {
        let (above, row) = factor.split_at_mut(i * size);
        let first = row[..i].iter().position(|&value| value != 0.0).unwrap_or(i);
        for j in first..i {
            let other = &above[j * size..];
            row[j] = (row[j] - dot(&row[first..j], &other[first..j])) / other[j];
        }
        let pivot = row[i] + damping - dot(&row[first..i], &row[first..i]);
        // Only rounding can take a pivot below the damping.
        row[i] = pivot.max(damping).sqrt();
        solution[i] = (solution[i] - dot(&row[first..i], &solution[first..i])) / row[i];
        first_columns.push(first);
    }

    // Back substitution.
    for i in (0..size).rev() {
        solution[i] /= factor[i * size + i];
        for j in first_columns[i]..i {
            solution[j] -= factor[i * size + j] * solution[i];
        }
    }
    solution
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

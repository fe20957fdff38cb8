//! Tables for people, and JSON for programs.

use std::io::{self, Write};
use std::ops::Range;

use super::escape::printable;

/// The spaces between a table's columns.
const COLUMN_GAP: usize = 2;
/// The sizes of number that are written without an exponent.
const PLAIN_RANGE: Range<f64> = 1e-5..1e13;

/// Writes `value` on one line.
pub fn json(out: &mut impl Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, value)?;
    writeln!(out)
}

/// Writes rows with their columns lined up.
pub fn table<const N: usize>(
    out: &mut impl Write,
    rows: impl IntoIterator<Item = [String; N]>,
) -> io::Result<()> {
    let rows: Vec<_> = rows
        .into_iter()
        .map(|row| row.map(|cell| printable(&cell)))
        .collect();
    let widths: [usize; N] = std::array::from_fn(|column| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    });
    for row in rows {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(widths) {
            line += cell;
            line += &" ".repeat(width - cell.chars().count() + COLUMN_GAP);
        }
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}

/// A number to seven significant digits, with an exponent in place of a long run of
/// zeros.
pub fn rounded(value: f64) -> String {
    // Printing and parsing rounds in decimal. Adding zero turns −0 into 0.
    let value = format!("{value:.6e}").parse().unwrap_or(value) + 0.0;
    if value == 0.0 || PLAIN_RANGE.contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

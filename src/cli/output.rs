//! Tables for people, and JSON for programs.

use std::io::{self, Write};

use super::escape::printable;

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
        let padded = |(cell, width): (&String, usize)| {
            cell.clone() + &" ".repeat(width - cell.chars().count() + 2)
        };
        writeln!(
            out,
            "{}",
            row.iter()
                .zip(widths)
                .map(padded)
                .collect::<String>()
                .trim_end()
        )?;
    }
    Ok(())
}

/// A number to seven significant digits, with an exponent in place of a long run of
/// zeros.
pub fn rounded(value: f64) -> String {
    let value = format!("{value:.6e}").parse().unwrap_or(value) + 0.0;
    if value == 0.0 || (1e-5..1e13).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

//! The first rows of a point list as text, for someone to choose its columns from.

use super::last_row;
use super::layout::Layout;
use super::rows::rows;
use crate::formats::escape::printable;

/// Enough to tell an index or a time from a coordinate.
const SHOWN_ROWS: usize = 5;
/// More than the widest usual log, ROS odometry, has. It bounds a frame's work.
const MAX_COLUMNS: usize = 200;
/// A longer cell keeps its end, where `pose.position.x` differs from its neighbours.
const MAX_CELL_CHARS: usize = 28;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Table {
    /// One for each column. It is empty where the column has no name.
    pub names: Vec<String>,
    pub rows: Vec<Vec<String>>,
    /// The reader's own choice of x and y, from 0.
    pub columns: [usize; 2],
}

impl Table {
    /// `None` if the text has no rows of numbers.
    pub fn of(text: &str) -> Option<Self> {
        last_row(text).ok()?;
        let layout = Layout::detect(rows(text), None, &mut Vec::new()).ok()?;
        let shown: Vec<Vec<_>> = rows(text)
            .map(|row| layout.reread(row))
            .filter(|row| row.line >= layout.first_line && !row.is_comment)
            .take(SHOWN_ROWS)
            .map(|row| {
                let cells = row.cells(layout.separator);
                cells
                    .iter()
                    .take(MAX_COLUMNS)
                    .map(|cell| shorten(cell))
                    .collect()
            })
            .collect();
        let width = shown.iter().map(Vec::len).max()?;
        Some(Self {
            names: (0..width)
                .map(|column| shorten(layout.name(column)))
                .collect(),
            rows: shown,
            columns: layout.columns,
        })
    }
}

fn shorten(cell: &str) -> String {
    match cell.char_indices().nth_back(MAX_CELL_CHARS) {
        Some((start, _)) if start > 0 => format!("…{}", printable(&cell[start..])),
        _ => printable(cell),
    }
}

//! Telling a point whose first cell starts with a comment's mark from a commented-out one.

use std::collections::HashMap;

use super::number::is_number;
use super::rows::Row;
use super::shape::{Header, VOTING_ROWS};

/// The digits of `#rgb`, `#rgba`, `#rrggbb` and `#rrggbbaa`.
const COLOUR_LENGTHS: [usize; 4] = [3, 4, 6, 8];

/// What the rows under a header say about those of them that start like comments.
pub(super) struct MarkedRows<'a> {
    header: Header,
    /// The mark that more than half of the rows carry.
    usual_mark: Option<&'a str>,
    /// Whether the first column holds numbers, which no mark is a part of.
    starts_with_number: bool,
    /// Whether it holds codes like `A01`, so that `#A02` is no colour.
    starts_with_hex_code: bool,
}

impl<'a> MarkedRows<'a> {
    pub fn under(header: Header, rows: impl Iterator<Item = Row<'a>>) -> Self {
        let mut counts = HashMap::new();
        let mut total = 0;
        let mut first_cells = Vec::new();
        for row in rows.filter(|&row| !row.is_comment || header.is_filled_by(row)) {
            total += 1;
            if row.is_comment {
                *counts.entry(mark(row)).or_insert(0) += 1;
            } else if first_cells.len() < VOTING_ROWS && header.has_point(row, false) {
                first_cells.extend(row.cells(header.shape.separator).into_iter().next());
            }
        }
        let usual = counts.into_iter().find(|&(_, count)| 2 * count > total);
        Self {
            header,
            usual_mark: usual.map(|(mark, _)| mark),
            starts_with_number: first_cells.first().is_some_and(|cell| is_number(cell)),
            starts_with_hex_code: first_cells.iter().any(|cell| is_hex(cell)),
        }
    }

    /// `row`, but as no comment if its mark is only the start of a cell.
    pub fn reread<'b>(&self, row: Row<'b>) -> Row<'b> {
        if !self.header.is_filled_by(row) {
            return row;
        }
        let is_quoted = mark(row).starts_with('"');
        let is_usual = self.usual_mark == Some(mark(row));
        if is_quoted || (!self.starts_with_number && (is_usual || self.starts_with_colour(row))) {
            row.uncommented()
        } else {
            row
        }
    }

    /// Whether the row is a comment that holds a point.
    pub fn is_commented_out(&self, row: Row) -> bool {
        row.is_comment && self.header.has_point(row, true)
    }

    fn starts_with_colour(&self, row: Row) -> bool {
        let cells = row.uncommented().cells(self.header.shape.separator);
        let digits = cells.first().and_then(|cell| cell.strip_prefix('#'));
        !self.starts_with_hex_code
            && digits.is_some_and(|it| COLOUR_LENGTHS.contains(&it.len()) && is_hex(it))
    }
}

/// All that stands before a comment's text, so that `##` is another mark than `#`.
fn mark(comment: Row<'_>) -> &str {
    let raw = comment.raw.trim_start();
    raw.strip_suffix(comment.text).unwrap_or(raw)
}

fn is_hex(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

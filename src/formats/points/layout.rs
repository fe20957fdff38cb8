//! CSV dialect sniffing: a point list's separator and columns, by a vote among its
//! first rows, and its header.

use std::borrow::Cow;

use super::SAMPLES_HEADER;
use super::header::{axis_columns, words};
use super::number::{is_missing_value, is_number};
use super::rows::{Row, Separator};
use crate::formats::FormatError;

/// How many rows with numbers vote: enough to outvote a title, however long the file
/// is.
const VOTING_ROWS: usize = 100;

pub(super) struct Layout {
    pub separator: Separator,
    /// The columns of x and y.
    pub columns: [usize; 2],
    /// The column of curve names, which only our own samples have.
    pub name_column: Option<usize>,
    /// The first line that must be a point.
    pub first_line: usize,
    /// The cells of the header, if it named x and y.
    header_width: Option<usize>,
    /// The cells of a typical row.
    width: usize,
    /// How many of those are numbers.
    number_count: usize,
}

/// A row's separator, and its first two columns that hold numbers.
#[derive(Clone, Copy, PartialEq)]
struct RowShape {
    separator: Separator,
    columns: [usize; 2],
}

impl Layout {
    pub fn detect<'a>(
        rows: impl Iterator<Item = Row<'a>> + Clone,
        notes: &mut Vec<String>,
    ) -> Result<Self, FormatError> {
        let (first, RowShape { separator, columns }) =
            vote_on_shape(rows.clone().filter(|row| !row.is_comment))?;
        let cells = first.cells(separator);
        let mut layout = Self {
            separator,
            columns,
            name_column: None,
            first_line: first.line,
            header_width: None,
            width: cells.len(),
            number_count: count_numbers(&cells),
        };

        let above: Vec<_> = rows.take_while(|row| row.line < first.line).collect();
        let header = layout.take_header(&above)?;
        // A faulty point before the first good one must be an error, and not a title.
        let mut below_header = above
            .iter()
            .filter(|row| header.is_none_or(|line| row.line > line));
        if let Some(row) = below_header.find(|&&row| layout.is_meant_as_point(row)) {
            layout.first_line = row.line;
        }

        // Excel reads a first line like `sep=;` as the separator, so that is no title.
        let mut skipped = above.iter().filter(|row| {
            !row.is_comment
                && row.line < layout.first_line
                && Some(row.line) != header
                && !row.text.starts_with("sep=")
        });
        if let Some(title) = skipped.next() {
            let note = match skipped.count() {
                0 => "skipped as a title:".into(),
                more => format!("skipped as a title, with {more} more before the points:"),
            };
            notes.push(title.error(&note).to_string());
        }
        if header.is_none() && layout.number_count > 2 {
            let [x, y] = columns.map(|column| column + 1);
            notes.push(format!(
                "no header names x and y, so columns {x} and {y} were taken for them"
            ));
        }
        Ok(layout)
    }

    /// Whether a row has a number where one belongs, and so is a point, if a faulty
    /// one.
    fn is_meant_as_point(&self, row: Row) -> bool {
        let cells = row.cells(self.separator);
        let [x, y] = self.columns.map(|column| {
            cells
                .get(column)
                .is_some_and(|cell| is_number(cell) || is_missing_value(cell))
        });
        // Between spaces, a row with one number can't be told from a title like
        // `NACA 2412`.
        let needs_both = self.header_width.is_none() && self.separator == Separator::Space;
        let has_numbers = if needs_both { x && y } else { x || y };
        !row.is_comment && cells.len() > 1 && has_numbers
    }

    /// Takes the columns from the last row above the points that names x and y, and
    /// gives its line.
    fn take_header(&mut self, above: &[Row]) -> Result<Option<usize>, FormatError> {
        // A real header comes before one in a comment.
        let of_kind = |is_comment| {
            above
                .iter()
                .rev()
                .filter(move |row| row.is_comment == is_comment)
        };
        for &row in of_kind(false).chain(of_kind(true)) {
            let names = self.column_names(row);
            let [x, y] = axis_columns(&names);
            if x.is_empty() || y.is_empty() || x == y {
                continue;
            }
            if names.len() != self.width && (row.is_comment || self.separator == Separator::Space) {
                // Prose that mentions x and y, unless passing over it could change the
                // points.
                if row.is_comment || (self.number_count == 2 && x < y) {
                    continue;
                }
                return Err(row.error("the header has not one word for each column:"));
            }
            let (&[x], &[y]) = (&x[..], &y[..]) else {
                return Err(
                    row.error("several columns could be x or y; call two just `x` and `y`:")
                );
            };
            self.columns = [x, y];
            self.header_width = Some(names.len());
            self.name_column = (names.join(",") == SAMPLES_HEADER).then(|| names.len() - 1);
            return Ok(Some(row.line));
        }
        Ok(None)
    }

    /// The cells of `row`, read as a header.
    fn column_names<'a>(&self, row: Row<'a>) -> Vec<Cow<'a, str>> {
        // A comment may have a label, as in `# columns: x y`.
        let text = match row.text.split_once(": ") {
            Some((_, after_label)) if row.is_comment => after_label,
            _ => row.text,
        };
        let mut names = Row { text, ..row }.cells(self.separator);
        // Between spaces, the unit of `x (m)` is a cell of its own.
        if self.separator == Separator::Space {
            names.retain(|name| !name.starts_with(['(', '[']));
        }
        names
    }

    /// Whether a row is labelled as a spreadsheet's sum of those above it.
    pub fn is_total(&self, row: Row) -> bool {
        let is_label = |cell: &Cow<str>| {
            ["total", "totals", "grand total", "sum", "average", "mean"]
                .contains(&words(cell).trim())
        };
        self.name_column.is_none() && row.cells(self.separator).iter().any(is_label)
    }

    /// Refuses a row whose numbers may have slipped into other columns.
    pub fn check_width(&self, row: Row, cells: &[Cow<str>]) -> Result<(), FormatError> {
        let fits = match self.header_width {
            Some(width) if self.separator != Separator::Space => {
                count_numbers(cells.get(width..).unwrap_or_default()) == 0
            }
            _ => cells.len() == self.width || count_numbers(cells) == self.number_count,
        };
        if fits {
            return Ok(());
        }
        let count = cells.len();
        let width = self.header_width.unwrap_or(self.width);
        let hint = match self.separator {
            Separator::Comma if count > width => {
                " (with decimal commas, put semicolons between columns)"
            }
            _ => "",
        };
        Err(row.error(&format!(
            "expected {width} columns, but found {count}{hint}:"
        )))
    }
}

/// The commonest shape of the first rows, and the first row that has it. A title may
/// hold numbers too.
fn vote_on_shape<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
) -> Result<(Row<'a>, RowShape), FormatError> {
    let sample: Vec<_> = rows
        .clone()
        .filter_map(|row| Some((row, row_shape(row)?)))
        .take(VOTING_ROWS)
        .collect();
    let votes = |shape: &RowShape| sample.iter().filter(|(_, other)| other == shape).count();
    // Of equals, the last wins.
    let winner = sample.iter().map(|&(_, shape)| shape).max_by_key(votes);
    let Some(&(first, shape)) = sample.iter().find(|(_, shape)| Some(*shape) == winner) else {
        return Err(match rows.last() {
            Some(row) => row.error("no row has two numbers for x and y; the last is"),
            None => FormatError::new("there are no points: the text is empty, or all comments"),
        });
    };
    // Runs of tabs that line two columns up are no empty cells.
    let has_other_columns = |(_, other): &(Row, RowShape)| {
        other.separator == shape.separator && other.columns != shape.columns
    };
    let has_two_words = |(row, _): &(Row, RowShape)| row.cells(Separator::Space).len() == 2;
    if shape.separator == Separator::Tab
        && sample.iter().any(has_other_columns)
        && sample.iter().all(has_two_words)
    {
        let aligned = RowShape {
            separator: Separator::Space,
            columns: [0, 1],
        };
        return Ok((sample[0].0, aligned));
    }
    Ok((first, shape))
}

fn count_numbers(cells: &[Cow<str>]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

/// `None` if no separator gives the row two numbers.
fn row_shape(row: Row) -> Option<RowShape> {
    // The shape that a separator gives, and how many cells it leaves that are no
    // numbers.
    let split_by = |separator| {
        let cells = row.cells(separator);
        let mut numbers = (0..cells.len()).filter(|&column| is_number(&cells[column]));
        let columns = [numbers.next()?, numbers.next()?];
        let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
        Some((
            RowShape { separator, columns },
            filled - count_numbers(&cells),
        ))
    };
    let unambiguous = [Separator::Tab, Separator::Semicolon, Separator::Bar];
    if let Some((shape, _)) = unambiguous.into_iter().find_map(split_by) {
        return Some(shape);
    }
    // Commas and spaces also occur inside cells, as in `1,5 2,5`, so the one that
    // leaves fewer other cells wins.
    [Separator::Comma, Separator::Space]
        .into_iter()
        .filter_map(split_by)
        .min_by_key(|&(_, other_cells)| other_cells)
        .map(|(shape, _)| shape)
}

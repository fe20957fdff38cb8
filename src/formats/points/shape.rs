//! CSV dialect sniffing: a point list's separator and its first point, from its header
//! or else by a vote among its first rows.

use std::borrow::Cow;

use super::header::axis_columns;
use super::number::{count_numbers, is_number};
use super::rows::{Row, Separator};
use super::{Column, MAX_TITLE_ROWS};
use crate::formats::FormatError;

/// How many rows with numbers vote: enough to outvote a title, however long the file
/// is.
const VOTING_ROWS: usize = 100;
/// How many rows that mention x and y are tried as the header. Each try reads
/// [`VOTING_ROWS`] more.
const MAX_HEADER_TRIES: usize = 8;
/// A date or a count above the header can look like a point. More such rows than this
/// are points, and no title.
const MAX_POINTS_IN_TITLE: usize = 3;

/// A row's separator, and two columns that hold numbers.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct RowShape {
    pub separator: Separator,
    pub columns: [usize; 2],
}

/// The first row that is surely a point, and its shape.
pub(super) fn find_shape<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    chosen: Option<&[Column; 2]>,
) -> Result<(Row<'a>, RowShape), FormatError> {
    match shape_under_header(rows.clone(), chosen) {
        Some(found) => Ok(found),
        None => vote_on_shape(rows.filter(|row| !row.is_comment)),
    }
}

/// A row that names x and y when it is split in one way.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub shape: RowShape,
    pub width: usize,
}

impl Header {
    fn of(row: Row, separator: Separator, chosen: Option<&[Column; 2]>) -> Option<Self> {
        let names = row.column_names(separator);
        if names.len() < 2 {
            return None;
        }
        let [x, y] = axis_columns(&names, chosen);
        let columns = [*x.first()?, *y.first()?];
        (x != y).then_some(Self {
            shape: RowShape { separator, columns },
            width: names.len(),
        })
    }

    /// Whether a row that starts like a comment fills the header's columns, as
    /// `#00ff00,30,40` does under `colour,x,y`.
    pub fn is_filled_by(&self, row: Row) -> bool {
        if !row.is_comment || self.shape.columns.contains(&0) {
            return false;
        }
        let is_prose = row.text.starts_with(' ') && !row.raw.starts_with('"');
        let cells = row.uncommented().cells(self.shape.separator);
        let has_number = |&column: &usize| cells.get(column).is_some_and(|cell| is_number(cell));
        !is_prose && cells.len() == self.width && self.shape.columns.iter().any(has_number)
    }

    /// Whether the row has numbers under x and y.
    fn has_point(&self, row: Row, must_fill: bool) -> bool {
        let cells = row.cells(self.shape.separator);
        let has_number = |&column: &usize| cells.get(column).is_some_and(|cell| is_number(cell));
        self.shape.columns.iter().all(has_number) && (!must_fill || cells.len() == self.width)
    }

    /// How many of the rows under the header on `row` are points, and the first of
    /// them. `None` unless that is most of them.
    fn support<'a>(
        &self,
        row: Row,
        rows: impl Iterator<Item = Row<'a>> + Clone,
    ) -> Option<(usize, Row<'a>)> {
        let above = rows.clone().take_while(|other| other.line < row.line);
        let in_title = above.filter(|&other| !other.is_comment && self.has_point(other, true));
        let allowed = if row.is_comment {
            0
        } else {
            MAX_POINTS_IN_TITLE
        };
        if in_title.count() > allowed {
            return None;
        }
        let below: Vec<_> = rows
            .filter(|other| other.line > row.line)
            .filter(|&other| !other.is_comment || self.is_filled_by(other))
            .take(VOTING_ROWS)
            .collect();
        // Prose can mention x and y, but seldom has just one word for each column.
        let must_fill = row.is_comment || self.shape.separator == Separator::Space;
        let points: Vec<_> = below
            .iter()
            .map(|&other| {
                if other.is_comment {
                    other.uncommented()
                } else {
                    other
                }
            })
            .filter(|&other| self.has_point(other, must_fill))
            .collect();
        let first = *points.first()?;
        (2 * points.len() >= below.len()).then_some((points.len(), first))
    }
}

/// The shape that a header gives, if the rows under it bear that out.
fn shape_under_header<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    chosen: Option<&[Column; 2]>,
) -> Option<(Row<'a>, RowShape)> {
    let candidates = |is_comment| {
        let top = rows.clone().take(MAX_TITLE_ROWS);
        top.filter(move |row| row.is_comment == is_comment)
            .map(|row| (row, Separator::ALL.map(|it| Header::of(row, it, chosen))))
            .filter(|(_, readings)| readings.iter().any(Option::is_some))
            .take(MAX_HEADER_TRIES)
    };
    // A real header comes before one in a comment.
    candidates(false)
        .chain(candidates(true))
        .find_map(|(row, readings)| {
            // Of equals the last wins, so the strongest separator goes last.
            let supported = readings.into_iter().flatten().rev().filter_map(|header| {
                let (count, first) = header.support(row, rows.clone())?;
                Some((count, (first, header.shape)))
            });
            supported
                .max_by_key(|&(count, _)| count)
                .map(|(_, found)| found)
        })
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
    let cells = first.cells(shape.separator);
    if count_numbers(&cells) < cells.len()
        && let Some(found) = shape_under_any_header(rows)
    {
        return Ok(found);
    }
    Ok((first, shape))
}

/// The shape of a table whose first row is as many names as the others have cells,
/// whatever those names are.
fn shape_under_any_header<'a>(
    mut rows: impl Iterator<Item = Row<'a>> + Clone,
) -> Option<(Row<'a>, RowShape)> {
    let header = rows.next()?;
    let first = rows.clone().next()?;
    // Any title is some words between spaces.
    let mut separators = Separator::ALL
        .into_iter()
        .filter(|&it| it != Separator::Space);
    separators.find_map(|separator| {
        let names = header.cells(separator);
        let columns = number_columns(&first.cells(separator))?;
        let fits = |row: Row| {
            let cells = row.cells(separator);
            cells.len() == names.len() && number_columns(&cells) == Some(columns)
        };
        let is_table = count_numbers(&names) == 0 && rows.clone().take(VOTING_ROWS).all(fits);
        is_table.then_some((first, RowShape { separator, columns }))
    })
}

/// The first two columns that hold numbers.
fn number_columns(cells: &[Cow<str>]) -> Option<[usize; 2]> {
    let mut numbers = (0..cells.len()).filter(|&column| is_number(&cells[column]));
    Some([numbers.next()?, numbers.next()?])
}

/// `None` if no separator gives the row two numbers.
fn row_shape(row: Row) -> Option<RowShape> {
    // The shape that a separator gives, and how many cells it leaves that are no
    // numbers.
    let split_by = |separator| {
        let cells = row.cells(separator);
        let columns = number_columns(&cells)?;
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

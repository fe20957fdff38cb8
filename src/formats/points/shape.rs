//! CSV dialect sniffing: a point list's separator and its first point, from its header
//! or else by a vote among its first rows.

use std::borrow::Cow;

use super::header::{Plainness, axis_columns, plainness, words};
use super::marked_rows::MarkedRows;
use super::number::{count_numbers, is_number};
use super::rows::{Row, Separator};
use super::{Column, MAX_TITLE_ROWS};
use crate::formats::FormatError;

/// How many rows with numbers vote: enough to outvote a title, however long the file
/// is.
pub(super) const VOTING_ROWS: usize = 100;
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
    pub fn has_point(&self, row: Row, must_fill: bool) -> bool {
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
        if in_title.count() > max_points_above(row.is_comment) {
            return None;
        }
        let sample = rows
            .filter(|other| other.line > row.line)
            .filter(|&other| !other.is_comment || self.is_filled_by(other));
        let marked = MarkedRows::under(*self, sample.clone().take(VOTING_ROWS));
        let below: Vec<_> = sample
            .map(|other| marked.reread(other))
            .filter(|other| !other.is_comment)
            .take(VOTING_ROWS)
            .collect();
        // Prose can mention x and y, but seldom has just one word for each column.
        let must_fill = row.is_comment || self.shape.separator == Separator::Space;
        let points: Vec<_> = below
            .iter()
            .copied()
            .filter(|&other| self.has_point(other, must_fill))
            .collect();
        let first = *points.first()?;
        (2 * points.len() >= below.len()).then_some((points.len(), first))
    }
}

/// A comment under a point is no header.
fn max_points_above(is_comment: bool) -> usize {
    if is_comment { 0 } else { MAX_POINTS_IN_TITLE }
}

/// A header that the rows under it bear out.
struct Candidate<'a> {
    row: Row<'a>,
    header: Header,
    plainness: Plainness,
    first_point: Row<'a>,
}

impl<'a> Candidate<'a> {
    /// The reading of `row` that makes the most points.
    fn of(
        row: Row<'a>,
        readings: [Option<Header>; Separator::ALL.len()],
        rows: impl Iterator<Item = Row<'a>> + Clone,
    ) -> Option<Self> {
        // Of equals the last wins, so the strongest separator goes last.
        let headers = readings.into_iter().flatten().rev();
        let (header, (_, first_point)) = headers
            .filter_map(|header| Some((header, header.support(row, rows.clone())?)))
            .max_by_key(|&(_, (count, _))| count)?;
        let names = row.column_names(header.shape.separator);
        Some(Self {
            row,
            header,
            plainness: plainness(&names, header.shape.columns),
            first_point,
        })
    }

    /// Whether `earlier` and the points between the two are only metadata, like
    /// `origin x,origin y` and its values. A header that is repeated is none.
    fn displaces(&self, earlier: &Self, points_between: usize) -> bool {
        let is_repeat = words(self.row.text) == words(earlier.row.text);
        self.plainness < earlier.plainness
            || (self.plainness == earlier.plainness && points_between == 1 && !is_repeat)
    }
}

/// The shape that a header gives, if the rows under it bear that out.
fn shape_under_header<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    chosen: Option<&[Column; 2]>,
) -> Option<(Row<'a>, RowShape)> {
    // A real header comes before one in a comment.
    let best =
        best_header(rows.clone(), chosen, false).or_else(|| best_header(rows, chosen, true))?;
    Some((best.first_point, best.header.shape))
}

/// The best header among the comments, or among the other rows.
fn best_header<'a>(
    rows: impl Iterator<Item = Row<'a>> + Clone,
    chosen: Option<&[Column; 2]>,
    in_comment: bool,
) -> Option<Candidate<'a>> {
    let mut best: Option<Candidate> = None;
    let mut points_under_best = 0;
    let mut tries = 0;
    for row in rows.clone().take(MAX_TITLE_ROWS) {
        if !row.is_comment
            && best
                .as_ref()
                .is_some_and(|it| it.header.has_point(row, false))
        {
            points_under_best += 1;
        }
        if tries == MAX_HEADER_TRIES || points_under_best > max_points_above(in_comment) {
            break;
        }
        if row.is_comment != in_comment {
            continue;
        }
        let readings = Separator::ALL.map(|separator| Header::of(row, separator, chosen));
        tries += usize::from(readings.iter().any(Option::is_some));
        if let Some(next) = Candidate::of(row, readings, rows.clone())
            && best
                .as_ref()
                .is_none_or(|it| next.displaces(it, points_under_best))
        {
            best = Some(next);
            points_under_best = 0;
        }
    }
    best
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

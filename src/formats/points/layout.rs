//! A point list's layout: its header, the columns of x and y, and which rows are points.

use std::borrow::Cow;

use super::header::{are_degrees, axis_columns, called, is_other_quantity, rival_columns, words};
use super::marked_rows::MarkedRows;
use super::number::{count_numbers, is_missing_value, is_number};
use super::rows::{Row, Separator};
use super::shape::{Header, RowShape, find_shape};
use super::{Column, Doubt, SAMPLES_HEADER};
use crate::formats::FormatError;

/// What a note or an error says of how to choose columns.
const HOW_TO_CHOOSE: &str = "`--columns A,B` picks others, by number or by name";

pub(super) struct Layout<'a> {
    pub separator: Separator,
    /// The columns of x and y.
    pub columns: [usize; 2],
    /// The columns' names. It is empty if no row has them.
    pub names: Vec<Cow<'a, str>>,
    /// The column of curve names, which only our own samples have.
    pub name_column: Option<usize>,
    /// The first line that must be a point.
    pub first_line: usize,
    /// The header, if it has several columns that could be x or y.
    pub ambiguous_header: Option<Row<'a>>,
    /// The cells of the header, if it named x and y or they were chosen.
    header_width: Option<usize>,
    /// The cells of a typical row.
    width: usize,
    /// How many of those are numbers.
    number_count: usize,
    /// `None` without a header, where every row that starts like a comment is one.
    marked_rows: Option<MarkedRows<'a>>,
}

impl<'a> Layout<'a> {
    pub fn detect(
        rows: impl Iterator<Item = Row<'a>> + Clone,
        chosen: Option<&[Column; 2]>,
        notes: &mut Vec<String>,
    ) -> Result<Self, FormatError> {
        let numbering = rows
            .clone()
            .find(|row| !row.is_comment)
            .filter(numbers_the_columns);
        notes.extend(numbering.map(|row| row.error("skipped as column numbers:").to_string()));
        let rows = rows.filter(move |row| numbering.is_none_or(|it| it.line != row.line));

        let (first, RowShape { separator, columns }) = find_shape(rows.clone(), chosen)?;
        let cells = first.cells(separator);
        let mut layout = Self {
            separator,
            columns,
            names: Vec::new(),
            name_column: None,
            first_line: first.line,
            ambiguous_header: None,
            header_width: None,
            width: cells.len(),
            number_count: count_numbers(&cells),
            marked_rows: None,
        };

        let above: Vec<_> = rows
            .clone()
            .take_while(|row| row.line < first.line)
            .collect();
        let mut header = layout.take_header(&above, chosen)?;
        if header.is_none() {
            // Unless columns are chosen, names that don't say x and y count as a title.
            header = layout.take_other_names(&above).filter(|_| chosen.is_some());
        }
        if let Some(chosen) = chosen {
            layout.choose_columns(chosen, first)?;
        }
        let is_below_header = move |row: &Row| header.is_none_or(|line| row.line > line);
        layout.marked_rows = layout.header_width.map(|width| {
            let shape = RowShape {
                separator,
                columns: layout.columns,
            };
            MarkedRows::under(Header { shape, width }, rows.filter(is_below_header))
        });
        layout.move_first_line_up(above.iter().copied().filter(is_below_header));
        notes.extend(layout.title_note(&above, header));
        if are_degrees(
            layout.name(layout.columns[0]),
            layout.name(layout.columns[1]),
        ) {
            notes.push(
                "longitude and latitude are read as plain x and y: degrees are not projected"
                    .into(),
            );
        }
        Ok(layout)
    }

    /// Takes in the rows between the header and the first good point that are meant as
    /// points.
    fn move_first_line_up(&mut self, between: impl Iterator<Item = Row<'a>>) {
        let mut commented_out = None;
        for row in between.map(|row| self.reread(row)) {
            // A faulty point must be an error, and not a title.
            if self.is_meant_as_point(row) {
                self.first_line = commented_out.unwrap_or(row.line);
                return;
            }
            // One that is commented out gets a note, like those further down.
            if self
                .marked_rows
                .as_ref()
                .is_some_and(|it| it.is_commented_out(row))
            {
                commented_out.get_or_insert(row.line);
            } else if !row.is_comment {
                commented_out = None;
            }
        }
        self.first_line = commented_out.unwrap_or(self.first_line);
    }

    fn title_note(&self, above: &[Row], header: Option<usize>) -> Option<String> {
        // Excel reads a first line like `sep=;` as the separator, so that is no title.
        let mut skipped = above.iter().filter(|row| {
            !row.is_comment
                && row.line < self.first_line
                && Some(row.line) != header
                && !row.text.starts_with("sep=")
        });
        let title = skipped.next()?;
        let note = match skipped.count() {
            0 => "skipped as a title:".into(),
            more => format!("skipped as a title, with {more} more before the points:"),
        };
        Some(title.error(&note).to_string())
    }

    /// A column's name, which is empty if it has none.
    pub fn name(&self, column: usize) -> &str {
        self.names.get(column).map_or("", Cow::as_ref)
    }

    pub fn has_header(&self) -> bool {
        self.header_width.is_some()
    }

    /// Why the columns may be the wrong ones, given that nobody chose them.
    pub fn doubt(&self) -> Option<Doubt> {
        let [x, y] = self.columns.map(|column| column + 1);
        let is_position = |&column: &usize| !is_other_quantity(self.name(column));
        let lack = match self.has_header() {
            _ if self.number_count <= 2 => return None,
            false => "no header names x and y",
            true if self.columns.iter().all(is_position) => return self.rival_doubt(),
            true => "the header names no position",
        };
        Some(Doubt {
            cause: format!("{lack}, so columns {x} and {y} were taken for them"),
            remedy: HOW_TO_CHOOSE.into(),
        })
    }

    fn rival_doubt(&self) -> Option<Doubt> {
        let [x, y] = self.columns.map(|column| column + 1);
        let [other_x, other_y] = rival_columns(&self.names, self.columns)?.map(|it| it + 1);
        Some(Doubt {
            cause: format!(
                "columns {x} and {y} were taken for x and y, \
                 but the header names a position in {other_x} and {other_y} too"
            ),
            remedy: format!("`--columns {other_x},{other_y}` picks those"),
        })
    }

    /// `row`, but as no comment if its mark is only the start of a cell.
    pub fn reread<'b>(&self, row: Row<'b>) -> Row<'b> {
        self.marked_rows.as_ref().map_or(row, |it| it.reread(row))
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
    fn take_header(
        &mut self,
        above: &[Row<'a>],
        chosen: Option<&[Column; 2]>,
    ) -> Result<Option<usize>, FormatError> {
        for row in header_candidates(above) {
            let names = row.column_names(self.separator);
            let [x, y] = axis_columns(&names, chosen);
            if x.is_empty() || y.is_empty() || x == y {
                continue;
            }
            if names.len() != self.width && (row.is_comment || self.separator == Separator::Space) {
                // Prose that mentions x and y, unless passing over it could change the
                // points.
                let is_by_number = matches!(chosen, Some([Column::Number(_), Column::Number(_)]));
                if row.is_comment || is_by_number || (self.number_count == 2 && x < y) {
                    continue;
                }
                return Err(row.error("the header has not one word for each column:"));
            }
            self.ambiguous_header = (x.len() > 1 || y.len() > 1).then_some(row);
            self.columns = [x[0], y[0]];
            self.header_width = Some(names.len());
            self.name_column = (names.join(",") == SAMPLES_HEADER).then(|| names.len() - 1);
            self.names = names;
            return Ok(Some(row.line));
        }
        Ok(None)
    }

    /// Takes the names of a row that has one for each column, and gives its line. That
    /// is the first such row, since units go under names.
    fn take_other_names(&mut self, above: &[Row<'a>]) -> Option<usize> {
        let is_names = |row: &Row| {
            let names = row.column_names(self.separator);
            let is_value = |name: &Cow<str>| is_number(name) || is_missing_value(name);
            names.len() == self.width && !names.iter().any(is_value)
        };
        let real = above
            .iter()
            .copied()
            .filter(|row| !row.is_comment)
            .find(is_names);
        let row = real.or_else(|| header_candidates(above).find(is_names))?;
        self.names = row.column_names(self.separator);
        Some(row.line)
    }

    fn choose_columns(&mut self, [x, y]: &[Column; 2], first: Row) -> Result<(), FormatError> {
        self.columns = [self.find_column(x, first)?, self.find_column(y, first)?];
        if self.columns[0] == self.columns[1] {
            let number = self.columns[0] + 1;
            return Err(FormatError::new(format!(
                "x and y can't both be column {number}"
            )));
        }
        self.ambiguous_header = None;
        if !self.names.is_empty() {
            self.header_width = Some(self.names.len());
        }
        Ok(())
    }

    fn find_column(&self, column: &Column, first: Row) -> Result<usize, FormatError> {
        let name = match *column {
            Column::Name(ref name) => name,
            Column::Number(number) if (1..=self.width).contains(&number) => return Ok(number - 1),
            Column::Number(number) => {
                let width = self.width;
                return Err(first.error(&format!(
                    "there is no column {number}, only 1 to {width}, in"
                )));
            }
        };
        let cause = match called(&self.names, name)[..] {
            [only] => return Ok(only),
            [] if self.names.is_empty() => {
                format!("no header names a column {name:?}; give its number, from 1")
            }
            [] => format!(
                "no column is called {name:?}; there are {}",
                self.list_names()
            ),
            _ => format!("several columns are called {name:?}; give a number, from 1"),
        };
        Err(FormatError::new(cause))
    }

    fn list_names(&self) -> String {
        /// An error should fit a few lines.
        const MAX_CHARS: usize = 400;
        let all = self.names.join(", ");
        match all.char_indices().nth(MAX_CHARS) {
            Some((end, _)) => format!("{}…", &all[..end]),
            None => all,
        }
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

/// The rows above the points from the last up, with a real header before one in a
/// comment.
fn header_candidates<'a>(above: &[Row<'a>]) -> impl Iterator<Item = Row<'a>> {
    let of_kind = move |is_comment| {
        let upwards = above.iter().rev().copied();
        upwards.filter(move |row| row.is_comment == is_comment)
    };
    of_kind(false).chain(of_kind(true))
}

/// Whether a row is `,0,1,…`, the header that pandas gives columns without names.
fn numbers_the_columns(row: &Row) -> bool {
    Separator::ALL.into_iter().any(|separator| {
        let cells = row.cells(separator);
        let mut numbered = cells.iter().skip(1).zip(0..);
        cells.len() > 2
            && cells[0].is_empty()
            && numbered.all(|(cell, number): (_, usize)| cell.parse() == Ok(number))
    })
}

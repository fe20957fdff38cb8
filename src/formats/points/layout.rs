//! Finding a point list's separator, header and columns.

use std::borrow::Cow;

use super::at_line;
use super::number::{is_gap, is_number};
use super::rows::{Row, Separator};
use crate::formats::FormatError;
use crate::formats::export::SAMPLES_HEADER;

/// How many rows with numbers are looked at.
const SAMPLE: usize = 100;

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
    /// The cells of a typical row, and how many of them are numbers.
    typical: (usize, usize),
}

/// A row's separator, and its first two columns that hold numbers.
type Shape = (Separator, [usize; 2]);

impl Layout {
    pub fn find<'a>(
        rows: impl Iterator<Item = Row<'a>> + Clone,
        notes: &mut Vec<String>,
    ) -> Result<Self, FormatError> {
        // A title may hold numbers too, so the rows vote. Of equals, the last wins.
        let data = rows.clone().filter(|row| !row.is_comment);
        let sample: Vec<_> = data.clone().filter_map(|row| Some((row, shape(row)?))).take(SAMPLE).collect();
        let votes = |shape: &Shape| sample.iter().filter(|(_, other)| other == shape).count();
        let winner = sample.iter().map(|&(_, shape)| shape).max_by_key(votes);
        let Some(&(first, (separator, columns))) = sample.iter().find(|(_, shape)| Some(*shape) == winner)
        else {
            return Err(match data.last() {
                Some(row) => at_line(row, "no row has two numbers for x and y; the last is", row.text),
                None => FormatError::new("there are no points: the text is empty, or all comments"),
            });
        };
        // Runs of tabs that line two columns up are no empty cells.
        let is_lined_up = separator == Separator::Tab
            && sample.iter().any(|&(_, shape)| shape.0 == separator && shape.1 != columns)
            && sample.iter().all(|(row, _)| row.cells(Separator::Space).len() == 2);
        let (first, (separator, columns)) = if is_lined_up {
            (sample[0].0, (Separator::Space, [0, 1]))
        } else {
            (first, (separator, columns))
        };
        let cells = first.cells(separator);
        let typical = (cells.len(), count_numbers(&cells));
        let mut layout = Self {
            separator,
            columns,
            name_column: None,
            first_line: first.line,
            header_width: None,
            typical,
        };

        let above: Vec<_> = rows.take_while(|row| row.line < first.line).collect();
        let header = layout.take_header(&above)?;
        // What follows the header and has a number where one belongs is a point, if a faulty one.
        // Between spaces that can't be told from a title like `NACA 2412`.
        let is_point = |row: &&Row| {
            let cells = row.cells(separator);
            let [x, y] = layout
                .columns
                .map(|column| cells.get(column).is_some_and(|cell| is_number(cell) || is_gap(cell)));
            !row.is_comment
                && header.is_none_or(|line| row.line > line)
                && if header.is_none() && separator == Separator::Space { x && y } else { x || y }
                && cells.len() > 1
        };
        layout.first_line = above.iter().find(is_point).map_or(first.line, |row| row.line);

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
            notes.push(at_line(*title, &note, title.text).to_string());
        }
        if header.is_none() && typical.1 > 2 {
            let [x, y] = columns.map(|column| column + 1);
            notes.push(format!("no header names x and y, so columns {x} and {y} were taken for them"));
        }
        Ok(layout)
    }

    /// Takes the columns from the last row above the points that names x and y, and gives its line.
    fn take_header(&mut self, above: &[Row]) -> Result<Option<usize>, FormatError> {
        // A real header comes before one in a comment.
        let of_kind = |is_comment| above.iter().rev().filter(move |row| row.is_comment == is_comment);
        for &row in of_kind(false).chain(of_kind(true)) {
            // As in `# columns: x y`.
            let text =
                row.text.split_once(": ").filter(|_| row.is_comment).map_or(row.text, |(_, rest)| rest);
            let mut names = Row { text, ..row }.cells(self.separator);
            if self.separator == Separator::Space {
                names.retain(|name| !name.starts_with(['(', '[']));
            }
            let [x, y] = [X, Y].map(|axis| best_columns(&names, &axis));
            if x.is_empty() || y.is_empty() || x == y {
                continue;
            }
            if names.len() != self.typical.0 && (row.is_comment || self.separator == Separator::Space) {
                // Prose that mentions x and y, unless passing over it could change the points.
                if row.is_comment || (self.typical.1 == 2 && x < y) {
                    continue;
                }
                return Err(at_line(row, "the header has not one word for each column:", row.text));
            }
            let (&[x], &[y]) = (&x[..], &y[..]) else {
                return Err(at_line(
                    row,
                    "several columns could be x or y; call two just `x` and `y`:",
                    row.text,
                ));
            };
            self.columns = [x, y];
            self.header_width = Some(names.len());
            self.name_column = (names.join(",") == SAMPLES_HEADER).then(|| names.len() - 1);
            return Ok(Some(row.line));
        }
        Ok(None)
    }

    /// Whether a row is labelled as a spreadsheet's sum of those above it.
    pub fn is_total(&self, row: Row) -> bool {
        let is_label = |cell: &Cow<str>| {
            ["total", "totals", "grand total", "sum", "average", "mean"].contains(&words(cell).trim())
        };
        self.name_column.is_none() && row.cells(self.separator).iter().any(is_label)
    }

    /// Refuses a row whose numbers may have slipped into other columns.
    pub fn check_width(&self, row: Row, cells: &[Cow<str>]) -> Result<(), FormatError> {
        let (width, numbers) = self.typical;
        let fits = match self.header_width {
            Some(width) if self.separator != Separator::Space => {
                count_numbers(cells.get(width..).unwrap_or_default()) == 0
            }
            _ => cells.len() == width || count_numbers(cells) == numbers,
        };
        if fits {
            return Ok(());
        }
        let (count, width) = (cells.len(), self.header_width.unwrap_or(width));
        let hint = match self.separator {
            Separator::Comma if count > width => " (with decimal commas, put semicolons between columns)",
            _ => "",
        };
        Err(at_line(row, &format!("expected {width} columns, but found {count}{hint}:"), row.text))
    }
}

fn count_numbers(cells: &[Cow<str>]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

fn shape(row: Row) -> Option<Shape> {
    let split_by = |separator| {
        let cells = row.cells(separator);
        let mut numbers = (0..cells.len()).filter(|&column| is_number(&cells[column]));
        let columns = [numbers.next()?, numbers.next()?];
        let words = cells.iter().filter(|cell| !cell.is_empty()).count() - count_numbers(&cells);
        Some((words, (separator, columns)))
    };
    // Commas and spaces also occur inside cells, as in `1,5 2,5`: the one that leaves less over wins.
    let likelier =
        || [Separator::Comma, Separator::Space].into_iter().filter_map(split_by).min_by_key(|s| s.0);
    let plain = [Separator::Tab, Separator::Semicolon, Separator::Bar].into_iter().find_map(split_by);
    plain.or_else(likelier).map(|(_, shape)| shape)
}

/// An axis's letter, and its names on a map.
struct Axis(&'static str, &'static [&'static str]);

const X: Axis = Axis("x", &["east", "easting", "lon", "lng", "longitude"]);
const Y: Axis = Axis("y", &["north", "northing", "lat", "latitude"]);

/// The columns whose names say `axis` most plainly: `x (m)` before `pos_x` before `longitude`.
fn best_columns(names: &[Cow<str>], Axis(letter, map_names): &Axis) -> Vec<usize> {
    const UNITS: [&str; 8] = ["m", "mm", "cm", "km", "px", "pt", "in", "ft"];
    let rank = |name: &Cow<str>| {
        let words = words(name.split(['(', '[']).next()?);
        match &words.split_whitespace().collect::<Vec<_>>()[..] {
            [only] if only == letter => Some(0),
            [first, unit] if first == letter && UNITS.contains(unit) => Some(1),
            words if words.contains(letter) => Some(2),
            [first, ..] if map_names.contains(first) => Some(3),
            _ => None,
        }
    };
    let best = names.iter().filter_map(rank).min();
    (0..names.len()).filter(|&column| best.is_some() && rank(&names[column]) == best).collect()
}

/// The letters of `name` in lower case, with spaces between its words: `posX_2` is `pos x`.
fn words(name: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for character in name.chars() {
        if !character.is_alphabetic() || (character.is_uppercase() && previous.is_lowercase()) {
            words.push(' ');
        }
        words.extend(character.to_lowercase().filter(|c| c.is_alphabetic()));
        previous = character;
    }
    words
}

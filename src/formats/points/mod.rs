//! Point lists in: rows of x and y, as a polyline.
//!
//! The [layout] is found first. Each number is then parsed with both decimal marks, and
//! the [mark](decimal_mark) is chosen when all have been seen.

mod airfoil;
mod closing;
mod decimal_mark;
mod flat_column;
mod header;
mod layout;
mod marked_rows;
mod number;
mod options;
mod rows;
mod shape;
#[cfg(feature = "editor")]
mod table;
#[cfg(feature = "editor")]
mod typed;

use std::borrow::Cow;

use glam::DVec2;

use super::escape::is_formula;
use super::limits::{MAX_POINTS, too_many_points};
use super::{CurveEntry, FormatError};
use crate::geometry::MAX_COORDINATE;
use decimal_mark::{DecimalMark, MarkEvidence};
use layout::Layout;
use number::{Number, is_number};
pub(crate) use options::Doubt;
pub use options::{Column, PointListOptions};
use rows::{Row, rows};
#[cfg(feature = "editor")]
pub(crate) use {table::Table, typed::read_typed_points};

/// The header of our own CSV export, whose last column names each row's curve.
pub(super) const SAMPLES_HEADER: &str = "t,distance,x,y,angle,curvature,curve";

/// Far more than any real row. Each cell of a row is held at once, at many times its
/// size.
const MAX_ROW_BYTES: usize = 1 << 20;
/// The rows beyond the limit on points that are let through at first, since they may be
/// a title and a header.
const MAX_TITLE_ROWS: usize = 1000;

/// The curves of a point list, and what its reader should be told.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reading {
    pub curves: Vec<CurveEntry>,
    pub notes: Vec<String>,
    pub doubts: Vec<Doubt>,
}

pub(super) fn read(
    text: &str,
    name: &str,
    options: &PointListOptions,
) -> Result<Reading, FormatError> {
    let mut notes = Vec::new();
    let last = last_row(text)?;
    let layout = Layout::detect(rows(text), options.columns.as_ref(), &mut notes)?;
    if let Some(header) = layout.ambiguous_header {
        let cause = "several columns could be x or y; pick two with `--columns A,B`, \
                     or call them just `x` and `y`:";
        return Err(header.error(cause));
    }
    let body = rows(text).filter(|row| row.line >= layout.first_line);
    let first = body.clone().find(|&row| !layout.reread(row).is_comment);
    // A label that the first row has too is a value of its column.
    let is_label_usual = first.is_some_and(|row| layout.is_total(row));
    let total = last.filter(|&row| layout.is_total(row) && !is_label_usual);
    notes.extend(total.map(|row| row.error("skipped as a total:").to_string()));
    let body = body.filter(|row| total.is_none_or(|total| row.line != total.line));

    let mut list = PointList::new(name);
    for row in body.clone() {
        list.add_row(row, &layout)?;
    }
    if list.points.len() < 2 {
        return Err(FormatError::new(
            "a point list needs at least two points, one a row",
        ));
    }
    list.note_marked_rows(&mut notes);
    let mark = list.evidence.decide(layout.separator, &mut notes)?;
    let mut polylines = list.polylines(mark);

    let mut doubts = Vec::new();
    // Our own samples leave nothing to guess.
    if let ([(_, points)], None) = (&mut polylines[..], layout.name_column) {
        let is_airfoil = airfoil::reorder_lednicer(points, &layout, &mut notes);
        if options.columns.is_none() && !is_airfoil {
            doubts.extend(flat_column::doubt(points, body, &layout).or_else(|| layout.doubt()));
        }
        if !options.closed {
            doubts.extend(closing::doubt(points));
        }
    }
    let entry = |(name, points)| CurveEntry::new(name, closing::polyline(points, options.closed));
    Ok(Reading {
        curves: polylines.into_iter().map(entry).collect(),
        notes,
        doubts,
    })
}

/// The rows that have been read, while the decimal mark is still open.
struct PointList<'a> {
    points: Vec<[Number; 2]>,
    /// Each curve's name, and the index of its first point. It is never empty.
    curve_starts: Vec<(String, usize)>,
    /// The lines of comments that hold a point.
    commented_out: Vec<usize>,
    /// The lines of points that start like a comment, with no quotes to say otherwise.
    like_comments: Vec<usize>,
    evidence: MarkEvidence<'a>,
}

impl<'a> PointList<'a> {
    fn new(name: &str) -> Self {
        Self {
            points: Vec::new(),
            curve_starts: vec![(name.to_owned(), 0)],
            commented_out: Vec::new(),
            like_comments: Vec::new(),
            evidence: MarkEvidence::default(),
        }
    }

    fn add_row(&mut self, row: Row<'a>, layout: &Layout) -> Result<(), FormatError> {
        let is_marked = row.is_comment && !row.raw.starts_with('"');
        let row = layout.reread(row);
        if is_marked && !row.is_comment {
            self.like_comments.push(row.line);
        }
        let cells = row.cells(layout.separator);
        let cell = |column: usize| cells.get(column).map_or("", Cow::as_ref);
        let [x_cell, y_cell] = layout.columns.map(cell);
        if row.is_comment {
            if is_number(x_cell) && is_number(y_cell) {
                self.commented_out.push(row.line);
            }
            return Ok(());
        }
        let x = self.read_coordinate(row, "x", x_cell)?;
        let y = self.read_coordinate(row, "y", y_cell)?;
        layout.check_width(row, &cells)?;
        if let Some(column) = layout.name_column {
            self.switch_to_curve(unescape_formula(cell(column)));
        }
        if self.points.len() == MAX_POINTS {
            return Err(too_many_points());
        }
        self.points.push([x, y]);
        Ok(())
    }

    fn read_coordinate(
        &mut self,
        row: Row<'a>,
        axis: &str,
        cell: &str,
    ) -> Result<Number, FormatError> {
        if cell.is_empty() {
            return Err(row.error(&format!("{axis} is missing in")));
        }
        let Some(number) = Number::parse(cell) else {
            return Err(row.error_quoting(&format!("{axis} is not a number:"), cell));
        };
        if number
            .either()
            .is_some_and(|value| value.abs() > MAX_COORDINATE)
        {
            let cause = format!("{axis} is beyond the limit of ±{MAX_COORDINATE:e}:");
            return Err(row.error_quoting(&cause, cell));
        }
        self.evidence.observe(row, number)?;
        Ok(number)
    }

    /// Starts a new curve at the next point, unless `name` is empty or the current
    /// curve's.
    fn switch_to_curve(&mut self, name: &str) {
        let is_current = self
            .curve_starts
            .last()
            .is_some_and(|(current, _)| current == name);
        if !name.is_empty() && !is_current {
            self.curve_starts.push((name.into(), self.points.len()));
        }
    }

    fn note_marked_rows(&self, notes: &mut Vec<String>) {
        let kinds = [
            (&self.commented_out, "points skipped as comments"),
            (
                &self.like_comments,
                "rows that start like comments but fill the header's columns, read as points",
            ),
        ];
        for (lines, what) in kinds {
            if let Some(first) = lines.first() {
                notes.push(format!("{what}: {}, from line {first}", lines.len()));
            }
        }
    }

    /// Each curve's name and points.
    fn polylines(&self, mark: DecimalMark) -> Vec<(&str, Vec<DVec2>)> {
        let point = |&[x, y]: &[Number; 2]| Some(DVec2::new(mark.read(x)?, mark.read(y)?));
        let later_starts = self.curve_starts.iter().skip(1).map(|&(_, start)| start);
        let ends = later_starts.chain([self.points.len()]);
        let mut polylines = Vec::new();
        for ((name, start), end) in self.curve_starts.iter().zip(ends) {
            // The first curve is empty if the first row names another.
            if *start < end {
                let points = self.points[*start..end].iter().filter_map(point);
                polylines.push((name.as_str(), points.collect()));
            }
        }
        polylines
    }
}

/// The last row that is no comment. Refuses what is no text, or past a limit, on the
/// way there.
fn last_row(text: &str) -> Result<Option<Row<'_>>, FormatError> {
    if text.contains('\0') {
        return Err(FormatError::new(
            "this is not text, so it is no scene, SVG or point list",
        ));
    }
    let mut count = 0;
    let mut last = None;
    for row in rows(text) {
        if !row.is_comment {
            count += 1;
            last = Some(row);
        }
        if row.text.len() > MAX_ROW_BYTES {
            return Err(row.error("the row is longer than the limit of 1 MiB:"));
        }
        if count > MAX_POINTS + MAX_TITLE_ROWS {
            return Err(too_many_points());
        }
    }
    Ok(last)
}

/// The name that our own export guarded with an apostrophe, or else `cell` itself.
fn unescape_formula(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|text| is_formula(text))
        .unwrap_or(cell)
}

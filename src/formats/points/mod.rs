//! Point lists in: rows of x and y, as a polyline.
//!
//! The [layout] is found first. Each number is then parsed with both decimal marks, and
//! the [mark](decimal_mark) is chosen when all have been seen.

mod decimal_mark;
mod header;
mod layout;
mod number;
mod rows;

use std::borrow::Cow;

use glam::DVec2;

use super::escape::is_formula;
use super::limits::{MAX_POINTS, too_many_points};
use super::{CurveEntry, FormatError};
use crate::geometry::{Join, Knot, MAX_COORDINATE, Spline};
use decimal_mark::{DecimalMark, MarkEvidence};
use layout::Layout;
use number::{Number, is_number};
use rows::{Row, rows};

/// The header of our own CSV export, whose last column names each row's curve.
pub(super) const SAMPLES_HEADER: &str = "t,distance,x,y,angle,curvature,curve";

/// Far more than any real row. Each cell of a row is held at once, at many times its
/// size.
const MAX_ROW_BYTES: usize = 1 << 20;
/// The rows beyond the limit on points that are let through at first, since they may be
/// a title and a header.
const MAX_TITLE_ROWS: usize = 1000;

pub(super) fn read(
    text: &str,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<CurveEntry>, FormatError> {
    let last = last_row(text)?;
    let layout = Layout::detect(rows(text), notes)?;
    let mut end_line = usize::MAX;
    if let Some(total) = last.filter(|&row| layout.is_total(row)) {
        notes.push(total.error("skipped as a total:").to_string());
        end_line = total.line;
    }

    let mut list = PointList::new(name);
    for row in rows(text).filter(|row| (layout.first_line..end_line).contains(&row.line)) {
        list.add_row(row, &layout)?;
    }
    if list.points.len() < 2 {
        return Err(FormatError::new(
            "a point list needs at least two points, one a row",
        ));
    }
    if let Some(first) = list.commented_out.first() {
        let count = list.commented_out.len();
        notes.push(format!(
            "points skipped as comments: {count}, from line {first}"
        ));
    }
    let mark = list.evidence.decide(layout.separator, notes)?;
    Ok(list.curves(mark))
}

/// The rows that have been read, while the decimal mark is still open.
struct PointList<'a> {
    points: Vec<[Number; 2]>,
    /// Each curve's name, and the index of its first point. It is never empty.
    curve_starts: Vec<(String, usize)>,
    /// The lines of comments that hold a point.
    commented_out: Vec<usize>,
    evidence: MarkEvidence<'a>,
}

impl<'a> PointList<'a> {
    fn new(name: &str) -> Self {
        Self {
            points: Vec::new(),
            curve_starts: vec![(name.to_owned(), 0)],
            commented_out: Vec::new(),
            evidence: MarkEvidence::default(),
        }
    }

    fn add_row(&mut self, row: Row<'a>, layout: &Layout) -> Result<(), FormatError> {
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

    fn curves(&self, mark: DecimalMark) -> Vec<CurveEntry> {
        let knot = |&[x, y]: &[Number; 2]| {
            let position = DVec2::new(mark.read(x)?, mark.read(y)?);
            Some(Knot::new(position, Join::Corner))
        };
        let later_starts = self.curve_starts.iter().skip(1).map(|&(_, start)| start);
        let ends = later_starts.chain([self.points.len()]);
        let mut curves = Vec::new();
        for ((name, start), end) in self.curve_starts.iter().zip(ends) {
            // The first curve is empty if the first row names another.
            if *start < end {
                let knots = self.points[*start..end].iter().filter_map(knot);
                curves.push(CurveEntry::new(name, Spline::new(knots, false)));
            }
        }
        curves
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

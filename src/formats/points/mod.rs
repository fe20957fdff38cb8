//! Point lists in: rows of x and y, as a polyline.

mod header;
mod layout;
mod marks;
mod number;
mod rows;

use glam::DVec2;

use super::escape::is_formula;
use super::limits::{MAX_POINTS, too_many_points};
use super::{CurveEntry, FormatError};
use crate::geometry::{Join, Knot, MAX_COORDINATE, Spline};
use layout::Layout;
use marks::Marks;
use number::Readings;
use rows::{Row, rows};

/// The header of our own CSV export, whose last column names each row's curve.
pub(super) const SAMPLES_HEADER: &str = "t,distance,x,y,angle,curvature,curve";

/// Far more than any real row. Each cell of a row is held at once, at many times its
/// size.
const MAX_ROW_BYTES: usize = 1 << 20;

pub(super) fn read(
    text: &str,
    name: &str,
    notes: &mut Vec<String>,
) -> Result<Vec<CurveEntry>, FormatError> {
    let last = last_row(text)?;
    let layout = Layout::find(rows(text), notes)?;
    let total = last.filter(|&row| layout.is_total(row));
    notes.extend(total.map(|row| at_line(row, "skipped as a total:", row.text).to_string()));
    let lines = layout.first_line..total.map_or(usize::MAX, |row| row.line);
    let mut marks = Marks::default();
    let mut points = Vec::new();
    // Each curve's name, and the index of its first point.
    let mut starts = vec![(name.to_owned(), 0)];
    let mut commented_out = Vec::new();
    for row in rows(text).filter(|row| lines.contains(&row.line)) {
        let cells = row.cells(layout.separator);
        let number = |axis: usize| Readings::of(cells.get(layout.columns[axis])?);
        if row.is_comment {
            commented_out.extend(number(0).and(number(1)).map(|_| row.line));
            continue;
        }
        let mut coordinate = |axis: usize| {
            let cell = cells.get(layout.columns[axis]).map_or("", |cell| cell);
            let fault =
                |cause: &str, shown| at_line(row, &format!("{} {cause}", ["x", "y"][axis]), shown);
            let readings = number(axis).ok_or_else(|| match cell {
                "" => fault("is missing in", row.text),
                _ => fault("is not a number:", cell),
            })?;
            if readings
                .with_point
                .or(readings.with_comma)
                .is_some_and(|value| value.abs() > MAX_COORDINATE)
            {
                return Err(fault(
                    &format!("is beyond the limit of ±{MAX_COORDINATE:e}:"),
                    cell,
                ));
            }
            marks.observe(row, readings).map(|()| readings)
        };
        let point = [coordinate(0)?, coordinate(1)?];
        layout.check_width(row, &cells)?;
        let name = layout
            .name_column
            .and_then(|column| cells.get(column))
            .map(|cell| unguarded(cell));
        if let Some(name) =
            name.filter(|&name| !name.is_empty() && name != starts[starts.len() - 1].0)
        {
            starts.push((name.into(), points.len()));
        }
        if points.len() == MAX_POINTS {
            return Err(too_many_points());
        }
        points.push(point);
    }
    if points.len() < 2 {
        return Err(FormatError::new(
            "a point list needs at least two points, one a row",
        ));
    }
    if let [first, ..] = commented_out[..] {
        notes.push(format!(
            "points skipped as comments: {}, from line {first}",
            commented_out.len()
        ));
    }

    let with_comma = marks.is_comma(layout.separator, notes)?;
    let value = |readings: Readings| {
        if with_comma {
            readings.with_comma
        } else {
            readings.with_point
        }
    };
    let knot = |point: &[Readings; 2]| {
        Some(Knot::new(
            DVec2::new(value(point[0])?, value(point[1])?),
            Join::Corner,
        ))
    };
    let ends = starts
        .iter()
        .skip(1)
        .map(|&(_, start)| start)
        .chain([points.len()]);
    let curves = starts
        .iter()
        .zip(ends)
        .filter(|((_, start), end)| start < end)
        .map(|((name, start), end)| {
            CurveEntry::new(
                name,
                Spline::new(points[*start..end].iter().filter_map(knot), false),
            )
        });
    Ok(curves.collect())
}

/// The last row that is no comment. Refuses what is no text, or past a limit, on the
/// way there.
fn last_row(text: &str) -> Result<Option<Row<'_>>, FormatError> {
    if text.contains('\0') {
        return Err(FormatError::new(
            "this is not text, so it is no scene, SVG or point list",
        ));
    }
    let (mut count, mut last) = (0, None);
    for row in rows(text) {
        if !row.is_comment {
            (count, last) = (count + 1, Some(row));
        }
        if row.text.len() > MAX_ROW_BYTES {
            return Err(at_line(
                row,
                "the row is longer than the limit of 1 MiB:",
                row.text,
            ));
        }
        // Some rows may be a title.
        if count > MAX_POINTS + 1000 {
            return Err(too_many_points());
        }
    }
    Ok(last)
}

/// An error that ends by quoting the start of `text`.
fn at_line(row: Row, cause: &str, text: &str) -> FormatError {
    let mut characters = text.trim().chars();
    let shown: String = characters.by_ref().take(60).collect();
    let more = if characters.next().is_some() {
        "…"
    } else {
        ""
    };
    FormatError::new(format!("{cause} `{shown}{more}`")).on_line(row.line)
}

/// The name that our own export guarded with an apostrophe, or else `cell` itself.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|text| is_formula(text))
        .unwrap_or(cell)
}

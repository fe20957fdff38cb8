//! Points as people type them: `(0,0) (1,2)`, `P0 = (1/2, 3)`, `0,0 1,2` or `0 0 1 2`.
//! They are put into rows for the reader of point lists.

use glam::DVec2;

use super::{PointListOptions, read};
use crate::formats::FormatError;

const OPENERS: [char; 3] = ['(', '[', '{'];
const CLOSERS: [char; 3] = [')', ']', '}'];
/// An error quotes this many characters, so that it stays short.
const MAX_QUOTED_CHARS: usize = 30;

/// The points of `text`, and the reader's notes.
pub(crate) fn read_typed_points(text: &str) -> Result<(Vec<DVec2>, Vec<String>), FormatError> {
    let text = text.trim();
    let pairs = if text.contains(OPENERS) && !has_header(text) {
        bracketed_pairs(text)?
    } else if text.contains(['\n', '\r']) {
        return read_rows(text);
    } else {
        bare_pairs(text)?
    };
    if pairs.len() < 2 {
        return Err(FormatError::new("a curve needs at least two points"));
    }
    // The header keeps a first point with a slip in it from being taken for one.
    let mut rows = String::from("x\ty\n");
    for [x, y] in pairs {
        // Else the reader would skip a last point like `(sum, 3)` as a table's total.
        if x.starts_with(char::is_alphabetic) {
            return Err(quoting("x is not a number:", x));
        }
        rows += &format!("{}\t{}\n", as_decimal(x), as_decimal(y));
    }
    read_rows(&rows).map_err(|error| match error.line {
        Some(line) => FormatError::new(format!("point {}: {}", line - 1, error.cause)),
        None => error,
    })
}

fn read_rows(text: &str) -> Result<(Vec<DVec2>, Vec<String>), FormatError> {
    let reading = read(text, "", &PointListOptions::default())?;
    let [entry] = &reading.curves[..] else {
        return Err(FormatError::new("these are the points of several curves"));
    };
    Ok((entry.curve.anchors().collect(), reading.notes))
}

/// Whether the brackets are those of a table's units, as in `x (m), y (m)`.
fn has_header(text: &str) -> bool {
    let first = text.lines().next().unwrap_or_default();
    first.starts_with(char::is_alphabetic)
        && first.len() < text.len()
        && !first.contains(|sign: char| sign.is_ascii_digit())
}

/// The insides of the innermost brackets.
fn bracketed_pairs(text: &str) -> Result<Vec<[&str; 2]>, FormatError> {
    let mut pairs = Vec::new();
    let mut rest = text;
    while let Some((before, after)) = rest.split_once(OPENERS) {
        check_label(before)?;
        let after =
            after.trim_start_matches(|it: char| it.is_whitespace() || OPENERS.contains(&it));
        let end = after.find(|it| OPENERS.contains(&it) || CLOSERS.contains(&it));
        let (inside, after) = after.split_at(end.unwrap_or(after.len()));
        rest = (after.strip_prefix(CLOSERS))
            .ok_or_else(|| quoting("a bracket is not closed after", inside))?;
        pairs.push(pair(inside)?);
    }
    check_label(rest)?;
    Ok(pairs)
}

/// Names like `P0 =` may stand between points. A number there would be a lost coordinate.
fn check_label(text: &str) -> Result<(), FormatError> {
    let mut words = text.split(|it: char| !it.is_alphanumeric() && it != '_');
    match words.find(|word| word.starts_with(|it: char| it.is_ascii_digit())) {
        Some(number) => Err(quoting("a number is outside the brackets:", number)),
        None => Ok(()),
    }
}

/// Two coordinates. With a semicolon or a bar between them, they may have decimal commas.
fn pair(text: &str) -> Result<[&str; 2], FormatError> {
    let separator = [';', '|', ','].into_iter().find(|&it| text.contains(it));
    let cells: Vec<_> = match separator {
        Some(separator) => text.split(separator).map(str::trim).collect(),
        None => text.split_whitespace().collect(),
    };
    let is_plain = |cell: &&str| !cell.is_empty() && !cell.contains(['\t', '\n', '\r', '#', '%']);
    let pair = <[&str; 2]>::try_from(cells).ok();
    pair.filter(|cells| cells.iter().all(is_plain))
        .ok_or_else(|| quoting("a point needs two numbers:", text))
}

/// One line of numbers, taken two at a time.
fn bare_pairs(text: &str) -> Result<Vec<[&str; 2]>, FormatError> {
    let words: Vec<_> = text
        .split([' ', '\t', ';'])
        .filter(|it| !it.is_empty())
        .collect();
    // In `0,0 1,2` each word is a point.
    if words.len() > 1
        && words
            .iter()
            .all(|word| word.trim_matches(',').contains(','))
    {
        return words
            .into_iter()
            .map(|it| pair(it.trim_matches(',')))
            .collect();
    }
    let cells = words.into_iter().flat_map(|word| word.split(','));
    let cells: Vec<_> = cells.filter(|cell| !cell.is_empty()).collect();
    match cells.as_chunks() {
        (pairs, []) => Ok(pairs.to_vec()),
        (_, [last, ..]) => Err(quoting("the last point has no y:", last)),
    }
}

/// The value of a fraction like `1/4`. Anything else is left to the reader.
fn as_decimal(cell: &str) -> String {
    let number = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
    let fraction = cell.split_once('/');
    let value = fraction.and_then(|(above, below)| Some(number(above)? / number(below)?));
    match value.filter(|value| value.is_finite()) {
        // With an exponent, its point can't be taken to group thousands.
        Some(value) => format!("{value:e}"),
        None => cell.into(),
    }
}

fn quoting(cause: &str, text: &str) -> FormatError {
    let shown: String = text.trim().chars().take(MAX_QUOTED_CHARS).collect();
    FormatError::new(format!("{cause} `{shown}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ways_of_writing_points_agree() {
        let expected = [(0.0, 0.0), (1.0, 200.0), (-3.5, 0.125)].map(DVec2::from);
        for text in [
            "(0,0) (1,200) (-3.5,0.125)",
            "(0,0)(1,200)(−7/2, 1/8)",
            "P0 = (0, 0), P_1 = (1, 200),\nand P₂=(-3.5, .125).",
            "[[0, 0], [1, 200], [-3.5, 0.125]]",
            "{ {0 0}, {1 200}, {-3.5 0.125} }",
            "(0; 0) (1; 200) (-3,5; 0,125)",
            "0,0 1,200 -3.5,0.125",
            "0 0 1 200 -3.5 0.125",
            "0, 0; 1, 200; -3.5, 1/8",
            "x (m)\ty (m)\n0\t0\n1\t200\n-3.5\t0.125\n",
        ] {
            let read = read_typed_points(text).map(|(points, _)| points);
            assert_eq!(read, Ok(expected.to_vec()), "{text}");
        }
    }

    #[test]
    fn a_slip_is_named_and_never_read_as_something_else() {
        for (text, cause) in [
            ("", "at least two points"),
            ("(1,2)", "at least two points"),
            ("(0,0) (1,2 (3,3)", "not closed after `1,2`"),
            ("(0,0) 1,2) (3,3)", "outside the brackets: `1`"),
            ("(0,0,1) (1,2,3)", "two numbers: `0,0,1`"),
            ("0,0,1 1,2,3", "two numbers: `0,0,1`"),
            ("(0,0) (1,)", "two numbers"),
            ("0 0 1 2 3", "no y: `3`"),
            ("(o,0) (1,2) (3,3)", "x is not a number: `o`"),
            ("(0,0) (1,2) (sum,3)", "x is not a number: `sum`"),
            ("(0,0) (1,2) (1/0,3)", "point 3: x is not a number: `1/0`"),
            ("(0,o) (1,2) (3,3)", "point 1: y is not a number: `o`"),
            ("(0,0) (1e99,2)", "beyond the limit"),
        ] {
            let error = read_typed_points(text).expect_err(text).to_string();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}

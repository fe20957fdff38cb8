//! Parsing of numbers in an unknown locale: either decimal mark, and grouped thousands.

use std::borrow::Cow;

/// A cell's value with either decimal mark. The other mark then groups thousands.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Number {
    pub with_point: Option<f64>,
    pub with_comma: Option<f64>,
}

impl Number {
    /// `None` if the cell is no number with either mark.
    pub fn parse(cell: &str) -> Option<Self> {
        // A comment may follow the last cell, and an apostrophe makes a spreadsheet
        // keep a minus.
        let cell = cell
            .split_once(" #")
            .or(cell.split_once(" //"))
            .map_or(cell, |(number, _)| number);
        let cell = cell.trim().trim_start_matches('\'');
        let normalise = |c| match c {
            '−' | '–' => '-',
            // Fortran's exponent.
            'D' | 'd' => 'e',
            // No-break and thin spaces, and the Swiss apostrophe, group thousands.
            '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => ' ',
            other => other,
        };
        let cell: Cow<str> = if cell.chars().all(|c| normalise(c) == c) {
            cell.into()
        } else {
            cell.chars().map(normalise).collect()
        };
        let number = Self {
            with_point: parse_with_marks(&cell, '.', ','),
            with_comma: parse_with_marks(&cell, ',', '.'),
        };
        number.either().map(|_| number)
    }

    /// Its value with a decimal point, or else with a comma.
    pub fn either(self) -> Option<f64> {
        self.with_point.or(self.with_comma)
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    Number::parse(cell).is_some()
}

pub(super) fn count_numbers(cells: &[Cow<str>]) -> usize {
    cells.iter().filter(|cell| is_number(cell)).count()
}

/// Whether the cell is what programs write where they have no number.
pub(super) fn is_missing_value(cell: &str) -> bool {
    ["nan", "na", "n/a", "#n/a", "null", "inf", "-inf"]
        .iter()
        .any(|gap| cell.eq_ignore_ascii_case(gap))
}

fn parse_with_marks(cell: &str, decimal: char, grouping: char) -> Option<f64> {
    let (whole, fraction) = cell.split_at(cell.find(decimal).unwrap_or(cell.len()));
    let value: f64 = if whole.contains([grouping, ' ']) {
        if !is_grouped_in_thousands(whole, grouping) {
            return None;
        }
        let plain = whole.replace([grouping, ' '], "") + &fraction.replace(decimal, ".");
        plain.parse().ok()?
    } else if decimal == '.' {
        cell.parse().ok()?
    } else {
        cell.replace(decimal, ".").parse().ok()?
    };
    // Rust also reads the words `inf` and `NaN`.
    cell.contains(|c: char| c.is_ascii_digit()).then_some(value)
}

/// Whether the whole part of a number is like `12,345,678`.
fn is_grouped_in_thousands(whole: &str, grouping: char) -> bool {
    let is_three_digits =
        |group: &str| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit());
    let mut groups = whole.trim_start_matches(['-', '+']).split([grouping, ' ']);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len()) && !first.starts_with('0') && groups.all(is_three_digits)
}

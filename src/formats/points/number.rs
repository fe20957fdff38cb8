//! Numbers as people and spreadsheets write them.

use std::borrow::Cow;

/// What a cell is worth with either decimal mark. The other mark then groups thousands.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Readings {
    pub with_point: Option<f64>,
    pub with_comma: Option<f64>,
}

impl Readings {
    /// `None` if the cell is no number with either mark.
    pub fn of(cell: &str) -> Option<Self> {
        // A comment may follow the last cell, and an apostrophe makes a spreadsheet
        // keep a minus.
        let cell = cell
            .split_once(" #")
            .or(cell.split_once(" //"))
            .map_or(cell, |(number, _)| number);
        let cell = cell.trim().trim_start_matches('\'');
        let plain = |c| match c {
            '−' | '–' => '-',
            // Fortran's exponent.
            'D' | 'd' => 'e',
            '\u{a0}' | '\u{202f}' | '\u{2009}' | '\'' | '’' => ' ',
            other => other,
        };
        let cell: Cow<str> = if cell.chars().all(|c| plain(c) == c) {
            cell.into()
        } else {
            cell.chars().map(plain).collect()
        };
        let readings = Self {
            with_point: parse(&cell, '.', ','),
            with_comma: parse(&cell, ',', '.'),
        };
        readings
            .with_point
            .or(readings.with_comma)
            .map(|_| readings)
    }
}

pub(super) fn is_number(cell: &str) -> bool {
    Readings::of(cell).is_some()
}

/// Whether the cell is what programs write where they have no number.
pub(super) fn is_gap(cell: &str) -> bool {
    ["nan", "na", "n/a", "#n/a", "null", "inf", "-inf"]
        .iter()
        .any(|gap| cell.eq_ignore_ascii_case(gap))
}

fn parse(cell: &str, decimal: char, grouping: char) -> Option<f64> {
    let (whole, fraction) = cell.split_at(cell.find(decimal).unwrap_or(cell.len()));
    let value: f64 = if whole.contains([grouping, ' ']) {
        let mut groups = whole.trim_start_matches(['-', '+']).split([grouping, ' ']);
        let first = groups.next()?;
        let is_grouped = (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && groups
                .all(|group| group.len() == 3 && group.bytes().all(|byte| byte.is_ascii_digit()));
        is_grouped
            .then(|| whole.replace([grouping, ' '], "") + &fraction.replace(decimal, "."))?
            .parse()
            .ok()?
    } else if decimal == '.' {
        cell.parse().ok()?
    } else {
        cell.replace(decimal, ".").parse().ok()?
    };
    // Rust also reads the words `inf` and `NaN`.
    cell.contains(|c: char| c.is_ascii_digit()).then_some(value)
}

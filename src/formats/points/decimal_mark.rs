//! Inference of a point list's decimal mark from all of its numbers.

use super::number::Number;
use super::rows::{Row, Separator};
use crate::formats::FormatError;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    /// The value of `number` with this mark.
    pub fn read(self, number: Number) -> Option<f64> {
        match self {
            Self::Point => number.with_point,
            Self::Comma => number.with_comma,
        }
    }
}

/// What the numbers so far say of the decimal mark: the first row of each kind.
#[derive(Default)]
pub(super) struct MarkEvidence<'a> {
    point: Option<Row<'a>>,
    comma: Option<Row<'a>>,
    /// A number like `1,234`, whose mark could be decimal or group thousands.
    ambiguous: Option<(Row<'a>, DecimalMark)>,
}

impl<'a> MarkEvidence<'a> {
    /// Takes in one number of `row`, and fails once both marks have been seen.
    pub fn observe(&mut self, row: Row<'a>, number: Number) -> Result<(), FormatError> {
        match (number.with_point, number.with_comma) {
            (Some(_), None) => self.point = self.point.or(Some(row)),
            (None, _) => self.comma = self.comma.or(Some(row)),
            (Some(point), Some(comma)) if point != comma => {
                // The mark that it holds gives the smaller value when read as decimal.
                let mark = if comma.abs() < point.abs() {
                    DecimalMark::Comma
                } else {
                    DecimalMark::Point
                };
                self.ambiguous = self.ambiguous.or(Some((row, mark)));
            }
            _ => {}
        }
        let Some((point, comma)) = self.point.zip(self.comma) else {
            return Ok(());
        };
        Err(row.error(&format!(
            "line {} has a decimal point and line {} a decimal comma:",
            point.line, comma.line
        )))
    }

    /// The mark of the whole list. A guess gets a note, or an error if it is too
    /// unsafe.
    pub fn decide(
        &self,
        separator: Separator,
        notes: &mut Vec<String>,
    ) -> Result<DecimalMark, FormatError> {
        if self.comma.is_some() {
            return Ok(DecimalMark::Comma);
        }
        let Some((row, mark)) = self.ambiguous.filter(|_| self.point.is_none()) else {
            return Ok(DecimalMark::Point);
        };
        // Semicolons come from locales with a decimal comma, so either mark is
        // plausible.
        if separator == Separator::Semicolon {
            let name = match mark {
                DecimalMark::Point => "point",
                DecimalMark::Comma => "comma",
            };
            let note = format!("the {name} was read as decimal, not as thousands, in");
            notes.push(row.error(&note).to_string());
        } else if mark == DecimalMark::Comma {
            let cause =
                "a comma could be decimal or mark thousands; write 1.234 or 1234 for 1,234 in";
            return Err(row.error(cause));
        }
        Ok(mark)
    }
}

//! Settling a point list's decimal mark.

use super::at_line;
use super::number::Readings;
use super::rows::{Row, Separator};
use crate::formats::FormatError;

/// What the numbers so far say of the decimal mark: the first row of each kind.
#[derive(Default)]
pub(super) struct Marks<'a> {
    point: Option<Row<'a>>,
    comma: Option<Row<'a>>,
    /// A number like `1,234`, and whether its mark is a comma.
    unclear: Option<(Row<'a>, bool)>,
}

impl<'a> Marks<'a> {
    pub fn observe(&mut self, row: Row<'a>, readings: Readings) -> Result<(), FormatError> {
        match (readings.with_point, readings.with_comma) {
            (Some(_), None) => self.point = self.point.or(Some(row)),
            (None, _) => self.comma = self.comma.or(Some(row)),
            (Some(point), Some(comma)) if point != comma => {
                self.unclear = self.unclear.or(Some((row, comma.abs() < point.abs())));
            }
            _ => {}
        }
        let Some((point, comma)) = self.point.zip(self.comma) else {
            return Ok(());
        };
        let cause = format!(
            "line {} has a decimal point and line {} a decimal comma:",
            point.line, comma.line
        );
        Err(at_line(row, &cause, row.text))
    }

    pub fn is_comma(
        &self,
        separator: Separator,
        notes: &mut Vec<String>,
    ) -> Result<bool, FormatError> {
        let Some((row, has_comma)) = self.unclear.filter(|_| self.point.or(self.comma).is_none())
        else {
            return Ok(self.comma.is_some());
        };
        if separator == Separator::Semicolon {
            let mark = if has_comma { "comma" } else { "point" };
            notes.push(
                at_line(
                    row,
                    &format!("the {mark} was read as decimal, not as thousands, in"),
                    row.text,
                )
                .to_string(),
            );
        } else if has_comma {
            let cause =
                "a comma could be decimal or mark thousands; write 1.234 or 1234 for 1,234 in";
            return Err(at_line(row, cause, row.text));
        }
        Ok(has_comma)
    }
}

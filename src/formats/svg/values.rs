//! CSS numbers, angles and lengths, with their units and `calc()`.

use std::f64::consts::{PI, TAU};

use cssparser::{BasicParseError, ParseError, Parser, Token};
use glam::DVec2;
use roxmltree::Node;

use super::css;
use super::notes::Notes;

const PIXELS_PER_INCH: f64 = 96.0;
/// CSS's stand-in for `ex` and `ch` when the font is not known.
const EMS_PER_EX: f64 = 0.5;

/// A value that is invalid, or that this reader doesn't understand.
pub(super) struct Invalid;

pub(super) type Parsed<T> = Result<T, Invalid>;

impl From<BasicParseError> for Invalid {
    fn from(_: BasicParseError) -> Self {
        Self
    }
}

/// Parses all of `text`.
pub(super) fn parse<T>(text: &str, read: impl FnOnce(&mut Parser) -> Parsed<T>) -> Parsed<T> {
    let mut input = css::parser(text);
    let value = read(&mut input)?;
    input.expect_exhausted()?;
    Ok(value)
}

/// Parses all of the brackets that were just opened.
pub(super) fn arguments<T>(
    input: &mut Parser,
    read: impl FnOnce(&mut Parser) -> Parsed<T>,
) -> Parsed<T> {
    let result: Result<_, ParseError<()>> = input.parse_nested_block(|block| Ok(read(block)));
    result.unwrap_or(Err(Invalid))
}

/// Consumes `word` if it comes next.
pub(super) fn keyword(input: &mut Parser, word: &str) -> bool {
    input
        .try_parse(|input| input.expect_ident_matching(word))
        .is_ok()
}

/// A length in user units, plus a share of some other length.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Length {
    pub absolute: f64,
    pub share: f64,
}

impl Length {
    pub fn absolute(absolute: f64) -> Self {
        Self {
            absolute,
            share: 0.0,
        }
    }

    pub fn share(share: f64) -> Self {
        Self {
            absolute: 0.0,
            share,
        }
    }

    pub fn of(self, whole: f64) -> f64 {
        self.absolute + self.share * whole
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Dimension {
    Number,
    Length,
    Angle,
}

/// A term of `calc()`: an absolute part and a share, as in a [`Length`].
struct Quantity {
    dimension: Dimension,
    parts: DVec2,
}

/// What relative units mean on one element.
#[derive(Clone, Copy)]
pub(super) struct Units<'a> {
    /// `None` if it is not understood.
    pub font_size: Option<f64>,
    pub root_font_size: Option<f64>,
    pub node: Node<'a, 'a>,
    pub notes: &'a Notes,
}

impl Units<'_> {
    pub fn number(&self, input: &mut Parser) -> Parsed<f64> {
        let Quantity { dimension, parts } = self.quantity(input)?;
        (dimension == Dimension::Number)
            .then_some(parts.x)
            .ok_or(Invalid)
    }

    /// A number or a percentage.
    pub fn factor(&self, input: &mut Parser) -> Parsed<f64> {
        let Quantity { dimension, parts } = self.quantity(input)?;
        match dimension {
            Dimension::Number => Ok(parts.x),
            Dimension::Length if parts.x == 0.0 => Ok(parts.y),
            _ => Err(Invalid),
        }
    }

    /// In radians.
    pub fn angle(&self, input: &mut Parser) -> Parsed<f64> {
        let Quantity { dimension, parts } = self.quantity(input)?;
        let is_zero = dimension == Dimension::Number && parts.x == 0.0;
        (dimension == Dimension::Angle || is_zero)
            .then_some(parts.x)
            .ok_or(Invalid)
    }

    pub fn length(&self, input: &mut Parser, may_lack_unit: bool) -> Parsed<Length> {
        let Quantity { dimension, parts } = self.quantity(input)?;
        match dimension {
            Dimension::Length => Ok(Length {
                absolute: parts.x,
                share: parts.y,
            }),
            Dimension::Number if may_lack_unit || parts.x == 0.0 => Ok(Length::absolute(parts.x)),
            _ => Err(Invalid),
        }
    }

    fn quantity(&self, input: &mut Parser) -> Parsed<Quantity> {
        input.skip_whitespace();
        let start = input.position();
        let token = input.next()?.clone();
        // A token holds its number as an `f32`, so the digits are read again.
        let digits = |unit: &str| -> Parsed<f64> {
            let digits = input.slice_from(start).strip_suffix(unit).ok_or(Invalid)?;
            digits.parse().map_err(|_| Invalid)
        };
        let (dimension, parts) = match token {
            Token::Number { .. } => (Dimension::Number, DVec2::new(digits("")?, 0.0)),
            Token::Percentage { .. } => (Dimension::Length, DVec2::new(0.0, digits("%")? / 100.0)),
            Token::Dimension { unit, .. } => {
                let (dimension, size) = self.unit(&unit.to_ascii_lowercase())?;
                (dimension, DVec2::new(digits(&unit)? * size, 0.0))
            }
            Token::Function(name) if name.eq_ignore_ascii_case("calc") => {
                return arguments(input, |input| self.sum(input));
            }
            _ => return Err(Invalid),
        };
        Ok(Quantity { dimension, parts })
    }

    fn unit(&self, name: &str) -> Parsed<(Dimension, f64)> {
        let pixels = match name {
            "deg" => return Ok((Dimension::Angle, PI / 180.0)),
            "grad" => return Ok((Dimension::Angle, PI / 200.0)),
            "rad" => return Ok((Dimension::Angle, 1.0)),
            "turn" => return Ok((Dimension::Angle, TAU)),
            "px" => 1.0,
            "in" => PIXELS_PER_INCH,
            "cm" => PIXELS_PER_INCH / 2.54,
            "mm" => PIXELS_PER_INCH / 25.4,
            "q" => PIXELS_PER_INCH / 101.6,
            "pt" => PIXELS_PER_INCH / 72.0,
            "pc" => PIXELS_PER_INCH / 6.0,
            "em" => self.font_size.ok_or(Invalid)?,
            "rem" => self.root_font_size.ok_or(Invalid)?,
            "ex" | "ch" => {
                let note = "lengths in `ex` or `ch` taken as half an `em`, since no font is read";
                self.notes.add(note, self.node);
                EMS_PER_EX * self.font_size.ok_or(Invalid)?
            }
            _ => return Err(Invalid),
        };
        Ok((Dimension::Length, pixels))
    }

    fn sum(&self, input: &mut Parser) -> Parsed<Quantity> {
        let mut sum = self.product(input)?;
        while let Some(operator) = operator(input, ['+', '-']) {
            let term = self.product(input)?;
            if term.dimension != sum.dimension {
                return Err(Invalid);
            }
            sum.parts += if operator == '+' {
                term.parts
            } else {
                -term.parts
            };
        }
        Ok(sum)
    }

    fn product(&self, input: &mut Parser) -> Parsed<Quantity> {
        let mut product = self.operand(input)?;
        while let Some(operator) = operator(input, ['*', '/']) {
            let factor = self.operand(input)?;
            match (product.dimension, operator, factor.dimension) {
                (_, '*', Dimension::Number) => product.parts *= factor.parts.x,
                (_, '/', Dimension::Number) if factor.parts.x != 0.0 => {
                    product.parts /= factor.parts.x;
                }
                (Dimension::Number, '*', dimension) => {
                    let parts = factor.parts * product.parts.x;
                    product = Quantity { dimension, parts };
                }
                _ => return Err(Invalid),
            }
        }
        Ok(product)
    }

    fn operand(&self, input: &mut Parser) -> Parsed<Quantity> {
        if input.try_parse(Parser::expect_parenthesis_block).is_ok() {
            arguments(input, |input| self.sum(input))
        } else {
            self.quantity(input)
        }
    }
}

/// Consumes one of `choices` if it comes next.
fn operator(input: &mut Parser, choices: [char; 2]) -> Option<char> {
    choices
        .into_iter()
        .find(|&choice| input.try_parse(|input| input.expect_delim(choice)).is_ok())
}

//! Typed arithmetic, read as it is in a textbook: `-t^2` is negative, and `2t` is a
//! product.
//!
//! It is read here because exmex and fasteval take `-t^2` for `(-t)^2`, and meval can't
//! place every mistake. A pass to put that right, and to find the products, would be a
//! parser itself.

use std::f64::consts::{E, PI, TAU};

use smallvec::SmallVec;

/// Bounds both the work of one evaluation and the depth of the parser.
const MAX_CHARACTERS: usize = 500;

const CONSTANTS: [(&str, f64); 4] = [("pi", PI), ("π", PI), ("tau", TAU), ("e", E)];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Number(f64),
    Variable(usize),
    /// One of `+ - * / ^`.
    Operator(char),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

fn function(name: &str) -> Option<Step> {
    Some(Step::Unary(match name {
        "sin" => f64::sin,
        "cos" => f64::cos,
        "tan" => f64::tan,
        "asin" => f64::asin,
        "acos" => f64::acos,
        "atan" => f64::atan,
        "sinh" => f64::sinh,
        "cosh" => f64::cosh,
        "tanh" => f64::tanh,
        "exp" => f64::exp,
        "ln" | "log" => f64::ln,
        "log10" => f64::log10,
        "sqrt" => f64::sqrt,
        "cbrt" => f64::cbrt,
        "abs" => f64::abs,
        "sign" => |x| if x == 0.0 { 0.0 } else { x.signum() },
        "floor" => f64::floor,
        "ceil" => f64::ceil,
        "round" => f64::round,
        "atan2" => return Some(Step::Binary(f64::atan2)),
        // Unlike the standard library's, these keep an undefined value undefined.
        "min" => return Some(Step::Binary(|a, b| if a < b || a.is_nan() { a } else { b })),
        "max" => return Some(Step::Binary(|a, b| if a > b || a.is_nan() { a } else { b })),
        _ => return None,
    }))
}

/// Whether `name` can be typed as a variable.
pub(super) fn is_free_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(continues_name)
        && function(name).is_none()
        && CONSTANTS.iter().all(|(taken, _)| *taken != name)
}

fn continues_name(sign: char) -> bool {
    sign.is_alphabetic() || sign.is_ascii_digit() || sign == '_'
}

/// A typing mistake in a formula.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}, at character {}", at + 1)]
#[non_exhaustive]
pub struct Mistake {
    /// How many characters come before it.
    pub at: usize,
    /// What is wrong.
    pub cause: String,
    /// The name, if the mistake is only that no slider has it.
    pub unknown: Option<String>,
}

/// A formula in postfix order.
#[derive(Clone, Debug)]
pub(crate) struct Expression(pub Vec<Step>);

impl Expression {
    /// Reads `text`. Of equal `names`, the last counts.
    pub fn parse(text: &str, names: &[&str]) -> Result<Self, Mistake> {
        let plain = |sign| match sign {
            '−' | '–' => '-',
            '×' | '·' => '*',
            other => other,
        };
        let mut parser = Parser {
            text: text.chars().map(plain).collect(),
            at: 0,
            names,
            steps: Vec::new(),
        };
        if parser.text.len() > MAX_CHARACTERS {
            parser.at = MAX_CHARACTERS;
            return Err(
                parser.mistake(format!("a formula has at most {MAX_CHARACTERS} characters"))
            );
        }
        parser.sum()?;
        match parser.peek() {
            None => Ok(Self(parser.steps)),
            Some(')') => Err(parser.mistake("this bracket was never opened")),
            Some('=') => Err(parser.mistake("leave out `=`: for a = b, write a - (b)")),
            Some(other) => Err(parser.mistake(format!("an operator is missing before {other:?}"))),
        }
    }

    /// Its value, given one for each name.
    pub fn value(&self, variable: impl Fn(usize) -> f64) -> f64 {
        let (mut top, mut below) = (0.0, SmallVec::<[f64; 16]>::new());
        for step in &self.0 {
            match *step {
                Step::Number(number) => below.push(std::mem::replace(&mut top, number)),
                Step::Variable(index) => below.push(std::mem::replace(&mut top, variable(index))),
                Step::Operator(sign) => top = operate(below.pop().unwrap_or(f64::NAN), sign, top),
                Step::Unary(apply) => top = apply(top),
                Step::Binary(apply) => top = apply(below.pop().unwrap_or(f64::NAN), top),
            }
        }
        top
    }
}

fn operate(a: f64, sign: char, b: f64) -> f64 {
    match sign {
        '+' => a + b,
        '-' => a - b,
        '*' => a * b,
        '/' => a / b,
        _ if b == 2.0 => a * a,
        _ if b == 3.0 => a * a * a,
        _ => a.powf(b),
    }
}

struct Parser<'a> {
    text: Vec<char>,
    at: usize,
    names: &'a [&'a str],
    steps: Vec<Step>,
}

impl Parser<'_> {
    fn mistake(&self, cause: impl Into<String>) -> Mistake {
        Mistake {
            at: self.at,
            cause: cause.into(),
            unknown: None,
        }
    }

    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.text[self.at..]
            .iter()
            .take_while(|&&sign| wanted(sign))
            .collect();
        self.at += taken.chars().count();
        taken
    }

    fn skip(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(sign);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, sign: char) -> Result<(), Mistake> {
        if self.skip(sign) {
            Ok(())
        } else {
            Err(self.mistake(format!("`{sign}` is missing")))
        }
    }

    fn sum(&mut self) -> Result<(), Mistake> {
        self.product()?;
        while let Some(sign @ ('+' | '-')) = self.peek() {
            self.at += 1;
            self.product()?;
            self.steps.push(Step::Operator(sign));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), Mistake> {
        self.signed()?;
        while let Some(sign) = self
            .peek()
            .filter(|&sign| "*/(".contains(sign) || sign.is_alphabetic())
        {
            self.at += usize::from("*/".contains(sign));
            self.signed()?;
            self.steps
                .push(Step::Operator(if sign == '/' { '/' } else { '*' }));
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<(), Mistake> {
        if self.skip('-') {
            return self
                .signed()
                .map(|()| self.steps.extend([Step::Number(-1.0), Step::Operator('*')]));
        }
        self.skip('+');
        self.atom()?;
        if self.skip('²') {
            self.steps.extend([Step::Number(2.0), Step::Operator('^')]);
        } else if self.skip('³') {
            self.steps.extend([Step::Number(3.0), Step::Operator('^')]);
        } else if self.skip('^') {
            self.signed()?;
            self.steps.push(Step::Operator('^'));
        }
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Mistake> {
        let step = match self.peek() {
            Some('(') => {
                return self
                    .expect('(')
                    .and_then(|()| self.sum())
                    .and_then(|()| self.expect(')'));
            }
            Some('0'..='9' | '.') => self.number()?,
            Some(letter) if letter.is_alphabetic() => self.named()?,
            _ => return Err(self.mistake("a number, a name or `(` is missing")),
        };
        self.steps.push(step);
        Ok(())
    }

    fn number(&mut self) -> Result<Step, Mistake> {
        let wrong = self.mistake("this is no number");
        let mut digits = self.take_while(|sign| sign.is_ascii_digit() || sign == '.');
        if let ['e' | 'E', sign @ '0'..='9', ..] | ['e' | 'E', sign @ ('+' | '-'), '0'..='9', ..] =
            self.text[self.at..]
        {
            self.at += 2;
            digits = format!(
                "{digits}e{sign}{}",
                self.take_while(|sign| sign.is_ascii_digit())
            );
        }
        digits.parse().map(Step::Number).map_err(|_| wrong)
    }

    fn named(&mut self) -> Result<Step, Mistake> {
        let (at, name) = (self.at, self.take_while(continues_name));
        if let Some(step) = function(&name) {
            self.expect('(')?;
            self.sum()?;
            if matches!(step, Step::Binary(_)) {
                self.expect(',')?;
                self.sum()?;
            }
            return self.expect(')').map(|()| step);
        }
        if let Some(&(_, value)) = CONSTANTS.iter().find(|(known, _)| *known == name) {
            return Ok(Step::Number(value));
        }
        if let Some(index) = self.names.iter().rposition(|known| *known == name) {
            return Ok(Step::Variable(index));
        }
        // One letter before a bracket is more likely a factor, as in `a(t + 1)`.
        let is_called = self.text.get(self.at) == Some(&'(') && name.chars().count() > 1;
        let cause = format!(
            "there is no {} called `{name}`",
            if is_called { "function" } else { "slider" }
        );
        Err(Mistake {
            at,
            cause,
            unknown: (!is_called).then_some(name),
        })
    }
}

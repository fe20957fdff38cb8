//! A recursive-descent parser for arithmetic as it is in a textbook: `-t^2` is
//! negative, and `2t` is a product.
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = factor { [ "*" | "/" ] factor }
//! factor  = "-" factor | [ "+" ] atom [ superscript | "^" factor ]
//! atom    = number | name | function "(" sum [ "," sum ] ")" | "(" sum ")"
//! ```
//!
//! The `*` may be left out only before a name or a bracket.
//!
//! No crate is used, because exmex and fasteval take `-t^2` for `(-t)^2`, and meval
//! can't place every error. A pass to put that right, and to find the products, would
//! be a parser itself.

use std::f64::consts::{E, PI, TAU};

use super::{Expression, Step};

/// Bounds both the work of one evaluation and the depth of the parser.
const MAX_CHARACTERS: usize = 500;

const CONSTANTS: [(&str, f64); 4] = [("pi", PI), ("π", PI), ("tau", TAU), ("e", E)];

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
pub(super) fn is_variable_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && name.chars().all(continues_name)
        && function(name).is_none()
        && CONSTANTS.iter().all(|(taken, _)| *taken != name)
}

/// The plain character for a superscript one.
fn lowered(symbol: char) -> Option<char> {
    let mut pairs = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾".chars().zip("0123456789+-()".chars());
    pairs.find_map(|(raised, plain)| (raised == symbol).then_some(plain))
}

fn continues_name(symbol: char) -> bool {
    symbol.is_alphabetic() || symbol.is_ascii_digit() || symbol == '_'
}

/// A parse error in a formula.
#[doc(alias("ParseError", "SyntaxError"))]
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

impl Expression {
    /// Reads `text`. Of equal `names`, the last counts.
    pub fn parse(text: &str, names: &[&str]) -> Result<Self, Mistake> {
        let to_ascii = |symbol| match symbol {
            '−' | '–' => '-',
            '×' | '·' => '*',
            other => other,
        };
        let mut parser = Parser {
            text: text.chars().map(to_ascii).collect(),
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

    /// Skips white space, and returns the next character without consuming it.
    fn peek(&mut self) -> Option<char> {
        self.take_while(char::is_whitespace);
        self.text.get(self.at).copied()
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> String {
        let taken: String = self.text[self.at..]
            .iter()
            .take_while(|&&symbol| wanted(symbol))
            .collect();
        self.at += taken.chars().count();
        taken
    }

    /// Consumes `symbol` if it is next, and tells whether it was.
    fn accept(&mut self, symbol: char) -> bool {
        let found = self.peek() == Some(symbol);
        self.at += usize::from(found);
        found
    }

    fn expect(&mut self, symbol: char) -> Result<(), Mistake> {
        if self.accept(symbol) {
            Ok(())
        } else {
            Err(self.mistake(format!("`{symbol}` is missing")))
        }
    }

    fn sum(&mut self) -> Result<(), Mistake> {
        self.product()?;
        while let Some(symbol @ ('+' | '-')) = self.peek() {
            self.at += 1;
            self.product()?;
            self.steps.push(Step::Operator(symbol));
        }
        Ok(())
    }

    fn product(&mut self) -> Result<(), Mistake> {
        self.factor()?;
        loop {
            let operator = match self.peek() {
                Some(operator @ ('*' | '/')) => {
                    self.at += 1;
                    operator
                }
                // Implicit multiplication, as in `2t` or `a(t + 1)`.
                Some(next) if next == '(' || next.is_alphabetic() => '*',
                _ => return Ok(()),
            };
            self.factor()?;
            self.steps.push(Step::Operator(operator));
        }
    }

    fn factor(&mut self) -> Result<(), Mistake> {
        if self.accept('-') {
            self.factor()?;
            self.steps.extend([Step::Number(-1.0), Step::Operator('*')]);
            return Ok(());
        }
        self.accept('+');
        self.atom()?;
        if self.accept('^') {
            self.factor()?;
        } else if self.peek().and_then(lowered).is_some() {
            self.raised_exponent()?;
        } else {
            return Ok(());
        }
        self.steps.push(Step::Operator('^'));
        Ok(())
    }

    /// Where `^` is a dead key, it raises only the one character after it. So `t^10`
    /// arrives as `t¹0`, and `t^(a+1)` as `t⁽a+1)`.
    fn raised_exponent(&mut self) -> Result<(), Mistake> {
        let start = self.at;
        let is_bracketed = self.text[start] == '⁽';
        for (index, symbol) in self.text[start..].iter_mut().enumerate() {
            // Without a bracket, the sign in `t²⁺¹` would come out as no part of it.
            let belongs = |plain: &char| index == 0 || is_bracketed || plain.is_ascii_digit();
            match lowered(*symbol).filter(belongs) {
                Some(plain) => *symbol = plain,
                None => break,
            }
        }
        let (sign, digit) = match self.text[start..] {
            ['-', digit, ..] => (-1.0, digit),
            ['+', digit, ..] => (1.0, digit),
            _ => (1.0, self.text[start]),
        };
        if !digit.is_ascii_digit() {
            return self.factor();
        }
        self.take_while(|symbol| symbol == '-' || symbol == '+');
        // Not by `number`, since `t²e-1` is a difference.
        let not_a_number = self.mistake("this is no number");
        let digits = self.take_while(|symbol| symbol.is_ascii_digit() || symbol == '.');
        let exponent: f64 = digits.parse().map_err(|_| not_a_number)?;
        self.steps.push(Step::Number(sign * exponent));
        Ok(())
    }

    fn atom(&mut self) -> Result<(), Mistake> {
        let step = match self.peek() {
            Some('(') => {
                self.expect('(')?;
                self.sum()?;
                return self.expect(')');
            }
            Some('0'..='9' | '.') => self.number()?,
            Some(letter) if letter.is_alphabetic() => self.name_or_call()?,
            _ => return Err(self.mistake("a number, a name or `(` is missing")),
        };
        self.steps.push(step);
        Ok(())
    }

    fn number(&mut self) -> Result<Step, Mistake> {
        let not_a_number = self.mistake("this is no number");
        let mut digits = self.take_while(|symbol| symbol.is_ascii_digit() || symbol == '.');
        // An `e` starts an exponent only before digits. Otherwise it is a name, as in
        // `2e`.
        if let ['e' | 'E', symbol @ '0'..='9', ..]
        | ['e' | 'E', symbol @ ('+' | '-'), '0'..='9', ..] = self.text[self.at..]
        {
            self.at += 2;
            let rest = self.take_while(|symbol| symbol.is_ascii_digit());
            digits = format!("{digits}e{symbol}{rest}");
        }
        digits.parse().map(Step::Number).map_err(|_| not_a_number)
    }

    fn name_or_call(&mut self) -> Result<Step, Mistake> {
        let at = self.at;
        let name = self.take_while(continues_name);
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
        let missing = if is_called { "function" } else { "slider" };
        let cause = format!("there is no {missing} called `{name}`");
        Err(Mistake {
            at,
            cause,
            unknown: (!is_called).then_some(name),
        })
    }
}

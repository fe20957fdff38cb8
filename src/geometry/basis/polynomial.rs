//! Polynomials by their powers of `t`, and reading them from text.

use std::ops::{Add, Mul, Sub};

/// Typed text may not go above this degree, nor nest deeper than this.
pub(super) const LIMIT: usize = 32;

/// What a basis function can be computed in: a number gives its value, and a [`Polynomial`] its
/// coefficients.
pub(super) trait Ring:
    Clone + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The powers from 0 to `highest`.
    fn powers(&self, highest: usize) -> Vec<Self> {
        let next = |power: &Self| Some(power.clone() * self.clone());
        std::iter::successors(Some(1.0.into()), next).take(highest + 1).collect()
    }
}

impl Ring for f64 {}
impl Ring for Polynomial {}

/// The coefficients of 1, t, t² and so on.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Polynomial(pub Vec<f64>);

impl Polynomial {
    pub fn t() -> Self {
        Self(vec![0.0, 1.0])
    }

    pub fn coefficient(&self, power: usize) -> f64 {
        self.0.get(power).map_or(0.0, |coefficient| coefficient + 0.0)
    }

    pub fn degree(&self) -> usize {
        self.0.iter().rposition(|&coefficient| coefficient != 0.0).unwrap_or(0)
    }

    /// Reads text like `3t(1 - t)^2`. The error says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.replace('−', "-").replace(['·', '×'], "*").replace('²', "^2 ").replace('³', "^3 ");
        let mut reader = Reader(&text);
        let sum = reader.sum(0)?;
        match reader.peek() {
            Some(other) => Err(format!("{other:?} is out of place")),
            None if sum.0.iter().all(|coefficient| coefficient.is_finite()) => Ok(sum),
            None => Err("its numbers are too large".into()),
        }
    }
}

impl From<f64> for Polynomial {
    fn from(constant: f64) -> Self {
        Self(vec![constant])
    }
}

impl Add for Polynomial {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let powers = 0..=self.degree().max(other.degree());
        Self(powers.map(|power| self.coefficient(power) + other.coefficient(power)).collect())
    }
}

impl Sub for Polynomial {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.mul((-1.0).into()))
    }
}

impl Mul for Polynomial {
    type Output = Self;

    #[expect(clippy::suspicious_arithmetic_impl, reason = "powers add as polynomials multiply")]
    fn mul(self, other: Self) -> Self {
        let term = |power| (0..=power).map(|i| self.coefficient(i) * other.coefficient(power - i)).sum();
        Self((0..=self.degree() + other.degree()).map(term).collect())
    }
}

/// The text that is still to be read.
struct Reader<'a>(&'a str);

type Read = Result<Polynomial, String>;

impl Reader<'_> {
    fn peek(&mut self) -> Option<char> {
        self.0 = self.0.trim_start();
        self.0.chars().next()
    }

    fn take(&mut self, wanted: char) -> bool {
        self.0.trim_start().strip_prefix(wanted).map(|rest| self.0 = rest).is_some()
    }

    fn number(&mut self) -> &str {
        let text = self.0.trim_start();
        self.0 = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        &text[..text.len() - self.0.len()]
    }

    fn sum(&mut self, depth: usize) -> Read {
        let signed = matches!(self.peek(), Some('+' | '-'));
        let mut sum = if signed { 0.0.into() } else { self.product(depth)? };
        loop {
            sum = match () {
                () if self.take('+') => sum + self.product(depth)?,
                () if self.take('-') => sum - self.product(depth)?,
                () => return Ok(sum),
            };
        }
    }

    fn product(&mut self, depth: usize) -> Read {
        let mut product = self.power(depth)?;
        while product.degree() <= LIMIT {
            if self.take('/') {
                let divisor = self.power(depth)?;
                if divisor.degree() > 0 || divisor.coefficient(0) == 0.0 {
                    return Err("it may only be divided by a number other than 0".into());
                }
                product.0.iter_mut().for_each(|coefficient| *coefficient /= divisor.coefficient(0));
            } else if self.take('*') || matches!(self.peek(), Some('t' | 'u' | '(')) {
                product = product * self.power(depth)?;
            } else {
                return Ok(product);
            }
        }
        Err(format!("its degree is above {LIMIT}"))
    }

    fn power(&mut self, depth: usize) -> Read {
        let base = self.atom(depth)?;
        if !self.take('^') {
            return Ok(base);
        }
        let exponent = self.number().parse().ok().filter(|&exponent| exponent <= LIMIT);
        let exponent = exponent.ok_or(format!("a power must be a whole number from 0 to {LIMIT}"))?;
        if base.degree() * exponent > LIMIT {
            return Err(format!("its degree is above {LIMIT}"));
        }
        Ok(base.powers(exponent).swap_remove(exponent))
    }

    fn atom(&mut self, depth: usize) -> Read {
        if self.take('t') || self.take('u') {
            return Ok(Polynomial::t());
        }
        if depth < LIMIT && self.take('(') {
            let inner = self.sum(depth + 1)?;
            return if self.take(')') { Ok(inner) } else { Err("a bracket is not closed".into()) };
        }
        match (self.peek(), self.number()) {
            (None, _) => Err("it ends too soon".into()),
            (Some(other), "") => Err(format!("{other:?} is out of place")),
            (_, digits) => {
                digits.parse::<f64>().map(Into::into).map_err(|_| format!("{digits} is no number"))
            }
        }
    }
}

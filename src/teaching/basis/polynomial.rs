//! Polynomials in the power basis, and reading them from text.

use std::ops::{Add, Mul, Sub};

use crate::geometry::{Expression, Step};

/// Typed text may not go above this degree, which bounds the work of reading it.
pub(super) const MAX_DEGREE: usize = 32;

/// What a basis function can be computed in: a number gives its value, and a
/// [`Polynomial`] its coefficients.
pub(super) trait Ring:
    Clone + From<f64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
    /// The powers from 0 to `highest`.
    fn powers(&self, highest: usize) -> Vec<Self> {
        let next = |power: &Self| Some(power.clone() * self.clone());
        std::iter::successors(Some(1.0.into()), next)
            .take(highest + 1)
            .collect()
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
        // Adding zero turns −0 into 0.
        self.0
            .get(power)
            .map_or(0.0, |coefficient| coefficient + 0.0)
    }

    pub fn degree(&self) -> usize {
        self.0
            .iter()
            .rposition(|&coefficient| coefficient != 0.0)
            .unwrap_or(0)
    }

    /// Its value at `t`, by Horner's rule.
    pub fn at<R: Ring>(&self, t: &R) -> R {
        let from_highest = self.0.iter().rev();
        from_highest.fold(R::from(0.0), |sum, &next| sum * t.clone() + next.into())
    }

    /// Reads text like `3t(1 - t)^2`. The error says what is wrong with it.
    pub fn parse(text: &str) -> Result<Self, String> {
        let Expression(steps) = Expression::parse(text.trim(), &["t", "u"]).map_err(|mistake| {
            match &mistake.unknown {
                Some(name) => format!("`{name}` is not t"),
                None => mistake.to_string(),
            }
        })?;
        // The same stack machine as for numbers, on polynomials.
        let mut top = Self::t();
        let mut below = Vec::new();
        for step in steps {
            match step {
                Step::Number(number) => below.push(std::mem::replace(&mut top, number.into())),
                Step::Variable(_) => below.push(std::mem::replace(&mut top, Self::t())),
                Step::Operator(operator) => {
                    let left = below.pop().unwrap_or(f64::NAN.into());
                    top = left.apply_operator(operator, top)?;
                }
                Step::Unary(_) | Step::Binary(_) => {
                    return Err("a polynomial calls no function".into());
                }
            }
            if !top.0.iter().all(|coefficient| coefficient.is_finite()) {
                return Err("its numbers are too large".into());
            }
        }
        Ok(top)
    }

    fn apply_operator(self, operator: char, other: Self) -> Result<Self, String> {
        let number = (other.degree() == 0).then(|| other.coefficient(0));
        let power = (0..=MAX_DEGREE).find(|&power| number == Some(power as f64));
        match (operator, number, power) {
            ('+', ..) => Ok(self + other),
            ('-', ..) => Ok(self - other),
            ('*', ..) if self.degree() + other.degree() <= MAX_DEGREE => Ok(self * other),
            ('/', None | Some(0.0), _) => {
                Err("it may only be divided by a number other than 0".into())
            }
            ('/', Some(divisor), _) => Ok(Self(self.0.iter().map(|own| own / divisor).collect())),
            ('^', _, None) => Err(format!(
                "a power must be a whole number from 0 to {MAX_DEGREE}"
            )),
            ('^', _, Some(power)) if self.degree() * power <= MAX_DEGREE => {
                Ok(self.powers(power).swap_remove(power))
            }
            _ => Err(format!("its degree is above {MAX_DEGREE}")),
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
        Self(
            powers
                .map(|power| self.coefficient(power) + other.coefficient(power))
                .collect(),
        )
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

    #[expect(
        clippy::suspicious_arithmetic_impl,
        reason = "powers add as polynomials multiply"
    )]
    fn mul(self, other: Self) -> Self {
        let term = |power| {
            (0..=power)
                .map(|i| self.coefficient(i) * other.coefficient(power - i))
                .sum()
        };
        Self((0..=self.degree() + other.degree()).map(term).collect())
    }
}

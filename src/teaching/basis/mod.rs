//! Polynomial bases, change-of-basis matrices, and interpolation by Vandermonde
//! systems.

mod functions;
mod polynomial;

use std::str::FromStr;

use polynomial::{MAX_DEGREE, Polynomial, Ring};

use super::Matrix;
use crate::geometry::{Bezier, Point};

/// Why functions make no basis, or numbers don't fit one.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum BasisError {
    /// A typed function is no polynomial in `t`.
    #[error("function {} can't be read: {cause}", index + 1)]
    Syntax {
        /// Which function it is, from 0.
        index: usize,
        /// What is wrong with it.
        cause: String,
    },
    /// One function is a combination of the others, to within rounding.
    #[error("the functions are linearly dependent, so they are no basis")]
    Dependent,
    /// The nodes don't decide one polynomial.
    #[error("nodes repeat, or are too close to tell apart in this basis")]
    Nodes,
    /// There are more or fewer functions than the degree needs.
    #[error("degree {degree} needs {} functions, not {count}", degree + 1)]
    Count {
        /// The degree.
        degree: usize,
        /// How many functions there are.
        count: usize,
    },
    /// The numbers grow out of range.
    #[error("the numbers grow too large")]
    Overflow,
}

/// Row `n` of Pascal's triangle: the binomial coefficients C(n, 0) to C(n, n).
pub fn binomials(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for length in 2..=n {
        for i in (1..length).rev() {
            row[i] += row[i - 1];
        }
    }
    row
}

/// Polynomials of which every polynomial of some degree is exactly one weighted sum.
///
/// A curve is Q(t) = G·B·T(t): a row G of coefficients, the basis's
/// [matrix](Self::matrix), and the column of the powers of `t`. Matrices go through
/// those powers, and so lose about a digit a degree. The [weights](Self::weights) of
/// the named bases don't.
#[derive(Clone, Debug, PartialEq)]
pub struct Basis {
    degree: usize,
    family: Family,
}

#[derive(Clone, Debug, PartialEq)]
enum Family {
    Monomial,
    Bernstein { binomials: Vec<f64> },
    Hermite,
    Lagrange { nodes: Vec<f64> },
    BSpline,
    Typed(Vec<Polynomial>),
}

impl Basis {
    /// 1, t, t² and so on.
    pub fn monomial(degree: usize) -> Self {
        Self {
            degree,
            family: Family::Monomial,
        }
    }

    /// The basis whose coefficients are a Bézier's control points.
    pub fn bernstein(degree: usize) -> Self {
        Self {
            degree,
            family: Family::Bernstein {
                binomials: binomials(degree),
            },
        }
    }

    /// The basis whose coefficients are the position and the first few derivatives at
    /// 0, and then those at 1. An odd one out goes to 0: a cubic has p₀, v₀, p₁, v₁,
    /// and a quadratic p₀, v₀, p₁.
    pub fn hermite(degree: usize) -> Self {
        Self {
            degree,
            family: Family::Hermite,
        }
    }

    /// The basis whose coefficients are the values at `nodes`.
    ///
    /// # Errors
    /// If there are none, or they repeat or are not finite.
    pub fn lagrange(nodes: &[f64]) -> Result<Self, BasisError> {
        let distinct = nodes
            .iter()
            .enumerate()
            .all(|(i, node)| node.is_finite() && !nodes[..i].contains(node));
        if nodes.is_empty() || !distinct {
            return Err(BasisError::Nodes);
        }
        let degree = nodes.len() - 1;
        Ok(Self {
            degree,
            family: Family::Lagrange {
                nodes: nodes.to_vec(),
            },
        })
    }

    /// The pieces of the uniform B-splines that are not zero on one span.
    pub fn b_spline(degree: usize) -> Self {
        Self {
            degree,
            family: Family::BSpline,
        }
    }

    /// One less than the number of functions.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// Each function's value at `t`.
    pub fn weights(&self, t: f64) -> Vec<f64> {
        self.functions(t)
    }

    /// B: a row for each function, and a column for each power of `t`.
    pub fn matrix(&self) -> Matrix {
        let functions = self.functions(Polynomial::t());
        Matrix::from_fn(functions.len(), functions.len(), |i, power| {
            functions[i].coefficient(power)
        })
    }

    /// The matrix M for which coefficients G in this basis are G·M in `other`.
    ///
    /// # Errors
    /// If the degrees differ, or are so high that no digit would be right.
    pub fn change_to(&self, other: &Self) -> Result<Matrix, BasisError> {
        other.check_count(self.degree + 1)?;
        let from_powers = other.matrix().inverse().ok_or(BasisError::Dependent)?;
        Ok(self.matrix().times(&from_powers))
    }

    /// The coefficients of `bezier` in this basis.
    ///
    /// # Errors
    /// As [`Self::change_to`].
    pub fn coefficients<P: Point>(&self, bezier: &Bezier<P>) -> Result<Vec<P>, BasisError> {
        Self::bernstein(bezier.degree()).convert(bezier.points(), self)
    }

    /// The Bézier that has these coefficients in this basis.
    ///
    /// # Errors
    /// As [`Self::change_to`], or if there is not one coefficient for each function.
    pub fn bezier<P: Point>(&self, coefficients: &[P]) -> Result<Bezier<P>, BasisError> {
        let points = self.convert(coefficients, &Self::bernstein(self.degree))?;
        Bezier::new(points).map_err(|_| BasisError::Overflow)
    }

    /// The Vandermonde matrix: a row for each node, with the weights there.
    pub fn vandermonde(&self, nodes: &[f64]) -> Matrix {
        let rows: Vec<_> = nodes.iter().map(|&node| self.weights(node)).collect();
        Matrix::from_fn(nodes.len(), self.degree + 1, |row, column| {
            rows[row][column]
        })
    }

    /// Solves the Vandermonde system: the coefficients of the curve that is at each
    /// sample's point at its node.
    ///
    /// # Errors
    /// If there is not one sample for each function, or nodes repeat.
    pub fn interpolate<P: Point>(&self, samples: &[(f64, P)]) -> Result<Vec<P>, BasisError> {
        self.check_count(samples.len())?;
        let (nodes, points): (Vec<f64>, Vec<P>) = samples.iter().copied().unzip();
        // The points are a row, so the system is transposed.
        let system = self.vandermonde(&nodes).transposed();
        let inverse = system.inverse().ok_or(BasisError::Nodes)?;
        Ok(inverse.left_multiplied_by(&points))
    }

    fn convert<P: Point>(&self, coefficients: &[P], to: &Self) -> Result<Vec<P>, BasisError> {
        self.check_count(coefficients.len())?;
        Ok(if self == to {
            coefficients.to_vec()
        } else {
            self.change_to(to)?.left_multiplied_by(coefficients)
        })
    }

    /// Checks that there is one coefficient for each function.
    fn check_count(&self, coefficients: usize) -> Result<(), BasisError> {
        if coefficients == self.degree + 1 {
            return Ok(());
        }
        Err(BasisError::Count {
            degree: coefficients.saturating_sub(1),
            count: self.degree + 1,
        })
    }

    fn functions<R: Ring>(&self, t: R) -> Vec<R> {
        match &self.family {
            Family::Monomial => t.powers(self.degree),
            Family::Bernstein { binomials } => functions::bernstein(&t, binomials),
            Family::Hermite => functions::hermite(&t, self.degree),
            Family::Lagrange { nodes } => functions::lagrange(&t, nodes),
            Family::BSpline => functions::b_spline(&t, self.degree),
            Family::Typed(polynomials) => {
                polynomials.iter().map(|function| function.at(&t)).collect()
            }
        }
    }
}

/// Reads polynomials in `t` or `u`, separated by commas, semicolons or line breaks.
impl FromStr for Basis {
    type Err = BasisError;

    fn from_str(text: &str) -> Result<Self, BasisError> {
        let read = |(index, text)| {
            let function = match index {
                ..=MAX_DEGREE => Polynomial::parse(text),
                _ => Err(format!("a typed basis goes up to degree {MAX_DEGREE}")),
            };
            function.map_err(|cause| BasisError::Syntax { index, cause })
        };
        let texts = text
            .split([',', ';', '\n'])
            .filter(|text| !text.trim().is_empty());
        let functions: Vec<_> = texts.enumerate().map(read).collect::<Result<_, _>>()?;
        let degree = functions.iter().map(Polynomial::degree).max().unwrap_or(0);
        let count = functions.len();
        if count <= degree {
            return Err(BasisError::Count { degree, count });
        }
        let basis = Self {
            degree: count - 1,
            family: Family::Typed(functions),
        };
        basis.matrix().inverse().ok_or(BasisError::Dependent)?;
        Ok(basis)
    }
}

//! Curves that are typed: x(t) and y(t), or the zeros of f(x, y).

mod crossings;
mod expression;
mod implicit;
mod lattice;
mod parametric;

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::path::Piece;
use super::{Bezier, Bounds, CurveError, MAX_COORDINATE, Point, check_range};
pub use expression::Mistake;
pub(crate) use expression::{Expression, Step};

/// What is typed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Form {
    /// A point for each `t`, which may also be written `u`.
    Parametric {
        /// The formula of its x.
        x: String,
        /// The formula of its y.
        y: String,
        /// The first and the last `t`.
        range: [f64; 2],
    },
    /// The points at which a formula of `x` and `y` changes sign. Where it is negative
    /// is inside.
    Implicit {
        /// The formula.
        f: String,
        /// Where to look.
        bounds: Bounds,
    },
}

impl Form {
    /// The unit circle by its angle.
    pub(crate) fn parametric_circle() -> Self {
        Self::Parametric {
            x: "cos(t)".into(),
            y: "sin(t)".into(),
            range: [0.0, TAU],
        }
    }

    /// The unit circle by its equation.
    pub(crate) fn implicit_circle() -> Self {
        Self::Implicit {
            f: "x^2 + y^2 - 1".into(),
            bounds: Bounds::at(DVec2::ZERO).padded(DVec2::splat(2.0)),
        }
    }
}

/// A named number that formulas can use.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(
    deny_unknown_fields,
    expecting = "a slider like {\"name\": \"a\", \"value\": 1, \"range\": [0, 2]}"
)]
#[non_exhaustive]
pub struct Slider {
    /// What formulas call it.
    pub name: String,
    /// What it stands for.
    pub value: f64,
    /// The ends of its track.
    #[serde(default = "Slider::usual_range")]
    pub range: [f64; 2],
    /// Whether the sandbox draws the grid that its range and that of `t` span.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub grid: bool,
}

impl Slider {
    /// A slider from −5 to 5.
    pub fn new(name: impl Into<String>, value: f64) -> Self {
        Self {
            name: name.into(),
            value,
            range: Self::usual_range(),
            grid: false,
        }
    }

    fn validate(&self, names: &[&str]) -> Result<(), CurveError> {
        let [from, to] = self.range;
        [self.value, from, to]
            .into_iter()
            .try_for_each(|number| check_range(number, MAX_COORDINATE))?;
        // A slider may take over the second name of `t`.
        let is_taken =
            |(index, &name): (usize, &&str)| name == self.name && (index, name) != (1, "u");
        if names.iter().enumerate().any(is_taken) || !expression::is_free_name(&self.name) {
            return Err(CurveError::SliderName {
                name: self.name.clone(),
            });
        }
        Ok(())
    }

    fn usual_range() -> [f64; 2] {
        [-5.0, 5.0]
    }
}

/// A curve given by formulas. It is traced when it is made, so it always has a shape.
///
/// Its one anchor is the origin of the formulas' coordinates.
///
/// ```
/// use curveyard::geometry::{Curve, Equation, Form, Slider};
///
/// let range = [0.0, std::f64::consts::TAU];
/// let cycloid = Form::Parametric { x: "r(t - sin(t))".into(), y: "r(1 - cos(t))".into(), range };
/// let arch = Curve::from(Equation::new(cycloid, vec![Slider::new("r", 2.0)])?).path()?;
/// // One arch is eight radii long.
/// assert!((arch.length() - 16.0).abs() < 1e-6);
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Equation {
    form: Form,
    sliders: Vec<Slider>,
    /// The map from the formulas' coordinates to the curve's.
    pub placement: DAffine2,
    /// Whether it runs backwards. Forwards, an implicit curve starts with the inside on
    /// its left.
    pub reversed: bool,
    trace: Arc<Trace>,
}

#[derive(Debug)]
struct Trace {
    formulas: Vec<Expression>,
    pieces: Vec<Piece>,
    closed: bool,
    inside: Vec<[DVec2; 3]>,
}

impl PartialEq for Equation {
    fn eq(&self, other: &Self) -> bool {
        (&self.form, &self.sliders, self.placement, self.reversed)
            == (&other.form, &other.sliders, other.placement, other.reversed)
    }
}

impl Equation {
    /// Reads and traces `form`.
    ///
    /// # Errors
    /// If a formula has a mistake or gives no curve, or a name or a number is not
    /// valid.
    pub fn new(form: Form, sliders: Vec<Slider>) -> Result<Self, CurveError> {
        let (mut names, texts, extent) = match &form {
            Form::Parametric { x, y, range } => (
                vec!["t", "u"],
                vec![("x", x), ("y", y)],
                [DVec2::from(*range); 2],
            ),
            Form::Implicit { f, bounds } => {
                (vec!["x", "y"], vec![("f", f)], [bounds.min, bounds.max])
            }
        };
        extent
            .iter()
            .try_for_each(|&corner| check_range(corner, MAX_COORDINATE))?;
        for slider in &sliders {
            slider.validate(&names)?;
            names.push(&slider.name);
        }
        let parse = |&(formula, text): &(&'static str, &String)| {
            Expression::parse(text, &names)
                .map_err(|mistake| CurveError::Formula { formula, mistake })
        };
        let formulas: Vec<_> = texts.iter().map(parse).collect::<Result<_, _>>()?;
        let (mut pieces, inside) = match form {
            Form::Parametric {
                range: [from, to], ..
            } => {
                let coordinate =
                    |axis: usize, t: f64| value(&formulas[axis], DVec2::splat(t), &sliders);
                let at = |t: f64| DVec2::new(coordinate(0, t), coordinate(1, t));
                (
                    parametric::trace(|share| at(from.mix(to, share)))?,
                    Vec::new(),
                )
            }
            Form::Implicit { bounds, .. } if !bounds.min.cmplt(bounds.max).all() => {
                return Err(CurveError::NoArea);
            }
            Form::Implicit { bounds, .. } => {
                let f = |at: DVec2| value(&formulas[0], at, &sliders);
                let contours = lattice::contours(&f, bounds)?;
                (
                    implicit::follow(&f, &contours.chains, bounds)?,
                    contours.inside,
                )
            }
        };
        let closed = close(&mut pieces);
        let trace = Trace {
            formulas,
            pieces,
            closed,
            inside,
        };
        Ok(Self {
            form,
            sliders,
            placement: DAffine2::IDENTITY,
            reversed: false,
            trace: trace.into(),
        })
    }

    /// Other formulas or sliders, in the same place and direction.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub(crate) fn retyped(&self, form: Form, sliders: Vec<Slider>) -> Result<Self, CurveError> {
        Ok(Self {
            placement: self.placement,
            reversed: self.reversed,
            ..Self::new(form, sliders)?
        })
    }

    /// What was typed.
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// Its sliders.
    pub fn sliders(&self) -> &[Slider] {
        &self.sliders
    }

    /// For an implicit curve, f at a point of the curve's space.
    pub fn value_at(&self, point: DVec2) -> Option<f64> {
        let [f] = &self.trace.formulas[..] else {
            return None;
        };
        Some(value(
            f,
            self.placement.inverse().transform_point2(point),
            &self.sliders,
        ))
    }

    /// For a parametric curve, its point at the formulas' `t`, were the sliders at
    /// `values`.
    pub(crate) fn point_with(&self, t: f64, values: impl Fn(&Slider) -> f64) -> Option<DVec2> {
        let [x, y] = &self.trace.formulas[..] else {
            return None;
        };
        let variable = |index: usize| {
            index
                .checked_sub(2)
                .map_or(t, |slider| values(&self.sliders[slider]))
        };
        let point = self
            .placement
            .transform_point2(DVec2::new(x.value(variable), y.value(variable)));
        point.is_finite().then_some(point)
    }

    /// Triangles that cover where an implicit curve's f is negative, to a cell of its
    /// lattice.
    pub(crate) fn inside(&self) -> impl Iterator<Item = [DVec2; 3]> {
        self.trace
            .inside
            .iter()
            .map(|corners| corners.map(|corner| self.placement.transform_point2(corner)))
    }

    pub(super) fn is_closed(&self) -> bool {
        self.trace.closed
    }

    pub(super) fn segment_count(&self) -> usize {
        self.trace.pieces.len()
    }

    pub(super) fn pieces(&self) -> Vec<Piece> {
        let place = |bezier: &Bezier| {
            Bezier::of(
                bezier
                    .points()
                    .iter()
                    .map(|&p| self.placement.transform_point2(p)),
            )
        };
        let pieces = &self.trace.pieces;
        if !self.reversed {
            return pieces
                .iter()
                .map(|(bezier, t)| (place(bezier), *t))
                .collect();
        }
        let start = |index: usize| index.checked_sub(1).map_or(0.0, |before| pieces[before].1);
        (0..pieces.len())
            .rev()
            .map(|index| (place(&pieces[index].0).reversed(), 1.0 - start(index)))
            .collect()
    }
}

/// A formula's value with its first two names at `at`.
fn value(formula: &Expression, at: DVec2, sliders: &[Slider]) -> f64 {
    formula.value(|index| {
        index
            .checked_sub(2)
            .map_or_else(|| at[index], |slider| sliders[slider].value)
    })
}

/// Makes pieces that are one loop but for rounding end exactly at their start, and says
/// if they are.
fn close(pieces: &mut [Piece]) -> bool {
    let start = pieces[0].0.start();
    let size = pieces
        .iter()
        .map(|(bezier, _)| bezier.position(0.5).distance(start))
        .fold(0.0, f64::max);
    let is_one_run = pieces
        .windows(2)
        .all(|pair| pair[0].0.end() == pair[1].0.start());
    let last = &mut pieces[pieces.len() - 1].0;
    let closed = is_one_run && last.degree() > 0 && last.end().distance(start) < 1e-9 * size;
    if closed {
        *last = Bezier::of(
            last.points()[..last.degree()]
                .iter()
                .copied()
                .chain([start]),
        );
    }
    closed
}

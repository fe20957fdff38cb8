//! Curves given by formulas: parametric, x(t) and y(t), or implicit, f(x, y) = 0.
//!
//! `parser` reads a formula into an `expression`. `parametric` approximates the first
//! form by quintics. For the second, `marching_squares` finds points of the curve on a
//! `grid`, `implicit` puts cubics through them, and `crossings` reconnects those where
//! the curve crosses itself.

mod crossings;
mod expression;
mod grid;
mod implicit;
mod marching_squares;
mod parametric;
mod parser;

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine2, DVec2};
use serde::{Deserialize, Serialize};

use super::path::Piece;
use super::{Bezier, Bounds, CurveError, MAX_COORDINATE, Point, check_range};
pub(crate) use expression::{Expression, Step};

use grid::Grid;
pub use parser::Mistake;

/// A formula's variables are the form's own two, `t` and `u` or `x` and `y`, and then
/// the sliders.
const FIRST_SLIDER: usize = 2;
/// A curve is closed if its ends are nearer than this fraction of its size, which
/// allows for the rounding in a period like 2π.
const CLOSING_TOLERANCE: f64 = 1e-9;

/// The formulas of an [`Equation`], parametric or implicit.
#[doc(alias = "Formula")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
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

/// A parameter: a named number that formulas can use.
#[doc(alias = "Parameter")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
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
    #[serde(default = "Slider::default_range")]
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
            range: Self::default_range(),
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
        if names.iter().enumerate().any(is_taken) || !parser::is_variable_name(&self.name) {
            return Err(CurveError::SliderName {
                name: self.name.clone(),
            });
        }
        Ok(())
    }

    fn default_range() -> [f64; 2] {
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
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub struct Equation {
    form: Form,
    sliders: Vec<Slider>,
    /// The transform from the formulas' coordinates to the curve's.
    #[doc(alias = "transform")]
    pub placement: DAffine2,
    /// Whether it runs backwards. Forwards, an implicit curve starts with the inside on
    /// its left.
    pub reversed: bool,
    /// Reflection may write the form and the sliders, so read this through
    /// [`Self::trace`].
    #[cfg_attr(feature = "ecs", reflect(ignore, clone))]
    cached: Arc<Trace>,
}

/// All that is computed from the form and the sliders, in the formulas' coordinates.
#[derive(Debug, Default)]
struct Trace {
    /// The form and the sliders that it is of.
    source: Option<(Form, Vec<Slider>)>,
    /// Why they have no curve. The rest is then empty.
    error: Option<CurveError>,
    formulas: Vec<Expression>,
    pieces: Vec<Piece>,
    closed: bool,
    /// Triangles that cover where an implicit curve's f is negative.
    inside: Vec<[DVec2; 3]>,
}

impl Trace {
    fn new(form: &Form, sliders: &[Slider]) -> Result<Self, CurveError> {
        let formulas = parse_formulas(form, sliders)?;
        let (mut pieces, inside) = match *form {
            Form::Parametric {
                range: [from, to], ..
            } => {
                let point_at = |fraction: f64| {
                    let t_and_u = DVec2::splat(from.mix(to, fraction));
                    let x = evaluate(&formulas[0], t_and_u, sliders);
                    let y = evaluate(&formulas[1], t_and_u, sliders);
                    DVec2::new(x, y)
                };
                (parametric::trace(point_at)?, Vec::new())
            }
            Form::Implicit { bounds, .. } => {
                if !bounds.min.cmplt(bounds.max).all() {
                    return Err(CurveError::NoArea);
                }
                let f = |at: DVec2| evaluate(&formulas[0], at, sliders);
                let contours = marching_squares::contours(&Grid::new(&f, bounds))?;
                let pieces = implicit::trace(&f, &contours.chains, bounds)?;
                (pieces, contours.inside)
            }
        };
        let closed = close_if_loop(&mut pieces);
        Ok(Self {
            source: Some((form.clone(), sliders.to_vec())),
            error: None,
            formulas,
            pieces,
            closed,
            inside,
        })
    }
}

impl PartialEq for Equation {
    fn eq(&self, other: &Self) -> bool {
        // The trace follows from the rest.
        self.form == other.form
            && self.sliders == other.sliders
            && self.placement == other.placement
            && self.reversed == other.reversed
    }
}

impl Equation {
    /// Reads and traces `form`.
    ///
    /// # Errors
    /// If a formula has a mistake or gives no curve, or a name or a number is not
    /// valid.
    pub fn new(form: Form, sliders: Vec<Slider>) -> Result<Self, CurveError> {
        let trace = Trace::new(&form, &sliders)?;
        Ok(Self {
            form,
            sliders,
            placement: DAffine2::IDENTITY,
            reversed: false,
            cached: trace.into(),
        })
    }

    /// The trace of the form and the sliders as they are now.
    fn trace(&self) -> Arc<Trace> {
        if let Some((form, sliders)) = &self.cached.source
            && *form == self.form
            && *sliders == self.sliders
        {
            return Arc::clone(&self.cached);
        }
        let failed = |error| Trace {
            source: Some((self.form.clone(), self.sliders.clone())),
            error: Some(error),
            ..Trace::default()
        };
        Arc::new(Trace::new(&self.form, &self.sliders).unwrap_or_else(failed))
    }

    /// Caches the trace of what reflection has written, which each use would make anew.
    #[cfg(feature = "ecs")]
    pub(crate) fn retrace(&mut self) {
        self.cached = self.trace();
    }

    pub(super) fn validate(&self) -> Result<(), CurveError> {
        let mut entries = self.placement.to_cols_array().into_iter();
        entries.try_for_each(|entry| check_range(entry, MAX_COORDINATE))?;
        self.trace().error.clone().map_or(Ok(()), Err)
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
        let trace = self.trace();
        let [f] = &trace.formulas[..] else {
            return None;
        };
        let local = self.placement.inverse().transform_point2(point);
        Some(evaluate(f, local, &self.sliders))
    }

    /// For a parametric curve, its point at the formulas' `t`, were the sliders at
    /// `values`.
    pub(crate) fn point_with(&self, t: f64, values: impl Fn(&Slider) -> f64) -> Option<DVec2> {
        let trace = self.trace();
        let [x, y] = &trace.formulas[..] else {
            return None;
        };
        let variable = |index: usize| match index.checked_sub(FIRST_SLIDER) {
            Some(slider) => values(&self.sliders[slider]),
            None => t,
        };
        let local = DVec2::new(x.evaluate(variable), y.evaluate(variable));
        let point = self.placement.transform_point2(local);
        point.is_finite().then_some(point)
    }

    /// Triangles that cover where an implicit curve's f is negative, to a cell of its
    /// grid.
    pub(crate) fn inside(&self) -> impl Iterator<Item = [DVec2; 3]> {
        let trace = self.trace();
        let place = |corner| self.placement.transform_point2(corner);
        (0..trace.inside.len()).map(move |index| trace.inside[index].map(place))
    }

    pub(super) fn is_closed(&self) -> bool {
        self.trace().closed
    }

    pub(super) fn segment_count(&self) -> usize {
        self.trace().pieces.len()
    }

    pub(super) fn pieces(&self) -> Vec<Piece> {
        let place = |bezier: &Bezier| {
            let points = bezier.points().iter();
            Bezier::of(points.map(|&point| self.placement.transform_point2(point)))
        };
        let trace = self.trace();
        let pieces = &trace.pieces;
        if !self.reversed {
            return pieces
                .iter()
                .map(|(bezier, t)| (place(bezier), *t))
                .collect();
        }
        // A reversed piece ends where it started, which is where the one before ends.
        let start = |index: usize| index.checked_sub(1).map_or(0.0, |before| pieces[before].1);
        (0..pieces.len())
            .rev()
            .map(|index| (place(&pieces[index].0).reversed(), 1.0 - start(index)))
            .collect()
    }
}

/// Checks the form's numbers and the sliders, and parses the form's formulas.
fn parse_formulas(form: &Form, sliders: &[Slider]) -> Result<Vec<Expression>, CurveError> {
    let (mut names, texts) = match form {
        Form::Parametric { x, y, range } => {
            check_range(DVec2::from(*range), MAX_COORDINATE)?;
            (vec!["t", "u"], vec![("x", x), ("y", y)])
        }
        Form::Implicit { f, bounds } => {
            check_range(bounds.min, MAX_COORDINATE)?;
            check_range(bounds.max, MAX_COORDINATE)?;
            (vec!["x", "y"], vec![("f", f)])
        }
    };
    for slider in sliders {
        slider.validate(&names)?;
        names.push(&slider.name);
    }
    let parse = |(formula, text): (&'static str, &String)| {
        Expression::parse(text, &names).map_err(|mistake| CurveError::Formula { formula, mistake })
    };
    texts.into_iter().map(parse).collect()
}

/// A formula's value with its first two variables at `at`.
fn evaluate(formula: &Expression, at: DVec2, sliders: &[Slider]) -> f64 {
    formula.evaluate(|index| match index.checked_sub(FIRST_SLIDER) {
        Some(slider) => sliders[slider].value,
        None => at[index],
    })
}

/// Makes pieces that are one loop but for rounding end exactly at their start, and says
/// if they are.
fn close_if_loop(pieces: &mut [Piece]) -> bool {
    let start = pieces[0].0.start();
    let size = pieces
        .iter()
        .map(|(bezier, _)| bezier.position(0.5).distance(start))
        .fold(0.0, f64::max);
    let is_one_run = pieces
        .windows(2)
        .all(|pair| pair[0].0.end() == pair[1].0.start());
    let last = &mut pieces[pieces.len() - 1].0;
    let closed =
        is_one_run && last.degree() > 0 && last.end().distance(start) < CLOSING_TOLERANCE * size;
    if closed {
        let kept = &last.points()[..last.degree()];
        *last = Bezier::of(kept.iter().copied().chain([start]));
    }
    closed
}

//! The kinds of curve: their names, and the questions that other code asks about them.
//!
//! No `match` here has a `_` arm, so a new kind doesn't compile until it answers each
//! question.

use super::subdivision::INITIAL_LEVEL;
use super::{BSpline, CatmullRom, Curve, Equation, Form, Hermite, Lagrange, Spline, Subdivision};

/// Which variant of [`Curve`] something is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// [`Curve::Bezier`].
    #[default]
    Bezier,
    /// [`Curve::Spline`].
    Spline,
    /// [`Curve::Hermite`].
    Hermite,
    /// [`Curve::Lagrange`].
    Lagrange,
    /// [`Curve::CatmullRom`].
    CatmullRom,
    /// [`Curve::BSpline`].
    BSpline,
    /// [`Curve::Subdivision`].
    Subdivision,
    /// [`Curve::Equation`] of [`Form::Parametric`].
    Formula,
    /// [`Curve::Equation`] of [`Form::Implicit`].
    Implicit,
}

impl Kind {
    /// Its name in a scene file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Bezier => "bezier",
            Self::Spline => "spline",
            Self::Hermite => "hermite",
            Self::Lagrange => "lagrange",
            Self::CatmullRom => "catmull-rom",
            Self::BSpline => "b-spline",
            Self::Subdivision => "subdivision",
            Self::Formula => "formula",
            Self::Implicit => "implicit",
        }
    }

    /// Whether it is made of knots: points on the curve that each carry tangent
    /// handles.
    pub(crate) fn has_knots(self) -> bool {
        match self {
            Self::Spline | Self::Hermite => true,
            Self::Bezier
            | Self::Lagrange
            | Self::CatmullRom
            | Self::BSpline
            | Self::Subdivision
            | Self::Formula
            | Self::Implicit => false,
        }
    }

    /// Whether the whole curve is a single polynomial, whose degree grows with each
    /// point.
    pub(crate) fn is_one_polynomial(self) -> bool {
        match self {
            Self::Bezier | Self::Lagrange => true,
            Self::Spline
            | Self::Hermite
            | Self::CatmullRom
            | Self::BSpline
            | Self::Subdivision
            | Self::Formula
            | Self::Implicit => false,
        }
    }

    /// Whether each anchor shapes only the few segments near it, so that an edit can
    /// rebuild just those. `local.rs` must handle each kind that says so.
    pub(crate) fn has_local_control(self) -> bool {
        match self {
            Self::Spline | Self::Hermite | Self::CatmullRom | Self::BSpline => true,
            Self::Bezier | Self::Lagrange | Self::Subdivision | Self::Formula | Self::Implicit => {
                false
            }
        }
    }

    /// Whether it is typed as an equation, and so has no control points.
    pub(crate) fn is_typed(self) -> bool {
        match self {
            Self::Formula | Self::Implicit => true,
            Self::Bezier
            | Self::Spline
            | Self::Hermite
            | Self::Lagrange
            | Self::CatmullRom
            | Self::BSpline
            | Self::Subdivision => false,
        }
    }

    /// Whether it passes through its points at parameter values chosen by
    /// [`Nodes`](super::Nodes).
    pub(crate) fn interpolates_at_nodes(self) -> bool {
        match self {
            Self::Lagrange => true,
            Self::Bezier
            | Self::Spline
            | Self::Hermite
            | Self::CatmullRom
            | Self::BSpline
            | Self::Subdivision
            | Self::Formula
            | Self::Implicit => false,
        }
    }

    /// Whether its anchors are where its segments meet, so that anchor `i` is knot `i`
    /// of the spline of the same shape.
    pub(crate) fn has_anchors_at_joints(self) -> bool {
        match self {
            Self::Spline | Self::Hermite | Self::CatmullRom => true,
            Self::Bezier
            | Self::Lagrange
            | Self::BSpline
            | Self::Subdivision
            | Self::Formula
            | Self::Implicit => false,
        }
    }

    /// The curve of this kind that has no points yet. A typed kind starts as the unit
    /// circle.
    pub(crate) fn empty_curve(self) -> Curve {
        let typed =
            |form| Equation::new(form, Vec::new()).map_or(Curve::Bezier(Vec::new()), Curve::from);
        match self {
            Self::Bezier => Curve::Bezier(Vec::new()),
            Self::Spline => Spline::default().into(),
            Self::Hermite => Hermite::default().into(),
            Self::Lagrange => Lagrange::default().into(),
            Self::CatmullRom => CatmullRom::default().into(),
            Self::BSpline => BSpline::default().into(),
            Self::Subdivision => Subdivision {
                level: INITIAL_LEVEL,
                ..Subdivision::default()
            }
            .into(),
            Self::Formula => typed(Form::parametric_circle()),
            Self::Implicit => typed(Form::implicit_circle()),
        }
    }
}

impl Curve {
    /// Which kind it is.
    pub fn kind(&self) -> Kind {
        match self {
            Self::Bezier(_) => Kind::Bezier,
            Self::Spline(_) => Kind::Spline,
            Self::Hermite(_) => Kind::Hermite,
            Self::Lagrange(_) => Kind::Lagrange,
            Self::CatmullRom(_) => Kind::CatmullRom,
            Self::BSpline(_) => Kind::BSpline,
            Self::Subdivision(_) => Kind::Subdivision,
            Self::Equation(equation) => match equation.form() {
                Form::Parametric { .. } => Kind::Formula,
                Form::Implicit { .. } => Kind::Implicit,
            },
        }
    }
}

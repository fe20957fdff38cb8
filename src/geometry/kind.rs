//! The names of the kinds of curve.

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

    /// The curve of this kind that has no points yet. A typed kind starts as the unit
    /// circle.
    pub(crate) fn blank(self) -> Curve {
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
                level: 3,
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
            Self::Equation(equation) if matches!(equation.form(), Form::Implicit { .. }) => {
                Kind::Implicit
            }
            Self::Equation(_) => Kind::Formula,
        }
    }
}

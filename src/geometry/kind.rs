//! The kinds of curve, and turning one into another.

use glam::{DAffine2, DVec2};

use super::{
    BSpline, Bezier, CatmullRom, Continuity, Curve, CurveError, Equation, Form, Hermite, HermiteKnot, Join,
    Knot, Lagrange, Nodes, Path, Spline, Subdivision,
};

/// Shapes that differ by less than this share of their size are the same.
const EXACT: f64 = 1e-9;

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

    /// The curve of this kind that has no points yet. A typed kind starts as the unit circle.
    pub fn blank(self) -> Curve {
        let typed = |form| Equation::new(form, Vec::new()).map_or(Curve::Bezier(Vec::new()), Curve::from);
        match self {
            Self::Bezier => Curve::Bezier(Vec::new()),
            Self::Spline => Spline::default().into(),
            Self::Hermite => Hermite::default().into(),
            Self::Lagrange => Lagrange::default().into(),
            Self::CatmullRom => CatmullRom::default().into(),
            Self::BSpline => BSpline::default().into(),
            Self::Subdivision => Subdivision { level: 3, ..Subdivision::default() }.into(),
            Self::Formula => typed(Form::parametric_circle()),
            Self::Implicit => typed(Form::implicit_circle()),
        }
    }
}

/// The result of [`Curve::convert`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Converted {
    /// The curve of the new kind.
    pub curve: Curve,
    /// About how far the shapes are apart at most, or `None` if they are the same.
    pub deviation: Option<f64>,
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
            Self::Equation(equation) if matches!(equation.form(), Form::Implicit { .. }) => Kind::Implicit,
            Self::Equation(_) => Kind::Formula,
        }
    }

    /// The same shape as another kind of curve, where that kind can have it, and else one near it.
    ///
    /// # Errors
    /// If this curve is not valid, or has too many points for that kind.
    pub fn convert(&self, kind: Kind) -> Result<Converted, CurveError> {
        if kind == self.kind() {
            return self.validate().map(|()| Converted { curve: self.clone(), deviation: None });
        }
        if kind == Kind::Spline {
            return Ok(Converted { curve: self.to_spline()?.into(), deviation: None });
        }
        let path = self.path()?;
        if matches!(kind, Kind::Formula | Kind::Implicit) {
            return Err(CurveError::NoFormula);
        } else if path.has_gaps() {
            return Err(CurveError::Gaps);
        }
        let exact = self
            .exact_candidate(kind, &path)
            .filter(|curve| curve.path().is_ok_and(|new| coincide(&path, &new)));
        if let Some(curve) = exact {
            return Ok(Converted { curve, deviation: None });
        }
        let curve = through_samples(kind, &path);
        let new = curve.path()?;
        let reach = |from: &Path, to: &Path| {
            (0..=256).map(|i| to.nearest(from.at(f64::from(i) / 256.0).position()).gap).fold(0.0, f64::max)
        };
        let deviation = reach(&path, &new).max(reach(&new, &path));
        Ok(Converted { curve, deviation: (!coincide(&path, &new)).then_some(deviation) })
    }

    /// The control data that gives the same polynomials, if any does.
    fn exact_candidate(&self, kind: Kind, path: &Path) -> Option<Self> {
        let (first, closed) = (path.segments()[0].bezier(), path.is_closed());
        let count = path.segments().len();
        let last = path.segments()[count - 1].bezier();
        // Each knot with its velocity, and for an open curve the end too.
        let leaving =
            path.segments().iter().map(|segment| (segment.bezier().start(), segment.bezier().velocity(0.0)));
        let knots: Vec<_> = leaving.chain((!closed).then(|| (last.end(), last.velocity(1.0)))).collect();
        Some(match (kind, self) {
            (Kind::Bezier, Self::Lagrange(lagrange)) => {
                Self::Bezier(lagrange.as_one_bezier().ok()?.points().to_vec())
            }
            (Kind::Bezier, _) => Self::Bezier(first.points().to_vec()),
            (Kind::Lagrange, _) => {
                let nodes = if first.degree() > 8 { Nodes::Chebyshev } else { Nodes::Uniform };
                let mut lagrange = Lagrange { points: first.points().to_vec(), nodes };
                lagrange.points = lagrange.parameters().into_iter().map(|t| first.position(t)).collect();
                lagrange.into()
            }
            (Kind::Hermite, _) => Hermite {
                knots: knots.iter().map(|&(at, velocity)| HermiteKnot::new(at, velocity)).collect(),
                closed,
            }
            .into(),
            (Kind::CatmullRom, _) => {
                let span =
                    if closed { knots.get(1)?.0 - last.start() } else { 2.0 * (first.end() - first.start()) };
                let tension = knots[0].1.length() / span.length();
                CatmullRom { points: knots.iter().map(|&(at, _)| at).collect(), tension, closed }.into()
            }
            (Kind::BSpline, _) => {
                // A control point's blossom at its knot: position less a sixth of the acceleration.
                let pull = |bezier: &Bezier, t| bezier.position(t) - bezier.acceleration(t) / 6.0;
                let inner = path.segments().iter().map(|segment| pull(segment.bezier(), 0.0));
                let mut points: Vec<_> = inner.collect();
                if closed {
                    points.rotate_right(1);
                } else {
                    points.push(pull(last, 1.0));
                    points.insert(0, points[1] - 2.0 * first.velocity(0.0));
                    points.push(points[count] + 2.0 * last.velocity(1.0));
                }
                BSpline { points, closed }.into()
            }
            (Kind::Subdivision, _) => Subdivision {
                points: knots.iter().map(|&(at, _)| at).collect(),
                closed,
                ..Subdivision::default()
            }
            .into(),
            (Kind::Spline | Kind::Formula | Kind::Implicit, _) => return None,
        })
    }

    /// The spline of exactly the same shape, with each join marked as what it measures.
    ///
    /// # Errors
    /// As [`Self::validate`], or if the curve has a gap.
    pub fn to_spline(&self) -> Result<Spline, CurveError> {
        if let Self::Spline(spline) = self {
            return self.validate().map(|()| spline.clone());
        }
        let pieces = self.pieces(DAffine2::IDENTITY)?;
        let segments: Vec<&Bezier> = pieces.iter().map(|(bezier, _)| bezier).collect();
        if segments.windows(2).any(|pair| pair[0].end() != pair[1].start()) {
            return Err(CurveError::Gaps);
        }
        let last = segments[segments.len() - 1];
        let arriving =
            std::iter::once(self.is_closed().then_some(last)).chain(segments.iter().copied().map(Some));
        let knots = segments.iter().zip(arriving).filter(|(leaving, _)| leaving.degree() > 0).map(
            |(leaving, arriving)| {
                let join = match arriving
                    .map_or(Continuity::C0, |arriving| Continuity::between(arriving, leaving))
                {
                    Continuity::C0 => Join::Corner,
                    Continuity::G1 | Continuity::G2 => Join::G1,
                    Continuity::C1 | Continuity::C2 => Join::C1,
                };
                Knot::new(leaving.start(), join).with_controls(&leaving.points()[1..leaving.degree()])
            },
        );
        let end = (!self.is_closed()).then(|| Knot::new(last.end(), Join::Corner));
        Ok(Spline::new(knots.chain(end), self.is_closed()))
    }
}

/// Whether two paths are at the same place at every `t`.
fn coincide(a: &Path, b: &Path) -> bool {
    let count =
        |path: &Path| path.segments().iter().map(|segment| segment.bezier().degree() + 1).sum::<usize>();
    let (samples, size) = (count(a) + count(b), a.bounds().size().length());
    let gap = |i: usize| {
        a.at(i as f64 / samples as f64).position().distance(b.at(i as f64 / samples as f64).position())
    };
    a.is_closed() == b.is_closed() && (0..=samples).all(|i| gap(i) <= EXACT * size)
}

/// A curve of `kind` made from the knots of `path`, and more samples if those are few.
fn through_samples(kind: Kind, path: &Path) -> Curve {
    let (closed, segments) = (path.is_closed(), path.segments().len());
    let steps = segments * if kind == Kind::Bezier { 16 } else { 8_usize }.div_ceil(segments);
    let places = || (0..=steps).map(|i| path.at(i as f64 / steps as f64));
    let once = steps + usize::from(!closed);
    let points = |count: usize| places().take(count).map(|place| place.position()).collect::<Vec<DVec2>>();
    match kind {
        Kind::Bezier | Kind::Spline | Kind::Formula | Kind::Implicit => Curve::Bezier(points(steps + 1)),
        Kind::Subdivision => {
            Subdivision { points: points(once), closed, rule: super::Rule::FourPoint, level: 3 }.into()
        }
        Kind::Lagrange => {
            let mut lagrange = Lagrange { points: points(steps + 1), nodes: Nodes::Chebyshev };
            lagrange.points = lagrange.parameters().into_iter().map(|t| path.at(t).position()).collect();
            lagrange.into()
        }
        Kind::Hermite => {
            let knots = places()
                .take(once)
                .map(|place| HermiteKnot::new(place.position(), place.velocity() / steps as f64));
            Hermite { knots: knots.collect(), closed }.into()
        }
        Kind::CatmullRom => CatmullRom { points: points(once), closed, ..CatmullRom::default() }.into(),
        Kind::BSpline => {
            let mut points = points(once);
            if !closed {
                // Mirrored points beyond the ends make the curve reach them.
                points.push(2.0 * points[steps] - points[steps - 1]);
                points.insert(0, 2.0 * points[0] - points[1]);
            }
            BSpline { points, closed }.into()
        }
    }
}

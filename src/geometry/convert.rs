//! Turning one kind of curve into another.

use glam::{DAffine2, DVec2};

use super::{
    BSpline, Bezier, CatmullRom, Continuity, Curve, CurveError, Hermite, HermiteKnot, Join, Kind,
    Knot, Lagrange, Nodes, Path, Rule, Spline, Subdivision,
};

/// Shapes that differ by less than this share of their size are the same.
const EXACT: f64 = 1e-9;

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
    /// The same shape as another kind of curve, where that kind can have it, and else
    /// one near it.
    ///
    /// # Errors
    /// If this curve is not valid, has gaps or too many points for that kind, or that
    /// kind is typed.
    pub fn convert(&self, kind: Kind) -> Result<Converted, CurveError> {
        if kind == self.kind() {
            return self.validate().map(|()| Converted {
                curve: self.clone(),
                deviation: None,
            });
        }
        if kind == Kind::Spline {
            return Ok(Converted {
                curve: self.to_spline()?.into(),
                deviation: None,
            });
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
            return Ok(Converted {
                curve,
                deviation: None,
            });
        }
        let curve = through_samples(kind, &path);
        let new = curve.path()?;
        let reach = |from: &Path, to: &Path| {
            (0..=256)
                .map(|i| to.nearest(from.at(f64::from(i) / 256.0).position()).gap)
                .fold(0.0, f64::max)
        };
        let deviation = reach(&path, &new).max(reach(&new, &path));
        Ok(Converted {
            curve,
            deviation: (!coincide(&path, &new)).then_some(deviation),
        })
    }

    /// The control data that gives the same polynomials, if any does.
    fn exact_candidate(&self, kind: Kind, path: &Path) -> Option<Self> {
        let (first, closed) = (path.segments()[0].bezier(), path.is_closed());
        let count = path.segments().len();
        let last = path.segments()[count - 1].bezier();
        // Each knot with its velocity, and for an open curve the end too.
        let leaving = path
            .beziers()
            .map(|bezier| (bezier.start(), bezier.velocity(0.0)));
        let knots: Vec<_> = leaving
            .chain((!closed).then(|| (last.end(), last.velocity(1.0))))
            .collect();
        Some(match (kind, self) {
            (Kind::Bezier, Self::Lagrange(lagrange)) => {
                Self::Bezier(lagrange.as_one_bezier().ok()?.points().to_vec())
            }
            (Kind::Bezier, _) => Self::Bezier(first.points().to_vec()),
            (Kind::Lagrange, _) => {
                let nodes = if first.degree() > 8 {
                    Nodes::Chebyshev
                } else {
                    Nodes::Uniform
                };
                let mut lagrange = Lagrange {
                    points: first.points().to_vec(),
                    nodes,
                };
                lagrange.points = lagrange
                    .parameters()
                    .into_iter()
                    .map(|t| first.position(t))
                    .collect();
                lagrange.into()
            }
            (Kind::Hermite, _) => Hermite {
                knots: knots
                    .iter()
                    .map(|&(at, velocity)| HermiteKnot::new(at, velocity))
                    .collect(),
                closed,
            }
            .into(),
            (Kind::CatmullRom, _) => {
                let span = if closed {
                    knots.get(1)?.0 - last.start()
                } else {
                    2.0 * (first.end() - first.start())
                };
                let tension = knots[0].1.length() / span.length();
                CatmullRom {
                    points: knots.iter().map(|&(at, _)| at).collect(),
                    tension,
                    closed,
                }
                .into()
            }
            (Kind::BSpline, _) => {
                // A control point's blossom at its knot: position less a sixth of the
                // acceleration.
                let pull = |bezier: &Bezier, t| bezier.position(t) - bezier.acceleration(t) / 6.0;
                let mut points: Vec<_> = path.beziers().map(|bezier| pull(bezier, 0.0)).collect();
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
        if segments
            .windows(2)
            .any(|pair| pair[0].end() != pair[1].start())
        {
            return Err(CurveError::Gaps);
        }
        let last = segments[segments.len() - 1];
        let mut arriving = self.is_closed().then_some(last);
        let mut knots = Vec::new();
        for leaving in segments.into_iter().filter(|segment| segment.degree() > 0) {
            let join = match arriving
                .replace(leaving)
                .map(|arriving| Continuity::between(arriving, leaving))
            {
                None | Some(Continuity::C0) => Join::Corner,
                Some(Continuity::G1 | Continuity::G2) => Join::G1,
                Some(Continuity::C1 | Continuity::C2) => Join::C1,
            };
            knots.push(
                Knot::new(leaving.start(), join)
                    .with_controls(&leaving.points()[1..leaving.degree()]),
            );
        }
        knots.extend((!self.is_closed()).then(|| Knot::new(last.end(), Join::Corner)));
        Ok(Spline::new(knots, self.is_closed()))
    }
}

/// Whether two paths are at the same place at every `t`.
fn coincide(a: &Path, b: &Path) -> bool {
    let count = |path: &Path| {
        path.beziers()
            .map(|bezier| bezier.degree() + 1)
            .sum::<usize>()
    };
    let (samples, size) = (count(a) + count(b), a.bounds().size().length());
    let gap = |i: usize| {
        a.at(i as f64 / samples as f64)
            .position()
            .distance(b.at(i as f64 / samples as f64).position())
    };
    a.is_closed() == b.is_closed() && (0..=samples).all(|i| gap(i) <= EXACT * size)
}

/// A curve of `kind` made from the knots of `path`, and more samples if those are few.
fn through_samples(kind: Kind, path: &Path) -> Curve {
    let (closed, segments) = (path.is_closed(), path.segments().len());
    // A Bézier is only pulled by its points, so it takes more of them to come as near.
    let fewest: usize = if kind == Kind::Bezier { 16 } else { 8 };
    let steps = fewest.next_multiple_of(segments);
    let places = || (0..=steps).map(|i| path.at(i as f64 / steps as f64));
    // A loop's last place is its first again.
    let once = steps + usize::from(!closed);
    let points = |count: usize| {
        places()
            .take(count)
            .map(|place| place.position())
            .collect::<Vec<DVec2>>()
    };
    match kind {
        Kind::Bezier | Kind::Spline | Kind::Formula | Kind::Implicit => {
            Curve::Bezier(points(steps + 1))
        }
        Kind::Subdivision => Subdivision {
            points: points(once),
            closed,
            rule: Rule::FourPoint,
            level: 3,
        }
        .into(),
        Kind::Lagrange => {
            let mut lagrange = Lagrange {
                points: points(steps + 1),
                nodes: Nodes::Chebyshev,
            };
            lagrange.points = lagrange
                .parameters()
                .into_iter()
                .map(|t| path.at(t).position())
                .collect();
            lagrange.into()
        }
        Kind::Hermite => {
            let knots = places()
                .take(once)
                .map(|place| HermiteKnot::new(place.position(), place.velocity() / steps as f64));
            Hermite {
                knots: knots.collect(),
                closed,
            }
            .into()
        }
        Kind::CatmullRom => CatmullRom {
            points: points(once),
            closed,
            ..CatmullRom::default()
        }
        .into(),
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

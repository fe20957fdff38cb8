//! Converting one kind of curve into another: by an exact change of basis where there
//! is one, and otherwise by resampling.

use glam::{DAffine2, DVec2};

use super::subdivision::INITIAL_LEVEL;
use super::{
    BSpline, Bezier, CatmullRom, Continuity, Curve, CurveError, Hermite, HermiteKnot, Join, Kind,
    Knot, Lagrange, Nodes, Path, Rule, Spline, Subdivision,
};

/// Shapes that differ by less than this share of their size are the same.
const SAME_SHAPE_TOLERANCE: f64 = 1e-9;
/// The steps of `t` at which a conversion's deviation is estimated.
const DEVIATION_STEPS: u32 = 256;
/// The fewest steps of `t` at which a curve is resampled.
const MIN_STEPS: usize = 8;
/// The same for a Bézier, which only approximates its points, and so needs more of them
/// to come as near.
const MIN_BEZIER_STEPS: usize = 16;
/// Above this degree, a Lagrange curve gets Chebyshev nodes, since interpolation at
/// uniform ones grows ill-conditioned.
const MAX_UNIFORM_DEGREE: usize = 8;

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
    /// kind is an equation.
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
        if kind.is_typed() {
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
        let curve = resampled(kind, &path);
        let new = curve.path()?;
        let deviation = directed_distance(&path, &new).max(directed_distance(&new, &path));
        Ok(Converted {
            curve,
            deviation: (!coincide(&path, &new)).then_some(deviation),
        })
    }

    /// The control data of `kind` that gives the same polynomials, if any does. It may
    /// also return data that doesn't, so the caller must compare the shapes.
    fn exact_candidate(&self, kind: Kind, path: &Path) -> Option<Self> {
        let [first, _] = end_segments(path);
        let closed = path.is_closed();
        let knots = knots_with_velocities(path);
        Some(match kind {
            Kind::Bezier => match self {
                // Its path may be the one polynomial in several pieces.
                Self::Lagrange(lagrange) => {
                    Self::Bezier(lagrange.as_one_bezier().ok()?.points().to_vec())
                }
                _ => Self::Bezier(first.points().to_vec()),
            },
            Kind::Lagrange => {
                let nodes = if first.degree() > MAX_UNIFORM_DEGREE {
                    Nodes::Chebyshev
                } else {
                    Nodes::Uniform
                };
                interpolant(first.points().len(), nodes, |t| first.position(t)).into()
            }
            Kind::Hermite => {
                let knots = knots
                    .iter()
                    .map(|&(at, velocity)| HermiteKnot::new(at, velocity));
                Hermite::new(knots, closed).into()
            }
            Kind::CatmullRom => catmull_rom_candidate(path, &knots)?.into(),
            Kind::BSpline => b_spline_candidate(path).into(),
            Kind::Subdivision => Subdivision {
                points: knots.iter().map(|&(at, _)| at).collect(),
                closed,
                ..Subdivision::default()
            }
            .into(),
            Kind::Spline | Kind::Formula | Kind::Implicit => return None,
        })
    }

    /// The spline of exactly the same shape, with each join set to its measured
    /// continuity.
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
            let continuity = arriving.map(|arriving| Continuity::between(arriving, leaving));
            let join = match continuity {
                None | Some(Continuity::C0) => Join::Corner,
                Some(Continuity::G1 | Continuity::G2) => Join::G1,
                Some(Continuity::C1 | Continuity::C2) => Join::C1,
            };
            let controls = &leaving.points()[1..leaving.degree()];
            knots.push(Knot::new(leaving.start(), join).with_controls(controls));
            arriving = Some(leaving);
        }
        if !self.is_closed() {
            knots.push(Knot::new(last.end(), Join::Corner));
        }
        Ok(Spline::new(knots, self.is_closed()))
    }
}

/// The first segment and the last.
fn end_segments(path: &Path) -> [&Bezier; 2] {
    let segments = path.segments();
    [segments[0].bezier(), segments[segments.len() - 1].bezier()]
}

/// The position and velocity at the start of each segment, and at an open path's end.
fn knots_with_velocities(path: &Path) -> Vec<(DVec2, DVec2)> {
    let [_, last] = end_segments(path);
    let starts = path
        .beziers()
        .map(|bezier| (bezier.start(), bezier.velocity(0.0)));
    let end = (!path.is_closed()).then(|| (last.end(), last.velocity(1.0)));
    starts.chain(end).collect()
}

/// The cardinal spline through `knots`, with the tension that the first one implies.
fn catmull_rom_candidate(path: &Path, knots: &[(DVec2, DVec2)]) -> Option<CatmullRom> {
    let [first, last] = end_segments(path);
    let between_neighbours = if path.is_closed() {
        let (second, _) = *knots.get(1)?;
        second - last.start()
    } else {
        2.0 * (first.end() - first.start())
    };
    let (_, velocity) = knots[0];
    Some(CatmullRom {
        points: knots.iter().map(|&(at, _)| at).collect(),
        tension: velocity.length() / between_neighbours.length(),
        closed: path.is_closed(),
    })
}

/// The de Boor points that `path` has if it is a uniform cubic B-spline.
fn b_spline_candidate(path: &Path) -> BSpline {
    let [first, last] = end_segments(path);
    let closed = path.is_closed();
    // The blossom at a knot: position less a sixth of the acceleration.
    let de_boor_point = |bezier: &Bezier, t| bezier.position(t) - bezier.acceleration(t) / 6.0;
    let mut points: Vec<_> = path
        .beziers()
        .map(|bezier| de_boor_point(bezier, 0.0))
        .collect();
    if closed {
        // Segment i starts beside point i + 1.
        points.rotate_right(1);
    } else {
        points.push(de_boor_point(last, 1.0));
        // The velocity at a knot is half the step between its two neighbouring points,
        // which gives the point beyond each end.
        points.insert(0, points[1] - 2.0 * first.velocity(0.0));
        points.push(points[path.segments().len()] + 2.0 * last.velocity(1.0));
    }
    BSpline { points, closed }
}

/// The Lagrange curve that meets `position` at `count` nodes. Their spacing must not
/// depend on the points.
fn interpolant(count: usize, nodes: Nodes, position: impl Fn(f64) -> DVec2) -> Lagrange {
    let mut lagrange = Lagrange::new(vec![DVec2::ZERO; count], nodes);
    lagrange.points = lagrange.parameters().into_iter().map(position).collect();
    lagrange
}

/// The directed Hausdorff distance from one path to another, estimated from samples.
fn directed_distance(from: &Path, to: &Path) -> f64 {
    (0..=DEVIATION_STEPS)
        .map(|i| from.at(f64::from(i) / f64::from(DEVIATION_STEPS)))
        .map(|place| to.nearest(place.position()).gap)
        .fold(0.0, f64::max)
}

/// Whether two paths are at the same place at every `t`.
fn coincide(a: &Path, b: &Path) -> bool {
    let point_count = |path: &Path| {
        path.beziers()
            .map(|bezier| bezier.degree() + 1)
            .sum::<usize>()
    };
    let samples = point_count(a) + point_count(b);
    let tolerance = SAME_SHAPE_TOLERANCE * a.bounds().size().length();
    let agree_at = |i: usize| {
        let t = i as f64 / samples as f64;
        a.at(t).position().distance(b.at(t).position()) <= tolerance
    };
    a.is_closed() == b.is_closed() && (0..=samples).all(agree_at)
}

/// A curve of `kind` made from the knots of `path`, and more samples if those are few.
fn resampled(kind: Kind, path: &Path) -> Curve {
    let closed = path.is_closed();
    let min_steps = if kind == Kind::Bezier {
        MIN_BEZIER_STEPS
    } else {
        MIN_STEPS
    };
    let steps = min_steps.next_multiple_of(path.segments().len());
    // A loop's last sample is its first again.
    let distinct = steps + usize::from(!closed);
    let places = |count: usize| (0..count).map(|i| path.at(i as f64 / steps as f64));
    let points = |count: usize| places(count).map(|place| place.position());
    match kind {
        // `convert` never asks for the last three.
        Kind::Bezier | Kind::Spline | Kind::Formula | Kind::Implicit => {
            Curve::Bezier(points(steps + 1).collect())
        }
        Kind::Subdivision => {
            Subdivision::new(points(distinct), closed, Rule::FourPoint, INITIAL_LEVEL).into()
        }
        Kind::Lagrange => {
            interpolant(steps + 1, Nodes::Chebyshev, |t| path.at(t).position()).into()
        }
        Kind::Hermite => {
            let knots = places(distinct)
                .map(|place| HermiteKnot::new(place.position(), place.velocity() / steps as f64));
            Hermite::new(knots, closed).into()
        }
        Kind::CatmullRom => CatmullRom::new(points(distinct), closed).into(),
        Kind::BSpline => {
            let mut points: Vec<_> = points(distinct).collect();
            if !closed {
                // Mirrored points beyond the ends make the curve reach them.
                points.push(2.0 * points[steps] - points[steps - 1]);
                points.insert(0, 2.0 * points[0] - points[1]);
            }
            BSpline { points, closed }.into()
        }
    }
}

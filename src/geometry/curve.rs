//! The kinds of curve, behind one interface.

use glam::{DAffine2, DVec2};

use super::path::{Piece, equal_shares};
use super::{
    BSpline, Bezier, CatmullRom, Continuity, CurveError, Equation, Hermite, Knot, Lagrange,
    MAX_BEZIER_POINTS, MAX_COORDINATE, MAX_LAGRANGE_POINTS, MAX_TENSION, Path, PointId, Spline,
    Subdivision, check_range,
};

/// The control data of a curve of any kind. [`Curve::path`] makes it something to
/// evaluate.
///
/// ```
/// use curveyard::geometry::{CatmullRom, Curve, PointId, dvec2};
///
/// let points = [dvec2(0.0, 0.0), dvec2(1.0, 1.0), dvec2(2.0, 0.0)];
/// let mut curve = Curve::from(CatmullRom::new(points, false));
/// curve.move_point(PointId::Anchor(1), dvec2(1.0, 3.0));
/// assert_eq!(curve.path()?.at(0.5).position(), dvec2(1.0, 3.0));
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Curve {
    /// One segment of any degree. It passes its first and last points, along the
    /// control polygon.
    Bezier(Vec<DVec2>),
    /// Bézier segments end to end.
    Spline(Spline),
    /// Segments given by positions and velocities.
    Hermite(Hermite),
    /// One polynomial through all its points.
    Lagrange(Lagrange),
    /// Cubics through its points, with computed velocities.
    CatmullRom(CatmullRom),
    /// Cubics that approximate its points.
    BSpline(BSpline),
    /// A polygon that a rule refines.
    Subdivision(Subdivision),
    /// Typed formulas, parametric or implicit.
    Equation(Equation),
}

/// The pattern for the kinds whose control data is a plain list of points.
macro_rules! point_list {
    ($points:pat) => {
        Curve::Bezier($points)
            | Curve::Lagrange(Lagrange {
                points: $points,
                ..
            })
            | Curve::CatmullRom(CatmullRom {
                points: $points,
                ..
            })
            | Curve::BSpline(BSpline {
                points: $points,
                ..
            })
            | Curve::Subdivision(Subdivision {
                points: $points,
                ..
            })
    };
}
pub(super) use point_list;

impl Curve {
    /// Whether the curve is a loop.
    pub fn is_closed(&self) -> bool {
        match self {
            Self::Spline(spline) => spline.is_closed(),
            Self::Hermite(Hermite { closed, .. })
            | Self::CatmullRom(CatmullRom { closed, .. })
            | Self::BSpline(BSpline { closed, .. })
            | Self::Subdivision(Subdivision { closed, .. }) => *closed,
            Self::Equation(equation) => equation.is_closed(),
            Self::Bezier(_) | Self::Lagrange(_) => false,
        }
    }

    /// Opens or closes the curve, unless it is a single polynomial, which is always
    /// open, or an equation.
    pub fn set_closed(&mut self, closed: bool) {
        match self {
            Self::Spline(spline) => spline.set_closed(closed),
            Self::Hermite(hermite) => {
                hermite.make_cubic();
                hermite.closed = closed;
            }
            Self::CatmullRom(CatmullRom { closed: own, .. })
            | Self::BSpline(BSpline { closed: own, .. })
            | Self::Subdivision(Subdivision { closed: own, .. }) => *own = closed,
            Self::Bezier(_) | Self::Lagrange(_) | Self::Equation(_) => {}
        }
    }

    /// How many [anchors](PointId::Anchor) it has.
    pub fn anchor_count(&self) -> usize {
        match self {
            point_list!(points) => points.len(),
            Self::Spline(spline) => spline.knots().len(),
            Self::Hermite(hermite) => hermite.knots.len(),
            Self::Equation(_) => 1,
        }
    }

    /// The anchors before and after one. Each end of an open curve lacks one of them.
    #[cfg(feature = "editor")]
    pub(crate) fn anchor_neighbours(&self, index: usize) -> [Option<usize>; 2] {
        let count = self.anchor_count();
        let has_previous = self.is_closed() || index != 0;
        let has_next = self.is_closed() || index + 1 != count;
        [
            has_previous.then(|| (index + count - 1) % count),
            has_next.then(|| (index + 1) % count),
        ]
    }

    /// How many polynomials it is made of. Its path may have more segments.
    pub fn segment_count(&self) -> usize {
        match self {
            Self::Bezier(_) | Self::Lagrange(_) => 1,
            Self::Equation(equation) => equation.segment_count(),
            Self::Subdivision(polygon) => polygon.beziers().len(),
            Self::BSpline(BSpline {
                points,
                closed: false,
            }) => points.len().saturating_sub(3).max(1),
            Self::Spline(_) | Self::Hermite(_) | Self::CatmullRom(_) | Self::BSpline(_) => self
                .anchor_count()
                .saturating_sub(usize::from(!self.is_closed())),
        }
    }

    /// Checks the control data, without the cost of measuring it.
    ///
    /// # Errors
    /// If it makes no curve, or is past a limit.
    pub fn validate(&self) -> Result<(), CurveError> {
        self.check_control_data()?;
        // Only multiplying it out shows whether a Lagrange curve overflows.
        if let Self::Lagrange(lagrange) = self {
            lagrange.pieces().map(drop)
        } else {
            Ok(())
        }
    }

    fn check_control_data(&self) -> Result<(), CurveError> {
        let at_most = |count, limit| {
            if count > limit {
                Err(CurveError::TooManyPoints { count, limit })
            } else {
                Ok(())
            }
        };
        if self.anchor_count() == 0 {
            return Err(CurveError::Empty);
        }
        let in_range = |point| check_range(point, MAX_COORDINATE);
        match self {
            point_list!(points) => points.iter().copied().try_for_each(in_range)?,
            Self::Spline(spline) => spline.knots().iter().try_for_each(Knot::validate)?,
            Self::Hermite(_) | Self::Equation(_) => {
                self.points().try_for_each(|(_, point)| in_range(point))?
            }
        }
        match self {
            Self::Bezier(points) => at_most(points.len(), MAX_BEZIER_POINTS),
            Self::Spline(_) => Ok(()),
            Self::Hermite(hermite) => hermite.validate(),
            Self::Subdivision(polygon) => polygon.validate(),
            Self::Equation(equation) => equation.validate(),
            Self::CatmullRom(CatmullRom {
                tension: 0.0..=MAX_TENSION,
                ..
            })
            | Self::BSpline(_) => Ok(()),
            Self::CatmullRom(cardinal) => Err(CurveError::Tension {
                value: cardinal.tension,
            }),
            Self::Lagrange(lagrange) => {
                at_most(lagrange.points.len(), MAX_LAGRANGE_POINTS)?;
                lagrange.validate()
            }
        }
    }

    /// Converts the curve to Bézier segments, and measures their lengths.
    ///
    /// # Errors
    /// As [`Self::validate`].
    pub fn path(&self) -> Result<Path, CurveError> {
        self.transformed_path(DAffine2::IDENTITY)
    }

    /// Measures the curve as it is after `transform`.
    ///
    /// # Errors
    /// As [`Self::validate`], or if the transform is not finite.
    pub fn transformed_path(&self, transform: DAffine2) -> Result<Path, CurveError> {
        Path::from_pieces(self.pieces(transform)?, self.is_closed(), |_| None)
    }

    /// Its Bézier segments after `transform`, not yet measured. There is at least one.
    pub(super) fn pieces(&self, transform: DAffine2) -> Result<Vec<Piece>, CurveError> {
        self.check_control_data()?;
        let mut pieces = match self {
            Self::Bezier(points) => vec![(Bezier::of(points.iter().copied()), 1.0)],
            Self::Lagrange(lagrange) => lagrange.pieces()?,
            Self::Equation(equation) => equation.pieces(),
            Self::Spline(_)
            | Self::Hermite(_)
            | Self::CatmullRom(_)
            | Self::BSpline(_)
            | Self::Subdivision(_) => equal_shares(self.joined_segments()),
        };
        // A curve of one point has no segment, so it gets one of degree zero.
        if pieces.is_empty()
            && let Some(only) = self.point(PointId::Anchor(0))
        {
            pieces.push((Bezier::of([only]), 1.0));
        }
        pieces
            .into_iter()
            .map(|(bezier, t)| Ok((bezier.transformed(transform)?, t)))
            .collect()
    }

    /// The segments of a kind that has joins.
    fn joined_segments(&self) -> Vec<Bezier> {
        match self {
            Self::Spline(spline) => spline.beziers(),
            Self::Hermite(hermite) => hermite.beziers(),
            Self::CatmullRom(cardinal) => cardinal.beziers(),
            Self::BSpline(basis) => basis.beziers(),
            Self::Subdivision(polygon) => polygon.beziers(),
            Self::Bezier(_) | Self::Lagrange(_) | Self::Equation(_) => Vec::new(),
        }
    }

    /// For each anchor, the `t` at which the curve passes it, or else is pulled by it
    /// most.
    pub fn anchor_parameters(&self) -> Vec<f64> {
        (0..self.anchor_count())
            .map(self.anchor_parameter())
            .collect()
    }

    /// As [`Self::anchor_parameters`], as a function of the anchor's index, for callers
    /// that need only a few.
    pub(crate) fn anchor_parameter(&self) -> impl Fn(usize) -> f64 {
        let count = self.anchor_count();
        let segments = self.segment_count().max(1) as f64;
        let nodes = if let Self::Lagrange(lagrange) = self {
            lagrange.parameters()
        } else {
            Vec::new()
        };
        move |index| match self {
            Self::Lagrange(_) => nodes.get(index).copied().unwrap_or(1.0),
            // A B-spline's segment i starts beside point i + 1.
            Self::BSpline(basis) if basis.closed => ((index + count - 1) % count) as f64 / segments,
            Self::BSpline(_) if count >= 4 => ((index as f64 - 1.0) / segments).clamp(0.0, 1.0),
            // Bernstein polynomial i of degree n peaks at i / n.
            Self::Bezier(_) | Self::BSpline(_) => index as f64 / (count - 1).max(1) as f64,
            Self::Subdivision(polygon) => {
                let sides = count - usize::from(!polygon.closed);
                index as f64 / sides.max(1) as f64
            }
            Self::Spline(_) | Self::Hermite(_) | Self::CatmullRom(_) | Self::Equation(_) => {
                index as f64 / segments
            }
        }
    }

    /// The last anchor whose [parameter](Self::anchor_parameters) is not above `t`, as a
    /// function of `t`.
    pub(crate) fn anchor_before(&self) -> impl Fn(f64) -> usize {
        let count = self.anchor_count().max(1);
        let t_of = self.anchor_parameter();
        // A closed B-spline starts at its second anchor.
        let first = usize::from(count > 1 && t_of(0) > t_of(1));
        move |t| {
            let mut range = first..first + count;
            while range.len() > 1 {
                let middle = range.start.midpoint(range.end);
                if t_of(middle % count) <= t {
                    range.start = middle;
                } else {
                    range.end = middle;
                }
            }
            range.start % count
        }
    }

    /// The measured continuity of each join, in knot order, so a closed curve's seam
    /// comes first. An equation has no knots, and so no joins.
    pub fn joins(&self) -> Vec<Continuity> {
        let segments = self.joined_segments();
        let seam = segments
            .last()
            .zip(segments.first())
            .filter(|_| self.is_closed());
        let inner = segments.windows(2).map(|pair| (&pair[0], &pair[1]));
        seam.into_iter()
            .chain(inner)
            .map(|(a, b)| Continuity::between(a, b))
            .collect()
    }
}

impl Bezier {
    pub(super) fn transformed(self, map: DAffine2) -> Result<Self, CurveError> {
        if map == DAffine2::IDENTITY {
            Ok(self)
        } else {
            Self::new(self.points().iter().map(|&p| map.transform_point2(p)))
        }
    }
}

macro_rules! from_kind {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Curve {
            fn from(data: $kind) -> Self {
                Self::$kind(data)
            }
        }
    )*};
}

from_kind!(
    Spline,
    Hermite,
    Lagrange,
    CatmullRom,
    BSpline,
    Subdivision,
    Equation
);

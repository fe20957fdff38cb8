//! One Bézier segment of any degree: its derivatives, de Casteljau subdivision, degree
//! elevation and bounding box.

use glam::DVec2;

use super::bernstein::{self, Coefficients};
use super::limits::{LARGEST_COORDINATE, check_range};
use super::roots::quadratic_roots;
use super::{Bounds, CurveError, Point};

/// A generous allowance for the rounding of a derivative, for each degree, relative to
/// the coordinates.
const VELOCITY_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Which one-sided limit to take at a corner or a cusp.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The limit from smaller `t`.
    #[doc(alias = "incoming")]
    Arriving,
    /// The limit from larger `t`.
    #[doc(alias = "outgoing")]
    Leaving,
}

impl Side {
    pub(crate) fn opposite(self) -> Self {
        match self {
            Self::Arriving => Self::Leaving,
            Self::Leaving => Self::Arriving,
        }
    }
}

/// A Bézier segment of any degree: one or more finite control points.
///
/// `t` runs from 0 at the first point to 1 at the last. Values outside extend the
/// polynomial.
///
/// ```
/// use curveyard::geometry::{Bezier, dvec2};
///
/// // The parabola y = x², from 0 to 1.
/// let parabola = Bezier::new([dvec2(0.0, 0.0), dvec2(0.5, 0.0), dvec2(1.0, 1.0)])?;
/// assert_eq!(parabola.position(0.5), dvec2(0.5, 0.25));
/// assert_eq!(parabola.curvature(0.0), 2.0);
/// assert_eq!(parabola.split(0.5).0.end(), dvec2(0.5, 0.25));
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier<P = DVec2> {
    points: Coefficients<P>,
}

impl<P: Point> Bezier<P> {
    /// The segment with these control points.
    ///
    /// # Errors
    /// If there are none, or a coordinate is not a number or is beyond ±1e90.
    pub fn new(points: impl IntoIterator<Item = P>) -> Result<Self, CurveError> {
        let points: Coefficients<P> = points.into_iter().collect();
        if points.is_empty() {
            return Err(CurveError::Empty);
        }
        points
            .iter()
            .try_for_each(|&point| check_range(point, LARGEST_COORDINATE))?;
        Ok(Self { points })
    }

    /// As [`Self::new`] without its checks. There must be at least one point.
    pub(crate) fn of(points: impl IntoIterator<Item = P>) -> Self {
        Self {
            points: points.into_iter().collect(),
        }
    }

    /// The segment with `f` applied to each control point.
    #[inline]
    pub(super) fn mapped(&self, f: impl Fn(P) -> P) -> Self {
        match *self.points() {
            [a, b, c, d] => Self {
                points: [f(a), f(b), f(c), f(d)].into(),
            },
            _ => Self::of(self.points.iter().copied().map(f)),
        }
    }

    /// The control points.
    pub fn points(&self) -> &[P] {
        &self.points
    }

    /// One less than the number of control points.
    pub fn degree(&self) -> usize {
        self.points.len() - 1
    }

    /// The first control point.
    pub fn start(&self) -> P {
        self.points[0]
    }

    /// The last control point.
    pub fn end(&self) -> P {
        self.points[self.degree()]
    }

    /// Evaluates the segment: its point at `t`.
    #[doc(alias = "eval", alias = "evaluate")]
    #[inline(always)]
    pub fn position(&self, t: f64) -> P {
        let p = self.points();
        bernstein::evaluate(p.len() - 1, t, |i| p[i])
    }

    /// The first derivative at `t`.
    #[inline(always)]
    pub fn velocity(&self, t: f64) -> P {
        let p = self.points();
        match p.len() - 1 {
            0 => P::ZERO,
            n => bernstein::evaluate(n - 1, t, |i| p[i + 1] - p[i]) * n as f64,
        }
    }

    /// The second derivative at `t`.
    #[inline]
    pub fn acceleration(&self, t: f64) -> P {
        let p = self.points();
        let second_difference = |i: usize| (p[i + 2] - p[i + 1]) - (p[i + 1] - p[i]);
        match p.len() - 1 {
            0 | 1 => P::ZERO,
            n => bernstein::evaluate(n - 2, t, second_difference) * (n * (n - 1)) as f64,
        }
    }

    /// The derivative as a curve of its own, the hodograph.
    #[doc(alias = "hodograph")]
    pub fn derivative(&self) -> Self {
        match self.degree() {
            0 => Self::of([P::ZERO]),
            n => Self::of(
                self.points
                    .windows(2)
                    .map(|pair| (pair[1] - pair[0]) * n as f64),
            ),
        }
    }

    /// The unit tangent at `t`, or `None` if the segment is a single point.
    ///
    /// Where the derivative is zero, this is its limit from `side`, or from the other
    /// side if the segment stands still on that one.
    pub fn tangent(&self, t: f64, side: Side) -> Option<P> {
        let noise = self.velocity_noise();
        let unit = |&velocity: &P| {
            let speed = velocity.length();
            (speed > noise).then(|| velocity / speed)
        };
        unit(&self.velocity(t)).or_else(|| {
            // A polynomial leaves zero in the direction of its first coefficient that
            // is not zero.
            let (before, after) = self.derivative().split(t);
            let arriving = before.points.iter().rev().find_map(unit);
            let leaving = after.points.iter().find_map(unit);
            match side {
                Side::Arriving => arriving.or(leaving),
                Side::Leaving => leaving.or(arriving),
            }
        })
    }

    /// The speed below which a derivative is only the rounding of the control points.
    pub(super) fn velocity_noise(&self) -> f64 {
        let magnitude = self
            .points
            .iter()
            .map(|p| p.dot(*p))
            .fold(0.0, f64::max)
            .sqrt();
        VELOCITY_ROUNDING * magnitude * self.degree() as f64
    }

    /// Subdivides the segment by de Casteljau's algorithm into the parts before and
    /// after `t`, each with a parameter from 0 to 1 of its own.
    #[doc(alias = "subdivide")]
    pub fn split(&self, t: f64) -> (Self, Self) {
        let mut before = Coefficients::with_capacity(self.points.len());
        let mut after = self.points.clone();
        for length in (1..=after.len()).rev() {
            before.push(after[0]);
            bernstein::interpolate_neighbours(&mut after[..length], t);
        }
        (Self { points: before }, Self { points: after })
    }

    /// The part from one `t` to a later one.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let (head, _) = self.split(to);
        let from_on_head = if from < to { from / to } else { 1.0 };
        head.split(from_on_head).1
    }

    /// Degree elevation: the same curve with one more control point.
    #[doc(alias = "raise", alias = "degree elevation")]
    pub fn elevated(&self) -> Self {
        Self {
            points: bernstein::times_line(&self.points, 1.0, 1.0),
        }
    }

    /// The same curve with at least this degree.
    pub(crate) fn elevated_to(self, degree: usize) -> Self {
        (self.degree()..degree).fold(self, |lower, _| lower.elevated())
    }

    /// The same curve, run backwards.
    pub fn reversed(&self) -> Self {
        Self::of(self.points.iter().rev().copied())
    }

    /// The tight bounding box of the curve.
    #[doc(alias = "bounding_box")]
    pub fn bounds(&self) -> Bounds<P> {
        let mut bounds = Bounds::at(self.start()).including(self.end());
        // Between the ends, a coordinate is extreme only where its derivative is zero.
        if let &[a, b, c, d] = self.points() {
            for axis in 0..P::AXES {
                let derivative = [b - a, c - b, d - c].map(|leg| leg.coordinate(axis));
                for root in quadratic_roots(derivative) {
                    // The start stands in for a root that is missing or out of range.
                    let t = if 0.0 < root && root < 1.0 { root } else { 0.0 };
                    bounds = bounds.including(self.position(t));
                }
            }
        } else if self.degree() > 1 {
            let hodograph = self.derivative();
            for axis in 0..P::AXES {
                Bezier::of(hodograph.points.iter().map(|p| p.coordinate(axis)))
                    .for_each_root(|t| bounds = bounds.including(self.position(t)));
            }
        }
        bounds
    }

    /// The box around the control points: looser than [`Self::bounds`], and cheaper.
    pub(crate) fn control_bounds(&self) -> Bounds<P> {
        self.points
            .iter()
            .fold(Bounds::at(self.start()), |bounds, &p| bounds.including(p))
    }
}

impl Bezier {
    /// The angle of [`Self::tangent`] from the x axis, or 0 if the segment is a single
    /// point.
    pub fn heading(&self, t: f64, side: Side) -> f64 {
        self.tangent(t, side).map_or(0.0, angle_of)
    }

    /// The signed curvature at `t`, positive in a left turn. It is 0 where the
    /// derivative is zero, since the limit there need not be finite.
    pub fn curvature(&self, t: f64) -> f64 {
        let velocity = self.velocity(t);
        let speed = velocity.length();
        if speed <= self.velocity_noise() {
            return 0.0;
        }
        (velocity / speed).perp_dot(self.acceleration(t)) / speed / speed
    }
}

/// The angle of a direction, in (−π, π].
pub(crate) fn angle_of(direction: DVec2) -> f64 {
    // Adding zero turns −0 into 0, so that due west is always π.
    (direction.y + 0.0).atan2(direction.x)
}

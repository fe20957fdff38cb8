//! Two segments in a frame of their own, and how finely they can be told apart.

use glam::DVec2;

use super::fat_line::{greater, lesser};
use super::piece::Piece;
use crate::geometry::{Bezier, Bounds, Point};

/// A range of one curve's parameter.
pub(super) type Span = Bounds<f64>;

pub(super) const WHOLE: Span = Span { min: 0.0, max: 1.0 };

impl Span {
    pub(super) fn between(one: f64, other: f64) -> Self {
        Self::at(one).including(other)
    }

    /// The value at `share` of the way through, which rounding never takes outside.
    pub(super) fn at_share(self, share: f64) -> f64 {
        lesser(greater(self.min.mix(self.max, share), self.min), self.max)
    }

    /// The part that `shares` is of [`WHOLE`].
    pub(super) fn part(self, shares: Self) -> Self {
        Self::between(self.at_share(shares.min), self.at_share(shares.max))
    }

    pub(super) fn holds(self, value: f64) -> bool {
        self.min <= value && value <= self.max
    }
}

/// What the rounding in a set of curves depends on.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    /// The largest coordinate, which decides how the control points were rounded.
    magnitude: f64,
    /// The width of all the curves together, which decides how our own arithmetic is
    /// rounded.
    size: f64,
    degree: usize,
}

impl Precision {
    pub fn of<'a>(curves: impl IntoIterator<Item = &'a Bezier>) -> Self {
        let nothing = Bounds {
            min: DVec2::INFINITY,
            max: DVec2::NEG_INFINITY,
        };
        let (bounds, degree) = curves
            .into_iter()
            .fold((nothing, 3), |(bounds, degree), curve| {
                (
                    bounds.union(curve.control_bounds()),
                    curve.degree().max(degree),
                )
            });
        let least = Self {
            magnitude: 1e-290,
            size: bounds.size().max_element(),
            degree,
        };
        least.rounded_at(bounds.min).rounded_at(bounds.max)
    }

    /// Allows for coordinates that were computed from `point`.
    pub fn rounded_at(self, point: DVec2) -> Self {
        Self {
            magnitude: self.magnitude.max(point.abs().max_element()),
            ..self
        }
    }

    /// Points this close are the same point.
    pub fn slack(self) -> f64 {
        f64::EPSILON * (6.0 * self.magnitude + 4.0 * (self.degree + 1) as f64 * self.size)
    }
}

/// Two segments, moved to the origin and scaled to about 1, so that neither matters to
/// the search.
pub(super) struct Pair {
    /// Both are of degree 1 or more.
    pub curves: [Bezier; 2],
    /// The curves meet where they come this close.
    pub slack: f64,
    /// A meeting goes on while they stay this close. It is more than `slack`, so that a
    /// gap which hovers about either one doesn't break into many meetings.
    pub reach: f64,
    /// The rounding of one computed point.
    pub noise: f64,
    origin: DVec2,
    /// The frame's unit of length in the world: a power of two, so scaling is exact.
    pub unit: f64,
}

impl Pair {
    pub fn new(curves: [&Bezier; 2], precision: Precision) -> Self {
        const EXPONENT: u64 = 0x7ff << 52;
        let unit = f64::from_bits(precision.magnitude.to_bits() & EXPONENT);
        let (origin, scale) = (curves[0].start(), unit.recip());
        let moved = |curve: &Bezier| {
            let moved = curve.mapped(|point| (point - origin) * scale);
            if moved.degree() == 0 {
                moved.elevated()
            } else {
                moved
            }
        };
        let curves = [moved(curves[0]), moved(curves[1])];
        let slack = precision.slack() * scale;
        Self {
            curves,
            slack,
            reach: 2.0 * slack,
            noise: f64::EPSILON * precision.size * scale,
            origin,
            unit,
        }
    }

    pub fn to_world(&self, point: DVec2) -> DVec2 {
        point * self.unit + self.origin
    }

    /// How far apart the curves are at a pair of parameters.
    pub fn gap(&self, at: DVec2) -> f64 {
        self.curves[0]
            .position(at.x)
            .distance(self.curves[1].position(at.y))
    }

    pub fn piece(&self, side: usize, span: Span) -> Piece {
        Piece::of(&self.curves[side], span)
    }
}

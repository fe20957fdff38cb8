//! Two segments in a normalised frame, and the tolerances that rounding calls for.

use glam::DVec2;

use super::interval::Interval;
use super::piece::Piece;
use crate::geometry::{Bezier, Bounds};

/// The error allowed for in the control points, in epsilons of the largest coordinate.
/// It covers the few roundings of a curve that was moved or turned.
const INPUT_EPSILONS: f64 = 6.0;
/// The error allowed for in cutting and evaluating, in epsilons of the curves' size for
/// each control point, since each adds a level to de Casteljau's algorithm.
const ARITHMETIC_EPSILONS: f64 = 4.0;
/// Keeps the tolerance and the scale from underflowing, for curves at the origin.
const MIN_MAGNITUDE: f64 = 1e-290;
/// Lower degrees count as this, so that lines and cubics get the same tolerance.
const MIN_DEGREE: usize = 3;
/// The ratio of [`Pair::zone_tolerance`] to [`Pair::tolerance`].
pub(super) const HYSTERESIS: f64 = 2.0;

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
        let mut bounds = Bounds {
            min: DVec2::INFINITY,
            max: DVec2::NEG_INFINITY,
        };
        let mut degree = MIN_DEGREE;
        for curve in curves {
            bounds = bounds.union(curve.control_bounds());
            degree = degree.max(curve.degree());
        }
        let least = Self {
            magnitude: MIN_MAGNITUDE,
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
    pub fn tolerance(self) -> f64 {
        let input = INPUT_EPSILONS * self.magnitude;
        let arithmetic = ARITHMETIC_EPSILONS * (self.degree + 1) as f64 * self.size;
        f64::EPSILON * (input + arithmetic)
    }
}

/// Two segments, moved to the origin and scaled to about 1, so that neither matters to
/// the search.
pub(super) struct Pair {
    /// Both are of degree 1 or more.
    pub curves: [Bezier; 2],
    /// The curves meet where they come this close.
    pub tolerance: f64,
    /// A zone goes on while they stay this close. It is more than `tolerance`, so that
    /// a gap which hovers about either one doesn't break into many intersections.
    pub zone_tolerance: f64,
    /// The rounding of one computed point.
    pub rounding: f64,
    origin: DVec2,
    /// The frame's unit of length in the world: a power of two, so scaling is exact.
    pub unit: f64,
}

impl Pair {
    pub fn new(curves: [&Bezier; 2], precision: Precision) -> Self {
        const EXPONENT_BITS: u64 = 0x7ff << 52;
        let unit = f64::from_bits(precision.magnitude.to_bits() & EXPONENT_BITS);
        let origin = curves[0].start();
        let scale = unit.recip();
        let moved = |curve: &Bezier| {
            let moved = curve.mapped(|point| (point - origin) * scale);
            if moved.degree() == 0 {
                moved.elevated()
            } else {
                moved
            }
        };
        let curves = [moved(curves[0]), moved(curves[1])];
        let tolerance = precision.tolerance() * scale;
        Self {
            curves,
            tolerance,
            zone_tolerance: HYSTERESIS * tolerance,
            rounding: f64::EPSILON * precision.size * scale,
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

    pub fn piece(&self, side: usize, interval: Interval) -> Piece {
        Piece::of(&self.curves[side], interval)
    }
}

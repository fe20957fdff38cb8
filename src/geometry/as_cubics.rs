//! Degree reduction to cubics, for formats that have nothing higher: a cubic Hermite
//! interpolant, with the segment halved until that is close enough.

use super::{Bezier, Point};

/// A generous allowance for rounding, for each degree, relative to the coordinates. It
/// ends the halving when the tolerance is too fine to reach.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

impl<P: Point> Bezier<P> {
    /// Calls `piece`, in order, with segments of degree three at most that are nowhere
    /// further than `tolerance` from this one. They meet on the curve, in its
    /// direction. A segment of degree three or less is passed on as it is.
    ///
    /// A tolerance below the rounding of the control points counts as that.
    pub(crate) fn for_each_cubic(&self, tolerance: f64, piece: &mut impl FnMut(&Self)) {
        if self.degree() <= 3 {
            return piece(self);
        }
        let start = self.start();
        let end = self.end();
        let cubic = Self::of([
            start,
            start + self.velocity(0.0) / 3.0,
            end - self.velocity(1.0) / 3.0,
            end,
        ]);
        // At equal degrees, two curves are no further apart than their control points.
        let elevated = cubic.clone().elevated_to(self.degree());
        let pairs = self.points().iter().zip(elevated.points());
        let error = pairs
            .map(|(&own, &other)| (own - other).length())
            .fold(0.0, f64::max);
        let magnitude = self
            .points()
            .iter()
            .map(|point| point.length())
            .fold(0.0, f64::max);
        let rounding = ROUNDING * magnitude * self.degree() as f64;
        if error <= tolerance.max(rounding) {
            return piece(&cubic);
        }
        let (left, right) = self.split(0.5);
        left.for_each_cubic(tolerance, piece);
        right.for_each_cubic(tolerance, piece);
    }
}

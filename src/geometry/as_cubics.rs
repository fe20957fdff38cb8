//! Segments of any degree as cubics, for formats that have nothing higher.

use super::{Bezier, Point};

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
        let (start, end) = (self.start(), self.end());
        let cubic = Self::of([
            start,
            start + self.velocity(0.0) / 3.0,
            end - self.velocity(1.0) / 3.0,
            end,
        ]);
        // At one degree, two curves are no further apart than their control points.
        let elevated = cubic.clone().elevated_to(self.degree());
        let pairs = self.points().iter().zip(elevated.points());
        let error = pairs
            .map(|(&own, &other)| (own - other).length())
            .fold(0.0, f64::max);
        let reach = self
            .points()
            .iter()
            .map(|point| point.length())
            .fold(0.0, f64::max);
        if error <= tolerance.max(16.0 * f64::EPSILON * reach * self.degree() as f64) {
            return piece(&cubic);
        }
        let (left, right) = self.split(0.5);
        left.for_each_cubic(tolerance, piece);
        right.for_each_cubic(tolerance, piece);
    }
}

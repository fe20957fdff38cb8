//! A cubic in powers of `t`, for loops that evaluate it many times.

mod length;
mod spacing;

use super::{Bezier, Point};
pub(super) use spacing::Spacing;

/// The coefficients of t, t² and t³. Without its start, a cubic's rounding depends on its size alone.
pub(super) struct Cubic<P>([P; 3]);

impl<P: Point> Cubic<P> {
    /// `None` for a segment of another degree.
    #[inline(always)]
    pub fn of(bezier: &Bezier<P>) -> Option<Self> {
        let &[a, b, c, d] = bezier.points() else { return None };
        let (first, second, third) = (b - a, c - b, d - c);
        Some(Self([first * 3.0, (second - first) * 3.0, (third - second) - (second - first)]))
    }

    /// The way from the start to the point at `t`.
    #[inline(always)]
    pub fn offset(&self, t: f64) -> P {
        let [a, b, c] = self.0;
        (a + (b + c * t) * t) * t
    }

    #[inline(always)]
    pub fn velocity(&self, t: f64) -> P {
        let [a, b, c] = self.0;
        a + (b * 2.0 + c * 3.0 * t) * t
    }

    #[inline(always)]
    pub fn acceleration(&self, t: f64) -> P {
        let [_, b, c] = self.0;
        b * 2.0 + c * 6.0 * t
    }
}

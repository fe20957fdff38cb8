//! Quintic Hermite interpolation of `t` by arc length, with an estimate of its error,
//! for a range of `t` in each SIMD lane.

use std::ops::{Add, Mul};

use fearless_simd::{f64x8, prelude::*};

use crate::geometry::arc_length::integrate;
use crate::geometry::cubic::Cubic;
use crate::geometry::simd::SimdVector;
use crate::geometry::{Bezier, Point};

/// The error estimate holds only where the speed is even enough for `t` to be smooth.
/// At this slowdown, one end of a range is twice as fast as the other.
const MAX_SLOWDOWN: f64 = 1.0 / 3.0;
/// The largest error is taken to be at most this many times that in the middle, plus
/// [`SLOPE_ERROR_WEIGHT`] times the slope's. Both leave a margin for its exact shape.
const VALUE_ERROR_WEIGHT: f64 = 2.0;
const SLOPE_ERROR_WEIGHT: f64 = 0.5;

/// A quintic in the power basis at `u`. Even and odd powers are summed apart, so the
/// processor can work on both at once.
#[inline(always)]
pub(super) fn evaluate<T: Copy + Add<Output = T> + Mul<Output = T>>(
    [a, b, c, d, e, f]: [T; 6],
    u: T,
) -> T {
    let square = u * u;
    let even = a + square * (c + square * e);
    let odd = u * (b + square * (d + square * f));
    even + odd
}

/// A quintic for a range of `t` in each lane.
pub(super) struct QuinticFits<S: Simd> {
    /// `t`, in powers of the share of the range's length.
    pub quintic: [f64x8<S>; 6],
    pub length: f64x8<S>,
    pub inverse_length: f64x8<S>,
    /// A bit for each lane that keeps the tolerance.
    pub accepted: u64,
    /// The error over the tolerance.
    pub error_ratio: f64x8<S>,
    /// The speed that is lost from start to end, over the sum of both: from −1 to 1.
    pub slowdown: f64x8<S>,
}

impl<S: Simd> QuinticFits<S> {
    /// Matches `t` and its first two derivatives at both ends of each range.
    #[inline(always)]
    pub fn new<P: Point>(
        curve: &SimdSegment<S, P>,
        from: f64x8<S>,
        to: f64x8<S>,
        tolerance: f64,
    ) -> Self {
        let zero = f64x8::splat(from.simd, 0.0);
        let middle = (from + to) * 0.5;
        let start = curve.speed_at(from);
        let end = curve.speed_at(to);
        let middle_speed = curve.speed_at(middle).speed;
        let first_half = curve.length(from, middle, start.speed + middle_speed);
        let length = first_half + curve.length(middle, to, middle_speed + end.speed);
        let mut quintic = hermite_quintic(
            from,
            to,
            start.taylor_terms(length),
            end.taylor_terms(length),
        );

        // The error has an even part and an odd part about the middle. There, the even
        // one shows in the value, and the odd one in the slope. Both become distances.
        let inverse_length = (zero + 1.0) / length;
        let u = first_half * inverse_length;
        let [_, c1, c2, c3, c4, c5] = quintic;
        let derivative = [c1, c2 * 2.0, c3 * 3.0, c4 * 4.0, c5 * 5.0, zero];
        let value_error = (evaluate(quintic, u) - middle) * middle_speed;
        let slope_error = evaluate(derivative, u) * middle_speed - length;
        let error = value_error.abs() * VALUE_ERROR_WEIGHT + slope_error.abs() * SLOPE_ERROR_WEIGHT;
        let slowdown = (start.speed - end.speed) / (start.speed + end.speed + f64::MIN_POSITIVE);
        let is_accurate = slowdown.abs().simd_le(MAX_SLOWDOWN) & error.simd_le(tolerance);

        // A line does for a range that is shorter than the tolerance. That ends the
        // cutting at a cusp, where `t` grows like a root of the distance.
        let is_long = length.simd_gt(tolerance);
        quintic[1] = is_long.select(c1, to - from);
        for coefficient in &mut quintic[2..] {
            *coefficient = is_long.select(*coefficient, zero);
        }
        // This also replaces an error that is NaN.
        let capped_error = error.simd_lt(length).select(error, length);
        Self {
            quintic,
            length,
            inverse_length,
            accepted: (is_accurate | !is_long).to_bitmask(),
            error_ratio: capped_error * tolerance.recip(),
            slowdown,
        }
    }
}

/// The quintic that is `from` at 0 and `to` at 1, with the given linear and square
/// terms of its Taylor series at each.
#[inline(always)]
fn hermite_quintic<S: Simd>(
    from: f64x8<S>,
    to: f64x8<S>,
    [v0, a0]: [f64x8<S>; 2],
    [v1, a1]: [f64x8<S>; 2],
) -> [f64x8<S>; 6] {
    // What the first three terms leave to be made up at the far end.
    let value = to - from - v0 - a0;
    let linear = v1 - v0 - a0 * 2.0;
    let square = a1 - a0;
    let c3 = value * 10.0 - linear * 4.0 + square;
    let c4 = linear * 7.0 - value * 15.0 - square * 2.0;
    let c5 = value * 6.0 - linear * 3.0 + square;
    [from, v0, a0, c3, c4, c5]
}

/// A segment, to be measured at a `t` in each lane. Only a cubic uses SIMD for that.
pub(super) struct SimdSegment<'a, S: Simd, P> {
    bezier: &'a Bezier<P>,
    cubic: Option<Cubic<SimdVector<S, P>>>,
}

impl<'a, S: Simd, P: Point> SimdSegment<'a, S, P> {
    #[inline(always)]
    pub fn new(simd: S, bezier: &'a Bezier<P>) -> Self {
        let cubic = Cubic::of(bezier).map(
            #[inline(always)]
            |cubic| cubic.splat(simd),
        );
        Self { bezier, cubic }
    }

    #[inline(always)]
    fn speed_at(&self, t: f64x8<S>) -> SpeedSample<S> {
        if let Some(cubic) = &self.cubic {
            let velocity = cubic.velocity(t);
            return SpeedSample {
                speed: velocity.length(),
                velocity_dot_acceleration: velocity.dot(cubic.acceleration(t)),
            };
        }
        let velocities = t.to_array().map(|t| self.bezier.velocity(t));
        SpeedSample {
            speed: f64x8::from_fn(t.simd, |lane| velocities[lane].length()),
            velocity_dot_acceleration: f64x8::from_fn(t.simd, |lane| {
                velocities[lane].dot(self.bezier.acceleration(t[lane]))
            }),
        }
    }

    /// The length of half a span, given the sum of the speeds at its two ends.
    #[inline(always)]
    fn length(&self, from: f64x8<S>, to: f64x8<S>, end_speeds: f64x8<S>) -> f64x8<S> {
        let Some(cubic) = &self.cubic else {
            return f64x8::from_fn(from.simd, |lane| {
                integrate(self.bezier, from[lane], to[lane])
            });
        };
        // Gauss-Lobatto quadrature with four nodes, which on a cubic is far more exact
        // than the span's quintic.
        let inset = (to - from) * (0.5 - 0.05_f64.sqrt());
        let inner_speeds =
            cubic.velocity(from + inset).length() + cubic.velocity(to - inset).length();
        (end_speeds + inner_speeds * 5.0) * ((to - from) * (1.0 / 12.0))
    }
}

struct SpeedSample<S: Simd> {
    speed: f64x8<S>,
    /// That is the speed times its derivative.
    velocity_dot_acceleration: f64x8<S>,
}

impl<S: Simd> SpeedSample<S> {
    /// The linear and the square term of `t`, by the distance s from here in units of
    /// `length`.
    #[inline(always)]
    fn taylor_terms(&self, length: f64x8<S>) -> [f64x8<S>; 2] {
        // dt/ds = 1 / |v|, and d²t/ds² = −(v·a) / |v|⁴.
        let inverse_speed = f64x8::splat(length.simd, 1.0) / self.speed;
        let linear = length * inverse_speed;
        let relative_change = self.velocity_dot_acceleration * inverse_speed * inverse_speed;
        [linear, linear * linear * (relative_change * -0.5)]
    }
}

//! A cubic in the power basis, evaluated by Horner's rule, for loops that evaluate it
//! many times.

mod length;
mod spacing;

use std::ops::{Add, Mul};

use fearless_simd::Simd;
use glam::{DVec2, dvec2};

use super::simd::SimdVector;
use super::{Bezier, Point};
pub(super) use spacing::Spacing;

/// The coefficients of t, t² and t³. The constant term is left out, so
/// rounding depends on the cubic's size and not on its position.
#[derive(Clone, Debug)]
pub(super) struct Cubic<P>([P; 3]);

impl<P: Point> Cubic<P> {
    /// `None` for a segment of another degree.
    #[inline(always)]
    pub fn of(bezier: &Bezier<P>) -> Option<Self> {
        let &[a, b, c, d] = bezier.points() else {
            return None;
        };
        let first = b - a;
        let second = c - b;
        let third = d - c;
        Some(Self([
            first * 3.0,
            (second - first) * 3.0,
            (third - second) - (second - first),
        ]))
    }

    /// As [`Self::of`], but a line or a quadratic counts as a cubic too.
    pub fn up_to_cubic(bezier: &Bezier<P>) -> Option<Self> {
        match *bezier.points() {
            [a, b] => Some(Self([b - a, P::ZERO, P::ZERO])),
            [a, b, c] => Some(Self([(b - a) * 2.0, (c - b) - (b - a), P::ZERO])),
            _ => Self::of(bezier),
        }
    }

    /// `None` if `P` is not a point of the plane.
    pub fn in_plane(self) -> Option<Cubic<DVec2>> {
        (P::AXES == 2).then(|| Cubic(self.0.map(|p| dvec2(p.coordinate(0), p.coordinate(1)))))
    }

    /// The same cubic, to be evaluated at a `t` in each SIMD lane.
    #[inline(always)]
    pub fn splat<S: Simd>(&self, simd: S) -> Cubic<SimdVector<S, P>> {
        let [a, b, c] = self.0;
        Cubic([
            SimdVector::splat(simd, a),
            SimdVector::splat(simd, b),
            SimdVector::splat(simd, c),
        ])
    }

    /// The vector from the start to the point at `t`.
    #[inline(always)]
    pub fn offset(&self, t: f64) -> P {
        let [a, b, c] = self.0;
        (a + (b + c * t) * t) * t
    }
}

impl<V: Copy + Add<Output = V> + Mul<f64, Output = V>> Cubic<V> {
    /// The coefficients of 1, t and t² in the velocity.
    #[inline(always)]
    fn hodograph(&self) -> [V; 3] {
        let [a, b, c] = self.0;
        [a, b * 2.0, c * 3.0]
    }

    #[inline(always)]
    pub fn velocity<T: Copy>(&self, t: T) -> V
    where
        V: Mul<T, Output = V>,
    {
        let [a, b, c] = self.hodograph();
        a + (b + c * t) * t
    }

    #[inline(always)]
    pub fn acceleration<T: Copy>(&self, t: T) -> V
    where
        V: Mul<T, Output = V>,
    {
        let [_, b, c] = self.hodograph();
        b + c * t + c * t
    }
}

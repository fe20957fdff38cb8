//! What the Bézier code needs of a point, so that it is written once for any dimension.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

use glam::{DVec2, DVec3};

mod sealed {
    pub trait Sealed {}
}

/// A point or vector of one, two or three coordinates: `f64`, [`DVec2`] or [`DVec3`].
pub trait Point:
    sealed::Sealed
    + Copy
    + Debug
    + PartialEq
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
{
    /// The origin.
    const ZERO: Self;
    /// How many coordinates there are.
    const AXES: usize;

    /// One coordinate; `axis` is below [`Self::AXES`].
    fn coordinate(self, axis: usize) -> f64;
    /// The dot product.
    fn dot(self, other: Self) -> f64;
    /// The lesser of each coordinate.
    fn min(self, other: Self) -> Self;
    /// The greater of each coordinate.
    fn max(self, other: Self) -> Self;

    /// The distance from the origin.
    fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Linear interpolation as `(1 − t)·self + t·other`, which is exact at both ends.
    #[doc(alias = "lerp")]
    #[inline]
    fn mix(self, other: Self, t: f64) -> Self {
        self * (1.0 - t) + other * t
    }
}

macro_rules! impl_point {
    ($point:ty, $axes:literal, $zero:expr, $coordinate:expr, $dot:expr) => {
        impl sealed::Sealed for $point {}

        impl Point for $point {
            const ZERO: Self = $zero;
            const AXES: usize = $axes;

            #[inline]
            fn coordinate(self, axis: usize) -> f64 {
                $coordinate(self, axis)
            }
            #[inline]
            fn dot(self, other: Self) -> f64 {
                $dot(self, other)
            }
            #[inline]
            fn min(self, other: Self) -> Self {
                <$point>::min(self, other)
            }
            #[inline]
            fn max(self, other: Self) -> Self {
                <$point>::max(self, other)
            }
        }
    };
}

impl_point!(f64, 1, 0.0, |x, _| x, f64::mul);
impl_point!(DVec2, 2, DVec2::ZERO, |p: DVec2, axis| p[axis], DVec2::dot);
impl_point!(DVec3, 3, DVec3::ZERO, |p: DVec3, axis| p[axis], DVec3::dot);

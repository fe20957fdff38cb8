//! SIMD: eight values at once, with the widest vector instructions that the processor
//! has, chosen at run time.
//!
//! The width and the order of every sum are fixed, and nothing is fused, so all
//! processors give the same bits. A function only gets those instructions if it is
//! inlined into a `dispatch!`.

use std::marker::PhantomData;
use std::ops::{Add, Mul};

use fearless_simd::{Level, f64x8, prelude::*};

use super::Point;

/// How many `f64` one SIMD value holds.
pub(super) const LANES: usize = 8;
/// Each lane's index.
pub(super) const LANE_INDICES: [f64; LANES] = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];

/// The instruction set to dispatch to.
#[inline]
pub(super) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = tests::LEVEL.get() {
        return level;
    }
    Level::new()
}

/// A vector in each lane, as a structure of arrays. Axes that `P` lacks are never read,
/// so they cost nothing.
#[derive(Clone, Copy)]
pub(super) struct SimdVector<S: Simd, P>([f64x8<S>; 3], PhantomData<P>);

impl<S: Simd, P: Point> SimdVector<S, P> {
    #[inline(always)]
    pub fn splat(simd: S, vector: P) -> Self {
        let mut axes = [f64x8::splat(simd, 0.0); 3];
        for (axis, lanes) in axes[..P::AXES].iter_mut().enumerate() {
            *lanes = f64x8::splat(simd, vector.coordinate(axis));
        }
        Self(axes, PhantomData)
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> f64x8<S> {
        let mut sum = self.0[0] * other.0[0];
        for axis in 1..P::AXES {
            sum += self.0[axis] * other.0[axis];
        }
        sum
    }

    #[inline(always)]
    pub fn length(self) -> f64x8<S> {
        self.dot(self).sqrt()
    }

    /// The dot product of the parts of two vectors that are perpendicular to `along`,
    /// times its squared length.
    #[inline(always)]
    pub fn dot_across(self, other: Self, along: Self) -> f64x8<S> {
        let a = self.0;
        let b = other.0;
        let along = along.0;
        // (a × along)·(b × along), in any dimension. Adding to −0 changes no value, so
        // the compiler can drop the first addition.
        let mut sum = f64x8::splat(a[0].simd, -0.0);
        for i in 0..P::AXES {
            for j in 0..i {
                let a_cross = a[i] * along[j] - a[j] * along[i];
                let b_cross = b[i] * along[j] - b[j] * along[i];
                sum += a_cross * b_cross;
            }
        }
        sum
    }
}

impl<S: Simd, P> Add for SimdVector<S, P> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let a = self.0;
        let b = other.0;
        Self([a[0] + b[0], a[1] + b[1], a[2] + b[2]], PhantomData)
    }
}

impl<S: Simd, P, T: SimdInto<f64x8<S>, S>> Mul<T> for SimdVector<S, P> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: T) -> Self {
        let [x, y, z] = self.0;
        let factor: f64x8<S> = factor.simd_into(x.simd);
        Self([x * factor, y * factor, z * factor], PhantomData)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::geometry::{Bezier, Path, Sampler, dvec2};

    thread_local!(pub static LEVEL: Cell<Option<Level>> = const { Cell::new(None) });

    /// Everything that is computed with SIMD, printed to the last digit.
    fn results(level: Level, seed: u64) -> String {
        LEVEL.set(Some(level));
        let mut random = fastrand::Rng::with_seed(seed);
        let [a, b, c, d] = [(); 4].map(|()| dvec2(random.f64(), random.f64()) * 100.0);
        let shapes: [&[_]; 5] = [
            &[a, b, c, d],
            &[a, a, d, d],
            &[a, b, c, a + b - c],
            &[a; 4],
            &[a, b, c],
        ];
        let plane = shapes.map(|points| Bezier::of(points.iter().copied()));
        let space =
            shapes.map(|points| Bezier::of(points.iter().map(|p| p.extend(p.x * p.y / 100.0))));
        let tolerance = 10_f64.powi(random.i32(-4..2));
        let lengths = plane.each_ref().map(|curve| curve.length_within(tolerance));
        let intersections = plane
            .each_ref()
            .map(|curve| curve.intersect(&Bezier::of([b, d, a, c])));
        format!(
            "{lengths:?} {intersections:?} {} {}",
            tables(plane, tolerance),
            tables(space, tolerance)
        )
    }

    fn tables<P: Point>(curves: [Bezier<P>; 5], tolerance: f64) -> String {
        let path = Path::new(curves, false).expect("there are segments");
        format!(
            "{:?} {:?}",
            path.flatten(tolerance),
            Sampler::new(path.clone(), tolerance)
        )
    }

    #[test]
    fn every_level_gives_the_bits_of_the_portable_one() {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            Some(best),
            best.as_avx2().map(Level::Avx2),
            best.as_sse4_2().map(Level::Sse4_2),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best)];
        for seed in 0..30 {
            let portable = results(Level::baseline(), seed);
            for level in levels.into_iter().flatten() {
                assert!(
                    results(level, seed) == portable,
                    "{level:?} differs with seed {seed}"
                );
            }
        }
    }
}

//! Where to put the vertices of a polyline on a cubic.
//!
//! They are spaced so that all edges should stray equally far. Each edge is then proven
//! to keep the tolerance, or else halved.

use std::ops::{Add, Mul};

use fearless_simd::{dispatch, f32x16, f64x8, prelude::*};

use super::Cubic;
use crate::geometry::Point;
use crate::geometry::limits::SMALLEST_LENGTH;
use crate::geometry::simd::{LANE_INDICES, LANES, SimdVector, level};

const MAX_EDGES: usize = 64;
/// How many equal ranges of `t` get a density of edges of their own.
const CELLS: usize = 2 * LANES;
/// The share of the tolerance that edges aim for. With more, too many would be halved.
const AIM: f32 = 0.8;
/// The least density, as a share of the mean: an edge over an inflection is limited by
/// its ends.
const LEAST_DENSITY: f32 = 0.7;

pub(in crate::geometry) struct Spacing<P> {
    /// In units of the tolerance.
    cubic: Cubic<P>,
    count: usize,
    /// The `t` of each vertex.
    ts: [f64; MAX_EDGES + 1],
    /// A bit for each edge that is proven.
    proven: u64,
}

impl<P: Point> Spacing<P> {
    /// `None` if it takes too many edges. The tolerance is at least 1e-10 of the
    /// cubic's size.
    #[inline]
    pub fn new(cubic: &Cubic<P>, tolerance: f64) -> Option<Self> {
        let scale = tolerance.max(SMALLEST_LENGTH).recip();
        let cubic = Cubic(cubic.0.map(|coefficient| coefficient * scale));
        let mut spacing = Self {
            cubic,
            count: 0,
            ts: [0.0; MAX_EDGES + 1],
            proven: 0,
        };
        dispatch!(level(), simd => spacing.place(simd))?;
        Some(spacing)
    }

    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S) -> Option<()> {
        let (cubic, numbers) = (
            self.cubic.splat(simd),
            f64x8::load_array(simd, LANE_INDICES),
        );
        let middles = (numbers + 0.5) / CELLS as f64;
        let bends = cubic
            .bend_squared(middles)
            .narrow(cubic.bend_squared(middles + 0.5));
        // An edge that spans h of `t` strays by h²/8 of the bend.
        let wanted = bends.sqrt().sqrt() * ((8.0 * AIM).sqrt().recip() / CELLS as f32);
        let wanted =
            wanted.max(running_sums(wanted)[CELLS - 1] * (LEAST_DENSITY / CELLS as f32) + 1e-6);
        let sums = running_sums(wanted);
        let total = Some(sums[CELLS - 1]).filter(|&total| total < MAX_EDGES as f32)?;
        self.count = total as usize + 1;

        let (before, slopes) = (
            (sums - wanted).to_array(),
            (f32x16::splat(simd, 1.0) / wanted).to_array(),
        );
        let (share, counting) = (
            total / self.count as f32,
            (numbers + 1.0).narrow(numbers + 9.0),
        );
        for first in (0..self.count).step_by(CELLS) {
            // Adding up how much of each cell is behind a vertex saves a search, and
            // its branches.
            let (reached, mut cells) =
                ((counting + first as f32) * share, f32x16::splat(simd, 0.0));
            for cell in 0..CELLS {
                cells += ((reached - before[cell]) * slopes[cell]).max(0.0).min(1.0);
            }
            let (low, high) = (cells / CELLS as f32).widen();
            low.store_slice(&mut self.ts[first + 1..][..LANES]);
            high.store_slice(&mut self.ts[first + 1 + LANES..][..LANES]);
        }
        self.ts[self.count] = 1.0;
        for first in (0..self.count).step_by(LANES) {
            let from = f64x8::from_slice(simd, &self.ts[first..][..LANES]);
            let to = f64x8::from_slice(simd, &self.ts[first + 1..][..LANES]);
            self.proven |= cubic.plainly_fits(from, to) << first;
        }
        Some(())
    }

    /// Calls `found` with the `t` of each vertex but the ends, in rising order.
    #[inline]
    pub fn for_each_inner_vertex(&self, mut found: impl FnMut(f64)) {
        for (edge, &[mut from, to]) in self.ts[..=self.count].array_windows().enumerate() {
            if edge > 0 {
                found(from);
            }
            if self.proven >> edge & 1 == 0 {
                while let Some(vertex) = self.vertex_between(from, to) {
                    found(vertex);
                    from = vertex;
                }
            }
        }
    }

    /// Where an edge must end instead, if it strays too far.
    #[cold]
    fn vertex_between(&self, from: f64, to: f64) -> Option<f64> {
        let chord = self.cubic.offset(to) - self.cubic.offset(from);
        let [first, second] = [from, to].map(|t| {
            let handle = self.cubic.velocity(t) * ((to - from) / 3.0);
            handle - chord * (handle.dot(chord) / (chord.dot(chord) + 1e-30)).clamp(0.0, 1.0)
        });
        let (m, d) = ((first - second) * 0.375, (first + second) * 0.375);
        let middle = from.midpoint(to);
        let strays = peak_squared(m.dot(m), m.dot(d).abs(), d.dot(d)) > 1.0;
        strays.then(|| self.vertex_between(from, middle).unwrap_or(middle))
    }
}

impl<S: Simd, P: Point> Cubic<SimdVector<S, P>> {
    /// The square of the acceleration across the curve.
    #[inline(always)]
    fn bend_squared(&self, t: f64x8<S>) -> f64x8<S> {
        let (v, a) = (self.velocity(t), self.acceleration(t));
        a.dot_across(a, v) / (v.dot(v) + 1e-30)
    }

    /// A bit for each edge that strays by at most 1, and whose ends the curve does not
    /// pass beyond.
    #[inline(always)]
    fn plainly_fits(&self, from: f64x8<S>, to: f64x8<S>) -> u64 {
        let (half, middle) = ((to - from) * 0.5, (from + to) * 0.5);
        let (m, d) = (self.acceleration(middle) * 0.5, self.0[2] * half);
        let along = self.velocity(middle) + d * half;
        let squared = along.dot(along);
        let advances = ((to - from) * (m.dot(along).abs() + d.dot(along).abs())).simd_lt(squared);
        let peak = peak_squared(
            m.dot_across(m, along),
            m.dot_across(d, along).abs(),
            d.dot_across(d, along),
        );
        (advances & ((half * half) * (half * half) * peak).simd_le(squared)).to_bitmask()
    }
}

/// With x from −1 to 1, a cubic is (1 − x²)(m + xd) away from a point of its chord.
/// This bounds the square of that, term by term, from the sizes of the dot products of
/// m and d.
#[inline(always)]
fn peak_squared<T: Add<Output = T> + Mul<f64, Output = T>>(mm: T, md: T, dd: T) -> T {
    mm + md * 0.573 + dd * (4.0 / 27.0)
}

#[inline(always)]
fn running_sums<S: Simd>(mut values: f32x16<S>) -> f32x16<S> {
    let zeros = f32x16::splat(values.simd, 0.0);
    values += zeros.slide::<15>(values);
    values += zeros.slide::<14>(values);
    values += zeros.slide::<12>(values);
    values + zeros.slide::<8>(values)
}

//! Flattening a cubic by equidistribution of the error, with SIMD.
//!
//! Vertices are placed by inverting the cumulative sum of a density, so that all edges
//! should deviate equally far. Each edge is then proven to keep the tolerance, or else
//! halved.

use std::ops::{Add, Mul};

use fearless_simd::{dispatch, f32x16, f64x8, prelude::*};

use super::Cubic;
use crate::geometry::Point;
use crate::geometry::limits::SMALLEST_LENGTH;
use crate::geometry::simd::{LANE_INDICES, LANES, SimdVector, level};

/// One for each bit of [`Spacing::proven`].
const MAX_EDGES: usize = 64;
/// How many equal ranges of `t` get a density of edges of their own: one for each `f32`
/// lane.
const CELLS: usize = 2 * LANES;
/// The share of the tolerance that edges aim for. With more, too many would be halved.
const TARGET_ERROR: f32 = 0.8;
/// The least density, as a share of the mean. At an inflection the density is zero, but
/// an edge there is limited by the curvature at its ends.
const MIN_RELATIVE_DENSITY: f32 = 0.7;
/// Keeps the density of a straight cubic above zero, so that it can be inverted.
const MIN_DENSITY: f32 = 1e-6;
/// Added to a squared length, in tolerances, that is divided by and may be zero.
const TINY: f64 = 1e-30;

/// The parameters of the vertices of a polyline on a cubic.
pub(in crate::geometry) struct Spacing<P> {
    /// In units of the tolerance.
    cubic: Cubic<P>,
    /// How many edges there are.
    count: usize,
    /// The `t` of each vertex.
    ts: [f64; MAX_EDGES + 1],
    /// A bit for each edge that is proven to keep the tolerance.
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
        dispatch!(level(), simd => spacing.fill(simd))?;
        Some(spacing)
    }

    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S) -> Option<()> {
        let cubic = self.cubic.splat(simd);
        self.place_vertices(cubic.edges_per_cell(simd))?;
        for first in (0..self.count).step_by(LANES) {
            let from = f64x8::from_slice(simd, &self.ts[first..][..LANES]);
            let to = f64x8::from_slice(simd, &self.ts[first + 1..][..LANES]);
            self.proven |= cubic.edges_within_tolerance(from, to) << first;
        }
        Some(())
    }

    /// Gives each edge an equal share of the summed `density`. `None` if that takes too
    /// many edges.
    #[inline(always)]
    fn place_vertices<S: Simd>(&mut self, density: f32x16<S>) -> Option<()> {
        let simd = density.simd;
        let sums = prefix_sums(density);
        let total = Some(sums[CELLS - 1]).filter(|&total| total < MAX_EDGES as f32)?;
        self.count = total as usize + 1;

        let sum_before = (sums - density).to_array();
        let inverse_density = (f32x16::splat(simd, 1.0) / density).to_array();
        let per_edge = total / self.count as f32;
        let indices = f64x8::load_array(simd, LANE_INDICES);
        let one_to_sixteen = (indices + 1.0).narrow(indices + (LANES + 1) as f64);
        for first in (0..self.count).step_by(CELLS) {
            let targets = (one_to_sixteen + first as f32) * per_edge;
            // Adding up how much of each cell is behind a vertex saves a search, and
            // its branches.
            let mut cells_behind = f32x16::splat(simd, 0.0);
            for cell in 0..CELLS {
                let share = (targets - sum_before[cell]) * inverse_density[cell];
                cells_behind += share.max(0.0).min(1.0);
            }
            let (low, high) = (cells_behind / CELLS as f32).widen();
            low.store_slice(&mut self.ts[first + 1..][..LANES]);
            high.store_slice(&mut self.ts[first + 1 + LANES..][..LANES]);
        }
        self.ts[self.count] = 1.0;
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

    /// Where an edge must end instead, if it deviates too far.
    #[cold]
    fn vertex_between(&self, from: f64, to: f64) -> Option<f64> {
        let chord = self.cubic.offset(to) - self.cubic.offset(from);
        // The offset of each of the piece's handles from its nearest point on the
        // chord.
        let [first, second] = [from, to].map(|t| {
            let handle = self.cubic.velocity(t) * ((to - from) / 3.0);
            let along = handle.dot(chord) / (chord.dot(chord) + TINY);
            handle - chord * along.clamp(0.0, 1.0)
        });
        // Each inner control point has the Bernstein weight 3/8 in the middle.
        let m = (first - second) * (3.0 / 8.0);
        let d = (first + second) * (3.0 / 8.0);
        let middle = from.midpoint(to);
        let deviates = deviation_bound_squared(m.dot(m), m.dot(d).abs(), d.dot(d)) > 1.0;
        deviates.then(|| self.vertex_between(from, middle).unwrap_or(middle))
    }
}

impl<S: Simd, P: Point> Cubic<SimdVector<S, P>> {
    /// The density of edges: how many each cell should get.
    #[inline(always)]
    fn edges_per_cell(&self, simd: S) -> f32x16<S> {
        let middles = (f64x8::load_array(simd, LANE_INDICES) + 0.5) / CELLS as f64;
        let first_half = self.normal_acceleration_squared(middles);
        let second_half = self.normal_acceleration_squared(middles + 0.5);
        let acceleration = first_half.narrow(second_half).sqrt();
        // An edge that spans h of `t` deviates by h²/8 of the normal acceleration.
        let density = acceleration.sqrt() * ((8.0 * TARGET_ERROR).sqrt().recip() / CELLS as f32);
        let total = prefix_sums(density)[CELLS - 1];
        density.max(total * (MIN_RELATIVE_DENSITY / CELLS as f32) + MIN_DENSITY)
    }

    /// The square of the acceleration across the curve.
    #[inline(always)]
    fn normal_acceleration_squared(&self, t: f64x8<S>) -> f64x8<S> {
        let velocity = self.velocity(t);
        let acceleration = self.acceleration(t);
        acceleration.dot_across(acceleration, velocity) / (velocity.dot(velocity) + TINY)
    }

    /// A bit for each edge that surely deviates by at most 1, and whose ends the curve
    /// does not pass beyond.
    #[inline(always)]
    fn edges_within_tolerance(&self, from: f64x8<S>, to: f64x8<S>) -> u64 {
        let half = (to - from) * 0.5;
        let middle = (from + to) * 0.5;
        // The m and d of `deviation_bound_squared`, over −half².
        let m = self.acceleration(middle) * 0.5;
        let d = self.0[2] * half;
        // The chord, over its width in `t`.
        let chord = self.velocity(middle) + d * half;
        let chord_squared = chord.dot(chord);
        let lengthwise = (to - from) * (m.dot(chord).abs() + d.dot(chord).abs());
        let stays_between_ends = lengthwise.simd_lt(chord_squared);
        // Like `dot_across`, this carries a factor of `chord_squared`.
        let bound = deviation_bound_squared(
            m.dot_across(m, chord),
            m.dot_across(d, chord).abs(),
            d.dot_across(d, chord),
        );
        let is_flat = ((half * half) * (half * half) * bound).simd_le(chord_squared);
        (stays_between_ends & is_flat).to_bitmask()
    }
}

/// With x from −1 to 1, a cubic is (1 − x²)(m + xd) away from a point of its chord.
/// This bounds the square of that, term by term, from the sizes of the dot products of
/// m and d.
#[inline(always)]
fn deviation_bound_squared<T: Add<Output = T> + Mul<f64, Output = T>>(mm: T, md: T, dd: T) -> T {
    /// The maximum of 2x(1 − x²)², rounded up.
    const MD_PEAK: f64 = 0.573;
    /// The maximum of x²(1 − x²)².
    const DD_PEAK: f64 = 4.0 / 27.0;
    mm + md * MD_PEAK + dd * DD_PEAK
}

/// The inclusive prefix sums, by a Hillis-Steele scan: adding shifts by 1, 2, 4 and 8.
#[inline(always)]
fn prefix_sums<S: Simd>(mut values: f32x16<S>) -> f32x16<S> {
    let zeros = f32x16::splat(values.simd, 0.0);
    values += zeros.slide::<15>(values);
    values += zeros.slide::<14>(values);
    values += zeros.slide::<12>(values);
    values + zeros.slide::<8>(values)
}

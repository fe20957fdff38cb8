//! Gauss-Legendre quadrature.

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{f64x8, prelude::*};

use super::simd::LANES;

/// Newton's method doubles the digits with each step, so this is more than `f64` needs.
const NEWTON_STEPS: usize = 8;

/// The rule that a path's lengths are measured with.
pub(super) static TEN_NODES: LazyLock<Quadrature<10>> = LazyLock::new(Quadrature::new);

/// The rule with `N` nodes.
pub(super) struct Quadrature<const N: usize> {
    /// In `[0, 1]`.
    nodes: [f64; N],
    weights: [f64; N],
}

impl<const N: usize> Quadrature<N> {
    /// Finds the roots of the Legendre polynomial by Newton's method, from Tricomi's
    /// estimates.
    pub fn new() -> Self {
        let n = N as f64;
        let pairs: [_; N] = std::array::from_fn(|i| {
            let mut x = (PI * (i as f64 + 0.75) / (n + 0.5)).cos();
            let mut slope = 0.0;
            for _ in 0..NEWTON_STEPS {
                let (lower, value) = legendre_pair(N, x);
                slope = n * (x * value - lower) / (x * x - 1.0);
                x -= value / slope;
            }
            // From [−1, 1] to [0, 1], which halves the weight.
            let node = 0.5 - 0.5 * x;
            let weight = 1.0 / ((1.0 - x * x) * slope * slope);
            (node, weight)
        });
        Self {
            nodes: pairs.map(|(node, _)| node),
            weights: pairs.map(|(_, weight)| weight),
        }
    }

    #[inline(always)]
    pub fn integrate(&self, from: f64, to: f64, f: impl Fn(f64) -> f64) -> f64 {
        const { assert!(N.is_multiple_of(2)) };
        let width = to - from;
        // Two sums, which the compiler keeps in one vector register.
        let mut sums = [0.0; 2];
        let (node_pairs, _) = self.nodes.as_chunks::<2>();
        let (weight_pairs, _) = self.weights.as_chunks::<2>();
        for (nodes, weights) in node_pairs.iter().zip(weight_pairs) {
            for lane in 0..2 {
                sums[lane] += weights[lane] * f(from + width * nodes[lane]);
            }
        }
        width * (sums[0] + sums[1])
    }

    /// One integral, with a node in each SIMD lane.
    #[inline(always)]
    pub fn integrate_in_lanes<S: Simd>(
        &self,
        simd: S,
        from: f64,
        to: f64,
        f: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> f64 {
        const { assert!(N.is_multiple_of(LANES)) };
        let width = to - from;
        let mut sums = f64x8::splat(simd, 0.0);
        let (node_chunks, _) = self.nodes.as_chunks();
        let (weight_chunks, _) = self.weights.as_chunks();
        for (&nodes, &weights) in node_chunks.iter().zip(weight_chunks) {
            let t = f64x8::load_array(simd, nodes) * width + from;
            sums += f(t) * f64x8::load_array(simd, weights);
        }
        width * sums.to_array().iter().sum::<f64>()
    }

    /// A separate integral in each SIMD lane.
    #[inline(always)]
    pub fn integrate_each<S: Simd>(
        &self,
        from: f64x8<S>,
        to: f64x8<S>,
        f: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> f64x8<S> {
        let width = to - from;
        let mut sums = f64x8::splat(from.simd, 0.0);
        for (&node, &weight) in self.nodes.iter().zip(&self.weights) {
            sums += f(from + width * node) * weight;
        }
        width * sums
    }
}

/// The Legendre polynomials of `degree − 1` and `degree` at `x`, by Bonnet's
/// recurrence.
fn legendre_pair(degree: usize, x: f64) -> (f64, f64) {
    let mut lower = 1.0;
    let mut value = x;
    for k in (2..=degree).map(|k| k as f64) {
        let higher = ((2.0 * k - 1.0) * x * value - (k - 1.0) * lower) / k;
        lower = value;
        value = higher;
    }
    (lower, value)
}

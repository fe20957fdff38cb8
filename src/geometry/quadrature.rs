//! Gauss-Legendre quadrature.

use std::f64::consts::PI;
use std::sync::LazyLock;

use fearless_simd::{f64x8, prelude::*};

use super::simd::LANES;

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
            let (mut x, mut slope) = ((PI * (i as f64 + 0.75) / (n + 0.5)).cos(), 0.0);
            for _ in 0..8 {
                // Bonnet's recurrence gives the polynomials of degrees N − 1 and N.
                let (lower, value) = (2..=N).map(|k| k as f64).fold((1.0, x), |(a, b), k| {
                    (b, ((2.0 * k - 1.0) * x * b - (k - 1.0) * a) / k)
                });
                slope = n * (x * value - lower) / (x * x - 1.0);
                x -= value / slope;
            }
            (0.5 - 0.5 * x, 1.0 / ((1.0 - x * x) * slope * slope))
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
        for (nodes, weights) in self
            .nodes
            .as_chunks::<2>()
            .0
            .iter()
            .zip(self.weights.as_chunks::<2>().0)
        {
            for lane in 0..2 {
                sums[lane] += weights[lane] * f(from + width * nodes[lane]);
            }
        }
        width * (sums[0] + sums[1])
    }

    /// One integral, with a node in each lane.
    #[inline(always)]
    pub fn integrate_in_lanes<S: Simd>(
        &self,
        simd: S,
        from: f64,
        to: f64,
        f: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> f64 {
        const { assert!(N.is_multiple_of(LANES)) };
        let (width, mut sums) = (to - from, f64x8::splat(simd, 0.0));
        for (&nodes, &weights) in self
            .nodes
            .as_chunks()
            .0
            .iter()
            .zip(self.weights.as_chunks().0)
        {
            sums +=
                f(f64x8::load_array(simd, nodes) * width + from) * f64x8::load_array(simd, weights);
        }
        width * sums.to_array().iter().sum::<f64>()
    }

    /// An integral in each lane.
    #[inline(always)]
    pub fn integrate_each<S: Simd>(
        &self,
        from: f64x8<S>,
        to: f64x8<S>,
        f: impl Fn(f64x8<S>) -> f64x8<S>,
    ) -> f64x8<S> {
        let (width, mut sums) = (to - from, f64x8::splat(from.simd, 0.0));
        for (&node, &weight) in self.nodes.iter().zip(&self.weights) {
            sums += f(from + width * node) * weight;
        }
        width * sums
    }
}

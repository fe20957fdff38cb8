//! A plane cubic's arc length, by Gauss-Legendre quadrature with an a priori error
//! bound from the Bernstein ellipse.
//!
//! Read as a complex number, the velocity is a quadratic in `t`, and the speed is
//! analytic except at its two roots and their conjugates. Take the largest ellipse that
//! has a range's ends as foci and holds no root, and let its semi-axes add up to ρ half
//! ranges. If the speed is at most M inside it, n Gauss nodes are off by at most
//! `32/15 · range · M · ρ⁻²ⁿ / (1 − ρ⁻²)`.

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use fearless_simd::{dispatch, f64x8, prelude::*};
use glam::{DVec2, dvec2};

use super::Cubic;
use crate::geometry::quadrature::{Quadrature, TEN_NODES};
use crate::geometry::simd::{LANES, level};

/// No tolerance is finer than this share of the cubic's size.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-14;
/// With a semi-major axis of this many half ranges, ten nodes are off by under 3e-13 of
/// the length.
const TEN_NODE_SEMI_MAJOR: f64 = 2.5;
/// A root this near to the real axis is treated as a cusp, which costs an error of
/// about the square of this.
const CUSP_TOLERANCE: f64 = 1e-8;
/// The error bound's factors other than ρ⁻²ⁿ come to less than this many times the
/// cubic's size.
const BOUND_FACTOR: f64 = 32.0;
/// A floor for ρ²ⁿ, which keeps 1 − ρ⁻² away from zero. It is a power of two.
const MIN_RHO_POWER: u64 = 1 << 16;
/// With this in place of ½, 1 + x²/2 is a little more than cosh x for the x needed
/// here.
const COSH_COEFFICIENT: f64 = 0.52;
/// The nodes for a length to a tolerance. They fill four SIMD values.
const NODES: usize = 4 * LANES;

static MANY_NODES: LazyLock<Quadrature<NODES>> = LazyLock::new(Quadrature::new);

impl Cubic<DVec2> {
    /// The arc length, to within `tolerance`.
    pub fn length(&self, tolerance: f64) -> f64 {
        // ρ²ⁿ must make up for the tolerance and the bound's other factors. Rounding it
        // up to a power of two saves a logarithm.
        let relative_tolerance = (tolerance / self.size()).max(MIN_RELATIVE_TOLERANCE);
        let rho_power = (BOUND_FACTOR / relative_tolerance) as u64 | MIN_RHO_POWER;
        let bits = rho_power.ilog2() + 1;
        let log_rho = f64::from(bits) * (LN_2 / (2 * NODES) as f64);
        // The ellipse's semi-major axis is cosh(ln ρ).
        let semi_major = 1.0 + COSH_COEFFICIENT * log_rho * log_rho;
        let ranges = self.root_free_ranges(semi_major);
        let rule = &*MANY_NODES;
        dispatch!(level(), simd => {
            let cubic = self.splat(simd);
            let mut length = 0.0;
            for [from, to] in ranges {
                length += rule.integrate_in_lanes(
                    simd,
                    from,
                    to,
                    #[inline(always)]
                    |t| cubic.velocity(t).length(),
                );
            }
            length
        })
    }

    /// Calls `piece`, in order, with the `t` at the end of each piece and its length.
    /// In any part of a piece, ten nodes give twelve digits.
    #[inline]
    pub fn measure(&self, mut piece: impl FnMut(f64, f64)) {
        let mut ranges = self.root_free_ranges(TEN_NODE_SEMI_MAJOR);
        let rule = &*TEN_NODES;
        let mut ends = [0.0; LANES];
        while ends[LANES - 1] < 1.0 {
            // A range to each lane. Spare lanes get the empty range at 1.
            let mut starts = [1.0; LANES];
            ends = starts;
            let mut count = 0;
            for range in ranges.by_ref().take(LANES) {
                [starts[count], ends[count]] = range;
                count += 1;
            }
            let lengths = dispatch!(level(), simd => {
                let cubic = self.splat(simd);
                let lengths = rule.integrate_each(
                    f64x8::load_array(simd, starts),
                    f64x8::load_array(simd, ends),
                    #[inline(always)]
                    |t| cubic.velocity(t).length(),
                );
                lengths.to_array()
            });
            (0..count).for_each(|lane| piece(ends[lane], lengths[lane]));
        }
    }

    /// The 1-norm of the coefficients, a cheap measure of the cubic's extent.
    fn size(&self) -> f64 {
        self.0
            .iter()
            .map(|coefficient| coefficient.abs().element_sum())
            .sum()
    }

    /// Covers `[0, 1]` with the longest ranges whose ellipses hold no root, where the
    /// semi-major axis is `semi_major` half ranges. They end at cusps, since the speed
    /// is analytic on either side of one.
    #[inline]
    fn root_free_ranges(&self, semi_major: f64) -> impl Iterator<Item = [f64; 2]> {
        // Normalised, the squares in the quadratic formula stay in range.
        let scale = self.size().recip();
        let roots = Self(self.0.map(|coefficient| coefficient * scale)).velocity_roots();
        let stretch = 2.0 / (semi_major * semi_major - 1.0);
        let mut from = 0.0;
        std::iter::from_fn(move || {
            if from == 1.0 {
                return None;
            }
            let mut to = 1.0;
            for root in roots {
                let ahead = root.x - from;
                let limit = if root.y.abs() < CUSP_TOLERANCE {
                    if ahead > 0.0 { root.x } else { 1.0 }
                } else {
                    // The second focus of the ellipse that passes through the root.
                    let distance = root.with_x(ahead).length();
                    (from - stretch * ahead) + stretch * semi_major * distance
                };
                // A missing root compares as false.
                to = if limit < to { limit } else { to };
            }
            Some([std::mem::replace(&mut from, to), to])
        })
    }

    /// The complex `t` at which the velocity, 3a·t² + 2b·t + c, is zero. A root that is
    /// missing is infinite or NaN.
    fn velocity_roots(&self) -> [DVec2; 2] {
        let [c, b, a] = self.0;
        let discriminant = complex_product(b, b) - complex_product(a, c) * 3.0;
        let root = complex_sqrt(discriminant);
        // The stable form of the quadratic formula: this sign makes nothing cancel.
        let sum = -b - root * 1_f64.copysign(root.dot(b));
        [complex_quotient(sum, a * 3.0), complex_quotient(c, sum)]
    }
}

#[inline]
fn complex_product(p: DVec2, q: DVec2) -> DVec2 {
    p.rotate(q)
}

#[inline]
fn complex_quotient(p: DVec2, q: DVec2) -> DVec2 {
    complex_product(p, dvec2(q.x, -q.y)) / q.length_squared()
}

/// Either of the two square roots.
#[inline]
fn complex_sqrt(square: DVec2) -> DVec2 {
    let larger = square.length() + square.x.abs();
    // The root, times twice its larger coordinate.
    let scaled = if square.x > 0.0 {
        dvec2(larger, square.y)
    } else {
        dvec2(square.y, larger)
    };
    scaled / (2.0 * larger + f64::MIN_POSITIVE).sqrt()
}

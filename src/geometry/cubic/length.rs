//! A plane cubic's length, by a quadrature that is known beforehand to be good enough.
//!
//! Read as a complex number, the velocity is a quadratic in `t`, and the speed is
//! analytic but at its two roots and their mirror images. Take the largest ellipse that
//! has a range's ends as foci and holds no root, and let its half axes add up to ρ half
//! ranges. If the speed is at most M inside it, n Gauss nodes are off by at most 32/15
//! · range · M · ρ⁻²ⁿ / (1 − ρ⁻²).

use std::f64::consts::LN_2;
use std::sync::LazyLock;

use fearless_simd::{dispatch, f64x8, prelude::*};
use glam::{DVec2, dvec2};

use super::Cubic;
use crate::geometry::quadrature::{Quadrature, TEN_NODES};
use crate::geometry::simd::{LANES, level};

/// No tolerance is finer than this share of the cubic's size.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-14;
/// With a long half axis of this many half ranges, ten nodes are off by under 3e-13 of
/// the length.
const TWELVE_DIGITS: f64 = 2.5;
/// A root this near to the real axis is a cusp, but for an error of about the square of
/// this.
const CUSP: f64 = 1e-8;

static MANY_NODES: LazyLock<Quadrature<32>> = LazyLock::new(Quadrature::new);

impl Cubic<DVec2> {
    pub fn length(&self, tolerance: f64) -> f64 {
        // ρ⁶⁴ must make up for the tolerance and for the bound's other factors, which
        // are under 32 sizes. The set bit is a floor for ρ, which keeps 1 − ρ⁻² away
        // from zero.
        let bits = ((32.0 / (tolerance / self.size()).max(MIN_RELATIVE_TOLERANCE)) as u64
            | 1 << 16)
            .ilog2()
            + 1;
        let log_rho = f64::from(bits) * (LN_2 / 64.0);
        // A little more than the hyperbolic cosine.
        let (ranges, rule) = (self.ranges(1.0 + 0.52 * log_rho * log_rho), &*MANY_NODES);
        dispatch!(level(), simd => {
            let (cubic, mut length) = (self.splat(simd), 0.0);
            for [from, to] in ranges {
                length += rule.integrate_in_lanes(simd, from, to, #[inline(always)] |t| cubic.velocity(t).length());
            }
            length
        })
    }

    /// Calls `piece`, in order, with the `t` at the end of each piece and its length.
    /// In any part of a piece, ten nodes give twelve digits.
    #[inline]
    pub fn measure(&self, mut piece: impl FnMut(f64, f64)) {
        let (mut ranges, rule) = (self.ranges(TWELVE_DIGITS), &*TEN_NODES);
        let mut ends = [0.0; LANES];
        while ends[LANES - 1] < 1.0 {
            let (mut starts, mut count) = ([1.0; LANES], 0);
            ends = starts;
            for range in ranges.by_ref().take(LANES) {
                [starts[count], ends[count]] = range;
                count += 1;
            }
            let lengths = dispatch!(level(), simd => {
                let cubic = self.splat(simd);
                let (from, to) = (f64x8::load_array(simd, starts), f64x8::load_array(simd, ends));
                rule.integrate_each(from, to, #[inline(always)] |t| cubic.velocity(t).length()).to_array()
            });
            (0..count).for_each(|lane| piece(ends[lane], lengths[lane]));
        }
    }

    fn size(&self) -> f64 {
        self.0
            .iter()
            .map(|coefficient| coefficient.abs().element_sum())
            .sum()
    }

    /// Covers `[0, 1]` with the longest ranges whose ellipses hold no root, where the
    /// long half axis is `major` half ranges. They end at cusps, since the speed is
    /// analytic on either side of one.
    #[inline]
    fn ranges(&self, major: f64) -> impl Iterator<Item = [f64; 2]> {
        let scale = self.size().recip();
        let roots = Self(self.0.map(|coefficient| coefficient * scale)).stops();
        let (stretch, mut from) = (2.0 / (major * major - 1.0), 0.0);
        std::iter::from_fn(move || {
            if from == 1.0 {
                return None;
            }
            let mut to = 1.0;
            for root in roots {
                let ahead = root.x - from;
                let limit = if root.y.abs() < CUSP {
                    if ahead > 0.0 { root.x } else { 1.0 }
                } else {
                    (from - stretch * ahead) + stretch * major * root.with_x(ahead).length()
                };
                // A missing root compares as false.
                to = if limit < to { limit } else { to };
            }
            Some([std::mem::replace(&mut from, to), to])
        })
    }

    /// The complex `t` at which the velocity is zero. One that is missing is infinite
    /// or NaN.
    fn stops(&self) -> [DVec2; 2] {
        let ([c, b, a], times) = (self.0, DVec2::rotate);
        let over = |p: DVec2, q: DVec2| times(p, dvec2(q.x, -q.y)) / q.length_squared();
        let square = times(b, b) - times(a, c) * 3.0;
        // A square root, times twice its larger coordinate.
        let larger = square.length() + square.x.abs();
        let root = if square.x > 0.0 {
            dvec2(larger, square.y)
        } else {
            dvec2(square.y, larger)
        };
        let root = root / (2.0 * larger + f64::MIN_POSITIVE).sqrt();
        let sum = -b - root * 1_f64.copysign(root.dot(b));
        [over(sum, a * 3.0), over(c, sum)]
    }
}

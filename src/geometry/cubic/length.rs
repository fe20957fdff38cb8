//! A plane cubic's length, by a quadrature that is known beforehand to be good enough.
//!
//! Read as a complex number, the velocity is a quadratic in `t`, and the speed is analytic but at
//! its two roots and their mirror images. Take the largest ellipse that has a range's ends as foci
//! and holds no root, and let its half axes add up to ρ half ranges. If the speed is at most M
//! inside it, n Gauss nodes are off by at most 32/15 · range · M · ρ⁻²ⁿ / (1 − ρ⁻²).

use std::sync::LazyLock;

use glam::{DVec2, dvec2};

use super::Cubic;
use crate::geometry::quadrature::Quadrature;

/// No tolerance is finer than this share of the greatest speed.
const FINEST: f64 = 1e-14;
/// The longest half axis that is used, in half ranges. Further out, M would grow for little gain.
const WIDEST: f64 = 3.0;

static RULES: LazyLock<(Quadrature<12>, Quadrature<24>, Quadrature<36>, Quadrature<48>)> =
    LazyLock::new(|| (Quadrature::new(), Quadrature::new(), Quadrature::new(), Quadrature::new()));

impl Cubic<DVec2> {
    pub fn length(&self, tolerance: f64) -> f64 {
        let size = self.0.iter().map(|coefficient| coefficient.abs().element_sum()).sum::<f64>();
        if size < f64::MIN_POSITIVE {
            return 0.0;
        }
        let unit = Self(self.0.map(|coefficient| coefficient * size.recip()));
        let (roots, tolerance) = (unit.stops(), (tolerance / size).max(FINEST));
        // A root matters least beside the end of a range.
        let [a, b] =
            roots.map(|root| if root.y.abs() < 0.12 && root.x > 0.0 { root.x.min(1.0) } else { 0.0 });
        let cuts = [0.0, a.min(b), a.max(b), 1.0];
        let ranges = cuts.array_windows().filter(|[from, to]| from < to);
        size * ranges.map(|&[from, to]| unit.length_between(from, to, &roots, tolerance)).sum::<f64>()
    }

    /// The complex `t` at which the velocity is zero. One that is missing is infinite or NaN.
    fn stops(&self) -> [DVec2; 2] {
        let ([c, b, a], times) = (self.0, DVec2::rotate);
        let over = |p: DVec2, q: DVec2| times(p, dvec2(q.x, -q.y)) / q.length_squared();
        let square = times(b, b) - times(a, c) * 3.0;
        // A square root, times twice its larger coordinate.
        let larger = square.length() + square.x.abs();
        let root = if square.x > 0.0 { dvec2(larger, square.y) } else { dvec2(square.y, larger) };
        let root = root / (2.0 * larger + f64::MIN_POSITIVE).sqrt();
        let sum = -b - root * 1_f64.copysign(root.dot(b));
        [over(sum, a * 3.0), over(c, sum)]
    }

    /// Half of `tolerance` is shared out by width, and half is kept for the few ranges at cusps.
    fn length_between(&self, from: f64, to: f64, roots: &[DVec2; 2], tolerance: f64) -> f64 {
        let (width, middle) = (to - from, 0.5 * (from + to));
        let (x, y) = (dvec2(roots[0].x, roots[1].x), dvec2(roots[0].y, roots[1].y));
        let away = |t: f64| ((x - t) * (x - t) + y * y).map(f64::sqrt);
        let majors = (away(from) + away(to)) * width.recip();
        // A missing root compares as false.
        let major =
            majors.to_array().into_iter().fold(WIDEST, |least, next| if next < least { next } else { least });
        let shrink = (major - (major * major - 1.0).abs().sqrt()).powi(2);

        let reach = 0.5 * width * major;
        let most = self.velocity(middle).abs()
            + (self.acceleration(middle).abs() + self.0[2].abs() * 3.0 * reach) * reach;
        let most = most.element_sum();
        let (step, allowed) = (shrink.powi(12), 15.0 / 64.0 * tolerance * (1.0 - shrink));
        let (rules, speed) = (&*RULES, |t| self.velocity(t).length());
        // Beside a cusp ρ stays 1, and the halving ends when a range is too short to matter.
        if most * step <= allowed || step > 1e-3 && 16.0 * most * width <= tolerance {
            rules.0.integrate(from, to, speed)
        } else if most * step.powi(2) <= allowed {
            rules.1.integrate(from, to, speed)
        } else if most * step.powi(3) <= allowed {
            rules.2.integrate(from, to, speed)
        } else if most * step.powi(4) <= allowed {
            rules.3.integrate(from, to, speed)
        } else {
            self.length_between(from, middle, roots, tolerance)
                + self.length_between(middle, to, roots, tolerance)
        }
    }
}

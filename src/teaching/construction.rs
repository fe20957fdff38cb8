//! The textbook ways to evaluate a curve: de Casteljau's algorithm, the Bernstein sum,
//! subdivision and Neville's algorithm.

use super::binomials;
use crate::geometry::{Bezier, CurveError, Point};

/// A way to compute a Bézier's points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Algorithm {
    /// De Casteljau's nested interpolation.
    Casteljau,
    /// The sum of the control points, weighted by the Bernstein polynomials.
    Bernstein,
    /// The control polygons that are left after halving the curve this many times.
    Subdivision(u8),
}

impl<P: Point> Bezier<P> {
    /// De Casteljau's construction at `t`: the control polygon, then each shorter
    /// polyline made from the one before, down to the single point on the curve.
    pub(crate) fn shells(&self, t: f64) -> Vec<Vec<P>> {
        let next_level = |level: &Vec<P>| {
            let mixed = level.windows(2).map(|pair| pair[0].mix(pair[1], t));
            (level.len() > 1).then(|| mixed.collect())
        };
        std::iter::successors(Some(self.points().to_vec()), next_level).collect()
    }

    /// The points at `steps + 1` even values of `t` from 0 to 1, as `algorithm`
    /// computes them.
    pub(crate) fn points_by(&self, algorithm: Algorithm, steps: usize) -> Vec<P> {
        let n = self.degree();
        let parameters = (0..=steps).map(|i| i as f64 / steps.max(1) as f64);
        match algorithm {
            Algorithm::Casteljau => parameters.map(|t| self.split(t).1.start()).collect(),
            Algorithm::Bernstein => {
                let binomials = binomials(n);
                let weight = |i: usize, t: f64| {
                    binomials[i] * t.powi(i as i32) * (1.0 - t).powi((n - i) as i32)
                };
                parameters
                    .map(|t| (0..=n).fold(P::ZERO, |sum, i| sum + self.points()[i] * weight(i, t)))
                    .collect()
            }
            Algorithm::Subdivision(depth) => parameters
                .map(|t| self.on_subdivided_polygon(depth, t))
                .collect(),
        }
    }

    /// The point at `t` on the control polygons that halving `depth` times gives.
    fn on_subdivided_polygon(&self, depth: u8, mut t: f64) -> P {
        let mut piece = self.clone();
        for _ in 0..depth {
            let (before, after) = piece.split(0.5);
            if t < 0.5 {
                piece = before;
                t *= 2.0;
            } else {
                piece = after;
                t = 2.0 * t - 1.0;
            }
        }
        let along = t * piece.degree() as f64;
        let points = piece.points();
        points[along as usize].mix(points[along.ceil() as usize], along.fract())
    }

    /// The 2^`depth` parts that halving the curve `depth` times gives, in order.
    pub(crate) fn subdivided(&self, depth: u8) -> Vec<Self> {
        (0..depth).fold(vec![self.clone()], |parts, _| {
            parts
                .iter()
                .flat_map(|part| <[Self; 2]>::from(part.split(0.5)))
                .collect()
        })
    }

    /// The largest distance between the points that two algorithms give for the same
    /// `t`, of `steps + 1` even values.
    pub(crate) fn largest_difference(&self, algorithms: [Algorithm; 2], steps: usize) -> f64 {
        let [first, second] = algorithms.map(|algorithm| self.points_by(algorithm, steps));
        first
            .into_iter()
            .zip(second)
            .map(|(a, b)| (a - b).length())
            .fold(0.0, f64::max)
    }

    /// The position and the derivative at `s`, when the parameter runs from `a` to `b`
    /// in place of 0 to 1. `None` if `a` and `b` are the same.
    pub(crate) fn on_interval(&self, [a, b]: [f64; 2], s: f64) -> Option<(P, P)> {
        let t = (s - a) / (b - a);
        t.is_finite()
            .then(|| (self.position(t), self.velocity(t) / (b - a)))
    }

    /// The cubic that passes these points at `t` = 0, ⅓, ⅔ and 1.
    ///
    /// # Errors
    /// As [`Self::new`].
    pub(crate) fn cubic_through([a, b, c, d]: [P; 4]) -> Result<Self, CurveError> {
        // The weights are a row of the inverse of the Bernstein matrix at those `t`.
        let handle = |a: P, b: P, c: P, d: P| (b * 18.0 - a * 5.0 - c * 9.0 + d * 2.0) / 6.0;
        Self::new([a, handle(a, b, c, d), handle(d, c, b, a), d])
    }
}

/// Neville's pyramid at `t`, for samples of a node and a point. Entry `i` of stage `k`
/// is the value of the polynomial through samples `i` to `i + k`, so the last stage is
/// the point on the curve through them all. The nodes must differ.
pub fn neville<P: Point>(samples: &[(f64, P)], t: f64) -> Vec<Vec<P>> {
    let points = samples.iter().map(|&(_, point)| point).collect();
    let next = |stage: &Vec<P>| {
        if stage.len() <= 1 {
            return None;
        }
        // Each entry of the next stage spans its own sample and this many more.
        let span = samples.len() + 1 - stage.len();
        let entry = |i: usize| {
            let (from, _) = samples[i];
            let (to, _) = samples[i + span];
            stage[i].mix(stage[i + 1], (t - from) / (to - from))
        };
        Some((0..stage.len() - 1).map(entry).collect())
    };
    std::iter::successors(Some(points), next).collect()
}

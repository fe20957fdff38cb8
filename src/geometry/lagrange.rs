//! Lagrange interpolation: the one polynomial through given points, converted from its
//! barycentric form to Bézier segments.

use std::f64::consts::PI;

use glam::DVec2;

use super::bernstein::{Coefficients, times_line};
use super::path::Piece;
use super::{Bezier, CurveError};

/// Up to this many points, one Bézier holds the whole polynomial accurately.
const MAX_POINTS_IN_ONE_PIECE: usize = 6;

/// A point that the curve interpolates, and the `t` at which it does.
#[derive(Clone, Copy)]
struct Sample {
    t: f64,
    point: DVec2,
}

/// The parameter values at which a [`Lagrange`] curve passes its points.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum Nodes {
    /// Equally spaced.
    #[default]
    Uniform,
    /// Spaced by chord length, the distance between the points.
    Chord,
    /// Spaced by the square root of that distance.
    Centripetal,
    /// The roots of a Chebyshev polynomial, which crowd at the ends and so damp the
    /// oscillation there (Runge's phenomenon).
    Chebyshev,
    /// One value for each point, all rising or all falling.
    List(Vec<f64>),
}

/// The polynomial of least degree through some points. `t` runs linearly from the first
/// node to the last.
///
/// - **Interpolation:** it passes through every point.
/// - **Tangency:** none is given; every point bends the whole curve.
/// - **Continuity:** smooth to any order.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Lagrange {
    /// The points, in order.
    pub points: Vec<DVec2>,
    /// When it passes them.
    pub nodes: Nodes,
}

impl Lagrange {
    /// The polynomial that passes `points` at `nodes`.
    pub fn new(points: impl IntoIterator<Item = DVec2>, nodes: Nodes) -> Self {
        Self {
            points: points.into_iter().collect(),
            nodes,
        }
    }

    /// The `t` at which the curve passes each point.
    pub(crate) fn parameters(&self) -> Vec<f64> {
        let count = self.points.len();
        let by_distance = |power: f64| {
            let steps = self
                .points
                .windows(2)
                .map(|pair| pair[0].distance(pair[1]).powf(power));
            let sums = steps.scan(0.0, |sum, step| {
                *sum += step;
                Some(*sum)
            });
            std::iter::once(0.0).chain(sums).take(count).collect()
        };
        let nodes: Vec<f64> = match &self.nodes {
            Nodes::Uniform => (0..count).map(|i| i as f64).collect(),
            Nodes::Chord => by_distance(1.0),
            Nodes::Centripetal => by_distance(0.5),
            Nodes::Chebyshev => (0..count)
                .map(|i| -(PI * (i as f64 + 0.5) / count as f64).cos())
                .collect(),
            Nodes::List(list) => list.clone(),
        };
        // Scale them to run from 0 to 1. Adding zero turns −0 into 0.
        match nodes[..] {
            [first, .., last] if first != last => nodes
                .iter()
                .map(|x| (x - first) / (last - first) + 0.0)
                .collect(),
            _ => vec![0.0; nodes.len()],
        }
    }

    pub(super) fn validate(&self) -> Result<(), CurveError> {
        let Nodes::List(list) = &self.nodes else {
            return Ok(());
        };
        if list.len() != self.points.len() {
            return Err(CurveError::NodeCount {
                nodes: list.len(),
                points: self.points.len(),
            });
        }
        // The first two nodes decide whether all must rise or fall.
        let order = list
            .first()
            .partial_cmp(&list.get(1))
            .filter(|order| order.is_ne());
        let out_of_order = |pair: &[f64]| order.is_none() || pair[0].partial_cmp(&pair[1]) != order;
        if let Some(before) = list.windows(2).position(out_of_order) {
            return Err(CurveError::NodeOrder { index: before + 1 });
        }
        // Nodes that differ may still round to one `t`, which would drop a point.
        let distinct = self.parameters().is_sorted_by(|a, b| a < b);
        if distinct && list.iter().all(|node| node.is_finite()) {
            Ok(())
        } else {
            Err(CurveError::Overflow)
        }
    }

    /// The polynomial as Béziers of its own degree, one between each two nodes.
    pub(super) fn pieces(&self) -> Result<Vec<Piece>, CurveError> {
        self.to_beziers(MAX_POINTS_IN_ONE_PIECE)
    }

    /// The polynomial as one Bézier, which is inaccurate at high degree.
    pub(super) fn as_one_bezier(&self) -> Result<Bezier, CurveError> {
        Ok(self.to_beziers(usize::MAX)?.swap_remove(0).0)
    }

    fn to_beziers(&self, one_piece_up_to: usize) -> Result<Vec<Piece>, CurveError> {
        let mut samples: Vec<Sample> = self
            .parameters()
            .into_iter()
            .zip(&self.points)
            .map(|(t, &point)| Sample { t, point })
            .collect();
        // Spacing by distance gives a repeated point the same node twice. One is
        // enough.
        samples.dedup_by_key(|sample| sample.t);
        let weights = barycentric_weights(&samples);
        let piece = |from: Sample, to: Sample| {
            let points = control_points_between(&samples, &weights, from, to);
            let bezier = Bezier::new(points).map_err(|_| CurveError::Overflow)?;
            Ok((bezier, to.t))
        };
        match samples[..] {
            [] => Err(CurveError::Empty),
            [only] => Ok(vec![(Bezier::of([only.point]), 1.0)]),
            [first, .., last] if samples.len() <= one_piece_up_to => Ok(vec![piece(first, last)?]),
            _ => samples
                .windows(2)
                .map(|pair| piece(pair[0], pair[1]))
                .collect(),
        }
    }
}

/// wᵢ = 1 / Π(tᵢ − tⱼ), over all j but i.
fn barycentric_weights(samples: &[Sample]) -> Vec<f64> {
    let weight = |own: &Sample| {
        let others = samples.iter().filter(|other| other.t != own.t);
        let product: f64 = others.map(|other| own.t - other.t).product();
        product.recip()
    };
    samples.iter().map(weight).collect()
}

/// The control points of the barycentric form Σ wᵢ·pᵢ·Π(t − tⱼ) between two samples.
///
/// Between neighbouring nodes no factor changes sign, so multiplying them out in
/// Bernstein form cancels nothing. Over the whole range it would lose every digit at
/// high degree.
fn control_points_between(
    samples: &[Sample],
    weights: &[f64],
    from: Sample,
    to: Sample,
) -> Coefficients<DVec2> {
    // Relative to the piece's start, rounding doesn't depend on where the curve is.
    let origin = from.point;
    let first = samples[0];
    // The form, and the product of all factors (t − tⱼ), over the samples so far.
    let mut sum = Coefficients::from_slice(&[(first.point - origin) * weights[0]]);
    let mut product = Coefficients::from_slice(&[from.t - first.t, to.t - first.t]);
    for (sample, weight) in samples.iter().zip(weights).skip(1) {
        sum = times_line(&sum, from.t - sample.t, to.t - sample.t);
        for (total, factor) in sum.iter_mut().zip(&product) {
            *total += (sample.point - origin) * (weight * factor);
        }
        product = times_line(&product, from.t - sample.t, to.t - sample.t);
    }
    sum.iter_mut().for_each(|point| *point += origin);
    // Exact ends leave no gap between pieces.
    let last = sum.len() - 1;
    sum[0] = from.point;
    sum[last] = to.point;
    sum
}

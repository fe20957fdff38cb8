//! The exact place of a contact of high order.
//!
//! High derivatives of an interpolant are noisy, but those of the curves themselves are not.

use std::iter::successors;

use glam::{DVec2, dvec2};

use super::pair::{Pair, WHOLE};
use crate::geometry::Bezier;

/// Newton's method from `at`, for the root of the gap's derivative of this `order`. It is `None` if
/// that leads off the curves or out of the zone.
pub(super) fn refined(pair: &Pair, mut at: DVec2, order: usize) -> Option<DVec2> {
    for _ in 0..2 {
        let [a, b] = [0, 1].map(|side| taylor_series(&pair.curves[side], at[side], order + 2));
        // The series of the step on `b` that keeps abreast of a step on `a`, and of the gap between them.
        let (mut abreast, mut gap) = (vec![0.0; a.len()], vec![0.0; a.len()]);
        for k in 1..a.len() {
            let apart = a[k] - composed(&b, &abreast)[k];
            (abreast[k], gap[k]) = (apart.dot(b[1]) / b[1].length_squared(), apart.perp_dot(b[1]));
        }
        let step = -gap[order] / ((order + 1) as f64 * gap[order + 1]);
        at += dvec2(step, abreast.iter().rev().fold(0.0, |sum, term| sum * step + term));
    }
    (WHOLE.holds(at.x) && WHOLE.holds(at.y) && pair.gap(at) <= pair.reach).then_some(at)
}

fn taylor_series(curve: &Bezier, t: f64, count: usize) -> Vec<DVec2> {
    let derivatives = successors(Some(curve.clone()), |curve| Some(curve.derivative()));
    let factorials = (1_u32..).scan(1.0, |next, k| Some(std::mem::replace(next, *next * f64::from(k))));
    derivatives.zip(factorials).take(count).map(|(curve, factorial)| curve.position(t) / factorial).collect()
}

/// As many terms of `outer(inner(t))` as each of them has.
fn composed(outer: &[DVec2], inner: &[f64]) -> Vec<DVec2> {
    outer.iter().rev().fold(vec![DVec2::ZERO; inner.len()], |sum: Vec<DVec2>, &term| {
        let product = |k: usize| (0..=k).map(|i| sum[i] * inner[k - i]).sum::<DVec2>();
        (0..inner.len()).map(|k| if k == 0 { product(0) + term } else { product(k) }).collect()
    })
}

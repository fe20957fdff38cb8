//! The exact place of a contact of high order, by Newton's method on a Taylor series.
//!
//! Rounding smears a root of multiplicity m over the m-th root of the precision. But it
//! is a simple root of derivative m − 1, which the curves' own Taylor series give
//! accurately.

use std::array::from_fn;

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::interval::UNIT_INTERVAL;
use super::pair::Pair;
use crate::geometry::Bezier;

/// Two cubics have no higher contact than this, short of overlapping.
const HIGHEST_MULTIPLICITY: usize = 9;
/// A few terms beyond the leading one show whether it really leads.
const TERMS: usize = HIGHEST_MULTIPLICITY + 4;
/// A root of multiplicity 3 or more makes a wider zone than this, since the width is
/// about the cube root of the tolerance.
const MIN_ZONE_WIDTH: f64 = 1e-6;
/// The root is simple and the start is near it, so few steps are needed.
const NEWTON_STEPS: usize = 4;

/// The first terms of a power series.
type Series<T = f64> = [T; TERMS];

/// The contact, moved to the root of multiplicity 3 or more if its zone is around one.
pub(super) fn refined(pair: &Pair, contact: Contact) -> Contact {
    if contact.zone.size().max_element() < MIN_ZONE_WIDTH {
        return contact;
    }
    // The second step starts close enough for the end of the series not to matter.
    let found = step_to_root(pair, contact.at).and_then(|(at, _)| step_to_root(pair, at));
    let Some((at, multiplicity)) = found else {
        return contact;
    };
    let is_on_both = UNIT_INTERVAL.includes(at.x) && UNIT_INTERVAL.includes(at.y);
    if is_on_both && pair.gap(at) <= pair.zone_tolerance {
        let rank = Rank::Root(multiplicity - 1);
        Contact {
            at,
            rank,
            ..contact
        }
    } else {
        contact
    }
}

/// The parameters of the root of highest multiplicity near `at`, and that multiplicity.
fn step_to_root(pair: &Pair, at: DVec2) -> Option<(DVec2, usize)> {
    let [a, b] = [0, 1].map(|side| taylor_series(&pair.curves[side], at[side]));
    // As series in a step along `a`: the step along `b` that stays level with it, and
    // the gap between them. Each term follows from those before.
    let mut step_on_b = [0.0; TERMS];
    let mut gap = [0.0; TERMS];
    for k in 0..TERMS {
        let offset = a[k] - composed(&b, &step_on_b)[k];
        step_on_b[k] = offset.dot(b[1]) / b[1].length_squared();
        gap[k] = offset.perp_dot(b[1].normalize());
    }
    (3..=HIGHEST_MULTIPLICITY).rev().find_map(|multiplicity| {
        let step = multiple_root(gap, multiplicity, pair.zone_tolerance)?;
        Some((at + dvec2(step, shifted(step_on_b, step)[0]), multiplicity))
    })
}

/// The root of multiplicity `m` near 0, if `series` has one to within `tolerance`.
fn multiple_root(series: Series, m: usize, tolerance: f64) -> Option<f64> {
    let mut root = 0.0;
    for _ in 0..NEWTON_STEPS {
        let terms = shifted(series, root);
        root -= terms[m - 1] / (m as f64 * terms[m]);
    }
    // Over the zone that term m alone would make, no other term may count.
    let terms = shifted(series, root);
    let radius = (tolerance / terms[m].abs()).powf(1.0 / m as f64);
    let is_negligible = |k: usize| terms[k].abs() * radius.powi(k as i32) <= tolerance;
    let leads = (0..TERMS).all(|k| k == m || is_negligible(k));
    (leads && root.abs() <= 2.0 * radius).then_some(root)
}

fn taylor_series(curve: &Bezier, t: f64) -> Series<DVec2> {
    let mut derivative = curve.clone();
    let mut factorial = 1.0;
    from_fn(|k| {
        let term = derivative.position(t) / factorial;
        derivative = derivative.derivative();
        factorial *= (k + 1) as f64;
        term
    })
}

/// `outer(inner(t))`, by Horner's rule.
fn composed(outer: &Series<DVec2>, inner: &Series) -> Series<DVec2> {
    outer.iter().rev().fold([DVec2::ZERO; TERMS], |sum, &term| {
        let mut next: Series<DVec2> = from_fn(|k| (0..=k).map(|i| sum[i] * inner[k - i]).sum());
        next[0] += term;
        next
    })
}

/// `series(t + step)`: a Taylor shift, by repeated synthetic division.
fn shifted(mut series: Series, step: f64) -> Series {
    for done in 0..TERMS {
        for k in (done..TERMS - 1).rev() {
            series[k] += step * series[k + 1];
        }
    }
    series
}

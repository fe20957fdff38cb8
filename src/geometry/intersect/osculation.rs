//! The exact place of a contact of high order.
//!
//! Rounding smears a root of multiplicity m over the m-th root of the precision. But it
//! is a simple root of derivative m − 1, which the curves' own Taylor series give
//! accurately.

use std::array::from_fn;

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::pair::{Pair, WHOLE};
use crate::geometry::Bezier;

/// Two cubics have no higher contact than this, short of overlapping.
const HIGHEST_MULTIPLICITY: usize = 9;
const TERMS: usize = HIGHEST_MULTIPLICITY + 4;

/// The first terms of a power series.
type Series<T = f64> = [T; TERMS];

/// The contact, moved to the root of multiplicity 3 or more if its zone is around one.
pub(super) fn refined(pair: &Pair, contact: Contact) -> Contact {
    // Such a root makes a wider zone than this.
    const NARROW: f64 = 1e-6;
    if contact.zone.size().max_element() < NARROW {
        return contact;
    }
    // The second step starts close enough for the end of the series not to matter.
    let found = step_to_root(pair, contact.at).and_then(|(at, _)| step_to_root(pair, at));
    found
        .filter(|&(at, _)| WHOLE.holds(at.x) && WHOLE.holds(at.y) && pair.gap(at) <= pair.reach)
        .map_or(contact, |(at, multiplicity)| Contact {
            at,
            rank: Rank::Root(multiplicity - 1),
            ..contact
        })
}

fn step_to_root(pair: &Pair, at: DVec2) -> Option<(DVec2, usize)> {
    let [a, b] = [0, 1].map(|side| taylor_series(&pair.curves[side], at[side]));
    // For a step along `a`: the step along `b` that keeps abreast of it, and the gap
    // between them.
    let (mut abreast, mut gap) = ([0.0; TERMS], [0.0; TERMS]);
    for k in 0..TERMS {
        let apart = a[k] - composed(&b, &abreast)[k];
        (abreast[k], gap[k]) = (
            apart.dot(b[1]) / b[1].length_squared(),
            apart.perp_dot(b[1].normalize()),
        );
    }
    (3..=HIGHEST_MULTIPLICITY).rev().find_map(|m| {
        let step = (0..4).fold(0.0, |step, _| {
            let there = shifted(gap, step);
            step - there[m - 1] / (m as f64 * there[m])
        });
        // Over the zone that term m alone would make, no other term may count.
        let there = shifted(gap, step);
        let width = (pair.reach / there[m].abs()).powf(1.0 / m as f64);
        let leads =
            (0..TERMS).all(|k| k == m || there[k].abs() * width.powi(k as i32) <= pair.reach);
        (leads && step.abs() <= 2.0 * width)
            .then(|| (at + dvec2(step, shifted(abreast, step)[0]), m))
    })
}

fn taylor_series(curve: &Bezier, t: f64) -> Series<DVec2> {
    let (mut derivative, mut factorial) = (curve.clone(), 1.0);
    from_fn(|k| {
        let term = derivative.position(t) / factorial;
        (derivative, factorial) = (derivative.derivative(), factorial * (k + 1) as f64);
        term
    })
}

/// `outer(inner(t))`
fn composed(outer: &Series<DVec2>, inner: &Series) -> Series<DVec2> {
    outer.iter().rev().fold([DVec2::ZERO; TERMS], |sum, &term| {
        let mut next: Series<DVec2> = from_fn(|k| (0..=k).map(|i| sum[i] * inner[k - i]).sum());
        next[0] += term;
        next
    })
}

/// `series(t + step)`
fn shifted(mut series: Series, step: f64) -> Series {
    for done in 0..TERMS {
        (done..TERMS - 1)
            .rev()
            .for_each(|k| series[k] += step * series[k + 1]);
    }
    series
}

//! Chebyshev interpolation of the gap between pieces that run side by side, where
//! clipping converges slowly: tangencies, near misses and overlaps.
//!
//! Both pieces are graphs over a common axis, so the gap between them is a function of
//! one variable. It is interpolated down to rounding, and the rest is finding the roots
//! of a polynomial.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::interval::{Interval, UNIT_INTERVAL};
use super::osculation;
use super::pair::Pair;
use super::piece::{ControlPoints, Piece};
use crate::geometry::roots::bracketed_newton;
use crate::geometry::{Bezier, bernstein};

/// The most that the chords may diverge, as a sine. At wider angles clipping is fast.
const MAX_CHORD_SINE: f64 = 1.0 / 16.0;
/// The steepest that a piece may be against the axis, so that its height is a smooth
/// function that interpolates well.
const MAX_SLOPE: f64 = 0.25;
/// The degree of the polynomial that stands for the gap.
const DEGREE: usize = 16;
/// The interpolant has converged if this many last terms are lost in rounding. One
/// alone could be zero by symmetry.
const TAIL_TERMS: usize = 4;
/// Last terms this many times below the rounding are dropped, which leaves fewer roots
/// to look for.
const TRUNCATION_DIVISOR: f64 = 8.0;
/// The pieces are apart if the constant term exceeds the others by this factor, which
/// allows for an interpolant that has not converged.
const SEPARATION_FACTOR: f64 = 2.0;

/// cos(iπ / `DEGREE`) over a whole turn.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| from_fn(|i| (i as f64 * PI / DEGREE as f64).cos()));

/// Whether the chords are nearly parallel, or one has no length.
#[inline]
pub(super) fn chords_are_parallel(pieces: &[Piece<impl ControlPoints>; 2]) -> bool {
    let a = pieces[0].chord();
    let b = pieces[1].chord();
    a.perp_dot(b).powi(2) <= MAX_CHORD_SINE.powi(2) * a.length_squared() * b.length_squared()
}

/// A unit vector along which both pieces run, forwards or backwards, if there is one.
#[inline(always)]
pub(super) fn common_axis(pair: &Pair, pieces: &[Piece<impl ControlPoints>; 2]) -> Option<DVec2> {
    if !chords_are_parallel(pieces) {
        return None;
    }
    let a = pieces[0].chord();
    let b = pieces[1].chord();
    let axis = (a + b * a.dot(b).signum()).try_normalize()?;
    let is_shallow = |piece: &Piece<_>| {
        let forwards = axis * piece.chord().dot(axis).signum();
        piece.legs().all(|leg| {
            leg.perp_dot(forwards).abs() <= MAX_SLOPE * leg.dot(forwards) + pair.rounding
        })
    };
    pieces.iter().all(is_shallow).then_some(axis)
}

/// The contacts of the pieces, or `None` if they must be made shorter first.
pub(super) fn contacts(
    pair: &Pair,
    pieces: &[Piece<impl ControlPoints>; 2],
    axis: DVec2,
) -> Option<Vec<Contact>> {
    let graphs = pieces
        .each_ref()
        .map(|piece| Graph::new(piece, pieces[0].start(), axis));
    let [a, b] = graphs
        .each_ref()
        .map(|graph| Interval::between(graph.x.start(), graph.x.end()));
    let shared = a.overlap_with(b);
    if shared.size() <= pair.zone_tolerance {
        return None;
    }
    let contact = |zone: Interval, fraction: f64, gap: f64, rank: Rank| {
        let xs = shared.part(zone).padded(pair.zone_tolerance);
        let x = shared.at_fraction(fraction);
        let t = |side: usize, x| {
            pieces[side]
                .interval
                .at_fraction(graphs[side].parameter_at(x))
        };
        let intervals = [0, 1].map(|side| Interval::between(t(side, xs.min), t(side, xs.max)));
        Contact::new(intervals, dvec2(t(0, x), t(1, x)), gap, rank)
    };

    let series = chebyshev_series(|fraction| {
        let x = shared.at_fraction(fraction);
        graphs[0].height_at(x) - graphs[1].height_at(x)
    });
    let sum_of_sizes = |terms: &[f64]| terms.iter().map(|term| term.abs()).sum::<f64>();
    // No Chebyshev polynomial exceeds 1, so sums of the terms bound the gap.
    if series[0].abs() > SEPARATION_FACTOR * sum_of_sizes(&series[1..]) + pair.zone_tolerance {
        return Some(Vec::new());
    }
    if sum_of_sizes(&series) <= pair.tolerance {
        // The pieces coincide.
        return Some(vec![contact(
            UNIT_INTERVAL,
            0.5,
            series[0].abs(),
            Rank::Near,
        )]);
    }
    if sum_of_sizes(&series[series.len() - TAIL_TERMS..]) > pair.rounding {
        return None;
    }
    let degree = series
        .iter()
        .rposition(|term| term.abs() > pair.rounding / TRUNCATION_DIVISOR)
        .unwrap_or(0);
    let gap = bernstein_form(&series[..=degree]);
    let found = zones(&gap, pair.zone_tolerance).into_iter().map(|zone| {
        let (fraction, least, rank) = best_point(&gap, zone);
        osculation::refined(pair, contact(zone, fraction, least, rank))
    });
    Some(found.collect())
}

/// A piece as a height `y` over a distance `x` along the axis.
struct Graph {
    x: Bezier<f64>,
    y: Bezier<f64>,
}

impl Graph {
    fn new(piece: &Piece<impl ControlPoints>, origin: DVec2, axis: DVec2) -> Self {
        let along = |axis| {
            let coordinate = |&point: &DVec2| (point - origin).dot(axis);
            Bezier::of(piece.points().iter().map(coordinate))
        };
        Self {
            x: along(axis),
            y: along(axis.perp()),
        }
    }

    /// The piece's own parameter at `x`, or at the end that `x` is beyond.
    fn parameter_at(&self, x: f64) -> f64 {
        let run = self.x.end() - self.x.start();
        let guess = (x - self.x.start()) / run;
        if guess <= 0.0 || guess >= 1.0 {
            return guess.clamp(0.0, 1.0);
        }
        bracketed_newton(0.0, 1.0, guess, |t| {
            // Dividing by `run` makes the function rise whichever way the piece goes.
            let value = (self.x.position(t) - x) / run;
            (value, self.x.velocity(t) / run)
        })
    }

    fn height_at(&self, x: f64) -> f64 {
        self.y.position(self.parameter_at(x))
    }
}

/// The interpolant of `f` on `[0, 1]`, as weights of the Chebyshev polynomials of 1 −
/// 2t. The last few show how good it is.
fn chebyshev_series(f: impl Fn(f64) -> f64) -> [f64; DEGREE + 1] {
    let cosines = &*COSINES;
    let weight = |i: usize| if i.is_multiple_of(DEGREE) { 0.5 } else { 1.0 };
    // A discrete cosine transform of the values at the Chebyshev points.
    let values: [f64; DEGREE + 1] = from_fn(|i| weight(i) * f((1.0 - cosines[i]) / 2.0));
    from_fn(|k| {
        let sum: f64 = values
            .iter()
            .enumerate()
            .map(|(i, value)| value * cosines[i * k % (2 * DEGREE)])
            .sum();
        weight(k) * sum * 2.0 / DEGREE as f64
    })
}

/// The same polynomial as a Chebyshev series, in the Bernstein basis.
fn bernstein_form(series: &[f64]) -> Bezier<f64> {
    let add_scaled = |a: &[f64], weight: f64, b: &[f64]| {
        Bezier::of(a.iter().zip(b).map(|(a, b)| a + weight * b))
    };
    let mut previous = Bezier::of([1.0]);
    let mut current = Bezier::of([1.0, -1.0]);
    let mut sum = Bezier::of([series[0]]);
    for &weight in &series[1..] {
        sum = add_scaled(sum.elevated().points(), weight, current.points());
        // The next Chebyshev polynomial is 2(1 − 2t)·current − previous.
        let doubled = bernstein::times_line(current.points(), 2.0, -2.0);
        let next = add_scaled(&doubled, -1.0, previous.elevated().elevated().points());
        previous = current;
        current = next;
    }
    sum
}

/// The ranges in which `gap` is within `±tolerance`.
fn zones(gap: &Bezier<f64>, tolerance: f64) -> Vec<Interval> {
    let mut cuts = vec![0.0, 1.0];
    for level in [-tolerance, tolerance] {
        let above_level = Bezier::of(gap.points().iter().map(|value| value - level));
        above_level.for_each_root(|t| cuts.push(t));
    }
    cuts.sort_by(f64::total_cmp);
    let ranges = cuts
        .windows(2)
        .map(|ends| Interval::between(ends[0], ends[1]));
    ranges
        .filter(|range| gap.position(range.center()).abs() <= tolerance)
        .collect()
}

/// The parameter that best represents a zone, the least gap in the zone, and the rank.
/// An extremum of the gap is best, then a root, then the end with the smaller gap.
fn best_point(gap: &Bezier<f64>, zone: Interval) -> (f64, f64, Rank) {
    let size = |t: f64| gap.position(t).abs();
    let mut best = if size(zone.min) <= size(zone.max) {
        zone.min
    } else {
        zone.max
    };
    let mut least_gap = size(best);
    let mut rank = Rank::Near;
    for (order, function) in [gap, &gap.derivative()].into_iter().enumerate() {
        function.for_each_root(|t| {
            if zone.includes(t) {
                best = t;
                least_gap = least_gap.min(size(t));
                rank = Rank::Root(order);
            }
        });
    }
    (best, least_gap, rank)
}

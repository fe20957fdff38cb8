//! Pieces that run side by side, where clipping would crawl: tangencies, near misses
//! and overlaps.
//!
//! Both are graphs over a common axis, so the gap between them is a function of one
//! variable. It is interpolated down to rounding, and the rest is finding the roots of
//! a polynomial.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use glam::{DVec2, dvec2};

use super::contact::{Contact, Rank};
use super::osculation;
use super::pair::{Pair, Span, WHOLE};
use super::piece::{Controls, Piece};
use crate::geometry::roots::bracketed_newton;
use crate::geometry::{Bezier, bernstein};

/// The most that the chords may diverge, as a sine.
const PARALLEL: f64 = 1.0 / 16.0;
/// The steepest that a piece may be against the axis.
const GENTLE: f64 = 0.25;
/// The degree of the polynomial that stands for the gap.
const DEGREE: usize = 16;

/// cos(iπ / `DEGREE`) over a whole turn.
static COSINES: LazyLock<[f64; 2 * DEGREE]> =
    LazyLock::new(|| from_fn(|i| (i as f64 * PI / DEGREE as f64).cos()));

/// Whether they nearly are, or one has no length.
#[inline]
pub(super) fn chords_are_parallel(pieces: &[Piece<impl Controls>; 2]) -> bool {
    let (a, b) = (pieces[0].chord(), pieces[1].chord());
    a.perp_dot(b).powi(2) <= PARALLEL.powi(2) * a.length_squared() * b.length_squared()
}

/// A unit vector along which both pieces run, forwards or backwards, if there is one.
#[inline(always)]
pub(super) fn common_axis(pair: &Pair, pieces: &[Piece<impl Controls>; 2]) -> Option<DVec2> {
    if !chords_are_parallel(pieces) {
        return None;
    }
    let (a, b) = (pieces[0].chord(), pieces[1].chord());
    let axis = (a + b * a.dot(b).signum()).try_normalize()?;
    let gentle = |piece: &Piece<_>| {
        let forwards = axis * piece.chord().dot(axis).signum();
        piece
            .legs()
            .all(|leg| leg.perp_dot(forwards).abs() <= GENTLE * leg.dot(forwards) + pair.noise)
    };
    pieces.iter().all(gentle).then_some(axis)
}

/// The contacts of the pieces, or `None` if they must be made shorter first.
pub(super) fn contacts(
    pair: &Pair,
    pieces: &[Piece<impl Controls>; 2],
    axis: DVec2,
) -> Option<Vec<Contact>> {
    let graphs = pieces
        .each_ref()
        .map(|piece| Graph::new(piece, pieces[0].start(), axis));
    let [a, b] = graphs
        .each_ref()
        .map(|graph| Span::between(graph.x.start(), graph.x.end()));
    let shared = Span {
        min: a.min.max(b.min),
        max: a.max.min(b.max),
    };
    if shared.size() <= pair.reach {
        return None;
    }
    let contact = |zone: Span, share: f64, gap: f64, rank: Rank| {
        let (xs, x) = (shared.part(zone).padded(pair.reach), shared.at_share(share));
        let t = |side: usize, x| pieces[side].span.at_share(graphs[side].parameter_at(x));
        let spans = [0, 1].map(|side| Span::between(t(side, xs.min), t(side, xs.max)));
        Contact::new(spans, dvec2(t(0, x), t(1, x)), gap, rank)
    };

    let series = chebyshev_series(|share| {
        let x = shared.at_share(share);
        graphs[0].height_at(x) - graphs[1].height_at(x)
    });
    let total = |terms: &[f64]| terms.iter().map(|term| term.abs()).sum::<f64>();
    if series[0].abs() > 2.0 * total(&series[1..]) + pair.reach {
        return Some(Vec::new());
    }
    if total(&series) <= pair.slack {
        return Some(vec![contact(WHOLE, 0.5, series[0].abs(), Rank::Near)]);
    }
    if total(&series[DEGREE - 3..]) > pair.noise {
        return None;
    }
    let degree = series
        .iter()
        .rposition(|term| term.abs() > pair.noise / 8.0)
        .unwrap_or(0);
    let gap = bernstein_form(&series[..=degree]);
    let found = zones(&gap, pair.reach).into_iter().map(|zone| {
        let (share, least, rank) = heart(&gap, zone);
        osculation::refined(pair, contact(zone, share, least, rank))
    });
    Some(found.collect())
}

/// A piece as a height `y` over a distance `x` along the axis.
struct Graph {
    x: Bezier<f64>,
    y: Bezier<f64>,
}

impl Graph {
    fn new(piece: &Piece<impl Controls>, origin: DVec2, axis: DVec2) -> Self {
        let along = |axis| {
            Bezier::of(
                piece
                    .points()
                    .iter()
                    .map(|&point| (point - origin).dot(axis)),
            )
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
            ((self.x.position(t) - x) / run, self.x.velocity(t) / run)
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

fn bernstein_form(series: &[f64]) -> Bezier<f64> {
    let plus = |a: &[f64], weight: f64, b: &[f64]| {
        Bezier::of(a.iter().zip(b).map(|(a, b)| a + weight * b))
    };
    let (mut previous, mut current) = (Bezier::of([1.0]), Bezier::of([1.0, -1.0]));
    let mut sum = Bezier::of([series[0]]);
    for &weight in &series[1..] {
        sum = plus(sum.elevated().points(), weight, current.points());
        let doubled = bernstein::times_line(current.points(), 2.0, -2.0);
        let next = plus(&doubled, -1.0, previous.elevated().elevated().points());
        (previous, current) = (current, next);
    }
    sum
}

/// The ranges in which `gap` is within `±reach`.
fn zones(gap: &Bezier<f64>, reach: f64) -> Vec<Span> {
    let mut cuts = vec![0.0, 1.0];
    for level in [-reach, reach] {
        Bezier::of(gap.points().iter().map(|value| value - level)).for_each_root(|t| cuts.push(t));
    }
    cuts.sort_by(f64::total_cmp);
    let ranges = cuts.windows(2).map(|ends| Span::between(ends[0], ends[1]));
    ranges
        .filter(|range| gap.position(range.center()).abs() <= reach)
        .collect()
}

/// The place that best stands for a zone, the least gap in the zone, and the place's
/// rank.
fn heart(gap: &Bezier<f64>, zone: Span) -> (f64, f64, Rank) {
    let size = |t: f64| gap.position(t).abs();
    let nearer_end = if size(zone.min) <= size(zone.max) {
        zone.min
    } else {
        zone.max
    };
    let mut best = (nearer_end, size(nearer_end), Rank::Near);
    for (order, function) in [gap, &gap.derivative()].into_iter().enumerate() {
        function.for_each_root(|t| {
            if zone.holds(t) {
                best = (t, best.1.min(size(t)), Rank::Root(order));
            }
        });
    }
    best
}

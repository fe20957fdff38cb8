//! Hooks: the turns, too small to see, that a tiny handle puts at a segment's end.
//!
//! However short a handle is, the derivative at its knot points along it. Tangents and
//! braking treat a tiny one as retracted, that is, as lying on the knot.

use super::{Bezier, Path, Point, Side};

/// The longest tiny handle, as a share of the diagonal of the path's bounds. It is more
/// than a sliver's, since a hook is smaller than its handle by the ratio below.
const MAX_RELATIVE_LENGTH: f64 = 3e-3;
/// The control point after a tiny handle is at least this many times as far from the
/// knot. So it is the handle that is tiny, and not the whole segment.
const MIN_CONTROL_RATIO: f64 = 50.0;
/// The share of a segment's `t` over which a tiny handle regains its effect on the
/// tangent. From there on it turns the tangent by a few degrees at most.
const FADE_WIDTH: f64 = 0.25;

/// How many control points at the start and at the end of `bezier` are tiny handles, no
/// longer than `max_length`.
#[inline]
pub(super) fn tiny_handles<P: Point>(bezier: &Bezier<P>, max_length: f64) -> [usize; 2] {
    let points = bezier.points().iter();
    [
        count_tiny(bezier.start(), points.clone().skip(1), max_length),
        count_tiny(bezier.end(), points.rev().skip(1), max_length),
    ]
}

/// The same for one end. `others` are the other control points, from `knot` on.
#[inline]
fn count_tiny<'a, P: Point + 'a>(
    knot: P,
    others: impl Iterator<Item = &'a P>,
    max_length: f64,
) -> usize {
    let mut count = 0;
    let mut reach_squared = 0.0;
    for (passed, &point) in others.enumerate() {
        let distance_squared = (point - knot).dot(point - knot);
        // Handles that are retracted already make no hook.
        if reach_squared > 0.0
            && reach_squared * MIN_CONTROL_RATIO.powi(2) <= distance_squared
            && reach_squared <= max_length * max_length
        {
            count = passed;
        }
        reach_squared = f64::max(reach_squared, distance_squared);
    }
    count
}

/// `bezier` with that many handles at its start and its end scaled about their knots.
fn scale_handles<P: Point>(bezier: &Bezier<P>, counts: [usize; 2], scales: [f64; 2]) -> Bezier<P> {
    let scaled = |(index, &point): (usize, &P)| {
        if index <= counts[0] {
            bezier.start() + (point - bezier.start()) * scales[0]
        } else if bezier.degree() - index <= counts[1] {
            bezier.end() + (point - bezier.end()) * scales[1]
        } else {
            point
        }
    };
    Bezier::of(bezier.points().iter().enumerate().map(scaled))
}

impl<P: Point> Path<P> {
    /// The counts of a segment's [`tiny_handles`], if it has any.
    fn hooks(&self, index: usize) -> Option<[usize; 2]> {
        let segment = &self.segments()[index];
        if !segment.is_suspect() {
            return None;
        }
        let max_length = MAX_RELATIVE_LENGTH * self.slivers().path_size;
        Some(tiny_handles(segment.bezier(), max_length)).filter(|&counts| counts != [0, 0])
    }

    /// A segment's unit tangent at its own `t`, without its hooks.
    pub(super) fn unhooked_tangent(&self, index: usize, t: f64, side: Side) -> Option<P> {
        let bezier = self.segments()[index].bezier();
        let Some(counts) = self.hooks(index) else {
            return bezier.tangent(t, side);
        };
        // With k handles retracted the derivative grows as tᵏ. They come back more
        // slowly than that, so the tangent is continuous at the knot.
        let scale =
            |from_end: f64, count: usize| (from_end / FADE_WIDTH).min(1.0).powi(count as i32 + 1);
        let scales = [scale(t, counts[0]), scale(1.0 - t, counts[1])];
        scale_handles(bezier, counts, scales).tangent(t, side)
    }
}

impl Path {
    /// A segment's curvature at its own `t`, with its tiny handles retracted.
    pub(super) fn unhooked_curvature(&self, index: usize, t: f64) -> f64 {
        let bezier = self.segments()[index].bezier();
        match self.hooks(index) {
            Some(counts) => scale_handles(bezier, counts, [0.0; 2]).curvature(t),
            None => bezier.curvature(t),
        }
    }
}

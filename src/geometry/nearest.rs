//! The point of a curve that is nearest to a given one.

use std::ops::Range;

use glam::DVec2;

use super::{Bezier, Path, Place, Point, bernstein};

/// The point of a path that is nearest to a given one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Nearest<P = DVec2> {
    /// The path's parameter there.
    pub t: f64,
    /// The distance along the path from its start.
    pub distance: f64,
    /// The point on the path.
    pub position: P,
    /// How far that is from the given point.
    pub gap: f64,
}

impl<P: Point> Bezier<P> {
    /// The `t` in `[0, 1]` at which the segment is nearest to `target`, and the gap there.
    ///
    /// The candidates are the ends and every root of (B(t) − target)·B′(t), so the minimum is the
    /// global one.
    pub(super) fn nearest(&self, target: P) -> (f64, f64) {
        let offset = Bezier::of(self.points().iter().map(|&p| p - target));
        let mut best = (0.0, offset.start().length());
        let mut consider = |t: f64| {
            let gap = offset.position(t).length();
            if gap < best.1 {
                best = (t, gap);
            }
        };
        Bezier::of(bernstein::dot_product(offset.points(), self.derivative().points()))
            .for_each_root(&mut consider);
        consider(1.0);
        best
    }
}

impl<P: Point> Path<P> {
    /// The point of the path that is nearest to `target`; the first, if several are.
    pub fn nearest(&self, target: P) -> Nearest<P> {
        let place = self.nearest_among(0..self.segments().len(), target);
        let position = place.position();
        Nearest { t: place.t(), distance: place.distance(), position, gap: (position - target).length() }
    }

    /// The nearest place on some of the segments, which are at least one.
    pub(super) fn nearest_among(&self, range: Range<usize>, target: P) -> Place<'_, P> {
        let mut best = (range.start, 0.0, f64::INFINITY);
        let segments = &self.segments()[range.clone()];
        // The nearest knot rules out most segments before any is solved.
        let to_knots = segments.iter().map(|segment| (segment.bezier().start() - target).length());
        let reach = to_knots.fold(f64::INFINITY, f64::min);
        for (index, segment) in range.zip(segments) {
            if segment.bounds().distance_to(target) <= reach.min(best.2) {
                let (t, gap) = segment.bezier().nearest(target);
                if gap < best.2 {
                    best = (index, t, gap);
                }
            }
        }
        Place::new(self, best.0, best.1)
    }
}

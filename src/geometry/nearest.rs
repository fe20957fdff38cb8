//! Point projection: the point of a curve that is nearest to a given one. A segment is
//! solved by root finding, and a path by branch and bound over its BVH.

use std::ops::Range;

use glam::DVec2;
use smallvec::SmallVec;

use super::bvh::Subtree;
use super::roots::Polynomial;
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
    /// The distance from there to the given point.
    pub gap: f64,
}

impl<P: Point> Bezier<P> {
    /// The `t` in `[0, 1]` at which the segment is nearest to `target`, and the gap
    /// there.
    ///
    /// The candidates are the ends and every root at which (B(t) − target)·B′(t) rises,
    /// so the minimum is the global one.
    pub(super) fn nearest(&self, target: P) -> (f64, f64) {
        if let &[a, b, c, d] = self.points() {
            let offset = [a - target, b - target, c - target, d - target];
            let slope: [f64; 6] = bernstein::short_dot_product(offset, [b - a, c - b, d - c]);
            return global_minimum(&slope, |t| {
                bernstein::evaluate(3, t, |i| offset[i]).length()
            });
        }
        let (offset, slope) = self.offset_and_slope(target);
        global_minimum(&slope, |t| offset.position(t).length())
    }

    /// Calls `found` with each `t` at which the gap to `target` has a local minimum,
    /// other than by the segment's ending there.
    pub(super) fn for_each_local_nearest(&self, target: P, found: impl FnMut(f64)) {
        let (_, slope) = self.offset_and_slope(target);
        slope.for_each_rising_root(found);
    }

    /// B(t) − target, and (B(t) − target)·B′(t).
    fn offset_and_slope(&self, target: P) -> (Self, Bezier<f64>) {
        let offset = Bezier::of(self.points().iter().map(|&p| p - target));
        let slope = Bezier::of(bernstein::dot_product(
            offset.points(),
            self.derivative().points(),
        ));
        (offset, slope)
    }
}

/// Where in `[0, 1]` a `gap` is least, and its value there. Its derivative has the sign
/// of `slope`.
fn global_minimum(slope: &impl Polynomial, gap: impl Fn(f64) -> f64) -> (f64, f64) {
    let mut best = (0.0, gap(0.0));
    let mut consider = |t: f64| {
        let gap = gap(t);
        if gap < best.1 {
            best = (t, gap);
        }
    };
    slope.for_each_rising_root(&mut consider);
    consider(1.0);
    best
}

impl<P: Point> Path<P> {
    /// The point of the path that is nearest to `target`; the first, if several are.
    /// For a target that is not finite it is the start.
    ///
    /// ```
    /// use curveyard::geometry::{Curve, dvec2};
    ///
    /// let points = vec![dvec2(0.0, 0.0), dvec2(1.0, 2.0), dvec2(2.0, 0.0)];
    /// let top = Curve::Bezier(points).path()?.nearest(dvec2(1.0, 5.0));
    /// assert!(top.position.distance(dvec2(1.0, 1.0)) < 1e-12);
    /// assert!((top.gap - 4.0).abs() < 1e-12);
    /// # Ok::<(), curveyard::geometry::CurveError>(())
    /// ```
    #[doc(alias = "project", alias = "closest point")]
    pub fn nearest(&self, target: P) -> Nearest<P> {
        let place = self.nearest_among(0..self.segments().len(), target);
        let position = place.position();
        Nearest {
            t: place.t(),
            distance: place.distance(),
            position,
            gap: (position - target).length(),
        }
    }

    /// The nearest place among those within `reach` of `distance`, along the path and
    /// across the seam of a closed one.
    pub(crate) fn nearest_around(&self, distance: f64, reach: f64, target: P) -> Place<'_, P> {
        let length = self.length();
        let from = distance - reach;
        let to = distance + reach;
        let mut candidates = SmallVec::new();
        self.add_nearest_between(from, to, target, &mut candidates);
        if self.is_closed() && from < 0.0 {
            self.add_nearest_between(from + length, length, target, &mut candidates);
        }
        if self.is_closed() && to > length {
            self.add_nearest_between(0.0, to - length, target, &mut candidates);
        }
        let gap = |place: &Place<P>| (place.position() - target).length();
        let nearest = candidates
            .into_iter()
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        nearest.unwrap_or_else(|| self.at_distance(distance))
    }

    /// Adds the nearest place of each part of a stretch: the segments that its ends
    /// cut, and the whole ones between.
    fn add_nearest_between<'a>(
        &'a self,
        from: f64,
        to: f64,
        target: P,
        candidates: &mut SmallVec<[Place<'a, P>; 9]>,
    ) {
        let on_part = |index: usize, from: f64, to: f64| {
            let (t, _) = self.segments()[index]
                .bezier()
                .part(from, to)
                .nearest(target);
            Place::new(self, index, from + t * (to - from))
        };
        let start = self.at_distance(from);
        let end = self.at_distance(to);
        let first = start.segment_index();
        let last = end.segment_index();
        if first == last {
            candidates.push(on_part(first, start.local_t(), end.local_t()));
            return;
        }
        candidates.push(on_part(first, start.local_t(), 1.0));
        if first + 1 < last {
            candidates.push(self.nearest_among(first + 1..last, target));
        }
        candidates.push(on_part(last, 0.0, end.local_t()));
    }

    /// The nearest place on a range of segments, which must not be empty.
    pub(crate) fn nearest_among(&self, range: Range<usize>, target: P) -> Place<'_, P> {
        if !target.dot(target).is_finite() {
            return Place::new(self, range.start, 0.0);
        }
        let mut search = Search {
            path: self,
            range: range.clone(),
            target,
            best: Candidate {
                gap: f64::INFINITY,
                segment: range.start,
                t: 0.0,
            },
        };
        search.visit(self.bvh().root());
        Place::new(self, search.best.segment, search.best.t)
    }
}

/// The fields compare in this order, so the earliest wins among equally near points.
#[derive(PartialEq, PartialOrd)]
struct Candidate {
    gap: f64,
    segment: usize,
    t: f64,
}

struct Search<'a, P> {
    path: &'a Path<P>,
    /// The segments that count.
    range: Range<usize>,
    target: P,
    best: Candidate,
}

impl<P: Point> Search<'_, P> {
    fn visit(&mut self, subtree: Subtree) {
        let Range { start, end } = subtree.items();
        if end <= self.range.start || self.range.end <= start {
            return;
        }
        if subtree.len() == 1 {
            let (t, gap) = self.path.segments()[start].bezier().nearest(self.target);
            let candidate = Candidate {
                gap,
                segment: start,
                t,
            };
            if candidate < self.best {
                self.best = candidate;
            }
            return;
        }
        let bvh = self.path.bvh();
        let [first, second] = subtree
            .halves()
            .map(|half| (bvh.bounds(half).distance_to(self.target), half));
        // What is found in the nearer half mostly rules out the other.
        let nearer_first = if second.0 < first.0 {
            [second, first]
        } else {
            [first, second]
        };
        for (lower_bound, half) in nearer_first {
            if lower_bound <= self.best.gap {
                self.visit(half);
            }
        }
    }
}

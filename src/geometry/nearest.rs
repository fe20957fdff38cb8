//! Point projection: the point of a curve that is nearest to a given one. A segment is
//! solved by root finding, and a path by branch and bound over its BVH.

use std::ops::Range;

use glam::DVec2;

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
        let offset = Bezier::of(self.points().iter().map(|&p| p - target));
        let slope = Bezier::of(bernstein::dot_product(
            offset.points(),
            self.derivative().points(),
        ));
        global_minimum(&slope, |t| offset.position(t).length())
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

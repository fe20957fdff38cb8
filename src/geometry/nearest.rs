//! The point of a curve that is nearest to a given one.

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
    /// How far that is from the given point.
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
            return least(&slope, |t| {
                bernstein::evaluate(3, t, |i| offset[i]).length()
            });
        }
        let offset = Bezier::of(self.points().iter().map(|&p| p - target));
        let slope = Bezier::of(bernstein::dot_product(
            offset.points(),
            self.derivative().points(),
        ));
        least(&slope, |t| offset.position(t).length())
    }
}

/// Where in `[0, 1]` a `gap` is least, and its value there. Its derivative has the sign
/// of `slope`.
fn least(slope: &impl Polynomial, gap: impl Fn(f64) -> f64) -> (f64, f64) {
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
    /// let arch = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(1.0, 2.0), dvec2(2.0, 0.0)]).path()?;
    /// let top = arch.nearest(dvec2(1.0, 5.0));
    /// assert!(top.position.distance(dvec2(1.0, 1.0)) < 1e-12 && (top.gap - 4.0).abs() < 1e-12);
    /// # Ok::<(), curveyard::geometry::CurveError>(())
    /// ```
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

    /// The nearest place on some of the segments, which are at least one.
    pub(super) fn nearest_among(&self, range: Range<usize>, target: P) -> Place<'_, P> {
        if !target.dot(target).is_finite() {
            return Place::new(self, range.start, 0.0);
        }
        let best = (f64::INFINITY, range.start, 0.0);
        let mut search = Search {
            path: self,
            range,
            target,
            best,
        };
        search.visit(self.tree().root());
        Place::new(self, search.best.1, search.best.2)
    }
}

struct Search<'a, P> {
    path: &'a Path<P>,
    range: Range<usize>,
    target: P,
    /// The gap, the segment and its `t`: in the order in which they decide.
    best: (f64, usize, f64),
}

impl<P: Point> Search<'_, P> {
    /// Takes the nearer half first, which mostly rules out the other.
    fn visit(&mut self, branch: Subtree) {
        let Range { start, end } = branch.items();
        if end <= self.range.start || self.range.end <= start {
            return;
        }
        if branch.len() == 1 {
            let (t, gap) = self.path.segments()[start].bezier().nearest(self.target);
            if (gap, start, t) < self.best {
                self.best = (gap, start, t);
            }
            return;
        }
        let tree = self.path.tree();
        let [first, second] = branch
            .halves()
            .map(|half| (tree.bounds(half).distance_to(self.target), half));
        for (gap, half) in if second.0 < first.0 {
            [second, first]
        } else {
            [first, second]
        } {
            if gap <= self.best.0 {
                self.visit(half);
            }
        }
    }
}

//! Polylines that stay within a tolerance of a curve.

use std::hint::cold_path;

use super::cubic::{Cubic, Spacing};
use super::{Bezier, Bounds, Path, Point};

/// No tolerance is finer than this share of what is flattened, which bounds the number
/// of edges.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-10;
/// Enough halvings to get from the largest Lagrange swing down to a pixel.
const MAX_DEPTH: u32 = 200;

impl<P: Point> Bezier<P> {
    /// Calls `edge` with the two ends of each edge, in order, of a polyline that is
    /// nowhere further than `tolerance` from the curve. Its vertices are on the curve.
    ///
    /// A tolerance below 1e-10 of the segment's size counts as that.
    pub fn flatten(&self, tolerance: f64, mut edge: impl FnMut(P, P)) {
        self.flatten_within(self.control_bounds(), tolerance, &mut edge);
    }

    /// As [`Self::flatten`], but leaves out parts that are outside `region`, and cuts
    /// edges that reach far beyond it. The work then depends on what can be seen,
    /// however deep the zoom.
    pub fn flatten_within(&self, region: Bounds<P>, tolerance: f64, mut edge: impl FnMut(P, P)) {
        // A region may have no limits, so it counts as no larger than the curve.
        let hull = self.control_bounds();
        let size = region.size().length().min(hull.size().length());
        let reach = region
            .center()
            .length()
            .min(hull.center().length() + hull.size().length());
        let rounding = 16.0 * f64::EPSILON * (reach + size);
        if self
            .points()
            .iter()
            .chain([&region.min, &region.max])
            .any(|p| p.dot(*p).is_nan())
            || rounding.is_infinite()
        {
            return;
        }
        let region = Region {
            bounds: region,
            longest_edge: 2.0 * size + rounding,
            rounding,
        };
        let finest = rounding.max(MIN_RELATIVE_TOLERANCE * size);
        // Unlike `max`, a branch lets the work begin before the square roots above are
        // known.
        let tolerance = if tolerance >= finest {
            tolerance
        } else {
            cold_path();
            finest
        };
        self.halve_until_flat(&region, tolerance, 0, &mut edge);
    }

    fn halve_until_flat(
        &self,
        region: &Region<P>,
        tolerance: f64,
        depth: u32,
        edge: &mut impl FnMut(P, P),
    ) {
        let hull = self.control_bounds();
        let gap = hull.min.max(region.bounds.min) - hull.max.min(region.bounds.max);
        if gap.max(P::ZERO).length() > region.rounding || depth == MAX_DEPTH {
            return;
        }
        if let Some(cubic) = Cubic::of(self).filter(|_| region.bounds.contains(hull))
            && let Some(spacing) = Spacing::new(&cubic, tolerance)
        {
            let (start, mut from) = (self.start(), self.start());
            spacing.for_each_inner_vertex(|t| {
                let to = start + cubic.offset(t);
                edge(std::mem::replace(&mut from, to), to);
            });
            return edge(from, self.end());
        }
        if hull.size().length() <= region.longest_edge && self.deviation() <= tolerance {
            return edge(self.start(), self.end());
        }
        let (left, right) = self.split(0.5);
        left.halve_until_flat(region, tolerance, depth + 1, edge);
        right.halve_until_flat(region, tolerance, depth + 1, edge);
    }

    /// An upper bound of the distance from the curve to its chord. That distance is
    /// convex, and the inner points together never weigh more than 1 − 2¹⁻ⁿ.
    fn deviation(&self) -> f64 {
        let (start, chord) = (self.start(), self.end() - self.start());
        let squared = chord.dot(chord);
        let off_chord = |&point: &P| {
            let along = if squared > 0.0 {
                (point - start).dot(chord) / squared
            } else {
                0.0
            };
            (point - start - chord * along.clamp(0.0, 1.0)).length()
        };
        let furthest = self.points().iter().map(off_chord).fold(0.0, f64::max);
        furthest * (1.0 - 0.5_f64.powi(self.degree() as i32 - 1))
    }
}

struct Region<P> {
    bounds: Bounds<P>,
    longest_edge: f64,
    /// How far rounding alone can put a point outside.
    rounding: f64,
}

impl<P: Point> Path<P> {
    /// The vertices of a polyline that is nowhere further than `tolerance` from the
    /// path. It bridges any gap; [`Self::flatten_runs`] does not.
    ///
    /// ```
    /// use curveyard::geometry::{Curve, dvec2};
    ///
    /// let parabola = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(0.5, 0.0), dvec2(1.0, 1.0)]).path()?;
    /// for edge in parabola.flatten(1e-3).windows(2) {
    ///     let middle = edge[0].midpoint(edge[1]);
    ///     // The curve is y = x², whose slope is 2x.
    ///     assert!((middle.y - middle.x.powi(2)) / (2.0 * middle.x).hypot(1.0) <= 1e-3);
    /// }
    /// # Ok::<(), curveyard::geometry::CurveError>(())
    /// ```
    pub fn flatten(&self, tolerance: f64) -> Vec<P> {
        self.flatten_runs(tolerance).flatten().collect()
    }

    /// Such a polyline for each [run](Self::runs).
    pub fn flatten_runs(&self, tolerance: f64) -> impl Iterator<Item = Vec<P>> {
        self.runs().map(move |run| {
            let mut vertices = vec![run[0].bezier().start()];
            for segment in run {
                segment
                    .bezier()
                    .flatten(tolerance, |_, to| vertices.push(to));
            }
            vertices
        })
    }
}

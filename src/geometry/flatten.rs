//! Flattening: polylines that stay within a tolerance of a curve, by recursive
//! subdivision with a flatness test. Cubics have a faster way, in `cubic::spacing`.

use std::hint::cold_path;

use super::cubic::{Cubic, Spacing};
use super::{Bezier, Bounds, Path, Point};

/// No tolerance is finer than this share of what is flattened, which bounds the number
/// of edges.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-10;
/// Enough halvings to get from the largest Lagrange swing down to a pixel.
const MAX_DEPTH: u32 = 200;
/// A generous allowance for rounding, relative to the coordinates.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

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
        let hull_from_origin = hull.center().length() + hull.size().length();
        let from_origin = region.center().length().min(hull_from_origin);
        let rounding = ROUNDING * (from_origin + size);
        let mut inputs = self.points().iter().chain([&region.min, &region.max]);
        if inputs.any(|p| p.dot(*p).is_nan()) || rounding.is_infinite() {
            return;
        }
        let region = ClipRegion {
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
        region: &ClipRegion<P>,
        tolerance: f64,
        depth: u32,
        edge: &mut impl FnMut(P, P),
    ) {
        let hull = self.control_bounds();
        let gap = hull.min.max(region.bounds.min) - hull.max.min(region.bounds.max);
        let is_outside = gap.max(P::ZERO).length() > region.rounding;
        if is_outside || depth == MAX_DEPTH {
            return;
        }
        // A cubic that needs no clipping gets all its vertices at once.
        if let Some(cubic) = Cubic::of(self).filter(|_| region.bounds.contains(hull))
            && let Some(spacing) = Spacing::new(&cubic, tolerance)
        {
            let start = self.start();
            let mut from = start;
            spacing.for_each_inner_vertex(|t| {
                let to = start + cubic.offset(t);
                edge(from, to);
                from = to;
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
    pub(crate) fn deviation(&self) -> f64 {
        let start = self.start();
        let chord = self.end() - start;
        let chord_squared = chord.dot(chord);
        let distance_to_chord = |&point: &P| {
            let along = if chord_squared > 0.0 {
                (point - start).dot(chord) / chord_squared
            } else {
                0.0
            };
            (point - start - chord * along.clamp(0.0, 1.0)).length()
        };
        let furthest = self
            .points()
            .iter()
            .map(distance_to_chord)
            .fold(0.0, f64::max);
        let inner_weight = 1.0 - 0.5_f64.powi(self.degree() as i32 - 1);
        furthest * inner_weight
    }
}

/// The box outside which nothing is flattened.
struct ClipRegion<P> {
    bounds: Bounds<P>,
    /// A longer piece is halved even if it is flat, so that its far part is culled.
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
    /// let points = vec![dvec2(0.0, 0.0), dvec2(0.5, 0.0), dvec2(1.0, 1.0)];
    /// let parabola = Curve::Bezier(points).path()?;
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

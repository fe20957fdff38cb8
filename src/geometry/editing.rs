//! Edits that work on a curve of any kind.

use std::collections::BTreeSet;

use glam::{DAffine2, DVec2};

use super::curve::point_list;
use super::{BSpline, Bezier, CatmullRom, Curve, End, Lagrange, Nodes, Subdivision};

/// How near to an end of a segment, in `t`, a bend may take hold. Right at an end, no
/// finite move of the inner control points would shift the curve.
const BEND_MARGIN: f64 = 0.01;

impl Curve {
    /// Applies `map` to every control point. Automatic handles are computed again.
    pub fn transform(&mut self, map: DAffine2) {
        self.transform_anchors(&(0..self.anchor_count()).collect(), map);
    }

    /// Applies `map` to some anchors and the points that belong to them, keeping the
    /// curve's joins.
    pub(crate) fn transform_anchors(&mut self, anchors: &BTreeSet<usize>, map: DAffine2) {
        let existing = anchors.range(..self.anchor_count());
        match self {
            point_list!(points) => {
                for &anchor in existing {
                    points[anchor] = map.transform_point2(points[anchor]);
                }
            }
            Self::Spline(spline) => spline.transform_knots(anchors, map),
            Self::Hermite(hermite) => {
                for &anchor in existing {
                    let knot = &mut hermite.knots[anchor];
                    knot.at = map.transform_point2(knot.at);
                    knot.velocity = knot
                        .velocity
                        .map(|velocity| map.transform_vector2(velocity));
                }
            }
            Self::Equation(equation) => {
                if anchors.contains(&0) {
                    equation.placement = map * equation.placement;
                }
            }
        }
    }

    /// Makes the curve run the other way along the same shape.
    pub fn reverse(&mut self) {
        // A loop keeps its start.
        let kept = usize::from(self.is_closed()).min(self.anchor_count());
        match self {
            Self::Spline(spline) => spline.reverse(),
            Self::Hermite(hermite) => {
                let quadratic = hermite.is_quadratic();
                hermite.make_cubic();
                hermite.knots[kept..].reverse();
                for knot in &mut hermite.knots {
                    // Unlike negation, subtraction makes no −0.
                    knot.velocity = knot.velocity.map(|velocity| 0.0 - velocity);
                }
                if quadratic {
                    hermite.knots[1].velocity = None;
                }
            }
            Self::Lagrange(Lagrange { points, nodes }) => {
                points.reverse();
                if let Nodes::List(list) = nodes {
                    list.reverse();
                }
            }
            Self::Bezier(points)
            | Self::CatmullRom(CatmullRom { points, .. })
            | Self::Subdivision(Subdivision { points, .. }) => points[kept..].reverse(),
            Self::Equation(equation) => equation.reversed ^= true,
            Self::BSpline(BSpline { points, .. }) => {
                points.reverse();
                // A closed one starts at the blend of its first three points, which
                // must come first again.
                let rotation = (3 * kept).checked_rem(points.len()).unwrap_or(0);
                points.rotate_right(rotation);
            }
        }
    }

    /// Adds an anchor beyond one end, as [`Self::push_point`] does beyond the last.
    /// Returns its index.
    pub(crate) fn extend(&mut self, end: End, at: DVec2) -> usize {
        if end == End::Last {
            self.push_point(at);
            return self.anchor_count() - 1;
        }
        self.reverse();
        self.push_point(at);
        self.reverse();
        0
    }

    /// Moves the curve's point at `t` by `shift`, changing the control points around it
    /// as little as possible. A curve without handles to do that with moves as a whole.
    pub(crate) fn bend(&mut self, t: f64, shift: DVec2) {
        let count = self.segment_count();
        let segment = ((t * count as f64) as usize).min(count.saturating_sub(1));
        let local_t = t * count as f64 - segment as f64;
        match self {
            Self::Spline(spline) if count > 0 => spline.bend_segment(segment, local_t, shift),
            Self::Bezier(points) if points.len() > 2 => {
                let factors = bend_factors(points.len() - 1, local_t);
                for (point, factor) in points[1..].iter_mut().zip(factors) {
                    *point += shift * factor;
                }
            }
            Self::Hermite(hermite) if count > 0 => {
                let degree = if hermite.is_quadratic() { 2 } else { 3 };
                let next = (segment + 1) % hermite.knots.len();
                // An inner control point is velocity / degree ahead of the first knot,
                // or as far behind the second.
                let ends = [(segment, 1.0), (next, -1.0)];
                for ((knot, sign), factor) in ends.into_iter().zip(bend_factors(degree, local_t)) {
                    if let Some(velocity) = &mut hermite.knots[knot].velocity {
                        *velocity += shift * (sign * factor * degree as f64);
                    }
                }
            }
            point_list!(_) | Self::Spline(_) | Self::Hermite(_) | Self::Equation(_) => {
                self.transform(DAffine2::from_translation(shift));
            }
        }
    }
}

/// How far each inner control point of a Bézier must move for its point at `t` to move
/// by one. This is the minimum-norm solution: each moves in proportion to its Bernstein
/// weight.
pub(super) fn bend_factors(degree: usize, t: f64) -> Vec<f64> {
    let t = t.clamp(BEND_MARGIN, 1.0 - BEND_MARGIN);
    let basis = |index: usize| Bezier::of((0..=degree).map(|i| f64::from(i == index)));
    let weights: Vec<f64> = (1..degree).map(|index| basis(index).position(t)).collect();
    let sum_of_squares: f64 = weights.iter().map(|weight| weight * weight).sum();
    weights
        .iter()
        .map(|weight| weight / sum_of_squares)
        .collect()
}

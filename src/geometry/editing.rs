//! Edits that work on a curve of any kind.

use std::collections::BTreeSet;

use glam::{DAffine2, DVec2};

use super::{
    BSpline, Bezier, CatmullRom, Curve, End, Hermite, Lagrange, Nodes, PointId, Subdivision,
};

impl Curve {
    /// Applies `map` to every control point. Automatic handles are computed again.
    pub fn transform(&mut self, map: DAffine2) {
        self.transform_anchors(&(0..self.anchor_count()).collect(), map);
    }

    /// Applies `map` to some anchors and the points that belong to them, keeping the
    /// curve's joins.
    pub(crate) fn transform_anchors(&mut self, anchors: &BTreeSet<usize>, map: DAffine2) {
        if let Self::Spline(spline) = self {
            return spline.transform_knots(anchors, map);
        }
        if let (Self::Equation(equation), true) = (&mut *self, anchors.contains(&0)) {
            equation.placement = map * equation.placement;
            return;
        }
        for &anchor in anchors {
            let Some(at) = self.point(PointId::Anchor(anchor)) else {
                break;
            };
            self.move_point(PointId::Anchor(anchor), map.transform_point2(at));
            if let Self::Hermite(Hermite { knots, .. }) = self {
                knots[anchor].velocity = knots[anchor]
                    .velocity
                    .map(|velocity| map.transform_vector2(velocity));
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
                hermite
                    .knots
                    .iter_mut()
                    .for_each(|knot| knot.velocity = knot.velocity.map(|velocity| 0.0 - velocity));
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
                // A closed one starts beside its second point.
                points.reverse();
                let turn = (3 * kept).checked_rem(points.len()).unwrap_or(0);
                points.rotate_right(turn);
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
                let pulls = inner_pulls(points.len() - 1, local_t);
                points[1..]
                    .iter_mut()
                    .zip(pulls)
                    .for_each(|(point, pull)| *point += shift * pull);
            }
            Self::Hermite(hermite) if count > 0 => {
                let degree = if hermite.is_quadratic() { 2 } else { 3 };
                let ends = [(segment, 1.0), ((segment + 1) % hermite.knots.len(), -1.0)];
                for ((knot, sign), pull) in ends.into_iter().zip(inner_pulls(degree, local_t)) {
                    hermite.knots[knot]
                        .velocity
                        .iter_mut()
                        .for_each(|velocity| *velocity += shift * (sign * pull * degree as f64));
                }
            }
            _ => self.transform(DAffine2::from_translation(shift)),
        }
    }
}

/// How far each inner control point of a Bézier must go for its point at `t` to go by
/// one, with the least sum of squares.
pub(super) fn inner_pulls(degree: usize, t: f64) -> Vec<f64> {
    // Right at an end, no finite pull would do.
    let t = t.clamp(0.01, 0.99);
    let weight = |inner: usize| Bezier::of((0..=degree).map(|i| f64::from(i == inner))).position(t);
    let weights: Vec<f64> = (1..degree).map(weight).collect();
    let total: f64 = weights.iter().map(|weight| weight * weight).sum();
    weights.iter().map(|weight| weight / total).collect()
}

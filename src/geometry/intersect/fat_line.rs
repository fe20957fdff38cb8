//! The fat line of Bézier clipping: a band around one curve, and the part of another
//! that can be inside it.

use std::hint::select_unpredictable;

use glam::{DVec2, dvec2};

use super::interval::{Interval, fast_max, fast_min};
use crate::geometry::Bounds;

/// A band between two parallel lines that holds a whole curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FatLine {
    /// A point at distance 0: the curve's start.
    pub origin: DVec2,
    /// The unit vector along which distances are measured.
    pub normal: DVec2,
    /// The signed distances of the two lines.
    pub band: Bounds<f64>,
}

impl FatLine {
    /// The band along the chord of `curve`, `margin` wider on each side than it must
    /// be.
    #[inline(always)]
    pub(super) fn along(curve: &[DVec2], margin: f64) -> Self {
        let Some(direction) = (curve[curve.len() - 1] - curve[0]).try_normalize() else {
            return Self::with_normal(DVec2::Y, curve, margin);
        };
        let line = Self::with_normal(direction.perp(), curve, 0.0);
        // With both ends on the chord, a curve of low degree goes only part of the way
        // to its controls.
        let fraction = match *curve {
            [_, _, _] => 0.5,
            [_, b, c, _] if line.distance(b) * line.distance(c) > 0.0 => 0.75,
            [_, _, _, _] => 4.0 / 9.0,
            _ => 1.0,
        };
        let band = Bounds {
            min: line.band.min * fraction,
            max: line.band.max * fraction,
        };
        Self {
            band: band.padded(margin),
            ..line
        }
    }

    /// The band at right angles to this one, which separates curves that lie end to
    /// end.
    pub(super) fn perpendicular(self, curve: &[DVec2], margin: f64) -> Self {
        Self::with_normal(self.normal.perp(), curve, margin)
    }

    #[inline(always)]
    fn with_normal(normal: DVec2, curve: &[DVec2], margin: f64) -> Self {
        let origin = curve[0];
        let distances = curve[1..].iter().map(|&point| (point - origin).dot(normal));
        let (min, max) = distances.fold((0.0, 0.0), |(min, max), next| {
            (fast_min(min, next), fast_max(max, next))
        });
        Self {
            origin,
            normal,
            band: Bounds { min, max }.padded(margin),
        }
    }

    /// The signed distance of `point`, to compare with [`Self::band`].
    #[inline]
    pub fn distance(&self, point: DVec2) -> f64 {
        (point - self.origin).dot(self.normal)
    }

    /// The range of a curve's parameter in which the convex hull of its distance curve,
    /// the points (i/n, dᵢ), is inside the band. There are two or more `points`.
    #[inline(always)]
    pub(super) fn clip(&self, points: &[DVec2]) -> Option<Interval> {
        // The hull's edges are among the lines between any two of its points, and the
        // other lines lie inside it. So all are cut to the band, which needs no hull
        // and no unpredictable branch.
        let mut first = f64::INFINITY;
        let mut last = f64::NEG_INFINITY;
        for (j, &to) in points.iter().enumerate() {
            for (i, &from) in points[..j].iter().enumerate() {
                let from = self.distance(from);
                let to = self.distance(to);
                // The fractions of the way from i to j at which the line meets the
                // band's two sides.
                let at_sides = (dvec2(self.band.min, self.band.max) - from) / (to - from);
                let enters = fast_max(fast_min(at_sides.x, at_sides.y), 0.0);
                let leaves = fast_min(fast_max(at_sides.x, at_sides.y), 1.0);
                let crosses = enters <= leaves;
                let inside = i as f64 + dvec2(enters, leaves) * (j - i) as f64;
                let start = select_unpredictable(crosses, inside.x, f64::INFINITY);
                let end = select_unpredictable(crosses, inside.y, f64::NEG_INFINITY);
                first = fast_min(first, start);
                last = fast_max(last, end);
            }
        }
        let degree = (points.len() - 1) as f64;
        (first <= last).then(|| Interval {
            min: first / degree,
            max: last / degree,
        })
    }
}

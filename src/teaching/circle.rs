//! Circles, and how curves compare with them.

use glam::DVec2;

use super::barycentric;
use crate::geometry::{Bezier, Path, Side, dot_product};

/// A circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// Its middle.
    pub center: DVec2,
    /// Its radius.
    pub radius: f64,
}

impl Circle {
    /// The circle through three points, unless they are in one line.
    pub fn through(points: [DVec2; 3]) -> Option<Self> {
        let [a, b, c] = points;
        barycentric(points, a)?;
        let (b, c) = (b - a, c - a);
        let offset =
            (b * c.length_squared() - c * b.length_squared()).perp() / (2.0 * b.perp_dot(c));
        Some(Self {
            center: a + offset,
            radius: offset.length(),
        })
    }

    /// How far `point` is outside the circle: negative inside.
    pub fn error_at(self, point: DVec2) -> f64 {
        point.distance(self.center) - self.radius
    }

    /// The least and the greatest [error](Self::error_at) anywhere on `path`.
    pub fn error_range(self, path: &Path) -> [f64; 2] {
        let mut range = [f64::INFINITY, f64::NEG_INFINITY];
        for bezier in path.beziers() {
            let mut include = |t| {
                let error = self.error_at(bezier.position(t));
                range = [range[0].min(error), range[1].max(error)];
            };
            let spokes: Vec<_> = bezier
                .points()
                .iter()
                .map(|&point| point - self.center)
                .collect();
            Bezier::of(dot_product(&spokes, bezier.derivative().points()))
                .for_each_root(&mut include);
            [0.0, 1.0].into_iter().for_each(include);
        }
        range
    }
}

impl Bezier {
    /// The circle that has the curve's tangent and curvature at `t`. `None` where it is
    /// straight or stands still.
    pub(crate) fn osculating_circle(&self, t: f64) -> Option<Circle> {
        let radius = Some(self.curvature(t).recip()).filter(|radius| radius.is_finite())?;
        let center = self.position(t) + self.tangent(t, Side::Leaving)?.perp() * radius;
        Some(Circle {
            center,
            radius: radius.abs(),
        })
    }
}

//! Circumcircles, osculating circles, and a path's radial error from a circle.

use glam::DVec2;

use super::barycentric;
use crate::geometry::{Bezier, Path, Side, dot_product};

/// A circle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Circle {
    /// Its centre.
    pub center: DVec2,
    /// Its radius.
    pub radius: f64,
}

impl Circle {
    /// The circle through three points, unless they are in one line.
    pub fn through(points: [DVec2; 3]) -> Option<Self> {
        let [a, b, c] = points;
        // Only a triangle that is not flat has barycentric coordinates.
        barycentric(points, a)?;
        let ab = b - a;
        let ac = c - a;
        let offset =
            (ab * ac.length_squared() - ac * ab.length_squared()).perp() / (2.0 * ab.perp_dot(ac));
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
            // The error is extreme at an end, or where the velocity is at right angles
            // to the radius.
            let radii: Vec<_> = bezier
                .points()
                .iter()
                .map(|&point| point - self.center)
                .collect();
            let radial_speed = Bezier::of(dot_product(&radii, bezier.derivative().points()));
            radial_speed.for_each_root(&mut include);
            include(0.0);
            include(1.0);
        }
        range
    }
}

impl Bezier {
    /// The circle that has the curve's tangent and curvature at `t`. `None` where it is
    /// straight or stands still.
    pub(crate) fn osculating_circle(&self, t: f64) -> Option<Circle> {
        let radius = self.curvature(t).recip();
        if !radius.is_finite() {
            return None;
        }
        let center = self.position(t) + self.tangent(t, Side::Leaving)?.perp() * radius;
        Some(Circle {
            center,
            radius: radius.abs(),
        })
    }
}

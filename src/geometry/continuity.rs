//! Classifying a join's parametric (C) and geometric (G) continuity.

use std::fmt;

use glam::DVec2;

use super::{Bezier, Side};

/// Quantities that differ by less than this share of their size count as equal.
const TOLERANCE: f64 = 1e-6;

/// How smoothly one segment runs into the next, as measured from their control points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Continuity {
    /// The segments only meet.
    C0,
    /// They have the same direction.
    G1,
    /// They have the same velocity.
    C1,
    /// They have the same direction and curvature, but not the same speed.
    G2,
    /// They have the same velocity and acceleration.
    C2,
}

impl Continuity {
    /// The best class, to a relative 1e-6, of the join from the end of `arriving` to
    /// the start of `leaving`. Both are taken to have the same share of `t`.
    ///
    /// A visible corner is `C0` even if both velocities are zero there, and so equal.
    pub fn between(arriving: &Bezier, leaving: &Bezier) -> Self {
        let same = |a: DVec2, b: DVec2, floor: f64| {
            a.distance(b) <= TOLERANCE * a.length().max(b.length()).max(floor)
        };
        let tangents = arriving
            .tangent(1.0, Side::Arriving)
            .zip(leaving.tangent(0.0, Side::Leaving));
        if !tangents.is_some_and(|(a, b)| same(a, b, 0.0)) {
            return Self::C0;
        }
        let velocity_in = arriving.velocity(1.0);
        let velocity_out = leaving.velocity(0.0);
        let speed = velocity_in.length().max(velocity_out.length());
        if same(velocity_in, velocity_out, 0.0) {
            // The speed sets the scale where both accelerations are about zero.
            let c2 = same(arriving.acceleration(1.0), leaving.acceleration(0.0), speed);
            return if c2 { Self::C2 } else { Self::C1 };
        }
        let curvature_in = arriving.curvature(1.0);
        let curvature_out = leaving.curvature(0.0);
        let bounds = arriving.control_bounds().union(leaving.control_bounds());
        let size = bounds.size().length();
        // The size sets the scale where both sides are about straight.
        let scale = curvature_in.abs().max(curvature_out.abs()).max(1.0 / size);
        let measurable =
            has_curvature(arriving, velocity_in) && has_curvature(leaving, velocity_out);
        if measurable && (curvature_in - curvature_out).abs() <= TOLERANCE * scale {
            Self::G2
        } else {
            Self::G1
        }
    }
}

/// Curvature has no value where a segment stops, unless the segment is straight.
fn has_curvature(bezier: &Bezier, velocity: DVec2) -> bool {
    let chord = bezier.end() - bezier.start();
    let on_chord =
        |&p: &DVec2| chord.perp_dot(p - bezier.start()).abs() < TOLERANCE * chord.length_squared();
    velocity != DVec2::ZERO || bezier.points().iter().all(on_chord)
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

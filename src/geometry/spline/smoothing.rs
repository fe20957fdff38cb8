//! Raising a join to a wanted continuity, up to G2 or C2.

use super::{Join, Spline};
use crate::geometry::Bezier;
use crate::geometry::Continuity::{self, C0, C1, C2, G1, G2};

/// The lowest degree at which each end has two controls of its own, and so can set its
/// curvature without changing the other's.
const QUINTIC: usize = 5;

impl Spline {
    /// Moves control points so that the join at `knot` measures as at least `wanted`.
    ///
    /// G2 and C2 move the second control of the leaving segment, and later edits keep
    /// only G1 or C1. A segment whose other join would suffer first becomes a quintic,
    /// which has controls to spare. A side that stands still has no curvature to match.
    pub fn smooth(&mut self, knot: usize, wanted: Continuity) {
        let Some((previous, next)) = self.previous(knot).zip(self.next(knot)) else {
            return;
        };
        let join = match wanted {
            C0 => return,
            G1 | G2 => Join::G1,
            C1 | C2 => Join::C1,
        };
        // Protect the curvature of neighbouring joins that are G2 or C2 already.
        for (neighbour, segment) in [(previous, previous), (next, knot)] {
            let sides = self.sides(neighbour);
            let continuity = sides.map(|(a, b)| Continuity::between(&a, &b));
            if matches!(continuity, Some(G2 | C2)) {
                self.raise(segment, QUINTIC);
            }
        }
        self.set_join(knot, join);
        if matches!(wanted, G1 | C1) {
            return;
        }
        let far_end_is_free = self.knots[next].join == Join::Corner || self.next(next).is_none();
        self.raise(knot, if far_end_is_free { 3 } else { QUINTIC });
        let Some((arriving, leaving)) = self.sides(knot) else {
            return;
        };
        let velocity = leaving.velocity(0.0);
        let missing_acceleration = if wanted == C2 {
            arriving.acceleration(1.0) - leaving.acceleration(0.0)
        } else {
            // The acceleration across a curve is its curvature times its speed squared.
            let missing_curvature = arriving.curvature(1.0) - leaving.curvature(0.0);
            velocity.perp() * velocity.length() * missing_curvature
        };
        // The second control weighs n(n − 1) in the acceleration at the start.
        let weight = leaving.degree() * (leaving.degree() - 1);
        self.knots[knot].controls[1] += missing_acceleration / weight as f64;
    }

    /// The segments that arrive in `knot` and leave it.
    fn sides(&self, knot: usize) -> Option<(Bezier, Bezier)> {
        self.segment(self.previous(knot)?).zip(self.segment(knot))
    }
}

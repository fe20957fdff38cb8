//! Holding a spline tangent to another curve, at a knot that they share.

use super::joins::outward;
use super::{Join, Spline};
use crate::geometry::Side::{Arriving, Leaving};
use crate::geometry::{Continuation, DVec2};

/// A handle that is off by less than this share of its length is left alone. Rounding is
/// no reason to rewrite numbers that someone typed.
const HOLD_TOLERANCE: f64 = 1e-9;

impl Spline {
    /// Turns a knot's handles to whichever of the `ways` is nearest to their direction,
    /// and for C1 gives them its speed. Returns whether that changed anything.
    pub(crate) fn hold_tangent(&mut self, knot: usize, join: Join, ways: &[Continuation]) -> bool {
        let sides = [Leaving, Arriving];
        let Some(&main) = sides.iter().find(|&&it| self.neighbour(knot, it).is_some()) else {
            return false;
        };
        let heading = self.tangent(knot, main).unwrap_or_default() * outward(main);
        let nearness = |way: &&Continuation| way.direction.dot(heading);
        let Some(way) = (ways.iter()).max_by(|a, b| nearness(a).total_cmp(&nearness(b))) else {
            return false;
        };
        let tangent = way.direction * outward(main);

        let mut is_changed = false;
        for side in sides {
            if self.neighbour(knot, side).is_none() {
                continue;
            }
            let current = self.velocity(knot, side);
            let speed = match join {
                Join::C1 if way.speed > 0.0 => way.speed,
                // A handle of no length can't point anywhere.
                _ if current == DVec2::ZERO => self.chord(knot, side).length(),
                _ => current.length(),
            };
            let velocity = tangent * speed;
            // Far from the origin, a handle's coordinates are coarser than its length.
            let rounding = 16.0 * f64::EPSILON * self.knots[knot].at.length();
            if velocity.distance(current) > HOLD_TOLERANCE * speed + rounding {
                if self.knots[knot].join == Join::Auto {
                    self.knots[knot].join = Join::G1;
                }
                // A lower degree has no handle that is this knot's alone.
                self.raise_to_cubic(knot, side);
                self.set_velocity(knot, side, velocity);
                is_changed = true;
            }
        }
        is_changed
    }
}

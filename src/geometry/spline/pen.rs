//! Handles that are set by themselves, as a pen with Alt does.

use glam::DVec2;

use super::{End, Join, Spline};
use crate::geometry::Side::{Arriving, Leaving};

impl Spline {
    /// Makes corners of the knots whose handle a control is, so that it moves alone.
    pub(crate) fn break_handle(&mut self, knot: usize, index: usize) {
        for (owner, _) in self.handle_owners(knot, index).into_iter().flatten() {
            self.set_join(owner, Join::Corner);
        }
    }

    /// The index of the knot at an end. The spline must have a knot.
    pub(crate) fn end_knot(&self, end: End) -> usize {
        match end {
            End::First => 0,
            End::Last => self.knots.len() - 1,
        }
    }

    /// Where the handle of a C1 end will be, once a segment is added beyond it.
    pub(crate) fn mirrored_handle(&self, end: End) -> Option<DVec2> {
        let knot = match &self.knots[..] {
            [] => return None,
            [only] => {
                return only
                    .controls
                    .first()
                    .copied()
                    .filter(|_| only.join == Join::C1);
            }
            knots => &knots[self.end_knot(end)],
        };
        let outwards = match end {
            End::First => -self.velocity(0, Leaving),
            End::Last => self.velocity(self.end_knot(end), Arriving),
        };
        (knot.join == Join::C1).then(|| knot.at + outwards / 3.0)
    }

    /// Puts at `tip` the handle of `knot` that points towards `end`. A line becomes a
    /// cubic for that.
    pub(crate) fn set_handle(&mut self, knot: usize, end: End, tip: DVec2) {
        let side = match end {
            End::First => Arriving,
            End::Last => Leaving,
        };
        self.raise_to_cubic(knot, side);
        if let Some(handle) = self.handle_mut(knot, side) {
            *handle = tip;
        }
    }
}

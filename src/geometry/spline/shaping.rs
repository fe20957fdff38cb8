//! Edits that shape several of a spline's points at once.

use std::collections::BTreeSet;

use glam::{DAffine2, DVec2};

use super::{Join, Spline};
use crate::geometry::Side::{Arriving, Leaving};
use crate::geometry::editing::bend_factors;

impl Spline {
    /// Applies `map` to some knots, their handles, and the segments between them.
    pub(in crate::geometry) fn transform_knots(&mut self, knots: &BTreeSet<usize>, map: DAffine2) {
        let knots: BTreeSet<usize> = knots.range(..self.knots.len()).copied().collect();
        if knots.len() == self.knots.len() {
            for knot in &mut self.knots {
                for point in knot.controls.iter_mut().chain([&mut knot.at]) {
                    *point = map.transform_point2(*point);
                }
            }
        } else {
            self.transform_part(&knots, map);
        }
        // Centripetal handles survive only maps that keep angles, and only where all
        // neighbours move.
        for knot in knots {
            self.update_automatic_around(knot);
        }
    }

    /// As [`Self::transform_knots`], where some knots stay.
    fn transform_part(&mut self, knots: &BTreeSet<usize>, map: DAffine2) {
        let original = self.clone();
        for &knot in knots {
            self.move_knot(knot, map.transform_point2(original.knots[knot].at));
        }
        let moves_too = |neighbour: Option<usize>| {
            neighbour.is_some_and(|neighbour| knots.contains(&neighbour))
        };
        for &knot in knots {
            // A segment between two moving knots is mapped whole.
            if let Some(segment) = original
                .segment(knot)
                .filter(|_| moves_too(original.next(knot)))
            {
                // Moving the knots may have raised the degree.
                let segment = segment.elevated_to(self.knots[knot].controls.len() + 1);
                self.knots[knot].controls = segment.points()[1..segment.degree()]
                    .iter()
                    .map(|&p| map.transform_point2(p))
                    .collect();
            }
            // Of a segment to a knot that stays, only the near handle is mapped.
            for side in [Arriving, Leaving] {
                if !moves_too(self.neighbour(knot, side)) && self.degree(knot, side) > Some(2) {
                    let velocity = map.transform_vector2(original.velocity(knot, side));
                    self.set_velocity(knot, side, velocity);
                }
            }
        }
        knots.iter().for_each(|&knot| self.enforce(knot, None));
    }

    /// Moves the point at `t` of the segment that leaves `knot` by `shift`. Automatic
    /// ends become G1, since their handles are now the user's.
    pub(in crate::geometry) fn bend_segment(&mut self, knot: usize, t: f64, shift: DVec2) {
        let Some(next) = self.next(knot) else { return };
        self.raise_to_cubic(knot, Leaving);
        let controls = &mut self.knots[knot].controls;
        let factors = bend_factors(controls.len() + 1, t);
        for (control, factor) in controls.iter_mut().zip(factors) {
            *control += shift * factor;
        }
        for (end, side) in [(knot, Leaving), (next, Arriving)] {
            if self.knots[end].join == Join::Auto {
                self.knots[end].join = Join::G1;
            }
            self.enforce(end, Some(side));
        }
    }

    /// Makes every join automatic.
    pub fn smooth_all(&mut self) {
        self.knots
            .iter_mut()
            .for_each(|knot| knot.join = Join::Auto);
        (0..self.knots.len()).for_each(|knot| self.enforce(knot, None));
    }

    /// Cuts the spline at a knot, keeping its shape. A loop opens there. An open spline
    /// keeps the part before, and returns the part after; at its ends there is nothing
    /// to cut.
    pub fn break_at(&mut self, knot: usize) -> Option<Self> {
        self.previous(knot).and(self.next(knot))?;
        self.knots[knot].join = Join::Corner;
        let end = super::Knot::new(self.knots[knot].at, Join::Corner);
        let rest = if self.closed {
            self.closed = false;
            self.knots.rotate_left(knot);
            None
        } else {
            Some(Self {
                knots: self.knots.split_off(knot),
                closed: false,
            })
        };
        self.knots.push(end);
        rest
    }
}

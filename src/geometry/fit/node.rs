//! The knots of a fit, and the cubics between them.

use glam::DVec2;

use super::source::Source;
use crate::geometry::distance::{FreeSpace, Polyline};
use crate::geometry::{Bezier, Join};

/// The share of the tolerance that may be lost on each curve that is flattened.
pub const FLATNESS: f64 = 0.01;

/// A knot, paired with a place on the source.
#[derive(Clone, Copy)]
pub struct Node {
    pub at: DVec2,
    /// From the control point before to the knot.
    pub arriving: DVec2,
    /// From the knot to the control point after.
    pub leaving: DVec2,
    /// `Corner` at the ends of an open curve too.
    pub join: Join,
    /// The distance along the source of the place that it is paired with.
    pub station: f64,
    /// Whether it keeps its place and station, as ends, corners and a seam do.
    pub pinned: bool,
    /// A bit for each kind of merge that has failed here since the surroundings last
    /// changed.
    pub failed: u16,
}

impl Node {
    pub fn new(at: DVec2, handle: DVec2, join: Join, station: f64) -> Self {
        Self {
            at,
            arriving: handle,
            leaving: handle,
            join,
            station,
            pinned: join == Join::Corner,
            failed: 0,
        }
    }

    /// Makes the join hold, with handles long enough to keep their direction when
    /// rounded.
    pub fn mend(&mut self, rounding: f64) {
        if self.join == Join::Corner {
            return;
        }
        let direction = self.leaving.normalize_or(DVec2::X);
        if self.leaving.length() < 128.0 * rounding {
            self.leaving = direction * 128.0 * rounding;
        }
        // Handles of different lengths round out of line unless both are long. Mirrored
        // ones never do.
        let back = self
            .arriving
            .dot(direction)
            .max(self.leaving.length() / 1000.0);
        let apart = self.join == Join::G1 && back.min(self.leaving.length()) > 2e7 * rounding;
        self.arriving = if apart {
            direction * back
        } else {
            self.leaving
        };
    }

    pub fn controls_to(&self, next: &Self) -> [DVec2; 4] {
        [
            self.at,
            self.at + self.leaving,
            next.at - next.arriving,
            next.at,
        ]
    }

    /// Whether the cubic to `next` is proven to be within Fréchet distance `tolerance`
    /// of its stretch.
    pub fn follows(&self, next: &Self, source: &Source, tolerance: f64) -> bool {
        let cubic = Bezier::of(self.controls_to(next));
        cubic.points().iter().all(|point| point.is_finite())
            && Polyline::of_bezier(&cubic, FLATNESS * tolerance).is_ok_and(|line| {
                let stretch: Vec<_> = source
                    .stretch(self.station, next.station)
                    .map(|(_, at)| at)
                    .collect();
                FreeSpace::new(&line.points, &stretch)
                    .is_passable(tolerance - line.error - source.error)
            })
    }
}

/// Cubics in the power basis, for the inner loops. The parameter `u` gains 1 on each.
pub struct Cubics(Vec<[DVec2; 4]>);

impl Cubics {
    pub fn new(nodes: &[Node]) -> Self {
        let powers = |pair: &[Node]| {
            let (chord, start, end) = (
                pair[1].at - pair[0].at,
                3.0 * pair[0].leaving,
                3.0 * pair[1].arriving,
            );
            [
                pair[0].at,
                start,
                3.0 * chord - 2.0 * start - end,
                start + end - 2.0 * chord,
            ]
        };
        Self(nodes.windows(2).map(powers).collect())
    }

    /// The cubic that `u` is on, and its own parameter there.
    #[inline]
    pub fn locate(&self, u: f64) -> (usize, f64) {
        let index = (u as u32).min(self.0.len() as u32 - 1);
        (index as usize, u - f64::from(index))
    }

    /// Position, velocity and acceleration.
    #[inline]
    pub fn at(&self, u: f64) -> [DVec2; 3] {
        let (index, t) = self.locate(u);
        let [a, b, c, d] = self.0[index];
        [
            a + (b + (c + d * t) * t) * t,
            b + (2.0 * c + d * (3.0 * t)) * t,
            2.0 * c + d * (6.0 * t),
        ]
    }
}

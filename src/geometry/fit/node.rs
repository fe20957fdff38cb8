//! The knots of a fit, and the cubics between them.

use glam::DVec2;

use super::source::Source;
use crate::geometry::distance::{FreeSpace, Polyline};
use crate::geometry::{Bezier, Join};

/// The fraction of the tolerance that may be lost on each curve that is flattened.
pub const FLATTENING_FRACTION: f64 = 0.01;

/// The shortest smooth handle, in rounding errors, so that it keeps a direction.
const MIN_HANDLE: f64 = 128.0;
/// The same for handles of different lengths, which round out of line unless both are
/// long. Mirrored ones never do.
const MIN_UNMIRRORED_HANDLE: f64 = 2e7;
/// How many times shorter the incoming handle of a G1 join may be than the outgoing
/// one. The limit keeps it from vanishing or pointing backwards.
const MAX_HANDLE_RATIO: f64 = 1000.0;

/// A knot, paired with a point on the source.
#[derive(Clone, Copy)]
pub struct Node {
    pub position: DVec2,
    /// From the control point before to the knot.
    pub handle_in: DVec2,
    /// From the knot to the control point after.
    pub handle_out: DVec2,
    /// `Corner` at the ends of an open curve too.
    pub join: Join,
    /// The distance along the source of the point that it is paired with.
    pub arc_length: f64,
    /// Whether it keeps its position and arc length, as ends, corners and a seam do.
    pub pinned: bool,
    /// A bit for each kind of merge that has failed here since the surroundings last
    /// changed.
    pub failed_merges: u16,
}

impl Node {
    pub fn new(position: DVec2, handle: DVec2, join: Join, arc_length: f64) -> Self {
        Self {
            position,
            handle_in: handle,
            handle_out: handle,
            join,
            arc_length,
            pinned: join == Join::Corner,
            failed_merges: 0,
        }
    }

    /// Makes the join hold, with handles long enough to keep their direction when
    /// rounded.
    pub fn enforce_join(&mut self, rounding: f64) {
        if self.join == Join::Corner {
            return;
        }
        let direction = self.handle_out.normalize_or(DVec2::X);
        if self.handle_out.length() < MIN_HANDLE * rounding {
            self.handle_out = direction * MIN_HANDLE * rounding;
        }
        let length_out = self.handle_out.length();
        let length_in = self
            .handle_in
            .dot(direction)
            .max(length_out / MAX_HANDLE_RATIO);
        let both_are_long = length_in.min(length_out) > MIN_UNMIRRORED_HANDLE * rounding;
        self.handle_in = if self.join == Join::G1 && both_are_long {
            direction * length_in
        } else {
            self.handle_out
        };
    }

    pub fn controls_to(&self, next: &Self) -> [DVec2; 4] {
        [
            self.position,
            self.position + self.handle_out,
            next.position - next.handle_in,
            next.position,
        ]
    }

    /// Whether the cubic to `next` is proven to be within Fréchet distance `tolerance`
    /// of its section of the source.
    pub fn cubic_fits(&self, next: &Self, source: &Source, tolerance: f64) -> bool {
        let cubic = Bezier::of(self.controls_to(next));
        if !cubic.points().iter().all(|point| point.is_finite()) {
            return false;
        }
        let Ok(line) = Polyline::of_bezier(&cubic, FLATTENING_FRACTION * tolerance) else {
            return false;
        };
        let section = source.section(self.arc_length, next.arc_length);
        let section: Vec<_> = section.map(|point| point.position).collect();
        // Both polylines only stand in for curves, so their errors come off the leash.
        let leash = tolerance - line.error - source.error;
        FreeSpace::new(&line.points, &section).has_monotone_path(leash)
    }
}

/// Cubics in the power basis, for the inner loops. The parameter `u` gains 1 on each.
pub struct Cubics(Vec<[DVec2; 4]>);

impl Cubics {
    pub fn new(nodes: &[Node]) -> Self {
        let coefficients = |[start, end]: &[Node; 2]| {
            let chord = end.position - start.position;
            let start_velocity = 3.0 * start.handle_out;
            let end_velocity = 3.0 * end.handle_in;
            [
                start.position,
                start_velocity,
                3.0 * chord - 2.0 * start_velocity - end_velocity,
                start_velocity + end_velocity - 2.0 * chord,
            ]
        };
        Self(nodes.array_windows().map(coefficients).collect())
    }

    /// The index of the cubic that `u` is on.
    #[inline]
    pub fn index_at(&self, u: f64) -> u32 {
        (u as u32).min(self.0.len() as u32 - 1)
    }

    /// Position, velocity and acceleration.
    #[inline]
    pub fn at(&self, u: f64) -> [DVec2; 3] {
        let index = self.index_at(u);
        let t = u - f64::from(index);
        let [a, b, c, d] = self.0[index as usize];
        [
            a + (b + (c + d * t) * t) * t,
            b + (2.0 * c + d * (3.0 * t)) * t,
            2.0 * c + d * (6.0 * t),
        ]
    }

    #[inline]
    pub fn position(&self, u: f64) -> DVec2 {
        self.at(u)[0]
    }
}

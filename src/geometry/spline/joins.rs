//! Continuity constraints: moving a spline's points while its G1, C1 and automatic
//! joins hold.

use glam::DVec2;

use super::{Join, Spline};
use crate::geometry::Side::{self, Arriving, Leaving};

const SIDES: [Side; 2] = [Arriving, Leaving];
/// Two unit tangents whose sum is shorter than this are opposite, and have no bisector.
const OPPOSITE_TOLERANCE: f64 = 1e-9;
/// A velocity that is off by less than this share is left alone. Rounding is no reason
/// to rewrite numbers that someone typed.
const REWRITE_TOLERANCE: f64 = 1e-12;

impl Spline {
    /// Moves a knot, and its handles with it.
    pub fn move_knot(&mut self, knot: usize, to: DVec2) {
        let Some(from) = self.knots.get(knot).map(|knot| knot.at) else {
            return;
        };
        // Degrees are raised first, while that still keeps the velocities at the far
        // ends.
        if self.is_smooth(knot) {
            self.free_handles(knot, None);
        }
        // A line to a smooth neighbour turns as the knot moves. The neighbour's other
        // side must then follow it, or if that is a line too, this one becomes a cubic.
        let mut turned_lines = Vec::new();
        for side in SIDES {
            let Some(neighbour) = self.neighbour(knot, side) else {
                continue;
            };
            if self.is_line(knot, side) && self.is_smooth(neighbour) {
                if self.is_line(neighbour, side) {
                    self.raise_to_cubic(knot, side);
                } else {
                    self.free_handle(neighbour, side);
                    turned_lines.push((neighbour, side.opposite()));
                }
            }
        }
        for side in SIDES {
            // A quadratic's one control belongs to both ends, so a corner leaves it.
            let shared = self.degree(knot, side) == Some(2) && !self.is_smooth(knot);
            if let Some(handle) = self.handle_mut(knot, side).filter(|_| !shared) {
                *handle += to - from;
            }
        }
        self.knots[knot].at = to;
        self.enforce(knot, None);
        for (neighbour, line) in turned_lines {
            self.enforce(neighbour, Some(line));
        }
        self.update_automatic_around(knot);
        for side in SIDES {
            if let Some(neighbour) = self.neighbour(knot, side) {
                self.follow_retracted(neighbour, side.opposite());
            }
        }
    }

    /// Moves control `index` of the segment that leaves `knot`. If it is a handle of a
    /// smooth join, the handle opposite follows. A computed handle stays where it is.
    pub fn move_control(&mut self, knot: usize, index: usize, to: DVec2) {
        if self.is_computed(knot, index) {
            return;
        }
        let Some(control) = self
            .knots
            .get_mut(knot)
            .and_then(|knot| knot.controls.get_mut(index))
        else {
            return;
        };
        *control = to;
        for (owner, side) in self.handle_owners(knot, index).into_iter().flatten() {
            self.enforce(owner, Some(side));
        }
        if let Some(next) = self.next(knot).filter(|&next| next != knot) {
            self.follow_retracted(knot, Leaving);
            self.follow_retracted(next, Arriving);
        }
    }

    /// A handle of no length leaves the direction to the points beyond it, so a G1 join
    /// must follow those too.
    fn follow_retracted(&mut self, knot: usize, side: Side) {
        if self.knots[knot].join == Join::G1 && self.velocity(knot, side) == DVec2::ZERO {
            self.enforce(knot, Some(side));
        }
    }

    /// Changes a knot's continuity constraint, and enforces it.
    pub fn set_join(&mut self, knot: usize, join: Join) {
        if let Some(changed) = self.knots.get_mut(knot) {
            changed.join = join;
            self.enforce(knot, None);
        }
    }

    /// Whether control `index` of the segment that leaves `knot` is an automatic knot's
    /// handle.
    pub(crate) fn is_computed(&self, knot: usize, index: usize) -> bool {
        let mut owners = self.handle_owners(knot, index).into_iter().flatten();
        owners.any(|(owner, _)| self.knots[owner].join == Join::Auto)
    }

    /// The knots whose handle a control is: none, one, or both ends of a quadratic.
    pub(super) fn handle_owners(&self, knot: usize, index: usize) -> [Option<(usize, Side)>; 2] {
        let Some(next) = self.next(knot) else {
            return [None; 2];
        };
        let is_last = Some(index) == self.knots[knot].controls.len().checked_sub(1);
        [
            (index == 0).then_some((knot, Leaving)),
            is_last.then_some((next, Arriving)),
        ]
    }

    /// Enforces a knot's join. The side that is the `leader` stays as it is. Without
    /// one a line leads, or else the two sides meet half way.
    pub(super) fn enforce(&mut self, knot: usize, leader: Option<Side>) {
        if !self.is_smooth(knot) {
            return;
        }
        let leader = self.free_handles(knot, leader);
        if self.knots[knot].join == Join::Auto {
            return SIDES
                .into_iter()
                .for_each(|side| self.compute_handle(knot, side));
        }
        match leader {
            Some(side) => self.follow(knot, side),
            None => self.average_sides(knot),
        }
    }

    /// Frees the handles that [`Self::enforce`] will move, and says which side leads.
    fn free_handles(&mut self, knot: usize, leader: Option<Side>) -> Option<Side> {
        let lone_line =
            |side: &Side| self.is_line(knot, *side) && !self.is_line(knot, side.opposite());
        let leader = leader.or(SIDES.into_iter().find(lone_line));
        let leader = leader.filter(|_| self.knots[knot].join != Join::Auto);
        for side in SIDES.into_iter().filter(|&side| Some(side) != leader) {
            self.free_handle(knot, side);
        }
        leader
    }

    /// Aligns the handle opposite the `leader` with it.
    fn follow(&mut self, knot: usize, leader: Side) {
        let mut velocity = self.velocity(knot, leader);
        if self.knots[knot].join == Join::G1 {
            let Some(tangent) = self.tangent(knot, leader) else {
                return;
            };
            // A handle of no length can't point anywhere, so it takes the first length
            // there is.
            let candidates = [
                self.velocity(knot, leader.opposite()),
                velocity,
                self.chord(knot, leader.opposite()),
            ];
            let mut speeds = candidates.into_iter().map(DVec2::length);
            velocity = tangent * speeds.find(|&speed| speed > 0.0).unwrap_or(0.0);
        }
        self.set_velocity(knot, leader.opposite(), velocity);
    }

    /// Turns both handles to the bisector of their directions, and for C1 gives them
    /// their mean speed.
    fn average_sides(&mut self, knot: usize) {
        let [arriving, leaving] = SIDES.map(|side| self.velocity(knot, side));
        let tangents = SIDES.map(|side| self.tangent(knot, side).unwrap_or_default());
        let sum = tangents[0] + tangents[1];
        let direction = if sum.length() > OPPOSITE_TOLERANCE {
            sum.normalize()
        } else {
            tangents[0].perp()
        };
        // Retracted handles come out, or the knot would still look like a corner.
        let speeds = [(Arriving, arriving), (Leaving, leaving)].map(|(side, velocity)| {
            if velocity == DVec2::ZERO {
                self.chord(knot, side).length()
            } else {
                velocity.length()
            }
        });
        let speeds = match self.knots[knot].join {
            Join::C1 => [speeds[0].midpoint(speeds[1]); 2],
            _ => speeds,
        };
        for (side, speed) in SIDES.into_iter().zip(speeds) {
            let velocity = direction * speed;
            if velocity.distance(self.velocity(knot, side)) > REWRITE_TOLERANCE * speed {
                self.set_velocity(knot, side, velocity);
            }
        }
    }

    /// Computes again the automatic handles that depend on where `knot` is.
    pub(super) fn update_automatic_around(&mut self, knot: usize) {
        let around = [self.previous(knot), Some(knot), self.next(knot)];
        for near in around.into_iter().flatten() {
            if self.knots[near].join == Join::Auto {
                self.enforce(near, None);
            }
        }
    }

    /// Gives controls to each segment that has none and ends in an automatic knot.
    pub(super) fn fill_automatic_segments(&mut self) {
        let mut filled = Vec::new();
        for knot in 0..self.knots.len() {
            let Some(next) = self.next(knot) else {
                continue;
            };
            let is_automatic = |end: usize| self.knots[end].join == Join::Auto;
            if self.is_line(knot, Leaving) && (is_automatic(knot) || is_automatic(next)) {
                self.raise_to_cubic(knot, Leaving);
                filled.extend([(knot, Leaving), (next, Arriving)]);
            }
        }
        for (knot, side) in filled {
            if self.knots[knot].join == Join::Auto {
                self.compute_handle(knot, side);
            } else if self.is_smooth(knot) {
                self.follow(knot, side.opposite());
            }
        }
    }

    /// Centripetal Catmull-Rom. At an end, or beside a repeated knot, the handle lies
    /// on the chord.
    fn compute_handle(&mut self, knot: usize, side: Side) {
        let own = self.chord(knot, side);
        let other = self.chord(knot, side.opposite());
        // A chord takes the square root of its length in time.
        let own_time = own.length().sqrt();
        let other_time = other.length().sqrt();
        let velocity = if own_time > 0.0 && other_time > 0.0 {
            let overall = (own + other) / (own_time + other_time);
            let per_time = own / own_time + other / other_time - overall;
            per_time * own_time
        } else {
            own
        };
        self.set_velocity(knot, side, velocity);
    }

    /// Whether the knot's join constrains its handles.
    pub(super) fn is_smooth(&self, knot: usize) -> bool {
        match self.knots[knot].join {
            Join::Corner => false,
            Join::G1 | Join::C1 => SIDES
                .iter()
                .all(|&side| self.neighbour(knot, side).is_some()),
            Join::Auto => true,
        }
    }

    /// Makes sure that the knot has a handle on `side` which no other smooth join
    /// relies on.
    fn free_handle(&mut self, knot: usize, side: Side) {
        let far_end_is_smooth = self
            .neighbour(knot, side)
            .is_some_and(|far| self.is_smooth(far));
        if self.is_line(knot, side) || far_end_is_smooth {
            self.raise_to_cubic(knot, side);
        }
    }

    pub(super) fn raise_to_cubic(&mut self, knot: usize, side: Side) {
        if let Some(index) = self.segment_index(knot, side) {
            self.raise(index, 3);
        }
    }

    pub(super) fn neighbour(&self, knot: usize, side: Side) -> Option<usize> {
        match side {
            Arriving => self.previous(knot),
            Leaving => self.next(knot),
        }
    }

    /// The index of the segment on `side`, which is that of the knot that it leaves.
    fn segment_index(&self, knot: usize, side: Side) -> Option<usize> {
        self.neighbour(knot, side)
            .map(|neighbour| if side == Arriving { neighbour } else { knot })
    }

    pub(super) fn degree(&self, knot: usize, side: Side) -> Option<usize> {
        self.segment_index(knot, side)
            .map(|index| self.knots[index].controls.len() + 1)
    }

    fn is_line(&self, knot: usize, side: Side) -> bool {
        self.degree(knot, side) == Some(1)
    }

    pub(super) fn handle_mut(&mut self, knot: usize, side: Side) -> Option<&mut DVec2> {
        let index = self.segment_index(knot, side)?;
        let controls = &mut self.knots[index].controls;
        if side == Arriving {
            controls.last_mut()
        } else {
            controls.first_mut()
        }
    }

    /// The chord of the segment on `side`, in the direction of travel.
    pub(super) fn chord(&self, knot: usize, side: Side) -> DVec2 {
        let to_neighbour = |far: usize| (self.knots[far].at - self.knots[knot].at) * outward(side);
        self.neighbour(knot, side).map_or(DVec2::ZERO, to_neighbour)
    }

    pub(super) fn tangent(&self, knot: usize, side: Side) -> Option<DVec2> {
        self.segment(self.segment_index(knot, side)?)?
            .tangent(local_t(side), side)
    }

    pub(super) fn velocity(&self, knot: usize, side: Side) -> DVec2 {
        let segment = self
            .segment_index(knot, side)
            .and_then(|index| self.segment(index));
        segment.map_or(DVec2::ZERO, |segment| segment.velocity(local_t(side)))
    }

    pub(super) fn set_velocity(&mut self, knot: usize, side: Side, velocity: DVec2) {
        let at = self.knots[knot].at;
        let degree = self.degree(knot, side).unwrap_or(1);
        if let Some(handle) = self.handle_mut(knot, side) {
            *handle = at + velocity * outward(side) / degree as f64;
        }
    }
}

/// The sign that turns the direction of travel into the direction from a knot to its
/// handle.
pub(super) fn outward(side: Side) -> f64 {
    if side == Arriving { -1.0 } else { 1.0 }
}

/// Where a knot is on the segment on its `side`.
fn local_t(side: Side) -> f64 {
    if side == Arriving { 1.0 } else { 0.0 }
}

//! Where the members of a convoy set out from, if they find their own way.

use super::{Journey, Motion, Repeat, Slot, Timetable, Trip, TripContext};
use crate::network::Choices;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum LineUp {
    /// Each waits at the start for its turn.
    InTurn,
    /// They are spread over their home curve.
    Spread,
    /// Each makes the leader's trip, and stands at its own distance behind that.
    Train,
}

impl LineUp {
    pub fn of(slot: Slot, motion: &Motion, choices: &Choices, has_destination: bool) -> Self {
        match slot.spacing {
            _ if choices.together => Self::Train,
            _ if has_destination || motion.repeat == Repeat::Once => Self::InTurn,
            Some(_) => Self::InTurn,
            None => Self::Spread,
        }
    }

    /// How many headways of its trip a member has done at time zero.
    fn lead(self, slot: Slot) -> f64 {
        match self {
            Self::InTurn => -(slot.index as f64),
            Self::Spread | Self::Train => 0.0,
        }
    }

    /// The convoy's time for members that are added after `old_count`, given the trip and the
    /// new slot of the last one, which has yet to move on by `step` seconds.
    pub fn clock(self, last: &Trip, slot: Slot, old_count: usize, step: f64) -> f64 {
        let clock = last.seconds + step - self.lead(slot) * last.headway;
        match self {
            // None appears in the middle of the way.
            Self::InTurn => clock.min(old_count as f64 * last.headway),
            Self::Spread => 0.0,
            Self::Train => clock,
        }
    }
}

impl Trip {
    /// Has it trail its leader if it is in a `slot` of a train, and else go its own way.
    pub fn couple(&mut self, context: &TripContext, slot: Option<Slot>) {
        let in_train = slot.filter(|_| context.choices.together);
        // Unlike its route, its home curve stays what it is.
        let home = context.network.length_of(context.home);
        let behind =
            |slot: Slot| slot.index as f64 * slot.spacing.unwrap_or(home / slot.count as f64);
        self.trail_by(in_train.map_or(0.0, behind));
    }

    /// The trip of a follower, or of the member in a `slot`, at a time since it or its convoy
    /// set out. What it has passed by then is not announced.
    pub fn at_time(
        context: &TripContext,
        slot: Option<Slot>,
        time: f64,
    ) -> (Self, Journey, Timetable) {
        let motion = context.motion;
        let line_up = slot.map(|slot| {
            let has_destination = context.destination.is_some();
            (
                LineUp::of(slot, motion, &context.choices, has_destination),
                slot,
            )
        });
        let mut share = if motion.start.is_nan() {
            0.0
        } else {
            motion.start.clamp(0.0, 1.0)
        };
        if let Some((LineUp::Spread, slot @ Slot { index: 1.., .. })) = line_up {
            share = (share - slot.index as f64 / slot.count as f64).rem_euclid(1.0);
        }
        // A one-way curve is taken forwards, whatever the follower asks for.
        let backwards = motion.reverse && !context.network.is_one_way(context.home);
        let fraction = if backwards { 1.0 - share } else { share };
        let (mut trip, mut journey, mut table) = Self::set_out(context, fraction);

        let mut seconds = if time.is_finite() { time } else { 0.0 };
        if let Some((line_up, slot)) = line_up {
            let gap = (slot.spacing).unwrap_or(trip.pass_length(context) / slot.count as f64);
            let headway = gap / trip.speed(context);
            // At rest there is no time to go by.
            trip.headway = if headway.is_finite() { headway } else { 0.0 };
            seconds += line_up.lead(slot) * trip.headway;
        }
        trip.couple(context, slot);
        if seconds < 0.0 {
            journey.delay(-seconds);
            trip.seconds = seconds;
        } else if seconds > 0.0 {
            trip.skip(context, &mut journey, &mut table, seconds);
        }
        (trip, journey, table)
    }
}

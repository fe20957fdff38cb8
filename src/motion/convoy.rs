//! Where each member of a convoy sets out from.

use super::{Journey, Motion, Repeat, Timetable, cycle_seconds};

/// A member's place in its convoy.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Slot {
    /// How many members are ahead of it.
    pub index: usize,
    /// How many there are in all.
    pub count: usize,
    /// The distance between them at an even speed. Without one they spread over the
    /// whole journey.
    pub spacing: Option<f64>,
}

impl Slot {
    /// The member's journey at time zero, on a curve of this `length`.
    pub fn start_journey(&self, table: &Timetable, motion: &Motion, length: f64) -> Journey {
        let mut journey = Journey::new(table, motion);
        journey.take_head_start(table, motion, self.head_start(table, motion.repeat, length));

        // At rest no lag in time would part the members. Those that go once wait together.
        if self.index > 0 && table.moving_seconds().is_infinite() && motion.repeat != Repeat::Once {
            let sign = if motion.reverse { -1.0 } else { 1.0 };
            let behind = self.fraction_behind(length) * sign;
            journey.seek(table, (journey.fraction() - behind).rem_euclid(1.0));
        }
        journey
    }

    /// How many seconds of the leader's journey the member has done at time zero. They
    /// are negative if it waits to set out.
    pub fn head_start(&self, table: &Timetable, repeat: Repeat, length: f64) -> f64 {
        let lag = self.seconds_behind(table, repeat, length);
        let cycle = cycle_seconds(table, repeat);
        if repeat == Repeat::Once || cycle.is_infinite() {
            -lag
        } else if lag > 0.0 && lag.is_finite() {
            // A journey can't go back, so it goes on for the rest of a cycle.
            (-lag).rem_euclid(cycle)
        } else {
            0.0
        }
    }

    /// The convoy's time, within a cycle, at which this member is where `journey` is.
    pub fn convoy_clock(
        &self,
        journey: &Journey,
        table: &Timetable,
        motion: &Motion,
        length: f64,
    ) -> f64 {
        let at_start = Journey::new(table, motion).seconds_into_cycle(table);
        let own_clock = journey.seconds_into_cycle(table) - at_start;
        let clock = own_clock - self.head_start(table, motion.repeat, length);
        let cycle = cycle_seconds(table, motion.repeat);
        if motion.repeat == Repeat::Once || clock >= 0.0 {
            clock
        } else {
            clock.rem_euclid(cycle)
        }
    }

    fn seconds_behind(&self, table: &Timetable, repeat: Repeat, length: f64) -> f64 {
        let headway = match self.spacing {
            Some(spacing) => spacing / length * table.moving_seconds(),
            None => cycle_seconds(table, repeat) / self.count.max(1) as f64,
        };
        if headway.is_finite() {
            self.index as f64 * headway
        } else {
            0.0
        }
    }

    /// The fraction of the curve that it is behind the leader, for a convoy with no
    /// speed to measure time by.
    fn fraction_behind(&self, length: f64) -> f64 {
        let gap = match self.spacing {
            Some(spacing) => spacing / length,
            None => (self.count as f64).recip(),
        };
        self.index as f64 * gap
    }
}

//! One follower's way through a timetable.

use super::timetable::Stop;
use super::{Motion, Repeat, Timetable};

/// Clocks count whole nanoseconds, so an arrival this close to a frame's end is in that
/// frame.
const CLOCK_ERROR: f64 = 2e-9;
/// Ways this close are one place: easing works in `f32`.
const SAME_PLACE: f64 = 2e-7;
/// Laps beyond this many in one call are skipped unannounced, so that a tiny curve
/// can't hang a frame.
const MOST_LAPS: f64 = 10_000.0;

/// Something that a follower has reached.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Milestone {
    /// A knot with this marker.
    Marker(String),
    /// The end of a pass, after which it loops or turns round. The first is lap 1.
    Lap(u64),
    /// The end of its only pass.
    End,
}

/// How far a follower has come.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Journey {
    phase: f64,
    way: f64,
    backwards: bool,
    /// Whether a ping-pong has turned it against the direction that it set out in.
    turned: bool,
    /// The first stop of this pass that is not reached yet.
    next_stop: usize,
    /// Whether it has not moved since it reached a stop.
    on_stop: bool,
    /// Whether the end of this pass is announced.
    arrived: bool,
    seconds_to_wait: f64,
    laps: u64,
}

impl Journey {
    /// A journey that sets out from the `start` of `motion`. A cue right there is still
    /// ahead.
    pub fn new(table: &Timetable, motion: &Motion) -> Self {
        let mut journey = Self {
            backwards: motion.reverse,
            ..Self::default()
        };
        journey.seek(
            table,
            if motion.reverse {
                1.0 - motion.start
            } else {
                motion.start
            },
        );
        journey
    }

    /// The share of the way from the curve's start.
    pub fn way(&self) -> f64 {
        self.way
    }

    /// Whether it is heading for the curve's start.
    pub fn is_backwards(&self) -> bool {
        self.backwards
    }

    /// Whether time may yet take it anywhere, if only after a wait.
    pub fn goes_on(&self, table: &Timetable, repeat: Repeat) -> bool {
        table.moving_seconds().is_finite() && !(self.arrived && repeat == Repeat::Once)
    }

    /// How many passes it has completed.
    pub fn laps(&self) -> u64 {
        self.laps
    }

    /// Jumps to a share of the way, announcing nothing in between.
    pub fn seek(&mut self, table: &Timetable, way: f64) {
        self.way = if way.is_nan() {
            0.0
        } else {
            way.clamp(0.0, 1.0)
        };
        self.phase = table.phase_at(self.way, self.backwards);
        self.next_stop = table
            .stops(self.backwards)
            .partition_point(|stop| self.lead_over(stop.way) > SAME_PLACE);
        (self.on_stop, self.arrived, self.seconds_to_wait) = (false, false, 0.0);
    }

    /// How far past `way` it is.
    fn lead_over(&self, way: f64) -> f64 {
        if self.backwards {
            way - self.way
        } else {
            self.way - way
        }
    }

    /// Goes on under a new timetable or new settings, from `way`, which is where it is
    /// now.
    pub fn resume(&mut self, table: &Timetable, motion: &Motion, way: f64) {
        self.turned &= motion.repeat == Repeat::PingPong;
        let old_direction = self.backwards;
        (self.way, self.backwards) = (way, motion.reverse != self.turned);
        // An easing can pass one place twice, so the old phase stays if it still fits.
        if old_direction != self.backwards
            || (table.way_at(self.phase, self.backwards) - way).abs() > 1e-12
        {
            self.phase = table.phase_at(way, self.backwards);
        }
        let passed = |stop: &Stop| {
            if self.lead_over(stop.way).abs() < 1e-12 {
                self.on_stop
            } else {
                stop.phase < self.phase
            }
        };
        self.next_stop = table.stops(self.backwards).partition_point(passed);
        self.arrived &= self.phase == 1.0;
    }

    /// Falls back by `seconds`: behind on the curve if the motion repeats, else waiting
    /// to set out.
    pub fn lag(&mut self, table: &Timetable, motion: &Motion, seconds: f64) {
        if motion.repeat == Repeat::Once {
            self.seconds_to_wait += seconds;
        } else if seconds > 0.0 && seconds.is_finite() {
            self.advance(
                table,
                motion,
                (-seconds).rem_euclid(cycle_seconds(table, motion.repeat)),
                |_| {},
            );
            self.laps = 0;
        }
    }

    /// Moves on by `seconds`, and tells `announce` of each milestone, once and in
    /// order. Where it ends up doesn't depend on how the time is cut into calls.
    #[inline(always)]
    pub fn advance(
        &mut self,
        table: &Timetable,
        motion: &Motion,
        seconds: f64,
        announce: impl FnMut(Milestone),
    ) {
        if self.seconds_to_wait == 0.0 && self.next_goal(table).1 > seconds + CLOCK_ERROR {
            self.glide(table, seconds);
        } else {
            self.advance_through_stops(table, motion, seconds, announce);
        }
    }

    /// The phase of the next stop, or else of the end, and the seconds that it takes to
    /// get there.
    #[inline(always)]
    fn next_goal(&self, table: &Timetable) -> (f64, f64) {
        let goal = table
            .stops(self.backwards)
            .get(self.next_stop)
            .map_or(1.0, |stop| stop.phase);
        (
            goal,
            if goal > self.phase {
                (goal - self.phase) * table.seconds
            } else {
                0.0
            },
        )
    }

    /// Moves on for a time in which it reaches nothing.
    #[inline(always)]
    fn glide(&mut self, table: &Timetable, seconds: f64) {
        if seconds > 0.0 {
            self.phase += seconds / table.seconds;
            let before = std::mem::replace(&mut self.way, table.way_at(self.phase, self.backwards));
            self.on_stop &= (self.way - before).abs() < 1e-12;
        }
    }

    #[inline(never)]
    fn advance_through_stops(
        &mut self,
        table: &Timetable,
        motion: &Motion,
        mut seconds: f64,
        mut announce: impl FnMut(Milestone),
    ) {
        let repeats = motion.repeat != Repeat::Once && table.seconds > CLOCK_ERROR;
        if repeats && seconds > MOST_LAPS * table.seconds {
            let cycle = cycle_seconds(table, motion.repeat);
            let skipped = ((seconds / cycle).floor() - MOST_LAPS).max(0.0);
            let passes = if motion.repeat == Repeat::PingPong {
                2.0
            } else {
                1.0
            };
            seconds = (seconds - skipped * cycle).min((MOST_LAPS + 1.0) * cycle);
            self.laps = self.laps.saturating_add((skipped * passes) as u64);
        }
        loop {
            if self.seconds_to_wait > seconds + CLOCK_ERROR {
                self.seconds_to_wait -= seconds;
                return;
            }
            seconds -= std::mem::take(&mut self.seconds_to_wait);
            let (goal, needed) = self.next_goal(table);
            if needed > seconds + CLOCK_ERROR {
                return self.glide(table, seconds);
            }
            let stop = table.stops(self.backwards).get(self.next_stop);
            (self.phase, seconds) = (goal.max(self.phase), seconds - needed);
            self.way = stop.map_or(f64::from(!self.backwards), |stop| stop.way);
            if let Some(stop) = stop {
                stop.cue
                    .marker
                    .iter()
                    .for_each(|name| announce(Milestone::Marker(name.clone())));
                (self.next_stop, self.seconds_to_wait) =
                    (self.next_stop + 1, stop.cue.wait.max(0.0));
                self.on_stop = true;
                continue;
            }
            if !std::mem::replace(&mut self.arrived, true) {
                self.laps = self.laps.saturating_add(1);
                announce(if motion.repeat == Repeat::Once {
                    Milestone::End
                } else {
                    Milestone::Lap(self.laps)
                });
            }
            // The instant of arriving belongs to the pass that ends, not to the next.
            if !repeats || seconds <= CLOCK_ERROR {
                return;
            }
            self.start_pass(table, motion.repeat);
        }
    }

    fn start_pass(&mut self, table: &Timetable, repeat: Repeat) {
        let turns = repeat == Repeat::PingPong;
        (self.turned, self.backwards) = (self.turned != turns, self.backwards != turns);
        (self.phase, self.way, self.arrived) = (0.0, f64::from(self.backwards), false);
        self.next_stop = first_stop(table, repeat, self.backwards);
    }
}

/// At a seam or a turn, a new pass starts on the knot whose cue has just been taken.
fn first_stop(table: &Timetable, repeat: Repeat, backwards: bool) -> usize {
    let same_knot = table.is_closed() || repeat == Repeat::PingPong;
    table
        .stops(backwards)
        .partition_point(|stop| same_knot && stop.phase == 0.0)
}

/// The time after which a repeating journey is where it was.
fn cycle_seconds(table: &Timetable, repeat: Repeat) -> f64 {
    let pass = |backwards| {
        let stops = &table.stops(backwards)[first_stop(table, repeat, backwards)..];
        table.seconds + stops.iter().map(|stop| stop.cue.wait.max(0.0)).sum::<f64>()
    };
    pass(false)
        + if repeat == Repeat::PingPong {
            pass(true)
        } else {
            0.0
        }
}

impl Timetable {
    /// The seconds between neighbours in a convoy of `count`. `spacing` is their
    /// distance as a share of the curve's length; without one they are spread over the
    /// whole journey.
    pub fn headway(&self, repeat: Repeat, count: usize, spacing: Option<f64>) -> f64 {
        spacing.map_or(cycle_seconds(self, repeat) / count.max(1) as f64, |share| {
            share * self.seconds
        })
    }
}

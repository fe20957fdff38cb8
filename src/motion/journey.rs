//! One follower's playback of a timetable, stepped from event to event: stops, waits
//! and the ends of passes.

use super::timetable::Stop;
use super::{Cue, Motion, Repeat, Timetable};

/// Clocks count whole nanoseconds, so an arrival this close to a frame's end is in that
/// frame.
const CLOCK_TOLERANCE: f64 = 2e-9;
/// A stop this little behind the place of a jump is still ahead: easing works in `f32`.
const SEEK_TOLERANCE: f64 = 2e-7;
/// Fractions this close differ only by rounding in `f64`.
const ROUNDING_TOLERANCE: f64 = 1e-12;
/// Laps beyond this many in one call are skipped unannounced, so that a tiny curve
/// can't hang a frame.
const MAX_LAPS: f64 = 10_000.0;

/// An event on a follower's path: something that it has reached.
#[doc(alias = "path event")]
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Milestone {
    /// A cue with this marker.
    Marker(String),
    /// The end of a pass, after which it loops or turns round. The first is lap 1.
    Lap(u64),
    /// The end of its only pass, or of its route.
    End,
    /// The junction with this name.
    Junction(String),
    /// No way leads to its destination, or on from a junction. It stands until one does.
    NoRoute,
}

/// A follower's playback state: how far it has come.
///
/// Reflection shows the names of its fields, so saved Bevy scenes depend on them.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Journey {
    /// The share of this pass's moving time that is over.
    phase: f64,
    /// Its fraction of the curve, from the curve's start.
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
        let start = if motion.reverse {
            1.0 - motion.start
        } else {
            motion.start
        };
        journey.seek(table, start);
        journey
    }

    /// How far along the curve it is, from 0 at the curve's start to 1 at its end.
    pub fn fraction(&self) -> f64 {
        self.way
    }

    /// Whether it is heading for the curve's start.
    pub fn is_backwards(&self) -> bool {
        self.backwards
    }

    /// Whether time may yet take it anywhere, if only after a wait.
    pub fn can_move(&self, table: &Timetable, repeat: Repeat) -> bool {
        table.moving_seconds().is_finite() && !(self.arrived && repeat == Repeat::Once)
    }

    /// Whether it can be played on. A saved game may hold any numbers.
    #[cfg(feature = "ecs")]
    pub fn is_valid(&self) -> bool {
        self.phase.is_finite() && self.way.is_finite() && self.seconds_to_wait >= 0.0
    }

    /// How many passes it has completed.
    pub fn laps(&self) -> u64 {
        self.laps
    }

    /// Jumps to a fraction of the curve, announcing nothing in between.
    pub fn seek(&mut self, table: &Timetable, fraction: f64) {
        self.way = if fraction.is_nan() {
            0.0
        } else {
            fraction.clamp(0.0, 1.0)
        };
        self.phase = table.phase_at(self.way, self.backwards);
        self.next_stop = table
            .stops(self.backwards)
            .partition_point(|stop| self.lead_over(stop.fraction) > SEEK_TOLERANCE);
        self.on_stop = false;
        self.arrived = false;
        self.seconds_to_wait = 0.0;
    }

    /// How far past `fraction` it is, in the direction that it travels.
    fn lead_over(&self, fraction: f64) -> f64 {
        if self.backwards {
            fraction - self.way
        } else {
            self.way - fraction
        }
    }

    /// Goes on under a new timetable or new settings, from `fraction`, which is where
    /// it is.
    pub fn resume(&mut self, table: &Timetable, motion: &Motion, fraction: f64) {
        self.turned &= motion.repeat == Repeat::PingPong;
        let was_backwards = self.backwards;
        self.backwards = motion.reverse != self.turned;
        // Carrying a place over an edit rounds it, which must not take it off its stop.
        let stops = table.stops(self.backwards).iter().map(|stop| stop.fraction);
        let gap = |stop: &f64| (stop - fraction).abs();
        let own_stop = stops
            .filter(|stop| self.on_stop && gap(stop) < SEEK_TOLERANCE)
            .min_by(|a, b| gap(a).total_cmp(&gap(b)));
        let fraction = own_stop.unwrap_or(fraction);
        self.way = fraction;
        // An easing can pass one place twice, so the old phase stays if it still fits.
        if was_backwards != self.backwards
            || (table.fraction_at(self.phase, self.backwards) - fraction).abs() > ROUNDING_TOLERANCE
        {
            self.phase = table.phase_at(fraction, self.backwards);
        }
        let is_passed = |stop: &Stop| {
            // A stop right here is passed only if it has been announced.
            if self.lead_over(stop.fraction).abs() < ROUNDING_TOLERANCE {
                self.on_stop
            } else {
                stop.phase < self.phase
            }
        };
        self.next_stop = table.stops(self.backwards).partition_point(is_passed);
        self.arrived &= self.phase == 1.0;
    }

    /// Sets out `seconds` early, announcing nothing, or waits if they are negative.
    pub(super) fn take_head_start(&mut self, table: &Timetable, motion: &Motion, seconds: f64) {
        if seconds < 0.0 {
            self.seconds_to_wait -= seconds;
        } else if seconds > 0.0 {
            self.advance(table, motion, seconds, |_, _| {});
            self.laps = 0;
        }
    }

    /// Whether it is standing out a wait.
    pub fn is_waiting(&self) -> bool {
        self.seconds_to_wait > 0.0
    }

    /// The growth of its fraction in a second, at this instant.
    pub fn rate(&self, table: &Timetable, repeat: Repeat) -> f64 {
        if self.is_waiting() || !self.can_move(table, repeat) {
            return 0.0;
        }
        table.rate_at(self.phase, self.backwards)
    }

    /// The seconds that it takes to get here from the start of a cycle, waits included.
    pub(super) fn seconds_into_cycle(&self, table: &Timetable) -> f64 {
        let stops = table.stops(self.backwards);
        let reached = &stops[..self.next_stop.min(stops.len())];
        let mut seconds = self.phase * table.seconds + waits(reached) - self.seconds_to_wait;
        if self.turned {
            // The way out, less the wait at the turn, which both ways list.
            let at_turn = &stops[..first_stop(table, Repeat::PingPong, self.backwards)];
            seconds += table.seconds + waits(table.stops(!self.backwards)) - waits(at_turn);
        }
        seconds
    }

    /// The time until its wait is over, or else until it reaches a stop or the end of
    /// its pass.
    pub fn seconds_to_next_event(&self, table: &Timetable) -> f64 {
        if self.is_waiting() {
            self.seconds_to_wait
        } else {
            self.next_event(table).seconds_away
        }
    }

    /// Moves on by `seconds`, and tells `announce` of each milestone and its cue, once
    /// and in order. Where it ends up doesn't depend on how the time is cut into calls.
    #[inline(always)]
    pub fn advance(
        &mut self,
        table: &Timetable,
        motion: &Motion,
        seconds: f64,
        announce: impl FnMut(Milestone, Option<&Cue>),
    ) {
        // In most frames nothing is reached, and only that case is inlined.
        if self.seconds_to_wait == 0.0
            && self.next_event(table).seconds_away > seconds + CLOCK_TOLERANCE
        {
            self.advance_freely(table, seconds);
        } else {
            self.advance_through_events(table, motion, seconds, announce);
        }
    }

    #[inline(always)]
    fn next_event(&self, table: &Timetable) -> NextEvent {
        let stop = table.stops(self.backwards).get(self.next_stop);
        self.event_at(table, stop.map_or(1.0, |stop| stop.phase))
    }

    #[inline(always)]
    fn event_at(&self, table: &Timetable, phase: f64) -> NextEvent {
        // At speed zero the product would be 0 × ∞.
        let seconds_away = if phase > self.phase {
            (phase - self.phase) * table.seconds
        } else {
            0.0
        };
        NextEvent {
            phase,
            seconds_away,
        }
    }

    /// Moves on for a time in which it reaches nothing.
    #[inline(always)]
    fn advance_freely(&mut self, table: &Timetable, seconds: f64) {
        if seconds > 0.0 {
            let before = self.way;
            self.phase += seconds / table.seconds;
            self.way = table.fraction_at(self.phase, self.backwards);
            self.on_stop &= (self.way - before).abs() < ROUNDING_TOLERANCE;
        }
    }

    #[inline(never)]
    fn advance_through_events(
        &mut self,
        table: &Timetable,
        motion: &Motion,
        mut seconds: f64,
        mut announce: impl FnMut(Milestone, Option<&Cue>),
    ) {
        // A pass that takes no time would repeat for ever.
        let repeats = motion.repeat != Repeat::Once && table.seconds > CLOCK_TOLERANCE;
        if repeats && seconds > MAX_LAPS * table.seconds {
            seconds = self.skip_excess_cycles(table, motion.repeat, seconds);
        }
        loop {
            let waited = self.wait(seconds);
            let left =
                waited.and_then(|it| self.advance_to_event(table, self.next_event(table), it));
            let Some(left) = left else { return };
            seconds = left;

            if let Some(stop) = table.stops(self.backwards).get(self.next_stop) {
                self.reach_stop(stop, &mut announce);
                continue;
            }
            self.reach_end(motion.repeat, &mut announce);
            // The instant of arriving belongs to the pass that ends, not to the next.
            if !repeats || seconds <= CLOCK_TOLERANCE {
                return;
            }
            self.start_pass(table, motion.repeat);
        }
    }

    /// Stands out its wait, and returns the seconds that are left if that is over.
    #[inline(always)]
    fn wait(&mut self, seconds: f64) -> Option<f64> {
        if self.seconds_to_wait > seconds + CLOCK_TOLERANCE {
            self.seconds_to_wait -= seconds;
            return None;
        }
        Some(seconds - std::mem::take(&mut self.seconds_to_wait))
    }

    /// Moves towards an event, and returns the seconds that are left if it gets there.
    #[inline(always)]
    fn advance_to_event(
        &mut self,
        table: &Timetable,
        event: NextEvent,
        seconds: f64,
    ) -> Option<f64> {
        if event.seconds_away > seconds + CLOCK_TOLERANCE {
            self.advance_freely(table, seconds);
            return None;
        }
        self.phase = event.phase.max(self.phase);
        Some(seconds - event.seconds_away)
    }

    /// Counts the cycles in `seconds` beyond [`MAX_LAPS`] as done, and gives the time
    /// that is left.
    fn skip_excess_cycles(&mut self, table: &Timetable, repeat: Repeat, seconds: f64) -> f64 {
        let cycle = cycle_seconds(table, repeat);
        let skipped = ((seconds / cycle).floor() - MAX_LAPS).max(0.0);
        let passes_per_cycle = if repeat == Repeat::PingPong { 2.0 } else { 1.0 };
        self.laps = self
            .laps
            .saturating_add((skipped * passes_per_cycle) as u64);
        // The cap holds even where rounding spoils the subtraction.
        (seconds - skipped * cycle).min((MAX_LAPS + 1.0) * cycle)
    }

    fn reach_stop(&mut self, stop: &Stop, announce: &mut impl FnMut(Milestone, Option<&Cue>)) {
        self.way = stop.fraction;
        self.on_stop = true;
        self.next_stop += 1;
        self.seconds_to_wait = stop.cue.wait.max(0.0);
        if let Some(milestone) = &stop.milestone {
            announce(milestone.clone(), Some(&stop.cue));
        }
    }

    fn reach_end(&mut self, repeat: Repeat, announce: &mut impl FnMut(Milestone, Option<&Cue>)) {
        self.way = if self.backwards { 0.0 } else { 1.0 };
        // A follower that rests at the end reaches it in every frame.
        if self.arrived {
            return;
        }
        self.arrived = true;
        let lap = self.count_lap();
        let milestone = if repeat == Repeat::Once {
            Milestone::End
        } else {
            Milestone::Lap(lap)
        };
        announce(milestone, None);
    }

    fn start_pass(&mut self, table: &Timetable, repeat: Repeat) {
        if repeat == Repeat::PingPong {
            self.turned = !self.turned;
            self.backwards = !self.backwards;
        }
        self.phase = 0.0;
        self.way = if self.backwards { 1.0 } else { 0.0 };
        self.arrived = false;
        self.next_stop = first_stop(table, repeat, self.backwards);
    }
}

/// Playing only a part of a pass, as a [`Trip`](super::Trip) does between junctions.
impl Journey {
    /// Goes on from `fraction` under another timetable, with any wait that it has left. A
    /// cue right there is ahead, unless that `is_taken`.
    pub(super) fn enter(
        &mut self,
        table: &Timetable,
        fraction: f64,
        backwards: bool,
        is_taken: bool,
    ) {
        self.way = fraction;
        self.backwards = backwards;
        self.phase = table.phase_at(fraction, backwards);
        let least_lead = if is_taken {
            -SEEK_TOLERANCE
        } else {
            ROUNDING_TOLERANCE
        };
        self.next_stop = (table.stops(backwards))
            .partition_point(|stop| self.lead_over(stop.fraction) > least_lead);
        self.on_stop = is_taken;
        self.arrived = false;
    }

    /// As [`Self::advance`], but only as far as `fraction`, which is at `phase`. If it gets
    /// there, it takes the cues there, and returns the seconds that are left.
    #[inline]
    pub(super) fn advance_to(
        &mut self,
        table: &Timetable,
        (fraction, phase): (f64, f64),
        mut seconds: f64,
        mut announce: impl FnMut(Milestone, Option<&Cue>),
    ) -> Option<f64> {
        let sign = if self.backwards { -1.0 } else { 1.0 };
        let is_on_the_way = |stop: &&Stop| sign * (stop.fraction - fraction) <= ROUNDING_TOLERANCE;
        loop {
            seconds = self.wait(seconds)?;
            let stop = table.stops(self.backwards).get(self.next_stop);
            let stop = stop.filter(is_on_the_way);
            let event = self.event_at(table, stop.map_or(phase, |stop| stop.phase));
            seconds = self.advance_to_event(table, event, seconds)?;
            match stop {
                Some(stop) => self.reach_stop(stop, &mut announce),
                None => {
                    self.way = fraction;
                    self.on_stop = true;
                    return Some(seconds);
                }
            }
        }
    }

    /// Moves on by `seconds` and returns `true`, unless it would reach a stop or `phase`.
    #[inline(always)]
    pub(super) fn advance_before(&mut self, table: &Timetable, phase: f64, seconds: f64) -> bool {
        let phase = phase.min(self.next_event(table).phase);
        let is_free = self.seconds_to_wait == 0.0
            && self.event_at(table, phase).seconds_away > seconds + CLOCK_TOLERANCE;
        if is_free {
            self.advance_freely(table, seconds);
        }
        is_free
    }

    /// Whether it has not moved since it took a cue.
    pub(super) fn is_on_stop(&self) -> bool {
        self.on_stop
    }

    /// The growth of its fraction in a second, or what that will be after its wait.
    pub(super) fn moving_rate(&self, table: &Timetable) -> f64 {
        table.rate_at(self.phase, self.backwards)
    }

    pub(super) fn delay(&mut self, seconds: f64) {
        self.seconds_to_wait += seconds;
    }

    pub(super) fn end_wait(&mut self) {
        self.seconds_to_wait = 0.0;
    }

    /// Counts a pass as complete, and returns how many are.
    pub(super) fn count_lap(&mut self) -> u64 {
        self.laps = self.laps.saturating_add(1);
        self.laps
    }
}

/// The next stop of a pass, or else its end.
struct NextEvent {
    phase: f64,
    seconds_away: f64,
}

/// The index of the first stop of a repeated pass. At a seam or a turn, that pass
/// starts on the knot whose cue has just been taken.
fn first_stop(table: &Timetable, repeat: Repeat, backwards: bool) -> usize {
    let same_knot = table.is_closed() || repeat == Repeat::PingPong;
    table
        .stops(backwards)
        .partition_point(|stop| same_knot && stop.phase == 0.0)
}

fn waits(stops: &[Stop]) -> f64 {
    stops.iter().map(|stop| stop.cue.wait.max(0.0)).sum()
}

/// The time after which a repeating journey is where it was.
pub(crate) fn cycle_seconds(table: &Timetable, repeat: Repeat) -> f64 {
    let pass_seconds = |backwards| {
        let stops = &table.stops(backwards)[first_stop(table, repeat, backwards)..];
        table.seconds + waits(stops)
    };
    let return_seconds = if repeat == Repeat::PingPong {
        pass_seconds(true)
    } else {
        0.0
    };
    pass_seconds(false) + return_seconds
}

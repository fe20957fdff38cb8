//! A follower's way through a network, played hop by hop.
//!
//! Each hop is a part of a [`Journey`] on its curve. The time that is left at its end goes
//! to the next, so a follower's place doesn't depend on how time is cut into frames.

use super::hop_braking::{Braking, CurveSource, CurveTiming};
use super::{Cue, Journey, Milestone, Motion, Repeat, Timetable, Timing};
use crate::network::{Choices, Chooser, Cursor, Goal, HopEnd, Network, Next, Spot, Walk, Way};

/// A trip may make this many hops in a call, and as many again for each second of it. Then
/// the rest of the time is dropped, so that a tiny loop can't hang a frame.
const HOPS_PER_SECOND: f64 = 10_000.0;
const MAX_HOPS: f64 = 1e6;
/// So many hops of no length in a row are a loop that leads nowhere. A random choice would
/// have left it long before.
const MAX_EMPTY_HOPS: u32 = 256;
/// A follower that is within this fraction of its curve of a hop's start has not moved.
const STANDING_TOLERANCE: f64 = 1e-11;

/// What a trip depends on, besides its own state.
#[derive(Clone, Copy)]
pub(crate) struct TripContext<'a> {
    pub network: &'a Network,
    /// It grows whenever a curve of the network changes.
    pub revision: u64,
    /// For each curve of the network.
    pub timings: &'a [CurveTiming],
    pub curves: &'a dyn CurveSource,
    pub motion: &'a Motion,
    pub choices: Choices,
    pub chooser: Option<Chooser<'a>>,
    /// The curve that it sets out on.
    pub home: usize,
    /// If it has a destination, where that is for a follower on a given curve.
    pub destination: Option<&'a dyn Fn(usize) -> Option<Goal>>,
}

/// Something that a trip has reached.
pub(crate) enum TripEvent<'a> {
    Milestone(Milestone, Option<&'a Cue>),
    Junction(usize),
}

/// Why a trip stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) enum Halt {
    End,
    NoRoute,
}

/// How far a follower has come on a network. Reflection shows the names of its fields, so
/// saved Bevy scenes depend on them.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Trip {
    /// The fraction of its present curve.
    fraction: f64,
    /// How many junctions it has passed.
    passed: u64,
    /// Whether it has not moved since it announced a junction, or set out.
    on_junction: bool,
    halt: Option<Halt>,
    /// The halt that it has announced since it last moved.
    announced: Option<Halt>,
    /// The distance that a [`Timing::Duration`] is for.
    pass_length: Option<f64>,
    /// The time since it set out, which is negative while it waits for its turn.
    pub(super) seconds: f64,
    /// The time between the members of its convoy.
    pub(super) headway: f64,
    #[cfg_attr(feature = "ecs", reflect(ignore))]
    cursor: Cursor,
    /// The phase at which its hop ends, and its speed there if it brakes.
    #[cfg_attr(feature = "ecs", reflect(ignore))]
    end_phase: f64,
    #[cfg_attr(feature = "ecs", reflect(ignore))]
    exit_speed: f64,
    /// Its route, and the revision of the network that that is the shortest for.
    #[cfg_attr(feature = "ecs", reflect(ignore))]
    way: Option<Box<(Way, u64)>>,
}

impl Trip {
    /// A trip that sets out from a fraction of its home curve, with its journey and the
    /// timetable of that. A cue right there is still ahead.
    pub fn set_out(context: &TripContext, fraction: f64) -> (Self, Journey, Timetable) {
        let mut trip = Self {
            on_junction: true,
            ..Self::default()
        };
        let mut journey = Journey::default();
        let spot = Spot {
            curve: context.home,
            fraction,
        };
        trip.find_way(context, spot, context.motion.reverse);
        let table = trip.start_hop(context, &mut journey, f64::INFINITY, false);
        (trip, journey, table)
    }

    /// Goes on from `spot`, by the way that is best from there. It was going at `speed`.
    pub fn reroute(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        spot: Spot,
        backwards: bool,
        speed: f64,
    ) -> Timetable {
        self.find_way(context, spot, backwards);
        let turns_round = self.cursor.hop.backwards != journey.is_backwards();
        let speed = if turns_round { 0.0 } else { speed };
        let is_taken = journey.is_on_stop();
        self.start_hop(context, journey, speed, is_taken)
    }

    /// Goes on under new settings that don't bear on its route. It was going at `speed`.
    pub fn retime(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        speed: f64,
    ) -> Timetable {
        if self.way.is_none() {
            let backwards = journey.is_backwards();
            return self.reroute(context, journey, self.spot(), backwards, speed);
        }
        self.cursor.hop.from = self.fraction;
        let is_taken = journey.is_on_stop();
        self.start_hop(context, journey, speed, is_taken)
    }

    /// Jumps to `spot`, and announces nothing in between.
    pub fn jump(&mut self, context: &TripContext, journey: &mut Journey, spot: Spot) -> Timetable {
        self.on_junction = false;
        self.announced = None;
        self.find_way(context, spot, journey.is_backwards());
        journey.end_wait();
        self.start_hop(context, journey, f64::INFINITY, false)
    }

    /// Has its next route count as a new one, whose end is announced and whose length a
    /// duration is for.
    pub fn forget_destination(&mut self) {
        self.announced = None;
        self.pass_length = None;
    }

    pub fn spot(&self) -> Spot {
        Spot {
            curve: self.cursor.hop.curve,
            fraction: self.fraction,
        }
    }

    /// Its cursor, with the hop cut down to what is left of it.
    pub fn cursor(&self) -> Cursor {
        let mut cursor = self.cursor;
        cursor.hop.from = self.fraction;
        cursor
    }

    pub fn way(&self) -> Option<&Way> {
        self.way.as_ref().map(|way| &way.0)
    }

    pub fn halt(&self) -> Option<Halt> {
        self.halt
    }

    /// The speed that braking lets it have at this instant, on a curve of this `length`.
    pub fn present_speed(&self, journey: &Journey, table: &Timetable, length: f64) -> f64 {
        match self.halt {
            Some(_) => 0.0,
            None => journey.moving_rate(table).abs() * length,
        }
    }

    /// The distance that a duration is for: that of its route, or else of its home curve.
    pub(super) fn pass_length(&self, context: &TripContext) -> f64 {
        (self.pass_length).unwrap_or_else(|| context.network.length_of(context.home))
    }

    /// Its speed, where no cue or bend changes that.
    pub(super) fn speed(&self, context: &TripContext) -> f64 {
        match context.motion.timing {
            Timing::Speed(speed) => speed,
            Timing::Duration(seconds) => self.pass_length(context) / seconds,
        }
    }

    fn walk<'a>(&'a self, context: &TripContext<'a>) -> Walk<'a> {
        Walk {
            network: context.network,
            choices: context.choices,
            chooser: context.chooser,
            way: self.way(),
        }
    }

    fn find_way(&mut self, context: &TripContext, spot: Spot, backwards: bool) {
        // One that is held up at a junction has yet to choose there.
        let is_passed = self.on_junction && self.halt.is_none();
        let way = context.destination.map(|goal_for| {
            let goal = goal_for(spot.curve)?;
            (context.network).way(spot, backwards, goal, context.choices.max_turn)
        });
        self.halt = matches!(way, Some(None)).then_some(Halt::NoRoute);
        self.way = way.flatten().map(|way| Box::new((way, context.revision)));
        self.pass_length = self.way().map(|way| self.pass_length.unwrap_or(way.length));
        self.cursor = self
            .walk(context)
            .start(spot, backwards, is_passed, self.passed);
    }

    /// Puts the journey at the start of the cursor's hop, and returns its timetable.
    fn start_hop(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        entry_speed: f64,
        is_cue_taken: bool,
    ) -> Timetable {
        let hop = self.cursor.hop;
        let speed = self.speed(context);
        let grip = context.motion.grip.filter(|&grip| grip > 0.0);
        let (braked, exit_speed) = match grip {
            Some(grip) if speed > 0.0 && speed.is_finite() => {
                let braking = Braking {
                    walk: self.walk(context),
                    timings: context.timings,
                    curves: context.curves,
                    speed,
                    grip,
                };
                braking.plan(self.cursor, entry_speed)
            }
            _ => (None, f64::INFINITY),
        };
        let table = braked.unwrap_or_else(|| context.timings[hop.curve].table.at_speed(speed));
        journey.enter(&table, hop.from, hop.backwards, is_cue_taken);
        self.fraction = hop.from;
        self.passed = self.cursor.passed;
        self.end_phase = table.phase_at(hop.to, hop.backwards);
        self.exit_speed = exit_speed;
        table
    }

    /// Moves on by `seconds` and returns `true`, if it reaches nothing in that time. That
    /// is so in most frames, which then need no context.
    #[inline(always)]
    pub fn advance_freely(
        &mut self,
        journey: &mut Journey,
        table: &Timetable,
        seconds: f64,
    ) -> bool {
        if self.halt.is_some() {
            return self.announced == self.halt;
        }
        let is_free = journey.advance_before(table, self.end_phase, seconds);
        if is_free {
            self.seconds += seconds;
            self.note_place(journey);
        }
        is_free
    }

    /// Moves on by `seconds`, and tells `announce` of what it reaches and the curve that it
    /// is then on, once and in order.
    pub fn advance(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        table: &mut Timetable,
        mut seconds: f64,
        announce: &mut dyn FnMut(usize, TripEvent),
    ) {
        if self.halt.is_none() {
            self.seconds += seconds;
        }
        let mut empty_hops = 0;
        for _ in 0..(HOPS_PER_SECOND * (1.0 + seconds)).min(MAX_HOPS) as u32 {
            if self.halt.is_some() {
                break;
            }
            let hop = self.cursor.hop;
            let end = (hop.to, self.end_phase);
            let left = journey.advance_to(table, end, seconds, |milestone, cue| {
                announce(hop.curve, TripEvent::Milestone(milestone, cue));
            });
            self.note_place(journey);
            let Some(left) = left else { break };
            seconds = left;

            let is_empty = self.way.is_none() && context.network.hop_length(hop) == 0.0;
            empty_hops = if is_empty { empty_hops + 1 } else { 0 };
            if empty_hops > MAX_EMPTY_HOPS {
                self.halt = Some(Halt::End);
            } else if let Some(next) = self.end_hop(context, journey, announce) {
                *table = next;
            }
        }
        if let Some(halt) = self.halt.filter(|_| self.announced != self.halt) {
            self.announced = self.halt;
            let milestone = match halt {
                Halt::End => {
                    journey.count_lap();
                    Milestone::End
                }
                Halt::NoRoute => Milestone::NoRoute,
            };
            announce(self.cursor.hop.curve, TripEvent::Milestone(milestone, None));
        }
    }

    /// As [`Self::advance`], but it announces nothing, and still owes word of a lack of way.
    pub fn skip(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        table: &mut Timetable,
        seconds: f64,
    ) {
        self.advance(context, journey, table, seconds, &mut |_, _| {});
        self.announced = self.announced.filter(|&halt| halt == Halt::End);
    }

    #[inline(always)]
    fn note_place(&mut self, journey: &Journey) {
        self.fraction = journey.fraction();
        if (self.fraction - self.cursor.hop.from).abs() > STANDING_TOLERANCE {
            self.on_junction = false;
            self.announced = None;
        }
    }

    /// Goes on to the next hop, and returns its timetable, unless it halts.
    fn end_hop(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        announce: &mut dyn FnMut(usize, TripEvent),
    ) -> Option<Timetable> {
        let hop = self.cursor.hop;
        let network = context.network;
        // Only here, so that a drag doesn't make every follower search in every frame.
        if (self.way.as_ref()).is_some_and(|way| way.1 != context.revision) {
            let speed = self.exit_speed;
            self.find_way(context, self.spot(), hop.backwards);
            return Some(self.start_hop(context, journey, speed, true));
        }
        let next = self.walk(context).after(self.cursor);
        if let HopEnd::Junction(arrival) = hop.end
            && !std::mem::replace(&mut self.on_junction, true)
        {
            let onward = match next {
                Next::Exit(_, cursor) => cursor.hop.curve,
                _ => hop.curve,
            };
            announce(onward, TripEvent::Junction(network.junction_of(arrival)));
        }

        let mut count_lap = || {
            let lap = Milestone::Lap(journey.count_lap());
            announce(hop.curve, TripEvent::Milestone(lap, None));
        };
        let repeat = context.motion.repeat;
        let is_linked = network.is_linked(hop.curve);
        let mut speed = self.exit_speed;
        // The cue where it sets out again is taken already, unless that is another place.
        let mut is_cue_taken = true;
        self.cursor = match next {
            Next::Exit(exit, cursor) => {
                is_cue_taken = [exit, exit.reversed()]
                    .map(HopEnd::Junction)
                    .contains(&hop.end);
                cursor
            }
            Next::Seam(cursor) if self.way.is_some() => cursor,
            Next::Seam(cursor) if is_linked || repeat != Repeat::Once => {
                // One that turns onto a loop right at its seam has not been round.
                if hop.from != hop.to {
                    count_lap();
                }
                cursor
            }
            Next::DeadEnd { back: Some(back) }
                if repeat == Repeat::PingPong || (repeat == Repeat::Loop && is_linked) =>
            {
                count_lap();
                back
            }
            Next::DeadEnd { .. } if repeat == Repeat::Loop => {
                count_lap();
                speed = f64::INFINITY;
                is_cue_taken = false;
                self.on_junction = true;
                let backwards = context.motion.reverse && !network.is_one_way(context.home);
                let start = Spot {
                    curve: context.home,
                    fraction: f64::from(backwards),
                };
                self.walk(context)
                    .start(start, backwards, true, self.passed)
            }
            Next::Goal | Next::Seam(_) | Next::DeadEnd { .. } => return self.halt_with(Halt::End),
            Next::Blocked => return self.halt_with(Halt::NoRoute),
        };
        Some(self.start_hop(context, journey, speed, is_cue_taken))
    }

    fn halt_with(&mut self, halt: Halt) -> Option<Timetable> {
        self.halt = Some(halt);
        None
    }
}

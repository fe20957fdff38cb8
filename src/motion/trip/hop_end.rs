//! What a trip does at the end of a hop: at a junction, a seam or a dead end.

use super::{Halt, Trip, TripContext, TripEvent};
use crate::motion::{Journey, Milestone, Repeat, Timetable};
use crate::network::{Cursor, Exit, HopEnd, Next, Spot};

/// How a trip goes on.
enum Onward {
    /// From a junction.
    By(Exit, Cursor),
    /// Along its own curve, across a seam or back from a dead end.
    Round {
        cursor: Cursor,
        is_lap: bool,
    },
    /// From the start of its home curve.
    Again,
    Halt(Halt),
}

impl Trip {
    /// Goes on to the next hop, and returns its timetable, unless it halts.
    pub(super) fn end_hop(
        &mut self,
        context: &TripContext,
        journey: &mut Journey,
        announce: &mut dyn FnMut(usize, TripEvent),
    ) -> Option<Timetable> {
        let hop = self.cursor.hop;
        let network = context.network;
        let mut speed = self.exit_speed;
        // Only here, so that a drag doesn't make every follower search in every frame.
        if (self.way.as_ref()).is_some_and(|way| way.1 != context.revision) {
            return Some(self.reroute(context, journey, self.heading(), false, speed));
        }
        let onward = self.onward(context);
        if let HopEnd::Junction(arrival) = hop.end
            && self.arrives_at(network.junction_of(arrival))
        {
            let curve = match onward {
                Onward::By(_, cursor) => cursor.hop.curve,
                _ => hop.curve,
            };
            announce(curve, TripEvent::Junction(network.junction_of(arrival)));
        }
        if matches!(onward, Onward::Round { is_lap: true, .. } | Onward::Again) {
            let lap = Milestone::Lap(journey.count_lap());
            announce(hop.curve, TripEvent::Milestone(lap, None));
        }

        // The cue where it sets out again is taken already, unless that is another place.
        let mut is_cue_taken = true;
        self.is_through = false;
        match onward {
            Onward::By(exit, cursor) => {
                self.is_through = hop.end == HopEnd::Junction(exit);
                is_cue_taken = self.is_through || hop.end == HopEnd::Junction(exit.reversed());
                self.note_turn(network, hop, Some(exit), cursor.hop);
                self.cursor = cursor;
            }
            Onward::Round { cursor, .. } => {
                self.note_turn(network, hop, None, cursor.hop);
                self.cursor = cursor;
            }
            Onward::Again => {
                speed = f64::INFINITY;
                is_cue_taken = false;
                self.start_again(context);
            }
            Onward::Halt(halt) => {
                self.halt = Some(halt);
                return None;
            }
        }
        Some(self.start_hop(context, journey, speed, is_cue_taken))
    }

    /// Notes that it is on a junction, and returns whether that is news.
    fn arrives_at(&mut self, junction: usize) -> bool {
        let last = self.last_junction.replace(junction);
        let was_there = self.on_junction && last.is_none_or(|last| last == junction);
        self.on_junction = true;
        !was_there
    }

    /// What its walk comes to next, and its `repeat` makes of that.
    fn onward(&self, context: &TripContext) -> Onward {
        let hop = self.cursor.hop;
        let repeat = context.motion.repeat;
        // On a curve that leads nowhere else, it repeats as any follower does.
        let is_linked = context.network.is_linked(hop.curve);
        let turns_round = repeat == Repeat::PingPong || (repeat == Repeat::Loop && is_linked);
        match self.walk(context).after(self.cursor) {
            Next::Exit(exit, cursor) => Onward::By(exit, cursor),
            Next::Seam(cursor) if self.way.is_some() || is_linked || repeat != Repeat::Once => {
                // One that turns onto a loop right at its seam has not been round.
                let has_been_round = hop.from != hop.to || self.is_through;
                let is_lap = has_been_round && self.way.is_none();
                Onward::Round { cursor, is_lap }
            }
            Next::DeadEnd { back: Some(cursor) } if turns_round => Onward::Round {
                cursor,
                is_lap: true,
            },
            Next::DeadEnd { .. } if repeat == Repeat::Loop => {
                match context.network.is_blocked(context.home) {
                    true => Onward::Halt(Halt::NoRoute),
                    false => Onward::Again,
                }
            }
            Next::Goal | Next::Seam(_) | Next::DeadEnd { .. } => Onward::Halt(Halt::End),
            Next::Blocked => Onward::Halt(Halt::NoRoute),
        }
    }

    fn start_again(&mut self, context: &TripContext) {
        let backwards = context.motion.reverse && !context.network.is_one_way(context.home);
        let start = Spot {
            curve: context.home,
            fraction: f64::from(backwards),
        };
        self.forget_trail();
        self.cursor = (self.walk(context)).start(start, backwards, true, self.passed);
    }
}

//! The way that a follower came, so that a carriage can stand a fixed distance behind it.

use std::collections::VecDeque;

use super::{Exit, Hop, HopEnd, Network, Spot};

/// The most turns, and then hops, that a carriage is traced back through. One that is further
/// behind stands at the last.
const MAX_STEPS: usize = 1024;

/// A spot, and a direction along its curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Heading {
    pub spot: Spot,
    pub backwards: bool,
}

/// Where a follower has changed curves, crossed a seam or turned round, the latest first.
#[derive(Clone, Debug)]
pub(crate) struct Trail {
    /// How far behind the follower it has to reach.
    pub length: f64,
    turns: VecDeque<Turn>,
}

/// Sites are kept as such, so that a trail holds when its curves are reshaped.
#[derive(Clone, Copy, Debug)]
enum Turn {
    Junction {
        arrival: Exit,
        exit: Exit,
    },
    /// It arrived like this, and went on along that curve from the other fraction.
    OnCurve(Heading, f64),
}

impl Trail {
    pub fn new(length: f64) -> Self {
        let turns = VecDeque::new();
        Self { length, turns }
    }

    pub fn clear(&mut self) {
        self.turns.clear();
    }

    /// Notes that a follower went from the end of one hop to the start of the next, by an
    /// `exit` if that was at a junction.
    pub fn record(&mut self, network: &Network, from: Hop, exit: Option<Exit>, to: Hop) {
        let turn = match (from.end, exit) {
            (HopEnd::Junction(arrival), Some(exit)) if arrival == exit => return,
            (HopEnd::Junction(arrival), Some(exit)) => Turn::Junction { arrival, exit },
            _ => Turn::OnCurve(from.heading_at(from.to), to.from),
        };
        self.turns.push_front(turn);
        let (_, _, used) = self.retrace(network, to.heading_at(to.from));
        // A drag may shorten the turns that are in use.
        self.turns.truncate((2 * used + 2).min(MAX_STEPS));
    }

    /// Where the trail ends, behind a follower at `head`.
    pub fn tail(&self, network: &Network, head: Heading) -> Heading {
        let (heading, rest, _) = self.retrace(network, head);
        network.behind(heading, rest)
    }

    /// Goes back through the turns that are within its length. Returns the arrival at the last,
    /// the distance that is left, and how many those were.
    fn retrace(&self, network: &Network, mut heading: Heading) -> (Heading, f64, usize) {
        let mut rest = self.length;
        for (count, &turn) in self.turns.iter().enumerate() {
            let (arrival, departure) = match turn {
                Turn::OnCurve(arrival, departure) => (arrival, departure),
                Turn::Junction { arrival, exit } => {
                    let spot = network.spot_of(arrival);
                    let backwards = arrival.is_backwards();
                    (Heading { spot, backwards }, network.spot_of(exit).fraction)
                }
            };
            let Spot { curve, fraction } = heading.spot;
            let since = (fraction - departure).abs() * network.length_of(curve);
            if since >= rest {
                return (heading, rest, count);
            }
            rest -= since;
            heading = arrival;
        }
        (heading, rest, self.turns.len())
    }
}

impl Hop {
    pub(super) fn heading_at(self, fraction: f64) -> Heading {
        let curve = self.curve;
        Heading {
            spot: Spot { curve, fraction },
            backwards: self.backwards,
        }
    }
}

impl Network {
    /// The place a `distance` behind another, along its own curve or else the straightest.
    fn behind(&self, heading: Heading, mut distance: f64) -> Heading {
        let mut hop = self.hop_from(heading.spot, !heading.backwards, false);
        let mut fraction = hop.from;
        for _ in 0..MAX_STEPS {
            let length = self.hop_length(hop);
            if distance < length {
                fraction = hop.from + (hop.to - hop.from) * distance / length;
                break;
            }
            distance -= length;
            fraction = hop.to;
            let Some(next) = self.straight_on(hop).filter(|_| distance > 0.0) else {
                break;
            };
            hop = next;
            fraction = hop.from;
        }
        hop.backwards = !hop.backwards;
        hop.heading_at(fraction)
    }

    fn straight_on(&self, hop: Hop) -> Option<Hop> {
        match hop.end {
            HopEnd::Seam => Some(self.hop_from_end(hop.curve, hop.backwards)),
            HopEnd::Junction(arrival) if self.leads_on(arrival) => Some(self.hop_by(arrival)),
            HopEnd::Junction(arrival) => {
                let exits = self.exits_of(self.junction_of(arrival));
                let others = exits.filter(|&it| it != arrival.reversed() && self.leads_on(it));
                let exit = self.straightest(arrival, &others.collect::<Vec<_>>())?;
                Some(self.hop_by(exit))
            }
            HopEnd::DeadEnd | HopEnd::Goal => None,
        }
    }
}

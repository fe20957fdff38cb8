//! The shortest way, by A* with the straight-line distance as its estimate.
//!
//! The search's states are junctions. With a limit on turns they are arrivals, since
//! where a follower may go on then depends on how it came.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::DVec2;

use super::hop::SITE_TOLERANCE;
use super::{Exit, Hop, HopEnd, Network, Spot};

/// Where a route leads.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    Junction(usize),
    /// A spot between junctions, and its position.
    Spot(Spot, DVec2),
}

/// A route, as a follower needs it.
#[derive(Clone, Debug)]
pub(crate) struct Way {
    pub goal: Goal,
    pub length: f64,
    /// Whether it sets out towards the start of its first curve.
    pub backwards: bool,
    /// The exit to take at each junction.
    pub exits: Vec<Exit>,
}

/// How the search got to a state.
#[derive(Clone, Copy)]
enum Step {
    Start { backwards: bool },
    From { state: u32, by: Exit },
}

struct Search<'a> {
    network: &'a Network,
    goal: Goal,
    goal_position: DVec2,
    max_turn: Option<f64>,
    /// For a goal between junctions, the exits that lead to it, and how far.
    approaches: Vec<(Exit, f64)>,
    /// For each state, the least distance found so far, and the last step of that way.
    distances: Vec<f64>,
    steps: Vec<Step>,
    /// The bits of an estimate of the whole length, which sort as it does, and an arrival.
    queue: BinaryHeap<Reverse<(u64, Exit)>>,
    /// The shortest way to the goal so far: its length, and its last step.
    best: Option<(f64, Step)>,
}

impl Network {
    /// The goal at a spot: the junction there, if there is one, since any of its curves
    /// leads to that.
    pub(crate) fn goal_at(&self, spot: Spot, position: DVec2) -> Goal {
        let tolerance = SITE_TOLERANCE * self.curves[spot.curve].length;
        match self.to_next_site(self.hop_from(spot, false, false)) {
            (distance, Some(site)) if distance <= tolerance => {
                Goal::Junction(self.junction_of(site))
            }
            _ => Goal::Spot(spot, position),
        }
    }

    /// The shortest way from a spot, for a follower that is heading `backwards` or not. It
    /// may leave a blocked curve that it is on.
    pub(crate) fn way(
        &self,
        from: Spot,
        backwards: bool,
        goal: Goal,
        max_turn: Option<f64>,
    ) -> Option<Way> {
        let mut search = Search::new(self, goal, max_turn);
        // Its own direction comes first, and so wins a tie.
        let directions = match max_turn {
            _ if self.is_one_way(from.curve) => &[false][..],
            Some(_) => &[backwards],
            None => &[backwards, !backwards],
        };
        for &backwards in directions {
            let step = Step::Start { backwards };
            let (distance, arrival) = self.to_next_site(self.hop_from(from, backwards, false));
            if let Goal::Spot(to, _) = goal
                && let Some(direct) = self.distance_along(from, to, backwards)
                && (direct <= distance || arrival.is_none())
            {
                search.finish(direct, step);
            }
            if let Some(arrival) = arrival {
                search.reach(arrival, self.junction_of(arrival), distance, step);
            }
        }
        search.run()
    }

    /// The shortest way from a junction, with the arrival that it sets out from.
    pub(super) fn way_from_junction(&self, from: usize, goal: Goal) -> Option<(Exit, Way)> {
        let start = self.exits_of(from).next()?;
        let mut search = Search::new(self, goal, None);
        search.reach(start, from, 0.0, Step::Start { backwards: false });
        Some((start, search.run()?))
    }

    /// How far it is along one curve, if that leads there.
    fn distance_along(&self, from: Spot, to: Spot, backwards: bool) -> Option<f64> {
        let curve = &self.curves[from.curve];
        let sign = if backwards { -1.0 } else { 1.0 };
        let share = match sign * (to.fraction - from.fraction) {
            _ if from.curve != to.curve => return None,
            ahead if ahead >= -SITE_TOLERANCE => ahead.max(0.0),
            behind if curve.closed => behind + 1.0,
            _ => return None,
        };
        Some(share * curve.length)
    }
}

impl<'a> Search<'a> {
    fn new(network: &'a Network, goal: Goal, max_turn: Option<f64>) -> Self {
        let mut approaches = Vec::new();
        let goal_position = match goal {
            Goal::Junction(junction) => network.junctions[junction].position,
            Goal::Spot(spot, position) => {
                for backwards in [false, true] {
                    let hop = network.hop_from(spot, backwards, false);
                    if let (distance, Some(arrival)) = network.to_next_site(hop) {
                        approaches.push((arrival.reversed(), distance));
                    }
                }
                position
            }
        };
        let states = match max_turn {
            Some(_) => network.edges.len(),
            None => network.junctions.len(),
        };
        Self {
            network,
            goal,
            goal_position,
            max_turn,
            approaches,
            distances: vec![f64::INFINITY; states],
            steps: vec![Step::Start { backwards: false }; states],
            queue: BinaryHeap::new(),
            best: None,
        }
    }

    fn state(&self, arrival: Exit, junction: usize) -> usize {
        match self.max_turn {
            Some(_) => arrival.index(),
            None => junction,
        }
    }

    fn estimate(&self, junction: usize, distance: f64) -> f64 {
        let position = self.network.junctions[junction].position;
        distance + position.distance(self.goal_position)
    }

    #[inline]
    fn reach(&mut self, arrival: Exit, junction: usize, distance: f64, step: Step) {
        if self.goal == Goal::Junction(junction) {
            return self.finish(distance, step);
        }
        let state = self.state(arrival, junction);
        if distance < self.distances[state] {
            self.distances[state] = distance;
            self.steps[state] = step;
            let estimate = self.estimate(junction, distance);
            self.queue.push(Reverse((estimate.to_bits(), arrival)));
        }
    }

    fn finish(&mut self, length: f64, step: Step) {
        if self.best.is_none_or(|(least, _)| length < least) {
            self.best = Some((length, step));
        }
    }

    fn run(mut self) -> Option<Way> {
        while let Some(Reverse((estimate, arrival))) = self.queue.pop() {
            let estimate = f64::from_bits(estimate);
            if self.best.is_some_and(|(least, _)| least <= estimate) {
                break;
            }
            let junction = self.network.junction_of(arrival);
            let state = self.state(arrival, junction);
            // A state that was reached again by a shorter way is still queued for the old.
            if estimate <= self.estimate(junction, self.distances[state]) {
                self.expand(arrival, junction, state);
            }
        }
        self.way()
    }

    fn expand(&mut self, arrival: Exit, junction: usize, state: usize) {
        let network = self.network;
        let distance = self.distances[state];
        for by in network.exits_of(junction) {
            if !network.allows(arrival, by, self.max_turn) {
                continue;
            }
            let state = state as u32;
            let step = Step::From { state, by };
            if let Some(&(_, rest)) = self.approaches.iter().find(|(exit, _)| *exit == by) {
                self.finish(distance + rest, step);
            }
            let edge = network.edges[by.index()];
            if let Some((arrival, junction)) = edge.end {
                self.reach(arrival, junction as usize, distance + edge.length, step);
            }
        }
    }

    /// Follows the steps back from the goal.
    fn way(&self) -> Option<Way> {
        let (length, mut step) = self.best?;
        let mut exits = Vec::new();
        let backwards = loop {
            match step {
                Step::Start { backwards } => break backwards,
                Step::From { state, by } => {
                    exits.push(by);
                    step = self.steps[state as usize];
                }
            }
        };
        exits.reverse();
        Some(Way {
            goal: self.goal,
            length,
            backwards,
            exits,
        })
    }
}

impl Way {
    /// Ends a hop at the goal, if that is on it and all the exits are `taken`.
    pub(super) fn cut_short(&self, mut hop: Hop, taken: usize) -> Hop {
        if let Goal::Spot(goal, _) = self.goal
            && taken >= self.exits.len()
            && goal.curve == hop.curve
            && goal.fraction >= hop.from.min(hop.to) - SITE_TOLERANCE
            && goal.fraction <= hop.from.max(hop.to) + SITE_TOLERANCE
        {
            hop.to = goal.fraction;
            hop.end = HopEnd::Goal;
        }
        hop
    }
}

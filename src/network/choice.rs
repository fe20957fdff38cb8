//! Which exit a follower takes at a junction, if it has no route.

use fastrand::Rng;
use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use super::{Exit, Network};

/// A turn may be over its limit by this many radians, so that a tangent branch passes a
/// limit of zero.
const TURN_TOLERANCE: f64 = 1e-6;

/// What a follower does at a junction. It never goes back the way that it came, unless
/// there is no other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Choose {
    /// It keeps to its curve.
    #[default]
    Stay,
    /// It takes any way on, each as often as its [weight](super::LinkedKnot::weight) says.
    Random,
    /// It takes the way that turns least.
    Straightest,
}

/// How a follower finds its way through junctions.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Choices {
    /// What it does at each, unless it has a destination.
    pub choose: Choose,
    /// Decides its random choices: one seed always gives the same ones.
    pub seed: u64,
    /// The sharpest turn that it takes at a junction, in radians. With one it doesn't turn
    /// round to take a route either.
    pub max_turn: Option<f64>,
    /// Whether a convoy's members all choose as their leader does, like a train.
    pub together: bool,
}

/// A game's own choice: given an arrival and the exits to choose from, the index of one.
pub(crate) type Chooser<'a> = &'a dyn Fn(Exit, &[Exit]) -> Option<usize>;

/// The seed of one of several that share `seed`. The first keeps that.
pub(crate) fn member_seed(seed: u64, index: usize) -> u64 {
    match index {
        0 => seed,
        _ => hash(hash(seed) ^ index as u64),
    }
}

fn hash(value: u64) -> u64 {
    Rng::with_seed(value).u64(..)
}

impl Network {
    /// Whether an exit is open, and turns no more than `max_turn` from the arrival.
    #[inline]
    pub(super) fn allows(&self, arrival: Exit, exit: Exit, max_turn: Option<f64>) -> bool {
        self.edges[exit.index()].is_open
            && max_turn.is_none_or(|most| self.turn(arrival, exit).abs() <= most + TURN_TOLERANCE)
    }

    /// The way on after an arrival, other than back, for a follower that has passed so
    /// many junctions. It depends on nothing else, so braking can ask ahead of time.
    pub(crate) fn choose(
        &self,
        arrival: Exit,
        choices: &Choices,
        passed: u64,
        chooser: Option<Chooser>,
    ) -> Option<Exit> {
        let exits: SmallVec<[Exit; 8]> = (self.exits_of(self.junction_of(arrival)))
            .filter(|&it| it != arrival.reversed() && self.allows(arrival, it, choices.max_turn))
            .collect();
        if let Some(chooser) = chooser.filter(|_| !exits.is_empty())
            && let Some(&chosen) = chooser(arrival, &exits).and_then(|index| exits.get(index))
        {
            return Some(chosen);
        }
        match choices.choose {
            Choose::Stay => exits.contains(&arrival).then_some(arrival),
            Choose::Straightest => self.straightest(arrival, &exits),
            Choose::Random => {
                // Unlike `member_seed`, so that one member's choices are not another's seeds.
                let mut random = Rng::with_seed(hash(hash(!choices.seed) ^ passed));
                self.by_weight(&exits, random.f64())
                    .or_else(|| self.straightest(arrival, &exits))
            }
        }
    }

    /// Of two that turn alike, its own curve wins, and else the one listed first.
    fn straightest(&self, arrival: Exit, exits: &[Exit]) -> Option<Exit> {
        let sharpness = |&exit: &Exit| {
            // A curve of no length has no direction, and is the last resort.
            if self.length_of(self.curve_of(exit)) == 0.0 {
                return f64::INFINITY;
            }
            let bonus = if exit == arrival { TURN_TOLERANCE } else { 0.0 };
            self.turn(arrival, exit).abs() - bonus
        };
        let turns = exits.iter().map(|exit| (sharpness(exit), *exit));
        let least = turns.min_by(|a, b| a.0.total_cmp(&b.0));
        least.map(|(_, exit)| exit)
    }

    /// The exit at a `share` of the sum of the weights, unless none has any weight.
    fn by_weight(&self, exits: &[Exit], share: f64) -> Option<Exit> {
        let weighted = exits.iter().copied().filter(|&it| self.weight_of(it) > 0.0);
        let total: f64 = weighted.clone().map(|it| self.weight_of(it)).sum();
        let mut remaining = share * total;
        let mut chosen = None;
        for exit in weighted {
            chosen = Some(exit);
            remaining -= self.weight_of(exit);
            if remaining < 0.0 {
                break;
            }
        }
        chosen
    }
}

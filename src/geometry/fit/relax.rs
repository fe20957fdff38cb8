//! Moving a few neighbouring knots until their cubics are within the tolerance.
//!
//! Levenberg-Marquardt steps lessen the sum of a power of the misses. A miss counts
//! only across the curve, which leaves the knots free to slide along it. The power
//! rises, so that in the end only the worst misses count, as they do for the Fréchet
//! distance.

use super::equations::Equations;
use super::node::{Cubics, FLATNESS, Node};
use super::pairing::{Miss, Pairing};
use super::source::Source;

/// Each round's power, and the mean miss after it, in tolerances, above which there is
/// no hope.
const ROUNDS: [(i32, f64); 6] = [
    (2, 1.0),
    (4, 0.9),
    (8, 0.9),
    (16, 0.92),
    (32, 0.95),
    (32, 0.0),
];
/// In one round.
const MAX_STEPS: u32 = 16;

/// Knots, and how they fit.
struct Trial {
    nodes: Vec<Node>,
    cubics: Cubics,
    pairing: Pairing,
    misses: Vec<Miss>,
    worst: f64,
    /// The mean of the misses, by the round's power.
    mean: f64,
}

struct Descent<'a> {
    source: &'a Source,
    tolerance: f64,
    whole_loop: bool,
    power: i32,
    damping: f64,
}

/// The knots moved so that each cubic [follows](Node::follows) the source, if that
/// succeeds.
pub fn relax(
    mut nodes: Vec<Node>,
    whole_loop: bool,
    source: &Source,
    tolerance: f64,
) -> Option<Vec<Node>> {
    let mut aim = 1.0 - 2.0 * FLATNESS - source.error / tolerance;
    let mut descent = Descent {
        source,
        tolerance,
        whole_loop,
        power: 2,
        damping: 0.03,
    };
    for (power, hopeless) in ROUNDS {
        descent.power = power;
        let pairing = Pairing::new(&nodes, source, tolerance);
        let mut best = descent.judge(nodes, pairing);
        for step in 0..MAX_STEPS {
            if best.worst <= aim && (step > 0 || power > 2) {
                break;
            }
            let Some(better) = descent.improve(&best) else {
                break;
            };
            let gain = 1.0 - better.mean / best.mean;
            best = better;
            // Stop when many more steps like this one would not be enough.
            if step > 3 && gain < 0.005 + 0.03 * best.mean.ln().max(0.0) {
                break;
            }
        }
        nodes = best.nodes;
        best.pairing.restation(&mut nodes, source);
        if best.worst <= aim {
            if nodes
                .windows(2)
                .all(|pair| pair[0].follows(&pair[1], source, tolerance))
            {
                return Some(nodes);
            }
            // The samples missed something, so leave it more room.
            aim = 0.9 * best.worst;
        } else if best.mean > hopeless {
            break;
        }
    }
    None
}

impl Descent<'_> {
    fn judge(&self, nodes: Vec<Node>, mut pairing: Pairing) -> Trial {
        let cubics = Cubics::new(&nodes);
        pairing.project(&cubics);
        let misses = pairing.misses(&cubics, self.source, self.tolerance);
        let worst = misses
            .iter()
            .map(|miss| miss.size)
            .fold(f64::MIN_POSITIVE, f64::max);
        let sum: f64 = misses
            .iter()
            .map(|miss| (miss.size / worst).powi(self.power))
            .sum();
        let mean = worst * (sum / pairing.len() as f64).powf(f64::from(self.power).recip());
        Trial {
            nodes,
            cubics,
            pairing,
            misses,
            worst,
            mean,
        }
    }

    /// A better trial, by a step that is damped more each time that it fails.
    fn improve(&mut self, best: &Trial) -> Option<Trial> {
        let equations = self.equations(best);
        (0..4).find_map(|_| {
            let mut trial = self.step(best, &equations, self.damping)?;
            if trial.mean >= best.mean {
                // Knots slide along tangents, and so off the curve. A second step
                // brings them back.
                trial = self.step(&trial, &self.equations(&trial), 10.0 * self.damping)?;
            }
            let is_better = trial.mean < best.mean;
            self.damping = (self.damping * if is_better { 0.15 } else { 6.0 }).clamp(1e-12, 10.0);
            is_better.then_some(trial)
        })
    }

    fn equations(&self, trial: &Trial) -> Equations {
        Equations::new(
            &trial.nodes,
            self.whole_loop,
            &trial.cubics,
            &trial.misses,
            self.power,
        )
    }

    fn step(&self, from: &Trial, equations: &Equations, damping: f64) -> Option<Trial> {
        let mut nodes = equations.step(&from.nodes, damping, self.tolerance);
        nodes
            .iter_mut()
            .for_each(|node| node.mend(self.source.rounding));
        let in_range = |node: &Node| {
            (node.at.abs() + node.arriving.abs() + node.leaving.abs()).length() < 1e50
        };
        nodes
            .iter()
            .all(in_range)
            .then(|| self.judge(nodes, from.pairing.clone()))
    }
}

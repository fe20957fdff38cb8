//! Levenberg-Marquardt on a few neighbouring knots, until their cubics are within the
//! tolerance.
//!
//! The steps lower a p-norm of the residuals. A residual counts only across the curve,
//! which leaves the knots free to slide along it. The power p rises, so that in the end
//! only the largest residuals count, as they do for the Fréchet distance.

use super::correspondence::{Correspondence, Residual, largest_residual};
use super::node::{Cubics, FLATTENING_FRACTION, Node};
use super::normal_equations::NormalEquations;
use super::source::Source;

/// Each round's power, and the cost after it above which no later round is tried.
const ROUNDS: [(i32, f64); 6] = [
    (2, 1.0),
    (4, 0.9),
    (8, 0.9),
    (16, 0.92),
    (32, 0.95),
    (32, 0.0),
];
/// Bounds the time that a merge which is going to fail can take.
const MAX_STEPS_PER_ROUND: u32 = 16;
/// A round's first steps may gain little while the damping settles, so they never end
/// it.
const WARM_UP_STEPS: u32 = 4;
/// After those, a step must lower the cost by this fraction.
const MIN_GAIN: f64 = 0.005;
/// And by this much more for each factor of e that the cost is above 1, or else many
/// more steps like it would not be enough.
const MIN_GAIN_PER_LOG_COST: f64 = 0.03;
/// When the samples are within the target but the proof fails, the next target is this
/// fraction of the largest residual. That leaves room for what the samples missed.
const TARGET_SHRINK: f64 = 0.9;

/// Light, since the initial guess is usually close.
const INITIAL_DAMPING: f64 = 0.03;
/// After a step that helps, move towards Gauss-Newton.
const DAMPING_DECREASE: f64 = 0.15;
/// After one that doesn't, move towards a short step down the gradient.
const DAMPING_INCREASE: f64 = 6.0;
/// Keeps the system regular where a knot can slide without changing any residual.
const MIN_DAMPING: f64 = 1e-12;
/// With more, steps would be too short to matter.
const MAX_DAMPING: f64 = 10.0;
/// How many dampings are tried before the knots count as being at a minimum.
const DAMPING_ATTEMPTS: usize = 4;
/// A corrective step is damped this many times more, so that it slides less itself.
const CORRECTION_DAMPING: f64 = 10.0;
/// A step that takes a knot this far has diverged. Going on could overflow.
const DIVERGED: f64 = 1e50;

/// Knots, and how well they fit.
struct Trial {
    nodes: Vec<Node>,
    cubics: Cubics,
    correspondence: Correspondence,
    residuals: Vec<Residual>,
    largest_residual: f64,
    /// The power mean of the residuals, by the round's power, in tolerances.
    cost: f64,
}

struct Optimizer<'a> {
    source: &'a Source,
    tolerance: f64,
    whole_loop: bool,
    power: i32,
    damping: f64,
}

/// The knots moved so that each [cubic fits](Node::cubic_fits) the source, if that
/// succeeds.
pub fn optimize(
    mut nodes: Vec<Node>,
    whole_loop: bool,
    source: &Source,
    tolerance: f64,
) -> Option<Vec<Node>> {
    // The largest residual to aim for. The proof flattens both curves, which uses up
    // some of the tolerance.
    let mut target = 1.0 - 2.0 * FLATTENING_FRACTION - source.error / tolerance;
    let mut optimizer = Optimizer {
        source,
        tolerance,
        whole_loop,
        power: 2,
        damping: INITIAL_DAMPING,
    };
    for (power, max_cost) in ROUNDS {
        optimizer.power = power;
        let best = optimizer.run_round(nodes, target);
        nodes = best.nodes;
        best.correspondence.update_arc_lengths(&mut nodes, source);
        if best.largest_residual <= target {
            let fits = |pair: &[Node]| pair[0].cubic_fits(&pair[1], source, tolerance);
            if nodes.windows(2).all(fits) {
                return Some(nodes);
            }
            target = TARGET_SHRINK * best.largest_residual;
        } else if best.cost > max_cost {
            break;
        }
    }
    None
}

impl Optimizer<'_> {
    /// Samples the source anew, and steps until every residual is within `target` or
    /// progress stalls.
    fn run_round(&mut self, nodes: Vec<Node>, target: f64) -> Trial {
        let correspondence = Correspondence::new(&nodes, self.source, self.tolerance);
        let mut best = self.evaluate(nodes, correspondence);
        for step in 0..MAX_STEPS_PER_ROUND {
            // Even a guess that fits gets one step, which leaves room for later merges.
            let is_initial_guess = step == 0 && self.power == 2;
            if best.largest_residual <= target && !is_initial_guess {
                break;
            }
            let Some(better) = self.improve(&best) else {
                break;
            };
            let gain = 1.0 - better.cost / best.cost;
            best = better;
            if step >= WARM_UP_STEPS
                && gain < MIN_GAIN + MIN_GAIN_PER_LOG_COST * best.cost.ln().max(0.0)
            {
                break;
            }
        }
        best
    }

    fn evaluate(&self, nodes: Vec<Node>, mut correspondence: Correspondence) -> Trial {
        let cubics = Cubics::new(&nodes);
        correspondence.reparameterize(&cubics);
        let residuals = correspondence.residuals(&cubics, self.source, self.tolerance);
        // Dividing by the largest keeps high powers from overflowing.
        let largest = largest_residual(&residuals);
        let sum: f64 = residuals
            .iter()
            .map(|residual| (residual.size / largest).powi(self.power))
            .sum();
        let mean = sum / correspondence.sample_count() as f64;
        let cost = largest * mean.powf(f64::from(self.power).recip());
        Trial {
            nodes,
            cubics,
            correspondence,
            residuals,
            largest_residual: largest,
            cost,
        }
    }

    /// A better trial, by a step that is damped more each time that it fails.
    fn improve(&mut self, best: &Trial) -> Option<Trial> {
        let equations = self.equations(best);
        (0..DAMPING_ATTEMPTS).find_map(|_| {
            let mut trial = self.step(best, &equations, self.damping)?;
            if trial.cost >= best.cost {
                // Knots slide along tangents, and so off the curve. A second step
                // brings them back.
                let damping = CORRECTION_DAMPING * self.damping;
                trial = self.step(&trial, &self.equations(&trial), damping)?;
            }
            let is_better = trial.cost < best.cost;
            let factor = if is_better {
                DAMPING_DECREASE
            } else {
                DAMPING_INCREASE
            };
            self.damping = (self.damping * factor).clamp(MIN_DAMPING, MAX_DAMPING);
            is_better.then_some(trial)
        })
    }

    fn equations(&self, trial: &Trial) -> NormalEquations {
        NormalEquations::new(
            &trial.nodes,
            self.whole_loop,
            &trial.cubics,
            &trial.residuals,
            self.power,
        )
    }

    /// The trial after one step, unless that diverges.
    fn step(&self, from: &Trial, equations: &NormalEquations, damping: f64) -> Option<Trial> {
        let mut nodes = equations.step(&from.nodes, damping, self.tolerance);
        for node in &mut nodes {
            node.enforce_join(self.source.rounding);
        }
        let in_range = nodes.iter().all(|node| {
            let extent = node.position.abs() + node.handle_in.abs() + node.handle_out.abs();
            extent.length() < DIVERGED
        });
        in_range.then(|| self.evaluate(nodes, from.correspondence.clone()))
    }
}

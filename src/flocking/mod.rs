//! One step of a flock, on plain arrays.
//!
//! A boid flies at constant speed and turns by a limited angle each step. It decides from where
//! the others were before the step, so the order in which boids are worked out doesn't matter.

mod corridor;
mod grid;
mod steering;

use std::f64::consts::TAU;

use glam::DVec2;

pub use corridor::Corridor;
use grid::Grid;

/// How the boids of one flock behave.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Rules {
    /// Units a second. Default 90.
    pub speed: f64,
    /// The fastest turn, in radians a second. Default 3.
    pub turn_rate: f64,
    /// How far a boid sees its neighbours. Default 40.
    pub radius: f64,
    /// The weight of keeping apart from close neighbours. Default 1.5.
    pub separation: f64,
    /// The weight of heading as the neighbours do. Default 1.
    pub alignment: f64,
    /// The weight of moving to the neighbours' middle. Default 0.6.
    pub cohesion: f64,
    /// The whole width of the corridor around the flock's curve. Default 80.
    pub width: f64,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            speed: 90.0,
            turn_rate: 3.0,
            radius: 40.0,
            separation: 1.5,
            alignment: 1.0,
            cohesion: 0.6,
            width: 80.0,
        }
    }
}

/// The state of one boid.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Boid {
    /// Where it is.
    pub position: DVec2,
    /// Where it is heading: a unit vector.
    pub direction: DVec2,
    /// How far along the flock's curve it has come.
    pub progress: f64,
    /// Whether it is on its way back along an open curve.
    pub returning: bool,
}

impl Boid {
    /// A boid at the start of any curve, heading at `angle`.
    pub fn new(position: DVec2, angle: f64) -> Self {
        Self { position, direction: DVec2::from_angle(angle), progress: 0.0, returning: false }
    }

    /// Where boid `index` of a flock of `count` starts: somewhere in the corridor, heading along
    /// it, or without one in a disc around the origin. One seed gives one result.
    pub fn hatch(index: usize, count: usize, seed: u64, rules: &Rules, corridor: Option<&Corridor>) -> Self {
        let stream = fastrand::Rng::with_seed(seed).u64(..);
        let mut random = fastrand::Rng::with_seed(fastrand::Rng::with_seed(stream ^ index as u64).u64(..));
        let Some(corridor) = corridor else {
            let reach = 0.3 * rules.radius * (count as f64 * random.f64()).sqrt();
            return Self::new(DVec2::from_angle(TAU * random.f64()) * reach, TAU * random.f64());
        };
        let progress = corridor.length() * random.f64();
        let (center, direction) = corridor.at(progress);
        let position = center + direction.perp() * rules.width * 0.7 * (random.f64() - 0.5);
        Self { position, direction, progress, returning: false }
    }
}

/// Steps flocks. It holds only buffers, which it reuses from step to step.
#[derive(Debug, Default)]
pub struct Stepper {
    grid: Grid,
}

impl Stepper {
    /// Moves every boid on by `seconds`.
    pub fn step(&mut self, boids: &mut [Boid], rules: &Rules, corridor: Option<&Corridor>, seconds: f64) {
        self.grid.fill(boids, rules.radius);
        for (index, boid) in boids.iter_mut().enumerate() {
            let mut wish = steering::flock(index, boid, &self.grid, rules);
            if let Some(corridor) = corridor {
                wish += corridor.guide(boid, rules, seconds);
            }
            steering::fly(boid, wish, rules, seconds);
        }
    }

    /// The indices of the boids that boid `index` would take into account in the next step:
    /// all within its radius, except in a crowd of more than 64 to a cell, where it sees a sample.
    pub fn neighbours(&mut self, boids: &[Boid], index: usize, rules: &Rules) -> Vec<usize> {
        let mut found = Vec::new();
        if let Some(boid) = boids.get(index) {
            self.grid.fill(boids, rules.radius);
            self.grid.for_each_neighbour(index, boid.position, |other| found.push(other.index));
        }
        found.sort_unstable();
        found
    }
}

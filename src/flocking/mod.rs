//! Reynolds' boids: one step of a flock, on plain arrays.
//!
//! A boid turns by a limited angle each step, and keeps its speed unless its rules let
//! it brake for bends. It decides from where the others were before the step, so the
//! order in which boids are worked out doesn't matter.

mod avoidance;
mod bends;
mod braking;
mod corridor;
mod grid;
mod integration;
mod neighbours;
mod spawn;
mod steering;
mod stepper;
#[cfg(test)]
mod tests;

use std::f64::consts::TAU;

use glam::DVec2;

pub use avoidance::{Arena, Obstacle, Walls};
pub use corridor::Corridor;
pub use stepper::Stepper;

/// A slower turn rate counts as this one, in radians a second, so that the turning
/// radius stays finite.
const MIN_TURN_RATE: f64 = 1e-3;

/// The steering parameters: how the boids of one flock behave.
#[doc(alias = "steering parameters")]
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Rules {
    /// The full speed, in units a second. Default 90.
    pub speed: f64,
    /// The least speed that a boid slows to for a tight bend of its corridor. Without
    /// one it keeps its speed, and swings wide.
    ///
    /// A boid slows only as far as the bend needs, so 0 leaves that to the corridor, and
    /// never stops it. NaN, or `speed` or more, is the same as `None`, the default.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub min_speed: Option<f64>,
    /// The fastest turn, in radians a second. Default 3.
    pub turn_rate: f64,
    /// The perception radius: how far a boid sees its neighbours. Default 40.
    #[doc(alias = "perception_radius")]
    pub radius: f64,
    /// The weight of keeping apart from close neighbours. Default 1.5.
    pub separation: f64,
    /// The weight of heading as the neighbours do. Default 1.
    pub alignment: f64,
    /// The weight of moving to the neighbours' middle. Default 0.6.
    pub cohesion: f64,
    /// The whole width of the corridor around the flock's curve. Default 80.
    pub width: f64,
    /// The whole angle, in radians, within which a boid sees its neighbours. Default:
    /// all round.
    pub field_of_view: f64,
    /// How far a boid notices prey, predators and the pointer. Default 140.
    pub range: f64,
    /// The weight of pursuit of the nearest prey. Default 3.
    #[doc(alias = "pursuit")]
    pub chase: f64,
    /// The weight of getting away from predators. Default 6.
    pub flee: f64,
    /// The weight of seeking the pointer, or if negative of fleeing it. Default 0.
    pub pointer: f64,
    /// Circles to fly round.
    pub obstacles: Vec<Obstacle>,
    /// The box to stay in.
    pub arena: Option<Arena>,
}

impl Rules {
    /// The radius of the tightest circle that a boid can fly at full speed.
    fn turning_radius(&self) -> f64 {
        self.turning_radius_at(self.speed)
    }

    fn turning_radius_at(&self, speed: f64) -> f64 {
        speed / self.turn_rate.max(MIN_TURN_RATE)
    }

    /// The cosine of the widest angle off its heading at which a boid sees, unless it
    /// sees all round.
    fn min_view_cosine(&self) -> Option<f64> {
        (self.field_of_view < TAU).then(|| (0.5 * self.field_of_view).cos())
    }
}

/// The environment: what a flock reacts to besides itself.
#[doc(alias = "environment")]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Surroundings<'a> {
    /// The corridor that it travels along.
    pub corridor: Option<&'a Corridor>,
    /// What it doesn't cross.
    pub walls: Option<&'a Walls>,
    /// What it chases.
    pub prey: &'a [Boid],
    /// What it flees.
    pub predators: &'a [Boid],
    /// Where the pointer is.
    pub pointer: Option<DVec2>,
    /// Your own steering force on each boid, by its index, or empty for none.
    ///
    /// It is added to the rules' forces, and its length counts as their weights do: 0.2
    /// is a nudge, 1.5 matches separation or the pull along a corridor, and 10 matches
    /// that pull at the edge. Like them it turns a boid, within the turn rate, and
    /// doesn't change its speed. Walls, obstacles and the arena overrule any force.
    ///
    /// A force that isn't finite is ignored, and a boid past the slice's end has none.
    pub forces: &'a [DVec2],
    /// On a network, the corridor of each boid by its index, in place of `corridor`.
    pub(crate) branches: &'a [&'a Corridor],
}

impl<'a> From<Option<&'a Corridor>> for Surroundings<'a> {
    fn from(corridor: Option<&'a Corridor>) -> Self {
        Self {
            corridor,
            ..Self::default()
        }
    }
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            speed: 90.0,
            min_speed: None,
            turn_rate: 3.0,
            radius: 40.0,
            separation: 1.5,
            alignment: 1.0,
            cohesion: 0.6,
            width: 80.0,
            field_of_view: TAU,
            range: 140.0,
            chase: 3.0,
            flee: 6.0,
            pointer: 0.0,
            obstacles: Vec::new(),
            arena: None,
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
    /// The share of the full speed that it has given up for a bend. As an `f32` it fits
    /// in what would be padding.
    #[cfg_attr(feature = "ecs", reflect(default))]
    pub(crate) slowdown: f32,
}

impl Boid {
    /// A boid at the start of any curve, heading at `angle`.
    pub fn new(position: DVec2, angle: f64) -> Self {
        Self {
            position,
            direction: DVec2::from_angle(angle),
            progress: 0.0,
            returning: false,
            slowdown: 0.0,
        }
    }

    /// How fast it flies under its flock's `rules`, in units a second: their `speed`, or
    /// near a bend as little as their `min_speed`.
    #[inline]
    pub fn speed(&self, rules: &Rules) -> f64 {
        braking::speed(self, braking::least_speed(rules), rules)
    }

    /// Its direction times its [`speed`](Self::speed).
    #[inline]
    pub fn velocity(&self, rules: &Rules) -> DVec2 {
        self.direction * self.speed(rules)
    }
}

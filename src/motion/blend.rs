//! Smoothing over a jump with a Hermite segment (inertialization).

use glam::DVec2;

/// Where something is, and how it moves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Kinematics {
    pub position: DVec2,
    pub velocity: DVec2,
}

/// What is left of a jump in position and in velocity.
///
/// The difference from the new motion runs along a cubic Hermite segment to nothing.
/// Added to that motion, it is C1 at both ends, and still follows a bend on the way.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub(crate) struct Blend {
    jump: Kinematics,
    duration: f64,
    elapsed: f64,
}

impl Blend {
    /// A blend that takes `duration` seconds, if that is a time.
    pub fn new(from: Kinematics, to: Kinematics, duration: f64) -> Option<Self> {
        let jump = Kinematics {
            position: from.position - to.position,
            velocity: from.velocity - to.velocity,
        };
        let is_finite = jump.position.is_finite() && jump.velocity.is_finite();
        (duration > 0.0 && duration.is_finite() && is_finite).then_some(Self {
            jump,
            duration,
            elapsed: 0.0,
        })
    }

    /// The blend `seconds` later, unless it is over by then.
    pub fn advanced(mut self, seconds: f64) -> Option<Self> {
        self.elapsed += seconds;
        (self.elapsed < self.duration).then_some(self)
    }

    /// The new motion, with what is left of the jump.
    pub fn apply(&self, target: Kinematics) -> Kinematics {
        let s = self.elapsed / self.duration;
        let rest = 1.0 - s;
        let point = self.jump.position;
        let tangent = self.jump.velocity * self.duration;
        // The basis functions h₀₀ and h₁₀, and their derivatives.
        let offset = point * (1.0 + 2.0 * s) * rest * rest + tangent * s * rest * rest;
        let derivative = point * -6.0 * s * rest + tangent * (1.0 - 3.0 * s) * rest;
        Kinematics {
            position: target.position + offset,
            velocity: target.velocity + derivative / self.duration,
        }
    }
}

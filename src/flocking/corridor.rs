//! Leading boids along a curve.

use glam::{DVec2, FloatExt};

use super::{Boid, Rules};
use crate::geometry::{Path, Side};

/// A path, sampled evenly so that thousands of boids can look places up cheaply.
#[derive(Clone, Debug)]
pub struct Corridor {
    /// Positions and unit tangents, the same distance apart along the path.
    samples: Vec<(DVec2, DVec2)>,
    /// The steps from sample to sample in a unit of length.
    density: f64,
    length: f64,
    closed: bool,
}

impl Corridor {
    /// The corridor along `path`, sampled finely enough for a flock that is `width`
    /// wide.
    pub fn new(path: &Path, width: f64) -> Self {
        let length = path.length();
        let steps = ((16.0 * length / width) as usize).clamp(16, 1 << 14);
        let sample = |i| {
            let place = path.at_distance(length * i as f64 / steps as f64);
            (
                place.position(),
                place.tangent(Side::Leaving).unwrap_or(DVec2::X),
            )
        };
        let density = (steps as f64 / length).min(f64::MAX);
        Self {
            samples: (0..=steps).map(sample).collect(),
            density,
            length,
            closed: path.is_closed() && length > 0.0,
        }
    }

    pub(super) fn length(&self) -> f64 {
        self.length
    }

    /// The middle of the corridor at a distance along it, and its direction there.
    #[inline(always)]
    pub(super) fn at(&self, distance: f64) -> (DVec2, DVec2) {
        let scaled = self.wrap(distance) * self.density;
        let index = (scaled as u32 as usize).min(self.samples.len() - 2);
        let ((from, tangent_from), (to, tangent_to)) =
            (self.samples[index], self.samples[index + 1]);
        let share = scaled - index as f64;
        (
            from.lerp(to, share),
            tangent_from
                .lerp(tangent_to, share)
                .normalize_or(tangent_from),
        )
    }

    fn wrap(&self, distance: f64) -> f64 {
        match self.closed {
            // A remainder is slow, and seldom needed.
            _ if (0.0..self.length).contains(&distance) => distance,
            true => distance.rem_euclid(self.length),
            false => distance.clamp(0.0, self.length),
        }
    }

    /// Moves a boid's progress on, and returns its wish to follow the curve.
    ///
    /// The boid chases a point a little ahead of its own progress. Progress only
    /// creeps, and is never looked up as the nearest point, so another stretch of the
    /// curve can't capture it.
    pub(super) fn guide(&self, boid: &mut Boid, rules: &Rules, seconds: f64) -> DVec2 {
        let (stride, half_width) = (rules.speed * seconds, 0.5 * rules.width);
        let turning_radius = rules.turning_radius();
        let lead = (1.2 * turning_radius).max(0.8 * half_width);
        let sense = if boid.returning { -1.0 } else { 1.0 };

        let (center, tangent) = self.at(boid.progress);
        let offset = boid.position - center;
        let sideways = tangent.perp_dot(offset);
        let (ahead, tangent_ahead) = self.at(boid.progress + sense * lead);
        // On an open curve boids keep right, so the streams pass and each has room to
        // turn at the end.
        let home = if self.closed {
            0.0
        } else {
            -sense * turning_radius.min(0.5 * half_width)
        };
        let lane = home
            .lerp(sideways, if self.closed { 0.95 } else { 0.8 })
            .min(0.6 * half_width)
            .max(-0.6 * half_width);
        let to_target = ahead + tangent_ahead.perp() * lane - boid.position;

        // Inside a sharp corner a boid never draws level with the tip, so nearness
        // counts too. Near is at least the turning radius, or a boid could circle its
        // target for ever.
        let near = (1.05 * turning_radius).max(0.6 * lead);
        let passed = if to_target.length() < near {
            f64::INFINITY
        } else {
            sense * tangent.dot(offset)
        };
        boid.progress = self.wrap(boid.progress + sense * passed.max(0.0).min(3.0 * stride));
        if !self.closed && boid.progress == if boid.returning { 0.0 } else { self.length } {
            boid.returning = !boid.returning;
        }

        let strayed = (offset.length() / half_width.max(f64::MIN_POSITIVE)).min(2.0);
        to_target.normalize_or_zero() * (1.5 + 8.0 * strayed.powi(4))
    }
}

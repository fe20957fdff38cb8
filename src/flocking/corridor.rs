//! Path following by pursuit of a look-ahead point ("carrot chasing"), within a
//! corridor.

use std::sync::OnceLock;

use glam::{DVec2, FloatExt};

use super::{Boid, Rules, bends};
use crate::geometry::{Path, Side};

/// Samples in each corridor's width of length, so that the chords between them stray
/// little beside that width.
const SAMPLES_PER_WIDTH: f64 = 16.0;
/// A short path keeps its shape however wide its corridor is.
const MIN_STEPS: usize = 16;
/// Bounds the memory of a long, narrow corridor.
const MAX_STEPS: usize = 1 << 14;

/// The least look-ahead distance, in turning radii. It is over 1 so that a boid starts
/// to turn before a bend.
pub(super) const LOOK_AHEAD_IN_TURNING_RADII: f64 = 1.2;
/// The least look-ahead distance, in half-widths, so that an agile boid at the edge
/// still heads along the corridor and not straight across it.
const LOOK_AHEAD_IN_HALF_WIDTHS: f64 = 0.8;

/// The farthest from the middle that a stream on an open curve keeps, in half-widths:
/// it is then centred in its own half.
const MAX_HOME_LANE: f64 = 0.5;
/// The farthest from the middle that a target may be, in half-widths. The rest is room
/// to overshoot.
const MAX_LANE: f64 = 0.6;
/// The same for a flock that brakes, in safe turning radii. It funnels into a hairpin,
/// where an inner lane would lie beyond the bend's centre.
const MAX_LANE_IN_SAFE_RADII: f64 = 0.5;
/// The share of its sideways offset that a boid's target keeps on a closed curve. Near
/// 1, the flock stays spread out and doesn't shrink to single file.
const LANE_KEEPING_CLOSED: f64 = 0.95;
/// The same on an open curve, where boids must change sides after each end.
const LANE_KEEPING_OPEN: f64 = 0.8;

/// A target within this many turning radii counts as reached. Under 1, a boid could
/// circle it for ever.
const ARRIVAL_IN_TURNING_RADII: f64 = 1.05;
/// So does one within this share of the look-ahead distance. It is under 1 so that a
/// target on a straight stays ahead.
const ARRIVAL_IN_LOOK_AHEADS: f64 = 0.6;
/// How many times as fast as its boid progress may move. It can catch up round a
/// corner, but can't jump.
const MAX_PROGRESS_RATE: f64 = 3.0;

/// The force's weight in the middle of the corridor, where it is like the flocking
/// rules' default weights.
const BASE_WEIGHT: f64 = 1.5;
/// The weight that is added at the edge, where it must win over the flocking rules.
const EDGE_WEIGHT: f64 = 8.0;
/// The power of the offset by which that weight grows. A high one leaves the middle
/// free.
const EDGE_EXPONENT: i32 = 4;
/// The weight that is added in a tight bend for a braking boid that heads at a right
/// angle to its target. Without it, those behind would carry it straight on.
const TURN_IN_WEIGHT: f64 = 30.0;
/// The offset, in half-widths, beyond which the weight stops growing.
const MAX_WEIGHTED_OFFSET: f64 = 2.0;

/// A path for a flock to follow, sampled evenly so that thousands of boids can look
/// places up cheaply.
#[derive(Clone, Debug)]
#[doc(alias = "path following")]
pub struct Corridor {
    /// Positions and unit tangents, the same distance apart along the path.
    samples: Vec<(DVec2, DVec2)>,
    /// The steps from sample to sample in a unit of length.
    density: f64,
    length: f64,
    width: f64,
    closed: bool,
    /// The safe turning radius at each sample. It is worked out when a flock first
    /// brakes, so that others don't pay for it.
    safe_radii: OnceLock<Vec<f64>>,
}

impl Corridor {
    /// The corridor along `path`, sampled finely enough for a flock that is `width`
    /// wide.
    pub fn new(path: &Path, width: f64) -> Self {
        let length = path.length();
        let steps = ((SAMPLES_PER_WIDTH * length / width) as usize).clamp(MIN_STEPS, MAX_STEPS);
        let sample = |i| {
            let place = path.at_distance(length * i as f64 / steps as f64);
            let tangent = place.tangent(Side::Leaving).unwrap_or(DVec2::X);
            (place.position(), tangent)
        };
        // It stays finite on a path of no length, where 0 × ∞ would be NaN.
        let density = (steps as f64 / length).min(f64::MAX);
        Self {
            samples: (0..=steps).map(sample).collect(),
            density,
            length,
            width,
            closed: path.is_closed() && length > 0.0,
            safe_radii: OnceLock::new(),
        }
    }

    pub(super) fn length(&self) -> f64 {
        self.length
    }

    pub(super) fn is_closed(&self) -> bool {
        self.closed
    }

    /// The middle of the corridor at a distance along it, and its direction there.
    #[inline(always)]
    pub(super) fn at(&self, distance: f64) -> (DVec2, DVec2) {
        let (index, share) = self.locate(distance);
        let (from, tangent_from) = self.samples[index];
        let (to, tangent_to) = self.samples[index + 1];
        let tangent = tangent_from.lerp(tangent_to, share);
        (from.lerp(to, share), tangent.normalize_or(tangent_from))
    }

    /// The greatest turning radius with which `boid` can take the bends near it.
    pub(super) fn safe_radius(&self, boid: &Boid) -> f64 {
        let steps = self.samples.len() - 1;
        let radii = self
            .safe_radii
            .get_or_init(|| bends::safe_radii(self, steps, 0.5 * self.width));
        let (index, share) = self.locate(boid.progress);
        // One that was chased far off needn't crawl all the way back to a bend.
        let detour = (boid.position.distance(self.samples[index].0) - self.width).max(0.0);
        radii[index].lerp(radii[index + 1], share) + bends::RADIUS_SLOPE * detour
    }

    /// The sample before a distance, and the share of the way from it to the next.
    #[inline(always)]
    fn locate(&self, distance: f64) -> (usize, f64) {
        let scaled = self.wrap(distance) * self.density;
        let index = (scaled as u32 as usize).min(self.samples.len() - 2);
        (index, scaled - index as f64)
    }

    /// Wraps a distance round a closed path, or clamps it to an open one.
    fn wrap(&self, distance: f64) -> f64 {
        match self.closed {
            // A remainder is slow, and seldom needed.
            _ if (0.0..self.length).contains(&distance) => distance,
            true => distance.rem_euclid(self.length),
            false => distance.clamp(0.0, self.length),
        }
    }

    /// Moves a boid's progress on, and returns its path-following force.
    ///
    /// The boid seeks a target a little ahead of its own progress. Progress moves by
    /// small steps, and is never looked up as the nearest point, so another stretch of
    /// the curve can't capture it. Only a boid that may brake has a `safe_radius`.
    #[inline(always)]
    pub(super) fn follow(
        &self,
        boid: &mut Boid,
        speed: f64,
        rules: &Rules,
        safe_radius: Option<f64>,
        seconds: f64,
    ) -> DVec2 {
        let half_width = 0.5 * rules.width;
        let turning_radius = rules.turning_radius_at(speed);
        let look_ahead = (LOOK_AHEAD_IN_TURNING_RADII * turning_radius)
            .max(LOOK_AHEAD_IN_HALF_WIDTHS * half_width);
        let sign = if boid.returning { -1.0 } else { 1.0 };

        let (center, tangent) = self.at(boid.progress);
        let offset = boid.position - center;
        let (center_ahead, tangent_ahead) = self.at(boid.progress + sign * look_ahead);
        let mut lane = self.target_lane(tangent.perp_dot(offset), sign, turning_radius, half_width);
        if let Some(radius) = safe_radius {
            let limit = MAX_LANE_IN_SAFE_RADII * radius;
            lane = lane.min(limit).max(-limit);
        }
        let to_target = center_ahead + tangent_ahead.perp() * lane - boid.position;

        // Progress keeps level with the boid. Inside a sharp corner a boid never draws
        // level with the tip, so reaching the target moves progress on too.
        let arrival_radius =
            (ARRIVAL_IN_TURNING_RADII * turning_radius).max(ARRIVAL_IN_LOOK_AHEADS * look_ahead);
        let advance = if to_target.length() < arrival_radius {
            f64::INFINITY
        } else {
            sign * tangent.dot(offset)
        };
        let max_advance = MAX_PROGRESS_RATE * (speed * seconds);
        boid.progress = self.wrap(boid.progress + sign * advance.max(0.0).min(max_advance));
        let end = if boid.returning { 0.0 } else { self.length };
        if !self.closed && boid.progress == end {
            boid.returning = !boid.returning;
        }

        let relative_offset =
            (offset.length() / half_width.max(f64::MIN_POSITIVE)).min(MAX_WEIGHTED_OFFSET);
        let mut weight = BASE_WEIGHT + EDGE_WEIGHT * relative_offset.powi(EDGE_EXPONENT);
        let direction = to_target.normalize_or_zero();
        if let Some(radius) = safe_radius {
            let tightness = (half_width / radius).min(1.0);
            weight += TURN_IN_WEIGHT * tightness * (1.0 - boid.direction.dot(direction));
        }
        direction * weight
    }

    /// How far left of the middle a boid aims, when it is `lane` to the left of it.
    /// `sign` is −1 on the way back, and otherwise 1.
    #[inline(always)]
    fn target_lane(&self, lane: f64, sign: f64, turning_radius: f64, half_width: f64) -> f64 {
        let eased = if self.closed {
            0.0_f64.lerp(lane, LANE_KEEPING_CLOSED)
        } else {
            // Boids keep right, so the streams pass and each has room to turn at the
            // end.
            let home = -sign * turning_radius.min(MAX_HOME_LANE * half_width);
            home.lerp(lane, LANE_KEEPING_OPEN)
        };
        let limit = MAX_LANE * half_width;
        eased.min(limit).max(-limit)
    }
}

//! Reynolds' three flocking rules (separation, alignment and cohesion), in SIMD.
//!
//! Each lane is a boid of one small group, and all lanes test the same candidate
//! neighbour at once. So every boid adds its neighbours up in the same order however
//! wide the vectors are, and the result is the same to the last bit. Offsets are `f32`,
//! in perception radii from the group's first boid.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use glam::{DVec2, Vec2};

use super::Rules;
use super::grid::{Candidates, Entry, Grid};

/// The most boids that share one query of the grid: the lanes of the widest vector.
const GROUP_SIZE: usize = 16;
/// The distance within which boids push each other away, in perception radii. Beyond it
/// alignment and cohesion act alone.
const SEPARATION_RADIUS: f32 = 0.5;
/// Its multiples never point the same way twice.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Writes the weighted sum of separation, alignment and cohesion to `forces`, for the
/// grid's slots from `first` on.
pub(super) fn steering_force(
    level: Level,
    grid: &Grid,
    rules: &Rules,
    first: usize,
    forces: &mut [Vec2],
) {
    dispatch!(level, simd => steering_force_simd(simd, grid, rules, first, forces));
}

/// Splits `slots` into groups, each with its candidate neighbours.
pub(super) fn groups(
    grid: &Grid,
    mut slots: Range<usize>,
) -> impl Iterator<Item = (&[Entry], Candidates)> {
    std::iter::from_fn(move || {
        let end = slots.end.min(slots.start + GROUP_SIZE);
        let (group, candidates) = grid.group(slots.start..end)?;
        slots.start += group.len();
        Some((group, candidates))
    })
}

#[inline(always)]
fn steering_force_simd<S: Simd>(
    simd: S,
    grid: &Grid,
    rules: &Rules,
    first: usize,
    forces: &mut [Vec2],
) {
    let min_cosine = rules.min_view_cosine().map(|cosine| cosine as f32);
    let mut done = 0;
    for (group, Candidates { runs, stride }) in groups(grid, first..first + forces.len()) {
        // The origin is the group's and not the chunk's, so that rounding doesn't
        // depend on the width of a vector.
        let origin = group[0].position;
        let scale = rules.radius.recip();
        for boids in group.chunks(S::f32s::LEN) {
            let mut lanes = Lanes::new(simd, boids, origin, scale);
            for run in &runs {
                let mut slot = run.start;
                while slot < run.end {
                    lanes.accumulate(&grid.sorted[slot], min_cosine);
                    slot += stride;
                }
            }
            lanes.write_forces(boids, stride as f32, rules, &mut forces[done..]);
            done += boids.len();
        }
    }
}

/// A boid in each SIMD lane, and the sums over the neighbours that it has seen so far.
/// Each pair of vectors is x and y.
struct Lanes<S: Simd> {
    simd: S,
    origin: DVec2,
    /// Perception radii to a world unit.
    scale: f64,
    index: S::u32s,
    position: [S::f32s; 2],
    direction: [S::f32s; 2],
    /// The push away from the neighbours that are too close.
    separation_sum: [S::f32s; 2],
    /// How many neighbours are at exactly the boid's position.
    coincident_count: S::f32s,
    /// How many are flockmates: neighbours that head within a right angle of the boid.
    flockmate_count: S::f32s,
    /// The flockmates' headings, for alignment.
    heading_sum: [S::f32s; 2],
    /// The flockmates' offsets from the boid, for cohesion.
    offset_sum: [S::f32s; 2],
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn new(simd: S, boids: &[Entry], origin: DVec2, scale: f64) -> Self {
        let zero = S::f32s::splat(simd, 0.0);
        // An unused lane is at infinity, where it has no neighbours.
        let mut position = [S::f32s::splat(simd, f32::INFINITY); 2];
        let mut direction = [zero; 2];
        let mut index = S::u32s::splat(simd, 0);
        for (lane, boid) in boids.iter().enumerate() {
            let local = ((boid.position - origin) * scale).as_vec2();
            index[lane] = boid.index;
            position[0][lane] = local.x;
            position[1][lane] = local.y;
            direction[0][lane] = boid.direction.x;
            direction[1][lane] = boid.direction.y;
        }
        Self {
            simd,
            origin,
            scale,
            index,
            position,
            direction,
            separation_sum: [zero; 2],
            coincident_count: zero,
            flockmate_count: zero,
            heading_sum: [zero; 2],
            offset_sum: [zero; 2],
        }
    }

    /// Adds `other` to the sums of each lane whose boid can see it.
    #[inline(always)]
    fn accumulate(&mut self, other: &Entry, min_cosine: Option<f32>) {
        let local = ((other.position - self.origin) * self.scale).as_vec2();
        let x = S::f32s::splat(self.simd, local.x) - self.position[0];
        let y = S::f32s::splat(self.simd, local.y) - self.position[1];
        let [forward_x, forward_y] = self.direction;
        let distance_squared = x * x + y * y;
        let distance = distance_squared.sqrt();
        let mut visible = distance_squared.simd_lt(1.0) & self.index.simd_ne(other.index);
        if let Some(min_cosine) = min_cosine {
            visible &= (forward_x * x + forward_y * y).simd_ge(distance * min_cosine);
        }

        let coincident = visible & distance_squared.simd_eq(0.0);
        let too_close = visible
            & distance_squared.simd_gt(0.0)
            & distance_squared.simd_lt(SEPARATION_RADIUS * SEPARATION_RADIUS);
        // Times the offset, this points away from `other`. Its length is 1 at contact
        // and 0 at the separation radius.
        let push = S::f32s::splat(self.simd, 1.0 / SEPARATION_RADIUS)
            - S::f32s::splat(self.simd, 1.0) / distance;
        let count = &mut self.coincident_count;
        *count = coincident.select(*count + 1.0, *count);

        // Oncoming boids are only avoided: joining them would turn streams round where
        // they meet.
        let heading_cosine = forward_x * other.direction.x + forward_y * other.direction.y;
        let flockmate = visible & heading_cosine.simd_gt(0.0);
        let count = &mut self.flockmate_count;
        *count = flockmate.select(*count + 1.0, *count);

        for (axis, offset, heading) in [(0, x, other.direction.x), (1, y, other.direction.y)] {
            let sum = &mut self.separation_sum[axis];
            *sum = too_close.select(*sum + offset * push, *sum);
            let sum = &mut self.heading_sum[axis];
            *sum = flockmate.select(*sum + heading, *sum);
            let sum = &mut self.offset_sum[axis];
            *sum = flockmate.select(*sum + offset, *sum);
        }
    }

    /// Writes each boid's force. Each neighbour in the sums stands for `stride` boids.
    #[inline(always)]
    fn write_forces(self, boids: &[Entry], stride: f32, rules: &Rules, forces: &mut [Vec2]) {
        let separation = rules.separation as f32;
        let alignment = rules.alignment as f32;
        let cohesion = rules.cohesion as f32;
        let [mut x, mut y] = self.separation_sum;
        if self.coincident_count.simd_gt(0.0).any_true() {
            // Boids on one point have no direction between them, so each takes one of
            // its own.
            for (lane, boid) in boids.iter().enumerate() {
                let angle = GOLDEN_ANGLE * (f64::from(boid.index) + 1.0);
                let away = DVec2::from_angle(angle).as_vec2();
                x[lane] += away.x * self.coincident_count[lane];
                y[lane] += away.y * self.coincident_count[lane];
            }
        }
        // Dividing by this scales the push up by the stride, to a length of at most 1.
        let push_divisor = (x * x + y * y).sqrt().max(stride.recip());
        let flockmates = self.flockmate_count.max(1.0);
        let mut force = [x, y];
        for (axis, force) in force.iter_mut().enumerate() {
            let together = self.heading_sum[axis] * alignment + self.offset_sum[axis] * cohesion;
            *force = *force / push_divisor * separation + together / flockmates;
        }
        for (lane, out) in forces[..boids.len()].iter_mut().enumerate() {
            *out = Vec2::new(force[0][lane], force[1][lane]);
        }
    }
}

//! What boids wish because of their neighbours, worked out with vector instructions.
//!
//! Each lane is a boid of one small group, and all lanes look at the same other boid at
//! once. So every boid adds its neighbours up in the same order however wide the
//! vectors are, and the result is the same to the last bit. Offsets are `f32`, in radii
//! from the group's first boid.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use glam::{DVec2, Vec2};

use super::Rules;
use super::grid::{Grid, Sample, Seen};

/// The most boids that look round together: the lanes of the widest vector.
const GROUP: usize = 16;
/// The share of its sight within which a boid minds company.
const PERSONAL_SPACE: f32 = 0.5;
/// The golden angle, whose multiples never point the same way twice.
const FAN: f64 = 2.399_963_229_728_653;

/// Separation, alignment and cohesion, weighted and added, for the grid's slots from
/// `first` on.
pub(super) fn wish(level: Level, grid: &Grid, rules: &Rules, first: usize, wishes: &mut [Vec2]) {
    dispatch!(level, simd => wish_in_groups(simd, grid, rules, first, wishes));
}

/// Splits `slots` into groups, each with the boids that it looks at.
pub(super) fn groups(
    grid: &Grid,
    mut slots: Range<usize>,
) -> impl Iterator<Item = (&[Seen], Sample)> {
    std::iter::from_fn(move || {
        let (group, sample) = grid.group(slots.start..slots.end.min(slots.start + GROUP))?;
        slots.start += group.len();
        Some((group, sample))
    })
}

#[inline(always)]
fn wish_in_groups<S: Simd>(simd: S, grid: &Grid, rules: &Rules, first: usize, wishes: &mut [Vec2]) {
    let (mut done, least_cosine) = (0, rules.least_cosine().map(|least| least as f32));
    for (group, Sample { runs, stride }) in groups(grid, first..first + wishes.len()) {
        let (origin, scale) = (group[0].position, rules.radius.recip());
        for boids in group.chunks(S::f32s::LEN) {
            let mut lanes = Lanes::new(simd, boids, origin, scale);
            for run in &runs {
                let mut slot = run.start;
                while slot < run.end {
                    lanes.see(&grid.sorted[slot], least_cosine);
                    slot += stride;
                }
            }
            lanes.weigh(boids, stride as f32, rules, &mut wishes[done..]);
            done += boids.len();
        }
    }
}

/// A boid in each lane, and the sums over the neighbours that it has seen so far.
struct Lanes<S: Simd> {
    simd: S,
    origin: DVec2,
    /// Radii to a unit.
    scale: f64,
    index: S::u32s,
    position: [S::f32s; 2],
    direction: [S::f32s; 2],
    /// The push away from those that are too close.
    apart: [S::f32s; 2],
    /// How many are on its very spot.
    coincident: S::f32s,
    /// How many go its way, and the sums of their headings and of their offsets from
    /// it.
    company: S::f32s,
    headings: [S::f32s; 2],
    offsets: [S::f32s; 2],
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    fn new(simd: S, boids: &[Seen], origin: DVec2, scale: f64) -> Self {
        let zero = S::f32s::splat(simd, 0.0);
        // A lane with no boid is too far off to see any.
        let mut position = [S::f32s::splat(simd, f32::INFINITY); 2];
        let (mut index, mut direction) = (S::u32s::splat(simd, 0), [zero; 2]);
        for (lane, boid) in boids.iter().enumerate() {
            index[lane] = boid.index;
            [position[0][lane], position[1][lane]] =
                ((boid.position - origin) * scale).as_vec2().into();
            [direction[0][lane], direction[1][lane]] = boid.direction.into();
        }
        let ([apart, headings, offsets], [coincident, company]) = ([[zero; 2]; 3], [zero; 2]);
        Self {
            simd,
            origin,
            scale,
            index,
            position,
            direction,
            apart,
            coincident,
            company,
            headings,
            offsets,
        }
    }

    #[inline(always)]
    fn see(&mut self, other: &Seen, least_cosine: Option<f32>) {
        let at = ((other.position - self.origin) * self.scale).as_vec2();
        let x = S::f32s::splat(self.simd, at.x) - self.position[0];
        let y = S::f32s::splat(self.simd, at.y) - self.position[1];
        let [forward_x, forward_y] = self.direction;
        let square = x * x + y * y;
        let distance = square.sqrt();
        let mut seen = square.simd_lt(1.0) & self.index.simd_ne(other.index);
        if let Some(least) = least_cosine {
            seen &= (forward_x * x + forward_y * y).simd_ge(distance * least);
        }

        let coincident = seen & square.simd_eq(0.0);
        let close = seen & square.simd_gt(0.0) & square.simd_lt(PERSONAL_SPACE * PERSONAL_SPACE);
        let push = S::f32s::splat(self.simd, 1.0 / PERSONAL_SPACE)
            - S::f32s::splat(self.simd, 1.0) / distance;
        self.coincident = coincident.select(self.coincident + 1.0, self.coincident);
        // Oncoming boids are only avoided: joining them would turn streams round where
        // they meet.
        let joined =
            seen & (forward_x * other.direction.x + forward_y * other.direction.y).simd_gt(0.0);
        self.company = joined.select(self.company + 1.0, self.company);
        for (axis, offset, heading) in [(0, x, other.direction.x), (1, y, other.direction.y)] {
            self.apart[axis] = close.select(self.apart[axis] + offset * push, self.apart[axis]);
            self.headings[axis] = joined.select(self.headings[axis] + heading, self.headings[axis]);
            self.offsets[axis] = joined.select(self.offsets[axis] + offset, self.offsets[axis]);
        }
    }

    /// Writes each boid's wish, given how many others each that it saw stands for.
    #[inline(always)]
    fn weigh(self, boids: &[Seen], stride: f32, rules: &Rules, wishes: &mut [Vec2]) {
        let [separation, alignment, cohesion] = [
            rules.separation as f32,
            rules.alignment as f32,
            rules.cohesion as f32,
        ];
        let [mut x, mut y] = self.apart;
        if self.coincident.simd_gt(0.0).any_true() {
            // Boids on one point have no direction between them, so each takes one of
            // its own.
            for (lane, boid) in boids.iter().enumerate() {
                let away = DVec2::from_angle(FAN * (f64::from(boid.index) + 1.0)).as_vec2();
                x[lane] += away.x * self.coincident[lane];
                y[lane] += away.y * self.coincident[lane];
            }
        }
        let (length, company) = (
            (x * x + y * y).sqrt().max(stride.recip()),
            self.company.max(1.0),
        );
        let mut wish = [x, y];
        for (axis, wish) in wish.iter_mut().enumerate() {
            let together = self.headings[axis] * alignment + self.offsets[axis] * cohesion;
            *wish = *wish / length * separation + together / company;
        }
        for (lane, out) in wishes[..boids.len()].iter_mut().enumerate() {
            *out = Vec2::new(wish[0][lane], wish[1][lane]);
        }
    }
}

//! Finding a boid's neighbours without looking at every boid.

use std::ops::Range;

use glam::{DVec2, I64Vec2, Vec2};

use super::Boid;

/// A look round takes in no more boids than this, so that a clump doesn't cost its
/// square.
const CROWD: usize = 1024;
/// A cell is as high as a boid sees, and this many are as wide.
const COLUMNS: i64 = 2;
/// The most columns that one look round can be for.
const SPAN: u64 = 8;
/// The fewest buckets in which the three rows of a look round don't overlap.
const LEAST_BUCKETS: usize = 64;

/// What others can see of a boid.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seen {
    pub position: DVec2,
    pub direction: Vec2,
    pub index: u32,
}

/// Boids sorted by cell.
///
/// The rows of cells are laid round one ring of buckets, so its size depends on how
/// many boids there are and not on how far they roam. Each row starts a golden section
/// of the ring after the last, which keeps rows apart whether the flock is round, long
/// or tall. Cells that do share a bucket are far from each other, so their boids cost
/// time but are never taken for neighbours.
#[derive(Debug, Default)]
pub(super) struct Grid {
    layout: Layout,
    /// Where each bucket's boids start in `sorted`, and where the last bucket's end.
    starts: Vec<u32>,
    pub sorted: Vec<Seen>,
    /// Where each boid is in `sorted`.
    pub slots: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Layout {
    radius: f64,
    /// Cells to a unit.
    scale: DVec2,
    /// A power of two.
    buckets: usize,
    /// The buckets from the start of one row to that of the next.
    pitch: i64,
}

impl Layout {
    #[inline]
    fn cell(&self, position: DVec2) -> I64Vec2 {
        // The shift rounds down, for which `floor` calls the C library on plain x86-64.
        (position * self.scale * 256.0).as_i64vec2() >> 8
    }

    #[inline]
    fn bucket(&self, cell: I64Vec2) -> usize {
        cell.y.wrapping_mul(self.pitch).wrapping_add(cell.x) as usize & (self.buckets - 1)
    }
}

/// The boids around some cells: every `stride`-th slot of each run.
pub(super) struct Sample {
    pub runs: [Range<usize>; 6],
    /// How many boids each stands for. It is 1 except in a crowd.
    pub stride: usize,
}

impl Grid {
    pub fn fill(&mut self, boids: &[Boid], radius: f64) {
        let buckets = (2 * boids.len()).next_power_of_two().max(LEAST_BUCKETS);
        let pitch = (buckets as f64 / std::f64::consts::GOLDEN_RATIO) as i64 | 1;
        let layout = Layout {
            radius,
            scale: DVec2::new(COLUMNS as f64, 1.0) / radius,
            buckets,
            pitch,
        };
        self.layout = layout;

        // A counting sort. Until a boid has its slot, `slots` holds its bucket.
        self.slots.clear();
        self.slots.extend(
            boids
                .iter()
                .map(|boid| layout.bucket(layout.cell(boid.position)) as u32),
        );
        self.starts.clear();
        self.starts.resize(buckets + 1, 0);
        self.slots
            .iter()
            .for_each(|&bucket| self.starts[bucket as usize] += 1);
        let mut total = 0;
        for start in &mut self.starts {
            total += *start;
            *start = total;
        }
        self.sorted.resize(boids.len(), Seen::default());
        for (index, (boid, slot)) in boids.iter().zip(&mut self.slots).enumerate().rev() {
            let start = &mut self.starts[*slot as usize];
            *start -= 1;
            *slot = *start;
            self.sorted[*slot as usize] = Seen {
                position: boid.position,
                direction: boid.direction.as_vec2(),
                index: index as u32,
            };
        }
    }

    /// Those of `slots`, from the first on, that are close enough together to share a
    /// look round, and what they see.
    #[inline]
    pub fn group(&self, slots: Range<usize>) -> Option<(&[Seen], Sample)> {
        // In a crowd, several groups running take the same sample while it is in the
        // cache.
        let (turn, boids) = (slots.start / 256, &self.sorted[slots]);
        let first = self.layout.cell(boids.first()?.position);
        let offsets = boids
            .iter()
            .map(|boid| self.layout.cell(boid.position) - first);
        let close = offsets.take_while(|offset| offset.y == 0 && (offset.x as u64) < SPAN);
        let (count, further) = close.fold((0, 0), |(count, _), offset| (count + 1, offset.x));
        Some((&boids[..count], self.around(first, further, turn)))
    }

    /// The boids within sight of `cell` and of so many `further` cells to its right. In
    /// a crowd it is an even sample, and another for each `turn`, so that all are seen
    /// by some.
    #[inline]
    fn around(&self, cell: I64Vec2, further: i64, turn: usize) -> Sample {
        let mut runs = [const { 0..0 }; 6];
        for (up, runs) in (-1..).zip(runs.as_chunks_mut().0) {
            let from = self.layout.bucket(cell + I64Vec2::new(-COLUMNS, up));
            let to = from + (further + 2 * COLUMNS + 1) as usize;
            // A row that passes the end of the ring goes on at its start.
            let (end, start) = (self.layout.buckets, |bucket| self.starts[bucket] as usize);
            *runs = [
                start(from)..start(to.min(end)),
                0..start(to.saturating_sub(end)),
            ];
        }
        let stride = runs
            .iter()
            .map(Range::len)
            .sum::<usize>()
            .div_ceil(CROWD)
            .max(1);
        if stride > 1 {
            let mut skip = fastrand::Rng::with_seed(turn as u64).u32(..stride as u32) as usize;
            for run in &mut runs {
                run.start += skip;
                skip = (run.start as isize - run.end as isize).rem_euclid(stride as isize) as usize;
            }
        }
        Sample { runs, stride }
    }

    /// Visits the boids within the radius of `position`, for boid `index`.
    pub fn for_each_near(&self, index: usize, position: DVec2, mut visit: impl FnMut(&Seen)) {
        let Sample { runs, stride } = self.around(self.layout.cell(position), 0, index);
        for run in runs {
            for other in run.step_by(stride).map(|slot| &self.sorted[slot]) {
                if other.position.distance_squared(position)
                    < self.layout.radius * self.layout.radius
                {
                    visit(other);
                }
            }
        }
    }
}

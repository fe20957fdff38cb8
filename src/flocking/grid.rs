//! A spatial hash grid, built by counting sort, for fixed-radius neighbour queries.

use std::ops::Range;

use glam::{DVec2, I64Vec2, Vec2};

use super::Boid;

/// A query with more candidates than this is subsampled, so that a dense clump doesn't
/// take quadratic time.
const MAX_CANDIDATES: usize = 1024;
/// A cell is one query radius high, and this many cells are one radius wide.
const COLUMNS_PER_RADIUS: i64 = 2;
/// The most columns that a group of boids may span and still share one query.
const MAX_GROUP_COLUMNS: u64 = 8;
/// The fewest buckets in which the three rows of a query don't overlap.
const MIN_BUCKETS: usize = 64;
/// Spare buckets make it rarer for two occupied cells to share one.
const BUCKETS_PER_BOID: usize = 2;
/// In a clump, the groups within this many slots take the same subsample, while it is
/// in the cache.
const SLOTS_PER_SUBSAMPLE: usize = 256;

/// What the grid stores of a boid: all that its neighbours need.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub position: DVec2,
    pub direction: Vec2,
    /// The boid's index in its flock.
    pub index: u32,
}

/// Boids sorted by the hash of their cell.
///
/// The rows of cells are laid round one ring of buckets, so its size depends on how
/// many boids there are and not on how far they roam. Each row starts a golden section
/// of the ring after the last (Fibonacci hashing), which keeps rows apart whether the
/// flock is round, long or tall. Cells that do share a bucket are far from each other,
/// so their boids cost time but are never taken for neighbours.
#[derive(Debug, Default)]
pub(super) struct Grid {
    hash: CellHash,
    /// Where each bucket's boids start in `sorted`, and where the last bucket's end.
    bucket_starts: Vec<u32>,
    pub sorted: Vec<Entry>,
    /// Each boid's slot: its index in `sorted`.
    pub slots: Vec<u32>,
}

/// Maps positions to cells, and cells to buckets.
#[derive(Clone, Copy, Debug, Default)]
struct CellHash {
    /// The radius of a query.
    radius: f64,
    cells_per_unit: DVec2,
    /// A power of two.
    bucket_count: usize,
    /// The buckets from the start of one row to that of the next.
    row_pitch: i64,
}

impl CellHash {
    fn new(boid_count: usize, radius: f64) -> Self {
        let bucket_count = (BUCKETS_PER_BOID * boid_count)
            .next_power_of_two()
            .max(MIN_BUCKETS);
        let golden_section = bucket_count as f64 / std::f64::consts::GOLDEN_RATIO;
        Self {
            radius,
            cells_per_unit: DVec2::new(COLUMNS_PER_RADIUS as f64, 1.0) / radius,
            bucket_count,
            // An odd pitch visits every bucket before it repeats.
            row_pitch: golden_section as i64 | 1,
        }
    }

    #[inline]
    fn cell(&self, position: DVec2) -> I64Vec2 {
        // Shifting a fixed-point number rounds it down. `floor` would call the C
        // library on plain x86-64.
        const FRACTION_BITS: i32 = 8;
        let fixed_point = position * self.cells_per_unit * f64::from(1 << FRACTION_BITS);
        fixed_point.as_i64vec2() >> FRACTION_BITS
    }

    #[inline]
    fn bucket(&self, cell: I64Vec2) -> usize {
        let row_start = cell.y.wrapping_mul(self.row_pitch);
        row_start.wrapping_add(cell.x) as usize & (self.bucket_count - 1)
    }
}

/// The boids that a query has to test: every `stride`-th slot of each run.
pub(super) struct Candidates {
    /// Two for each of three rows of cells, since a row may wrap round the ring.
    pub runs: [Range<usize>; 6],
    /// How many boids each candidate stands for. It is 1 except in a clump.
    pub stride: usize,
}

impl Grid {
    /// Replaces the content with `boids`, for queries of this `radius`.
    pub fn rebuild(&mut self, boids: &[Boid], radius: f64) {
        let hash = CellHash::new(boids.len(), radius);
        self.hash = hash;

        // Count each bucket's boids. Until a boid has its slot, `slots` holds its
        // bucket.
        let bucket_of = |boid: &Boid| hash.bucket(hash.cell(boid.position)) as u32;
        self.slots.clear();
        self.slots.extend(boids.iter().map(bucket_of));
        self.bucket_starts.clear();
        self.bucket_starts.resize(hash.bucket_count + 1, 0);
        for &bucket in &self.slots {
            self.bucket_starts[bucket as usize] += 1;
        }

        // A prefix sum turns the counts into the buckets' ends.
        let mut total = 0;
        for start in &mut self.bucket_starts {
            total += *start;
            *start = total;
        }

        // Filling each bucket from its end keeps the sort stable, and leaves its start.
        self.sorted.resize(boids.len(), Entry::default());
        for (index, (boid, slot)) in boids.iter().zip(&mut self.slots).enumerate().rev() {
            let start = &mut self.bucket_starts[*slot as usize];
            *start -= 1;
            *slot = *start;
            self.sorted[*slot as usize] = Entry {
                position: boid.position,
                direction: boid.direction.as_vec2(),
                index: index as u32,
            };
        }
    }

    /// The leading boids of `slots` that are close enough together to share one query,
    /// and that query's candidates.
    #[inline]
    pub fn group(&self, slots: Range<usize>) -> Option<(&[Entry], Candidates)> {
        let seed = slots.start / SLOTS_PER_SUBSAMPLE;
        let boids = &self.sorted[slots];
        let first_cell = self.hash.cell(boids.first()?.position);
        let mut count = 0;
        let mut extra_columns = 0;
        for boid in boids {
            let offset = self.hash.cell(boid.position) - first_cell;
            // The cast makes an offset to the left too large as well.
            if offset.y != 0 || offset.x as u64 >= MAX_GROUP_COLUMNS {
                break;
            }
            count += 1;
            extra_columns = offset.x;
        }
        let candidates = self.candidates(first_cell, extra_columns, seed);
        Some((&boids[..count], candidates))
    }

    /// The boids that may be within the radius of `cell`, or of the `extra_columns`
    /// cells to its right. In a clump it is a systematic sample, whose start depends on
    /// `seed`, so that every boid is seen by some.
    #[inline]
    fn candidates(&self, cell: I64Vec2, extra_columns: i64, seed: usize) -> Candidates {
        let ring_end = self.hash.bucket_count;
        let first_slot = |bucket| self.bucket_starts[bucket] as usize;
        let mut runs = [const { 0..0 }; 6];
        for (row, row_runs) in (-1..).zip(runs.as_chunks_mut().0) {
            let leftmost = cell + I64Vec2::new(-COLUMNS_PER_RADIUS, row);
            let from = self.hash.bucket(leftmost);
            let to = from + (extra_columns + 2 * COLUMNS_PER_RADIUS + 1) as usize;
            // A row that passes the end of the ring goes on at its start.
            *row_runs = [
                first_slot(from)..first_slot(to.min(ring_end)),
                0..first_slot(to.saturating_sub(ring_end)),
            ];
        }
        let total: usize = runs.iter().map(Range::len).sum();
        let stride = total.div_ceil(MAX_CANDIDATES).max(1);
        if stride > 1 {
            let mut skip = fastrand::Rng::with_seed(seed as u64).u32(..stride as u32) as usize;
            for run in &mut runs {
                run.start += skip;
                // What the last stride overshoots carries over into the next run.
                skip = (run.start as isize - run.end as isize).rem_euclid(stride as isize) as usize;
            }
        }
        Candidates { runs, stride }
    }

    /// Visits the boids within the radius of `position`. In a clump, `seed` chooses
    /// which.
    pub fn for_each_near(&self, seed: usize, position: DVec2, mut visit: impl FnMut(&Entry)) {
        let Candidates { runs, stride } = self.candidates(self.hash.cell(position), 0, seed);
        let radius_squared = self.hash.radius * self.hash.radius;
        for run in runs {
            for other in run.step_by(stride).map(|slot| &self.sorted[slot]) {
                if other.position.distance_squared(position) < radius_squared {
                    visit(other);
                }
            }
        }
    }
}

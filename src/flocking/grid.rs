//! Finding a boid's neighbours without looking at every boid.

use glam::DVec2;

use super::Boid;

/// A boid looks at no more than this many of one cell, so that a clump doesn't cost its square.
const CELL_LIMIT: usize = 64;

/// What others can see of a boid.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Seen {
    pub index: usize,
    pub position: DVec2,
    pub direction: DVec2,
}

/// Boids sorted into square cells as wide as they can see. The grid wraps round at its edges, so
/// its size depends on how many boids there are and not on how far they roam.
#[derive(Debug, Default)]
pub(super) struct Grid {
    radius: f64,
    /// Cells along each side: a power of two, and at least 4 so that nine cells in a block differ.
    side: usize,
    /// Where each cell's boids start in `sorted`, and where the last cell's end.
    starts: Vec<usize>,
    sorted: Vec<Seen>,
}

impl Grid {
    pub fn fill(&mut self, boids: &[Boid], radius: f64) {
        self.radius = radius;
        self.side = boids.len().isqrt().next_power_of_two().max(4);
        self.starts.clear();
        self.starts.resize(self.side * self.side + 1, 0);
        for boid in boids {
            let cell = self.cell(boid.position, 0, 0);
            self.starts[cell] += 1;
        }
        for cell in 1..self.starts.len() {
            self.starts[cell] += self.starts[cell - 1];
        }
        self.sorted.resize(boids.len(), Seen::default());
        for (index, &Boid { position, direction, .. }) in boids.iter().enumerate().rev() {
            let cell = self.cell(position, 0, 0);
            self.starts[cell] -= 1;
            self.sorted[self.starts[cell]] = Seen { index, position, direction };
        }
    }

    /// The cell that is `right` and `up` cells from the one holding `position`.
    fn cell(&self, position: DVec2, right: i64, up: i64) -> usize {
        let wrap =
            |x: f64, by: i64| ((x / self.radius).floor() as i64).wrapping_add(by) as usize & (self.side - 1);
        wrap(position.y, up) * self.side + wrap(position.x, right)
    }

    /// Visits the boids within the radius of `position`, for boid `index`.
    pub fn for_each_near(&self, index: usize, position: DVec2, mut visit: impl FnMut(&Seen)) {
        for up in -1..=1 {
            for right in -1..=1 {
                let cell = self.cell(position, right, up);
                let all = &self.sorted[self.starts[cell]..self.starts[cell + 1]];
                // In a crowd each boid sees a different few, so that all are seen by some.
                let skipped = index % (all.len().saturating_sub(CELL_LIMIT) + 1);
                for other in all[skipped..].iter().take(CELL_LIMIT) {
                    if other.position.distance_squared(position) < self.radius * self.radius {
                        visit(other);
                    }
                }
            }
        }
    }
}

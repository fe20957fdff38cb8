//! Where to put the vertices of a polyline on a cubic.
//!
//! They are spaced so that all edges should stray equally far. Each edge is then proven to keep the
//! tolerance, or else halved. Every step is a loop of its own, which the compiler can vectorise.

use super::Cubic;
use crate::geometry::Point;

const MAX_EDGES: usize = 63;
/// How many equal ranges of `t` get a density of edges of their own.
const CELLS: usize = 16;
/// The share of the tolerance that edges aim for. With more, too many would be halved.
const AIM: f32 = 0.8;
/// The least density, as a share of the mean: an edge over an inflection is limited by its ends.
const LEAST_DENSITY: f32 = 0.7;

pub(in crate::geometry) struct Spacing<P> {
    /// In units of the tolerance.
    cubic: Cubic<P>,
    /// How many edges are wanted before each cell, and in all.
    sums: [f32; CELLS + 1],
}

impl<P: Point> Spacing<P> {
    /// `None` if it takes too many edges. The tolerance is at least 1e-10 of the cubic's size.
    #[inline]
    pub fn new(cubic: &Cubic<P>, tolerance: f64) -> Option<Self> {
        let scale = tolerance.max(1e-150).recip();
        let [a, b, c] = cubic.0;
        let cubic = Cubic([a * scale, b * scale, c * scale]);
        // An edge that spans h of `t` strays by h²/8 of the acceleration across the curve.
        let mut densities = [0.0; CELLS];
        for (cell, density) in (0..CELLS as i32).zip(&mut densities) {
            let t = (f64::from(cell) + 0.5) / CELLS as f64;
            let (v, a) = (cubic.velocity(t), cubic.acceleration(t));
            *density = (dot_across(a, a, v) / (v.dot(v) + 1e-30)) as f32;
        }
        let per_cell = (8.0 * AIM).sqrt().recip() / CELLS as f32;
        densities.iter_mut().for_each(|density| *density = density.sqrt().sqrt() * per_cell);
        let least = LEAST_DENSITY / CELLS as f32 * densities.iter().sum::<f32>() + 1e-6;
        let mut sums = [0.0; CELLS + 1];
        for cell in 0..CELLS {
            sums[cell + 1] = sums[cell] + if densities[cell] > least { densities[cell] } else { least };
        }
        (sums[CELLS] < MAX_EDGES as f32).then_some(Self { cubic, sums })
    }

    /// Calls `found` with the `t` of each vertex but the ends, in rising order.
    #[inline]
    pub fn for_each_inner_vertex(&self, mut found: impl FnMut(f64)) {
        let count = (self.sums[CELLS] as usize + 1).min(MAX_EDGES);
        let (mut sums, stretch) = (self.sums, count as f32 / self.sums[CELLS]);
        sums.iter_mut().for_each(|sum| *sum *= stretch);
        // In each cell, `t` is a line by the vertex's number.
        let (mut starts, mut slopes) = ([0.0; CELLS], [0.0; CELLS]);
        for cell in 0..CELLS {
            slopes[cell] = f64::from((CELLS as f32).recip() / (sums[cell + 1] - sums[cell]));
            starts[cell] = cell as f64 / CELLS as f64 - f64::from(sums[cell]) * slopes[cell];
        }
        // Marking each cell's first vertex saves a search, and its unpredictable branches.
        let mut cells = [0_u8; MAX_EDGES + 2];
        for cell in 1..CELLS {
            cells[usize::from(sums[cell] as u8) + 1] = cell as u8;
        }
        let (mut ts, mut cell) = ([0.0; MAX_EDGES + 1], 0);
        for i in 1..count {
            cell = cell.max(usize::from(cells[i])) % CELLS;
            ts[i] = starts[cell] + f64::from(i as i32) * slopes[cell];
        }
        ts[count] = 1.0;

        // As wide as the lanes that fill it.
        let mut proven = [0_u64; MAX_EDGES];
        for i in 0..count {
            proven[i] = u64::from(self.plainly_fits(ts[i], ts[i + 1]));
        }
        for i in 0..count {
            if proven[i] == 0 {
                self.halve_until_it_fits(ts[i], ts[i + 1], &mut found);
            }
            if i + 1 < count {
                found(ts[i + 1]);
            }
        }
    }

    #[cold]
    fn halve_until_it_fits(&self, from: f64, to: f64, found: &mut impl FnMut(f64)) {
        let chord = self.cubic.offset(to) - self.cubic.offset(from);
        let [first, second] = [from, to].map(|t| {
            let handle = self.cubic.velocity(t) * ((to - from) / 3.0);
            handle - chord * (handle.dot(chord) / (chord.dot(chord) + 1e-30)).clamp(0.0, 1.0)
        });
        let (m, d) = ((first - second) * 0.375, (first + second) * 0.375);
        if peak_squared(m.dot(m), m.dot(d), d.dot(d)) > 1.0 {
            let middle = from.midpoint(to);
            self.halve_until_it_fits(from, middle, found);
            found(middle);
            self.halve_until_it_fits(middle, to, found);
        }
    }

    /// The same test without a division, for an edge whose ends the curve does not pass beyond.
    #[inline(always)]
    fn plainly_fits(&self, from: f64, to: f64) -> bool {
        let (half, middle) = (0.5 * (to - from), 0.5 * (from + to));
        let (m, d) = (self.cubic.acceleration(middle) * 0.5, self.cubic.0[2] * half);
        let along = self.cubic.velocity(middle) + d * half;
        let (squared, across) = (along.dot(along), |a, b| dot_across(a, b, along));
        let advances = 2.0 * half * (m.dot(along).abs() + d.dot(along).abs()) < squared;
        advances & (half.powi(4) * peak_squared(across(m, m), across(m, d), across(d, d)) <= squared)
    }
}

/// With x from −1 to 1, a cubic is (1 − x²)(m + xd) away from a point of its chord. This bounds the
/// square of that, term by term, from the dot products of m and d.
#[inline(always)]
fn peak_squared(mm: f64, md: f64, dd: f64) -> f64 {
    mm + 0.573 * md.abs() + 4.0 / 27.0 * dd
}

/// The dot product of the parts of `a` and `b` that are across `along`, times its squared length.
#[inline(always)]
fn dot_across<P: Point>(a: P, b: P, along: P) -> f64 {
    let mut sum = -0.0;
    for i in 0..P::AXES {
        for j in 0..i {
            let wedge = |p: P| p.coordinate(i) * along.coordinate(j) - p.coordinate(j) * along.coordinate(i);
            sum += wedge(a) * wedge(b);
        }
    }
    sum
}

//! A function sampled on a rectilinear grid, with extra lines through small loops and
//! beside discontinuities, where marching squares would miss a part of the curve.

use glam::{DVec2, dvec2};

use crate::geometry::{Bounds, Point};

/// The cells along each side before lines are added. It trades the finest detail that
/// is found against the time to trace, which grows as its square.
const CELLS: usize = 160;
/// How far the inner lines are shifted on each axis, in cells. That keeps them off the
/// round numbers and the diagonals, where zeros and poles tend to be.
const LINE_OFFSETS: [f64; 2] = [0.137, 0.291];
/// The most small loops that get lines, since each adds a row and a column.
const MAX_SMALL_LOOPS: usize = 64;
/// Each step of the search for one either moves or halves its stride.
const SEARCH_STEPS: usize = 60;
/// Only one line in this many is searched for discontinuities, since those that a line
/// can help with run across the whole grid.
const SCAN_STRIDE: usize = CELLS / 16;
/// How far beside a discontinuity its lines are, in cells: just clear of rounding.
const DISCONTINUITY_MARGIN: f64 = 1e-6;
/// This many halvings narrow a cell down to about the rounding of its coordinates.
const BISECTION_STEPS: usize = 44;
/// A change of sign is a zero if bisection shrinks the function's step below this
/// fraction. Across a jump or a pole, it doesn't shrink.
const MAX_STEP_AT_ZERO: f64 = 1e-3;

/// A point of the grid, by column and row.
pub(super) type Node = (usize, usize);

/// Where the function changes sign on an edge of the grid.
#[derive(Clone, Copy)]
pub(super) struct SignChange {
    pub position: DVec2,
    /// Whether that is a zero, and not a pole or a jump.
    pub is_zero: bool,
}

pub(super) struct Grid<'a> {
    pub f: &'a dyn Fn(DVec2) -> f64,
    /// The x of each column and the y of each row.
    pub lines: [Vec<f64>; 2],
    values: Vec<Vec<f64>>,
}

impl<'a> Grid<'a> {
    pub fn new(f: &'a dyn Fn(DVec2) -> f64, bounds: Bounds) -> Self {
        let even_lines = [0, 1].map(|axis| {
            let inner = (1..CELLS).map(|i| (i as f64 + LINE_OFFSETS[axis]) / CELLS as f64);
            let fractions = [0.0].into_iter().chain(inner).chain([1.0]);
            fractions
                .map(|fraction| bounds.min[axis].mix(bounds.max[axis], fraction))
                .collect()
        });
        let even = Self::sample(f, even_lines);
        let loops = even.small_loops();
        let discontinuities = [0, 1].map(|axis| even.discontinuities(axis));
        if loops.is_empty() && discontinuities.iter().all(Vec::is_empty) {
            return even;
        }
        let mut lines = even.lines;
        for (axis, coordinates) in lines.iter_mut().enumerate() {
            coordinates.extend(loops.iter().map(|point| point[axis]));
            coordinates.extend(&discontinuities[axis]);
            coordinates.sort_by(f64::total_cmp);
            coordinates.dedup();
        }
        Self::sample(f, lines)
    }

    fn sample(f: &'a dyn Fn(DVec2) -> f64, lines: [Vec<f64>; 2]) -> Self {
        let column = |&x: &f64| lines[1].iter().map(|&y| f(dvec2(x, y))).collect();
        let values = lines[0].iter().map(column).collect();
        Self { f, lines, values }
    }

    pub fn position(&self, (column, row): Node) -> DVec2 {
        dvec2(self.lines[0][column], self.lines[1][row])
    }

    fn value(&self, (column, row): Node) -> f64 {
        self.values[column][row]
    }

    pub fn is_inside(&self, node: Node) -> bool {
        self.value(node) < 0.0
    }

    /// The change of sign between a node that is inside and one that is not.
    pub fn sign_change(&self, inner: Node, outer: Node) -> SignChange {
        let ends = [self.position(inner), self.position(outer)];
        let [inside, outside] = self.bisect(ends, |value| value < 0.0);
        let step = (self.f)(outside) - (self.f)(inside);
        let whole_step = self.value(outer) - self.value(inner);
        SignChange {
            position: outside,
            is_zero: step.is_finite() && step < MAX_STEP_AT_ZERO * whole_step,
        }
    }

    /// A point within each loop that is too small to hold a node. They are sought from
    /// each local minimum of |f|.
    fn small_loops(&self) -> Vec<DVec2> {
        let is_minimum = |&(i, j): &Node| {
            let neighbours = [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)];
            // A ratio above 1 means the same sign and a larger size.
            neighbours
                .iter()
                .all(|&other| self.value(other) / self.value((i, j)) > 1.0)
        };
        (1..CELLS)
            .flat_map(|column| (1..CELLS).map(move |row| (column, row)))
            .filter(is_minimum)
            .filter_map(|node| self.opposite_sign_near(node))
            .take(MAX_SMALL_LOOPS)
            .collect()
    }

    /// A point in the four cells around a node where f has the other sign, found by
    /// compass search.
    fn opposite_sign_near(&self, (i, j): Node) -> Option<DVec2> {
        let cells = Bounds {
            min: self.position((i - 1, j - 1)),
            max: self.position((i + 1, j + 1)),
        };
        let height = |at: DVec2| (self.f)(at) * self.value((i, j)).signum();
        let mut at = self.position((i, j));
        let mut stride = cells.size() / 4.0;
        for _ in 0..SEARCH_STEPS {
            let lower = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y]
                .into_iter()
                .map(|direction| (at + direction * stride).clamp(cells.min, cells.max))
                .find(|&to| height(to) < height(at));
            match lower {
                Some(lower) => at = lower,
                None => stride /= 2.0,
            }
        }
        (height(at) < 0.0).then_some(at)
    }

    /// The coordinates along an axis on either side of poles, jumps and the borders of
    /// what is defined. With lines there, a branch that hugs one of those no longer
    /// shares a cell with it.
    fn discontinuities(&self, axis: usize) -> Vec<f64> {
        let mut coordinates = Vec::new();
        for across in (0..=CELLS).step_by(SCAN_STRIDE) {
            let node = |along: usize| {
                if axis == 0 {
                    (along, across)
                } else {
                    (across, along)
                }
            };
            for along in 0..CELLS {
                if let Some(sides) = self.discontinuity(node(along), node(along + 1), axis) {
                    coordinates.extend(sides);
                }
            }
        }
        coordinates.sort_by(f64::total_cmp);
        coordinates.dedup();
        coordinates.truncate(CELLS);
        coordinates
    }

    /// The coordinates just before and after a discontinuity on an edge, if one shows.
    fn discontinuity(&self, from: Node, to: Node, axis: usize) -> Option<[f64; 2]> {
        let class = |value: f64| (value.is_nan(), value < 0.0);
        let is_as_first = |value: f64| class(value) == class(self.value(from));
        if is_as_first(self.value(to)) {
            return None;
        }
        let start = self.position(from);
        let end = self.position(to);
        let [before, after] = self.bisect([start, end], is_as_first);
        let step = (self.f)(after) - (self.f)(before);
        let whole_step = self.value(to) - self.value(from);
        if step.abs() < MAX_STEP_AT_ZERO * whole_step.abs() {
            return None;
        }
        let margin = DISCONTINUITY_MARGIN * (end - start)[axis];
        Some([
            (before[axis] - margin).max(start[axis]),
            (after[axis] + margin).min(end[axis]),
        ])
    }

    /// Narrows two points down to where the function stops being as it is at the first.
    fn bisect(&self, mut ends: [DVec2; 2], is_as_first: impl Fn(f64) -> bool) -> [DVec2; 2] {
        for _ in 0..BISECTION_STEPS {
            let middle = ends[0].midpoint(ends[1]);
            let replaced = usize::from(!is_as_first((self.f)(middle)));
            ends[replaced] = middle;
        }
        ends
    }
}

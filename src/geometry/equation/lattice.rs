//! Marching squares: where a function changes sign, and the region in which it is
//! negative.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, dvec2};

use crate::geometry::{Bounds, CurveError, Point};

const CELLS: usize = 160;
/// The most dips between the lattice's points that are searched for a small loop.
const MOST_DIPS: usize = 64;
const MOST_LINKS: usize = 12_000;

/// A point of the lattice, by column and row.
type Node = (usize, usize);
/// An edge of the lattice, from its inside end to its outside end.
type Edge = (Node, Node);

pub(super) struct Contours {
    /// Points on the curve, with the inside on their left. A loop ends with its first
    /// point.
    pub chains: Vec<Vec<DVec2>>,
    pub inside: Vec<[DVec2; 3]>,
}

struct Lattice<'a> {
    f: &'a dyn Fn(DVec2) -> f64,
    /// The x of each column and the y of each row.
    lines: [Vec<f64>; 2],
    values: Vec<Vec<f64>>,
}

pub(super) fn contours(f: &dyn Fn(DVec2) -> f64, bounds: Bounds) -> Result<Contours, CurveError> {
    // The inner lines are off the round numbers, where zeros and poles like to be.
    let lines = [(0, 0.137), (1, 0.291)].map(|(axis, offset)| {
        let inner = (1..CELLS).map(|i| (i as f64 + offset) / CELLS as f64);
        [0.0]
            .into_iter()
            .chain(inner)
            .chain([1.0])
            .map(|share| bounds.min[axis].mix(bounds.max[axis], share))
            .collect()
    });
    let mut lattice = Lattice::new(f, lines);
    let (islands, breaks) = (lattice.islands(), [0, 1].map(|axis| lattice.breaks(axis)));
    if !islands.is_empty() || breaks.iter().any(|breaks| !breaks.is_empty()) {
        let mut lines = lattice.lines;
        for (axis, line) in lines.iter_mut().enumerate() {
            line.extend(
                islands
                    .iter()
                    .map(|island| island[axis])
                    .chain(breaks[axis].iter().copied()),
            );
            line.sort_by(f64::total_cmp);
            line.dedup();
        }
        lattice = Lattice::new(f, lines);
    }
    lattice.march()
}

impl<'a> Lattice<'a> {
    fn new(f: &'a dyn Fn(DVec2) -> f64, lines: [Vec<f64>; 2]) -> Self {
        let values = lines[0]
            .iter()
            .map(|&x| lines[1].iter().map(|&y| f(dvec2(x, y))).collect())
            .collect();
        Self { f, lines, values }
    }

    fn place(&self, (column, row): Node) -> DVec2 {
        dvec2(self.lines[0][column], self.lines[1][row])
    }

    fn value(&self, (column, row): Node) -> f64 {
        self.values[column][row]
    }

    /// A point within each loop that is too small to hold a node, found by descent from
    /// each dip.
    fn islands(&self) -> Vec<DVec2> {
        let nodes = (1..CELLS).flat_map(|column| (1..CELLS).map(move |row| (column, row)));
        let dips = nodes.filter(|&(i, j)| {
            let beside = [(i - 1, j), (i + 1, j), (i, j - 1), (i, j + 1)];
            beside
                .iter()
                .all(|&other| self.value(other) / self.value((i, j)) > 1.0)
        });
        let descend = |(i, j): Node| {
            let around = Bounds {
                min: self.place((i - 1, j - 1)),
                max: self.place((i + 1, j + 1)),
            };
            let height = |at: DVec2| (self.f)(at) * self.value((i, j)).signum();
            let (mut at, mut step) = (self.place((i, j)), around.size() / 4.0);
            for _ in 0..60 {
                let tries = [DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(|way| at + way * step);
                let mut tries = tries.into_iter().map(|to| to.clamp(around.min, around.max));
                match tries.find(|&to| height(to) < height(at)) {
                    Some(lower) => at = lower,
                    None => step /= 2.0,
                }
            }
            (height(at) < 0.0).then_some(at)
        };
        dips.filter_map(descend).take(MOST_DIPS).collect()
    }

    /// The places along an axis on either side of poles, jumps and the borders of what
    /// is defined. With lines there, a branch that hugs one of those no longer shares a
    /// cell with it.
    fn breaks(&self, axis: usize) -> Vec<f64> {
        let node = |along: usize, across: usize| {
            if axis == 0 {
                (along, across)
            } else {
                (across, along)
            }
        };
        let class = |value: f64| (value.is_nan(), value < 0.0);
        let edges = (0..=CELLS).step_by(CELLS / 16).flat_map(|across| {
            (0..CELLS).map(move |along| [node(along, across), node(along + 1, across)])
        });
        let beside = |[from, to]: [Node; 2]| {
            let [start, end] = [from, to].map(|node| self.place(node));
            let [before, after] = self.bisect([start, end], |value| {
                class(value) == class(self.value(from))
            });
            let is_zero = ((self.f)(after) - (self.f)(before)).abs()
                < 1e-3 * (self.value(to) - self.value(from)).abs();
            let margin = 1e-6 * (end - start)[axis];
            (!is_zero).then(|| {
                [
                    (before[axis] - margin).max(start[axis]),
                    (after[axis] + margin).min(end[axis]),
                ]
            })
        };
        let changing = edges.filter(|&[from, to]| class(self.value(from)) != class(self.value(to)));
        let mut breaks: Vec<_> = changing.filter_map(beside).flatten().collect();
        breaks.sort_by(f64::total_cmp);
        breaks.dedup();
        breaks.truncate(CELLS);
        breaks
    }

    /// Narrows two points down to where the function stops being as it is at the first.
    fn bisect(&self, mut ends: [DVec2; 2], is_as_first: impl Fn(f64) -> bool) -> [DVec2; 2] {
        for _ in 0..44 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(!is_as_first((self.f)(middle)))] = middle;
        }
        ends
    }

    /// Where the sign changes on an edge, and whether that is a zero and not a pole or
    /// a jump.
    fn crossing(&self, (inner, outer): Edge) -> (DVec2, bool) {
        let [inside, outside] =
            self.bisect([self.place(inner), self.place(outer)], |value| value < 0.0);
        let step = (self.f)(outside) - (self.f)(inside);
        (
            outside,
            step.is_finite() && step < 1e-3 * (self.value(outer) - self.value(inner)),
        )
    }

    fn march(&self) -> Result<Contours, CurveError> {
        let (mut crossings, mut links, mut inside) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
        let mut fill = |polygon: &[DVec2]| {
            inside.extend(
                polygon
                    .windows(2)
                    .skip(1)
                    .map(|side| [polygon[0], side[0], side[1]]),
            )
        };
        let is_inside = |node: Node| self.value(node) < 0.0;
        for row in 0..self.lines[1].len() - 1 {
            let corners = |column: usize| {
                [
                    (column, row),
                    (column + 1, row),
                    (column + 1, row + 1),
                    (column, row + 1),
                ]
            };
            let cells: Vec<_> = (0..self.lines[0].len() - 1)
                .map(|i| (corners(i), corners(i).map(is_inside)))
                .collect();
            for same in cells.chunk_by(|a, b| a.1 == [true; 4] && b.1 == a.1) {
                let ((first, signs), (last, _)) = (same[0], same[same.len() - 1]);
                if signs == [false; 4] {
                    continue;
                }
                let corners = [first[0], last[1], last[2], first[3]];
                // Counter-clockwise round the cell, the curve starts where the inside
                // ends.
                let (mut polygon, mut edges) = (Vec::new(), Vec::new());
                for (from, to) in (0..4).map(|side| (corners[side], corners[(side + 1) % 4])) {
                    polygon.extend(is_inside(from).then(|| self.place(from)));
                    if is_inside(from) != is_inside(to) {
                        let edge = if is_inside(from) {
                            (from, to)
                        } else {
                            (to, from)
                        };
                        polygon.push(
                            crossings
                                .entry(edge)
                                .or_insert_with(|| self.crossing(edge))
                                .0,
                        );
                        edges.push((edge, is_inside(from)));
                    }
                }
                fill(&polygon);
                let middle = self.place(corners[0]).midpoint(self.place(corners[2]));
                let turn = if edges.len() == 4 && (self.f)(middle) >= 0.0 {
                    3
                } else {
                    1
                };
                for (index, &(start, _)) in
                    edges.iter().enumerate().filter(|(_, (_, starts))| *starts)
                {
                    let end = edges[(index + turn) % edges.len()].0;
                    links
                        .extend((crossings[&start].1 && crossings[&end].1).then_some((start, end)));
                }
            }
            if crossings.len() > MOST_LINKS {
                return Err(CurveError::TooIntricate);
            }
        }
        // Open chains go first, so that none is entered in its middle.
        let ends: BTreeSet<Edge> = links.values().copied().collect();
        let starts: Vec<Edge> = links
            .keys()
            .filter(|edge| !ends.contains(edge))
            .chain(&ends)
            .copied()
            .collect();
        let chains = starts.into_iter().map(|start| {
            let edges = std::iter::successors(Some(start), |edge| links.remove(edge));
            let mut chain: Vec<_> = edges.map(|edge| crossings[&edge].0).collect();
            chain.dedup();
            chain
        });
        Ok(Contours {
            chains: chains.filter(|chain| chain.len() > 1).collect(),
            inside,
        })
    }
}

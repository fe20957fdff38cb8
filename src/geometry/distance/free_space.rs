//! Whether a monotone way crosses the free space of two polylines.
//!
//! This is Alt and Godau's sweep, with a cell for each pair of edges. It halves the
//! diagram recursively, and settles at once a block that is out of reach, all free or
//! all blocked. So the work follows the outline of the free space and not its area, and
//! only one front is kept.

use std::ops::Range;

use glam::DVec2;

use super::DistanceError;
use crate::geometry::bvh::{Bvh, Subtree};

/// Blocks with no side longer than this are swept cell by cell.
const SMALL_BLOCK: usize = 4;
const MAX_CROSSINGS: usize = 1 << 22;
const UNREACHED: f64 = f64::INFINITY;

/// An edge of a polyline, and a share of the way along it.
pub type Spot = (usize, f64);

/// The diagram of two polylines of two or more points each. Pairs are indexed by
/// polyline.
pub struct FreeSpace<'a> {
    lines: [&'a [DVec2]; 2],
    trees: [Bvh; 2],
}

/// A convex part of the free space that the sweep got into.
struct Crossing {
    first_edges: [usize; 2],
    last_edges: [usize; 2],
    /// The earliest spot on each polyline at which it is entered with the other at its
    /// first edge.
    entries: [Option<Spot>; 2],
}

struct Sweep<'a, F> {
    space: &'a FreeSpace<'a>,
    leash_squared: f64,
    /// For each edge, the earliest share of it that is reached on the front of the
    /// sweep.
    fronts: [Vec<f64>; 2],
    record: F,
}

impl<'a> FreeSpace<'a> {
    pub fn new(a: &'a [DVec2], b: &'a [DVec2]) -> Self {
        let tree = |line: &[DVec2]| Bvh::of_edges(line.len() - 1, |i| [line[i], line[i + 1]]);
        Self {
            lines: [a, b],
            trees: [tree(a), tree(b)],
        }
    }

    pub fn is_passable(&self, leash: f64) -> bool {
        self.sweep(leash, |_| {})
    }

    /// The corners of a monotone way, from the start to the end.
    pub fn way(&self, leash: f64) -> Result<Option<Vec<[Spot; 2]>>, DistanceError> {
        let mut crossings = Vec::new();
        let passable = self.sweep(leash, |crossing| {
            if crossings.len() < MAX_CROSSINGS {
                crossings.push(crossing);
            }
        });
        if !passable {
            return Ok(None);
        } else if crossings.len() == MAX_CROSSINGS {
            return Err(DistanceError::TooDetailed);
        }
        let mut at = self.lines.map(|line| (line.len() - 2, 1.0));
        let mut way = vec![at];
        // Each part was swept after the one that leads into it.
        for Crossing {
            first_edges,
            last_edges,
            entries,
        } in crossings.into_iter().rev()
        {
            if (0..2).all(|side| (first_edges[side]..=last_edges[side]).contains(&at[side].0)) {
                let entry =
                    |side: usize| Some((side, entries[side].filter(|&spot| spot <= at[side])?));
                let Some((side, spot)) = entry(0).or(entry(1)) else {
                    continue;
                };
                at[side] = spot;
                at[1 - side] = first_edges[1 - side]
                    .checked_sub(1)
                    .map_or((0, 0.0), |edge| (edge, 1.0));
                way.push(at);
            }
        }
        way.reverse();
        Ok(Some(way))
    }

    fn sweep(&self, leash: f64, record: impl FnMut(Crossing)) -> bool {
        let [a, b] = self.lines;
        if !(a[0].distance(b[0]) <= leash && a[a.len() - 1].distance(b[b.len() - 1]) <= leash) {
            return false;
        }
        let mut fronts = self.lines.map(|line| vec![UNREACHED; line.len() - 1]);
        fronts.iter_mut().for_each(|front| front[0] = 0.0);
        let mut sweep = Sweep {
            space: self,
            leash_squared: leash * leash,
            fronts,
            record,
        };
        sweep.block(self.trees[0].root(), self.trees[1].root());
        sweep
            .fronts
            .iter()
            .any(|front| front[front.len() - 1] != UNREACHED)
    }
}

impl<F: FnMut(Crossing)> Sweep<'_, F> {
    fn block(&mut self, a: Subtree, b: Subtree) {
        let edges = [a.items(), b.items()];
        let entries = [0, 1].map(|side| self.entry(side, edges[side].clone()));
        if entries == [None, None] {
            return;
        }
        let (box_a, box_b) = (self.space.trees[0].bounds(a), self.space.trees[1].bounds(b));
        let nearest = (box_a.min - box_b.max)
            .max(box_b.min - box_a.max)
            .max(DVec2::ZERO);
        let furthest = (box_a.max - box_b.min).max(box_b.max - box_a.min);
        if nearest.length_squared() > self.leash_squared {
            (0..2).for_each(|side| self.fronts[side][edges[side].clone()].fill(UNREACHED));
        } else if furthest.length_squared() <= self.leash_squared {
            self.cross_free_block(edges, entries);
        } else if a.len().max(b.len()) <= SMALL_BLOCK {
            a.items()
                .for_each(|i| b.items().for_each(|j| self.cell(i, j)));
        } else if b.len() <= SMALL_BLOCK
            || (a.len() > SMALL_BLOCK
                && box_a.size().length_squared() > box_b.size().length_squared())
        {
            a.halves().into_iter().for_each(|half| self.block(half, b));
        } else {
            b.halves().into_iter().for_each(|half| self.block(a, half));
        }
    }

    fn entry(&self, side: usize, edges: Range<usize>) -> Option<Spot> {
        edges
            .map(|edge| (edge, self.fronts[side][edge]))
            .find(|spot| spot.1 != UNREACHED)
    }

    fn cross_free_block(&mut self, edges: [Range<usize>; 2], entries: [Option<Spot>; 2]) {
        for side in 0..2 {
            // From the other side all of this front is reached, and from its own all
            // that is past the entry.
            let first_whole = if entries[1 - side].is_some() {
                edges[side].start
            } else {
                entries[side].map_or(edges[side].end, |(edge, _)| edge + 1)
            };
            self.fronts[side][first_whole..edges[side].end].fill(0.0);
        }
        let [a, b] = edges;
        (self.record)(Crossing {
            first_edges: [a.start, b.start],
            last_edges: [a.end - 1, b.end - 1],
            entries,
        });
    }

    #[inline]
    fn cell(&mut self, i: usize, j: usize) {
        let (on_a, on_b) = (self.fronts[0][i], self.fronts[1][j]);
        let (by_a, by_b) = (on_a != UNREACHED, on_b != UNREACHED);
        if by_a || by_b {
            let [a, b] = self.space.lines;
            self.fronts[0][i] =
                self.first_free([a[i], a[i + 1]], b[j + 1], if by_b { 0.0 } else { on_a });
            self.fronts[1][j] =
                self.first_free([b[j], b[j + 1]], a[i + 1], if by_a { 0.0 } else { on_b });
            let entries = [by_a.then_some((i, on_a)), by_b.then_some((j, on_b))];
            (self.record)(Crossing {
                first_edges: [i, j],
                last_edges: [i, j],
                entries,
            });
        }
    }

    /// The first share of an edge, from `earliest` on, that is within the leash of
    /// `point`.
    #[inline]
    fn first_free(&self, [from, to]: [DVec2; 2], point: DVec2, earliest: f64) -> f64 {
        let (edge, offset) = (to - from, point - from);
        if (offset - edge * earliest).length_squared() <= self.leash_squared {
            return earliest;
        }
        let (squared, along) = (edge.length_squared(), edge.dot(offset));
        if along <= earliest * squared {
            return UNREACHED;
        }
        let scale = squared.recip();
        let room = self.leash_squared * scale - (edge.perp_dot(offset) * scale).powi(2);
        let share = if room >= 0.0 {
            along * scale - room.sqrt()
        } else {
            UNREACHED
        };
        if share <= 1.0 {
            share.max(earliest)
        } else {
            UNREACHED
        }
    }
}

//! Alt and Godau's free-space diagram, which decides whether two polylines are within a
//! given Fréchet distance, the *leash*.
//!
//! The diagram has a cell for each pair of edges, and the answer is yes if a monotone
//! path crosses its free space. The sweep halves the diagram recursively, and settles
//! at once a block that is unreachable, all free or all blocked. So the work follows
//! the outline of the free space and not its area, and only one front is kept.

use std::ops::Range;

use glam::DVec2;

use super::DistanceError;
use super::polyline::EdgePoint;
use crate::geometry::bvh::{Bvh, Subtree};

/// Blocks with no side longer than this are swept cell by cell, which is cheaper than
/// testing their boxes.
const SMALL_BLOCK: usize = 4;
/// Bounds the memory that recording a path can take.
const MAX_RECORDED_BLOCKS: usize = 1 << 22;
const UNREACHED: f64 = f64::INFINITY;

/// The diagram of two polylines of two or more points each. Pairs are indexed by
/// polyline.
pub struct FreeSpace<'a> {
    lines: [&'a [DVec2]; 2],
    trees: [Bvh; 2],
}

/// A cell, or a block that is all free, that the sweep reached. Its free space is
/// convex.
struct ReachedBlock {
    first_edges: [usize; 2],
    last_edges: [usize; 2],
    /// The earliest point on each polyline at which it is entered with the other at its
    /// first edge.
    entries: [Option<EdgePoint>; 2],
}

struct Sweep<'a, F> {
    space: &'a FreeSpace<'a>,
    leash_squared: f64,
    /// For each edge, the earliest fraction of it that is reached on the front of the
    /// sweep.
    fronts: [Vec<f64>; 2],
    /// Is called with each block that is reached, in the order of the sweep.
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

    pub fn has_monotone_path(&self, leash: f64) -> bool {
        self.sweep(leash, |_| {})
    }

    /// The corners of a monotone path, from the start to the end.
    pub fn monotone_path(&self, leash: f64) -> Result<Option<Vec<[EdgePoint; 2]>>, DistanceError> {
        let mut blocks = Vec::new();
        let reaches_end = self.sweep(leash, |block| {
            if blocks.len() < MAX_RECORDED_BLOCKS {
                blocks.push(block);
            }
        });
        if !reaches_end {
            return Ok(None);
        } else if blocks.len() == MAX_RECORDED_BLOCKS {
            return Err(DistanceError::TooDetailed);
        }
        Ok(Some(self.backtrack(&blocks)))
    }

    /// Walks back from the end. Each block was swept after the one that leads into it,
    /// so one pass in reverse order meets all that are on the path.
    fn backtrack(&self, blocks: &[ReachedBlock]) -> Vec<[EdgePoint; 2]> {
        let mut at = self.lines.map(|line| EdgePoint::new(line.len() - 2, 1.0));
        let mut path = vec![at];
        for block in blocks.iter().rev() {
            let covers = |side: usize| {
                (block.first_edges[side]..=block.last_edges[side]).contains(&at[side].edge)
            };
            if !covers(0) || !covers(1) {
                continue;
            }
            let entry_behind = |side: usize| {
                let entry = block.entries[side].filter(|&entry| entry <= at[side])?;
                Some((side, entry))
            };
            let Some((side, entry)) = entry_behind(0).or(entry_behind(1)) else {
                continue;
            };
            at[side] = entry;
            // The other polyline is at the block's border. Naming that as the end of
            // the edge before puts it in the next block to find.
            at[1 - side] = match block.first_edges[1 - side] {
                0 => EdgePoint::new(0, 0.0),
                edge => EdgePoint::new(edge - 1, 1.0),
            };
            path.push(at);
        }
        path.reverse();
        path
    }

    /// Whether the end of the diagram can be reached from its start.
    fn sweep(&self, leash: f64, record: impl FnMut(ReachedBlock)) -> bool {
        let [a, b] = self.lines;
        let start_is_free = a[0].distance(b[0]) <= leash;
        let end_is_free = a[a.len() - 1].distance(b[b.len() - 1]) <= leash;
        if !start_is_free || !end_is_free {
            return false;
        }
        let mut fronts = self.lines.map(|line| vec![UNREACHED; line.len() - 1]);
        for front in &mut fronts {
            front[0] = 0.0;
        }
        let mut sweep = Sweep {
            space: self,
            leash_squared: leash * leash,
            fronts,
            record,
        };
        sweep.block(self.trees[0].root(), self.trees[1].root());
        // The last cell's free space is convex and holds the end, so reaching it is
        // enough.
        sweep
            .fronts
            .iter()
            .any(|front| front[front.len() - 1] != UNREACHED)
    }
}

impl<F: FnMut(ReachedBlock)> Sweep<'_, F> {
    /// Moves the front across the block of the edges `a` and `b`.
    fn block(&mut self, a: Subtree, b: Subtree) {
        let edges = [a.items(), b.items()];
        let entries = [0, 1].map(|side| self.entry(side, edges[side].clone()));
        if entries == [None, None] {
            return;
        }
        let box_a = self.space.trees[0].bounds(a);
        let box_b = self.space.trees[1].bounds(b);
        let nearest = (box_a.min - box_b.max)
            .max(box_b.min - box_a.max)
            .max(DVec2::ZERO);
        let furthest = (box_a.max - box_b.min).max(box_b.max - box_a.min);
        if nearest.length_squared() > self.leash_squared {
            // All of the block is blocked.
            for (front, edges) in self.fronts.iter_mut().zip(edges) {
                front[edges].fill(UNREACHED);
            }
        } else if furthest.length_squared() <= self.leash_squared {
            self.cross_free_block(edges, entries);
        } else if a.len().max(b.len()) <= SMALL_BLOCK {
            for i in a.items() {
                for j in b.items() {
                    self.cell(i, j);
                }
            }
        } else if b.len() <= SMALL_BLOCK
            || (a.len() > SMALL_BLOCK
                && box_a.size().length_squared() > box_b.size().length_squared())
        {
            // Halving the larger box does most to settle the halves.
            for half in a.halves() {
                self.block(half, b);
            }
        } else {
            for half in b.halves() {
                self.block(a, half);
            }
        }
    }

    /// The earliest point on these edges that is reached on the front.
    fn entry(&self, side: usize, edges: Range<usize>) -> Option<EdgePoint> {
        edges
            .map(|edge| EdgePoint::new(edge, self.fronts[side][edge]))
            .find(|point| point.fraction != UNREACHED)
    }

    fn cross_free_block(&mut self, edges: [Range<usize>; 2], entries: [Option<EdgePoint>; 2]) {
        for side in 0..2 {
            // From the other side all of this front is reached, and from its own all
            // that is past the entry.
            let first_whole = if entries[1 - side].is_some() {
                edges[side].start
            } else {
                entries[side].map_or(edges[side].end, |entry| entry.edge + 1)
            };
            self.fronts[side][first_whole..edges[side].end].fill(0.0);
        }
        let [a, b] = edges;
        (self.record)(ReachedBlock {
            first_edges: [a.start, b.start],
            last_edges: [a.end - 1, b.end - 1],
            entries,
        });
    }

    #[inline]
    fn cell(&mut self, i: usize, j: usize) {
        let entry_a = self.fronts[0][i];
        let entry_b = self.fronts[1][j];
        let a_is_reached = entry_a != UNREACHED;
        let b_is_reached = entry_b != UNREACHED;
        if !a_is_reached && !b_is_reached {
            return;
        }
        // A path may leave anywhere on a side next to its entry, but on the opposite
        // side only where it need not go back.
        let earliest_a = if b_is_reached { 0.0 } else { entry_a };
        let earliest_b = if a_is_reached { 0.0 } else { entry_b };
        let [a, b] = self.space.lines;
        self.fronts[0][i] = self.first_free([a[i], a[i + 1]], b[j + 1], earliest_a);
        self.fronts[1][j] = self.first_free([b[j], b[j + 1]], a[i + 1], earliest_b);
        (self.record)(ReachedBlock {
            first_edges: [i, j],
            last_edges: [i, j],
            entries: [
                a_is_reached.then_some(EdgePoint::new(i, entry_a)),
                b_is_reached.then_some(EdgePoint::new(j, entry_b)),
            ],
        });
    }

    /// The first fraction of an edge, from `earliest` on, that is within the leash of
    /// `point`.
    #[inline]
    fn first_free(&self, [from, to]: [DVec2; 2], point: DVec2, earliest: f64) -> f64 {
        let edge = to - from;
        let offset = point - from;
        if (offset - edge * earliest).length_squared() <= self.leash_squared {
            return earliest;
        }
        let length_squared = edge.length_squared();
        let along = edge.dot(offset);
        if along <= earliest * length_squared {
            // From `earliest` on, the edge only gets further from the point.
            return UNREACHED;
        }
        // Where the edge's line enters the circle around the point, in lengths of the
        // edge.
        let scale = length_squared.recip();
        let height = edge.perp_dot(offset) * scale;
        let half_chord_squared = self.leash_squared * scale - height.powi(2);
        let fraction = if half_chord_squared >= 0.0 {
            along * scale - half_chord_squared.sqrt()
        } else {
            UNREACHED
        };
        if fraction <= 1.0 {
            fraction.max(earliest)
        } else {
            UNREACHED
        }
    }
}

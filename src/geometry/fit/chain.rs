//! Greedy knot removal, on a chain of cubics that is always within its tolerance.

use std::ops::Range;

use super::FitError;
use super::merge::{MERGES, Merge};
use super::node::Node;
use super::optimize::optimize;
use super::progress::Progress;
use super::source::Source;
use crate::geometry::{DVec2, Join, Knot, Spline};

/// A failed merge skips one in this many of its knots, since a wide merge would fare
/// much the same one knot further on.
const SKIP_DIVISOR: usize = 3;
/// Tightening starts boldly, by multiplying the tolerance by this.
const FIRST_TIGHTENING: f64 = 0.5;
/// It stops at this factor, where the gain is no longer worth a pass.
const LAST_TIGHTENING: f64 = 0.995;
/// How many cubics on each side may move to tighten one. The cheaper is tried first.
const TIGHTENING_MARGINS: [usize; 2] = [2, 6];

pub struct Chain {
    pub source: Source,
    /// One more than there are cubics: a closed chain's seam is both first and last.
    pub nodes: Vec<Node>,
    pub join: Join,
    /// Each cubic is within this Fréchet distance of its section of the source.
    pub tolerance: f64,
}

impl Chain {
    /// The number of cubics.
    pub fn count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Merges cubics until only `min_cubics` are left, or no merge keeps the tolerance.
    pub fn remove_knots(
        &mut self,
        min_cubics: usize,
        progress: &mut Progress,
    ) -> Result<(), FitError> {
        // The tolerance may have risen since those merges failed.
        for node in &mut self.nodes {
            node.failed_merges = 0;
        }
        loop {
            let count_before = self.count();
            for (kind, &merge) in MERGES.iter().enumerate() {
                progress.begin_stage();
                while self.sweep(merge, 1 << kind, min_cubics, progress)? {}
            }
            if self.count() == count_before {
                return Ok(());
            }
        }
    }

    /// Tries a merge all along the chain, and tells whether it ever worked.
    fn sweep(
        &mut self,
        merge: Merge,
        merge_bit: u16,
        min_cubics: usize,
        progress: &mut Progress,
    ) -> Result<bool, FitError> {
        let count_before = self.count();
        let mut first = 0;
        while first < self.count() {
            progress.report(first as f64 / self.count() as f64)?;
            let merge = merge.shortened_for(&self.nodes[first..]);
            let has_failed = self.nodes[first].failed_merges & merge_bit != 0;
            let leaves_too_few = self.count() + merge.new_cubics < min_cubics + merge.old_cubics;
            // The last knot is pinned, so this also keeps a merge within the chain.
            let mut inner_knots = self.nodes[first + 1..].iter().take(merge.old_cubics - 1);
            if has_failed || leaves_too_few || inner_knots.any(|node| node.pinned) {
                first += 1;
            } else if self.try_merge(first, merge, self.tolerance) {
                first += merge.new_cubics;
            } else {
                let next = first + merge.old_cubics.div_ceil(SKIP_DIVISOR);
                for node in &mut self.nodes[first..next] {
                    node.failed_merges |= merge_bit;
                }
                first = next;
            }
        }
        Ok(self.count() < count_before)
    }

    /// Lowers the tolerance as far as moving the knots allows.
    pub fn tighten(&mut self, finest: f64, progress: &mut Progress) -> Result<(), FitError> {
        let mut factor = FIRST_TIGHTENING;
        while factor < LAST_TIGHTENING && self.tolerance > finest {
            progress.begin_stage();
            let tolerance = (self.tolerance * factor).max(finest);
            if self.refit_all(tolerance, progress)? {
                self.tolerance = tolerance;
            } else {
                factor = factor.sqrt();
            }
        }
        Ok(())
    }

    /// Brings each cubic in turn within `tolerance`, and tells whether all got there.
    fn refit_all(&mut self, tolerance: f64, progress: &mut Progress) -> Result<bool, FitError> {
        for index in 0..self.count() {
            progress.report(index as f64 / self.count() as f64)?;
            if self.nodes[index].cubic_fits(&self.nodes[index + 1], &self.source, tolerance) {
                continue;
            }
            // A merge of one cubic into one only moves knots.
            let refit = |margin| self.try_merge(index, Merge::new(1, 1, margin), tolerance);
            if !TIGHTENING_MARGINS.into_iter().any(refit) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Makes the merge that starts at knot `first`, if the result can be brought within
    /// `tolerance`.
    fn try_merge(&mut self, first: usize, merge: Merge, tolerance: f64) -> bool {
        let count = self.count();
        let last = first + merge.old_cubics;

        // Work on a copy, so that a failure leaves the chain as it was.
        let cubics = self.window_around(first..last, merge.margin);
        let mut window: Vec<_> = (cubics.start..=cubics.end)
            .map(|index| self.unrolled_node(index))
            .collect();
        let offset = (first + count - cubics.start) % count;
        let replaced = offset..=offset + merge.old_cubics;
        let merged = merge.initial_guess(&window[replaced.clone()], &self.source, self.join);
        window.splice(replaced, merged);
        let whole_loop = self.source.closed && cubics.len() == count;
        if whole_loop {
            // Both ends are one knot, so they share what the guess made of each.
            let end = window.len() - 1;
            window[0].handle_in = window[end].handle_in;
            window[0].enforce_join(self.source.rounding);
            window[end] = Node {
                arc_length: window[end].arc_length,
                ..window[0]
            };
        }
        let Some(window) = optimize(window, whole_loop, &self.source, tolerance) else {
            return false;
        };

        self.nodes.drain(first + merge.new_cubics..last);
        let starts_before_seam = offset > first;
        let start = if starts_before_seam {
            first + self.count() - offset
        } else {
            first - offset
        };
        for (index, node) in window.into_iter().enumerate() {
            self.set_unrolled_node(start + index, node);
        }
        true
    }

    /// The cubics of `span` and a margin that stops at corners. It may run into a
    /// second lap.
    fn window_around(&self, span: Range<usize>, margin: usize) -> Range<usize> {
        let count = self.count();
        let has_smooth_seam = self.nodes[0].join != Join::Corner;
        if has_smooth_seam
            && span.len() + 2 * margin >= count
            && self.nodes[1..count].iter().all(|node| !node.pinned)
        {
            return 0..count;
        }
        let is_smooth = |index: usize| self.nodes[index % count].join != Join::Corner;
        // Adding whole laps keeps the index from going below zero.
        let before = (0..margin)
            .take_while(|step| is_smooth(span.start + margin * count - step))
            .count();
        let after = (0..margin)
            .take_while(|step| is_smooth(span.end + step))
            .count();
        let start = (span.start + count - before) % count;
        start..start + before + span.len() + after
    }

    /// The knot at an index that may be on the second lap, with its arc length there.
    fn unrolled_node(&self, index: usize) -> Node {
        if index <= self.count() {
            return self.nodes[index];
        }
        let mut node = self.nodes[index - self.count()];
        node.arc_length += self.source.length();
        node
    }

    /// The inverse of [`Self::unrolled_node`].
    fn set_unrolled_node(&mut self, index: usize, mut node: Node) {
        let count = self.count();
        node.failed_merges = 0;
        if self.source.closed && index.is_multiple_of(count) {
            node.arc_length = 0.0;
            self.nodes[0] = node;
            node.arc_length = self.source.length();
            self.nodes[count] = node;
        } else if index > count {
            node.arc_length -= self.source.length();
            self.nodes[index - count] = node;
        } else {
            self.nodes[index] = node;
        }
    }

    pub fn spline(&self) -> Spline {
        let nodes: Vec<_> = self.nodes.iter().map(snapped_to_grid).collect();
        let knots = nodes.array_windows().map(|[node, next]| {
            let controls = node.controls_to(next);
            Knot::new(node.position, node.join).with_controls(&controls[1..3])
        });
        let closed = self.source.closed;
        let end = (!closed).then(|| Knot::new(nodes[self.count()].position, Join::Corner));
        Spline::new(knots.chain(end), closed)
    }
}

/// Rounds a smooth knot and its handles to a grid on which their sums are exact, so
/// that mirrored handles give exactly mirrored control points.
fn snapped_to_grid(node: &Node) -> Node {
    let largest = (node.position.abs() + node.handle_out.abs())
        .max_element()
        .max(f64::MIN_POSITIVE);
    let grid = (largest.log2().ceil() + 1.0).exp2() * f64::EPSILON;
    if node.join == Join::Corner || grid == 0.0 {
        return *node;
    }
    let snap = |point: DVec2| (point / grid).round() * grid;
    Node {
        position: snap(node.position),
        handle_in: snap(node.handle_in),
        handle_out: snap(node.handle_out),
        ..*node
    }
}

//! A fit that is always within its tolerance, and loses knots where it can.

use std::ops::Range;

use super::FitError;
use super::merge::{MERGES, Merge};
use super::node::Node;
use super::progress::Progress;
use super::relax::relax;
use super::source::Source;
use crate::geometry::{DVec2, Join, Knot, Spline};

pub struct Chain {
    pub source: Source,
    /// One more than there are cubics: a closed chain's seam is both first and last.
    pub nodes: Vec<Node>,
    pub join: Join,
    /// Each cubic is within this Fréchet distance of its stretch of the source.
    pub tolerance: f64,
}

impl Chain {
    pub fn count(&self) -> usize {
        self.nodes.len() - 1
    }

    /// Merges cubics until only `fewest` are left, or no merge keeps the tolerance.
    pub fn thin(&mut self, fewest: usize, progress: &mut Progress) -> Result<(), FitError> {
        self.nodes.iter_mut().for_each(|node| node.failed = 0);
        loop {
            let before = self.count();
            for (kind, &merge) in MERGES.iter().enumerate() {
                progress.begin(0.1);
                while self.sweep(merge, 1 << kind, fewest, progress)? {}
            }
            if self.count() == before {
                return Ok(());
            }
        }
    }

    /// Tries a merge all along the chain, and tells whether it ever worked.
    fn sweep(
        &mut self,
        merge: Merge,
        bit: u16,
        fewest: usize,
        progress: &mut Progress,
    ) -> Result<bool, FitError> {
        let (before, mut first) = (self.count(), 0);
        while first < self.count() {
            progress.report(first as f64 / self.count() as f64)?;
            let merge = merge.cut_to(&self.nodes[first..]);
            if self.nodes[first].failed & bit != 0
                || self.count() + merge.into < fewest + merge.cubics
                || self.nodes[first + 1..]
                    .iter()
                    .take(merge.cubics - 1)
                    .any(|node| node.pinned)
            {
                first += 1;
            } else if self.refit(first, merge, self.tolerance) {
                first += merge.into;
            } else {
                // A wide merge would fare much the same one knot further on.
                let skipped = first..first + merge.cubics.div_ceil(3);
                first = skipped.end;
                self.nodes[skipped]
                    .iter_mut()
                    .for_each(|node| node.failed |= bit);
            }
        }
        Ok(self.count() < before)
    }

    /// Lowers the tolerance as far as moving the knots allows.
    pub fn tighten(&mut self, finest: f64, progress: &mut Progress) -> Result<(), FitError> {
        let mut factor: f64 = 0.5;
        while factor < 0.995 && self.tolerance > finest {
            progress.begin(0.1);
            let (tolerance, mut index) = ((self.tolerance * factor).max(finest), 0);
            while index < self.count() {
                progress.report(index as f64 / self.count() as f64)?;
                let refit = |margin| Merge::new(1, 1, margin);
                if !self.nodes[index].follows(&self.nodes[index + 1], &self.source, tolerance)
                    && ![2, 6]
                        .into_iter()
                        .any(|margin| self.refit(index, refit(margin), tolerance))
                {
                    break;
                }
                index += 1;
            }
            if index == self.count() {
                self.tolerance = tolerance;
            } else {
                factor = factor.sqrt();
            }
        }
        Ok(())
    }

    /// Makes the merge that starts at knot `first`, if the result can be brought within
    /// `tolerance`.
    fn refit(&mut self, first: usize, merge: Merge, tolerance: f64) -> bool {
        let (last, count) = (first + merge.cubics, self.count());
        let around = self.surroundings(first..last, merge.margin);
        let mut window: Vec<_> = (around.start..=around.end)
            .map(|index| self.unrolled(index))
            .collect();
        let offset = (first + count - around.start) % count;
        let merged = merge.guess(
            &window[offset..=offset + merge.cubics],
            &self.source,
            self.join,
        );
        window.splice(offset..=offset + merge.cubics, merged);
        let whole_loop = self.source.closed && around.len() == count;
        if whole_loop {
            // Both ends are one knot, so they share what the guess made of each.
            let end = window.len() - 1;
            window[0].arriving = window[end].arriving;
            window[0].mend(self.source.rounding);
            window[end] = Node {
                station: window[end].station,
                ..window[0]
            };
        }
        let Some(window) = relax(window, whole_loop, &self.source, tolerance) else {
            return false;
        };

        self.nodes.drain(first + merge.into..last);
        let start = if offset > first {
            first + self.count() - offset
        } else {
            first - offset
        };
        window
            .into_iter()
            .enumerate()
            .for_each(|(index, node)| self.store(start + index, node));
        true
    }

    /// The cubics of `span` and a margin that stops at corners. It may run into a
    /// second lap.
    fn surroundings(&self, span: Range<usize>, margin: usize) -> Range<usize> {
        let count = self.count();
        let wraps = self.nodes[0].join != Join::Corner;
        if wraps
            && span.len() + 2 * margin >= count
            && self.nodes[1..count].iter().all(|node| !node.pinned)
        {
            return 0..count;
        }
        let passes = |index: usize| self.nodes[index % count].join != Join::Corner;
        let before = (0..margin)
            .take_while(|step| passes(span.start + margin * count - step))
            .count();
        let after = (0..margin)
            .take_while(|step| passes(span.end + step))
            .count();
        let start = (span.start + count - before) % count;
        start..start + before + span.len() + after
    }

    fn unrolled(&self, index: usize) -> Node {
        if index <= self.count() {
            return self.nodes[index];
        }
        let node = self.nodes[index - self.count()];
        Node {
            station: node.station + self.source.length(),
            ..node
        }
    }

    /// The inverse of [`Self::unrolled`].
    fn store(&mut self, index: usize, node: Node) {
        let (count, length) = (self.count(), self.source.length());
        let node = Node { failed: 0, ..node };
        if self.source.closed && index.is_multiple_of(count) {
            self.nodes[0] = Node {
                station: 0.0,
                ..node
            };
            self.nodes[count] = Node {
                station: length,
                ..node
            };
        } else if index > count {
            self.nodes[index - count] = Node {
                station: node.station - length,
                ..node
            };
        } else {
            self.nodes[index] = node;
        }
    }

    pub fn spline(&self) -> Spline {
        // On a grid that their sums are on too, mirrored handles are mirrored exactly.
        let snapped = |node: &Node| {
            let reach = (node.at.abs() + node.leaving.abs())
                .max_element()
                .max(f64::MIN_POSITIVE);
            let grid = (reach.log2().ceil() + 1.0).exp2() * f64::EPSILON;
            let snap = |point: DVec2| {
                if node.join == Join::Corner || grid == 0.0 {
                    point
                } else {
                    (point / grid).round() * grid
                }
            };
            Node {
                at: snap(node.at),
                arriving: snap(node.arriving),
                leaving: snap(node.leaving),
                ..*node
            }
        };
        let nodes: Vec<_> = self.nodes.iter().map(snapped).collect();
        let knot = |pair: &[Node]| {
            Knot::new(pair[0].at, pair[0].join).with_controls(&pair[0].controls_to(&pair[1])[1..3])
        };
        let end = (!self.source.closed).then(|| Knot::new(nodes[self.count()].at, Join::Corner));
        Spline::new(nodes.windows(2).map(knot).chain(end), self.source.closed)
    }
}

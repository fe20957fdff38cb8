//! Edits that change how many knots or controls a spline has, or their order: knot
//! insertion and removal, degree elevation and reduction, reversal and joining.

use glam::DVec2;

use super::merge::merged;
use super::{End, Join, Knot, Spline};
use crate::geometry::Side::{Arriving, Leaving};
use crate::geometry::{Bezier, MAX_BEZIER_POINTS, Point};

impl Spline {
    /// Adds a knot after the last one.
    pub fn push(&mut self, at: DVec2, join: Join) {
        // A lone knot keeps the handle that was pulled out of it, until there is a
        // segment to put it on.
        let pulled = match &self.knots[..] {
            [only] if only.join == Join::C1 && !self.closed => only.controls.first().copied(),
            _ => None,
        };
        let last = self.knots.len().checked_sub(1);
        if let Some(last) = last {
            self.knots[last].controls.clear();
        }
        self.knots.push(Knot::new(at, join));
        if let Some(handle) = pulled {
            self.pull_handles(0, handle);
        }
        if let Some(last) = last {
            self.enforce(last, Some(Arriving));
        }
        self.restore_seam();
        self.update_automatic_around(self.knots.len() - 1);
    }

    /// Makes a knot C1 with its leaving handle at `handle`, as dragging out of it with
    /// a pen does. The only knot of an open spline keeps the handle for the segment
    /// that is pushed next.
    pub(crate) fn pull_handles(&mut self, knot: usize, handle: DVec2) {
        let is_alone = self.knots.len() == 1 && !self.closed;
        let degree = self
            .segment(knot)
            .map_or(3, |leaving| leaving.degree().max(3));
        let Some(pulled) = self.knots.get_mut(knot) else {
            return;
        };
        pulled.join = Join::C1;
        if is_alone {
            pulled.controls = vec![handle];
        }
        let velocity = degree as f64 * (handle - pulled.at);
        for side in [Arriving, Leaving] {
            self.raise_to_cubic(knot, side);
            self.set_velocity(knot, side, velocity);
        }
    }

    /// Adds or removes the segment from the last knot to the first.
    pub fn set_closed(&mut self, closed: bool) {
        if self.closed == closed {
            return;
        }
        self.closed = closed;
        let Some(last) = self.knots.len().checked_sub(1) else {
            return;
        };
        if !closed {
            self.knots[last].controls.clear();
        }
        self.enforce(last, Some(Arriving));
        self.enforce(0, Some(Leaving));
    }

    /// Restores the joins at both ends of the segment that closes a loop.
    fn restore_seam(&mut self) {
        if self.closed && !self.knots.is_empty() {
            self.enforce(self.knots.len() - 1, None);
            self.enforce(0, Some(Leaving));
        }
    }

    /// Splits the segment that leaves `knot` at its own `t`, keeping the shape. Returns
    /// the index of the new knot, or `None` if there is no such segment or `t` is
    /// outside `[0, 1]`.
    ///
    /// The halves run slower than the whole did, so C1 and automatic joins at its ends
    /// become G1.
    #[doc(alias = "insert_knot")]
    pub fn split_segment(&mut self, knot: usize, t: f64) -> Option<usize> {
        let segment = self.segment(knot).filter(|_| (0.0..=1.0).contains(&t))?;
        self.relax_to_g1(knot);
        self.relax_to_g1(self.next(knot)?);
        let (before, after) = segment.split(t);
        let join = if segment.degree() == 1 {
            Join::Corner
        } else {
            Join::G1
        };
        self.knots.insert(knot + 1, Knot::new(after.start(), join));
        self.set_controls(knot, &before);
        self.set_controls(knot + 1, &after);
        Some(knot + 1)
    }

    /// Turns a C1 or automatic join into G1.
    fn relax_to_g1(&mut self, knot: usize) {
        if self.is_smooth(knot) {
            self.knots[knot].join = Join::G1;
        }
    }

    /// Removes a knot, and keeps the shape as well as one segment can.
    ///
    /// That takes handles of new lengths, so smooth joins beside it become G1. Only
    /// between automatic knots is the segment computed instead.
    pub fn remove_knot(&mut self, knot: usize) {
        if knot >= self.knots.len() {
            return;
        }
        let previous = self.previous(knot);
        if let Some(previous) = previous {
            let halves = self.segment(previous).zip(self.segment(knot));
            let ends = [previous, self.next(knot).unwrap_or(knot)];
            self.knots[previous].controls.clear();
            if let Some((first, second)) = halves.filter(|(a, b)| a.degree().max(b.degree()) > 1)
                && let Some(cubic) = merged(&first, &second)
            {
                self.set_controls(previous, &cubic);
                let is_manual =
                    |&end: &usize| self.is_smooth(end) && self.knots[end].join != Join::Auto;
                if ends.iter().any(is_manual) {
                    ends.into_iter().for_each(|end| self.relax_to_g1(end));
                }
            }
        }
        self.knots.remove(knot);
        let Some(last) = self.knots.len().checked_sub(1) else {
            return;
        };
        match previous {
            Some(previous) => self.restore_joins_of(previous.min(last)),
            None => self.enforce(0, Some(Leaving)),
        }
    }

    /// Removes control `index` of the segment that leaves `knot`, which lowers its
    /// degree unless a join needs the handle.
    pub fn remove_control(&mut self, knot: usize, index: usize) {
        if self.next(knot).is_some() && index < self.knots[knot].controls.len() {
            self.knots[knot].controls.remove(index);
            self.restore_joins_of(knot);
        }
    }

    /// Sets the degree of the segment that leaves `knot`. Raising it keeps the shape.
    /// Lowering it comes close, and stops at what the joins need.
    pub fn set_degree(&mut self, knot: usize, degree: usize) {
        let Some(mut segment) = self.segment(knot) else {
            return;
        };
        let degree = degree.clamp(1, MAX_BEZIER_POINTS - 1);
        let lowering = degree < segment.degree();
        while segment.degree() != degree {
            segment = if lowering {
                degree_reduced(&segment)
            } else {
                segment.elevated()
            };
        }
        self.set_controls(knot, &segment);
        if lowering {
            self.restore_joins_of(knot);
        }
    }

    /// Restores the joins at both ends of a segment that was replaced.
    fn restore_joins_of(&mut self, knot: usize) {
        self.enforce(knot, None);
        if let Some(next) = self.next(knot) {
            self.enforce(next, None);
        }
    }

    /// Makes the spline run the other way. A closed one keeps its first knot.
    pub fn reverse(&mut self) {
        let mut controls: Vec<_> = self
            .knots
            .iter_mut()
            .map(|knot| std::mem::take(&mut knot.controls))
            .collect();
        // Each segment now leaves the knot that it used to reach.
        controls.rotate_right(usize::from(!self.knots.is_empty()));
        for (knot, mut controls) in self.knots.iter_mut().zip(controls) {
            controls.reverse();
            knot.controls = controls;
        }
        let kept = usize::from(self.closed).min(self.knots.len());
        self.knots[kept..].reverse();
    }

    /// Joins `other` on at this spline's `end`, and returns the index of the knot that
    /// they share.
    ///
    /// The end of `other` moves to this one, and its handle adapts. This spline keeps
    /// its direction, and its shape too unless the join is automatic. Returns `None`,
    /// and changes nothing, if either spline is closed or empty.
    pub fn attach(
        &mut self,
        end: End,
        mut other: Self,
        other_end: End,
        join: Join,
    ) -> Option<usize> {
        if self.closed || other.closed || self.knots.is_empty() || other.knots.is_empty() {
            return None;
        }
        // Turn both so that this one's last knot meets the other's first.
        if end == End::First {
            self.reverse();
        }
        if other_end == End::Last {
            other.reverse();
        }
        let mut shared = self.knots.len() - 1;
        other.move_knot(0, self.knots[shared].at);
        self.knots.truncate(shared);
        self.knots.append(&mut other.knots);
        self.knots[shared].join = join;
        self.enforce(shared, Some(Arriving));
        if end == End::First {
            self.reverse();
            shared = self.knots.len() - 1 - shared;
        }
        Some(shared)
    }

    /// Closes an open spline with `join` at the seam. Ends that coincide become one
    /// knot; others get a new segment between them, and both take the join.
    pub fn close_with(&mut self, join: Join) {
        let [first, .., last] = &mut self.knots[..] else {
            return;
        };
        if self.closed {
            return;
        }
        first.join = join;
        last.join = join;
        if first.at == last.at {
            self.knots.pop();
            self.closed = true;
            self.enforce(0, None);
        } else {
            self.set_closed(true);
        }
    }
}

/// Forrest's degree reduction, to one degree less with the same ends: each half undoes
/// degree elevation from its own end, where that is stable. It is exact for a segment
/// that was elevated.
fn degree_reduced(segment: &Bezier) -> Bezier {
    let undo_elevation = |segment: &Bezier| {
        let n = segment.degree();
        let mut points = vec![segment.start()];
        for i in 1..n {
            points.push(points[i - 1].mix(segment.points()[i], n as f64 / (n - i) as f64));
        }
        points
    };
    let forward = undo_elevation(segment);
    let backward = undo_elevation(&segment.reversed());
    let last = forward.len() - 1;
    Bezier::of((0..=last).map(|i| match (2 * i).cmp(&last) {
        std::cmp::Ordering::Less => forward[i],
        std::cmp::Ordering::Equal => forward[i].midpoint(backward[i]),
        std::cmp::Ordering::Greater => backward[last - i],
    }))
}

//! Where a curve's `t` is after an edit.
//!
//! If points were only moved, `t` stays, and so rides along with its stretch. After any
//! other edit it is the `t` of the same place on the ground, or of the nearest.

use std::ops::Range;

use super::{Curve, Landmark, Path, Place};

impl Curve {
    /// For each `t` of the curve as it was `before` an edit, its `t` now, or `None` if
    /// its stretch was cut off. They stay as they are if either curve is not valid.
    pub(crate) fn carry_parameters(&self, before: &Self, parameters: &[f64]) -> Vec<Option<f64>> {
        let unchanged = || parameters.iter().copied().map(Some).collect();
        let successors = self.anchor_successors(&before.anchors().collect::<Vec<_>>());
        let is_alike = self.kind() == before.kind()
            && self.is_closed() == before.is_closed()
            && self.anchor_count() == before.anchor_count();
        let is_reversal = is_alike && self.is_reverse_of(before);
        let keeps_order = (successors.iter().enumerate()).all(|(old, &new)| new == Some(old));
        if is_alike && keeps_order && !is_reversal {
            return unchanged();
        }
        let (Ok(old_path), Ok(new_path)) = (before.path(), self.path()) else {
            return unchanged();
        };
        let change = Change {
            before,
            after: self,
            old_path: &old_path,
            new_path: &new_path,
            turns_round: runs_backwards(&successors, before.is_closed()),
            successors,
        };
        let landmark_at = Landmark::along(&old_path);
        let carry = |&t: &f64| {
            if is_reversal {
                Some(change.carry_reversed(t, landmark_at(t)))
            } else {
                change.carry(t, landmark_at(t)).map(Place::t)
            }
        };
        parameters.iter().map(carry).collect()
    }

    /// Anchors alone can't tell: a loop of two knots keeps them, and so does a formula.
    pub(crate) fn is_reverse_of(&self, other: &Self) -> bool {
        let mut reversed = other.clone();
        reversed.reverse();
        *self == reversed && self != other
    }
}

/// Whether most of the anchors that are left come in the opposite order.
fn runs_backwards(successors: &[Option<usize>], closed: bool) -> bool {
    let mut left: Vec<usize> = successors.iter().copied().flatten().collect();
    if closed {
        left.extend(left.first().copied());
    }
    let falls = left.array_windows().filter(|[a, b]| a > b).count();
    2 * falls > left.len().saturating_sub(1)
}

/// An edit that did more than move points.
struct Change<'a> {
    before: &'a Curve,
    after: &'a Curve,
    old_path: &'a Path,
    new_path: &'a Path,
    /// For each old anchor, its new index.
    successors: Vec<Option<usize>>,
    turns_round: bool,
}

impl<'a> Change<'a> {
    fn carry_reversed(&self, t: f64, landmark: Landmark) -> f64 {
        let mirrored = 1.0 - t;
        // A closed subdivision curve starts elsewhere once it is reversed.
        if landmark.is_at(self.new_path.at(mirrored).position()) {
            mirrored
        } else {
            landmark.reversed().find(self.new_path).t()
        }
    }

    fn carry(&self, t: f64, mut landmark: Landmark) -> Option<Place<'a>> {
        if self.turns_round {
            landmark = landmark.reversed();
        }
        let path = self.new_path;
        let Some(stretches) = self.replacement_of(self.old_path.at(t).segment_index()) else {
            let place = landmark.find(path);
            return (!self.is_cut_off(&landmark, place)).then_some(place);
        };
        let places = (stretches.into_iter())
            .filter(|segments| !segments.is_empty())
            .map(|segments| landmark.find_among(path, segments));
        let cost = |place: &Place| landmark.cost(*place, path);
        let best = places.min_by(|a, b| cost(a).total_cmp(&cost(b)));
        // Nothing replaces its segment, but it may have been on a knot that is left.
        best.or_else(|| Some(landmark.find(path)).filter(|place| landmark.is_at(place.position())))
    }

    /// The new segments between the nearest knots that are left on either side of an old
    /// one: two ranges, since they may lie across the seam. It is `None` if no knot
    /// tells.
    fn replacement_of(&self, segment: usize) -> Option<[Range<usize>; 2]> {
        let has_joints = |curve: &Curve| curve.kind().has_anchors_at_joints();
        if !has_joints(self.before) || !has_joints(self.after) {
            return None;
        }
        let (earlier, later) = self.successors.split_at_checked(segment + 1)?;
        let mut from = earlier.iter().rev().find_map(|&new| new);
        let mut to = later.iter().find_map(|&new| new);
        if self.before.is_closed() {
            from = from.or_else(|| later.iter().rev().find_map(|&new| new));
            to = to.or_else(|| earlier.iter().find_map(|&new| new));
        }
        if self.turns_round {
            std::mem::swap(&mut from, &mut to);
        }
        let count = self.after.segment_count();
        match (from, to) {
            (None, None) => None,
            (Some(from), Some(to)) if from < to => Some([from..to, 0..0]),
            _ => Some([from.unwrap_or(count)..count, 0..to.unwrap_or(0)]),
        }
    }

    /// Whether a landmark lies beyond a new end, at which `place` is. A conversion cuts
    /// nothing off, even if its ends are not quite the old ones.
    fn is_cut_off(&self, landmark: &Landmark, place: Place) -> bool {
        let is_end_of = |path: &Path| {
            let ends = [0.0, 1.0].map(|t| path.at(t).position());
            !path.is_closed() && ends.contains(&place.position())
        };
        self.before.kind() == self.after.kind()
            && is_end_of(self.new_path)
            && !is_end_of(self.old_path)
            && !landmark.is_at(place.position())
    }
}

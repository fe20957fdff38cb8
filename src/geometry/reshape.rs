//! Incremental rebuilding of a path after an edit: a diff of its segments, which also
//! maps old places to the new path.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use glam::{DAffine2, DVec2};

use super::{Bezier, Curve, CurveError, Path, Place, Segment};

/// How an edit changed a path: which segments are the same ones, and what they were
/// before.
#[derive(Clone, Debug)]
pub(crate) struct Reshape {
    before: Before,
    measured: usize,
}

/// What is kept of the path before the edit.
#[derive(Clone, Debug)]
enum Before {
    /// The old path, and for each of its segments the new one that it became, if any.
    Whole(Path, Vec<Option<usize>>),
    /// Only the old segments that were replaced in place, in order of index.
    Replaced(Vec<(usize, Segment)>),
}

impl Path {
    /// Makes this the path of `curve` under `transform`, measuring only segments that
    /// differ.
    ///
    /// # Errors
    /// As [`Curve::path`]. The path is then left as it was.
    pub(crate) fn reshape(
        &mut self,
        curve: &Curve,
        transform: DAffine2,
    ) -> Result<Reshape, CurveError> {
        let pieces = curve.pieces(transform)?;
        let old = self.segments();
        let new: Vec<&Bezier> = pieces.iter().map(|(bezier, _)| bezier).collect();
        let ends = |bezier: &Bezier| [hash_key(bezier.start()), hash_key(bezier.end())];
        let old_ends: Vec<_> = old.iter().map(|segment| ends(segment.bezier())).collect();
        let new_ends: Vec<_> = new.iter().map(|bezier| ends(bezier)).collect();
        // Reversal looks like an edit in place, but a kept parameter would be a
        // different place.
        let backwards = new_ends.iter().rev().map(|&[start, end]| [end, start]);
        let reversed = old_ends != new_ends && backwards.eq(old_ends.iter().copied());
        let successors = if reversed {
            vec![None; old.len()]
        } else {
            successors(&old_ends, &new_ends)
        };
        // A segment with the same ends may still have other inner control points.
        let mut unchanged = vec![None; new.len()];
        for (segment, successor) in old.iter().zip(&successors) {
            if let Some(index) = successor.filter(|&index| new[index] == segment.bezier()) {
                unchanged[index] = Some(segment);
            }
        }
        let measured = unchanged.iter().filter(|same| same.is_none()).count();
        let after = Path::from_pieces(pieces, curve.is_closed(), |index| unchanged[index])?;
        Ok(Reshape {
            before: Before::Whole(std::mem::replace(self, after), successors),
            measured,
        })
    }

    /// As [`Self::reshape`], where only `anchors` have changed since the path was made,
    /// and not `transform`.
    pub(crate) fn reshape_near(
        &mut self,
        curve: &Curve,
        transform: DAffine2,
        anchors: &[usize],
    ) -> Result<Reshape, CurveError> {
        let Some(beziers) = curve.segments_near(anchors, transform) else {
            return self.reshape(curve, transform);
        };
        let replaced = self.replace(beziers);
        Ok(Reshape {
            measured: replaced.len(),
            before: Before::Replaced(replaced),
        })
    }
}

impl Curve {
    /// For each anchor that the curve had before an edit, its index now, if it is still
    /// there.
    pub(crate) fn anchor_successors(&self, before: &[DVec2]) -> Vec<Option<usize>> {
        let old_keys: Vec<_> = before.iter().copied().map(hash_key).collect();
        let new_keys: Vec<_> = self.anchors().map(hash_key).collect();
        let found = successors(&old_keys, &new_keys);
        // If the count is the same and an old position is gone, anchors were moved and
        // keep their indices, even if one landed where another was.
        let moved = before.len() == self.anchor_count() && found.contains(&None);
        if moved {
            (0..before.len()).map(Some).collect()
        } else {
            found
        }
    }
}

fn hash_key(point: DVec2) -> [u64; 2] {
    // Adding zero makes −0 and 0 one key.
    (point + 0.0).to_array().map(f64::to_bits)
}

/// For each old item, the index of the new one that it became. Items pair up by value,
/// unless the edit only changed some in place.
fn successors<K: Eq + Hash>(old: &[K], new: &[K]) -> Vec<Option<usize>> {
    let stayed = |index: usize| old.get(index) == new.get(index);
    // Filled backwards, so that `pop` pairs equal items in order.
    let mut shifted: HashMap<&K, Vec<usize>> = HashMap::new();
    for index in (0..new.len()).rev().filter(|&index| !stayed(index)) {
        shifted.entry(&new[index]).or_default().push(index);
    }
    let by_value: Vec<_> = (0..old.len())
        .map(|i| {
            if stayed(i) {
                Some(i)
            } else {
                shifted.get_mut(&old[i])?.pop()
            }
        })
        .collect();
    let in_place = old.len() == new.len()
        && by_value
            .iter()
            .enumerate()
            .all(|(i, to)| to.is_none_or(|to| to == i));
    if in_place {
        (0..old.len()).map(Some).collect()
    } else {
        by_value
    }
}

impl Reshape {
    /// How many segments had to be measured again.
    pub fn measured_segments(&self) -> usize {
        self.measured
    }

    /// The place on `after` that corresponds to `distance` along the old path.
    ///
    /// A place keeps its parameter on a segment that is still there, so it moves only
    /// as far as the curve under it does. On a segment that was split, deleted or
    /// reversed it goes to the nearest point of what replaced that segment.
    pub fn carry<'a>(&self, distance: f64, after: &'a Path) -> Place<'a> {
        match &self.before {
            Before::Whole(before, successors) => {
                carry_to_successor(before.at_distance(distance), successors, after)
            }
            Before::Replaced(replaced) => carry_past_replaced(distance, replaced, after),
        }
    }
}

fn carry_past_replaced<'a>(
    distance: f64,
    replaced: &[(usize, Segment)],
    after: &'a Path,
) -> Place<'a> {
    let started = replaced.partition_point(|(_, old)| old.distance_range().start <= distance);
    let Some((index, old)) = replaced[..started].last() else {
        // Before the first change, distances are what they were.
        return after.at_distance(distance);
    };
    let Range { start, end } = old.distance_range();
    if distance <= end {
        let local_t = old.table.t_at(old.bezier(), distance - start);
        Place::new(after, *index, local_t)
    } else {
        // On an unchanged segment, it stays as far past the last changed one.
        let new_end = after.segments()[*index].distance_range().end;
        after.at_distance(new_end + (distance - end))
    }
}

fn carry_to_successor<'a>(
    place: Place,
    successors: &[Option<usize>],
    after: &'a Path,
) -> Place<'a> {
    let index = place.segment_index();
    let count = after.segments().len();
    if let Some(successor) = successors[index].filter(|&successor| successor < count) {
        return Place::new(after, successor, place.local_t());
    }
    // What replaced the segment lies between the nearest survivors on either side.
    let survivor_before = successors[..index].iter().rev().find_map(|&to| to);
    let survivor_after = successors[index..].iter().find_map(|&to| to);
    let from = survivor_before.map_or(0, |survivor| survivor + 1);
    let to = survivor_after.unwrap_or(count);
    let replacement = if from < to && to <= count {
        from..to
    } else {
        0..count
    };
    after.nearest_among(replacement, place.position())
}

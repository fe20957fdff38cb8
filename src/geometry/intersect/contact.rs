//! What the search finds, before it is merged into answers.

use glam::{DVec2, dvec2};
use smallvec::SmallVec;

use super::pair::Span;
use crate::geometry::Bounds;

/// A part of a zone. Pairs of parameters are points: x on the first curve, and y on the
/// second.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    /// A box around the part.
    pub zone: Bounds,
    /// The best pair in it.
    pub at: DVec2,
    /// The least distance between the curves in it.
    pub gap: f64,
    pub rank: Rank,
}

pub(super) type Contacts = SmallVec<[Contact; 9]>;

/// How good a claim a contact has to stand for its whole zone, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The curves are merely close.
    Near,
    /// The gap is zero, and so are this many of its derivatives.
    Root(usize),
    /// One curve has an end or a cusp there.
    Landmark,
    /// Both have.
    Landmarks,
}

impl Contact {
    pub fn new([a, b]: [Span; 2], at: DVec2, gap: f64, rank: Rank) -> Self {
        Self {
            zone: Bounds {
                min: dvec2(a.min, b.min),
                max: dvec2(a.max, b.max),
            },
            at,
            gap,
            rank,
        }
    }

    /// Whether it is a crossing that is clear of ends, and too narrow for a cusp or a
    /// tangency.
    pub fn is_plain(&self) -> bool {
        const NARROW: f64 = 1e-10;
        let zone = self.zone;
        zone.size().max_element() < NARROW
            && zone.min.min_element() > 0.0
            && zone.max.max_element() < 1.0
    }

    pub fn span(&self, side: usize) -> Span {
        Span {
            min: self.zone.min[side],
            max: self.zone.max[side],
        }
    }
}

/// Gives each of `count` items a number that it shares with just those to which it is
/// connected by touching boxes. An item may have several boxes.
pub(super) fn connect(
    count: usize,
    boxes: impl Iterator<Item = (usize, Bounds)>,
) -> SmallVec<[usize; 9]> {
    fn root(parents: &mut [usize], mut item: usize) -> usize {
        while parents[item] != item {
            parents[item] = parents[parents[item]];
            item = parents[item];
        }
        item
    }
    let mut parents: SmallVec<[usize; 9]> = (0..count).collect();
    let mut boxes: SmallVec<[_; 9]> = boxes.collect();
    boxes.sort_unstable_by(|a, b| a.1.min.x.total_cmp(&b.1.min.x));
    for (index, &(item, zone)) in boxes.iter().enumerate() {
        let abreast = boxes[index + 1..]
            .iter()
            .take_while(|later| later.1.min.x <= zone.max.x);
        for &(other, _) in abreast.filter(|later| later.1.intersects(zone)) {
            let joined = root(&mut parents, other);
            parents[joined] = root(&mut parents, item);
        }
    }
    (0..count).map(|item| root(&mut parents, item)).collect()
}

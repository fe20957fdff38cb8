//! Contacts: the candidate intersections that clipping finds, before they are merged.

use glam::{DVec2, dvec2};

use super::ShortList;
use super::interval::Interval;
use crate::geometry::Bounds;

/// A zone narrower than this in both parameters is too narrow for a cusp or a tangency,
/// which rounding widens to about the square root of the tolerance.
const SIMPLE_ZONE_WIDTH: f64 = 1e-10;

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

pub(super) type Contacts = ShortList<Contact>;

/// How well a contact represents its whole zone, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// The curves are merely close.
    Near,
    /// The gap is zero, and so are this many of its derivatives.
    Root(usize),
    /// One curve has an end or a cusp there.
    OneBreakpoint,
    /// Both have.
    TwoBreakpoints,
}

impl Contact {
    pub fn new([a, b]: [Interval; 2], at: DVec2, gap: f64, rank: Rank) -> Self {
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
    pub fn is_simple_crossing(&self) -> bool {
        let zone = self.zone;
        zone.size().max_element() < SIMPLE_ZONE_WIDTH
            && zone.min.min_element() > 0.0
            && zone.max.max_element() < 1.0
    }

    pub fn interval(&self, side: usize) -> Interval {
        Interval {
            min: self.zone.min[side],
            max: self.zone.max[side],
        }
    }
}

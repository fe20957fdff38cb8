//! The merges that knot removal tries, and an initial guess at the knots for each.

use super::node::{Cubics, Node};
use super::source::Source;
use crate::geometry::{DVec2, Join, Point};

/// Replaces some neighbouring cubics by fewer.
#[derive(Clone, Copy)]
pub struct Merge {
    pub old_cubics: usize,
    pub new_cubics: usize,
    /// How many more cubics on each side may move to make up for it.
    pub margin: usize,
    /// Whether to space the new knots evenly along the source. The uneven spacing of
    /// the old ones may be a local minimum.
    pub resample: bool,
}

/// Those that are cheap and remove most come first. Wide ones gather spare tolerance
/// that is too thinly spread for narrow ones.
pub const MERGES: [Merge; 9] = [
    Merge::new(8, 4, 1),
    Merge::new(2, 1, 1),
    Merge::new(3, 2, 2),
    Merge::new(2, 1, 3),
    Merge::new(3, 1, 2),
    Merge::new(4, 3, 1),
    Merge::new(5, 4, 2),
    Merge::new(WIDE, WIDE - 1, 2),
    Merge {
        resample: true,
        ..Merge::new(2 * WIDE, 2 * WIDE - 1, 1)
    },
];
/// A merge of at least this many cubics is wide.
const WIDE: usize = 10;

/// The step of the central difference that gives an inner knot's tangent, as a fraction
/// of a new cubic.
const CENTRAL_STEP: f64 = 0.25;
/// The step of the one-sided difference at an end. It is shorter, being less accurate.
const ONE_SIDED_STEP: f64 = 0.125;

impl Merge {
    pub const fn new(old_cubics: usize, new_cubics: usize, margin: usize) -> Self {
        Self {
            old_cubics,
            new_cubics,
            margin,
            resample: false,
        }
    }

    /// A wide merge that starts at a pinned knot takes the cubics up to the next one,
    /// if those are fewer. `ahead` are the knots from its start on.
    pub fn shortened_for(self, ahead: &[Node]) -> Self {
        if self.old_cubics < WIDE || !ahead[0].pinned {
            return self;
        }
        let mut inner_knots = ahead.iter().take(self.old_cubics).skip(1);
        match inner_knots.position(|node| node.pinned) {
            Some(free_knots @ 1..) => Self {
                old_cubics: free_knots + 1,
                new_cubics: free_knots,
                ..self
            },
            _ => self,
        }
    }

    /// Knots to replace `old`. They divide its parameter evenly, or its length if the
    /// merge resamples.
    pub fn initial_guess(self, old: &[Node], source: &Source, join: Join) -> Vec<Node> {
        let cubics = Cubics::new(old);
        let mut first = old[0];
        let mut last = old[self.old_cubics];
        let arc_length_at = |fraction: f64| {
            old[0]
                .arc_length
                .mix(old[self.old_cubics].arc_length, fraction)
        };
        let point_at = |fraction: f64| {
            if self.resample {
                source.at(arc_length_at(fraction)).position
            } else {
                cubics.position(fraction * self.old_cubics as f64)
            }
        };
        // The fraction of the whole that each new cubic covers.
        let stride = (self.new_cubics as f64).recip();

        let inner_node = |index: usize| {
            let fraction = index as f64 * stride;
            let position = point_at(fraction);
            // A handle is a third of the derivative.
            let step = CENTRAL_STEP * stride;
            let difference = point_at(fraction + step) - point_at(fraction - step);
            let handle = difference / (3.0 * 2.0 * CENTRAL_STEP);
            let arc_length = if self.resample {
                arc_length_at(fraction)
            } else {
                let cubic = index * self.old_cubics / self.new_cubics;
                let from = old[cubic].arc_length;
                let to = old[cubic + 1].arc_length;
                source.nearest(from, to, position).arc_length
            };
            let mut node = Node::new(position, handle, join, arc_length);
            node.enforce_join(source.rounding);
            node
        };

        let end_handle = |old_handle: DVec2, from: f64, to: f64| {
            if self.resample {
                (point_at(to) - point_at(from)) * (3.0 * ONE_SIDED_STEP).recip()
            } else {
                old_handle * (self.old_cubics as f64 * stride)
            }
        };
        // An end's handle may change only if no other cubic depends on it: at a corner,
        // or at the seam of a loop that is merged whole.
        let is_whole = first.arc_length == 0.0 && last.arc_length == source.length();
        let step = ONE_SIDED_STEP * stride;
        if is_whole || first.join == Join::Corner {
            first.handle_out = end_handle(first.handle_out, 0.0, step);
        }
        if is_whole || last.join == Join::Corner {
            last.handle_in = end_handle(last.handle_in, 1.0 - step, 1.0);
        }
        let inner = (1..self.new_cubics).map(inner_node);
        [first].into_iter().chain(inner).chain([last]).collect()
    }
}

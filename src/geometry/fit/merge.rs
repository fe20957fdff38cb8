//! Ways to do with fewer cubics, and a first guess at the knots for each.

use super::node::{Cubics, Node};
use super::source::Source;
use crate::geometry::{DVec2, Join, Point};

/// Puts `into` cubics in place of `cubics`, and lets `margin` more on each side make up
/// for it.
#[derive(Clone, Copy)]
pub struct Merge {
    pub cubics: usize,
    pub into: usize,
    pub margin: usize,
    /// Whether to forget the old knots, whose uneven spacing may be a dead end.
    pub afresh: bool,
}

/// Cheap and bold ones first. Wide ones gather slack that is too thinly spread for
/// narrow ones.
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
        afresh: true,
        ..Merge::new(2 * WIDE, 2 * WIDE - 1, 1)
    },
];
const WIDE: usize = 10;

impl Merge {
    pub const fn new(cubics: usize, into: usize, margin: usize) -> Self {
        Self {
            cubics,
            into,
            margin,
            afresh: false,
        }
    }

    /// A wide merge that starts at a pinned knot takes the cubics up to the next, if
    /// those are fewer.
    pub fn cut_to(self, ahead: &[Node]) -> Self {
        match ahead
            .iter()
            .take(self.cubics)
            .skip(1)
            .position(|node| node.pinned)
        {
            Some(into @ 1..) if ahead[0].pinned && self.cubics >= WIDE => Self {
                cubics: into + 1,
                into,
                ..self
            },
            _ => self,
        }
    }

    /// Knots to replace `span`. They share out its parameter evenly, or afresh its
    /// length.
    pub fn guess(self, span: &[Node], source: &Source, join: Join) -> Vec<Node> {
        let cubics = Cubics::new(span);
        let station_at = |share: f64| span[0].station.mix(span[self.cubics].station, share);
        let point_at = |share: f64| match self.afresh {
            true => source.at(station_at(share)),
            false => cubics.at(share * self.cubics as f64)[0],
        };
        let stride = (self.into as f64).recip();
        let node = |index: usize| {
            let share = index as f64 * stride;
            let (at, old) = (point_at(share), index * self.cubics / self.into);
            let handle = (point_at(share + stride / 4.0) - point_at(share - stride / 4.0)) / 1.5;
            let station = match self.afresh {
                true => station_at(share),
                false => {
                    source
                        .nearest(span[old].station, span[old + 1].station, at)
                        .0
                }
            };
            let mut node = Node::new(at, handle, join, station);
            node.mend(source.rounding);
            node
        };
        let (mut first, mut last) = (span[0], span[self.cubics]);
        // An end's handle is its own if it is a corner, or the seam of a loop that is
        // merged whole.
        let whole = first.station == 0.0 && last.station == source.length();
        let handle = |old: DVec2, from: f64, to: f64| match self.afresh {
            true => (point_at(to) - point_at(from)) * (8.0 / 3.0),
            false => old * (self.cubics as f64 * stride),
        };
        if whole || first.join == Join::Corner {
            first.leaving = handle(first.leaving, 0.0, stride / 8.0);
        }
        if whole || last.join == Join::Corner {
            last.arriving = handle(last.arriving, 1.0 - stride / 8.0, 1.0);
        }
        [first]
            .into_iter()
            .chain((1..self.into).map(node))
            .chain([last])
            .collect()
    }
}

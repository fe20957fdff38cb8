//! Sampling for many travellers that are each on a path of their own.
//!
//! A table for each path would be out of the cache at every lookup. So a traveller carries a
//! copy of its segment and of the one span that it is on, and reads another only when it
//! leaves that.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use glam::DVec2;

use super::spans::{Quintic, SpanTable};
use crate::geometry::Path;
use crate::geometry::cubic::Cubic;

/// How far a place may be off along its segment, as a share of that one's length. Ten times
/// finer makes half as many spans again.
const RELATIVE_TOLERANCE: f64 = 1e-9;

/// The spans of one path's segments, each tabulated when it is first needed.
#[derive(Debug, Default)]
pub(crate) struct PieceCache(OnceLock<Box<[OnceLock<Arc<[PieceSpan]>>]>>);

/// A span, and the distance along the path at which it starts.
#[derive(Clone, Copy, Debug)]
struct PieceSpan {
    start: f64,
    quintic: Quintic,
}

/// A segment of a path that needs no path to be sampled, at distances that change little.
#[derive(Clone, Debug)]
pub(crate) struct PathPiece {
    distances: Range<f64>,
    origin: DVec2,
    cubic: Cubic<DVec2>,
    trusted_speed: f64,
    spans: Arc<[PieceSpan]>,
    /// The span of the last lookup, with its index and its end.
    span: PieceSpan,
    index: usize,
    span_end: f64,
}

impl PieceCache {
    /// The piece of `path` at a distance, unless its segment is more than a cubic.
    pub fn piece_at(&self, path: &Path, distance: f64) -> Option<PathPiece> {
        let segments = path.segments();
        let started = segments.partition_point(|it| it.distance_range().start <= distance);
        let index = started.checked_sub(1)?;
        let segment = &segments[index];
        let cubic = Cubic::up_to_cubic(segment.bezier())?;

        let tables = (self.0).get_or_init(|| segments.iter().map(|_| OnceLock::new()).collect());
        let spans = tables.get(index)?.get_or_init(|| {
            let table = SpanTable::of(path, index..started, RELATIVE_TOLERANCE * segment.length());
            let quintics = table.spans.iter().map(|span| span.quintic);
            let span = |(start, quintic)| PieceSpan { start, quintic };
            table
                .starts
                .iter()
                .copied()
                .zip(quintics)
                .map(span)
                .collect()
        });
        let distances = segment.distance_range();
        // A traveller comes in at one end or the other.
        let is_near_end = distance > distances.start.midpoint(distances.end);
        let index = if is_near_end {
            spans.len().checked_sub(1)?
        } else {
            0
        };
        Some(PathPiece {
            distances,
            origin: segment.bezier().start(),
            cubic,
            trusted_speed: segment.trusted_speed,
            span: *spans.get(index)?,
            spans: spans.clone(),
            index,
            span_end: f64::NEG_INFINITY,
        })
    }
}

impl PathPiece {
    /// The position and the unit tangent at a distance along the path, if that is on this
    /// piece. A knot or a cusp is not, since only the path knows its tangent.
    #[inline(always)]
    pub fn at_distance(&mut self, distance: f64) -> Option<(DVec2, DVec2)> {
        if !(self.span.start..self.span_end).contains(&distance) {
            self.find_span(distance)?;
        }
        let t = self.span.quintic.t_at(distance - self.span.start);
        let velocity = self.cubic.velocity(t);
        let speed = velocity.length();
        let is_regular = 0.0 < t && t < 1.0 && speed > self.trusted_speed;
        is_regular.then(|| (self.origin + self.cubic.offset(t), velocity / speed))
    }

    /// Walks to the span at a distance, which is most often the next.
    fn find_span(&mut self, distance: f64) -> Option<()> {
        if !self.distances.contains(&distance) {
            return None;
        }
        let end_of = |index: usize| {
            let next = self.spans.get(index + 1);
            next.map_or(self.distances.end, |next| next.start)
        };
        let mut index = self.index;
        while index > 0 && distance < self.spans[index].start {
            index -= 1;
        }
        while distance >= end_of(index) {
            index += 1;
        }
        self.span_end = end_of(index);
        self.span = self.spans[index];
        self.index = index;
        Some(())
    }
}

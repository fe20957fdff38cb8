//! Fast arc-length parameterisation: a lookup table of quintics for `t` by distance,
//! indexed by buckets of equal length.

mod pieces;
mod quintic;
mod spans;

use std::hint::cold_path;

use glam::DVec2;

use super::{Path, Place, Point};
pub(crate) use pieces::{PathPiece, PieceCache};
use spans::{Span, SpanTable};

/// How many starts a lookup reads before it falls back on binary search. With a bucket
/// for each span, few buckets hold this many.
const SCAN_LENGTH: usize = 4;

/// A [`Path`] with an arc-length lookup table that finds the place at a distance
/// quickly, to within a tolerance.
///
/// A place is always exactly on the path, with the path's own tangent. Only its
/// distance along the path is approximate.
///
/// ```
/// use curveyard::geometry::{Curve, Sampler, dvec2};
///
/// let points = vec![dvec2(0.0, 0.0), dvec2(50.0, 100.0), dvec2(100.0, 0.0)];
/// let arch = Curve::Bezier(points).path()?;
/// let sampler = Sampler::new(arch, 1e-3);
/// assert!((sampler.at_distance(40.0).distance() - 40.0).abs() <= 1e-3);
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[doc(alias = "LUT", alias = "arc-length table")]
#[derive(Clone, Debug)]
pub struct Sampler<P = DVec2> {
    path: Path<P>,
    spans: Vec<Span>,
    /// The distance at which each span starts, padded with [`SCAN_LENGTH`] infinities.
    starts: Vec<f64>,
    /// The path is cut into buckets of equal length. For each, how many spans start in
    /// earlier ones.
    buckets: Vec<u32>,
    buckets_per_unit: f64,
    length: f64,
}

impl<P: Point> Sampler<P> {
    /// Tabulates `path`. A tolerance below 1e-12 of a segment's length counts as that.
    pub fn new(path: Path<P>, tolerance: f64) -> Self {
        let SpanTable { spans, mut starts } =
            SpanTable::of(&path, 0..path.segments().len(), tolerance);
        let buckets_per_unit = spans.len() as f64 / path.length();
        // Count the starts in each bucket, one place on, and take prefix sums.
        let mut buckets = vec![0; spans.len() + 2];
        for start in &starts {
            buckets[rounded(start * buckets_per_unit) + 1] += 1;
        }
        let mut earlier = 0;
        for bucket in &mut buckets {
            earlier += *bucket;
            *bucket = earlier;
        }
        starts.extend([f64::INFINITY; SCAN_LENGTH]);
        Self {
            length: path.length(),
            path,
            spans,
            starts,
            buckets,
            buckets_per_unit,
        }
    }

    /// The path that it samples.
    pub fn path(&self) -> &Path<P> {
        &self.path
    }

    /// As [`Path::at_distance`], but the place may be off along the path by the
    /// tolerance. It is never on the wrong side of a knot or a gap, and the ends are
    /// exact.
    #[inline(always)]
    pub fn at_distance(&self, distance: f64) -> Place<'_, P> {
        if let Some(end) = self.path.clamped_end(distance, self.length) {
            return end;
        }
        let index = self.span_at(distance);
        let span = &self.spans[index];
        Place::new(
            &self.path,
            span.segment,
            span.quintic.t_at(distance - self.starts[index]),
        )
    }

    /// Looks up a small batch. Each pair comes in with a distance second, and leaves as
    /// the index of a segment and its own `t` there.
    #[cfg(feature = "ecs")]
    pub(crate) fn at_distances(&self, places: &mut [(usize, f64)]) {
        let end = |distance| self.path.clamped_end(distance, self.length);
        for (span, distance) in &mut *places {
            *span = if end(*distance).is_none() {
                self.span_at(*distance)
            } else {
                0
            };
        }
        // Prefetch. A fine table is mostly out of the cache, and a loop that only reads
        // lets the misses overlap.
        let spans = places.iter().filter_map(|&(span, _)| self.spans.get(span));
        std::hint::black_box(spans.fold(0, |all, span| all ^ span.segment));
        for place in places {
            let (index, distance) = *place;
            *place = match end(distance) {
                Some(end) => (end.segment_index(), end.local_t()),
                None => {
                    let span = &self.spans[index];
                    (
                        span.segment,
                        span.quintic.t_at(distance - self.starts[index]),
                    )
                }
            };
        }
    }

    /// The span at a distance between the path's ends.
    #[inline(always)]
    fn span_at(&self, distance: f64) -> usize {
        let bucket = rounded(distance * self.buckets_per_unit);
        // Positive floats are in the order of their bits, which are quicker to compare.
        let has_started = |start: &f64| start.to_bits() <= distance.to_bits();
        let earlier = self.buckets[bucket] as usize;
        let next = &self.starts[earlier..earlier + SCAN_LENGTH];
        let started = if has_started(&next[SCAN_LENGTH - 1]) {
            cold_path();
            self.starts[earlier..self.buckets[bucket + 1] as usize].partition_point(has_started)
        } else {
            next[..SCAN_LENGTH - 1]
                .iter()
                .filter(|start| has_started(start))
                .count()
        };
        earlier + started - 1
    }
}

/// Rounds to the nearest whole number without a conversion: adding 2⁵² leaves no room
/// for a fraction, so the number is in the sum's low bits.
#[inline(always)]
fn rounded(value: f64) -> usize {
    (value + f64::EPSILON.recip()).to_bits() as u32 as usize
}

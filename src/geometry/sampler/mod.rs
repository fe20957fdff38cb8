//! Places at many distances along one path, from a table.

mod spans;

use std::hint::cold_path;

use glam::DVec2;

use super::{Path, Place, Point};
use spans::Span;

/// With a bucket for each span, few hold the starts of this many.
const SCAN_LENGTH: usize = 4;

/// A [`Path`] with a table that finds the place at a distance quickly, to within a
/// tolerance.
///
/// A place is always exactly on the path, with the path's own tangent. Only its
/// distance along the path is approximate.
///
/// ```
/// use curveyard::geometry::{Curve, Sampler, dvec2};
///
/// let arch = Curve::Bezier(vec![dvec2(0.0, 0.0), dvec2(50.0, 100.0), dvec2(100.0, 0.0)]).path()?;
/// let sampler = Sampler::new(arch, 1e-3);
/// assert!((sampler.at_distance(40.0).distance() - 40.0).abs() <= 1e-3);
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sampler<P = DVec2> {
    path: Path<P>,
    spans: Vec<Span>,
    /// The distance at which each span starts, and then a few that are infinite.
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
        let (spans, mut starts) = spans::cover(&path, tolerance);
        let buckets_per_unit = spans.len() as f64 / path.length();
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
            span.t_at(distance - self.starts[index]),
        )
    }

    /// Overwrites a few pairs, whose second is a distance, with the segment and its own
    /// `t` there.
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
        // A fine table is mostly out of the cache. A loop that only fetches waits for
        // all spans at once.
        let spans = places.iter().filter_map(|&(span, _)| self.spans.get(span));
        std::hint::black_box(spans.fold(0, |all, span| all ^ span.segment));
        for place in places {
            let (index, distance) = *place;
            *place = match end(distance) {
                Some(end) => (end.segment_index(), end.local_t()),
                None => (
                    self.spans[index].segment,
                    self.spans[index].t_at(distance - self.starts[index]),
                ),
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

/// The nearest whole number, from the last bits of a sum that has no room for a
/// fraction.
#[inline(always)]
fn rounded(value: f64) -> usize {
    (value + f64::EPSILON.recip()).to_bits() as u32 as usize
}

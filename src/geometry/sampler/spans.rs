//! Adaptive subdivision of a path into spans, on each of which one quintic gives `t` by
//! distance to within a tolerance.

use std::hint::cold_path;
use std::ops::Range;

use fearless_simd::{dispatch, f64x8, prelude::*};

use super::quintic::{QuinticFits, SimdSegment, evaluate};
use crate::geometry::limits::SMALLEST_LENGTH;
use crate::geometry::simd::{LANE_INDICES, LANES, level};
use crate::geometry::{Path, Point, Segment};

/// No tolerance is finer than this share of a segment's length, which is known no
/// better.
const MIN_RELATIVE_TOLERANCE: f64 = 1e-12;
/// A range that fails is cut into this many times the parts that should just suffice,
/// so that few of them fail again.
const SAFETY_FACTOR: f64 = 1.08;
/// A guess at the spans for each row of a length table. It only sizes the allocation.
const SPANS_PER_BREAKPOINT: usize = 4;
/// How strongly the parts of a range shorten towards its slower end, where `t` is
/// harder to fit. Below 1, no part is empty.
const GRADING: f64 = 2.0 / 3.0;

/// A stretch of one segment. It fills one cache line.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(super) struct Span {
    pub segment: usize,
    pub quintic: Quintic,
}

/// A segment's `t` along one span.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quintic {
    inverse_length: f64,
    /// In powers of the share of the span's length.
    coefficients: [f64; 6],
}

impl Quintic {
    /// The segment's `t` at a distance from the span's start.
    #[inline(always)]
    pub fn t_at(&self, distance: f64) -> f64 {
        let t = evaluate(self.coefficients, distance * self.inverse_length);
        if 0.0 < t && t < 1.0 {
            return t;
        }
        cold_path();
        // A span of no length gives NaN, and is only ever found at the end of its
        // segment.
        if t <= 0.0 { 0.0 } else { 1.0 }
    }
}

/// The spans of some segments of a path, in order.
#[derive(Debug)]
pub(super) struct SpanTable {
    pub spans: Vec<Span>,
    /// The distance along the path at which each starts.
    pub starts: Vec<f64>,
}

impl SpanTable {
    pub fn of<P: Point>(path: &Path<P>, indices: Range<usize>, tolerance: f64) -> Self {
        let segments = &path.segments()[indices.clone()];
        let tolerance = tolerance.max(SMALLEST_LENGTH);
        let likely_spans = |segment: &Segment<P>| {
            let breakpoints = segment.table.breakpoints();
            breakpoints.map_or(1, |breakpoints| SPANS_PER_BREAKPOINT * breakpoints.len())
        };
        let capacity = segments.iter().map(likely_spans).sum();
        let mut table = Self {
            spans: Vec::with_capacity(capacity),
            starts: Vec::with_capacity(capacity),
        };
        let mut cuts = Vec::new();
        dispatch!(level(), simd => {
            for (index, segment) in indices.zip(segments) {
                if segment.length() > 0.0 {
                    table.push_segment(simd, index, segment, tolerance, &mut cuts);
                }
            }
        });
        table
    }

    /// Appends the spans of one segment. `cuts` is scratch space.
    #[inline(always)]
    fn push_segment<S: Simd, P: Point>(
        &mut self,
        simd: S,
        index: usize,
        segment: &Segment<P>,
        tolerance: f64,
        cuts: &mut Vec<f64>,
    ) {
        let distances = segment.distance_range();
        let Some(breakpoints) = segment.table.breakpoints() else {
            // On a line, `t` is the share of the length.
            self.spans.push(Span {
                segment: index,
                quintic: Quintic {
                    inverse_length: segment.length().recip(),
                    coefficients: [0.0, 1.0, 0.0, 0.0, 0.0, 0.0],
                },
            });
            self.starts.push(distances.start);
            return;
        };
        let tolerance = tolerance.max(MIN_RELATIVE_TOLERANCE * segment.length());
        let curve = SimdSegment::new(simd, segment.bezier());
        let mut covered = 0.0;
        // A stack of the ends of the ranges that are still to do, with the next on top.
        // The padding under them lets every load fill all lanes.
        cuts.clear();
        cuts.extend([1.0; LANES - 1]);
        cuts.extend(breakpoints.iter().rev().map(|row| row.t));
        while cuts.len() > LANES {
            let top = cuts.len();
            let count = LANES.min(top - LANES);
            let from = f64x8::from_slice(simd, &cuts[top - LANES..]).reverse();
            let to = f64x8::from_slice(simd, &cuts[top - LANES - 1..top - 1]).reverse();
            let fits = QuinticFits::new(&curve, from, to, tolerance);
            // Spans must stay in order, so only those before the first failure are
            // kept.
            let done = count.min(fits.accepted.trailing_ones() as usize);
            for lane in 0..done {
                self.spans.push(Span {
                    segment: index,
                    quintic: Quintic {
                        inverse_length: fits.inverse_length[lane],
                        coefficients: std::array::from_fn(|power| fits.quintic[power][lane]),
                    },
                });
                self.starts
                    .push(distances.end.min(distances.start + covered));
                covered += fits.length[lane];
            }
            // The rest go back on the stack: whole if they passed, and else in parts.
            cuts.truncate(top - count);
            for lane in (done..count).rev() {
                let passed = fits.accepted >> lane & 1 == 1;
                let parts = if passed {
                    1
                } else {
                    parts_for(fits.error_ratio[lane])
                };
                push_parts(
                    simd,
                    cuts,
                    [from[lane], to[lane]],
                    parts,
                    fits.slowdown[lane],
                );
            }
        }
    }
}

/// How many parts get rid of an error of `error_ratio` tolerances. A quintic's error
/// falls with the sixth power of its range.
#[inline(always)]
fn parts_for(error_ratio: f64) -> usize {
    // The bits of a float are nearly its logarithm.
    let sixth_root = f64::from_bits(error_ratio.to_bits() / 6 + 1_f64.to_bits() / 6 * 5);
    usize::from((SAFETY_FACTOR * sixth_root) as u8).max(1) + 1
}

/// Pushes the start of each part of a range, so that the first ends on top. The parts
/// are shorter at the slower end.
#[inline(always)]
fn push_parts<S: Simd>(
    simd: S,
    cuts: &mut Vec<f64>,
    [from, to]: [f64; 2],
    parts: usize,
    slowdown: f64,
) {
    let top = cuts.len() + parts;
    while cuts.len() < top {
        let part_indices = -f64x8::load_array(simd, LANE_INDICES) + (top - cuts.len() - 1) as f64;
        let even = part_indices * (parts as f64).recip();
        let graded = even + (even - even * even) * (GRADING * slowdown);
        cuts.extend_from_slice((graded * (to - from) + from).as_slice());
    }
    cuts.truncate(top);
}

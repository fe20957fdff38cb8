//! Cutting a road into stretches, so that a change rebuilds only those that it touches.
//!
//! Cuts are in the middle of segments, where the path is fairly straight. So each corner
//! and each tight bend is within one stretch, and that depends on no segments but its own.

use std::ops::Range;

use glam::DVec2;

use super::Widths;
use super::dashes::Dashes;
use super::widths::PartWidths;
use crate::geometry::{Bounds, Path, Side};
#[cfg(feature = "draw")]
use {super::widths::ROUNDING, crate::geometry::Bezier};

/// How many segments a stretch has, where the path allows a cut.
const SEGMENTS: usize = 4;
/// A path that would need more stretches gets longer ones, since each is a mesh to draw.
const MAX_STRETCHES: usize = 128;
/// Near a cut, the path turns by no more radians than this in a quarter of its width.
const MAX_TURN_AT_CUT: f64 = 0.5;
/// Where a road is narrower than this share of its greatest width, its image is squeezed
/// instead of scaled. Else a taper to a point would hold endless repeats.
const MIN_IMAGE_SCALE: f64 = 1.0 / 16.0;

/// A part of one run of a road. Its distances are from its own start.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    /// The run's segments.
    run: Range<usize>,
    /// The halves of segments that it covers, counted from the run's start and on round
    /// the seam of a loop.
    halves: Range<usize>,
    pub(super) widths: PartWidths,
    /// Whether the road starts, and ends, with it.
    pub(super) is_capped: [bool; 2],
    /// How far into the pattern of dashes it starts.
    pub(super) dash_phase: f64,
    /// The normal that its end turns to, where a dash goes on through a loop's seam.
    pub(super) seam_normal: Option<DVec2>,
    /// Of its segments.
    pub(super) bounds: Bounds,
    /// The advance from the run's start to its own.
    start_advance: f64,
    /// The advance of the whole run, if that is a loop.
    loop_advance: Option<f64>,
}

impl Stretch {
    /// Tells it from the others of its road, and stays the same through a drag.
    #[cfg(feature = "draw")]
    pub fn id(&self) -> usize {
        2 * self.run.start + self.halves.start
    }

    /// The index of each of its segments, and the part of that one's `t` that it covers.
    pub(super) fn pieces(&self) -> impl Iterator<Item = (usize, Range<f64>)> {
        let Range { start, end } = self.halves;
        (start / 2..end.div_ceil(2)).map(move |index| {
            let from = if 2 * index < start { 0.5 } else { 0.0 };
            let to = if 2 * index + 2 > end { 0.5 } else { 1.0 };
            (self.run.start + index % self.run.len(), from..to)
        })
    }

    #[cfg(feature = "draw")]
    pub fn beziers<'a>(&self, path: &'a Path) -> impl Iterator<Item = &'a Bezier> {
        self.pieces()
            .map(|(index, _)| path.segments()[index].bezier())
    }

    /// Whether the two have the same ribs, given the same [segments](Self::beziers) and
    /// style.
    #[cfg(feature = "draw")]
    pub fn is_like(&self, other: &Self) -> bool {
        self.halves == other.halves
            && self.is_capped == other.is_capped
            && self.seam_normal == other.seam_normal
            && self.widths.is_like(&other.widths)
            && (self.dash_phase - other.dash_phase).abs() <= ROUNDING * self.widths.length()
    }

    /// Lays an image that is `aspect` times as long as it is high. Returns the repeats for
    /// each unit of advance, and how far into a repeat the stretch is at `advance`.
    pub fn image_mapping(&self, aspect: f64, advance: f64) -> (f64, f64) {
        let scale = match self.loop_advance {
            Some(whole) if whole > 0.0 => (whole / aspect).round().max(1.0) / whole,
            _ => aspect.recip(),
        };
        let offset = (self.start_advance + advance) * scale;
        (scale, offset.rem_euclid(1.0))
    }
}

/// The stretches of a road, in order.
pub(super) fn cut(path: &Path, widths: &Widths, dashes: Option<&Dashes>) -> Vec<Stretch> {
    let widest = widths.widest();
    if widest == 0.0 {
        return Vec::new();
    }
    // A power of two, so that adding a segment seldom moves the cuts.
    let needed = path.segments().len().div_ceil(MAX_STRETCHES);
    let spacing = needed.next_power_of_two().max(SEGMENTS);
    let mut stretches = Vec::new();
    let mut first = 0;
    for segments in path.runs() {
        let last = &segments[segments.len() - 1];
        // An implicit curve's loops are runs of an open path.
        let is_one_of_many = segments.len() < path.segments().len();
        let run = Run {
            path,
            widths,
            widest,
            segments: first..first + segments.len(),
            distances: segments[0].distance_range().start..last.distance_range().end,
            is_loop: path.is_closed() || (is_one_of_many && last.leads_to(&segments[0])),
        };
        stretches.extend(run.stretches(spacing, dashes));
        first += segments.len();
    }
    stretches
}

struct Run<'a> {
    path: &'a Path,
    widths: &'a Widths,
    widest: f64,
    segments: Range<usize>,
    distances: Range<f64>,
    is_loop: bool,
}

impl Run<'_> {
    fn stretches(&self, spacing: usize, dashes: Option<&Dashes>) -> Vec<Stretch> {
        // Dashes start afresh at the seam, as in SVG.
        let crosses_seam = self.is_loop && dashes.is_none();
        let cuts = self.cuts(spacing, crosses_seam);
        let mut advance = advance_of(&self.widths_of(&(0..cuts[0])));
        let lead = advance;
        let mut stretches = Vec::new();
        for pair in cuts.windows(2) {
            let halves = pair[0]..pair[1];
            let start = self.distance_at(halves.start) - self.distances.start;
            let ends = [halves.start == 0, halves.end == 2 * self.segments.len()];
            let mut stretch = Stretch {
                run: self.segments.clone(),
                widths: self.widths_of(&halves),
                halves,
                is_capped: ends.map(|is_end| is_end && !crosses_seam),
                dash_phase: dashes.map_or(0.0, |dashes| dashes.phase_at(start)),
                seam_normal: dashes
                    .filter(|_| ends[1])
                    .and_then(|it| self.seam_normal(it)),
                bounds: Bounds::at(DVec2::ZERO),
                start_advance: advance,
                loop_advance: None,
            };
            let segments = self.path.segments();
            let bounds = stretch.pieces().map(|(index, _)| segments[index].bounds());
            stretch.bounds = bounds.reduce(Bounds::union).unwrap_or(stretch.bounds);
            advance += advance_of(&stretch.widths);
            stretches.push(stretch);
        }
        for stretch in &mut stretches {
            stretch.loop_advance = self.is_loop.then_some(advance - lead);
        }
        stretches
    }

    fn seam_normal(&self, dashes: &Dashes) -> Option<DVec2> {
        let length = self.distances.end - self.distances.start;
        let start = self.path.on_segment(self.segments.start, 0.0);
        let is_joined = self.is_loop && dashes.covers(length) && dashes.covers(0.0);
        is_joined
            .then(|| start.tangent(Side::Leaving))?
            .map(DVec2::perp)
    }

    /// Where stretches start and end, in halves of segments.
    fn cuts(&self, spacing: usize, crosses_seam: bool) -> Vec<usize> {
        let count = self.segments.len();
        // Where one segment won't do, one of the next few may.
        let cut_near = |index: usize| {
            let mut middles = (index..count.min(index + SEGMENTS)).map(|index| 2 * index + 1);
            middles.find(|&half| self.allows_cut(half))
        };
        let first = if crosses_seam { 0 } else { spacing };
        let mut cuts: Vec<_> = ((first..count).step_by(spacing).filter_map(cut_near)).collect();
        if !crosses_seam {
            cuts.insert(0, 0);
        } else if cuts.is_empty() {
            cuts.push(1);
        }
        cuts.push(cuts[0] + 2 * count);
        cuts
    }

    /// Whether the road is clear of its own folds there, for a width either way.
    fn allows_cut(&self, half: usize) -> bool {
        let middle = self.distance_at(half);
        let step = self.widths.at(middle) / 4.0;
        let Range { start, end } = self.distances;
        let direction = |steps: i32| {
            let mut distance = middle + f64::from(steps) * step;
            if self.is_loop {
                distance = start + (distance - start).rem_euclid(end - start);
            }
            self.path.at_distance(distance).tangent(Side::Leaving)
        };
        let directions: Option<Vec<_>> = (-4..=4).map(direction).collect();
        let is_gentle = |pair: &[DVec2]| pair[0].dot(pair[1]) > MAX_TURN_AT_CUT.cos();
        directions.is_some_and(|directions| directions.windows(2).all(is_gentle))
    }

    /// The path's distance after this many halves of the run, up to its end.
    fn distance_at(&self, halves: usize) -> f64 {
        if halves == 2 * self.segments.len() {
            return self.distances.end;
        }
        let index = self.segments.start + halves / 2;
        let local_t = (halves % 2) as f64 / 2.0;
        self.path.on_segment(index, local_t).distance()
    }

    fn widths_of(&self, halves: &Range<usize>) -> PartWidths {
        let lap = 2 * self.segments.len();
        let mut ranges = Vec::new();
        ranges.push(self.distance_at(halves.start)..self.distance_at(halves.end.min(lap)));
        if halves.end > lap {
            ranges.push(self.distances.start..self.distance_at(halves.end - lap));
        }
        self.widths.part(&ranges, MIN_IMAGE_SCALE * self.widest)
    }
}

fn advance_of(widths: &PartWidths) -> f64 {
    widths.advance_at(widths.length())
}

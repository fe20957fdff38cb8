//! The piecewise Bézier path that every kind of curve reduces to, with its arc-length
//! parameterisation.

use std::ops::Range;
use std::sync::OnceLock;

use glam::DVec2;

use super::arc_length::LengthTable;
use super::bvh::Bvh;
use super::hooks::tiny_handles;
use super::limits::{LARGEST_COORDINATE, check_range};
use super::slivers::{Slivers, may_be_near_short, short_segments};
use super::{Bezier, Bounds, CurveError, Place, Point};

/// Ends that are nearer than this, relative to their coordinates and their segments'
/// lengths, differ only by rounding.
const GAP_TOLERANCE: f64 = 1e-12;

/// A segment that is not measured yet, and the path's `t` at its end.
pub(crate) type Piece<P = DVec2> = (Bezier<P>, f64);

/// Gives each segment an equal share of `t`.
pub(super) fn equal_shares<P>(beziers: Vec<Bezier<P>>) -> Vec<Piece<P>> {
    let count = beziers.len() as f64;
    beziers
        .into_iter()
        .zip(1_u32..)
        .map(|(bezier, i)| (bezier, f64::from(i) / count))
        .collect()
}

/// One measured Bézier of a [`Path`].
#[derive(Clone, Debug)]
pub struct Segment<P = DVec2> {
    bezier: Bezier<P>,
    pub(super) table: LengthTable,
    bounds: Bounds<P>,
    /// Above this speed, the derivative gives the path's tangent. It is infinite for a
    /// [suspect](Self::is_suspect), so that other segments need no second test.
    pub(super) trusted_speed: f64,
    t_range: Range<f64>,
    start_distance: f64,
}

impl<P: Point> Segment<P> {
    fn new(bezier: Bezier<P>, t_range: Range<f64>, start_distance: f64) -> Self {
        Self {
            table: LengthTable::new(&bezier),
            bounds: bezier.bounds(),
            trusted_speed: trusted_speed(&bezier),
            bezier,
            t_range,
            start_distance,
        }
    }

    /// The segment's shape.
    pub fn bezier(&self) -> &Bezier<P> {
        &self.bezier
    }

    /// The part of the path's `t` that it covers.
    pub fn t_range(&self) -> Range<f64> {
        self.t_range.clone()
    }

    /// The distances along the path at which it starts and ends.
    pub fn distance_range(&self) -> Range<f64> {
        self.start_distance..self.start_distance + self.length()
    }

    /// Its arc length.
    pub fn length(&self) -> f64 {
        self.table.length()
    }

    /// Whether `next` starts where this ends, but for rounding.
    pub(crate) fn leads_to(&self, next: &Self) -> bool {
        let end = self.bezier.end();
        let start = next.bezier.start();
        if end == start {
            return true;
        }
        let scale = end.length() + self.length() + next.length();
        (end - start).length() <= GAP_TOLERANCE * scale
    }

    /// Its tight bounding box.
    pub fn bounds(&self) -> Bounds<P> {
        self.bounds
    }

    /// Whether it is a sliver or has a hook, if the path is large enough.
    pub(super) fn is_suspect(&self) -> bool {
        self.trusted_speed == f64::INFINITY
    }
}

/// A segment's trusted speed, as far as its own shape tells.
fn trusted_speed<P: Point>(bezier: &Bezier<P>) -> f64 {
    if tiny_handles(bezier, f64::INFINITY) == [0, 0] {
        bezier.velocity_noise()
    } else {
        f64::INFINITY
    }
}

/// A chain of one or more Bézier segments, measured so that it can be walked by
/// distance.
///
/// It may be in several [runs](Self::runs), or subpaths. The gaps between them add no
/// length.
///
/// `t` runs from 0 to 1 over the whole path. Lengths are good to about twelve digits.
///
/// ```
/// use curveyard::geometry::{Bezier, Path, dvec2};
///
/// let east = Bezier::new([dvec2(0.0, 0.0), dvec2(6.0, 0.0)])?;
/// let north = Bezier::new([dvec2(6.0, 0.0), dvec2(6.0, 2.0)])?;
/// let path = Path::new([east, north], false)?;
/// // Each segment has half of `t`, however long it is.
/// assert_eq!(path.at(0.5).distance(), 6.0);
/// assert_eq!(path.at_distance(7.0).position(), dvec2(6.0, 1.0));
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Path<P = DVec2> {
    segments: Vec<Segment<P>>,
    closed: bool,
    /// No segment is longer than this.
    longest: f64,
    bvh: OnceLock<Bvh<P>>,
    slivers: OnceLock<Slivers>,
}

impl<P: Point> Path<P> {
    /// The path along `segments`, each with an equal share of `t`. One that doesn't
    /// start where the one before ends starts a new run.
    ///
    /// # Errors
    /// If there are no segments, or one is not finite, or they are to be `closed` and
    /// are not one loop.
    pub fn new(
        segments: impl IntoIterator<Item = Bezier<P>>,
        closed: bool,
    ) -> Result<Self, CurveError> {
        let pieces = equal_shares(segments.into_iter().collect());
        let path = Self::from_pieces(pieces, closed, |_| None)?;
        // Only when the length shows a fault is it worth finding the point to blame.
        if !path.length().is_finite() {
            path.beziers()
                .flat_map(Bezier::points)
                .try_for_each(|&point| check_range(point, LARGEST_COORDINATE))?;
        }
        let is_loop = || {
            !path.has_gaps() && path.segments[path.segments.len() - 1].leads_to(&path.segments[0])
        };
        if closed && !is_loop() {
            Err(CurveError::NoLoop)
        } else {
            Ok(path)
        }
    }

    /// Measures the pieces. Where `measured` gives an equal segment for a piece's
    /// index, that one's measurements are reused.
    pub(super) fn from_pieces<'a>(
        pieces: Vec<Piece<P>>,
        closed: bool,
        measured: impl Fn(usize) -> Option<&'a Segment<P>>,
    ) -> Result<Self, CurveError>
    where
        P: 'a,
    {
        if pieces.is_empty() {
            return Err(CurveError::Empty);
        }
        let mut t = 0.0;
        let mut distance = 0.0;
        let segments = pieces
            .into_iter()
            .enumerate()
            .map(|(index, (bezier, t_end))| {
                let segment = match measured(index) {
                    Some(same) => Segment {
                        t_range: t..t_end,
                        start_distance: distance,
                        ..same.clone()
                    },
                    None => Segment::new(bezier, t..t_end, distance),
                };
                t = t_end;
                distance = segment.distance_range().end;
                segment
            });
        let mut path = Self {
            segments: segments.collect(),
            closed,
            longest: 0.0,
            bvh: OnceLock::new(),
            slivers: OnceLock::new(),
        };
        path.mark_suspects();
        Ok(path)
    }

    /// Marks the segments that are much shorter than their neighbours, and unmarks those
    /// that no longer are.
    fn mark_suspects(&mut self) {
        self.longest = 0.0;
        for segment in &mut self.segments {
            self.longest = self.longest.max(segment.length());
            if segment.is_suspect() {
                segment.trusted_speed = trusted_speed(&segment.bezier);
            }
        }
        for index in short_segments(&self.segments, self.closed, f64::INFINITY) {
            self.segments[index].trusted_speed = f64::INFINITY;
        }
    }

    /// Replaces the shapes of some segments, given in order of index. Returns the old
    /// segments of those that changed.
    pub(super) fn replace(&mut self, beziers: Vec<(usize, Bezier<P>)>) -> Vec<(usize, Segment<P>)> {
        let mut replaced = Vec::new();
        for (index, bezier) in beziers {
            let old = &mut self.segments[index];
            if old.bezier != bezier {
                let new = Segment::new(bezier, old.t_range(), old.start_distance);
                self.longest = self.longest.max(new.length());
                replaced.push((index, std::mem::replace(old, new)));
            }
        }
        if let Some((first, old)) = replaced.first() {
            // The caches are stale, and so are the distances from the first change on.
            self.bvh.take();
            self.slivers.take();
            let mut distance = old.start_distance;
            for segment in &mut self.segments[*first..] {
                segment.start_distance = distance;
                distance += segment.length();
            }
        }
        // Most drags are nowhere near a short segment, and skip this pass over the path.
        if replaced
            .iter()
            .any(|&(index, _)| may_be_near_short(&self.segments, index, self.longest))
        {
            self.mark_suspects();
        }
        replaced
    }

    /// The segments, in order. There is at least one.
    pub fn segments(&self) -> &[Segment<P>] {
        &self.segments
    }

    /// The segments' shapes.
    pub(crate) fn beziers(&self) -> impl Iterator<Item = &Bezier<P>> {
        self.segments.iter().map(Segment::bezier)
    }

    /// The subpaths: the stretches that have no gap, in order. Most paths are one.
    #[doc(alias = "subpaths", alias = "contours")]
    pub fn runs(&self) -> impl Iterator<Item = &[Segment<P>]> {
        self.segments
            .chunk_by(|before, after| before.leads_to(after))
    }

    /// Whether it is in more than one run.
    pub fn has_gaps(&self) -> bool {
        self.runs().nth(1).is_some()
    }

    /// The place at a segment's own parameter. Unlike a `t`, that tells the two sides
    /// of a gap apart.
    pub(crate) fn on_segment(&self, index: usize, local_t: f64) -> Place<'_, P> {
        Place::new(self, index, local_t)
    }

    /// Whether the path is a loop.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The arc length of the whole path.
    #[doc(alias = "arclen", alias = "arc length")]
    pub fn length(&self) -> f64 {
        self.segments[self.segments.len() - 1].distance_range().end
    }

    /// The tight bounding box of the path.
    #[doc(alias = "bounding_box")]
    pub fn bounds(&self) -> Bounds<P> {
        match self.bvh.get() {
            Some(bvh) => bvh.root_bounds(),
            None => self
                .segments
                .iter()
                .map(Segment::bounds)
                .fold(self.segments[0].bounds, Bounds::union),
        }
    }

    /// The BVH of the segments. It is built on first use, since most paths are never
    /// searched.
    pub(super) fn bvh(&self) -> &Bvh<P> {
        self.bvh
            .get_or_init(|| Bvh::new(self.segments.len(), |index| self.segments[index].bounds))
    }

    /// The slivers. They are found on first use, since most paths have no suspect.
    pub(super) fn slivers(&self) -> &Slivers {
        self.slivers.get_or_init(|| Slivers::of(self))
    }

    /// Evaluates the path: the place at `t`, which is clamped to `[0, 1]`.
    #[doc(alias = "eval", alias = "evaluate")]
    pub fn at(&self, t: f64) -> Place<'_, P> {
        if let Some(end) = self.clamped_end(t, 1.0) {
            return end;
        }
        let started = self
            .segments
            .partition_point(|segment| segment.t_range.start <= t);
        let index = started - 1;
        let Range { start, end } = self.segments[index].t_range;
        Place::new(self, index, (t - start) / (end - start))
    }

    /// The place at the arc length `distance`, which is clamped to `[0, length]`.
    #[doc(alias = "inv_arclen")]
    pub fn at_distance(&self, distance: f64) -> Place<'_, P> {
        if let Some(end) = self.clamped_end(distance, self.length()) {
            return end;
        }
        let started = self
            .segments
            .partition_point(|segment| segment.start_distance <= distance);
        let index = started - 1;
        let segment = &self.segments[index];
        let local_distance = distance - segment.start_distance;
        Place::new(
            self,
            index,
            segment.table.t_at(&segment.bezier, local_distance),
        )
    }

    /// The end that a `t` or a distance is clamped to, unless it is strictly between 0
    /// and `max`. NaN counts as the start.
    #[inline]
    pub(super) fn clamped_end(&self, value: f64, max: f64) -> Option<Place<'_, P>> {
        if value <= 0.0 || value.is_nan() {
            Some(Place::new(self, 0, 0.0))
        } else {
            (value >= max).then(|| Place::new(self, self.segments.len() - 1, 1.0))
        }
    }
}

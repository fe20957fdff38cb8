//! What a junction asks of a curve: a knot at a given place, and the ways on from there.

use glam::DVec2;

use super::{Bezier, Curve, CurveError, Kind, Side};

/// A place this near to a knot, in its segment's own `t`, is that knot but for rounding.
const KNOT_TOLERANCE: f64 = 1e-9;

/// How a branch may leave a knot of another curve, so that a follower passes smoothly.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Continuation {
    /// A unit vector.
    pub direction: DVec2,
    /// The speed of the segment that it continues, by that segment's own `t`.
    pub speed: f64,
}

/// The result of [`Curve::with_knots_at`].
pub(crate) struct Knotted {
    /// The spline of the same shape, unless the curve had all the knots already.
    pub spline: Option<Curve>,
    /// The anchor at each parameter that was asked for.
    pub knots: Vec<usize>,
    /// The segments that were split, once for each new knot, in order.
    splits: Vec<usize>,
}

impl Knotted {
    /// The new index of the knot at which an old segment starts.
    pub fn start_of(&self, segment: usize) -> usize {
        segment + self.splits.partition_point(|&split| split < segment)
    }
}

impl Curve {
    /// Whether it has this anchor, and runs through it wherever that is moved.
    pub(crate) fn passes_anchor(&self, anchor: usize) -> bool {
        let count = self.anchor_count();
        let kind = self.kind();
        let is_end = anchor == 0 || anchor.saturating_add(1) == count;
        let passes = kind.has_anchors_at_joints()
            || kind.interpolates_at_nodes()
            || (kind == Kind::Bezier && is_end);
        passes && anchor < count
    }

    /// The ways straight on from an anchor: for each side that the curve reaches it
    /// from, the one that leads away from that side.
    pub(crate) fn continuations(&self, anchor: usize) -> Vec<Continuation> {
        let [arriving, leaving] = self.segments_at(anchor);
        let towards_anchor = arriving.into_iter().chain(leaving.map(|it| it.reversed()));
        let continuation = |segment: Bezier| {
            Some(Continuation {
                direction: segment.tangent(1.0, Side::Arriving)?,
                speed: segment.velocity(1.0).length(),
            })
        };
        towards_anchor.filter_map(continuation).collect()
    }

    /// The segments that end and start at an anchor.
    fn segments_at(&self, anchor: usize) -> [Option<Bezier>; 2] {
        // A long spline is spared being measured.
        if let Self::Spline(spline) = self {
            let arriving = spline.previous(anchor).and_then(|it| spline.segment(it));
            return [arriving, spline.segment(anchor)];
        }
        let Ok(path) = self.path() else {
            return [None, None];
        };
        let place = path.at(self.anchor_parameter()(anchor));
        let segments = path.segments();
        let own = place.segment().bezier();
        if place.local_t() > 0.0 {
            let (before, after) = own.split(place.local_t());
            return [Some(before), (place.local_t() < 1.0).then_some(after)];
        }
        let wrapped = path.is_closed().then(|| segments.len() - 1);
        let previous = place.segment_index().checked_sub(1).or(wrapped);
        let arriving = previous.map(|index| segments[index].bezier().clone());
        [arriving, Some(own.clone())]
    }

    /// Finds an anchor on the curve at each of the `parameters`. If one is missing, the
    /// curve becomes a spline of the same shape that has it.
    ///
    /// # Errors
    /// As [`Self::to_spline`].
    pub(crate) fn with_knots_at(&self, parameters: &[f64]) -> Result<Knotted, CurveError> {
        if let Some(knots) = self.anchors_at(parameters) {
            return Ok(Knotted {
                spline: None,
                knots,
                splits: Vec::new(),
            });
        }
        let path = self.path()?;
        let mut spline = self.to_spline()?;
        let knot_count = spline.knots().len();
        let locate = |&t: &f64| {
            let place = path.at(t);
            match place.local_t() {
                ..KNOT_TOLERANCE => (place.segment_index(), 0.0),
                local if local < 1.0 - KNOT_TOLERANCE => (place.segment_index(), local),
                _ => ((place.segment_index() + 1) % knot_count, 0.0),
            }
        };
        let places: Vec<(usize, f64)> = parameters.iter().map(locate).collect();
        let order = |a: &(usize, f64), b: &(usize, f64)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1));
        let mut cuts: Vec<_> = places.iter().copied().filter(|it| it.1 > 0.0).collect();
        cuts.sort_by(order);
        cuts.dedup();

        // From the last, so that each cut is in the first part of its segment.
        for of_segment in cuts.chunk_by(|a, b| a.0 == b.0).rev() {
            let mut remaining = 1.0;
            for &(segment, local) in of_segment.iter().rev() {
                spline.split_segment(segment, local / remaining);
                remaining = local;
            }
        }
        let knot_at =
            |place: &(usize, f64)| place.0 + cuts.partition_point(|cut| order(cut, place).is_le());
        Ok(Knotted {
            spline: Some(spline.into()),
            knots: places.iter().map(knot_at).collect(),
            splits: cuts.iter().map(|&(segment, _)| segment).collect(),
        })
    }

    /// The anchor that the curve passes at each of the `parameters`, if it has them all.
    fn anchors_at(&self, parameters: &[f64]) -> Option<Vec<usize>> {
        let t_of = self.anchor_parameter();
        let anchor_before = self.anchor_before();
        let tolerance = KNOT_TOLERANCE / self.segment_count().max(1) as f64;
        let find = |&t: &f64| {
            let is_at_seam = self.is_closed() && t > 1.0 - tolerance;
            let t = if is_at_seam { 0.0 } else { t };
            let anchor = anchor_before(t + tolerance);
            (self.passes_anchor(anchor) && (t_of(anchor) - t).abs() <= tolerance).then_some(anchor)
        };
        parameters.iter().map(find).collect()
    }
}

//! Incremental updates of curves with local control: an edit of a few anchors costs
//! about the same however long the curve is.

use glam::DAffine2;

use super::uniform::{b_spline_segment, cardinal_segment};
use super::{Bezier, Curve, CurveError, MAX_COORDINATE, check_range};

/// With fewer anchors than this for each one that changed, most of the curve is
/// affected, and it is rebuilt whole.
const MIN_ANCHORS_PER_CHANGE: usize = 8;
/// How many segments before its own an anchor may shape. A B-spline's reaches furthest.
const SUPPORT_BEFORE: usize = 3;
/// How many segments after its own an anchor may shape, as a Catmull-Rom spline's does.
const SUPPORT_AFTER: usize = 1;

impl Curve {
    /// Whether each anchor shapes only the segments near it.
    pub(crate) fn has_local_control(&self) -> bool {
        self.kind().has_local_control()
    }

    /// Becomes equal to `other`. If they have local control and differ only in their
    /// anchors' own data, it copies no more than that, and returns those anchors in
    /// order.
    pub(crate) fn sync_from(&mut self, other: &Self) -> Option<Vec<usize>> {
        let alike =
            self.anchor_count() == other.anchor_count() && self.is_closed() == other.is_closed();
        match (&mut *self, other) {
            (Self::Spline(own), Self::Spline(other)) if alike => {
                Some(copy_differing(own.knots_mut(), other.knots()))
            }
            (Self::Hermite(own), Self::Hermite(other)) if alike => {
                Some(copy_differing(&mut own.knots, &other.knots))
            }
            (Self::CatmullRom(own), Self::CatmullRom(other))
                if alike && own.tension == other.tension =>
            {
                Some(copy_differing(&mut own.points, &other.points))
            }
            (Self::BSpline(own), Self::BSpline(other)) if alike => {
                Some(copy_differing(&mut own.points, &other.points))
            }
            // A full copy is right for any kind.
            _ => {
                self.clone_from(other);
                None
            }
        }
    }

    /// Each segment that `anchors` may shape, after `transform` and with its index, in
    /// order. It is `None` if that is much of the curve, or if an anchor is invalid:
    /// the caller then rebuilds the whole path, which reports the error.
    pub(super) fn segments_near(
        &self,
        anchors: &[usize],
        transform: DAffine2,
    ) -> Option<Vec<(usize, Bezier)>> {
        let segment_count = self.segment_count();
        let anchor_count = self.anchor_count();
        if !self.has_local_control() || anchor_count < MIN_ANCHORS_PER_CHANGE * anchors.len().max(1)
        {
            return None;
        }
        for &anchor in anchors {
            self.check_anchor(anchor).ok()?;
        }
        let support = |anchor: &usize| {
            // One lap on, so that the subtraction can't underflow.
            let own = anchor_count + anchor;
            (own - SUPPORT_BEFORE..=own + SUPPORT_AFTER).map(|index| index % anchor_count)
        };
        let near = anchors.iter().flat_map(support);
        let mut indices: Vec<_> = near.filter(|&index| index < segment_count).collect();
        indices.sort_unstable();
        indices.dedup();
        let segment = |index| match self {
            Self::Spline(spline) => spline.segment(index),
            Self::Hermite(hermite) => Some(hermite.segment(index)),
            Self::CatmullRom(own) => Some(cardinal_segment(
                &own.points,
                own.tension,
                own.closed,
                index,
            )),
            Self::BSpline(own) => Some(b_spline_segment(&own.points, index)),
            Self::Bezier(_) | Self::Lagrange(_) | Self::Subdivision(_) | Self::Equation(_) => None,
        };
        indices
            .into_iter()
            .map(|index| Some((index, segment(index)?.transformed(transform).ok()?)))
            .collect()
    }

    /// The part of [`Self::validate`] that concerns one anchor.
    fn check_anchor(&self, anchor: usize) -> Result<(), CurveError> {
        match self {
            Self::Spline(spline) => spline.knots()[anchor].validate(),
            Self::Hermite(hermite) if hermite.knots[anchor].velocity.is_none() => {
                Err(CurveError::MissingVelocity { knot: anchor })
            }
            Self::Bezier(_)
            | Self::Hermite(_)
            | Self::Lagrange(_)
            | Self::CatmullRom(_)
            | Self::BSpline(_)
            | Self::Subdivision(_)
            | Self::Equation(_) => self
                .points_of(anchor)
                .try_for_each(|(_, point)| check_range(point, MAX_COORDINATE)),
        }
    }
}

/// Copies the items of `other` that differ into `own`, and returns their indices.
fn copy_differing<T: Clone + PartialEq>(own: &mut [T], other: &[T]) -> Vec<usize> {
    let mut changed = Vec::new();
    for (index, (own, other)) in own.iter_mut().zip(other).enumerate() {
        if own != other {
            own.clone_from(other);
            changed.push(index);
        }
    }
    changed
}

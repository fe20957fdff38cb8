//! Edits of a few anchors of a long curve, at a cost that hardly depends on its length.

use glam::DAffine2;

use super::uniform::{b_spline_segment, cardinal_segment};
use super::{Bezier, Curve, CurveError, MAX_COORDINATE, check_range};

impl Curve {
    /// Whether each anchor shapes only the segments near it.
    pub(crate) fn has_local_control(&self) -> bool {
        matches!(
            self,
            Self::Spline(_) | Self::Hermite(_) | Self::CatmullRom(_) | Self::BSpline(_)
        )
    }

    /// Becomes equal to `other`. If they have local control and differ only in their
    /// anchors' own data, it copies no more than that, and returns those anchors in
    /// order.
    pub(crate) fn catch_up(&mut self, other: &Self) -> Option<Vec<usize>> {
        let alike =
            (self.anchor_count(), self.is_closed()) == (other.anchor_count(), other.is_closed());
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
            _ => {
                self.clone_from(other);
                None
            }
        }
    }

    /// Each segment that `anchors` may shape, after `transform` and with its index, in
    /// order. It is `None` if that is much of the curve, or if one of them needs a
    /// closer look.
    pub(super) fn segments_near(
        &self,
        anchors: &[usize],
        transform: DAffine2,
    ) -> Option<Vec<(usize, Bezier)>> {
        let (count, size) = (self.segment_count(), self.anchor_count());
        if !self.has_local_control() || size < 8 * anchors.len().max(1) {
            return None;
        }
        for &anchor in anchors {
            self.check_anchor(anchor).ok()?;
        }
        // A B-spline's point reaches three segments back, and a Catmull-Rom spline's
        // one on.
        let near = anchors
            .iter()
            .flat_map(|anchor| (size + anchor - 3..=size + anchor + 1).map(|index| index % size));
        let mut indices: Vec<_> = near.filter(|&index| index < count).collect();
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
            _ => None,
        };
        indices
            .into_iter()
            .map(|index| Some((index, segment(index)?.transformed(transform).ok()?)))
            .collect()
    }

    fn check_anchor(&self, anchor: usize) -> Result<(), CurveError> {
        match self {
            Self::Spline(spline) => spline.knots()[anchor].validate(),
            Self::Hermite(hermite) if hermite.knots[anchor].velocity.is_none() => {
                Err(CurveError::MissingVelocity { knot: anchor })
            }
            _ => self
                .points_of(anchor)
                .try_for_each(|(_, point)| check_range(point, MAX_COORDINATE)),
        }
    }
}

fn copy_differing<T: Clone + PartialEq>(own: &mut [T], other: &[T]) -> Vec<usize> {
    let differing = own
        .iter_mut()
        .zip(other)
        .enumerate()
        .filter(|(_, (own, other))| own != other);
    differing
        .map(|(index, (own, other))| {
            own.clone_from(other);
            index
        })
        .collect()
}

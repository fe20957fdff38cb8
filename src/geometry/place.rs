//! A location on a path, and its position, derivatives, tangent and curvature.

use std::iter::successors;

use glam::{DVec2, DVec3};

use super::{Path, Point, Segment, Side, angle_of};

/// A location on a [`Path`]: a segment and a parameter on it. Each quantity is computed
/// when it is asked for.
///
/// At a knot, derivatives and curvature are those of the segment that leaves it.
#[doc(alias = "location", alias = "sample")]
#[derive(Clone, Copy, Debug)]
pub struct Place<'a, P = DVec2> {
    path: &'a Path<P>,
    index: usize,
    local_t: f64,
}

impl<'a, P: Point> Place<'a, P> {
    pub(super) fn new(path: &'a Path<P>, index: usize, local_t: f64) -> Self {
        Self {
            path,
            index,
            local_t,
        }
    }

    /// The segment that it is on.
    pub fn segment(self) -> &'a Segment<P> {
        &self.path.segments()[self.index]
    }

    /// That segment's index in the path.
    pub fn segment_index(self) -> usize {
        self.index
    }

    /// That segment's own parameter, from 0 to 1.
    pub fn local_t(self) -> f64 {
        self.local_t
    }

    /// The path's parameter, from 0 to 1.
    pub fn t(self) -> f64 {
        let range = self.segment().t_range();
        range.start.mix(range.end, self.local_t)
    }

    /// The arc length along the path from its start.
    pub fn distance(self) -> f64 {
        let segment = self.segment();
        segment.distance_range().start + segment.table.distance_at(segment.bezier(), self.local_t)
    }

    /// The point.
    #[inline(always)]
    pub fn position(self) -> P {
        self.segment().bezier().position(self.local_t)
    }

    /// The first derivative by the path's `t`.
    pub fn velocity(self) -> P {
        self.segment().bezier().velocity(self.local_t) / self.t_width()
    }

    /// The second derivative by the path's `t`.
    pub fn acceleration(self) -> P {
        self.segment().bezier().acceleration(self.local_t) / self.t_width().powi(2)
    }

    /// How much of the path's `t` the segment covers.
    fn t_width(self) -> f64 {
        let range = self.segment().t_range();
        range.end - range.start
    }

    /// The unit tangent, pointing towards larger `t`, or `None` if the path is a single
    /// point.
    ///
    /// At a corner, a cusp or a repeated point it is the limit from `side`. Where the
    /// path has nothing on that side, it is the limit from the other.
    ///
    /// What is too small to see doesn't turn it. A segment that is tiny beside both its
    /// neighbours and the path counts as a repeated point, and a tiny handle as lying on
    /// its knot. [`Bezier::tangent`](super::Bezier::tangent) makes no such allowance.
    #[inline(always)]
    pub fn tangent(self, side: Side) -> Option<P> {
        let velocity = self.segment().bezier().velocity(self.local_t);
        let speed = velocity.length();
        if 0.0 < self.local_t && self.local_t < 1.0 && speed > self.segment().trusted_speed {
            return Some(velocity / speed);
        }
        self.limit_of_tangent(side)
    }

    #[inline(never)]
    fn limit_of_tangent(self, side: Side) -> Option<P> {
        let path = self.path;
        let own = || {
            if path.is_sliver(self.index) {
                return None;
            }
            path.unhooked_tangent(self.index, self.local_t, side)
        };
        // The nearest segment on that side that has a direction.
        let beyond = |side| {
            let next = |&index: &usize| match side {
                Side::Arriving => path.visible_before(index),
                Side::Leaving => path.visible_after(index),
            };
            let near_end = if side == Side::Arriving { 1.0 } else { 0.0 };
            successors(next(&self.index), next)
                .find_map(|index| path.unhooked_tangent(index, near_end, side))
        };
        // At its own end, a segment has nothing on that side.
        let end_on_side = if side == Side::Arriving { 0.0 } else { 1.0 };
        let at_knot = self.local_t == end_on_side;
        let on_side = if at_knot {
            beyond(side).or_else(own)
        } else {
            own().or_else(|| beyond(side))
        };
        on_side.or_else(|| beyond(side.opposite()))
    }

    /// This place or, if it is on a sliver, the end of the slivers there.
    pub(crate) fn past_slivers(self) -> Self {
        if !self.path.is_sliver(self.index) {
            return self;
        }
        match self.path.visible_after(self.index) {
            Some(index) => Self::new(self.path, index, 0.0),
            None => self.path.at(1.0),
        }
    }
}

impl Place<'_> {
    /// The angle of travel towards larger `t`: that of the [tangent](Self::tangent)
    /// that leaves. It is 0 on a path that is a single point.
    pub fn heading(self) -> f64 {
        self.tangent(Side::Leaving).map_or(0.0, angle_of)
    }

    /// The signed curvature; see [`Bezier::curvature`](super::Bezier::curvature).
    pub fn curvature(self) -> f64 {
        self.segment().bezier().curvature(self.local_t)
    }

    /// The curvature without the hook that a tiny handle makes.
    pub(crate) fn unhooked_curvature(self) -> f64 {
        self.path.unhooked_curvature(self.index, self.local_t)
    }
}

impl Place<'_, DVec3> {
    /// The curvature, which in space has no sign. It is 0 where the derivative is zero.
    pub fn curvature(self) -> f64 {
        let velocity = self.velocity();
        let noise = self.segment().bezier().velocity_noise() / self.t_width();
        let speed = velocity.length();
        if speed > noise {
            (velocity / speed).cross(self.acceleration()).length() / speed / speed
        } else {
            0.0
        }
    }
}

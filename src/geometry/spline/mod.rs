//! Bézier splines (composite Bézier curves) whose joins keep their continuity.

mod branch;
mod joins;
mod merge;
mod pen;
mod rounded;
mod shaping;
mod smoothing;
mod structure;

use glam::DVec2;

pub(crate) use rounded::RoundedPolygon;

use super::{Bezier, CurveError, MAX_BEZIER_POINTS, MAX_COORDINATE, check_range};

/// The continuity constraint on the two segments that meet in a knot.
#[doc(alias = "node type", alias = "handle mode")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Join {
    /// None: the handles move freely.
    #[default]
    Corner,
    /// The same direction: the handles stay in line, and each keeps its length.
    #[doc(alias = "smooth", alias = "aligned")]
    G1,
    /// The same velocity: m(Pₘ − Pₘ₋₁) = n(Q₁ − Q₀) for degrees m and n.
    #[doc(alias = "symmetric", alias = "mirrored")]
    C1,
    /// The handles are computed from the neighbouring knots, by centripetal
    /// Catmull-Rom.
    Auto,
}

/// One of the two ends of an open curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    /// Where `t` is 0.
    First,
    /// Where `t` is 1.
    Last,
}

/// An anchor point that a [`Spline`] passes, with the segment that leaves it.
#[doc(alias = "anchor", alias = "node")]
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Knot {
    /// Where the curve passes.
    pub at: DVec2,
    /// The continuity that edits keep here.
    pub join: Join,
    /// The inner control points of the leaving segment: none for a line, two for a
    /// cubic.
    pub controls: Vec<DVec2>,
}

impl Knot {
    /// A knot that is left by a line, or by a computed cubic if either end is
    /// [`Join::Auto`].
    pub fn new(at: DVec2, join: Join) -> Self {
        Self {
            at,
            join,
            controls: Vec::new(),
        }
    }

    /// This knot, left by the segment with these inner control points.
    pub fn with_controls(mut self, controls: impl Into<Vec<DVec2>>) -> Self {
        self.controls = controls.into();
        self
    }

    /// The controls of an open spline's last knot shape nothing, but closing it uses
    /// them, so they count too.
    #[inline]
    pub(super) fn validate(&self) -> Result<(), CurveError> {
        check_range(self.at, MAX_COORDINATE)?;
        self.controls
            .iter()
            .try_for_each(|&control| check_range(control, MAX_COORDINATE))?;
        match self.controls.len() + 2 {
            ..=MAX_BEZIER_POINTS => Ok(()),
            count => Err(CurveError::TooManyPoints {
                count,
                limit: MAX_BEZIER_POINTS,
            }),
        }
    }
}

/// Bézier segments of any degrees, end to end.
///
/// - **Interpolation:** it passes through every knot.
/// - **Tangency:** it leaves and reaches each knot along the nearest control point, its
///   handle.
/// - **Continuity:** as each knot's [`Join`] says.
///
/// Edits keep the joins that they touch, and stay local: a segment that has no handle
/// to spare for a join gets a higher degree. An edit of a knot or control that doesn't
/// exist does nothing.
///
/// ```
/// use curveyard::geometry::{Continuity, Curve, Join, Knot, Spline, dvec2};
///
/// let corners = [dvec2(0.0, 0.0), dvec2(9.0, 0.0), dvec2(9.0, 9.0)];
/// let mut spline = Spline::new(corners.map(|at| Knot::new(at, Join::Corner)), false);
/// assert_eq!(Curve::from(spline.clone()).path()?.length(), 18.0);
/// spline.set_join(1, Join::C1);
/// assert_eq!(Curve::from(spline).joins(), [Continuity::C1]);
/// # Ok::<(), curveyard::geometry::CurveError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
pub struct Spline {
    knots: Vec<Knot>,
    closed: bool,
}

impl Spline {
    /// The spline on these knots. No given point is moved, even where that leaves a
    /// join broken. A segment without controls beside an automatic knot gets computed
    /// ones.
    pub fn new(knots: impl IntoIterator<Item = Knot>, closed: bool) -> Self {
        let mut spline = Self {
            knots: knots.into_iter().collect(),
            closed,
        };
        spline.fill_automatic_segments();
        spline
    }

    /// A smooth spline through `points`, with every join automatic.
    pub fn through(points: impl IntoIterator<Item = DVec2>, closed: bool) -> Self {
        Self::new(
            points.into_iter().map(|at| Knot::new(at, Join::Auto)),
            closed,
        )
    }

    /// The knots, in order.
    pub fn knots(&self) -> &[Knot] {
        &self.knots
    }

    pub(super) fn knots_mut(&mut self) -> &mut [Knot] {
        &mut self.knots
    }

    /// Whether a segment leads from the last knot back to the first.
    pub fn is_closed(&self) -> bool {
        self.closed
    }

    /// The knot before `knot`, which is also the index of the segment that arrives in
    /// it.
    pub fn previous(&self, knot: usize) -> Option<usize> {
        let wrapped = self.knots.len().checked_sub(1).filter(|_| self.closed);
        knot.checked_sub(1)
            .or(wrapped)
            .filter(|_| knot < self.knots.len())
    }

    /// The knot after `knot`, if a segment leaves it.
    pub fn next(&self, knot: usize) -> Option<usize> {
        let remaining = self.knots.len().checked_sub(knot)?;
        match remaining {
            0 => None,
            1 => self.closed.then_some(0),
            _ => Some(knot + 1),
        }
    }

    /// The knot that control `index` of the segment that leaves `knot` is nearer to
    /// along it.
    pub(crate) fn nearer_knot(&self, knot: usize, index: usize) -> usize {
        self.next(knot)
            .filter(|_| 2 * index >= self.knots[knot].controls.len())
            .unwrap_or(knot)
    }

    /// The segment that leaves `knot`.
    pub fn segment(&self, knot: usize) -> Option<Bezier> {
        let end = self.knots[self.next(knot)?].at;
        let Knot { at, controls, .. } = &self.knots[knot];
        let points = [*at]
            .into_iter()
            .chain(controls.iter().copied())
            .chain([end]);
        Some(Bezier::of(points))
    }

    pub(super) fn beziers(&self) -> Vec<Bezier> {
        (0..self.knots.len())
            .filter_map(|knot| self.segment(knot))
            .collect()
    }

    /// Elevates the segment that leaves `knot` to at least this degree.
    fn raise(&mut self, knot: usize, degree: usize) {
        if let Some(low) = self
            .segment(knot)
            .filter(|segment| segment.degree() < degree)
        {
            self.set_controls(knot, &low.elevated_to(degree));
        }
    }

    fn set_controls(&mut self, knot: usize, segment: &Bezier) {
        self.knots[knot].controls = segment.points()[1..segment.degree()].to_vec();
    }
}

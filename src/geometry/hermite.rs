//! Cubic Hermite splines: curves given by positions and velocities.

use glam::DVec2;

use super::{Bezier, CurveError};

/// A point that a [`Hermite`] curve passes, and how fast.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct HermiteKnot {
    /// Where the curve passes.
    pub at: DVec2,
    /// The derivative there, for a parameter that runs from 0 to 1 on each segment.
    #[doc(alias = "tangent")]
    pub velocity: Option<DVec2>,
}

impl HermiteKnot {
    /// A knot with a velocity.
    pub fn new(at: DVec2, velocity: DVec2) -> Self {
        Self {
            at,
            velocity: Some(velocity),
        }
    }

    /// A knot without one, which can only end the quadratic form.
    pub fn without_velocity(at: DVec2) -> Self {
        Self { at, velocity: None }
    }
}

/// Cubic segments between knots. An open curve of two knots whose second has no
/// velocity is the quadratic form.
///
/// - **Interpolation:** it passes through every knot.
/// - **Tangency:** it has the knot's velocity there.
/// - **Continuity:** C1.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub struct Hermite {
    /// The knots, in order.
    pub knots: Vec<HermiteKnot>,
    /// Whether a segment leads from the last knot back to the first.
    pub closed: bool,
}

impl Hermite {
    /// The curve through `knots`.
    pub fn new(knots: impl IntoIterator<Item = HermiteKnot>, closed: bool) -> Self {
        Self {
            knots: knots.into_iter().collect(),
            closed,
        }
    }

    /// Whether this is the quadratic form.
    pub fn is_quadratic(&self) -> bool {
        !self.closed && matches!(self.knots[..], [_, HermiteKnot { velocity: None, .. }])
    }

    /// Turns the quadratic form into the cubic one of the same shape.
    pub fn make_cubic(&mut self) {
        if let [start, end] = &mut self.knots[..]
            && let Some(velocity) = start.velocity
        {
            // A quadratic's two end velocities average to its chord.
            end.velocity
                .get_or_insert(2.0 * (end.at - start.at) - velocity);
        }
    }

    pub(super) fn validate(&self) -> Result<(), CurveError> {
        let needed = if self.is_quadratic() {
            &self.knots[..1]
        } else {
            &self.knots
        };
        match needed.iter().position(|knot| knot.velocity.is_none()) {
            Some(knot) => Err(CurveError::MissingVelocity { knot }),
            None => Ok(()),
        }
    }

    pub(super) fn beziers(&self) -> Vec<Bezier> {
        let count = self.knots.len().saturating_sub(usize::from(!self.closed));
        (0..count).map(|index| self.segment(index)).collect()
    }

    pub(super) fn segment(&self, index: usize) -> Bezier {
        let from = self.knots[index];
        let to = self.knots[(index + 1) % self.knots.len()];
        let leaving = from.velocity.unwrap_or_default();
        match to.velocity {
            Some(arriving) => Bezier::of([
                from.at,
                from.at + leaving / 3.0,
                to.at - arriving / 3.0,
                to.at,
            ]),
            None => Bezier::of([from.at, from.at + leaving / 2.0, to.at]),
        }
    }
}

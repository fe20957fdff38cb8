//! The control points of a curve of any kind: finding, moving, adding and removing
//! them.

use glam::DVec2;

use super::curve::point_list;
use super::{BSpline, CatmullRom, Curve, Hermite, HermiteKnot, Join, Lagrange, Nodes, Subdivision};

/// Names one control point of a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
#[non_exhaustive]
pub enum PointId {
    /// The point labelled P*n*: a knot, or a point of a curve that is a plain list of
    /// points.
    #[doc(alias = "node", alias = "vertex")]
    Anchor(usize),
    /// An inner control point of a spline's segment, such as a tangent handle.
    #[doc(alias = "handle")]
    Control {
        /// The knot that the segment leaves.
        knot: usize,
        /// Which of the segment's inner points it is.
        index: usize,
    },
    /// The tip of a Hermite knot's velocity arrow.
    Velocity(usize),
}

impl PointId {
    /// The index of the anchor that this point is, or belongs to.
    pub fn anchor(self) -> usize {
        match self {
            Self::Anchor(knot) | Self::Control { knot, .. } | Self::Velocity(knot) => knot,
        }
    }

    /// The same point of another anchor.
    pub(crate) fn with_anchor(self, knot: usize) -> Self {
        match self {
            Self::Anchor(_) => Self::Anchor(knot),
            Self::Control { index, .. } => Self::Control { knot, index },
            Self::Velocity(_) => Self::Velocity(knot),
        }
    }
}

impl Curve {
    /// The [anchors](PointId::Anchor), in order.
    pub fn anchors(&self) -> impl Iterator<Item = DVec2> {
        (0..self.anchor_count()).filter_map(|index| self.point(PointId::Anchor(index)))
    }

    /// Every control point, each anchor followed by the points that belong to it.
    pub fn points(&self) -> impl Iterator<Item = (PointId, DVec2)> {
        (0..self.anchor_count()).flat_map(|anchor| self.points_of(anchor))
    }

    /// An anchor, and the points that belong to it.
    pub(crate) fn points_of(&self, knot: usize) -> impl Iterator<Item = (PointId, DVec2)> {
        let controls = (0..).map(move |index| PointId::Control { knot, index });
        let located = move |id| Some((id, self.point(id)?));
        let own = [PointId::Anchor(knot), PointId::Velocity(knot)];
        own.into_iter()
            .filter_map(located)
            .chain(controls.map_while(located))
    }

    /// Where a control point is, if the curve has it.
    pub fn point(&self, id: PointId) -> Option<DVec2> {
        match (self, id) {
            (point_list!(points), PointId::Anchor(i)) => points.get(i).copied(),
            (Self::Equation(equation), PointId::Anchor(0)) => Some(equation.placement.translation),
            (Self::Spline(spline), PointId::Anchor(i)) => Some(spline.knots().get(i)?.at),
            (Self::Spline(spline), PointId::Control { knot, index }) => {
                // No segment leaves an open spline's last knot.
                spline.next(knot)?;
                spline.knots()[knot].controls.get(index).copied()
            }
            (Self::Hermite(hermite), PointId::Anchor(i)) => Some(hermite.knots.get(i)?.at),
            (Self::Hermite(hermite), PointId::Velocity(i)) => {
                let knot = hermite.knots.get(i)?;
                Some(knot.at + knot.velocity?)
            }
            (point_list!(_) | Self::Equation(_) | Self::Spline(_) | Self::Hermite(_), _) => None,
        }
    }

    /// Moves a control point, keeping the curve's joins. Does nothing if the curve
    /// lacks it.
    pub fn move_point(&mut self, id: PointId, to: DVec2) {
        if self.point(id).is_none() {
            return;
        }
        match (self, id) {
            (point_list!(points), _) => points[id.anchor()] = to,
            (Self::Equation(equation), _) => equation.placement.translation = to,
            (Self::Spline(spline), PointId::Control { knot, index }) => {
                spline.move_control(knot, index, to)
            }
            (Self::Spline(spline), _) => spline.move_knot(id.anchor(), to),
            (Self::Hermite(Hermite { knots, .. }), PointId::Velocity(i)) => {
                knots[i].velocity = Some(to - knots[i].at)
            }
            (Self::Hermite(hermite), _) => hermite.knots[id.anchor()].at = to,
        }
    }

    /// Adds an anchor after the last one: a corner on a spline, and on a Hermite curve
    /// a knot whose velocity is the chord that leads to it. An equation stays as it
    /// is.
    pub fn push_point(&mut self, at: DVec2) {
        match self {
            Self::Spline(spline) => spline.push(at, Join::Corner),
            Self::Hermite(hermite) => {
                hermite.make_cubic();
                let chord = hermite
                    .knots
                    .last()
                    .map_or(DVec2::ZERO, |last| at - last.at);
                // The first knot had no chord to take its velocity from until now.
                if let [only] = &mut hermite.knots[..]
                    && only.velocity == Some(DVec2::ZERO)
                {
                    only.velocity = Some(chord);
                }
                hermite.knots.push(HermiteKnot::new(at, chord));
            }
            Self::Lagrange(Lagrange {
                points,
                nodes: Nodes::List(list),
            }) => {
                points.push(at);
                // The new node repeats the last step.
                list.push(match list[..] {
                    [] => 0.0,
                    [only] => only + 1.0,
                    [.., before, last] => last + (last - before),
                });
            }
            point_list!(points) => points.push(at),
            Self::Equation(_) => {}
        }
    }

    /// Removes a control point, keeping the curve's joins. Does nothing if the curve
    /// lacks it.
    ///
    /// Removing the second velocity of a Hermite curve of two knots makes it quadratic.
    /// Any other velocity is needed, and becomes zero.
    pub fn remove_point(&mut self, id: PointId) {
        if self.point(id).is_none() {
            return;
        }
        let i = id.anchor();
        match (self, id) {
            (Self::Equation(_), _) => {}
            (Self::Spline(spline), PointId::Control { knot, index }) => {
                spline.remove_control(knot, index)
            }
            (Self::Spline(spline), _) => spline.remove_knot(i),
            (Self::Hermite(hermite), PointId::Velocity(_)) => {
                hermite.knots[i].velocity = None;
                if hermite.validate().is_err() {
                    hermite.knots[i].velocity = Some(DVec2::ZERO);
                }
            }
            (Self::Hermite(hermite), _) => {
                hermite.make_cubic();
                hermite.knots.remove(i);
            }
            (
                Self::Lagrange(Lagrange {
                    points,
                    nodes: Nodes::List(list),
                }),
                _,
            ) if i < list.len() => {
                points.remove(i);
                list.remove(i);
            }
            (point_list!(points), _) => drop(points.remove(i)),
        }
    }
}

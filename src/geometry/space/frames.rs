//! Frames that turn as little as possible along a space curve.

use glam::{DQuat, DVec2, DVec3};

use crate::geometry::{Path, Place, Side};

/// How many frames are kept for each degree of a segment.
const STEPS: usize = 16;

/// A place on a space curve, and three right-handed unit vectors there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    /// The place.
    pub position: DVec3,
    /// The direction of travel.
    pub tangent: DVec3,
    /// Across the curve.
    pub normal: DVec3,
    /// `tangent × normal`.
    pub binormal: DVec3,
}

impl Frame {
    /// The frame at `place` whose normal is as near to `normal` as can be.
    fn new(place: Place<DVec3>, normal: DVec3) -> Self {
        let tangent = place.tangent(Side::Leaving).unwrap_or(DVec3::X);
        let across = normal.reject_from_normalized(tangent);
        let normal = if across.length() > 1e-9 * normal.length() {
            across.normalize()
        } else {
            tangent.any_orthonormal_vector()
        };
        Self {
            position: place.position(),
            tangent,
            normal,
            binormal: tangent.cross(normal),
        }
    }

    /// The point that is `x` along the normal and `y` along the binormal.
    pub(super) fn across(&self, DVec2 { x, y }: DVec2) -> DVec3 {
        self.position + self.normal * x + self.binormal * y
    }

    /// This frame, carried to a place nearby by two reflections: one takes the position
    /// there, and the other the tangent.
    fn carried(&self, place: Place<DVec3>) -> Self {
        let to = Self::new(place, self.normal);
        let (step, rounding) = (
            to.position - self.position,
            1e-9 * (to.position.length() + place.segment().length()),
        );
        let first = if step.length() > rounding {
            step.normalize()
        } else {
            self.tangent
        };
        let second = (to.tangent - self.tangent.reflect(first)).normalize_or_zero();
        Self::new(place, self.normal.reflect(first).reflect(second))
    }
}

/// A space path with its rotation-minimising frames.
///
/// The normal starts as Frenet's, but unlike that it never flips at an inflection. On a
/// closed path an even twist makes the last frame the first.
#[derive(Clone, Debug)]
pub struct FramedPath {
    path: Path<DVec3>,
    /// At even steps of `t`, before the twist.
    frames: Vec<Frame>,
    /// Radians for each unit of distance.
    twist: f64,
}

impl FramedPath {
    /// Carries a frame along `path`.
    pub fn new(path: Path<DVec3>) -> Self {
        let steps: usize = path
            .beziers()
            .map(|bezier| STEPS * bezier.degree().max(1))
            .sum();
        let mut frames = vec![Frame::new(path.at(0.0), path.at(0.0).acceleration())];
        for step in 1..=steps {
            frames.push(frames[step - 1].carried(path.at(step as f64 / steps as f64)));
        }
        let (first, last) = (frames[0].normal, frames[steps]);
        let is_loop = path.is_closed() && path.length() > 0.0;
        let twist = if is_loop {
            first.dot(last.binormal).atan2(first.dot(last.normal)) / path.length()
        } else {
            0.0
        };
        Self {
            path,
            frames,
            twist,
        }
    }

    /// The path.
    pub fn path(&self) -> &Path<DVec3> {
        &self.path
    }

    /// The frame at `t`, which is held to `[0, 1]`.
    pub fn at(&self, t: f64) -> Frame {
        let place = self.path.at(t);
        let frame =
            self.frames[(place.t() * (self.frames.len() - 1) as f64) as usize].carried(place);
        Frame::new(
            place,
            DQuat::from_axis_angle(frame.tangent, self.twist * place.distance()) * frame.normal,
        )
    }
}

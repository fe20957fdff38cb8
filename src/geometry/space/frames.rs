//! Rotation-minimising frames along a space curve, by the double reflection method.

use glam::{DQuat, DVec2, DVec3};

use crate::geometry::{Path, Place, Side};

/// How many frames are kept for each degree of a segment.
const STEPS_PER_DEGREE: usize = 16;
/// A vector shorter than this share of those that it came from has no reliable
/// direction.
const DIRECTION_TOLERANCE: f64 = 1e-9;
/// A step whose cosine with both tangents is less than this goes sideways, as it may on
/// a sliver. A reflection along it would turn the frame over.
const MIN_STEP_COSINE: f64 = 0.1;

/// A place on a space curve, and three right-handed unit vectors there.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "ecs", derive(bevy::reflect::Reflect))]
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
        let normal = if across.length() > DIRECTION_TOLERANCE * normal.length() {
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
    pub(super) fn point_at(&self, DVec2 { x, y }: DVec2) -> DVec3 {
        self.position + self.normal * x + self.binormal * y
    }

    /// This frame, transported to a place nearby by two reflections: one takes the
    /// position there, and the other the tangent.
    fn transported(&self, place: Place<DVec3>) -> Self {
        let to = Self::new(place, self.normal);
        let step = to.position - self.position;
        let rounding = DIRECTION_TOLERANCE * (to.position.length() + place.segment().length());
        let along = f64::max(step.dot(self.tangent).abs(), step.dot(to.tangent).abs());
        let is_sideways = along < MIN_STEP_COSINE * step.length();
        // Each mirror is given by its unit normal.
        let first_mirror = if step.length() > rounding && !is_sideways {
            step.normalize()
        } else {
            self.tangent
        };
        let reflected_tangent = self.tangent.reflect(first_mirror);
        let second_mirror = (to.tangent - reflected_tangent).normalize_or_zero();
        Self::new(
            place,
            self.normal.reflect(first_mirror).reflect(second_mirror),
        )
    }
}

/// A space path with its rotation-minimising frames.
///
/// The normal starts as Frenet's, but unlike that it never flips at an inflection. On a
/// closed path an even twist makes the last frame the first.
#[doc(alias = "RMF", alias = "parallel transport", alias = "Bishop frame")]
#[derive(Clone, Debug)]
pub struct FramedPath {
    path: Path<DVec3>,
    /// At even steps of `t`, before the twist.
    frames: Vec<Frame>,
    /// Radians for each unit of distance.
    twist: f64,
}

impl FramedPath {
    /// Transports a frame along `path`.
    pub fn new(path: Path<DVec3>) -> Self {
        let steps: usize = path
            .beziers()
            .map(|bezier| STEPS_PER_DEGREE * bezier.degree().max(1))
            .sum();
        let mut frames = vec![Frame::new(path.at(0.0), path.at(0.0).acceleration())];
        for step in 1..=steps {
            let place = path.at(step as f64 / steps as f64);
            frames.push(frames[step - 1].transported(place));
        }
        let is_loop = path.is_closed() && path.length() > 0.0;
        let twist = if is_loop {
            // The angle from the last normal to the first is spread over the whole
            // loop.
            let normal = frames[0].normal;
            let last = frames[steps];
            let angle = normal.dot(last.binormal).atan2(normal.dot(last.normal));
            angle / path.length()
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

    /// The frame at `t`, which is clamped to `[0, 1]`.
    pub fn at(&self, t: f64) -> Frame {
        let place = self.path.at(t);
        let before = (place.t() * (self.frames.len() - 1) as f64) as usize;
        let frame = self.frames[before].transported(place);
        let twist = DQuat::from_axis_angle(frame.tangent, self.twist * place.distance());
        Frame::new(place, twist * frame.normal)
    }
}

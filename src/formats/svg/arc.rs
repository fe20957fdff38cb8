//! Elliptical arcs as cubics, by SVG's conversion from endpoint to centre
//! parameterisation. The work is done on the unit circle, so no arc is too small.

use std::f64::consts::{PI, TAU};

use glam::{DMat2, DVec2};

use super::outline::{Outline, check_point};
use crate::formats::FormatError;

/// A cubic for each quarter turn is within 0.03% of the radius. Just under 4, so that
/// rounding doesn't give a quarter turn two.
const MIN_CUBICS_PER_TURN: f64 = 3.999_999;
/// A large arc gets more cubics, to be within this many user units.
const TOLERANCE: f64 = 0.1;
/// With n cubics a turn, the error is about this share of the radius, over n⁶.
const ERROR_FACTOR: f64 = 1.1163;
/// Browsers hold a radius as an `f32`, so a smaller one is 0 and makes a line.
const MIN_RADIUS: f64 = f32::MIN_POSITIVE as f64;

pub(super) struct Arc {
    pub radii: DVec2,
    /// Of the ellipse's first axis, in radians.
    pub rotation: f64,
    pub is_large: bool,
    /// Whether the angle grows, which is clockwise on the screen.
    pub is_positive: bool,
}

impl Arc {
    /// Continues `outline`, which is at `from`.
    pub fn add_to(&self, outline: &mut Outline, from: DVec2, to: DVec2) -> Result<(), FormatError> {
        // The larger a radius, the more cubics there are.
        check_point(self.radii)?;
        check_point(to)?;
        if from == to {
            return Ok(());
        }
        let mut radii = self.radii.abs();
        let mut half_chord = DMat2::from_angle(-self.rotation) * (to - from) / radii / 2.0;
        if radii.min_element() < MIN_RADIUS || half_chord.try_normalize().is_none() {
            outline.segment_to(&[], to);
            return Ok(());
        }
        // Radii too small to span the chord grow until they do.
        let growth = half_chord.length().max(1.0);
        radii *= growth;
        half_chord /= growth;
        check_point(radii)?;

        let sine = if growth > 1.0 {
            1.0
        } else {
            half_chord.length().min(1.0)
        };
        let half_sweep = if self.is_large {
            PI - sine.asin()
        } else {
            sine.asin()
        };
        let sign = if self.is_positive { 1.0 } else { -1.0 };
        let per_turn = (ERROR_FACTOR * radii.max_element() / TOLERANCE).powf(1.0 / 6.0);
        let count = (per_turn.max(MIN_CUBICS_PER_TURN) * 2.0 * half_sweep / TAU)
            .ceil()
            .max(1.0);
        let step = 2.0 * half_sweep / count;
        let arm = 4.0 / 3.0 * (step / 4.0).tan();

        // Stepping from chord to chord needs no centre, which may be very far away.
        let to_ellipse = DMat2::from_angle(self.rotation) * DMat2::from_diagonal(radii);
        let tangent = |steps: f64| {
            let turn = DVec2::from_angle(sign * (steps * step - half_sweep));
            to_ellipse * turn.rotate(half_chord.normalize())
        };
        let mut start = from;
        for index in 0..count as usize {
            let steps = index as f64;
            let chord = tangent(steps + 0.5) * 2.0 * (step / 2.0).sin();
            let end = if steps + 1.0 == count {
                to
            } else {
                start + chord
            };
            let controls = [
                start + tangent(steps) * arm,
                end - tangent(steps + 1.0) * arm,
            ];
            outline.segment_to(&controls, end);
            start = end;
        }
        Ok(())
    }
}

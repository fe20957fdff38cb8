//! A parallel projection that turns about a point, with z up.

use std::f64::consts::FRAC_PI_2;

use bevy::math::{DMat3, DVec2, DVec3};

use crate::geometry::Bezier;

const RADIANS_PER_PIXEL: f64 = 0.008;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub center: DVec3,
    /// Logical pixels per unit.
    pub zoom: f64,
    pub yaw: f64,
    pub pitch: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self {
            center: DVec3::ZERO,
            zoom: 100.0,
            yaw: 0.45,
            pitch: 0.45,
        }
    }
}

impl Orbit {
    pub fn turned(self, pixels: DVec2) -> Self {
        let pitch = (self.pitch + pixels.y * RADIANS_PER_PIXEL).clamp(-FRAC_PI_2, FRAC_PI_2);
        Self {
            yaw: self.yaw - pixels.x * RADIANS_PER_PIXEL,
            pitch,
            ..self
        }
    }

    /// The projection that puts the centre at the pixel `middle`.
    pub fn projection(self, middle: DVec2) -> ParallelProjection {
        let right = DVec2::from_angle(self.yaw);
        let away = (right.perp() * self.pitch.cos()).extend(-self.pitch.sin());
        let axes = DMat3::from_cols(right.extend(0.0), away.cross(right.extend(0.0)), away);
        ParallelProjection {
            turn: axes.transpose(),
            center: self.center,
            zoom: self.zoom,
            middle: middle.extend(0.0),
        }
    }
}

/// The map to the window's x and y and a depth away from the eye, all in logical
/// pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ParallelProjection {
    pub turn: DMat3,
    pub center: DVec3,
    pub zoom: f64,
    middle: DVec3,
}

impl ParallelProjection {
    pub fn project(&self, point: DVec3) -> DVec3 {
        self.turn * (point - self.center) * self.zoom + self.middle
    }

    pub fn unproject(&self, spot: DVec3) -> DVec3 {
        self.center + self.turn.transpose() * (spot - self.middle) / self.zoom
    }

    pub fn pixel(&self, point: DVec3) -> DVec2 {
        self.project(point).truncate()
    }

    /// The point at `pixel` that is as deep as the centre.
    pub fn under(&self, pixel: DVec2) -> DVec3 {
        self.unproject(pixel.extend(0.0))
    }

    /// The step in the plane of the view that shows as `pixels`.
    pub fn step(&self, pixels: DVec2) -> DVec3 {
        self.turn.transpose() * pixels.extend(0.0) / self.zoom
    }

    /// The corners of a polyline that shows as the curve does.
    pub fn flatten(&self, bezier: &Bezier<DVec3>) -> Vec<DVec3> {
        let mut corners = vec![bezier.start()];
        let tolerance = (0.2 / self.zoom).max(1e-5 * bezier.bounds().size().length());
        bezier.flatten(tolerance, |_, to| corners.push(to));
        corners
    }

    /// How a step shows.
    pub fn pixels(&self, step: DVec3) -> DVec2 {
        (self.turn * step).truncate() * self.zoom
    }
}

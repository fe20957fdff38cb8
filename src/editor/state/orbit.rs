//! The 3D view's orbit camera, with z up, and its orthographic projection.

use std::f64::consts::FRAC_PI_2;

use bevy::math::{DMat3, DVec2, DVec3};

use crate::geometry::Bezier;

/// A drag of about 400 pixels turns the view half way round.
const RADIANS_PER_PIXEL: f64 = 0.008;
/// How far a flattened curve's edges may be from it.
const TOLERANCE_PIXELS: f64 = 0.2;
/// The least tolerance, as a share of a curve's size. It bounds the number of edges at
/// a deep zoom.
const LEAST_RELATIVE_TOLERANCE: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub center: DVec3,
    /// Logical pixels per unit.
    pub zoom: f64,
    /// Radians about the z axis.
    pub yaw: f64,
    /// Radians by which the eye is above the centre.
    pub pitch: f64,
}

impl Default for Orbit {
    fn default() -> Self {
        Self {
            center: DVec3::ZERO,
            zoom: 100.0,
            // Oblique, so that all three axes show.
            yaw: 0.45,
            pitch: 0.45,
        }
    }
}

impl Orbit {
    /// The orbit after a drag by `pixels`.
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
        let right = right.extend(0.0);
        let down = away.cross(right);
        let axes = DMat3::from_cols(right, down, away);
        ParallelProjection {
            rotation: axes.transpose(),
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
    /// From the world's axes to the view's: right, down and away.
    pub rotation: DMat3,
    pub center: DVec3,
    pub zoom: f64,
    middle: DVec3,
}

impl ParallelProjection {
    pub fn project(&self, point: DVec3) -> DVec3 {
        self.rotation * (point - self.center) * self.zoom + self.middle
    }

    pub fn unproject(&self, spot: DVec3) -> DVec3 {
        self.center + self.rotation.transpose() * (spot - self.middle) / self.zoom
    }

    pub fn pixel(&self, point: DVec3) -> DVec2 {
        self.project(point).truncate()
    }

    /// The point at `pixel` that is as deep as the centre.
    pub fn under(&self, pixel: DVec2) -> DVec3 {
        self.unproject(pixel.extend(0.0))
    }

    /// The world vector, parallel to the screen, that projects to `pixels`.
    pub fn step(&self, pixels: DVec2) -> DVec3 {
        self.rotation.transpose() * pixels.extend(0.0) / self.zoom
    }

    /// The vertices of a polyline that can't be told from the curve at this zoom.
    pub fn flatten(&self, bezier: &Bezier<DVec3>) -> Vec<DVec3> {
        let mut corners = vec![bezier.start()];
        let size = bezier.bounds().size().length();
        let tolerance = (TOLERANCE_PIXELS / self.zoom).max(LEAST_RELATIVE_TOLERANCE * size);
        bezier.flatten(tolerance, |_, to| corners.push(to));
        corners
    }

    /// The projection of a world vector.
    pub fn pixels(&self, step: DVec3) -> DVec2 {
        (self.rotation * step).truncate() * self.zoom
    }
}

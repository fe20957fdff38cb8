//! The state of the 3D view, which takes the canvas's place while a space curve or a
//! surface is being worked on.

use std::ops::RangeInclusive;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Orbit, ParallelProjection, Viewport};
use crate::geometry::PointId;

/// In pixels per unit.
const ZOOM_RANGE: RangeInclusive<f64> = 1e-10..=1e12;

#[derive(Resource, Clone)]
pub struct SpaceView {
    pub on: bool,
    pub orbit: Orbit,
    /// Whether the view keeps everything in the canvas. It does until the user takes
    /// over.
    pub framing: bool,
    /// The selected object that the fields below are about.
    pub object: Option<Entity>,
    pub handle: Option<SpaceHandle>,
    /// The patch of the selected surface whose point is constructed, and where.
    pub patch: usize,
    pub uv: DVec2,
    pub construction: bool,
    pub net: bool,
    pub iso_curves: bool,
}

/// A point that can be dragged in the 3D view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SpaceHandle {
    /// A space curve, and one of its points.
    Point(Entity, usize),
    /// A surface, and a patch, a row and a place in it.
    Net(Entity, [usize; 3]),
    /// A surface, and a point of its profile.
    Profile(Entity, PointId),
}

impl Default for SpaceView {
    fn default() -> Self {
        Self {
            on: false,
            orbit: Orbit::default(),
            framing: true,
            object: None,
            handle: None,
            patch: 0,
            // Off the middle and the diagonal, so that u and v can be told apart.
            uv: DVec2::new(0.4, 0.6),
            construction: true,
            net: true,
            iso_curves: true,
        }
    }
}

impl SpaceView {
    /// Makes the view's settings about another object.
    pub fn focus_on(&mut self, object: Option<Entity>) {
        // A space curve has no switch for its points, so it must not inherit a
        // surface's.
        self.net |= object != self.object;
        self.object = object;
        self.handle = None;
        self.patch = 0;
    }

    /// Zooms by `factor`, keeping what is at `pixel` there.
    pub fn zoom_about(&mut self, pixel: DVec2, factor: f64, viewport: &Viewport) {
        let before = self.projection(viewport).under(pixel);
        self.orbit.zoom = (self.orbit.zoom * factor).clamp(*ZOOM_RANGE.start(), *ZOOM_RANGE.end());
        self.orbit.center += before - self.projection(viewport).under(pixel);
        self.framing = false;
    }

    pub fn projection(&self, viewport: &Viewport) -> ParallelProjection {
        self.orbit.projection(viewport.framing_area.center())
    }
}

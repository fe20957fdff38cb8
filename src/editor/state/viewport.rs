//! The map between the world and the window.

use std::sync::Arc;

use bevy::math::{DMat2, DVec2, dvec2};
use bevy::prelude::*;

use crate::formats::View;
use crate::geometry::{Bounds, MAX_COORDINATE};

/// In pixels per unit.
const ZOOM_RANGE: (f64, f64) = (1e-10, 1e9);
/// Bevy draws in `f32`, whose rounding nears half a pixel this many pixels from the
/// origin.
const FURTHEST_PIXELS: f64 = 8e6;
/// Left free around a scene that is framed.
const FRAME_MARGIN_PIXELS: f64 = 40.0;
/// Around the scene, for the marks and the names of its outermost points.
const LABEL_MARGIN_PIXELS: f64 = 24.0;

/// The map between the world and the window. Window positions have y down, and their
/// "pixels" are egui's points.
#[derive(Resource, Clone, Debug, PartialEq)]
pub struct Viewport {
    pub view: View,
    /// The part of the window that the camera draws in. The view's centre is at its own.
    pub area: Bounds,
    /// From the world's directions to the window's, with a determinant of ±1. A game's
    /// camera may turn, mirror or stretch them.
    pub axes: DMat2,
    /// How many of the window's logical pixels make one of ours. A game may zoom egui.
    pub ui_scale: f64,
    /// The part of the area that no panel covers.
    pub canvas: Bounds,
    /// The canvas less the caption, which is where a scene is framed.
    pub framing_area: Bounds,
    /// Whether the view keeps what is `framed` in the canvas. It does until the user
    /// takes over.
    framing: bool,
    pub framed: Framed,
    pub opening: Option<Opening>,
}

/// A file's view that is yet to be fitted between the panels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Opening {
    /// In logical pixels.
    pub view: View,
    /// How many more times it is fitted after the next, while the scene is measured and
    /// the panels settle.
    pub passes_left: u8,
}

/// What a view that is framing keeps in the canvas.
#[derive(Clone, Debug, PartialEq)]
pub enum Framed {
    Scene,
    Objects(Arc<[Entity]>),
    Area(Bounds),
}

impl Default for Viewport {
    fn default() -> Self {
        let canvas = Bounds {
            min: DVec2::ZERO,
            max: dvec2(1280.0, 720.0),
        };
        Self {
            view: View::default(),
            area: canvas,
            axes: DMat2::from_diagonal(dvec2(1.0, -1.0)),
            ui_scale: 1.0,
            canvas,
            framing_area: canvas,
            framing: true,
            framed: Framed::Scene,
            opening: None,
        }
    }
}

impl Viewport {
    pub fn zoom(&self) -> f64 {
        self.view.zoom
    }

    /// Shows `view`, or without one the whole scene.
    pub fn show(&mut self, view: Option<View>) {
        self.framing = view.is_none();
        self.framed = Framed::Scene;
        self.opening = None;
        if let Some(view) = view {
            self.view = View::new(view.center, drawable_zoom(view.zoom, view.center));
        }
    }

    /// Shows a part of the scene, as soon as that has been measured.
    pub fn show_part(&mut self, part: Framed) {
        self.framing = true;
        self.framed = part;
        self.opening = None;
    }

    pub fn is_framing(&self) -> bool {
        self.framing
    }

    /// Fits `all` into the framing area, and goes on framing.
    pub fn frame(&mut self, all: Bounds) {
        let room = (self.framing_area.size() - 2.0 * FRAME_MARGIN_PIXELS)
            .max(0.5 * self.framing_area.size())
            .max(DVec2::ONE);
        let zoom = (room / (self.axes.abs() * all.size())).min_element();
        let zoom = if zoom.is_finite() { zoom } else { 1.0 };
        self.pin(all.center(), self.framing_area.center(), zoom);
        self.framing = true;
    }

    /// Shows what `before` showed of `scene`, and differs from it as little as the
    /// framing area allows.
    pub fn keep_in_view(&mut self, before: &Self, scene: Bounds) {
        let corners = scene.sides().map(|[corner, _]| before.to_window(corner));
        let shown = (corners.into_iter())
            .fold(Bounds::at(corners[0]), Bounds::including)
            .padded(DVec2::splat(LABEL_MARGIN_PIXELS));
        let room = self.framing_area;
        if !shown.intersects(before.framing_area) || room.size().min_element() < 1.0 {
            return;
        }
        let seen = Bounds {
            min: shown.min.max(before.framing_area.min),
            max: shown.max.min(before.framing_area.max),
        };
        let rescaling = before.ui_scale / self.ui_scale;
        let size = seen.size() * rescaling;
        let shrinking = (room.size() / size).min_element().min(1.0);
        let half = 0.5 * shrinking * size;
        let wanted = seen.center() * rescaling;
        let center = wanted.min(room.max - half).max(room.min + half);
        let zoom = before.view.zoom * rescaling * shrinking;
        if center == wanted && shrinking == 1.0 {
            self.view = View::new(before.view.center, zoom);
        } else {
            self.pin(before.to_world(seen.center()), center, zoom);
        }
    }

    /// Changes the size of our pixels. The scene stays as it is on the screen.
    pub fn set_ui_scale(&mut self, ui_scale: f64) {
        let growth = ui_scale / self.ui_scale;
        self.ui_scale = ui_scale;
        self.view.zoom /= growth;
        self.area.min /= growth;
        self.area.max /= growth;
    }

    /// The view as a file has it, whatever the size of the text: in logical pixels.
    pub fn logical_view(&self) -> View {
        View::new(self.view.center, self.view.zoom * self.ui_scale)
    }

    /// As [`Self::show`], for a file's view, which is in logical pixels.
    pub fn show_logical(&mut self, view: Option<View>) {
        self.show(view.map(|view| View::new(view.center, view.zoom / self.ui_scale)));
        self.opening = view.map(|view| Opening {
            view,
            passes_left: 2,
        });
    }

    /// Stops framing, so that the view doesn't slide under an edit.
    pub fn hold_still(&mut self) {
        self.opening = None;
        self.framing = false;
    }

    pub fn to_window(&self, world: DVec2) -> DVec2 {
        self.area.center() + self.axes * (world - self.view.center) * self.view.zoom
    }

    pub fn to_world(&self, pixel: DVec2) -> DVec2 {
        self.view.center + self.world_offset(pixel)
    }

    /// From the view's centre to what is at `pixel`.
    fn world_offset(&self, pixel: DVec2) -> DVec2 {
        self.axes.inverse() * (pixel - self.area.center()) / self.view.zoom
    }

    /// How far apart two world points are shown.
    pub fn pixels_between(&self, first: DVec2, second: DVec2) -> f64 {
        (self.axes * (first - second)).length() * self.view.zoom
    }

    /// The box in the world around all that a box in the window shows.
    pub fn world_bounds(&self, pixels: Bounds) -> Bounds {
        let corners = pixels.sides().map(|[corner, _]| self.to_world(corner));
        (corners.into_iter()).fold(Bounds::at(corners[0]), Bounds::including)
    }

    /// A box that is given in the window's logical pixels.
    pub fn in_own_pixels(&self, logical: Bounds) -> Bounds {
        Bounds {
            min: logical.min / self.ui_scale,
            max: logical.max / self.ui_scale,
        }
    }

    /// Sets the zoom, with the world point `anchor` at `pixel`.
    pub fn pin(&mut self, anchor: DVec2, pixel: DVec2, zoom: f64) {
        self.framing = false;
        self.opening = None;
        self.view.zoom = drawable_zoom(zoom, anchor);
        let limit = DVec2::splat(MAX_COORDINATE);
        self.view.center = (anchor - self.world_offset(pixel)).clamp(-limit, limit);
    }

    /// Zooms by `factor`, keeping what is at `pixel` there.
    pub fn zoom_about(&mut self, pixel: DVec2, factor: f64) {
        self.pin(self.to_world(pixel), pixel, self.view.zoom * factor);
    }
}

fn drawable_zoom(zoom: f64, near: DVec2) -> f64 {
    zoom.min(FURTHEST_PIXELS / near.abs().max_element())
        .clamp(ZOOM_RANGE.0, ZOOM_RANGE.1)
}

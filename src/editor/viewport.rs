//! Panning, zooming and framing.

use bevy::camera::CameraProjection;
use bevy::math::{DVec2, dvec2};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;

use super::EditorSystems;
use super::selection::OpenScene;
use crate::ecs::{BoidState, Boids, CurvePath, Flock};
use crate::flocking::Arena;
use crate::formats::View;
use crate::geometry::Bounds;

const ZOOM_RANGE: (f64, f64) = (1e-10, 1e9);
/// Bevy draws in `f32`, whose rounding nears half a pixel this many pixels from the
/// origin.
const FURTHEST_PIXELS: f64 = 8e6;
const FRAME_MARGIN_PIXELS: f64 = 40.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Viewport>()
        .add_systems(Update, measure_window.before(EditorSystems::Input))
        .add_systems(
            Update,
            (frame_scene, aim_camera)
                .chain()
                .in_set(EditorSystems::React),
        );
}

/// The camera that the editor moves.
#[derive(Component)]
#[require(Camera2d)]
pub(super) struct EditorCamera;

/// The map between the world and the window. Window positions are logical pixels, y
/// down.
#[derive(Resource, Clone, Debug, PartialEq)]
pub(super) struct Viewport {
    view: View,
    window: DVec2,
    /// The part of the window that no panel covers.
    pub canvas: Bounds,
    /// The canvas less the caption, which is where a scene is framed.
    pub clear: Bounds,
    /// Whether the view keeps the whole scene in the canvas. It does until the user
    /// takes over.
    framing: bool,
}

impl Default for Viewport {
    fn default() -> Self {
        let window = dvec2(1280.0, 720.0);
        let canvas = Bounds {
            min: DVec2::ZERO,
            max: window,
        };
        Self {
            view: View::default(),
            window,
            canvas,
            clear: canvas,
            framing: true,
        }
    }
}

impl Viewport {
    pub fn view(&self) -> View {
        self.view
    }

    pub fn zoom(&self) -> f64 {
        self.view.zoom
    }

    /// Shows `view`, or without one the whole scene.
    pub fn show(&mut self, view: Option<View>) {
        self.framing = view.is_none();
        if let Some(view) = view {
            self.view = View::new(view.center, drawable_zoom(view.zoom, view.center));
        }
    }

    /// Stops framing, so that the view doesn't slide under an edit.
    pub fn hold_still(&mut self) {
        self.framing = false;
    }

    pub fn to_window(&self, world: DVec2) -> DVec2 {
        0.5 * self.window + (world - self.view.center) * self.pixels_per_unit()
    }

    pub fn to_world(&self, pixel: DVec2) -> DVec2 {
        self.view.center + (pixel - 0.5 * self.window) / self.pixels_per_unit()
    }

    fn pixels_per_unit(&self) -> DVec2 {
        dvec2(self.view.zoom, -self.view.zoom)
    }

    /// Sets the zoom, with the world point `anchor` at `pixel`.
    pub fn pin(&mut self, anchor: DVec2, pixel: DVec2, zoom: f64) {
        self.framing = false;
        self.view.zoom = drawable_zoom(zoom, anchor);
        let limit = DVec2::splat(crate::geometry::MAX_COORDINATE);
        self.view.center =
            (anchor - (pixel - 0.5 * self.window) / self.pixels_per_unit()).clamp(-limit, limit);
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

fn measure_window(window: Single<&Window, With<PrimaryWindow>>, viewport: ResMut<Viewport>) {
    viewport
        .map_unchanged(|viewport| &mut viewport.window)
        .set_if_neq(window.size().as_dvec2());
}

fn frame_scene(
    mut viewport: ResMut<Viewport>,
    scene: OpenScene,
    flocks: Query<(&Flock, &Boids)>,
    boids: Query<&BoidState>,
    newly_measured: Query<(), Added<CurvePath>>,
    mut framed: Local<bool>,
) {
    // Once for each request and each change of the canvas: boids would else keep the
    // view moving.
    *framed &= !viewport.is_changed() && newly_measured.is_empty();
    if !viewport.framing || *framed {
        return;
    }
    let curves = scene
        .curves()
        .filter(|(curve, ..)| !scene.look(*curve).hidden)
        .flat_map(|(_, shape, path)| {
            let points = shape
                .points()
                .map(|(_, point)| Bounds::at(path.to_world().transform_point2(point)));
            points.chain([path.bounds()])
        });
    let flocks = scene.objects().iter().filter_map(|&object| {
        let (flock, members) = flocks.get(object).ok()?;
        match scene
            .followed_by(object)
            .and_then(|curve| scene.curve(curve))
        {
            Some((_, _, path)) => Some(path.bounds().padded(DVec2::splat(0.5 * flock.rules.width))),
            None if let Some(Arena { min, max, .. }) = flock.rules.arena => {
                Some(Bounds { min, max })
            }
            None => boids
                .iter_many(members.as_slice())
                .map(|boid| Bounds::at(boid.position))
                .reduce(Bounds::union),
        }
    });
    let Some(all) = curves.chain(flocks).reduce(Bounds::union) else {
        return;
    };
    let canvas = viewport.clear;
    let room = (canvas.size() - 2.0 * FRAME_MARGIN_PIXELS)
        .max(0.5 * canvas.size())
        .max(DVec2::ONE);
    let zoom = (room / all.size()).min_element();
    viewport.pin(
        all.center(),
        canvas.center(),
        if zoom.is_finite() { zoom } else { 1.0 },
    );
    (viewport.framing, *framed) = (true, true);
}

/// Moves the camera when the user has moved the view, and else the view when a game has
/// moved the camera.
fn aim_camera(
    mut viewport: ResMut<Viewport>,
    camera: Single<(&mut Transform, &mut Projection), With<EditorCamera>>,
    mut agreed: Local<(View, Option<(Vec2, f32)>)>,
) {
    let (mut transform, mut projection) = camera.into_inner();
    let Projection::Orthographic(flat) = &*projection else {
        return;
    };
    // A game's scaling mode decides how many pixels a unit is at a scale of 1.
    let mut unscaled = OrthographicProjection {
        scale: 1.0,
        ..flat.clone()
    };
    unscaled.update(viewport.window.x as f32, viewport.window.y as f32);
    let pixels = viewport.window.x / f64::from(unscaled.area.width());
    if !pixels.is_normal() {
        return;
    }
    let mut aim = (transform.translation.truncate(), flat.scale);
    if viewport.view != agreed.0 {
        aim = (
            viewport.view.center.as_vec2(),
            (pixels / viewport.view.zoom) as f32,
        );
        transform.translation = aim.0.extend(transform.translation.z);
        if let Projection::Orthographic(flat) = &mut *projection {
            flat.scale = aim.1;
        }
    } else if agreed.1 != Some(aim)
        || ((pixels / viewport.view.zoom) as f32 / aim.1 - 1.0).abs() > 1e-4
    {
        viewport.view = View::new(aim.0.as_dvec2(), pixels / f64::from(aim.1));
    }
    *agreed = (viewport.view, Some(aim));
}

//! The 3D view, which takes the canvas's place while a space curve or a surface is
//! being worked on.

mod gesture;
mod handles;
mod orbit;
mod paint;
mod pen;
mod raster;
mod shading;

use bevy::math::{DVec2, DVec3};
use bevy::prelude::*;

pub(super) use gesture::{cancel, delete_point, drag, press, release};
pub(super) use handles::{Handle, Solids};
pub(super) use paint::paint;

use super::EditorSystems;
use super::selection::Selection;
use super::viewport::Viewport;
use crate::geometry::Bounds;
use orbit::{Lens, Orbit};

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<SpaceView>().add_systems(
        Update,
        (follow_selection, frame)
            .chain()
            .in_set(EditorSystems::React),
    );
}

#[derive(Resource)]
pub(super) struct SpaceView {
    pub on: bool,
    orbit: Orbit,
    /// Whether the view keeps everything in the canvas. It does until the user takes
    /// over.
    pub framing: bool,
    picture: shading::Picture,
    hold: Option<gesture::Hold>,
    /// The selected object that the fields below are about.
    object: Option<Entity>,
    pub handle: Option<Handle>,
    /// The patch of the selected surface whose point is constructed, and where.
    pub patch: usize,
    pub uv: DVec2,
    pub construction: bool,
    pub net: bool,
    pub iso_curves: bool,
}

impl Default for SpaceView {
    fn default() -> Self {
        Self {
            on: false,
            orbit: Orbit::default(),
            framing: true,
            picture: default(),
            hold: None,
            object: None,
            handle: None,
            patch: 0,
            uv: DVec2::new(0.4, 0.6),
            construction: true,
            net: true,
            iso_curves: true,
        }
    }
}

impl SpaceView {
    pub fn hint(&self) -> &'static str {
        match (self.is_editing(), self.handle) {
            (true, _) => "Release to keep it. Escape puts it back.",
            (_, Some(_)) => {
                "Drag the point to move it in the plane of the view, or one of its arrows to move it along that axis."
            }
            _ => {
                "Drag to orbit, right-drag to pan, scroll to zoom. Drag a point to reshape, or click a surface. D shows the plane."
            }
        }
    }

    fn turn_to(&mut self, object: Option<Entity>) {
        // A space curve has no switch for its points, so it must not inherit a
        // surface's.
        self.net |= object != self.object;
        (self.object, self.handle, self.patch) = (object, None, 0);
    }

    /// Zooms by `factor`, keeping what is at `pixel` there.
    pub fn zoom_about(&mut self, pixel: DVec2, factor: f64, viewport: &Viewport) {
        let before = self.lens(viewport).under(pixel);
        self.orbit.zoom = (self.orbit.zoom * factor).clamp(1e-10, 1e12);
        self.orbit.center += before - self.lens(viewport).under(pixel);
        self.framing = false;
    }

    pub fn lens(&self, viewport: &Viewport) -> Lens {
        self.orbit.lens(viewport.clear.center())
    }
}

pub(super) fn is_on(world: &World) -> bool {
    world.resource::<SpaceView>().on
}

pub(super) fn zoom_about(world: &mut World, pixel: DVec2, factor: f64) {
    let viewport = world.resource::<Viewport>().clone();
    world
        .resource_mut::<SpaceView>()
        .zoom_about(pixel, factor, &viewport);
}

/// Starts afresh for a scene that was just opened, on its first surface or space curve
/// if it has one.
pub(super) fn reset(world: &mut World) {
    world.insert_resource(SpaceView::default());
    if let Ok(Some(first)) = world.run_system_cached(|solids: Solids| solids.first()) {
        world.insert_resource(Selection::of(first));
    }
}

/// Selecting an object brings up the view that shows it.
fn follow_selection(mut view: ResMut<SpaceView>, solids: Solids) {
    let object = solids.scene.selection.object;
    let is_new = view.object != object;
    if is_new {
        view.on = object.map_or(view.on && solids.first().is_some(), |object| {
            solids.is_solid(object)
        });
        view.turn_to(object);
    }
    // The first patch may be at the back, where its construction can't be seen.
    if let Some(built) = object.and_then(|object| solids.meshes.get(object).ok())
        && (is_new || built.is_added())
    {
        let (lens, DVec2 { x: u, y: v }) = (view.orbit.lens(DVec2::ZERO), view.uv);
        let depths = built
            .patches
            .iter()
            .map(|patch| lens.project(patch.position(u, v)).z);
        view.patch = depths
            .enumerate()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map_or(0, |(patch, _)| patch);
    }
}

fn frame(mut view: ResMut<SpaceView>, solids: Solids, viewport: Res<Viewport>) {
    if !view.on || !view.framing {
        return;
    }
    let lens = Orbit {
        center: DVec3::ZERO,
        zoom: 1.0,
        ..view.orbit
    }
    .lens(DVec2::ZERO);
    let Some(all) = solids
        .extent()
        .map(|point| Bounds::at(lens.project(point)))
        .reduce(Bounds::union)
    else {
        return;
    };
    let zoom = 0.84 * (viewport.clear.size() / all.size().truncate()).min_element();
    view.orbit.center = lens.unproject(all.center());
    view.orbit.zoom = if zoom.is_normal() { zoom.abs() } else { 100.0 };
}

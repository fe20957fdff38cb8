//! Painting the 3D view: the surfaces, and then what lies over them.

use bevy::math::{DVec3, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use super::pen::Pen;
use super::pick::SpacePicker;
use super::shading::Subject;
use super::{Picture, SpaceObjects};
use crate::ecs::{Ride, RideSpeed, SurfaceShape};
use crate::editor::canvas::{Canvas, Tints};
use crate::editor::state::{Drag, PanelState, Pointer, SpaceView};
use crate::geometry::{PatchBasis, Surface};

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];
/// At rest the surfaces have at least this many pixels to a logical one, which smooths
/// their outline.
const SUPERSAMPLING: f32 = 2.0;
/// How far surfaces are washed out on a light canvas, where the lines over them are
/// dark.
const LIGHT_WHITENING: f32 = 0.4;

pub fn paint(world: &mut World) -> Result {
    world.run_system_cached(paint_surfaces)?;
    Ok(world.run_system_cached(paint_lines)?)
}

fn paint_surfaces(
    canvas: Canvas,
    objects: SpaceObjects,
    tints: Tints,
    view: Res<SpaceView>,
    drag: Res<Drag>,
    panels: Res<PanelState>,
    mut picture: ResMut<Picture>,
) {
    let painter = canvas.painter();
    let theme = canvas.theme();
    let rect = painter.clip_rect();
    let wanted_scale = if drag.has_moved() || panels.pointer_held {
        1.0
    } else {
        painter.ctx().pixels_per_point().max(SUPERSAMPLING)
    };
    let longest_side = painter
        .ctx()
        .input(|input| input.max_texture_side as f32 - 1.0);
    let is_light = theme.canvas.intensity() > 0.5;
    let surfaces = objects
        .shown()
        .filter(|&object| objects.meshes.contains(object))
        .map(|object| (object, tints.of(object)));
    let subject = Subject {
        projection: view.projection(&canvas.viewport),
        rect,
        scale: wanted_scale.min(longest_side / rect.size().max_elem()),
        whitening: if is_light { LIGHT_WHITENING } else { 0.0 },
        iso_curves: view.iso_curves,
        surfaces: surfaces.collect(),
    };
    painter.rect_filled(rect, 0.0, theme.canvas);
    picture.paint(painter, subject, &objects);
}

fn paint_lines(
    canvas: Canvas,
    picker: SpacePicker,
    tints: Tints,
    rides: Query<&Ride, With<RideSpeed>>,
    pointer: Res<Pointer>,
    drag: Res<Drag>,
) {
    let SpacePicker { objects, view, .. } = &picker;
    let pen = Pen {
        painter: canvas.painter(),
        theme: canvas.theme(),
        projection: picker.projection(),
        picture: &picker.picture,
    };
    pen.floor();
    for object in objects.shown() {
        if let Ok(framed) = objects.paths.get(object) {
            let stroke = Stroke::new(2.5, tints.of(object));
            for segment in framed.path().segments() {
                pen.curve(segment.bezier(), stroke);
            }
        }
    }
    if let Some(object) = objects.selected() {
        if view.net {
            pen.net(objects, object, view.patch);
        }
        if view.construction {
            construct(&pen, objects, object, view);
        }
    }
    for frame in rides
        .iter_many(objects.shown())
        .filter_map(|ride| ride.frame)
    {
        pen.frame(frame);
    }

    let is_hovering = pointer.on_canvas && !drag.has_moved();
    let hovered = is_hovering
        .then(|| picker.handle_at(pointer.pixel))
        .flatten();
    for (handle, color) in [(hovered, pen.theme.faint), (view.handle, pen.theme.strong)] {
        if let Some(at) = handle.and_then(|handle| objects.position(handle)) {
            let stroke = Stroke::new(2.0, color);
            pen.painter.circle_stroke(pen.spot(at), 9.0, stroke);
        }
    }
    for arrow in picker.arrows() {
        let [from, to] = arrow.ends;
        let color = pen.axis_color(arrow.number);
        pen.arrow(from, to, AXIS_NAMES[arrow.number], color);
    }
    paint_axes(&pen);
}

/// The three axes, small, in the canvas's lower left corner.
fn paint_axes(pen: &Pen) {
    let rect = pen.painter.clip_rect();
    let corner = dvec2(f64::from(rect.min.x) + 52.0, f64::from(rect.max.y) - 44.0);
    for (number, axis) in DVec3::AXES.into_iter().enumerate() {
        let tip = corner + pen.projection.pixels(axis) * 30.0 / pen.projection.zoom;
        pen.arrow(corner, tip, AXIS_NAMES[number], pen.axis_color(number));
    }
}

/// The point at (u, v) of the chosen patch, and how it comes from the net.
fn construct(pen: &Pen, objects: &SpaceObjects, surface: Entity, view: &SpaceView) {
    let Ok(built) = objects.meshes.get(surface) else {
        return;
    };
    let Some(patch) = built.patches.get(view.patch) else {
        return;
    };
    let basis = match objects.surfaces.get(surface) {
        Ok(SurfaceShape(Surface::Patches(given))) => given.get(view.patch).map(|patch| patch.basis),
        _ => None,
    };
    // A Lagrange patch's Bézier net is none that the user sees.
    if basis != Some(PatchBasis::Lagrange) {
        pen.construction(patch, view.uv);
    }
    pen.place(patch, view.uv);
}

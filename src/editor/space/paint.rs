//! Painting the 3D view: the surfaces, and then what lies over them.

use bevy::math::{DVec3, dvec2};
use bevy::prelude::*;
use bevy_egui::egui::Stroke;

use super::pen::Pen;
use super::shading::Subject;
use super::{Solids, SpaceView};
use crate::draw::Tint;
use crate::ecs::{Ride, RideSpeed, SurfaceShape};
use crate::editor::canvas::Canvas;
use crate::editor::input::{Chrome, Pointer};
use crate::editor::theme::to_egui;
use crate::geometry::{PatchBasis, Surface};

const AXIS_NAMES: [&str; 3] = ["x", "y", "z"];

pub(in crate::editor) fn paint(
    canvas: Canvas,
    mut view: ResMut<SpaceView>,
    solids: Solids,
    tints: Query<&Tint>,
    rides: Query<&Ride, With<RideSpeed>>,
    (pointer, chrome): (Res<Pointer>, Res<Chrome>),
) {
    let (painter, theme, lens) = (
        canvas.painter(),
        canvas.theme(),
        view.lens(&canvas.viewport),
    );
    let (rect, context) = (painter.clip_rect(), painter.ctx());
    let color = |object| {
        tints
            .get(object)
            .map_or(theme.accent, |tint| to_egui(**tint))
    };
    // Twice as fine smooths the outline, and can wait until the pointer lets go.
    let wanted = if view.is_dragging() || chrome.pointer_held {
        1.0
    } else {
        context.pixels_per_point().max(2.0)
    };
    let scale = wanted
        .min(context.input(|input| input.max_texture_side as f32 - 1.0) / rect.size().max_elem());
    let surfaces = solids
        .shown()
        .filter(|&object| solids.meshes.contains(object))
        .map(|object| (object, color(object)));
    painter.rect_filled(rect, 0.0, theme.canvas);
    let pallor = if theme.canvas.intensity() > 0.5 {
        0.4
    } else {
        0.0
    };
    let subject = Subject {
        lens,
        rect,
        scale,
        pallor,
        iso_curves: view.iso_curves,
        surfaces: surfaces.collect(),
    };
    view.picture.paint(painter, subject, &solids);

    let pen = Pen {
        painter,
        theme,
        lens,
        picture: &view.picture,
    };
    pen.floor();
    for object in solids.shown() {
        for segment in solids
            .paths
            .get(object)
            .iter()
            .flat_map(|framed| framed.path().segments())
        {
            pen.curve(segment.bezier(), Stroke::new(2.5, color(object)));
        }
    }
    if let Some(object) = solids.selected() {
        if view.net {
            pen.net(&solids, object, view.patch);
        }
        if view.construction {
            construct(&pen, &solids, object, &view);
        }
    }
    solids
        .shown()
        .filter_map(|object| rides.get(object).ok()?.frame)
        .for_each(|frame| pen.frame(frame));

    let hovered = pointer
        .on_canvas
        .then(|| view.handle_at(&solids, &lens, pointer.pixel))
        .flatten();
    for (handle, color) in [
        (hovered.filter(|_| !view.is_dragging()), theme.faint),
        (view.handle, theme.strong),
    ] {
        if let Some(at) = handle.and_then(|handle| solids.position(handle)) {
            painter.circle_stroke(pen.spot(at), 9.0, Stroke::new(2.0, color));
        }
    }
    for (number, _, [from, to]) in view.arrows(&solids, &lens) {
        pen.arrow(from, to, AXIS_NAMES[number], pen.axis_color(number));
    }
    let corner = dvec2(f64::from(rect.min.x) + 52.0, f64::from(rect.max.y) - 44.0);
    for (number, axis) in DVec3::AXES.into_iter().enumerate() {
        let tip = corner + lens.pixels(axis) * 30.0 / lens.zoom;
        pen.arrow(corner, tip, AXIS_NAMES[number], pen.axis_color(number));
    }
}

/// The point at (u, v) of the chosen patch, and how it comes from the net.
fn construct(pen: &Pen, solids: &Solids, surface: Entity, view: &SpaceView) {
    let Ok(built) = solids.meshes.get(surface) else {
        return;
    };
    let Some(patch) = built.patches.get(view.patch) else {
        return;
    };
    let basis = match solids.surfaces.get(surface) {
        Ok(SurfaceShape(Surface::Patches(given))) => given.get(view.patch).map(|patch| patch.basis),
        _ => None,
    };
    // A Lagrange patch's Bézier net is none that the user sees.
    if basis != Some(PatchBasis::Lagrange) {
        pen.construction(patch, view.uv);
    }
    pen.place(patch, view.uv);
}

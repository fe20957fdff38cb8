//! The status bar: a notice or a hint at what a click would do, the pointer's
//! coordinates, and the zoom.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, RichText, Ui};

use crate::editor::canvas::{CageHandle, Hit, Hover, LinkTargets};
use crate::editor::state::{
    Drag, Notice, OpenScene, PanelState, Pointer, Primitive, SpaceView, Tool, Toolbox, Viewport,
    rounded, short,
};
use crate::formats::ObjectKind;
use crate::geometry::{Kind, PointId};

/// A frame takes at most this many seconds off a notice, so that one long frame can't
/// remove it before it has been read.
const MAX_NOTICE_STEP_SECONDS: f32 = 0.1;

pub(super) fn hint_line(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    (toolbox, hover, drag): (Res<Toolbox>, Res<Hover>, Res<Drag>),
    (viewport, pointer): (Res<Viewport>, Res<Pointer>),
    (space, panels): (Res<SpaceView>, Res<PanelState>),
    links: LinkTargets,
    mut notice: ResMut<Notice>,
    time: Res<Time<Real>>,
) {
    let text = if let Some(text) = count_down(ui, &mut notice, &time) {
        RichText::new(text).color(ui.visuals().warn_fg_color)
    } else if space.on {
        RichText::new(space_hint(&space, &drag)).weak()
    } else if panels.lacks_camera {
        RichText::new(
            "No 2D camera shows this scene flat on, so it has no handles. The panels work.",
        )
        .weak()
    } else {
        let usual = || plane_hint(&scene, &toolbox, hover.0, &drag);
        RichText::new(links.hint().unwrap_or_else(usual)).weak()
    };
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if !space.on {
                zoom_and_coordinates(ui, &viewport, &pointer);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(text).truncate())
            });
        });
    });
}

/// Takes this frame off the notice's time, and returns its text while any is left.
pub(super) fn count_down<'a>(
    ui: &Ui,
    notice: &'a mut Notice,
    time: &Time<Real>,
) -> Option<&'a str> {
    notice.seconds_left -= time.delta_secs().min(MAX_NOTICE_STEP_SECONDS);
    if notice.seconds_left <= 0.0 || notice.text.is_empty() {
        return None;
    }
    ui.ctx().request_repaint();
    Some(&notice.text)
}

fn zoom_and_coordinates(ui: &mut Ui, viewport: &Viewport, pointer: &Pointer) {
    let percent = rounded(100.0 * viewport.logical_view().zoom, 3);
    ui.weak(format!("{}%", short(percent)));
    if pointer.on_canvas {
        let at = viewport.to_world(pointer.pixel);
        // Enough decimals to tell one pixel from the next.
        let decimals = viewport.zoom().log10().ceil().max(0.0) as usize;
        ui.weak(format!("{:.decimals$}, {:.decimals$}    ", at.x, at.y));
    }
}

fn plane_hint(scene: &OpenScene, toolbox: &Toolbox, hover: Option<Hit>, drag: &Drag) -> String {
    if drag.is_editing() && toolbox.tool == Tool::Draw(Kind::Spline) {
        return "Hold Alt to break the handle: the one behind stays. Shift keeps angles.".into();
    }
    if drag.is_editing() {
        return "Release to keep it. Escape puts it back. \
                Shift keeps angles and proportions."
            .into();
    }
    if let Some(Hit::Cage(handle)) = hover {
        return cage_hint(handle).into();
    }
    let has_active_end = toolbox.active_end.is_some();
    let fixed_text = match toolbox.tool {
        Tool::Select => return select_hint(scene, hover),
        Tool::Transform => {
            "Click a curve or drag a box, then use the handles, \
             or type a matrix at the right."
        }
        Tool::Pencil => {
            "Drag to draw. The stroke becomes a smooth spline, \
             closed if it ends where it began."
        }
        Tool::Primitive(Primitive::Rectangle) => {
            "Drag from corner to corner. Shift makes a square, and Alt starts from the \
             middle. Then set its corner radius at the right."
        }
        Tool::Primitive(Primitive::Ellipse) => {
            "Drag across the ellipse. Shift makes a circle, and Alt starts from the middle."
        }
        Tool::Primitive(Primitive::Polygon) => {
            "Drag from the middle to a corner. Shift turns it in steps of 15°. \
             Set its sides at the right."
        }
        Tool::Join if has_active_end => {
            "Click the end to join it to. The same curve's other end closes it."
        }
        Tool::Join => {
            "Click the end of an open curve that should move. \
             Pick the continuity at the right."
        }
        Tool::Draw(kind) if hover.is_none() => return draw_hint(kind, has_active_end),
        // A drawing tool hovers only over the ends of curves.
        Tool::Draw(_) if has_active_end => "Click to close the curve.",
        Tool::Draw(_) => "Click to go on from this end.",
    };
    fixed_text.into()
}

fn cage_hint(handle: CageHandle) -> &'static str {
    match handle {
        CageHandle::Move => "Drag to move the selection.",
        CageHandle::Scale(_) => "Drag to scale, or past the other side to mirror.",
        CageHandle::Shear(_) => "Drag along the edge to shear.",
        CageHandle::Rotate => "Drag to rotate.",
    }
}

fn select_hint(scene: &OpenScene, hover: Option<Hit>) -> String {
    match hover {
        Some(Hit::Point(curve, PointId::Anchor(index))) => format!(
            "Drag to move P{index} of {}. Shift and a click adds it to the selection.",
            scene.name(curve)
        ),
        Some(Hit::Point(_, PointId::Velocity(index))) => {
            format!("Drag to set the velocity at P{index}.")
        }
        Some(Hit::Point(..)) => {
            "Drag the handle to bend the curve. A smooth join stays smooth, unless Alt breaks it."
                .into()
        }
        Some(Hit::Cue(curve, _)) => format!(
            "Drag the cue along {}, or click for its settings.",
            scene.name(curve)
        ),
        Some(Hit::Width(..)) => "Drag to set the width here.".into(),
        Some(Hit::RoadWidth(..)) => {
            "Drag to set the whole road's width. To vary it, right-click the road and add a cue."
                .into()
        }
        Some(Hit::Inside(curve)) => format!("Drag to move {}.", scene.name(curve)),
        Some(Hit::Curve(curve, _)) if !scene.selection.parts.contains_key(&curve) => format!(
            "Drag to move {}, or click to select it, and then a drag bends it. \
             Right-click for more.",
            scene.name(curve)
        ),
        Some(Hit::Curve(curve, _)) => format!(
            "Drag to bend {}, or press T to move it. Double-click to insert a knot, \
             right-click for a marker, a wait and more.",
            scene.name(curve)
        ),
        Some(Hit::Object(object)) if scene.kind(object) == Some(ObjectKind::Picture) => format!(
            "Drag {} to move it, or a corner to scale it. Lock it in the list to trace over it.",
            scene.name(object)
        ),
        Some(Hit::Object(object)) => format!("Click to select {}.", scene.name(object)),
        _ if scene.objects().is_empty() => {
            "Pick a tool at the left and click to place points, or press X to type them.".into()
        }
        _ => String::from(
            "Drag a point to reshape its curve, or a box to select. \
             A right-drag or two fingers pan, a wheel or a pinch zooms. Ctrl+K finds any command.",
        ),
    }
}

fn draw_hint(kind: Kind, has_active_end: bool) -> String {
    let how_to_place = match kind {
        Kind::Spline => "Click for a corner, or drag for a smooth knot. Alt breaks its handle.",
        Kind::Hermite => "Click to place a knot, or drag to give it a velocity.",
        Kind::Bezier | Kind::BSpline => "Click to place a control point.",
        Kind::Lagrange | Kind::CatmullRom | Kind::Subdivision | Kind::Formula | Kind::Implicit => {
            "Click to place a point for the curve to pass."
        }
    };
    let what_else = if has_active_end {
        "Escape finishes."
    } else {
        "Click a ringed end to go on from it, or press X to type the points."
    };
    format!("{how_to_place} {what_else}")
}

fn space_hint(view: &SpaceView, drag: &Drag) -> &'static str {
    if drag.is_editing() {
        "Release to keep it. Escape puts it back."
    } else if view.handle.is_some() {
        "Drag the point to move it in the plane of the view, or one of its arrows to move \
         it along that axis."
    } else {
        "Drag to orbit, right-drag to pan, and zoom by wheel or pinch. Drag a point to \
         reshape, or click a surface. D shows the plane."
    }
}

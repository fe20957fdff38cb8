//! The line that says what a click would do now.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, RichText, Ui};

use crate::editor::canvas::{CageHandle, Hit, Hover};
use crate::editor::state::{
    Drag, Notice, OpenScene, Pointer, SpaceView, Tool, Toolbox, Viewport, rounded, short,
};
use crate::geometry::{Kind, PointId};

pub(super) fn hint_line(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    (toolbox, hover, drag): (Res<Toolbox>, Res<Hover>, Res<Drag>),
    (viewport, pointer): (Res<Viewport>, Res<Pointer>),
    space: Res<SpaceView>,
    mut notice: ResMut<Notice>,
    time: Res<Time<Real>>,
) {
    notice.seconds_left -= time.delta_secs().min(0.1);
    let text = if notice.seconds_left > 0.0 && !notice.text.is_empty() {
        ui.ctx().request_repaint();
        RichText::new(&notice.text).color(ui.visuals().warn_fg_color)
    } else if space.on {
        RichText::new(space_hint(&space, &drag)).weak()
    } else {
        RichText::new(hint(&scene, &toolbox, hover.0, &drag)).weak()
    };
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            if !space.on {
                ui.weak(format!("{}%", short(rounded(100.0 * viewport.zoom(), 3))));
            }
            if pointer.on_canvas && !space.on {
                // As many decimals as one pixel is worth.
                let (at, decimals) = (
                    viewport.to_world(pointer.pixel),
                    viewport.zoom().log10().ceil().max(0.0) as usize,
                );
                ui.weak(format!("{:.decimals$}, {:.decimals$}    ", at.x, at.y));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(text).truncate())
            });
        });
    });
}

fn hint(scene: &OpenScene, toolbox: &Toolbox, hover: Option<Hit>, drag: &Drag) -> String {
    let finish = if toolbox.active_end.is_some() {
        "Escape finishes."
    } else {
        "Click a ringed end to go on from it."
    };
    match (toolbox.tool, hover) {
        _ if drag.is_editing() => "Release to keep it. Escape puts it back. Shift keeps angles and proportions.".into(),
        (_, Some(Hit::Cage(CageHandle::Move))) => "Drag to move the selection.".into(),
        (_, Some(Hit::Cage(CageHandle::Scale(_)))) => "Drag to scale, or past the other side to mirror.".into(),
        (_, Some(Hit::Cage(CageHandle::Shear(_)))) => "Drag along the edge to shear.".into(),
        (_, Some(Hit::Cage(CageHandle::Rotate))) => "Drag to rotate.".into(),
        (Tool::Pencil, _) => "Drag to draw. The stroke becomes a smooth spline, closed if it ends where it began.".into(),
        (Tool::Transform, _) => "Click a curve or drag a box, then use the handles, or type a matrix at the right.".into(),
        (Tool::Select, Some(Hit::Point(curve, PointId::Anchor(index)))) => {
            format!("Drag to move P{index} of {}. Shift and a click adds it to the selection.", scene.name(curve))
        }
        (Tool::Select, Some(Hit::Point(_, PointId::Velocity(index)))) => format!("Drag to set the velocity at P{index}."),
        (Tool::Select, Some(Hit::Point(..))) => "Drag the handle to bend the curve. A smooth join stays smooth.".into(),
        (Tool::Select, Some(Hit::Curve(curve, _))) => {
            format!("Click to select {}, drag to pull it, double-click to insert a knot, right-click for more.", scene.name(curve))
        }
        (Tool::Select, Some(Hit::Object(object))) => format!("Click to select {}.", scene.name(object)),
        (Tool::Select, None) if scene.objects().is_empty() => "Pick a tool at the left, and click to place points.".into(),
        (Tool::Select, None) => {
            "Drag a point to reshape its curve, or a box to select. Right-drag pans, scrolling zooms, and ? lists the keys.".into()
        }
        (Tool::Join, _) if toolbox.active_end.is_none() => "Click the end of an open curve that should move. Pick the continuity at the right.".into(),
        (Tool::Join, _) => "Click the end to join it to. The same curve's other end closes it.".into(),
        (_, Some(_)) if toolbox.active_end.is_some() => "Click to close the curve.".into(),
        (_, Some(_)) => "Click to go on from this end.".into(),
        (Tool::Draw(Kind::Spline), _) => format!("Click for a corner, or drag for a smooth knot. {finish}"),
        (Tool::Draw(Kind::Hermite), _) => format!("Click to place a knot, or drag to give it a velocity. {finish}"),
        (Tool::Draw(Kind::Bezier | Kind::BSpline), _) => format!("Click to place a control point. {finish}"),
        (Tool::Draw(_), _) => format!("Click to place a point for the curve to pass. {finish}"),
    }
}

fn space_hint(view: &SpaceView, drag: &Drag) -> &'static str {
    if drag.is_editing() {
        "Release to keep it. Escape puts it back."
    } else if view.handle.is_some() {
        "Drag the point to move it in the plane of the view, or one of its arrows to move \
         it along that axis."
    } else {
        "Drag to orbit, right-drag to pan, scroll to zoom. Drag a point to reshape, or \
         click a surface. D shows the plane."
    }
}

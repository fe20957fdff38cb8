//! The line that says what a click would do now.

use bevy::prelude::*;
use bevy_egui::egui::{Align, Label, Layout, RichText, Ui};

use super::widgets::short;
use crate::editor::canvas::{Gesture, Hit, Hover, Tool, Toolbox};
use crate::editor::document::Notice;
use crate::editor::input::Pointer;
use crate::editor::selection::OpenScene;
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, PointId};

pub(super) fn hint_line(
    InMut(ui): InMut<Ui>,
    scene: OpenScene,
    (toolbox, hover, gesture): (Res<Toolbox>, Res<Hover>, Res<Gesture>),
    (viewport, pointer): (Res<Viewport>, Res<Pointer>),
    mut notice: ResMut<Notice>,
    time: Res<Time<Real>>,
) {
    notice.seconds_left -= time.delta_secs().min(0.1);
    let text = if notice.seconds_left > 0.0 && !notice.text.is_empty() {
        RichText::new(&notice.text).color(ui.visuals().warn_fg_color)
    } else {
        RichText::new(hint(&scene, &toolbox, hover.0, &gesture)).weak()
    };
    ui.horizontal(|ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            let percent: f64 = format!("{:.2e}", 100.0 * viewport.zoom()).parse().unwrap_or_default();
            ui.weak(format!("{}%", short(percent)));
            if pointer.on_canvas {
                // As many decimals as one pixel is worth.
                let (at, decimals) =
                    (viewport.to_world(pointer.pixel), viewport.zoom().log10().ceil().max(0.0) as usize);
                ui.weak(format!("{:.decimals$}, {:.decimals$}    ", at.x, at.y));
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(Label::new(text).truncate()));
        });
    });
}

fn hint(scene: &OpenScene, toolbox: &Toolbox, hover: Option<Hit>, gesture: &Gesture) -> String {
    let is_spline =
        |curve| scene.curve(curve).is_some_and(|(_, shape, _)| matches!(**shape, Curve::Spline(_)));
    let finish = if toolbox.drawing.is_some() {
        "Enter or a double click finishes."
    } else {
        "Escape goes back to selecting."
    };
    match (toolbox.tool, hover) {
        _ if gesture.is_editing() => "Release to keep it. Escape puts it back.".into(),
        (Tool::Select, Some(Hit::Point(curve, PointId::Anchor(index)))) => {
            format!("Drag to move P{index} of {}. Click it, and Delete removes it.", scene.name(curve))
        }
        (Tool::Select, Some(Hit::Point(_, PointId::Velocity(index)))) => format!("Drag to set the velocity at P{index}."),
        (Tool::Select, Some(Hit::Point(..))) => "Drag the handle to bend the curve. A smooth join stays smooth.".into(),
        (Tool::Select, Some(Hit::Curve(curve, _))) if is_spline(curve) => {
            format!("Click to select {} and show its handles. Double-click to insert a knot.", scene.name(curve))
        }
        (Tool::Select, Some(Hit::Curve(object, _) | Hit::Follower(object))) => format!("Click to select {}.", scene.name(object)),
        (Tool::Select, None) if scene.objects().is_empty() => "Pick a tool at the left, and click to place points.".into(),
        (Tool::Select, None) => "Drag a point to reshape its curve. Drag the background to pan, scroll to zoom, and press F to frame all.".into(),
        (Tool::Join, _) if toolbox.first_end.is_none() => "Click the end of an open curve that should move. Pick the continuity at the right.".into(),
        (Tool::Join, _) => "Click the end to join it to. The same curve's other end closes it.".into(),
        (_, Some(_)) => "Click to close the curve.".into(),
        (Tool::Spline, _) => format!("Click for a corner, or drag for a smooth knot. {finish}"),
        (Tool::Hermite, _) => format!("Click to place a knot, or drag to give it a velocity. {finish}"),
        (Tool::Bezier | Tool::BSpline, _) => format!("Click to place a control point. {finish}"),
        (Tool::Lagrange | Tool::CatmullRom, _) => format!("Click to place a point for the curve to pass. {finish}"),
    }
}

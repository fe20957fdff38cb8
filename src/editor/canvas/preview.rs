//! What the tool in hand is about to do.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_egui::egui::{CursorIcon, Rect, Stroke, StrokeKind};

use super::gestures::{DrawPrimitive, Marquee, Pencil};
use super::pen;
use super::snap::{SnapRequest, Snapper};
use super::tools::end_point;
use super::{CageHandle, Canvas, Hit, Hover};
use crate::ecs::CurvePath;
use crate::editor::state::{
    Drag, Effect, OpenScene, Pointer, Primitive, Tool, Toolbox, is_packed, rounded, short,
};
use crate::geometry::{Curve, End};

/// A longer curve's next segment shows as a straight line, since the real one is built
/// in each frame.
const MOST_PREVIEWED: usize = 40;
/// How far the preview's edges may be from its curve.
const TOLERANCE_PIXELS: f64 = 0.25;

pub(super) fn paint_preview(
    canvas: Canvas,
    scene: OpenScene,
    snapper: Snapper,
    hover: Res<Hover>,
    drag: Res<Drag>,
    toolbox: Res<Toolbox>,
    pointer: Res<Pointer>,
) {
    let theme = canvas.theme();
    let under = canvas.viewport.to_world(pointer.pixel);
    let guide = Stroke::new(1.2, theme.faded(theme.accent, 0.8));
    if let Some(icon) = cursor(&drag, hover.0, toolbox.tool, &pointer) {
        canvas.painter().ctx().set_cursor_icon(icon);
    }
    ring_open_ends(&canvas, &scene, &toolbox);
    if let Some(marquee) = drag.moving::<Marquee>() {
        let area = Rect::from_two_pos(canvas.pos(marquee.corner), canvas.pos(under));
        let fill = theme.faded(theme.accent, 0.08);
        let painter = canvas.painter();
        painter.rect(area, 0.0, fill, guide, StrokeKind::Middle);
    }
    if let Some(pencil) = drag.moving::<Pencil>() {
        let stroke = Stroke::new(2.0, theme.accent);
        canvas.trace(pencil.stroke.iter().copied(), stroke);
    }
    if let Some(drawn) = drag.moving::<DrawPrimitive>()
        && let Some(shape) = drawn.shape(under, &snapper, &pointer)
    {
        paint_primitive(&canvas, drawn, &shape, under);
    }

    let Some((curve, end)) = toolbox.active_end else {
        return;
    };
    let Some((_, shape, path)) = scene.curve(curve) else {
        return;
    };
    let Some(from) = end_in_world(shape, path, end) else {
        return;
    };
    if let Some(tip) = pen::outgoing_handle(shape, end, &toolbox)
        && toolbox.tool != Tool::Join
    {
        let tip = path.to_world().transform_point2(tip);
        canvas.line(from, tip, Stroke::new(1.0, theme.faint));
        canvas.dot(tip, 3.5, theme.canvas);
        canvas.ring(tip, 3.5, Stroke::new(1.5, theme.text));
    }
    if !pointer.on_canvas || drag.has_moved() || drag.is_editing() {
        return;
    }
    if toolbox.tool == Tool::Join || shape.anchor_count() > MOST_PREVIEWED {
        return canvas.dashes(from, under, guide);
    }
    let mut next = Curve::clone(shape);
    let to = hover.0.is_none().then(|| {
        let to = snapper.snap(SnapRequest::placed(under, Some(from)));
        path.to_world().inverse().transform_point2(to)
    });
    pen::draw_on(&mut next, end, to, toolbox.broken_handle);
    paint_new_segments(&canvas, path, &next, guide);
}

/// The shape that is being dragged out, with its size beside the pointer.
fn paint_primitive(canvas: &Canvas, drawn: &DrawPrimitive, shape: &Curve, pointer: DVec2) {
    let (Ok(path), Some(first)) = (shape.path(), shape.anchors().next()) else {
        return;
    };
    let theme = canvas.theme();
    let outline = path.flatten(canvas.units(TOLERANCE_PIXELS));
    canvas.trace(outline, Stroke::new(2.0, theme.accent));
    let show = |length: f64| short(rounded(length, 4));
    let size = path.bounds().size();
    let text = match drawn.primitive {
        Primitive::Rectangle | Primitive::Ellipse => format!("{} × {}", show(size.x), show(size.y)),
        Primitive::Polygon => format!("radius {}", show(first.distance(drawn.start))),
    };
    canvas.label(pointer, pointer - drawn.start, text, theme.text);
}

fn end_in_world(shape: &Curve, path: &CurvePath, end: End) -> Option<DVec2> {
    let at = shape.point(end_point(shape, end))?;
    Some(path.to_world().transform_point2(at))
}

/// Marks the ends that the tool could join, or go on from.
fn ring_open_ends(canvas: &Canvas, scene: &OpenScene, toolbox: &Toolbox) {
    let only_kind = match toolbox.tool {
        Tool::Join => None,
        Tool::Draw(kind) if toolbox.active_end.is_none() => Some(kind),
        _ => return,
    };
    for (_, shape, path) in scene.editable_curves() {
        let suits_tool = only_kind.is_none_or(|kind| kind == shape.kind());
        if !suits_tool || shape.is_closed() || shape.kind().is_typed() || is_packed(shape) {
            continue;
        }
        let ends = [End::First, End::Last].map(|end| end_in_world(shape, path, end));
        for end in ends.into_iter().flatten() {
            canvas.ring(end, 13.0, Stroke::new(1.5, canvas.theme().warning));
        }
    }
}

/// Paints the segments of `next` that `path` doesn't have.
fn paint_new_segments(canvas: &Canvas, path: &CurvePath, next: &Curve, stroke: Stroke) {
    let Ok(next) = next.transformed_path(path.to_world()) else {
        return;
    };
    let tolerance = canvas.units(TOLERANCE_PIXELS);
    for new in next.segments().iter().map(|segment| segment.bezier()) {
        if path.segments().iter().all(|old| old.bezier() != new) {
            new.flatten_within(canvas.region(), tolerance, |from, to| {
                canvas.line(from, to, stroke);
            });
        }
    }
}

fn cursor(drag: &Drag, hover: Option<Hit>, tool: Tool, pointer: &Pointer) -> Option<CursorIcon> {
    let is_panning = drag.has_moved() && drag.effect() == Some(Effect::MovesView);
    Some(match hover {
        _ if is_panning || drag.is_editing() => CursorIcon::Grabbing,
        _ if pointer.space && pointer.on_canvas => CursorIcon::Grab,
        Some(Hit::Point(..) | Hit::Cue(..) | Hit::Width(..) | Hit::RoadWidth(..))
            if tool == Tool::Select =>
        {
            CursorIcon::Grab
        }
        Some(Hit::Cage(CageHandle::Move) | Hit::Inside(_)) => CursorIcon::Move,
        Some(Hit::Cage(CageHandle::Scale(side))) => resize_cursor(side),
        Some(_) => CursorIcon::PointingHand,
        None if pointer.on_canvas
            && matches!(tool, Tool::Draw(_) | Tool::Pencil | Tool::Primitive(_)) =>
        {
            CursorIcon::Crosshair
        }
        None => return None,
    })
}

fn resize_cursor(side: DVec2) -> CursorIcon {
    if side.y == 0.0 {
        CursorIcon::ResizeHorizontal
    } else if side.x == 0.0 {
        CursorIcon::ResizeVertical
    } else if side.x == side.y {
        CursorIcon::ResizeNeSw
    } else {
        CursorIcon::ResizeNwSe
    }
}

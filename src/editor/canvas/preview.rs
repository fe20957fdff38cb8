//! What the tool in hand is about to do.

use bevy::prelude::*;
use bevy_egui::egui::{CursorIcon, Stroke};

use super::cage::Handle;
use super::gesture::Grip;
use super::snap::{Loose, Snapper};
use super::tools::end_point;
use super::{Canvas, Gesture, Hit, Hover, Tool, Toolbox};
use crate::editor::input::Pointer;
use crate::editor::selection::{OpenScene, is_packed};
use crate::geometry::{Bounds, Curve, End, Kind};

/// A longer curve's next segment shows as a straight line, since the real one is built
/// in each frame.
const MOST_PREVIEWED: usize = 40;

pub(in crate::editor) fn paint_preview(
    canvas: Canvas,
    scene: OpenScene,
    snapper: Snapper,
    (hover, gesture, toolbox, pointer): (Res<Hover>, Res<Gesture>, Res<Toolbox>, Res<Pointer>),
) {
    let (theme, under) = (canvas.theme(), canvas.viewport.to_world(pointer.pixel));
    let guide = Stroke::new(1.2, theme.faded(theme.accent, 0.8));
    if let Some(icon) = cursor(&gesture, hover.0, toolbox.tool, &pointer) {
        canvas.painter().ctx().set_cursor_icon(icon);
    }
    let has_ends_to_offer = |shape: &Curve| {
        let goes_on = toolbox.tool == Tool::Draw(shape.kind()) && toolbox.loose_end.is_none();
        (goes_on || toolbox.tool == Tool::Join) && !shape.is_closed() && !is_packed(shape)
    };
    if matches!(toolbox.tool, Tool::Join | Tool::Draw(_)) {
        for (_, shape, path) in scene
            .editable_curves()
            .filter(|(_, shape, _)| has_ends_to_offer(shape))
        {
            for end in [End::First, End::Last]
                .into_iter()
                .filter_map(|end| shape.point(end_point(shape, end)))
            {
                canvas.ring(
                    path.to_world().transform_point2(end),
                    13.0,
                    Stroke::new(1.5, theme.warning),
                );
            }
        }
    }
    let loose = toolbox.loose_end.and_then(|(curve, end)| {
        let (_, shape, path) = scene.curve(curve)?;
        Some((
            shape,
            path,
            end,
            path.to_world()
                .transform_point2(shape.point(end_point(shape, end))?),
        ))
    });
    match (gesture.held().filter(|held| held.moved), loose) {
        (Some(held), _) if matches!(held.grip, Grip::Marquee) => {
            let area = Bounds::at(held.grabbed).including(under);
            canvas.fill(area, theme.faded(theme.accent, 0.08));
            canvas.outline(area, guide);
        }
        (Some(held), _) if matches!(held.grip, Grip::Pencil) => {
            canvas.trace(held.stroke.iter().copied(), Stroke::new(2.0, theme.accent))
        }
        // The handle that is being pulled has no segment yet.
        (Some(held), Some((shape, .., from)))
            if matches!(held.grip, Grip::NewKnot(_)) && shape.kind() == Kind::Spline =>
        {
            let to = snapper.snap(Loose {
                at: under,
                pivot: Some(from),
                carries_selection: true,
            });
            canvas.line(from, to, Stroke::new(1.0, theme.faint));
            canvas.ring(to, 3.5, Stroke::new(1.5, theme.text));
        }
        (None, Some((shape, path, end, from))) if pointer.on_canvas && !gesture.is_editing() => {
            if toolbox.tool == Tool::Join || shape.anchor_count() > MOST_PREVIEWED {
                return canvas.dashes(from, under, guide);
            }
            let mut next = Curve::clone(shape);
            if hover.0.is_some() {
                next.set_closed(true);
            } else {
                let to = snapper.snap(Loose {
                    at: under,
                    pivot: Some(from),
                    carries_selection: false,
                });
                next.extend(end, path.to_world().inverse().transform_point2(to));
            }
            let Ok(next) = next.transformed_path(path.to_world()) else {
                return;
            };
            let changed = next.segments().iter().filter(|new| {
                path.segments()
                    .iter()
                    .all(|old| old.bezier() != new.bezier())
            });
            for segment in changed {
                segment
                    .bezier()
                    .flatten_within(canvas.region(), canvas.units(0.25), |from, to| {
                        canvas.line(from, to, guide)
                    });
            }
        }
        _ => {}
    }
}

fn cursor(
    gesture: &Gesture,
    hover: Option<Hit>,
    tool: Tool,
    pointer: &Pointer,
) -> Option<CursorIcon> {
    Some(match hover {
        _ if gesture.is_panning() || gesture.is_editing() => CursorIcon::Grabbing,
        _ if pointer.space && pointer.on_canvas => CursorIcon::Grab,
        Some(Hit::Point(..)) if tool == Tool::Select => CursorIcon::Grab,
        Some(Hit::Cage(Handle::Move)) => CursorIcon::Move,
        Some(Hit::Cage(Handle::Scale(side))) if side.y == 0.0 => CursorIcon::ResizeHorizontal,
        Some(Hit::Cage(Handle::Scale(side))) if side.x == 0.0 => CursorIcon::ResizeVertical,
        Some(Hit::Cage(Handle::Scale(side))) if side.x == side.y => CursorIcon::ResizeNeSw,
        Some(Hit::Cage(Handle::Scale(_))) => CursorIcon::ResizeNwSe,
        Some(_) => CursorIcon::PointingHand,
        None if pointer.on_canvas && matches!(tool, Tool::Draw(_) | Tool::Pencil) => {
            CursorIcon::Crosshair
        }
        None => return None,
    })
}

//! What a press of the button does with each tool, and which gesture it begins.

use std::time::Duration;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::CageHandle;
use super::gestures::{
    DragRoadWidth, DragWidth, DrawPrimitive, Grip, Marquee, Pan, Pencil, Reshape, SlideCue,
};
use super::linking::{Carried, LinkRequest, find_target};
use super::pen::{self, PullHandles};
use super::pick::{Hit, POINT_PIXELS, pick};
use super::snap::{SnapRequest, snap};
use crate::ecs::{CurveShape, FillHoles, kind_of};
use crate::editor::edit::{self, CurveCommand, Edit, to_world};
use crate::editor::state::{
    Gesture, KindRegistry, PanelState, Part, Pointer, Selection, Tool, Toolbox, Viewport,
    is_packed, use_tool,
};
use crate::geometry::{Curve, End, Kind, PointId};
use crate::motion::CueId;

/// About what desktops allow between the clicks of a double click.
const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const DOUBLE_CLICK_PIXELS: f64 = 4.0;

/// Where the context menu is about to open, and on what.
#[derive(Resource, Default)]
pub struct ContextMenuRequest(pub Option<(DVec2, Option<Hit>)>);

/// Which end of an open curve a point is. A lone point is the last, and a typed curve
/// has none.
pub(super) fn end_at(shape: &Curve, id: PointId) -> Option<End> {
    if shape.is_closed() || shape.kind().is_typed() {
        return None;
    }
    let mut ends = [End::Last, End::First].into_iter();
    ends.find(|&end| end_point(shape, end) == id)
}

pub(super) fn end_point(shape: &Curve, end: End) -> PointId {
    PointId::Anchor(match end {
        End::First => 0,
        End::Last => shape.anchor_count().saturating_sub(1),
    })
}

pub(super) fn press(world: &mut World, pixel: DVec2) -> Option<Box<dyn Gesture>> {
    let is_double = note_click(world, pixel);
    let at = world.resource::<Viewport>().to_world(pixel);
    let hit = pick(world, pixel);
    if super::junctions::pick_destination(world, at, hit) {
        return None;
    }
    if let Some(gesture) = grab_outgoing_handle(world, at) {
        return Some(Box::new(gesture));
    }
    let grip = match (world.resource::<Toolbox>().tool, hit) {
        (Tool::Pencil, _) => return Some(Box::new(Pencil { stroke: vec![at] })),
        (Tool::Primitive(primitive), _) => {
            let start = snap(world, SnapRequest::placed(at, None));
            return Some(Box::new(DrawPrimitive::new(world, primitive, start)));
        }
        (Tool::Select | Tool::Transform, None) => {
            return Some(Box::new(Marquee {
                corner: at,
                clicked: None,
            }));
        }
        (Tool::Select, Some(Hit::Object(object))) if !world.resource::<Pointer>().shift => {
            return grab_object(world, object, at);
        }
        (Tool::Select | Tool::Transform, Some(hit)) => {
            let grip = select(world, hit, at, is_double);
            match hit {
                Hit::Cue(curve, index) => {
                    return Some(Box::new(SlideCue::new(world, curve, index, at)?));
                }
                Hit::Width(curve, id, flank) => {
                    return Some(Box::new(DragWidth::new(world, curve, id, flank, at)?));
                }
                Hit::RoadWidth(_, flank) => {
                    return Some(Box::new(DragRoadWidth::new(world, flank, at)?));
                }
                _ => grip,
            }
        }
        (Tool::Join | Tool::Draw(_), Some(Hit::Point(curve, id))) => {
            click_end(world, curve, id);
            None
        }
        (Tool::Join, _) => return Some(Box::new(Pan::new(world, pixel, false))),
        (Tool::Draw(_), _) if is_double => {
            use_tool(world, Tool::Select);
            None
        }
        (Tool::Draw(kind), _) => return place_point(world, kind, pixel),
    };
    Some(Box::new(Reshape::new(world, grip?, pixel)))
}

/// With Alt, the pen takes hold of its outgoing handle again.
fn grab_outgoing_handle(world: &mut World, pointer: DVec2) -> Option<PullHandles> {
    let (curve, end) = active_end(world)?;
    let toolbox = world.resource::<Toolbox>();
    let shape = world.get::<CurveShape>(curve)?;
    let tip = to_world(world, curve).transform_point2(pen::outgoing_handle(shape, end, toolbox)?);
    let is_near = world.resource::<Viewport>().pixels_between(tip, pointer) <= POINT_PIXELS;
    if toolbox.tool == Tool::Join || !is_near || !world.resource::<Pointer>().alt {
        return None;
    }
    world.insert_resource(Selection::of_point(curve, end_point(shape, end)));
    Some(PullHandles::new(world, end))
}

/// Begins the drag that an object's kind has. Without one it is a box, which a passing
/// boid must not spoil.
fn grab_object(world: &mut World, object: Entity, at: DVec2) -> Option<Box<dyn Gesture>> {
    let kind = kind_of(world.get_entity(object).ok()?)?;
    let Some(grab) = world.resource::<KindRegistry>().get(&kind)?.grab else {
        return Some(Box::new(Marquee {
            corner: at,
            clicked: Some(object),
        }));
    };
    let gesture = grab(world, object, at);
    world.insert_resource(Selection::of(object));
    gesture
}

/// Returns whether this is the second click of a double click.
fn note_click(world: &mut World, pixel: DVec2) -> bool {
    let now = world.resource::<Time<Real>>().elapsed();
    let mut toolbox = world.resource_mut::<Toolbox>();
    let last = toolbox.last_click.replace((now, pixel));
    last.is_some_and(|(then, at)| {
        now - then <= DOUBLE_CLICK && at.distance(pixel) <= DOUBLE_CLICK_PIXELS
    })
}

/// The toolbox's active end, unless its curve has since been deleted.
fn active_end(world: &World) -> Option<(Entity, End)> {
    let end = world.resource::<Toolbox>().active_end;
    end.filter(|&(curve, _)| edit::is_in_scene(world, curve))
}

/// With a drawing tool or the join tool, only the ends of open curves can be picked.
fn click_end(world: &mut World, curve: Entity, id: PointId) {
    let shape = world.get::<CurveShape>(curve);
    let Some(end) = shape.and_then(|shape| end_at(shape, id)) else {
        return;
    };
    let Some(moved) = active_end(world) else {
        world.resource_mut::<Toolbox>().active_end = Some((curve, end));
        world.insert_resource(Selection::of_point(curve, id));
        return;
    };
    let Toolbox {
        tool,
        join,
        broken_handle,
        ..
    } = *world.resource();
    if tool == Tool::Join {
        let to = (curve, end);
        Edit::Attach { moved, to, join }.apply(world);
    } else {
        edit::reshape(world, curve, |shape| {
            pen::draw_on(shape, moved.1, None, broken_handle)
        });
    }
    use_tool(world, Tool::Select);
}

/// Selects what was hit, and returns what a drag would hold it by.
fn select(world: &mut World, hit: Hit, at: DVec2, is_double: bool) -> Option<Grip> {
    let is_adding = world.resource::<Pointer>().shift;
    match hit {
        Hit::Cage(handle) => return cage_grip(world, handle),
        Hit::Point(curve, id) => return select_point(world, curve, id, is_adding),
        Hit::Curve(object, _) | Hit::Inside(object) | Hit::Object(object) if is_adding => {
            world.resource_mut::<Selection>().toggle_object(object);
        }
        Hit::Curve(curve, t) if is_double && world.resource::<Toolbox>().tool == Tool::Select => {
            CurveCommand::Insert(curve, t).apply(world);
        }
        Hit::Curve(curve, t) => return select_curve(world, curve, at, Some(t)),
        Hit::Inside(curve) => return select_curve(world, curve, at, None),
        Hit::Object(object) | Hit::RoadWidth(object, _) => {
            world.insert_resource(Selection::of(object))
        }
        Hit::Cue(curve, index) => world.insert_resource(Selection::of_cue(curve, index)),
        Hit::Width(curve, id, _) => world.insert_resource(selection_of_cue(curve, id)),
    }
    None
}

fn selection_of_cue(curve: Entity, id: CueId) -> Selection {
    match id {
        CueId::Anchor(anchor) => Selection::of_point(curve, PointId::Anchor(anchor)),
        CueId::Free(index) => Selection::of_cue(curve, index),
    }
}

fn select_point(world: &mut World, curve: Entity, id: PointId, is_adding: bool) -> Option<Grip> {
    let mut selection = world.resource_mut::<Selection>();
    match id {
        PointId::Anchor(anchor) if is_adding => selection.toggle_anchor(curve, anchor),
        PointId::Anchor(anchor) if selection.has_anchor(curve, anchor) => {
            selection.object = Some(curve);
            selection.point = Some(id);
        }
        _ => *selection = Selection::of_point(curve, id),
    }
    if !selection.has_anchor(curve, id.anchor()) && selection.point != Some(id) {
        return None;
    }
    let at = world.get::<CurveShape>(curve)?.point(id)?;
    let at = to_world(world, curve).transform_point2(at);
    Some(Grip::Point { curve, id, at })
}

/// A curve that was selected by itself bends, if it is held on its line at `t`. Any
/// other moves.
fn select_curve(world: &mut World, curve: Entity, pointer: DVec2, t: Option<f64>) -> Option<Grip> {
    let parts = &world.resource::<Selection>().parts;
    let shape = world.get::<CurveShape>(curve)?;
    let is_in_group = parts
        .get(&curve)
        .is_some_and(|part| part.is_all_of(shape) && (parts.len() > 1 || *part != Part::Whole));
    let is_transforming = world.resource::<Toolbox>().tool == Tool::Transform;
    let bends = parts.contains_key(&curve) && !is_in_group && !is_packed(shape);
    let to_world = to_world(world, curve);
    let nearest_anchor = (shape.anchors())
        .map(|anchor| to_world.transform_point2(anchor))
        .min_by(|a, b| a.distance(pointer).total_cmp(&b.distance(pointer)))?;
    if !is_in_group {
        // A fill that is held by its inside takes its holes along.
        let holes = world.get::<FillHoles>(curve).filter(|_| t.is_none());
        let holes = holes.into_iter().flat_map(|holes| &holes.0).copied();
        let holes = holes.filter(|&hole| edit::is_in_scene(world, hole));
        let parts = [curve].into_iter().chain(holes).map(|it| (it, Part::Whole));
        world.insert_resource(Selection::of_parts(parts));
    }
    match t {
        _ if is_transforming => cage_grip(world, CageHandle::Move),
        Some(t) if bends => Some(Grip::Body(t)),
        _ => Some(Grip::Whole(nearest_anchor)),
    }
}

fn cage_grip(world: &mut World, handle: CageHandle) -> Option<Grip> {
    Some(Grip::Cage(handle, edit::selected_bounds(world)?))
}

/// Adds a point at the active end, or else starts a curve with it.
fn place_point(world: &mut World, kind: Kind, pixel: DVec2) -> Option<Box<dyn Gesture>> {
    let pointer = world.resource::<Viewport>().to_world(pixel);
    let active_end = active_end(world);
    let pivot = active_end.and_then(|(curve, end)| {
        let shape = world.get::<CurveShape>(curve)?;
        Some(to_world(world, curve).transform_point2(shape.point(end_point(shape, end))?))
    });
    let snapped = snap(world, SnapRequest::placed(pointer, pivot));
    let knots = Carried::Next;
    let target = find_target(
        world,
        LinkRequest {
            pointer,
            snapped,
            knots,
        },
    );
    let at = target.map_or(snapped, |target| target.at);
    let (curve, end) = match active_end {
        Some((curve, end)) => {
            let local = to_world(world, curve).inverse().transform_point2(at);
            let broken = world.resource::<Toolbox>().broken_handle;
            edit::reshape(world, curve, |shape| {
                pen::draw_on(shape, end, Some(local), broken)
            });
            (curve, end)
        }
        None => {
            let mut shape = kind.empty_curve();
            shape.push_point(edit::to_scene_space(world, at));
            (edit::add_curve(world, shape)?, End::Last)
        }
    };
    if let Some(target) = target {
        let knot = end_point(world.get::<CurveShape>(curve)?, end).anchor();
        edit::links::link(world, (curve, knot), target.after_extending(curve, end));
    }
    let id = end_point(world.get::<CurveShape>(curve)?, end);
    world.resource_mut::<Toolbox>().active_end = Some((curve, end));
    world.insert_resource(Selection::of_point(curve, id));
    Some(if kind.has_knots() {
        Box::new(PullHandles::new(world, end))
    } else {
        Box::new(Reshape::new(world, Grip::Point { curve, id, at }, pixel))
    })
}

/// Selects what is under the pointer, unless it is selected already, and asks for the
/// context menu.
pub(super) fn open_menu(world: &mut World, pixel: DVec2) {
    if world.resource::<Toolbox>().tool != Tool::Transform {
        use_tool(world, Tool::Select);
    }
    let hit = pick(world, pixel);
    let mut selection = world.resource_mut::<Selection>();
    match hit {
        Some(Hit::Point(curve, PointId::Anchor(anchor))) if selection.has_anchor(curve, anchor) => {
        }
        Some(Hit::Point(curve, id)) => *selection = Selection::of_point(curve, id),
        Some(Hit::Curve(object, _) | Hit::Inside(object) | Hit::Object(object)) => {
            let is_in_group = selection.parts.len() > 1 && selection.parts.contains_key(&object);
            if !is_in_group {
                *selection = Selection::of(object);
            }
        }
        Some(Hit::Cue(curve, index)) => *selection = Selection::of_cue(curve, index),
        Some(Hit::Width(curve, id, _)) => *selection = selection_of_cue(curve, id),
        Some(Hit::Cage(_) | Hit::RoadWidth(..)) | None => {}
    }
    world.insert_resource(ContextMenuRequest(Some((pixel, hit))));
    world.resource_mut::<PanelState>().menu_open = true;
}

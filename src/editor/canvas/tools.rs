//! What a click does with each tool.

use std::time::Duration;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::cage::Handle;
use super::gesture::{Grip, hold};
use super::pick::{Hit, pick};
use super::snap::{Loose, snap};
use crate::ecs::CurveShape;
use crate::editor::edit::{self, CurveCommand, Edit, to_world};
use crate::editor::history;
use crate::editor::input::{Chrome, Pointer};
use crate::editor::selection::{Part, Selection, is_packed};
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, End, Join, Kind, PointId};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const DOUBLE_CLICK_PIXELS: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::editor) enum Tool {
    Select,
    Transform,
    Draw(Kind),
    Pencil,
    Join,
}

#[derive(Resource)]
pub(in crate::editor) struct Toolbox {
    pub tool: Tool,
    /// The end that a drawing tool adds to, or that the join tool was first clicked on.
    pub loose_end: Option<(Entity, End)>,
    /// What the join tool makes.
    pub join: Join,
    /// Where the context menu is about to open, and on what.
    pub menu: Option<(DVec2, Option<Hit>)>,
    last_click: Option<(Duration, DVec2)>,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self {
            tool: Tool::Select,
            loose_end: None,
            join: Join::C1,
            menu: None,
            last_click: None,
        }
    }
}

pub(in crate::editor) fn use_tool(world: &mut World, tool: Tool) {
    history::let_go(world);
    let join = world.resource::<Toolbox>().join;
    world.insert_resource(Toolbox {
        tool,
        join,
        ..default()
    });
}

/// Which end of an open curve a point is. A lone point is the last, and a typed curve
/// has none.
pub(super) fn end_at(shape: &Curve, id: PointId) -> Option<End> {
    [End::Last, End::First].into_iter().find(|&end| {
        !shape.is_closed() && !matches!(shape, Curve::Equation(_)) && end_point(shape, end) == id
    })
}

pub(super) fn end_point(shape: &Curve, end: End) -> PointId {
    PointId::Anchor(if end == End::First {
        0
    } else {
        shape.anchor_count().saturating_sub(1)
    })
}

pub(super) fn press(world: &mut World, pixel: DVec2) {
    let now = world.resource::<Time<Real>>().elapsed();
    let last = world
        .resource_mut::<Toolbox>()
        .last_click
        .replace((now, pixel));
    let double = last.is_some_and(|(then, at)| {
        now - then <= DOUBLE_CLICK && at.distance(pixel) <= DOUBLE_CLICK_PIXELS
    });
    let Toolbox {
        tool,
        loose_end,
        join,
        ..
    } = *world.resource();
    let loose_end = loose_end.filter(|&(curve, _)| world.get::<CurveShape>(curve).is_some());
    let hit = pick(world, pixel);
    let clicked_end = match hit {
        Some(Hit::Point(curve, id)) => world
            .get::<CurveShape>(curve)
            .and_then(|shape| Some((curve, end_at(shape, id)?, id))),
        _ => None,
    };
    match (tool, loose_end, clicked_end) {
        (Tool::Select | Tool::Transform, ..) => select(world, hit, double, pixel),
        (Tool::Pencil, ..) => hold(world, MouseButton::Left, Grip::Pencil, pixel),
        (_, None, Some((curve, end, id))) => {
            world.resource_mut::<Toolbox>().loose_end = Some((curve, end));
            world.insert_resource(Selection::of_point(curve, id));
        }
        (Tool::Join, Some(moved), Some((curve, end, _))) => {
            Edit::Attach {
                moved,
                to: (curve, end),
                join,
            }
            .apply(world);
            use_tool(world, Tool::Select);
        }
        (Tool::Join, ..) => hold(world, MouseButton::Left, Grip::View, pixel),
        (Tool::Draw(_), Some(_), Some((curve, ..))) => {
            edit::reshape(world, curve, |shape| shape.set_closed(true));
            use_tool(world, Tool::Select);
        }
        (Tool::Draw(_), ..) if double => use_tool(world, Tool::Select),
        (Tool::Draw(kind), ..) => place_point(world, kind, loose_end, pixel),
    }
}

fn select(world: &mut World, hit: Option<Hit>, double: bool, pixel: DVec2) {
    let (adding, tool) = (
        world.resource::<Pointer>().shift,
        world.resource::<Toolbox>().tool,
    );
    let grip = match hit {
        None => Some(Grip::Marquee),
        Some(Hit::Cage(handle)) => cage(world, handle),
        Some(Hit::Point(curve, id)) => {
            let mut selection = world.resource_mut::<Selection>();
            match id {
                PointId::Anchor(anchor) if adding => selection.toggle_anchor(curve, anchor),
                PointId::Anchor(anchor) if selection.has_anchor(curve, anchor) => {
                    (selection.object, selection.point) = (Some(curve), Some(id))
                }
                _ => *selection = Selection::of_point(curve, id),
            }
            let is_taken = selection.has_anchor(curve, id.anchor()) || selection.point == Some(id);
            let at = world
                .get::<CurveShape>(curve)
                .and_then(|shape| shape.point(id))
                .filter(|_| is_taken);
            at.map(|at| Grip::Point {
                curve,
                id,
                at: to_world(world, curve).transform_point2(at),
            })
        }
        Some(Hit::Curve(object, _) | Hit::Follower(object)) if adding => {
            world.resource_mut::<Selection>().toggle_object(object);
            None
        }
        Some(Hit::Curve(curve, t)) if double && tool == Tool::Select => {
            CurveCommand::Insert(curve, t).apply(world);
            None
        }
        Some(Hit::Curve(curve, t)) => {
            // A curve that is selected with others, or point for point, moves. Else it
            // bends.
            let (parts, shape) = (
                &world.resource::<Selection>().parts,
                world.get::<CurveShape>(curve),
            );
            let in_group = parts.get(&curve).zip(shape).is_some_and(|(part, shape)| {
                part.is_all_of(shape) && (parts.len() > 1 || *part != Part::Whole)
            });
            let moves =
                in_group || tool == Tool::Transform || shape.is_some_and(|shape| is_packed(shape));
            if !in_group {
                world.insert_resource(Selection::of(curve));
            }
            if moves {
                cage(world, Handle::Move)
            } else {
                Some(Grip::Body(t))
            }
        }
        Some(Hit::Follower(follower)) => {
            world.insert_resource(Selection::of(follower));
            None
        }
    };
    if let Some(grip) = grip {
        hold(world, MouseButton::Left, grip, pixel);
    }
}

fn cage(world: &mut World, handle: Handle) -> Option<Grip> {
    Some(Grip::Cage(handle, Selection::bounds(world)?))
}

fn place_point(world: &mut World, kind: Kind, loose_end: Option<(Entity, End)>, pixel: DVec2) {
    let pivot = loose_end.and_then(|(curve, end)| {
        let shape = world.get::<CurveShape>(curve)?;
        Some(to_world(world, curve).transform_point2(shape.point(end_point(shape, end))?))
    });
    let at = snap(
        world,
        Loose {
            at: world.resource::<Viewport>().to_world(pixel),
            pivot,
            carries_selection: false,
        },
    );
    let placed = loose_end.or_else(|| {
        let mut shape = kind.blank();
        shape.push_point(edit::to_scene_space(world, at));
        world.insert_resource(Selection::default());
        Edit::AddCurve(shape).apply(world);
        world
            .resource::<Selection>()
            .object
            .map(|curve| (curve, End::Last))
    });
    let Some((curve, end)) = placed else { return };
    if loose_end.is_some() {
        let local = to_world(world, curve).inverse().transform_point2(at);
        edit::reshape(world, curve, |shape| shape.extend(end, local));
    }
    let Some(id) = world
        .get::<CurveShape>(curve)
        .map(|shape| end_point(shape, end))
    else {
        return;
    };
    world.resource_mut::<Toolbox>().loose_end = placed;
    world.insert_resource(Selection::of_point(curve, id));
    let grip = if matches!(kind, Kind::Spline | Kind::Hermite) {
        Grip::NewKnot(end)
    } else {
        Grip::Point { curve, id, at }
    };
    hold(world, MouseButton::Left, grip, pixel);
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
        Some(Hit::Point(curve, id))
            if !(matches!(id, PointId::Anchor(_)) && selection.has_anchor(curve, id.anchor())) =>
        {
            *selection = Selection::of_point(curve, id);
        }
        Some(Hit::Curve(object, _) | Hit::Follower(object))
            if selection.parts.len() < 2 || !selection.parts.contains_key(&object) =>
        {
            *selection = Selection::of(object);
        }
        _ => {}
    }
    world.resource_mut::<Toolbox>().menu = Some((pixel, hit));
    world.resource_mut::<Chrome>().menu_open = true;
}

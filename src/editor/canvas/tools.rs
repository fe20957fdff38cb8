//! What a click does with each tool.

use std::time::Duration;

use bevy::math::DVec2;
use bevy::prelude::*;

use super::gesture::{Gesture, Grip, start_drag, start_pan, to_curve_space};
use super::pick::{Hit, pick};
use crate::ecs::{CurvePath, CurveShape};
use crate::editor::document::notify;
use crate::editor::edit::{self, Edit};
use crate::editor::selection::Selection;
use crate::editor::viewport::Viewport;
use crate::geometry::{BSpline, CatmullRom, Curve, End, Hermite, Join, Lagrange, PointId, Spline};

const DOUBLE_CLICK: Duration = Duration::from_millis(400);
const DOUBLE_CLICK_PIXELS: f64 = 4.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::editor) enum Tool {
    #[default]
    Select,
    Spline,
    Bezier,
    Hermite,
    Lagrange,
    CatmullRom,
    BSpline,
    Join,
}

impl Tool {
    /// The curve without points that a drawing tool starts from.
    pub fn blank_curve(self) -> Option<Curve> {
        match self {
            Self::Spline => Some(Spline::default().into()),
            Self::Bezier => Some(Curve::Bezier(Vec::new())),
            Self::Hermite => Some(Hermite::default().into()),
            Self::Lagrange => Some(Lagrange::default().into()),
            Self::CatmullRom => Some(CatmullRom::default().into()),
            Self::BSpline => Some(BSpline::default().into()),
            Self::Select | Self::Join => None,
        }
    }
}

#[derive(Resource)]
pub(in crate::editor) struct Toolbox {
    pub tool: Tool,
    /// The curve that the next click adds a point to.
    pub drawing: Option<Entity>,
    /// The end that the join tool was first clicked on.
    pub first_end: Option<(Entity, End)>,
    /// What the join tool makes.
    pub join: Join,
    last_click: Option<(Duration, DVec2)>,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self { tool: Tool::Select, drawing: None, first_end: None, join: Join::C1, last_click: None }
    }
}

pub(in crate::editor) fn use_tool(world: &mut World, tool: Tool) {
    world.insert_resource(Gesture::None);
    let join = world.resource::<Toolbox>().join;
    world.insert_resource(Toolbox { tool, join, ..default() });
}

/// Which end of an open curve a point is.
pub(super) fn end_at(shape: &Curve, id: PointId) -> Option<End> {
    match id {
        _ if shape.is_closed() => None,
        PointId::Anchor(0) => Some(End::First),
        PointId::Anchor(index) if index + 1 == shape.anchor_count() => Some(End::Last),
        _ => None,
    }
}

pub(super) fn press(world: &mut World, pixel: DVec2) {
    let now = world.resource::<Time<Real>>().elapsed();
    let last = world.resource_mut::<Toolbox>().last_click.replace((now, pixel));
    let double = last
        .is_some_and(|(then, at)| now - then <= DOUBLE_CLICK && at.distance(pixel) <= DOUBLE_CLICK_PIXELS);
    match (world.resource::<Toolbox>().tool, pick(world, pixel)) {
        (Tool::Select, Some(Hit::Point(curve, id))) => {
            world.insert_resource(Selection::of_point(curve, id));
            start_drag(world, curve, Grip::Point(id), pixel);
        }
        (Tool::Select, Some(Hit::Curve(curve, t))) if double => insert_knot(world, curve, t),
        (Tool::Select, Some(Hit::Curve(object, _) | Hit::Follower(object))) => {
            world.insert_resource(Selection::of(object))
        }
        (Tool::Join, Some(Hit::Point(curve, id))) => choose_end(world, curve, id),
        (Tool::Select | Tool::Join, _) => start_pan(world, MouseButton::Left, pixel),
        (_, Some(Hit::Point(curve, _))) => close(world, curve),
        _ if double => use_tool(world, Tool::Select),
        (tool, _) => place_point(world, tool, pixel),
    }
}

fn place_point(world: &mut World, tool: Tool, pixel: DVec2) {
    let drawing =
        world.resource::<Toolbox>().drawing.filter(|&curve| world.get::<CurveShape>(curve).is_some());
    let curve = match (drawing, tool.blank_curve()) {
        (Some(curve), _) => {
            let at = to_curve_space(world, curve, pixel);
            edit::reshape(world, curve, |shape| shape.push_point(at));
            Some(curve)
        }
        (None, Some(mut shape)) => {
            shape.push_point(world.resource::<Viewport>().to_world(pixel));
            world.insert_resource(Selection::default());
            Edit::AddCurve(shape).apply(world);
            world.resource::<Selection>().object
        }
        (None, None) => None,
    };
    let Some((curve, shape)) = curve.and_then(|curve| Some((curve, world.get::<CurveShape>(curve)?))) else {
        return;
    };
    let last = shape.anchor_count() - 1;
    world.resource_mut::<Toolbox>().drawing = Some(curve);
    world.insert_resource(Selection::of_point(curve, PointId::Anchor(last)));
    let grip = if matches!(tool, Tool::Spline | Tool::Hermite) {
        Grip::NewKnot(last)
    } else {
        Grip::Point(PointId::Anchor(last))
    };
    start_drag(world, curve, grip, pixel);
}

fn close(world: &mut World, curve: Entity) {
    edit::reshape(world, curve, |shape| shape.set_closed(true));
    use_tool(world, Tool::Select);
}

fn insert_knot(world: &mut World, curve: Entity, t: f64) {
    let Some(place) = world.get::<CurvePath>(curve).map(|path| path.at(t)) else { return };
    let (knot, local_t) = (place.segment_index(), place.local_t());
    let Some(CurveShape(Curve::Spline(mut spline))) = world.get(curve).cloned() else {
        return notify(world, "Only a spline takes a new knot without changing its shape");
    };
    let weakened = spline.split_segment(knot, local_t);
    Edit::Shape(curve, spline.into()).apply(world);
    world.insert_resource(Selection::of_point(curve, PointId::Anchor(knot + 1)));
    match weakened {
        0 => {}
        1 => notify(world, "The shape is the same; one join beside the new knot is now G1"),
        _ => notify(world, "The shape is the same; the joins beside the new knot are now G1"),
    }
}

fn choose_end(world: &mut World, curve: Entity, id: PointId) {
    let Some(end) = world.get::<CurveShape>(curve).and_then(|shape| end_at(shape, id)) else { return };
    let Toolbox { first_end, join, .. } = *world.resource();
    match first_end.filter(|&(first, _)| world.get_entity(first).is_ok()) {
        Some(moved) => {
            Edit::Attach { moved, to: (curve, end), join }.apply(world);
            use_tool(world, Tool::Select);
        }
        None => {
            world.resource_mut::<Toolbox>().first_end = Some((curve, end));
            world.insert_resource(Selection::of_point(curve, id));
        }
    }
}

//! From a button going down to its coming up.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::tools::{self, Tool, Toolbox};
use crate::ecs::{CurvePath, CurveShape};
use crate::editor::edit::Edit;
use crate::editor::history;
use crate::editor::selection::Selection;
use crate::editor::viewport::Viewport;
use crate::geometry::{Curve, PointId};

/// A click that wobbles by less than this moves nothing.
const DRAG_PIXELS: f64 = 3.0;

#[derive(Resource, Default)]
pub(in crate::editor) enum Gesture {
    #[default]
    None,
    Pan {
        button: MouseButton,
        /// The world point that stays under the pointer.
        anchor: DVec2,
        pressed_at: DVec2,
        moved: bool,
    },
    Drag(Drag),
}

/// What the pointer holds during a [`Drag`].
#[derive(Clone, Copy)]
pub(super) enum Grip {
    Point(PointId),
    /// The handles, or the velocity, of a knot that was just placed.
    NewKnot(usize),
}

pub(in crate::editor) struct Drag {
    curve: Entity,
    grip: Grip,
    /// Each move starts from here, so the result depends only on where the pointer is.
    original: Curve,
    /// Where the pointer went down, in the curve's space.
    grabbed: DVec2,
    pressed_at: DVec2,
    moved: bool,
}

impl Gesture {
    pub fn is_editing(&self) -> bool {
        matches!(self, Self::Drag(_))
    }

    pub fn is_panning(&self) -> bool {
        matches!(self, Self::Pan { moved: true, .. })
    }
}

pub(super) fn start_pan(world: &mut World, button: MouseButton, pixel: DVec2) {
    let anchor = world.resource::<Viewport>().to_world(pixel);
    world.insert_resource(Gesture::Pan { button, anchor, pressed_at: pixel, moved: false });
}

pub(super) fn start_drag(world: &mut World, curve: Entity, grip: Grip, pixel: DVec2) {
    let Some(CurveShape(original)) = world.get(curve).cloned() else { return };
    let grabbed = to_curve_space(world, curve, pixel);
    world.insert_resource(Gesture::Drag(Drag {
        curve,
        grip,
        original,
        grabbed,
        pressed_at: pixel,
        moved: false,
    }));
}

pub(super) fn to_curve_space(world: &World, curve: Entity, pixel: DVec2) -> DVec2 {
    let point = world.resource::<Viewport>().to_world(pixel);
    world.get::<CurvePath>(curve).map_or(point, |path| path.to_world().inverse().transform_point2(point))
}

pub(in crate::editor) fn press(world: &mut World, button: MouseButton, pixel: DVec2) {
    if !matches!(world.resource(), Gesture::None) {
        return;
    }
    history::commit(world);
    match button {
        MouseButton::Left => tools::press(world, pixel),
        MouseButton::Middle | MouseButton::Right => start_pan(world, button, pixel),
        _ => {}
    }
}

pub(in crate::editor) fn drag(world: &mut World, pixel: DVec2) {
    world.resource_scope(|world, mut gesture: Mut<Gesture>| {
        let (Gesture::Pan { pressed_at, moved, .. } | Gesture::Drag(Drag { pressed_at, moved, .. })) =
            &mut *gesture
        else {
            return;
        };
        *moved |= pressed_at.distance(pixel) >= DRAG_PIXELS;
        match &*gesture {
            Gesture::Pan { anchor, moved: true, .. } => {
                let mut viewport = world.resource_mut::<Viewport>();
                let zoom = viewport.zoom();
                viewport.pin(*anchor, pixel, zoom);
            }
            Gesture::Drag(drag @ Drag { moved: true, .. }) => {
                let shape = drag.shape_at(to_curve_space(world, drag.curve, pixel));
                Edit::Shape(drag.curve, shape).apply(world);
            }
            _ => {}
        }
    });
}

impl Drag {
    fn shape_at(&self, pointer: DVec2) -> Curve {
        let mut shape = self.original.clone();
        match (self.grip, &mut shape) {
            (Grip::NewKnot(knot), Curve::Spline(spline)) => spline.pull_handles(knot, pointer),
            (Grip::NewKnot(knot), _) => shape.move_point(PointId::Velocity(knot), pointer),
            // The point keeps its offset from the pointer, so it doesn't jump when it is grabbed.
            (Grip::Point(id), _) => {
                shape.move_point(id, shape.point(id).unwrap_or_default() + (pointer - self.grabbed))
            }
        }
        shape
    }
}

pub(in crate::editor) fn release(world: &mut World, released: MouseButton) {
    match *world.resource::<Gesture>() {
        Gesture::Pan { button, moved, .. } if button == released => {
            if button == MouseButton::Left && !moved {
                world.insert_resource(Selection::default());
            }
        }
        Gesture::Drag(_) if released == MouseButton::Left => {}
        _ => return,
    }
    world.insert_resource(Gesture::None);
    history::commit(world);
}

/// Backs out by one level: of a drag, then of a tool, then of the selection.
pub(in crate::editor) fn cancel(world: &mut World) {
    match std::mem::take(&mut *world.resource_mut::<Gesture>()) {
        Gesture::Drag(Drag { curve, original, .. }) => Edit::Shape(curve, original).apply(world),
        Gesture::Pan { .. } => {}
        Gesture::None if world.resource::<Toolbox>().tool != Tool::Select => {
            tools::use_tool(world, Tool::Select)
        }
        Gesture::None => world.insert_resource(Selection::default()),
    }
}

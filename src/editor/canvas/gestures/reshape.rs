//! Dragging the selected points and curves.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use crate::editor::canvas::CageHandle;
use crate::editor::canvas::snap::{SnapRequest, snap, snap_angle};
use crate::editor::edit::{Drafts, about};
use crate::editor::state::{Effect, Gesture, Pointer, Selection, Travel, Viewport};
use crate::geometry::{Bounds, Curve, PointId};

pub struct Reshape {
    pub grip: Grip,
    /// The world point where the button went down.
    grabbed: DVec2,
    drafts: Drafts,
    /// Whether Alt has been down. It may come up before the button does.
    breaks_handle: bool,
}

/// What the pointer holds the selection by.
#[derive(Clone, Copy)]
pub enum Grip {
    /// A point, which was at `at` in the world.
    Point {
        curve: Entity,
        id: PointId,
        at: DVec2,
    },
    /// A whole curve, by the anchor that was at this world point, which is what snaps.
    Whole(DVec2),
    /// The selected curve's own point at this `t`.
    Body(f64),
    /// A handle of the cage that had these bounds.
    Cage(CageHandle, Bounds),
}

impl Gesture for Reshape {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let pointer = world.resource::<Viewport>().to_world(travel.to);
        // What is held keeps its offset from the pointer, so it doesn't jump when it is
        // grabbed.
        let shift = pointer - self.grabbed;
        match self.grip {
            Grip::Point { id, at, .. } if self.drafts.is_one_point() => {
                self.move_point(world, id, at, shift);
            }
            Grip::Point { at, .. } | Grip::Whole(at) => {
                let to = snap(world, SnapRequest::dragged(at + shift, Some(at)));
                let map = DAffine2::from_translation(to - at);
                self.drafts.transform(world, map);
            }
            Grip::Body(t) => self.bend(world, t, pointer),
            Grip::Cage(CageHandle::Rotate, bounds) => self.rotate(world, bounds.center(), pointer),
            Grip::Cage(handle, bounds) => {
                let from = handle.pulled(bounds);
                let pivot = (handle == CageHandle::Move).then_some(from);
                let to = snap(world, SnapRequest::dragged(from + shift, pivot));
                let map = handle.map(bounds, to, world.resource::<Pointer>().shift);
                self.drafts.transform(world, map);
            }
        }
    }

    /// A click on one of several selected points narrows the selection to it.
    fn click(self: Box<Self>, world: &mut World, _pixel: DVec2) {
        if let Grip::Point { curve, id, .. } = self.grip
            && !world.resource::<Pointer>().shift
        {
            world.insert_resource(Selection::of_point(curve, id));
        }
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        self.drafts.put_back(world);
    }
}

impl Reshape {
    pub fn new(world: &World, grip: Grip, pixel: DVec2) -> Self {
        Self {
            grip,
            grabbed: world.resource::<Viewport>().to_world(pixel),
            drafts: Drafts::of_selection(world),
            breaks_handle: false,
        }
    }

    fn move_point(&mut self, world: &mut World, id: PointId, from: DVec2, shift: DVec2) {
        self.breaks_handle |= world.resource::<Pointer>().alt;
        self.drafts.reshape(world, |world, shape, to_world| {
            if let (Curve::Spline(spline), PointId::Control { knot, index }) = (&mut *shape, id)
                && self.breaks_handle
            {
                spline.break_handle(knot, index);
            }
            let pivot = knot_of(shape, id).map_or(from, |knot| to_world.transform_point2(knot));
            let to = snap(world, SnapRequest::dragged(from + shift, Some(pivot)));
            shape.move_point(id, to_world.inverse().transform_point2(to));
        });
    }

    fn bend(&mut self, world: &mut World, t: f64, pointer: DVec2) {
        let shift = snap(world, SnapRequest::dragged(pointer, Some(self.grabbed))) - self.grabbed;
        self.drafts.reshape(world, |_, shape, to_world| {
            shape.bend(t, to_world.inverse().transform_vector2(shift));
        });
    }

    fn rotate(&mut self, world: &mut World, center: DVec2, pointer: DVec2) {
        let from = self.grabbed - center;
        let to = pointer - center;
        let angle = from.perp_dot(to).atan2(from.dot(to));
        let angle = snap_angle(world.resource(), world.resource(), angle).unwrap_or(angle);
        let map = about(center, DAffine2::from_angle(angle));
        self.drafts.transform(world, map);
    }
}

/// Where the knot is that a handle or an arrow turns about.
fn knot_of(shape: &Curve, id: PointId) -> Option<DVec2> {
    let knot = match (shape, id) {
        (_, PointId::Anchor(_)) => return None,
        (Curve::Spline(spline), PointId::Control { knot, index }) => {
            spline.nearer_knot(knot, index)
        }
        _ => id.anchor(),
    };
    shape.point(PointId::Anchor(knot))
}

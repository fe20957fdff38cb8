//! The drags of the 3D view.

use bevy::math::{DMat2, DVec2, DVec3};
use bevy::prelude::*;

use super::objects::HeldPoint;
use super::pick::SpacePicker;
use crate::editor::state::{
    Effect, Gesture, Orbit, ParallelProjection, Selection, SpaceHandle, SpaceView, Travel,
};

/// A plane that shows with less than this share of its area is seen from its edge.
const LEAST_SHOWN_AREA: f64 = 0.1;

pub fn begin_gesture(world: &mut World, pixel: DVec2, pans: bool) -> Option<Box<dyn Gesture>> {
    let orbit = world.resource::<SpaceView>().orbit;
    if pans {
        return Some(Box::new(Pan(orbit)));
    }
    let Some(gesture) = world.run_system_cached_with(point_at, pixel).ok()? else {
        return Some(Box::new(Turn(orbit)));
    };
    let mut view = world.resource_mut::<SpaceView>();
    view.handle = Some(gesture.point.handle);
    if let SpaceHandle::Net(_, [patch, ..]) = gesture.point.handle {
        view.patch = patch;
    }
    Some(Box::new(gesture))
}

/// The drag of the point, or by the arrow, that is at `pixel`.
fn point_at(In(pixel): In<DVec2>, picker: SpacePicker) -> Option<MovePoint> {
    let (handle, axes) = match picker.arrow_at(pixel) {
        Some(arrow) => (picker.view.handle?, vec![arrow.axis]),
        None => {
            let handle = picker.handle_at(pixel)?;
            (handle, picker.objects.axes(handle))
        }
    };
    let point = picker.objects.hold(handle)?;
    Some(MovePoint { point, axes })
}

/// The view, which stops framing the scene since the user has taken over.
fn view_in_hand(world: &mut World) -> Mut<'_, SpaceView> {
    let mut view = world.resource_mut::<SpaceView>();
    view.framing = false;
    view
}

fn projection(world: &World) -> ParallelProjection {
    world.resource::<SpaceView>().projection(world.resource())
}

/// Turns the view from this orbit. A click selects.
struct Turn(Orbit);

impl Gesture for Turn {
    fn effect(&self) -> Effect {
        Effect::MovesView
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let turned = self.0.turned(travel.to - travel.from);
        // The wheel may have zoomed meanwhile, so only the angles are set.
        let mut view = view_in_hand(world);
        view.orbit.yaw = turned.yaw;
        view.orbit.pitch = turned.pitch;
    }

    fn click(self: Box<Self>, world: &mut World, pixel: DVec2) {
        let object_at = |In(pixel), picker: SpacePicker| picker.object_at(pixel);
        let hit = world.run_system_cached_with(object_at, pixel);
        let mut view = world.resource_mut::<SpaceView>();
        view.handle = None;
        if let Ok(Some(hit)) = hit {
            view.focus_on(Some(hit.object));
            if let Some((patch, uv)) = hit.place {
                view.patch = patch;
                view.uv = uv;
            }
            world.insert_resource(Selection::of(hit.object));
        }
    }
}

/// Slides the view from this orbit.
struct Pan(Orbit);

impl Gesture for Pan {
    fn effect(&self) -> Effect {
        Effect::MovesView
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let step = projection(world).step(travel.to - travel.from);
        view_in_hand(world).orbit.center = self.0.center - step;
    }
}

struct MovePoint {
    point: HeldPoint,
    /// The directions that it may go in.
    axes: Vec<DVec3>,
}

impl Gesture for MovePoint {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        view_in_hand(world);
        let step = step_within(&self.axes, travel.to - travel.from, &projection(world));
        self.point.moved_to(self.point.at + step).apply(world);
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        self.point.original.apply(world);
    }
}

/// The step along `axes` that follows the pointer best.
fn step_within(axes: &[DVec3], pixels: DVec2, projection: &ParallelProjection) -> DVec3 {
    match *axes {
        [axis] => {
            let shown = projection.pixels(axis);
            axis * shown.dot(pixels) / shown.length_squared()
        }
        [a, b] => {
            let shown = DMat2::from_cols(projection.pixels(a), projection.pixels(b));
            let shares = if shown.determinant().abs() > LEAST_SHOWN_AREA * projection.zoom.powi(2) {
                shown.inverse() * pixels
            } else {
                // Following the pointer exactly would fling the point far away.
                let step = projection.step(pixels);
                DVec2::new(step.dot(a), step.dot(b))
            };
            a * shares.x + b * shares.y
        }
        _ => projection.step(pixels),
    }
}

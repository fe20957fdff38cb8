//! Drawing on from the end of a curve, and the pen's outgoing handle, which has no
//! segment to belong to until the next click.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::snap::{SnapRequest, snap};
use crate::editor::edit::Drafts;
use crate::editor::state::{BrokenHandle, Effect, Gesture, Pointer, Toolbox, Travel, Viewport};
use crate::geometry::{Curve, End, Join, PointId, Spline};

/// The tip of the outgoing handle at the active end, in the curve's space.
pub fn outgoing_handle(shape: &Curve, end: End, toolbox: &Toolbox) -> Option<DVec2> {
    let Curve::Spline(spline) = shape else {
        return None;
    };
    broken_tip(spline, end, toolbox.broken_handle).or_else(|| spline.mirrored_handle(end))
}

/// An undo or an edit may have taken away the corner that the handle was pulled from.
fn broken_tip(spline: &Spline, end: End, broken: Option<BrokenHandle>) -> Option<DVec2> {
    let broken = broken.filter(|_| !spline.knots().is_empty())?;
    let knot = &spline.knots()[spline.end_knot(end)];
    (knot.join == Join::Corner && knot.at == broken.knot).then_some(broken.tip)
}

/// Adds a point beyond `end`, or without one closes the curve.
pub(super) fn draw_on(
    shape: &mut Curve,
    end: End,
    to: Option<DVec2>,
    broken: Option<BrokenHandle>,
) {
    let handle = match &*shape {
        Curve::Spline(spline) => {
            broken_tip(spline, end, broken).map(|tip| (spline.end_knot(end), tip))
        }
        _ => None,
    };
    match to {
        Some(to) => _ = shape.extend(end, to),
        None => shape.set_closed(true),
    }
    if let (Curve::Spline(spline), Some((knot, tip))) = (shape, handle) {
        let is_renumbered = end == End::First && to.is_some();
        spline.set_handle(knot + usize::from(is_renumbered), end, tip);
    }
}

/// Pulling the handles, or the velocity, out of the knot at the active end.
pub struct PullHandles {
    end: End,
    drafts: Drafts,
    /// Where the pointer last pulled both handles to, in the curve's space.
    mirrored: Option<DVec2>,
    /// Whether Alt has been down. It may come up before the button does.
    is_broken: bool,
    broken_before: Option<BrokenHandle>,
}

impl PullHandles {
    pub fn new(world: &World, end: End) -> Self {
        Self {
            end,
            drafts: Drafts::of_selection(world),
            mirrored: None,
            is_broken: world.resource::<Pointer>().alt,
            broken_before: world.resource::<Toolbox>().broken_handle,
        }
    }
}

impl Gesture for PullHandles {
    fn effect(&self) -> Effect {
        Effect::Edits
    }

    fn update(&mut self, world: &mut World, travel: Travel) {
        let pointer = world.resource::<Viewport>().to_world(travel.to);
        self.is_broken |= world.resource::<Pointer>().alt;
        self.drafts.reshape(world, |world, shape, to_world| {
            let knot = super::tools::end_point(shape, self.end).anchor();
            let at = shape.point(PointId::Anchor(knot)).unwrap_or_default();
            let pivot = to_world.transform_point2(at);
            let tip = snap(world, SnapRequest::dragged(pointer, Some(pivot)));
            let tip = to_world.inverse().transform_point2(tip);
            // Drawing backwards, the pen pulls against the curve's direction.
            let forwards = |tip: DVec2| match self.end {
                End::First => 2.0 * at - tip,
                End::Last => tip,
            };
            let Curve::Spline(spline) = shape else {
                return shape.move_point(PointId::Velocity(knot), forwards(tip));
            };
            if !self.is_broken {
                self.mirrored = Some(tip);
                return spline.pull_handles(knot, forwards(tip));
            }
            if let Some(mirrored) = self.mirrored.filter(|_| spline.knots().len() > 1) {
                spline.pull_handles(knot, forwards(mirrored));
            }
            spline.set_join(knot, Join::Corner);
            world.resource_mut::<Toolbox>().broken_handle = Some(BrokenHandle { knot: at, tip });
        });
    }

    fn cancel(self: Box<Self>, world: &mut World) {
        self.drafts.put_back(world);
        world.resource_mut::<Toolbox>().broken_handle = self.broken_before;
    }
}

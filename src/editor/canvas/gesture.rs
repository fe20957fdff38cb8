//! From a button going down to its coming up.

use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::cage::Handle;
use super::snap::{Loose, Snapping, snap, snap_angle};
use super::tools::{self, Tool, Toolbox};

use crate::editor::edit::{self, about, to_world};
use crate::editor::history;
use crate::editor::input::Pointer;
use crate::editor::selection::{OpenScene, Part, Selection, is_packed};
use crate::editor::viewport::Viewport;
use crate::geometry::{Bounds, Curve, End, PointId};

/// A click that wobbles by less than this moves nothing.
const DRAG_PIXELS: f64 = 3.0;

#[derive(Resource, Default)]
pub(in crate::editor) enum Gesture {
    #[default]
    None,
    Held(Box<Held>),
}

pub(in crate::editor) struct Held {
    button: MouseButton,
    pub(super) grip: Grip,
    /// The selected curves at the press. Each move starts from them, so the result
    /// depends only on where the pointer is.
    originals: Vec<(Entity, Curve, Part)>,
    /// The shape that the last move made, which is cheaper to mend than a long curve is
    /// to copy.
    draft: Option<Curve>,
    /// Where the button went down, in the window and in the world.
    pressed_at: DVec2,
    pub(super) grabbed: DVec2,
    pub(super) moved: bool,
    /// The world points that a pencil has passed.
    pub(super) stroke: Vec<DVec2>,
}

/// What the pointer holds.
#[derive(Clone, Copy)]
pub(super) enum Grip {
    View,
    /// The corner of a box that selects what is in it.
    Marquee,
    Pencil,
    /// The selection, by a point that was at `at`.
    Point {
        curve: Entity,
        id: PointId,
        at: DVec2,
    },
    /// The handles, or the velocity, of the knot that was just placed at an end.
    NewKnot(End),
    /// The selected curve's own point at this `t`.
    Body(f64),
    /// A handle of the cage that had these bounds.
    Cage(Handle, Bounds),
}

impl Gesture {
    pub(super) fn held(&self) -> Option<&Held> {
        if let Self::Held(held) = self {
            Some(held)
        } else {
            None
        }
    }

    pub fn is_editing(&self) -> bool {
        self.held().is_some_and(Held::edits)
    }

    /// Whether the pointer's whole way matters, and not only where it ends.
    pub fn is_tracing(&self) -> bool {
        self.held()
            .is_some_and(|held| matches!(held.grip, Grip::Pencil))
    }

    pub fn is_panning(&self) -> bool {
        self.held()
            .is_some_and(|held| held.moved && matches!(held.grip, Grip::View))
    }
}

pub(super) fn hold(world: &mut World, button: MouseButton, grip: Grip, pixel: DVec2) {
    let grabbed = world.resource::<Viewport>().to_world(pixel);
    let mut held = Held {
        button,
        grip,
        originals: Vec::new(),
        draft: None,
        pressed_at: pixel,
        grabbed,
        moved: false,
        stroke: vec![grabbed],
    };
    if held.edits() {
        held.originals = Selection::curves(world);
    }
    world.insert_resource(Gesture::Held(Box::new(held)));
}

pub(in crate::editor) fn press(world: &mut World, button: MouseButton, pixel: DVec2) {
    if world.resource::<Gesture>().held().is_some() {
        return;
    }
    history::commit(world);
    match button {
        MouseButton::Left if !world.resource::<Pointer>().space => tools::press(world, pixel),
        MouseButton::Left | MouseButton::Middle | MouseButton::Right => {
            hold(world, button, Grip::View, pixel)
        }
        _ => {}
    }
}

pub(in crate::editor) fn drag(world: &mut World, pixel: DVec2) {
    world.resource_scope(|world, mut gesture: Mut<Gesture>| {
        if let Gesture::Held(held) = &mut *gesture {
            held.moved |= held.pressed_at.distance(pixel) >= DRAG_PIXELS;
            if held.moved {
                held.follow(world, pixel);
            }
        }
    });
}

impl Held {
    fn edits(&self) -> bool {
        !matches!(self.grip, Grip::View | Grip::Marquee | Grip::Pencil)
    }

    fn follow(&mut self, world: &mut World, pixel: DVec2) {
        let pointer = world.resource::<Viewport>().to_world(pixel);
        // What is held keeps its offset from the pointer, so it doesn't jump when it is
        // grabbed.
        let (grabbed, shift) = (self.grabbed, pointer - self.grabbed);
        let carried = |from: DVec2| Loose {
            at: from + shift,
            pivot: Some(from),
            carries_selection: true,
        };
        match self.grip {
            Grip::View => {
                let mut viewport = world.resource_mut::<Viewport>();
                let zoom = viewport.zoom();
                viewport.pin(self.grabbed, pixel, zoom);
            }
            Grip::Marquee => {}
            Grip::Pencil => self.stroke.push(pointer),
            Grip::Point { id, at, .. } if self.is_one_point() => {
                self.reshape(world, |world, shape, space| {
                    let pivot = knot_of(shape, id).map_or(at, |knot| space.transform_point2(knot));
                    let to = snap(
                        world,
                        Loose {
                            pivot: Some(pivot),
                            ..carried(at)
                        },
                    );
                    shape.move_point(id, space.inverse().transform_point2(to));
                })
            }
            Grip::Point { at, .. } => {
                let to = snap(world, carried(at));
                edit::transform(world, &self.originals, DAffine2::from_translation(to - at));
            }
            Grip::NewKnot(end) => self.reshape(world, |world, shape, space| {
                let knot = if end == End::First {
                    0
                } else {
                    shape.anchor_count() - 1
                };
                let at = shape.point(PointId::Anchor(knot)).unwrap_or_default();
                let pulled = snap(
                    world,
                    Loose {
                        at: pointer,
                        pivot: Some(space.transform_point2(at)),
                        carries_selection: true,
                    },
                );
                let pulled = space.inverse().transform_point2(pulled);
                // Drawing backwards, the pen pulls against the curve's direction.
                let handle = if end == End::First {
                    2.0 * at - pulled
                } else {
                    pulled
                };
                match shape {
                    Curve::Spline(spline) => spline.pull_handles(knot, handle),
                    _ => shape.move_point(PointId::Velocity(knot), handle),
                }
            }),
            Grip::Body(t) => self.reshape(world, |world, shape, space| {
                let shift = snap(world, carried(grabbed)) - grabbed;
                shape.bend(t, space.inverse().transform_vector2(shift));
            }),
            Grip::Cage(Handle::Rotate, bounds) => {
                let (from, to) = (self.grabbed - bounds.center(), pointer - bounds.center());
                let angle = from.perp_dot(to).atan2(from.dot(to));
                let angle = snap_angle(world.resource::<Snapping>(), world.resource(), angle)
                    .unwrap_or(angle);
                edit::transform(
                    world,
                    &self.originals,
                    about(bounds.center(), DAffine2::from_angle(angle)),
                );
            }
            Grip::Cage(handle, bounds) => {
                let loose = carried(handle.pulled(bounds));
                let to = snap(
                    world,
                    Loose {
                        pivot: loose.pivot.filter(|_| handle == Handle::Move),
                        ..loose
                    },
                );
                edit::transform(
                    world,
                    &self.originals,
                    handle.map(bounds, to, world.resource::<Pointer>().shift),
                );
            }
        }
    }

    fn is_one_point(&self) -> bool {
        matches!(&self.originals[..], [(_, _, Part::Anchors(anchors))] if anchors.len() <= 1)
    }

    /// Changes the one selected curve, starting from its original shape.
    fn reshape(
        &mut self,
        world: &mut World,
        change: impl FnOnce(&mut World, &mut Curve, DAffine2),
    ) {
        if let Some((curve, original, _)) = self.originals.first() {
            let (shape, space) = (
                self.draft.get_or_insert_with(|| original.clone()),
                to_world(world, *curve),
            );
            shape.catch_up(original);
            change(world, shape, space);
            edit::move_points(world, *curve, shape);
        }
    }
}

/// Where the knot is that a handle or an arrow turns about.
fn knot_of(shape: &Curve, id: PointId) -> Option<DVec2> {
    let knot = match (shape, id) {
        (_, PointId::Anchor(_)) => None,
        (Curve::Spline(spline), PointId::Control { knot, index }) => {
            Some(spline.nearer_knot(knot, index))
        }
        _ => Some(id.anchor()),
    };
    shape.point(PointId::Anchor(knot?))
}

pub(in crate::editor) fn release(world: &mut World, released: MouseButton, pixel: DVec2) {
    if world
        .resource::<Gesture>()
        .held()
        .is_none_or(|held| held.button != released)
    {
        return;
    }
    let Gesture::Held(held) = std::mem::take(&mut *world.resource_mut()) else {
        return;
    };
    let Held {
        grip,
        grabbed,
        moved,
        stroke,
        ..
    } = *held;
    let adding = world.resource::<Pointer>().shift;
    match grip {
        Grip::View if released == MouseButton::Right && !moved => tools::open_menu(world, pixel),
        Grip::Pencil => super::pencil::finish(world, &stroke),
        Grip::Marquee => {
            let area = Bounds::at(grabbed).including(world.resource::<Viewport>().to_world(pixel));
            world
                .run_system_cached_with(select_within, (moved.then_some(area), adding))
                .ok();
        }
        // A click on one of several selected points narrows the selection to it.
        Grip::Point { curve, id, .. } if !moved && !adding => {
            world.insert_resource(Selection::of_point(curve, id))
        }
        _ => {}
    }
    history::commit(world);
}

fn select_within(
    In((area, adding)): In<(Option<Bounds>, bool)>,
    scene: OpenScene,
    mut commands: Commands,
) {
    let mut selection = if adding {
        scene.selection.clone()
    } else {
        Selection::default()
    };
    for ((curve, shape, path), area) in scene.editable_curves().zip(area.into_iter().cycle()) {
        if is_packed(shape) {
            if area.contains(path.bounds()) && !selection.parts.contains_key(&curve) {
                selection.toggle_object(curve);
            }
            continue;
        }
        let inside = shape
            .anchors()
            .enumerate()
            .filter(|&(_, at)| area.distance_to(path.to_world().transform_point2(at)) == 0.0);
        let anchors: std::collections::BTreeSet<_> = inside.map(|(anchor, _)| anchor).collect();
        if !anchors.is_empty() {
            selection.add_anchors(curve, anchors);
        }
    }
    commands.insert_resource(selection);
}

/// Backs out by one level: of a drag, then of a tool, then of the selection.
pub(in crate::editor) fn cancel(world: &mut World) {
    match std::mem::take(&mut *world.resource_mut::<Gesture>()) {
        Gesture::Held(held) => held
            .originals
            .into_iter()
            .for_each(|(curve, shape, _)| edit::move_points(world, curve, &shape)),
        Gesture::None if world.resource::<Toolbox>().tool != Tool::Select => {
            tools::use_tool(world, Tool::Select)
        }
        Gesture::None => world.insert_resource(Selection::default()),
    }
}

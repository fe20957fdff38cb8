//! What the pointer does in the 3D view.

use bevy::math::{DMat2, DVec2, DVec3};
use bevy::prelude::*;

use super::handles::Grasp;
use super::{Handle, Lens, Orbit, Solids, SpaceView};
use crate::ecs::SpaceShape;
use crate::editor::document::notify;
use crate::editor::edit::Edit;
use crate::editor::history;
use crate::editor::input::Pointer;
use crate::editor::selection::Selection;
use crate::editor::viewport::Viewport;
use crate::geometry::{Path, TriangleMesh};

const REACH_PIXELS: f64 = 9.0;
/// A press that moves less than this is a click.
const CLICK_PIXELS: f64 = 3.0;
const ARROW_PIXELS: f64 = 56.0;

#[derive(Clone)]
pub(super) struct Hold {
    button: MouseButton,
    from: DVec2,
    moved: bool,
    grip: Grip,
}

#[derive(Clone)]
enum Grip {
    Turn(Orbit),
    Pan(Orbit),
    /// With the directions that it may go in.
    Point(Box<Grasp>, Vec<DVec3>),
}

impl SpaceView {
    pub fn is_editing(&self) -> bool {
        matches!(
            self.hold,
            Some(Hold {
                moved: true,
                grip: Grip::Point(..),
                ..
            })
        )
    }

    /// Ends the drag of a point where it is.
    pub fn let_go(&mut self) {
        self.hold
            .take_if(|hold| matches!(hold.grip, Grip::Point(..)));
    }

    pub(super) fn is_dragging(&self) -> bool {
        self.hold.as_ref().is_some_and(|hold| hold.moved)
    }

    /// The selected point's arrows that don't point at the eye: each one's number, axis
    /// and pixels.
    pub(super) fn arrows(&self, solids: &Solids, lens: &Lens) -> Vec<(usize, DVec3, [DVec2; 2])> {
        let Some((handle, at)) = self
            .handle
            .and_then(|handle| Some((handle, lens.pixel(solids.position(handle)?))))
        else {
            return Vec::new();
        };
        let arrow = |(number, axis): (usize, DVec3)| {
            let way = lens.pixels(axis) / lens.zoom;
            (way.length() > 0.2).then(|| {
                (
                    number,
                    axis,
                    [
                        at + way.normalize() * 12.0,
                        at + way.normalize() * ARROW_PIXELS,
                    ],
                )
            })
        };
        solids
            .axes(handle)
            .into_iter()
            .enumerate()
            .filter_map(arrow)
            .collect()
    }

    /// The selected object's point at `pixel`. Of two on one spot, it is the one in
    /// front.
    pub(super) fn handle_at(&self, solids: &Solids, lens: &Lens, pixel: DVec2) -> Option<Handle> {
        let object = solids.selected().filter(|_| self.net)?;
        // Of a net's points behind the surface, only those of the chosen patch are
        // shown.
        let is_shown = |&(handle, at): &(Handle, DVec3)| match handle {
            Handle::Net(_, [patch, ..]) => patch == self.patch || !self.picture.hides(at),
            _ => true,
        };
        let shown = solids.handles(object).into_iter().filter(is_shown);
        let spots = shown.map(|(handle, at)| (handle, lens.project(at)));
        let near = spots.filter(|(_, spot)| spot.truncate().distance(pixel) <= REACH_PIXELS);
        let rank = |spot: &DVec3| spot.truncate().distance(pixel) + 0.02 * spot.z;
        near.min_by(|a, b| rank(&a.1).total_cmp(&rank(&b.1)))
            .map(|(handle, _)| handle)
    }
}

pub(in crate::editor) fn press(world: &mut World, button: MouseButton, pixel: DVec2) {
    let pans = button != MouseButton::Left || world.resource::<Pointer>().space;
    world
        .run_system_cached_with(take_hold, (button, pixel, pans))
        .ok();
}

fn take_hold(
    In((button, from, pans)): In<(MouseButton, DVec2, bool)>,
    mut view: ResMut<SpaceView>,
    solids: Solids,
    viewport: Res<Viewport>,
) {
    if view.hold.is_some() {
        return;
    }
    let lens = view.lens(&viewport);
    let is_under = |ends: [DVec2; 2]| {
        nearest_on_edge(ends.map(|end| end.extend(0.0)), from)
            .truncate()
            .distance(from)
            < 7.0
    };
    let arrow = view
        .arrows(&solids, &lens)
        .into_iter()
        .find(|(.., ends)| is_under(*ends));
    let by_arrow = view.handle.zip(arrow.map(|(_, axis, _)| vec![axis]));
    let taken = by_arrow.or_else(|| {
        view.handle_at(&solids, &lens, from)
            .map(|handle| (handle, solids.axes(handle)))
    });
    let grip = match taken.and_then(|(handle, axes)| Some((solids.grasp(handle)?, axes))) {
        _ if pans => Grip::Pan(view.orbit),
        None => Grip::Turn(view.orbit),
        Some((grasp, axes)) => {
            view.handle = Some(grasp.handle);
            if let Handle::Net(_, [patch, ..]) = grasp.handle {
                view.patch = patch;
            }
            Grip::Point(grasp.into(), axes)
        }
    };
    view.hold = Some(Hold {
        button,
        from,
        moved: false,
        grip,
    });
}

pub(in crate::editor) fn drag(world: &mut World, pixel: DVec2) {
    let lens = world.resource::<SpaceView>().lens(world.resource());
    let view = world.resource_mut::<SpaceView>().into_inner();
    let Some(hold) = view
        .hold
        .as_mut()
        .filter(|hold| hold.moved || hold.from.distance(pixel) >= CLICK_PIXELS)
    else {
        return;
    };
    (hold.moved, view.framing) = (true, false);
    let pixels = pixel - hold.from;
    match &hold.grip {
        Grip::Turn(orbit) => {
            view.orbit = Orbit {
                zoom: view.orbit.zoom,
                center: view.orbit.center,
                ..orbit.turned(pixels)
            }
        }
        Grip::Pan(orbit) => view.orbit.center = orbit.center - lens.step(pixels),
        Grip::Point(grasp, axes) => grasp
            .moved(grasp.at + step_within(axes, pixels, &lens))
            .apply(world),
    }
}

/// The step along `axes` that follows the pointer best.
fn step_within(axes: &[DVec3], pixels: DVec2, lens: &Lens) -> DVec3 {
    match *axes {
        [axis] => axis * lens.pixels(axis).dot(pixels) / lens.pixels(axis).length_squared(),
        [a, b] => {
            let shown = DMat2::from_cols(lens.pixels(a), lens.pixels(b));
            // Seen from its edge, a plane would fling the point far away.
            let is_open = shown.determinant().abs() > 0.1 * lens.zoom.powi(2);
            let step = lens.step(pixels);
            let shares = if is_open {
                shown.inverse() * pixels
            } else {
                DVec2::new(step.dot(a), step.dot(b))
            };
            a * shares.x + b * shares.y
        }
        _ => lens.step(pixels),
    }
}

pub(in crate::editor) fn release(world: &mut World, button: MouseButton, pixel: DVec2) {
    drag(world, pixel);
    match world
        .resource_mut::<SpaceView>()
        .hold
        .take_if(|hold| hold.button == button)
    {
        Some(Hold {
            moved: false,
            grip: Grip::Turn(_),
            ..
        }) => drop(world.run_system_cached_with(select, pixel)),
        Some(_) => history::commit(world),
        None => {}
    }
}

/// Puts back what is being dragged, or else lets the selected point go. Returns whether
/// there was either.
pub(in crate::editor) fn cancel(world: &mut World) -> bool {
    let mut view = world.resource_mut::<SpaceView>();
    match view.hold.take() {
        Some(Hold {
            grip: Grip::Point(grasp, _),
            ..
        }) => grasp.shape.apply(world),
        _ => return view.handle.take().is_some(),
    }
    true
}

/// Deletes the selected point, or says why not. Returns whether there is one.
pub(in crate::editor) fn delete_point(world: &mut World) -> bool {
    let mut view = world.resource_mut::<SpaceView>();
    let Some(handle) = view.handle.take().filter(|_| view.on) else {
        return false;
    };
    let without = |curve: Entity, index: usize| {
        let mut shape = world
            .get::<SpaceShape>(curve)
            .filter(|shape| shape.points.len() > index.max(2))?
            .0
            .clone();
        shape.points.remove(index);
        Some(Edit::SpaceCurve(curve, shape))
    };
    match handle {
        Handle::Point(curve, index) if let Some(edit) = without(curve, index) => edit.apply(world),
        _ => notify(
            world,
            "That point can't be spared. Delete again takes the whole object.",
        ),
    }
    true
}

/// Selects the space curve or the place on a surface that is in front at `pixel`.
fn select(
    In(pixel): In<DVec2>,
    mut view: ResMut<SpaceView>,
    solids: Solids,
    viewport: Res<Viewport>,
    mut commands: Commands,
) {
    let (lens, mut hits) = (view.lens(&viewport), Vec::new());
    for object in solids.shown() {
        if let Ok(framed) = solids.paths.get(object) {
            hits.extend(
                curve_hits(framed.path(), &lens, pixel).map(|depth| (depth, object, 0, view.uv)),
            );
        }
        if let Ok(built) = solids.meshes.get(object) {
            hits.extend(
                mesh_hits(&built.mesh, &lens, pixel)
                    .map(|(depth, patch, uv)| (depth, object, patch, uv)),
            );
        }
    }
    view.handle = None;
    if let Some((_, object, patch, uv)) = hits.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
        view.turn_to(Some(object));
        (view.patch, view.uv) = (patch, uv);
        commands.insert_resource(Selection::of(object));
    }
}

/// The least depth of each segment that passes within reach of `pixel`.
fn curve_hits(path: &Path<DVec3>, lens: &Lens, pixel: DVec2) -> impl Iterator<Item = f64> {
    path.segments().iter().filter_map(move |segment| {
        let corners = lens.flatten(segment.bezier());
        let spots = corners
            .array_windows()
            .map(|edge| nearest_on_edge(edge.map(|end| lens.project(end)), pixel));
        let near = spots.filter(|spot| spot.truncate().distance(pixel) < REACH_PIXELS);
        near.map(|spot| spot.z).reduce(f64::min)
    })
}

/// The depth, the patch and its (u, v) for each triangle that covers `pixel`.
fn mesh_hits(
    mesh: &TriangleMesh,
    lens: &Lens,
    pixel: DVec2,
) -> impl Iterator<Item = (f64, usize, DVec2)> {
    mesh.triangles.iter().filter_map(move |triangle| {
        let corners = triangle.map(|corner| &mesh.vertices[corner]);
        let [a, b, c] = corners.map(|corner| lens.project(corner.position));
        let edges = DMat2::from_cols((b - a).truncate(), (c - a).truncate());
        let DVec2 { x, y } = edges.inverse() * (pixel - a.truncate());
        let uv = corners[0].uv * (1.0 - x - y) + corners[1].uv * x + corners[2].uv * y;
        let depth = a.z * (1.0 - x - y) + b.z * x + c.z * y;
        (x >= 0.0 && y >= 0.0 && x + y <= 1.0).then_some((depth, corners[0].patch, uv))
    })
}

/// The point of a projected edge that shows nearest to `pixel`.
fn nearest_on_edge([from, to]: [DVec3; 2], pixel: DVec2) -> DVec3 {
    let way = (to - from).truncate();
    let share = way.dot(pixel - from.truncate()) / way.length_squared().max(f64::MIN_POSITIVE);
    from.lerp(to, share.clamp(0.0, 1.0))
}

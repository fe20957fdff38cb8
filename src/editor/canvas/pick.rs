//! What is under the pointer.

use bevy::ecs::system::SystemParam;
use bevy::math::DVec2;
use bevy::prelude::*;

use super::cage::{self, CageHandle};
use super::tools::end_at;
use super::{CueMarks, Flank};
use crate::ecs::{FillHoles, Picture, Roads};
use crate::editor::state::{
    Drag, EditorSystems, KindRegistry, OpenScene, Pointer, Tool, Toolbox, Viewport, is_packed,
};
use crate::formats::{CurveFill, FillRule, usual_z};
use crate::geometry::{Bounds, Curve, PointId, winding_number};
use crate::motion::CueId;

/// How near the pointer must be. A point is smaller than a curve, so it gets more.
pub(super) const POINT_PIXELS: f64 = 10.0;
const CURVE_PIXELS: f64 = 7.0;
/// A share of a fill's size. Any nearer to its edge, the curve itself is picked.
const FILL_TOLERANCE: f64 = 1e-4;

// Of points on one spot, each of these makes one count as so many pixels further away.
const HANDLE_PENALTY: f64 = 0.5;
const UNSELECTED_PENALTY: f64 = 1.0;
const CUE_PENALTY: f64 = 1.5;
/// The join tool's second click is more likely meant for another curve.
const ACTIVE_CURVE_PENALTY: f64 = 2.0;

pub(super) fn plugin(app: &mut App) {
    app.init_resource::<Hover>()
        .add_systems(Update, update_hover.after(EditorSystems::React));
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hit {
    Point(Entity, PointId),
    /// A curve, and its `t` there.
    Curve(Entity, f64),
    /// A curve's fill.
    Inside(Entity),
    /// A curve's free cue, by its index.
    Cue(Entity, usize),
    /// A handle of a cue's width.
    Width(Entity, CueId, Flank),
    /// A handle of the width of a road that has no such cue.
    RoadWidth(Entity, Flank),
    /// An object of another kind.
    Object(Entity),
    Cage(CageHandle),
}

/// What a click would take now.
#[derive(Resource, Default)]
pub struct Hover(pub Option<Hit>);

fn update_hover(world: &mut World) {
    let Pointer {
        pixel, on_canvas, ..
    } = *world.resource();
    let is_free = on_canvas && world.resource::<Drag>().0.is_none();
    let hit = if is_free { pick(world, pixel) } else { None };
    world.resource_mut::<Hover>().0 = hit;
}

/// Curves and their points come first, since a follower would else cover them in
/// passing.
pub(super) fn pick(world: &mut World, pixel: DVec2) -> Option<Hit> {
    let target = world.resource::<Viewport>().to_world(pixel);
    let pick_curve = |In(target), picker: CurvePicker| picker.pick(target);
    let on_curve = world.run_system_cached_with(pick_curve, target).ok()?;
    if on_curve.is_some() || world.resource::<Toolbox>().tool != Tool::Select {
        return on_curve;
    }
    let object = pick_object(world, target);
    if object.is_some_and(|it| world.get::<Picture>(it).is_none()) {
        return object.map(Hit::Object);
    }
    // A road lies under what moves or stands on it, and over a backdrop.
    let on_road = world.run_system_cached_with(pick_road, target).ok()?;
    let in_fill = || world.run_system_cached_with(pick_fill, target).ok()?;
    on_road.or_else(in_fill).or(object.map(Hit::Object))
}

/// The fill that is drawn on top at a world point.
fn pick_fill(
    In(target): In<DVec2>,
    scene: OpenScene,
    fills: Query<(&CurveFill, Option<&FillHoles>)>,
) -> Option<Hit> {
    let winding = |curve: Entity| {
        let (_, _, path) = scene.curve(curve)?;
        let bounds = path.bounds();
        let tolerance = FILL_TOLERANCE * bounds.size().length();
        let may_wind = bounds.contains(Bounds::at(target)) && tolerance > 0.0;
        let runs = may_wind.then(|| path.flatten_runs(tolerance))?;
        Some(runs.map(|run| winding_number(&run, target)).sum::<i32>())
    };
    let covers = |&curve: &Entity| {
        fills.get(curve).is_ok_and(|(fill, holes)| {
            let holes = holes.into_iter().flat_map(|holes| &holes.0).copied();
            let turns: i32 = holes.chain([curve]).filter_map(winding).sum();
            match fill.rule {
                FillRule::NonZero => turns != 0,
                FillRule::EvenOdd => turns % 2 != 0,
            }
        })
    };
    let depth = |curve| scene.look(curve).z_or(usual_z::CURVE);
    let under = scene
        .editable_curves()
        .map(|(curve, ..)| curve)
        .filter(covers);
    let top = under.max_by(|&a, &b| depth(a).total_cmp(&depth(b)))?;
    Some(Hit::Inside(top))
}

fn pick_road(In(target): In<DVec2>, scene: OpenScene, roads: Roads) -> Option<Hit> {
    let under = scene
        .editable_curves()
        .filter(|&(curve, ..)| roads.contains(curve, target.as_vec2()));
    nearest(under.map(|(curve, _, path)| {
        let found = path.nearest(target);
        (found.gap, Hit::Curve(curve, found.t))
    }))
}

/// The object at a world point, of any kind but a curve.
pub fn pick_object(world: &mut World, target: DVec2) -> Option<Entity> {
    let pickers = world.resource::<KindRegistry>().collect(|kind| kind.pick);
    let found = pickers
        .into_iter()
        .filter_map(|picker| world.run_system_with(picker, target).ok()?);
    let (object, _) = found.min_by(|a, b| a.1.total_cmp(&b.1))?;
    Some(object)
}

#[derive(SystemParam)]
struct CurvePicker<'w, 's> {
    scene: OpenScene<'w, 's>,
    cues: CueMarks<'w, 's>,
    viewport: Res<'w, Viewport>,
    toolbox: Res<'w, Toolbox>,
    pointer: Res<'w, Pointer>,
}

impl CurvePicker<'_, '_> {
    fn pick(&self, target: DVec2) -> Option<Hit> {
        match self.toolbox.tool {
            Tool::Select => {
                let marks = self.points(target).chain(self.cues(target));
                nearest(marks).or_else(|| self.curve(target))
            }
            Tool::Transform => self.cage_or_curve(target),
            Tool::Draw(_) | Tool::Join => nearest(self.points(target)),
            Tool::Pencil | Tool::Primitive(_) => None,
        }
    }

    fn cage_or_curve(&self, target: DVec2) -> Option<Hit> {
        let bounds = self.scene.selected_bounds();
        let handle = bounds.and_then(|all| cage::handle_at(all, self.viewport.zoom(), target));
        match (handle, self.curve(target)) {
            // Another curve can be picked through the cage.
            (Some(CageHandle::Move), Some(hit @ Hit::Curve(curve, _)))
                if !self.scene.selection.parts.contains_key(&curve) =>
            {
                Some(hit)
            }
            (handle, curve) => handle.map(Hit::Cage).or(curve),
        }
    }

    fn cues(&self, target: DVec2) -> impl Iterator<Item = (f64, Hit)> {
        let marks = self.cues.shown();
        let on_road = self.cues.of_road().into_iter().flat_map(move |road| {
            road.handles.map(|(flank, at)| {
                let pixels = self.viewport.pixels_between(at, target);
                (pixels, Hit::RoadWidth(road.curve, flank))
            })
        });
        marks
            .filter(|mark| self.scene.is_editable(mark.curve))
            .flat_map(move |mark| mark.hits(target))
            .chain(on_road)
            .filter(|&(pixels, _)| pixels <= POINT_PIXELS)
            .map(|(pixels, hit)| (pixels + CUE_PENALTY, hit))
    }

    fn points(&self, target: DVec2) -> impl Iterator<Item = (f64, Hit)> {
        let curves = self.scene.editable_curves();
        let unpacked = curves.filter(|(_, shape, _)| !is_packed(shape));
        unpacked.flat_map(move |(curve, shape, path)| {
            shape.points().filter_map(move |(id, point)| {
                let point = path.to_world().transform_point2(point);
                let pixels = self.viewport.pixels_between(point, target);
                (pixels <= POINT_PIXELS && self.can_take(curve, shape, id))
                    .then(|| (pixels + self.penalty(curve, id), Hit::Point(curve, id)))
            })
        })
    }

    fn penalty(&self, curve: Entity, id: PointId) -> f64 {
        let is_handle = !matches!(id, PointId::Anchor(_));
        let is_selected = self.scene.selection.parts.contains_key(&curve);
        let is_active = self.toolbox.active_end.is_some_and(|end| end.0 == curve);
        HANDLE_PENALTY * f64::from(is_handle)
            + UNSELECTED_PENALTY * f64::from(!is_selected)
            + ACTIVE_CURVE_PENALTY * f64::from(is_active)
    }

    /// Whether the tool in hand has a use for a point.
    fn can_take(&self, curve: Entity, shape: &Curve, id: PointId) -> bool {
        let is_selected = self.scene.selection.parts.contains_key(&curve);
        let active_end = self.toolbox.active_end;
        let active_end = active_end.filter(|&(active, _)| self.scene.curve(active).is_some());
        let is_other_end = end_at(shape, id).is_some_and(|end| active_end != Some((curve, end)));
        match (self.toolbox.tool, shape, id) {
            (Tool::Select, Curve::Spline(spline), PointId::Control { knot, index }) => {
                is_selected && (self.pointer.alt || !spline.is_computed(knot, index))
            }
            (Tool::Select | Tool::Transform, ..) => is_selected || !shape.kind().is_typed(),
            (Tool::Join | Tool::Pencil | Tool::Primitive(_), ..) => is_other_end,
            // To go on from, or else to close.
            (Tool::Draw(kind), ..) => {
                let closes = |(active, _)| active == curve && !kind.is_one_polynomial();
                is_other_end && kind == shape.kind() && active_end.is_none_or(closes)
            }
        }
    }

    fn curve(&self, target: DVec2) -> Option<Hit> {
        let reach = CURVE_PIXELS / self.viewport.zoom();
        let curves = self.scene.editable_curves();
        let hits = curves
            .filter(|(_, _, path)| path.bounds().distance_to(target) <= reach)
            .map(|(curve, _, path)| (curve, path.nearest(target)))
            .filter(|(_, found)| found.gap <= reach)
            .map(|(curve, found)| (found.gap, Hit::Curve(curve, found.t)));
        nearest(hits)
    }
}

fn nearest(hits: impl Iterator<Item = (f64, Hit)>) -> Option<Hit> {
    hits.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, hit)| hit)
}

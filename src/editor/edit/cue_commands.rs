//! Adding, changing and deleting single cues.

use std::collections::HashSet;

use bevy::prelude::*;

use super::{check_unlocked, objects, perform};
use crate::ecs::{CurveCues, CurvePath, CurveShape, FreeCues};
use crate::editor::state::{Refusal, Selection, Viewport, rounded};
use crate::formats::CurveRoad;
use crate::geometry::Curve;
use crate::motion::road::Widths;
use crate::motion::{Course, Cue, CueId, Cues, FreeCue};

// A new cue has settings whose effect is plain to see.
const NEW_WAIT_SECONDS: f64 = 1.0;
const NEW_SPEED_FACTOR: f64 = 0.5;
const NEW_WIDTH_PIXELS: f64 = 60.0;

/// A panel or a drag may still hold a cue that was just deleted.
const GONE: &str = "the cue is gone";

/// What a new cue is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NewCue {
    Marker,
    Wait,
    SpeedFactor,
    Width,
}

/// The edit that adds a free cue at a curve's `t`, and selects it.
pub fn add_cue(world: &mut World, curve: Entity, t: f64, new: NewCue) {
    perform(world, |world| {
        let course = course_of(world, curve).ok_or(GONE)?;
        let road = world.get::<CurveRoad>(curve);
        let mut cue = Cue::default();
        match new {
            NewCue::Marker => cue.marker = Some(unused_marker(course)),
            NewCue::Wait => cue.wait = NEW_WAIT_SECONDS,
            NewCue::SpeedFactor => cue.speed_factor = NEW_SPEED_FACTOR,
            NewCue::Width => {
                let usual = usual_width(road, world.resource::<Viewport>().zoom().recip());
                cue.width = Some(width_at(course, t, usual));
            }
        }
        let index = course.free_cues.len();
        // A road's only width cue would set all of it, where a bulge is wanted.
        if new == NewCue::Width && road.is_some() && !course.has_width_cues() {
            check_unlocked(world, curve)?;
            let mut cues = course.cues.clone();
            pin_widths(world, curve, anchors_beside(course.curve, t), &mut cues);
            objects::try_set(world, curve, Some(CurveCues(cues)))?;
        }
        change_free_cues(world, curve, |cues| {
            cues.push(FreeCue::new(t, cue));
            Some(())
        })?;
        world.insert_resource(Selection::of_cue(curve, index));
        Ok(())
    });
}

/// The width of a curve's road, or else a round one that suits the view.
pub fn usual_width(road: Option<&CurveRoad>, units_per_pixel: f64) -> f64 {
    road.map_or(rounded(NEW_WIDTH_PIXELS * units_per_pixel, 1), |road| {
        road.width
    })
}

/// A name like `marker 2`.
fn unused_marker(course: Course) -> String {
    let cues = course.all_cues().into_iter();
    let taken: HashSet<_> = cues.filter_map(|it| it.cue.marker.as_ref()).collect();
    let mut names = (1..=taken.len() + 1).map(|number| format!("marker {number}"));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

/// The width that a road has at `t`, which is the `usual` one if no cue gives any.
fn width_at(course: Course, t: f64, usual: f64) -> f64 {
    Widths::new(course.path, &course.widths(), usual).at(course.path.at(t).distance())
}

/// Gives these anchors the widths that a curve's road has there. They then hold it in shape
/// through an edit that changes its other width cues.
pub(super) fn pin_widths(
    world: &World,
    curve: Entity,
    anchors: impl IntoIterator<Item = usize>,
    pinned: &mut Cues,
) {
    let Some(course) = course_of(world, curve) else {
        return;
    };
    let given = course.widths();
    let Some(usual) = world
        .get::<CurveRoad>(curve)
        .map(|road| road.width)
        .or(given.first().map(|it| it.1))
    else {
        return;
    };
    let widths = Widths::new(course.path, &given, usual);
    let t_of = course.curve.anchor_parameter();
    for anchor in anchors
        .into_iter()
        .filter(|&it| it < course.curve.anchor_count())
    {
        let width = widths.at(course.path.at(t_of(anchor)).distance());
        pinned.entry(anchor).or_default().width.get_or_insert(width);
    }
}

pub(super) fn course_of(world: &World, curve: Entity) -> Option<Course<'_>> {
    let object = world.get_entity(curve).ok()?;
    let parts = object.get_components::<(&CurveShape, &CurvePath, &CurveCues, &FreeCues)>();
    let (curve, path, cues, free_cues) = parts.ok()?;
    Some(Course {
        curve,
        path,
        cues,
        free_cues,
    })
}

/// The anchors next to `t`, on either side.
fn anchors_beside(shape: &Curve, t: f64) -> impl Iterator<Item = usize> + use<> {
    let t_of = shape.anchor_parameter();
    let behind = |anchor: &usize| (t - t_of(*anchor)).rem_euclid(1.0 + f64::EPSILON);
    let by_lag = |a: &usize, b: &usize| behind(a).total_cmp(&behind(b));
    let anchors = 0..shape.anchor_count();
    anchors
        .clone()
        .min_by(by_lag)
        .into_iter()
        .chain(anchors.max_by(by_lag))
}

pub(super) fn set(world: &mut World, curve: Entity, id: CueId, cue: Cue) -> Result<(), Refusal> {
    match id {
        CueId::Anchor(anchor) => {
            check_unlocked(world, curve)?;
            let mut cues = world.get::<CurveCues>(curve).ok_or(GONE)?.clone();
            if cue == Cue::default() {
                cues.remove(&anchor);
            } else {
                cues.insert(anchor, cue);
            }
            objects::try_set(world, curve, Some(cues))
        }
        CueId::Free(index) => change_free_cues(world, curve, |cues| {
            cues.get_mut(index).map(|free| free.cue = cue)
        }),
    }
}

pub(super) fn move_to(
    world: &mut World,
    curve: Entity,
    index: usize,
    t: f64,
) -> Result<(), Refusal> {
    change_free_cues(world, curve, |cues| {
        cues.get_mut(index).map(|free| free.t = t)
    })
}

pub(super) fn delete(world: &mut World, curve: Entity, index: usize) -> Result<(), Refusal> {
    change_free_cues(world, curve, |cues| {
        (index < cues.len()).then(|| drop(cues.remove(index)))
    })?;
    // Nothing takes over, so that a second press doesn't take the curve.
    world.insert_resource(Selection::default());
    Ok(())
}

/// `change` returns `None` if it can't find its cue.
fn change_free_cues(
    world: &mut World,
    curve: Entity,
    change: impl FnOnce(&mut Vec<FreeCue>) -> Option<()>,
) -> Result<(), Refusal> {
    check_unlocked(world, curve)?;
    let mut cues = world.get::<FreeCues>(curve).ok_or(GONE)?.clone();
    change(&mut cues).ok_or(GONE)?;
    objects::try_set(world, curve, Some(cues))
}

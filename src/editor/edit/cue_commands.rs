//! Adding, changing and deleting single cues.

use std::collections::HashSet;

use bevy::prelude::*;

use super::{check_unlocked, objects, perform};
use crate::ecs::{CurveCues, CurvePath, CurveShape, FreeCues};
use crate::editor::state::{Refusal, Selection, Viewport, rounded};
use crate::formats::CurveRoad;
use crate::motion::{Cue, CueId, FreeCue, Route};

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
        let object = world.get_entity(curve)?;
        let (shape, path, cues, free_cues) =
            object.get_components::<(&CurveShape, &CurvePath, &CurveCues, &FreeCues)>()?;
        let route = Route {
            curve: shape,
            path,
            cues,
            free_cues,
        };
        let mut cue = Cue::default();
        match new {
            NewCue::Marker => cue.marker = Some(unused_marker(route)),
            NewCue::Wait => cue.wait = NEW_WAIT_SECONDS,
            NewCue::SpeedFactor => cue.speed_factor = NEW_SPEED_FACTOR,
            NewCue::Width => {
                let usual = usual_width(object.get(), world.resource::<Viewport>().zoom().recip());
                cue.width = Some(nearest_width(route, t).unwrap_or(usual));
            }
        }
        let index = free_cues.len();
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
fn unused_marker(route: Route) -> String {
    let cues = route.all_cues().into_iter();
    let taken: HashSet<_> = cues.filter_map(|it| it.cue.marker.as_ref()).collect();
    let mut names = (1..=taken.len() + 1).map(|number| format!("marker {number}"));
    names.find(|name| !taken.contains(name)).unwrap_or_default()
}

fn nearest_width(route: Route, t: f64) -> Option<f64> {
    let here = route.path.at(t).distance();
    let gap = |&(distance, _): &(f64, f64)| (distance - here).abs();
    let widths = route.widths().into_iter();
    let (_, width) = widths.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    Some(width)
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

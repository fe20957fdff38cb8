//! The oldest version of the file format that holds a scene, which it is saved as.
//!
//! The patterns here have no `..`, so a new field doesn't compile until it is sorted:
//! `_` is for those of version 1 alone.

use serde::{Deserialize, Deserializer};

use super::values::whole;
use super::{CurveEntry, FlockEntry, FollowerEntry, Scene, SpaceCurveEntry, SurfaceEntry};
use crate::flocking::Rules;
use crate::motion::{Cue, Motion};
use crate::network::Choices;

pub(super) const FIRST: u32 = 1;
pub(super) const NEWEST: u32 = 2;

/// Stands for a file's `version` in a [`Scene`], which doesn't depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct AnyVersion;

impl<'de> Deserialize<'de> for AnyVersion {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        whole::<_, u32>(deserializer).map(|_| Self)
    }
}

pub(super) fn needed_by(scene: &Scene) -> u32 {
    let Scene {
        curves,
        junctions,
        followers,
        flocks,
        props,
        pictures,
        space_curves,
        surfaces,
        version: _,
        caption: _,
        view: _,
        focus: _,
        t: _,
        views: _,
    } = scene;
    let fits_first = props.is_empty()
        && junctions.is_empty()
        && pictures.is_empty()
        && curves.iter().all(curve_fits_first)
        && followers.iter().all(follower_fits_first)
        && flocks.iter().all(flock_fits_first)
        && space_curves.iter().all(space_curve_fits_first)
        && surfaces.iter().all(surface_fits_first);
    if fits_first { FIRST } else { NEWEST }
}

fn curve_fits_first(entry: &CurveEntry) -> bool {
    let CurveEntry {
        properties,
        cues,
        stroke,
        fill,
        holes,
        z,
        free_cues,
        one_way,
        name: _,
        curve: _,
        color: _,
        hidden: _,
        locked: _,
    } = entry;
    let is_plain = stroke.is_none() && fill.is_none() && holes.is_empty() && z.is_none();
    is_plain
        && !one_way
        && properties.is_empty()
        && cues.values().all(cue_fits_first)
        && free_cues.is_empty()
}

fn cue_fits_first(cue: &Cue) -> bool {
    let Cue {
        properties,
        width,
        speed_factor: _,
        wait: _,
        marker: _,
    } = cue;
    properties.is_empty() && width.is_none()
}

fn follower_fits_first(entry: &FollowerEntry) -> bool {
    let FollowerEntry {
        properties,
        motion,
        choices,
        to,
        artwork,
        z,
        name: _,
        curve: _,
        easing: _,
        count: _,
        spacing: _,
        sprite: _,
        color: _,
        hidden: _,
    } = entry;
    let Motion {
        timing: _,
        by: _,
        repeat: _,
        start: _,
        reverse: _,
        paused: _,
        offset: _,
        rotate: _,
        rotation_offset: _,
        grip: _,
    } = motion;
    let stays = *choices == Choices::default() && to.is_none();
    stays && properties.is_empty() && artwork.is_none() && z.is_none()
}

fn flock_fits_first(entry: &FlockEntry) -> bool {
    let FlockEntry {
        properties,
        rules,
        choose,
        artwork,
        z,
        name: _,
        count: _,
        seed: _,
        curve: _,
        chases: _,
        flees: _,
        walls: _,
        color: _,
        hidden: _,
    } = entry;
    let Rules {
        min_speed,
        speed: _,
        turn_rate: _,
        width: _,
        radius: _,
        field_of_view: _,
        separation: _,
        alignment: _,
        cohesion: _,
        range: _,
        chase: _,
        flee: _,
        pointer: _,
        arena: _,
        obstacles: _,
    } = rules;
    let is_plain = properties.is_empty() && artwork.is_none() && z.is_none();
    is_plain && min_speed.is_none() && *choose == FlockEntry::USUAL_CHOICE
}

fn space_curve_fits_first(entry: &SpaceCurveEntry) -> bool {
    let SpaceCurveEntry {
        properties,
        name: _,
        curve: _,
        speed: _,
        color: _,
        hidden: _,
    } = entry;
    properties.is_empty()
}

fn surface_fits_first(entry: &SurfaceEntry) -> bool {
    let SurfaceEntry {
        properties,
        name: _,
        surface: _,
        color: _,
        hidden: _,
    } = entry;
    properties.is_empty()
}

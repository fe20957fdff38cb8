//! A curve's cues as they are read before it is joined or broken.

use bevy::prelude::*;

use crate::ecs::{CurveCues, CurveShape, FreeCues};
use crate::editor::state::Refusal;
use crate::geometry::{Curve, DVec2, Spline};
use crate::motion::{Cue, Cues};

/// A curve's cues, with the anchors that their indices refer to.
pub(super) struct PlacedCues {
    pub(super) cues: Cues,
    pub(super) anchors: Vec<DVec2>,
}

impl PlacedCues {
    /// The cues whose anchors are still in `shape`, on their new indices. Two
    /// may have come to share one.
    pub(super) fn on(&self, shape: &Curve) -> impl Iterator<Item = (usize, Cue)> {
        let find = move |old: usize| {
            let at = self.anchors.get(old)?;
            shape.anchors().position(|anchor| anchor == *at)
        };
        self.cues
            .iter()
            .filter_map(move |(&old, cue)| Some((find(old)?, cue.clone())))
    }
}

pub(super) fn spline_and_cues(
    world: &World,
    curve: Entity,
) -> Result<(Spline, PlacedCues), Refusal> {
    let object = world.get_entity(curve)?;
    let (shape, cues) = object.get_components::<(&CurveShape, &CurveCues)>()?;
    let cues = PlacedCues {
        cues: cues.0.clone(),
        anchors: shape.anchors().collect(),
    };
    Ok((shape.to_spline()?, cues))
}

pub(super) fn shape_and_free_cues(
    world: &World,
    curve: Entity,
) -> Result<(&CurveShape, &FreeCues), Refusal> {
    Ok(world
        .get_entity(curve)?
        .get_components::<(&CurveShape, &FreeCues)>()?)
}

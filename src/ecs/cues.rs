//! A curve's cues, which are reindexed when its anchors are inserted or removed.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{CurveShape, CurveSystems};
use crate::motion::Cues;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveCues>()
        .add_systems(PostUpdate, reindex_cues.in_set(CurveSystems::WritePoints));
}

/// A curve's waypoint settings: the speed factors, waits and markers on its anchors.
///
/// When the curve's shape changes, each cue stays with its anchor. Written in the same
/// frame as the shape, they are taken to be meant for the new one.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(PreviousAnchors)]
#[doc(alias = "waypoints")]
pub struct CurveCues(pub Cues);

/// Where the anchors were that the cues' indices refer to.
#[derive(Component, Default)]
struct PreviousAnchors(Vec<DVec2>);

fn reindex_cues(
    mut curves: Query<
        (&CurveShape, &mut CurveCues, &mut PreviousAnchors),
        Or<(Changed<CurveShape>, Changed<CurveCues>)>,
    >,
) {
    for (shape, mut cues, mut previous) in &mut curves {
        if cues.is_empty() {
            continue;
        }
        // Cues that were just written are meant for the new shape already.
        if !cues.is_changed() {
            let reindexed = shape.carry_cues(&cues, &previous.0);
            cues.set_if_neq(CurveCues(reindexed));
        }
        previous.0 = shape.anchors().collect();
    }
}

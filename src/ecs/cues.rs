//! A curve's cues, which stay on their knots as others come and go.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{CurveShape, CurveSystems};
use crate::motion::Cues;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveCues>()
        .add_systems(PostUpdate, carry_cues.in_set(CurveSystems::WritePoints));
}

/// The speed factors, waits and markers on a curve's anchors.
///
/// When the curve's shape changes, each cue stays with its anchor. Written in the same
/// frame as the shape, they are taken to be meant for the new one.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(CuedAnchors)]
pub struct CurveCues(pub Cues);

/// Where the anchors were that the cues' indices refer to.
#[derive(Component, Default)]
struct CuedAnchors(Vec<DVec2>);

fn carry_cues(
    mut curves: Query<
        (&CurveShape, &mut CurveCues, &mut CuedAnchors),
        Or<(Changed<CurveShape>, Changed<CurveCues>)>,
    >,
) {
    for (shape, mut cues, mut anchors) in curves.iter_mut().filter(|(_, cues, _)| !cues.is_empty())
    {
        if !cues.is_changed() {
            let carried = shape.carry_cues(&cues, &anchors.0);
            cues.set_if_neq(CurveCues(carried));
        }
        anchors.0 = shape.anchors().collect();
    }
}

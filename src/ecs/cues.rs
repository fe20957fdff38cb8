//! A curve's cues, which are carried over when its shape changes.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::{CurveShape, CurveSystems};
use crate::geometry::Curve;
use crate::motion::{Cues, FreeCue};

pub(super) fn plugin(app: &mut App) {
    let systems = (reindex_cues, carry_free_cues);
    app.register_type::<CurveCues>()
        .register_type::<FreeCues>()
        .add_systems(PostUpdate, systems.in_set(CurveSystems::WritePoints));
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

/// A curve's cues that are tied to no anchor, each at a `t`, in any order.
///
/// They ride along when the curve's points move. When points come or go, or the curve is
/// reversed, closed or converted, each gets the `t` of the place where it was, and one
/// whose stretch is cut off is removed. Written in the same frame as the shape, they are
/// taken to be meant for the new one.
#[derive(Component, Clone, Debug, Default, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Default)]
#[require(PreviousShape)]
pub struct FreeCues(pub Vec<FreeCue>);

/// The shape that the free cues' `t` refers to.
#[derive(Component, Default)]
struct PreviousShape(Option<Box<Curve>>);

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

fn carry_free_cues(
    mut curves: Query<
        (NameOrEntity, &CurveShape, &mut FreeCues, &mut PreviousShape),
        Or<(Changed<CurveShape>, Changed<FreeCues>)>,
    >,
) {
    for (name, shape, mut cues, mut previous) in &mut curves {
        if cues.is_empty() {
            previous.0 = None;
            continue;
        }
        let before = previous.0.get_or_insert_with(|| Box::new(shape.0.clone()));
        // Cues that were just written are meant for the new shape already.
        if !cues.is_changed() {
            // The path keeps its last good shape, and the cues stay on that.
            if shape.validate().is_err() {
                continue;
            }
            let carried = shape.carry_free_cues(&cues, before);
            let dropped = cues.len() - carried.len();
            if dropped > 0 {
                warn!("cues went with a stretch that was cut off curve {name}: {dropped}");
            }
            cues.set_if_neq(FreeCues(carried));
        }
        before.sync_from(shape);
    }
}

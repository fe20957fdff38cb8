//! Laying roads out along their curves, and what a game can ask of them.

use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::track::Tracks;
use super::{CurvePath, CurveSystems};
use crate::formats::CurveRoad;
use crate::motion::road::Road;

pub(super) fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, lay_out_roads.in_set(CurveSystems::Find));
}

/// The shape of an entity's [`CurveRoad`], while it has that and a [`CurvePath`].
#[derive(Component, Deref)]
pub(crate) struct RoadLayout(Road);

/// Asks about the [`CurveRoad`]s of curves, in the coordinates of their [`CurvePath`]s.
/// Like a path, a road is known from the end of its first frame.
///
/// ```
/// use bevy::prelude::*;
/// use curveyard::prelude::*;
///
/// fn watch(curves: Curves, roads: Roads, car: Single<&Transform, With<CurveTracker>>) {
///     if let Some(track) = curves.entity("track")
///         && !roads.contains(track, car.translation.truncate())
///     {
///         info!("off a track that starts {:?} wide", roads.width_at(track, 0.0));
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct Roads<'w, 's> {
    roads: Query<'w, 's, (&'static RoadLayout, &'static CurvePath)>,
}

impl Roads<'_, '_> {
    /// The whole width of a curve's road at `distance`, or `None` if it has no road. A
    /// distance wraps round a closed curve, and stops at the ends of an open one.
    pub fn width_at(&self, curve: Entity, distance: f32) -> Option<f32> {
        let (road, path) = self.roads.get(curve).ok()?;
        Some(road.widths.at(path.wrapped(distance.into())) as f32)
    }

    /// Whether a curve has a road that covers `point`. Its caps and joins count, and the
    /// gaps between its dashes don't. It may be hidden.
    pub fn contains(&self, curve: Entity, point: Vec2) -> bool {
        let found = self.roads.get(curve);
        found.is_ok_and(|(road, path)| road.contains(path, point.as_dvec2()))
    }
}

fn lay_out_roads(
    roads: Query<(Entity, Ref<CurveRoad>, Has<RoadLayout>)>,
    gone: Query<
        Entity,
        (
            With<RoadLayout>,
            Or<(Without<CurveRoad>, Without<CurvePath>)>,
        ),
    >,
    tracks: Tracks,
    mut commands: Commands,
) {
    for curve in &gone {
        commands.entity(curve).try_remove::<RoadLayout>();
    }
    for (curve, road, is_laid_out) in &roads {
        if let Some(track) = tracks.get(curve)
            && (track.changed || road.is_changed() || !is_laid_out)
        {
            let layout = RoadLayout(road.along(track.course()));
            commands.entity(curve).try_insert(layout);
        }
    }
}

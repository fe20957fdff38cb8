//! Following the progress of an entity that the game moves.

use bevy::prelude::*;

use super::events::{PendingEvents, send_events};
use super::track::{Track, Tracks};
use super::transforms::WorldTransforms;
use super::{CurveSystems, Follows};
use crate::geometry::{DVec2, Side};
use crate::motion::{Cue, Marker, Milestone, Tracking};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveTracker>().add_systems(
        PostUpdate,
        (track_entities, send_events)
            .chain()
            .in_set(CurveSystems::Track),
    );
}

/// Tells how far along a curve an entity is that the game moves, like a player's car.
/// It never moves the entity.
///
/// [`Follows`] or [`FollowsNamed`](super::FollowsNamed) gives it the curve, and it sends
/// [`FollowerEvent`](super::FollowerEvent)s as a follower does. It keeps to the stretch
/// that it is on, also where the curve crosses itself. A marker or a lap counts when it
/// gets further than it has been before, so reversing over the line gains nothing. On
/// another curve it starts afresh.
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Default)]
#[require(Transform)]
#[doc(alias = "lap counter", alias = "progress")]
pub struct CurveTracker {
    /// The curve that `tracking` is on. A saved game may get that from its file again.
    #[reflect(ignore)]
    curve: Option<Entity>,
    tracking: Option<Tracking>,
    seek: Option<f32>,
    reading: Reading,
    marker: Option<String>,
    #[reflect(ignore)]
    markers: Option<Vec<Marker>>,
}

/// What a tracker has measured.
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
struct Reading {
    distance: f32,
    total_distance: f32,
    offset: f32,
    point: Vec2,
    tangent: Vec2,
}

impl CurveTracker {
    /// A tracker that starts on the stretch at `distance`, for a start where the curve
    /// crosses itself. The default one starts at the curve's nearest point.
    pub fn starting_near(distance: f32) -> Self {
        Self {
            seek: Some(distance),
            ..default()
        }
    }

    /// Has it look for its entity near `distance`, after a teleport. What it skips sends
    /// no events. It goes the shorter way round a loop, but never completes a lap.
    pub fn seek(&mut self, distance: f32) {
        self.seek = Some(distance);
    }

    /// The distance along the curve from its start.
    pub fn distance(&self) -> f32 {
        self.reading.distance
    }

    /// The distance from the start over all laps, by which racers can be ranked. On a
    /// closed curve, a start in the second half is behind the line, and negative.
    pub fn total_distance(&self) -> f32 {
        self.reading.total_distance
    }

    /// How far the entity is from its place on the curve.
    pub fn gap(&self) -> f32 {
        self.reading.offset.abs()
    }

    /// 1 if it is left of the curve or on it, looking along the curve, and else −1.
    pub fn side(&self) -> f32 {
        self.reading.offset.signum()
    }

    /// Its place on the curve.
    pub fn point(&self) -> Vec2 {
        self.reading.point
    }

    /// The way that the curve runs there.
    pub fn direction(&self) -> Dir2 {
        Dir2::new(self.reading.tangent).unwrap_or(Dir2::X)
    }

    /// How many laps it has completed. An open curve has one.
    pub fn laps(&self) -> u64 {
        self.tracking.map_or(0, |tracking| tracking.laps())
    }

    /// The last marker that it has passed.
    pub fn marker(&self) -> Option<&str> {
        self.marker.as_deref()
    }

    /// Its tracking as it stands on the track, before it looks for its entity.
    fn resume(&mut self, track: &Track, position: DVec2) -> Tracking {
        let path = track.path;
        let seek = self.seek.take().filter(|it| it.is_finite()).map(f64::from);
        let is_same_curve =
            (self.curve.replace(track.entity)).is_none_or(|old| old == track.entity);
        if track.changed || !is_same_curve {
            self.markers = None;
        }
        let Some(mut tracking) = self.tracking.filter(|_| is_same_curve) else {
            self.marker = None;
            let start = seek.unwrap_or_else(|| path.nearest(position).distance);
            return Tracking::new(path, Tracking::locate(path, start, position));
        };
        if let Some(reshape) = track.reshape {
            tracking.carry(path, |distance| reshape.carry(distance, path).distance());
        }
        if let Some(distance) = seek {
            tracking.jump(path, Tracking::locate(path, distance, position));
        }
        tracking
    }

    fn update(&mut self, track: &Track, position: DVec2, send: impl Fn(Milestone, Option<&Cue>)) {
        let mut tracking = self.resume(track, position);
        let place = tracking.follow(track.path, position);
        let markers = self.markers.get_or_insert_with(|| track.course().markers());
        tracking.announce(track.path, markers, |milestone, cue| {
            if let Milestone::Marker(name) = &milestone {
                self.marker = Some(name.clone());
            }
            send(milestone, cue);
        });

        let away = position - place.position();
        // At a corner, only both tangents together tell the inside from the outside.
        let [arriving, leaving] =
            [Side::Arriving, Side::Leaving].map(|side| place.tangent(side).unwrap_or(DVec2::X));
        let is_right = (arriving + leaving).perp_dot(away) < 0.0;
        self.tracking = Some(tracking);
        self.reading = Reading {
            distance: tracking.now.distance as f32,
            total_distance: tracking.now.total(track.path) as f32,
            offset: (if is_right { -1.0 } else { 1.0 }) * away.length() as f32,
            point: place.position().as_vec2(),
            tangent: leaving.as_vec2(),
        };
    }
}

fn track_entities(
    mut trackers: Query<(Entity, &mut CurveTracker, &Follows)>,
    tracks: Tracks,
    transforms: WorldTransforms,
    events: Res<PendingEvents>,
) {
    for (entity, mut tracker, &Follows(curve)) in &mut trackers {
        let Some(track) = tracks.get(curve) else {
            continue;
        };
        let in_world = transforms.to_world(entity).translation;
        let position = track.path.plane().project_f64(in_world);
        if !position.is_finite() {
            continue;
        }
        // One that stands still must not be marked as changed.
        let before = (tracker.reading, tracker.tracking);
        let send = events.of(entity, curve);
        (tracker.bypass_change_detection()).update(&track, position, send);
        if before != (tracker.reading, tracker.tracking) {
            tracker.set_changed();
        }
    }
}

//! Entities that travel along a curve.

use bevy::math::DVec2;
use bevy::prelude::*;

use super::space::pose;
use super::{CurvePath, CurveSystems, Follows};
use crate::geometry::Side;
use crate::motion::{DEFAULT_SPEED, Repeat};

/// Clocks count whole nanoseconds, so an arrival this close to a frame is in that frame.
const CLOCK_ERROR: f64 = 2e-9;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Follower>()
        .register_type::<FollowerProgress>()
        .add_systems(PostUpdate, move_followers.in_set(CurveSystems::Move));
}

/// Moves an entity along the curve that it [`Follows`], turned so that its x axis leads.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Default)]
#[require(Transform, FollowerProgress)]
#[non_exhaustive]
pub struct Follower {
    /// World units a second. Default 100.
    pub speed: f64,
    /// What it does at the end. Default: loop.
    pub repeat: Repeat,
    /// How far along it starts, as a share of the way. Default 0.
    pub start: f64,
}

impl Default for Follower {
    fn default() -> Self {
        Self { speed: DEFAULT_SPEED, repeat: Repeat::Loop, start: 0.0 }
    }
}

/// How far a [`Follower`] has come.
#[derive(Component, Clone, Debug, Default, Reflect)]
#[reflect(Component, Default)]
pub struct FollowerProgress {
    distance: f64,
    returning: bool,
    /// The start that `distance` was counted from, once it has been placed.
    started_at: Option<f64>,
    position: DVec2,
    direction: DVec2,
}

impl FollowerProgress {
    /// The distance along the curve from its start.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// Where the follower is in the world, before rounding to a transform's `f32`.
    pub fn position(&self) -> DVec2 {
        self.position
    }

    /// The angle that it travels at.
    pub fn heading(&self) -> f64 {
        crate::geometry::angle_of(self.direction)
    }

    fn advance(&mut self, follower: &Follower, length: f64, seconds: f64) {
        let slack = follower.speed * CLOCK_ERROR + 1e-12 * length;
        let gone = if self.returning { 2.0 * length - self.distance } else { self.distance }
            + follower.speed * seconds;
        // The instant of arriving belongs to the pass that ends, not to the next.
        let within = |period: f64| gone - period * ((gone - slack) / period).floor().max(0.0);
        (self.distance, self.returning) = match follower.repeat {
            _ if length == 0.0 => (0.0, false),
            Repeat::Once => (gone.min(length), false),
            Repeat::Loop => (within(length), false),
            Repeat::PingPong => match within(2.0 * length) {
                out if out <= length + slack => (out, false),
                back => (2.0 * length - back, true),
            },
        };
    }
}

fn move_followers(
    mut followers: Query<(&Follower, &Follows, &mut FollowerProgress, &mut Transform)>,
    curves: Query<&CurvePath>,
    time: Res<Time>,
) {
    for (follower, follows, mut progress, mut transform) in &mut followers {
        let Ok(path) = curves.get(follows.0) else { continue };
        if progress.started_at != Some(follower.start) {
            *progress = FollowerProgress {
                distance: follower.start * path.length(),
                started_at: Some(follower.start),
                ..default()
            };
        } else {
            if let Some(reshape) = path.reshape() {
                progress.distance = reshape.carry(progress.distance, path).distance();
            }
            progress.advance(follower, path.length(), time.delta_secs_f64());
        }
        let place = path.at_distance(progress.distance);
        let direction = if progress.returning {
            place.tangent(Side::Arriving).map(|d| -d)
        } else {
            place.tangent(Side::Leaving)
        };
        (progress.position, progress.direction) = (place.position(), direction.unwrap_or(DVec2::X));
        pose(&mut transform, progress.position, progress.direction);
    }
}

//! Moving the followers that have [modifiers](super::modifiers). They go one by one,
//! so that crowds of plain followers pay nothing for them.

use bevy::ecs::query::QueryData;
use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;

use super::group::FollowerMut;
use super::junctions::Traveller;
use super::movement::{MoveContext, mark_stale_plans};
use super::plan::TimetableCache;
use super::track::Track;
use super::{
    Convoy, FixedFollower, Follower, FollowerBlend, FollowerOrigin, FollowerProgress,
    FollowerVelocity, Follows,
};
use crate::geometry::Path;
use crate::motion::{Blend, Kinematics, Measure, Repeat, pose};

/// Marks a follower that has, or has had, a modifier.
#[derive(Component, Default, Reflect)]
#[reflect(Component, Default)]
pub(super) struct Modified {
    /// The origin that it was last placed with.
    origin: Option<FollowerOrigin>,
    /// Its velocity then, if it had a modifier yet.
    velocity: Option<DVec2>,
    blend: Option<Blend>,
}

#[derive(QueryData)]
#[query_data(mutable)]
pub(super) struct ModifiedFollower {
    entity: Entity,
    settings: Ref<'static, Follower>,
    follows: Option<&'static Follows>,
    progress: &'static mut FollowerProgress,
    state: &'static mut Modified,
    origin: Option<&'static FollowerOrigin>,
    blend: Option<&'static FollowerBlend>,
    velocity: Option<&'static mut FollowerVelocity>,
    is_fixed: Has<FixedFollower>,
    traveller: Option<Traveller>,
}

/// Moves followers by the frame's time. Fixed ones only keep up with their curves: a
/// path tells how it was reshaped for one frame, and that may have no fixed step.
pub(super) fn move_modified_followers(
    mut followers: Query<ModifiedFollower, Without<Convoy>>,
    context: MoveContext,
) {
    let timetables = TimetableCache::default();
    let frame = context.time.delta_secs_f64();
    for follower in &mut followers {
        let track = follower.follows.and_then(|it| context.tracks.get(it.0));
        let seconds = if follower.is_fixed { 0.0 } else { frame };
        follower.update(track, &context, &timetables, seconds);
    }
}

pub(super) fn move_fixed_followers(
    mut followers: Query<ModifiedFollower, (With<FixedFollower>, Without<Convoy>)>,
    context: MoveContext,
) {
    let timetables = TimetableCache::default();
    let step = context.time.delta_secs_f64();
    for follower in &mut followers {
        let track = follower.follows.and_then(|it| context.tracks.get(it.0));
        follower.update(track.map(Track::settled), &context, &timetables, step);
    }
}

impl ModifiedFollowerItem<'_, '_> {
    fn update(
        mut self,
        track: Option<Track>,
        context: &MoveContext,
        timetables: &TimetableCache,
        seconds: f64,
    ) {
        let mut velocity = DVec2::ZERO;
        // A navigator that has lost the curve that it set out on has its present one.
        let present = self.traveller.as_ref().and_then(|it| it.curve());
        if let Some(track) = track.or_else(|| context.tracks.get(present?)) {
            let seconds = self.step(&track, context, timetables, seconds);
            velocity = self.place(&track, context, seconds);
        }
        self.state.velocity = Some(velocity);
        if let Some(reported) = &mut self.velocity {
            reported.set_if_neq(FollowerVelocity(velocity.as_vec2()));
        }
    }

    /// Replans, seeks and advances, and starts a blend if that made it jump. Returns the
    /// seconds that have passed for it.
    fn step(
        &mut self,
        track: &Track,
        context: &MoveContext,
        timetables: &TimetableCache,
        seconds: f64,
    ) -> f64 {
        let left_behind = self.left_behind(track, context);
        let origin = self.origin.copied();
        let shown = self.progress.position;
        let on_curve = || {
            pattern_map(origin, track.path)
                .inverse()
                .transform_point2(shown)
        };
        let has_jumped;
        if let Some(traveller) = &mut self.traveller {
            if traveller.is_redirected() {
                self.progress.position = on_curve();
            }
            traveller.replan(&mut self.progress, context);
            has_jumped = traveller.seek(&mut self.progress, context);
        } else {
            let mut follower = self.as_plain();
            mark_stale_plans(std::slice::from_mut(&mut follower), track);
            if follower.dirty {
                // A new curve is joined at its nearest place, where this follower flies it.
                follower.progress.position = on_curve();
            }
            has_jumped = follower.replan_and_seek(track, context, timetables);
        }
        if left_behind.is_some() || has_jumped {
            let target = self.target(context, pattern_map(origin, track.path));
            self.state.blend = match (left_behind, target, self.blend) {
                (Some(from), Some(to), Some(blend)) => {
                    Blend::new(from, to.kinematics, blend.seconds)
                }
                _ => None,
            };
        }
        // A seek ends the frame exactly where it was asked to.
        let is_held = has_jumped || self.settings.paused;
        let seconds = if is_held { 0.0 } else { seconds };
        match &mut self.traveller {
            Some(traveller) => drop(traveller.advance(&mut self.progress, context, seconds)),
            None => self.as_plain().advance(track, context, seconds),
        }
        self.state.origin = origin;
        seconds
    }

    fn as_plain(&mut self) -> FollowerMut<'_> {
        FollowerMut {
            entity: self.entity,
            settings: &self.settings,
            progress: self.progress.reborrow(),
            transform: None,
            dirty: self.settings.is_changed(),
        }
    }

    /// Where its plan puts it, in a pattern that `map` makes of that plan's curve.
    fn target(&self, context: &MoveContext, map: DAffine2) -> Option<Target> {
        let path = context.tracks.path(self.progress.plan.as_ref()?.curve)?;
        Target::of(&self.progress, self.settings.repeat, path, map)
    }

    /// How it was moving, if its curve, its lane or its origin has changed since.
    fn left_behind(&self, track: &Track, context: &MoveContext) -> Option<Kinematics> {
        let plan = self.progress.plan.as_ref()?;
        let is_redirected = match &self.traveller {
            Some(traveller) => traveller.is_redirected(),
            None => plan.curve != track.entity || plan.offset != self.settings.offset,
        };
        if !is_redirected && self.state.origin.as_ref() == self.origin {
            return None;
        }
        // A plain follower that gets its blend with the change has no velocity noted.
        let velocity = self.state.velocity.or_else(|| {
            let target = self.target(context, DAffine2::IDENTITY)?;
            Some(target.kinematics.velocity)
        });
        Some(Kinematics {
            position: self.progress.position,
            velocity: velocity.unwrap_or_default(),
        })
    }

    /// Finds its position and direction, `seconds` further into any blend. Returns its
    /// velocity.
    fn place(&mut self, track: &Track, context: &MoveContext, seconds: f64) -> DVec2 {
        let Some(target) = self.target(context, pattern_map(self.state.origin, track.path)) else {
            return DVec2::ZERO;
        };
        let mut shown = target.kinematics;
        let mut direction = target.direction;
        self.state.blend = self.state.blend.and_then(|blend| blend.advanced(seconds));
        if let Some(blend) = self.state.blend {
            shown = blend.apply(shown);
            if self.settings.paused {
                shown.velocity = DVec2::ZERO;
                direction = self.progress.direction;
            } else if target.kinematics.velocity != DVec2::ZERO {
                // One that changes lanes at rest steps aside, and doesn't turn.
                direction = shown.velocity.normalize_or(direction);
            }
        }
        let wanted = (target.distance, shown.position, direction);
        let progress = &mut self.progress;
        // One that stands still must not be marked as changed.
        if wanted != (progress.distance, progress.position, progress.direction) {
            progress.distance = target.distance;
            progress.position = shown.position;
            progress.direction = direction;
        }
        shown.velocity
    }
}

/// Where a follower's journey puts it, before any blend.
#[derive(Clone, Copy)]
struct Target {
    distance: f64,
    direction: DVec2,
    kinematics: Kinematics,
}

impl Target {
    fn of(progress: &FollowerProgress, repeat: Repeat, path: &Path, map: DAffine2) -> Option<Self> {
        let plan = progress.plan.as_ref()?;
        let journey = &progress.journey;
        let by = plan.table.by();
        let place = plan.table.place(path, journey.fraction());
        let direction = pose::direction(place, journey);
        let position = pose::position(place, journey, direction, plan.offset);
        let rate = if plan.paused {
            0.0
        } else {
            journey.rate(&plan.table, repeat)
        };
        let speed = pose::speed(path, place, journey, by, rate, plan.offset);

        let direction = map.transform_vector2(direction);
        Some(Self {
            distance: match by {
                Measure::Distance => journey.fraction() * path.length(),
                Measure::Parameter => place.distance(),
            },
            direction,
            kinematics: Kinematics {
                position: map.transform_point2(position),
                velocity: speed * direction,
            },
        })
    }
}

/// The map from `path` to where a follower with this `origin` flies it.
fn pattern_map(origin: Option<FollowerOrigin>, path: &Path) -> DAffine2 {
    let start = path.segments()[0].bezier().start();
    origin.map_or(DAffine2::IDENTITY, |origin| origin.map_from(start))
}

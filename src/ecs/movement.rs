//! Advancing followers each frame, in parallel, and sending their events.

use bevy::ecs::batching::BatchingStrategy;
use bevy::ecs::query::QueryFilter;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;

use super::apply_modifiers::{Modified, move_fixed_followers, move_modified_followers};
use super::convoy::{Convoy, ConvoySlot};
use super::events::{PendingEvents, send_events};
use super::group::{FollowerMut, GroupBuffer, place_group};
use super::junctions::{LiveNetwork, move_navigators};
use super::plan::TimetableCache;
use super::track::{SamplerCache, Track, Tracks, build_samplers, drop_unused_sampler};
use super::transforms::WorldTransforms;
use super::{
    CurvePath, CurveSystems, FixedFollower, Follower, FollowerProgress, Follows, ManualTransform,
    Navigator,
};
use crate::motion::{Cue, Milestone};

/// Fewer followers than this are not worth a thread.
const MIN_BATCH_SIZE: usize = 2048;
/// More than one, so that a thread that finishes early can take work from another.
const BATCHES_PER_THREAD: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Follower>()
        .register_type::<FollowerProgress>()
        .register_required_components::<CurvePath, SamplerCache>()
        .add_observer(drop_unused_sampler)
        .add_systems(
            PostUpdate,
            (
                build_samplers,
                move_followers,
                move_navigators,
                move_modified_followers,
                place_followers::<Or<(With<ChildOf>, With<Modified>)>>,
                send_events,
            )
                .chain()
                .in_set(CurveSystems::Move),
        )
        .add_systems(
            FixedPreUpdate,
            (
                move_fixed_followers,
                place_followers::<With<FixedFollower>>,
                send_events,
            )
                .chain()
                .in_set(CurveSystems::MoveFixed),
        );
}

/// What moving a follower reads besides the follower.
#[derive(SystemParam)]
pub(super) struct MoveContext<'w, 's> {
    pub tracks: Tracks<'w, 's>,
    pub time: Res<'w, Time>,
    pub network: Res<'w, LiveNetwork>,
    pub slots: Query<'w, 's, &'static ConvoySlot>,
    pub events: Res<'w, PendingEvents>,
}

pub(super) fn batching() -> BatchingStrategy {
    BatchingStrategy::new()
        .min_batch_size(MIN_BATCH_SIZE)
        .batches_per_thread(BATCHES_PER_THREAD)
}

/// Moves the followers that keep to their curves, and have no modifier.
fn move_followers(
    mut followers: Query<
        (
            Entity,
            Ref<Follower>,
            &Follows,
            &mut FollowerProgress,
            &mut Transform,
            Has<ChildOf>,
        ),
        (Without<Convoy>, Without<Modified>, Without<Navigator>),
    >,
    context: MoveContext,
) {
    let timetables = TimetableCache::default();
    let seconds = context.time.delta_secs_f64();
    let update_group = |curve: Entity, group: &mut [FollowerMut]| {
        if let Some(track) = context.tracks.get(curve) {
            mark_stale_plans(group, &track);
            for follower in &mut *group {
                let has_jumped = follower.replan_and_seek(&track, &context, &timetables);
                // A seek ends the frame exactly where it was asked to.
                follower.advance(&track, &context, if has_jumped { 0.0 } else { seconds });
            }
            place_group(group, &track);
        }
    };
    followers
        .par_iter_mut()
        .batching_strategy(batching())
        .for_each_init(
            // Boxed, since it is passed by value from each follower to the next.
            || Box::new(GroupBuffer::new(&update_group)),
            |buffer, (entity, settings, &Follows(curve), progress, transform, has_parent)| {
                let follower = FollowerMut {
                    entity,
                    dirty: settings.is_changed(),
                    settings: settings.into_inner(),
                    progress,
                    transform: (!has_parent).then_some(transform),
                };
                buffer.push(curve, follower);
            },
        );
}

/// Marks as dirty each follower whose plan is not for the track as it is now. This is a
/// loop of its own, so that the whole group is loaded from memory at once.
#[inline(always)]
pub(super) fn mark_stale_plans(group: &mut [FollowerMut], track: &Track) {
    for follower in group {
        let plan = follower.progress.plan.as_ref();
        let is_new_curve = plan.is_none_or(|plan| plan.curve != track.entity);
        follower.dirty |= track.changed | is_new_curve;
    }
}

impl FollowerMut<'_> {
    /// Replans if it is dirty, and makes the jump that was asked for. Returns whether
    /// there was one, which makes it dirty.
    #[inline(always)]
    pub fn replan_and_seek(
        &mut self,
        track: &Track,
        context: &MoveContext,
        timetables: &TimetableCache,
    ) -> bool {
        if self.dirty {
            let in_convoy = context.slots.contains(self.entity);
            (self.progress).replan(self.settings, track, in_convoy, timetables);
        }
        let seeks = self.progress.seek.is_some();
        if seeks {
            let slot = context.slots.get(self.entity).ok();
            self.progress.apply_seek(self.settings, track.path, slot);
        }
        self.dirty |= seeks;
        seeks
    }

    /// Advances by `seconds`, and ends up dirty if that moved it.
    #[inline(always)]
    pub fn advance(&mut self, track: &Track, context: &MoveContext, seconds: f64) {
        let send_event = context.events.of(self.entity, track.entity);
        // One that stands still must not be marked as changed.
        let progress = self.progress.bypass_change_detection();
        if progress.advance(self.settings, seconds, send_event) {
            self.progress.set_changed();
            self.dirty = true;
        }
    }
}

impl FollowerProgress {
    /// Moves on by `seconds`, and says whether that changed anything that a game can
    /// see.
    #[inline(always)]
    fn advance(
        &mut self,
        follower: &Follower,
        seconds: f64,
        on_milestone: impl FnMut(Milestone, Option<&Cue>),
    ) -> bool {
        let Some(plan) = self.plan.as_ref().filter(|plan| !plan.paused) else {
            return false;
        };
        let journey = &mut self.journey;
        let before = (journey.fraction(), journey.laps(), journey.is_backwards());
        journey.advance(&plan.table, follower, seconds, on_milestone);
        let after = (journey.fraction(), journey.laps(), journey.is_backwards());
        before != after
    }
}

/// A navigator goes on even if the curve that it set out on is despawned.
type IsOnCurve = Or<(With<Follows>, With<Navigator>)>;

/// Writes the transforms that moving has left. Those of followers with a parent come
/// last, since that may be a follower too.
fn place_followers<F: QueryFilter>(
    followers: Query<
        (Entity, &FollowerProgress, Option<&ChildOf>),
        (
            With<Follower>,
            IsOnCurve,
            Without<Convoy>,
            Without<ManualTransform>,
            F,
        ),
    >,
    paths: Query<&CurvePath>,
    mut transforms: ParamSet<(WorldTransforms, Query<&mut Transform>)>,
) {
    let mut last = None;
    for with_parent in [false, true] {
        for (entity, progress, child_of) in &followers {
            // Without a plan it has no position yet.
            let Some(plan) = progress
                .plan
                .as_ref()
                .filter(|_| child_of.is_some() == with_parent)
            else {
                continue;
            };
            let curve = plan.curve;
            // Siblings on one curve tend to come in a row, and share the map.
            let key = (curve, child_of.map(ChildOf::parent));
            let to_local = match last {
                Some((last_key, to_local)) if last_key == key => to_local,
                _ => {
                    let Ok(path) = paths.get(curve) else { continue };
                    transforms.p0().plane_to_local(path.plane(), key.1)
                }
            };
            last = Some((key, to_local));
            if let Ok(mut transform) = transforms.p1().get_mut(entity) {
                to_local.set_pose(&mut transform, progress.position, progress.facing());
            }
        }
    }
}

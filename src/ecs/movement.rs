//! Advancing followers each frame, in parallel, and sending their events.

use bevy::ecs::batching::BatchingStrategy;
use bevy::math::DAffine2;
use bevy::prelude::*;
use bevy::utils::Parallel;

use super::convoy::{Convoy, ConvoySlot};
use super::group::{FollowerMut, GroupBuffer, place_group};
use super::plan::TimetableCache;
use super::track::{SamplerCache, Track, Tracks, build_samplers, drop_unused_sampler};
use super::transforms::{WorldTransforms, set_world_pose};
use super::{CurvePath, CurveSystems, Follower, FollowerEvent, FollowerProgress, Follows};
use crate::motion::Milestone;

/// Fewer followers than this are not worth a thread.
const MIN_BATCH_SIZE: usize = 2048;
/// More than one, so that a thread that finishes early can take work from another.
const BATCHES_PER_THREAD: usize = 4;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Follower>()
        .register_type::<FollowerProgress>()
        .register_required_components::<CurvePath, SamplerCache>()
        .add_message::<FollowerEvent>()
        .add_observer(drop_unused_sampler)
        .add_systems(
            PostUpdate,
            (build_samplers, move_followers, place_parented_followers)
                .chain()
                .in_set(CurveSystems::Move),
        );
}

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
        Without<Convoy>,
    >,
    tracks: Tracks,
    slots: Query<Ref<ConvoySlot>>,
    time: Res<Time>,
    mut writer: MessageWriter<FollowerEvent>,
    mut events_by_thread: Local<Parallel<Vec<FollowerEvent>>>,
    mut events: Local<Vec<FollowerEvent>>,
) {
    let timetables = TimetableCache::default();
    let seconds = time.delta_secs_f64();
    let update_group = |curve: Entity, group: &mut [FollowerMut]| {
        if let Some(track) = tracks.get(curve) {
            mark_stale_plans(group, &track);
            for follower in &mut *group {
                follower.update(&track, &slots, &timetables, seconds, &events_by_thread);
            }
            place_group(group, &track);
        }
    };
    let batches = BatchingStrategy::new()
        .min_batch_size(MIN_BATCH_SIZE)
        .batches_per_thread(BATCHES_PER_THREAD);
    followers
        .par_iter_mut()
        .batching_strategy(batches)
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

    events_by_thread.drain_into(&mut events);
    // The order must not depend on the threads. The sort is stable, since each
    // follower's own events are in order already.
    events.sort_by_key(|event| event.follower.index_u32());
    if !events.is_empty() {
        writer.write_batch(events.drain(..));
    }
}

/// Marks as dirty each follower whose plan is not for the track as it is now. This is a
/// loop of its own, so that the whole group is loaded from memory at once.
#[inline(always)]
fn mark_stale_plans(group: &mut [FollowerMut], track: &Track) {
    for follower in group {
        let plan = follower.progress.plan.as_ref();
        let is_new_curve = plan.is_none_or(|plan| plan.curve != track.entity);
        follower.dirty |= track.changed | is_new_curve;
    }
}

impl FollowerMut<'_> {
    /// Replans if it is dirty, and then seeks or advances by `seconds`. It ends up
    /// dirty if it did any of those.
    #[inline(always)]
    fn update(
        &mut self,
        track: &Track,
        slots: &Query<Ref<ConvoySlot>>,
        timetables: &TimetableCache,
        seconds: f64,
        events: &Parallel<Vec<FollowerEvent>>,
    ) {
        let entity = self.entity;
        let settings = self.settings;
        let progress = &mut self.progress;
        // This covers a changed slot too, since a convoy then copies its settings
        // again.
        if self.dirty {
            progress.replan(settings, track, slots.get(entity).ok(), timetables);
        }
        let seeks = progress.seek.is_some();
        if seeks {
            progress.apply_seek(settings, track.path, slots.get(entity).ok().as_deref());
        }

        // A seek ends the frame exactly where it was asked to.
        let seconds = if seeks { 0.0 } else { seconds };
        let send_event = |milestone| {
            events.borrow_local_mut().push(FollowerEvent {
                follower: entity,
                milestone,
            });
        };
        // One that stands still must not be marked as changed.
        let moved = progress
            .bypass_change_detection()
            .advance(settings, seconds, send_event);
        if moved {
            progress.set_changed();
        }
        self.dirty |= seeks | moved;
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
        on_milestone: impl FnMut(Milestone),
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

/// Followers with a parent come last, since that may be a follower too.
fn place_parented_followers(
    followers: Query<
        (Entity, &FollowerProgress, &ChildOf),
        (With<Follower>, With<Follows>, Without<Convoy>),
    >,
    mut transforms: ParamSet<(WorldTransforms, Query<&mut Transform>)>,
) {
    let mut last_parent = None;
    let mut to_parent = DAffine2::IDENTITY;
    for (entity, progress, &ChildOf(parent)) in &followers {
        // Without a plan it has no position yet.
        if progress.plan.is_none() {
            continue;
        }
        // Siblings tend to come in a row, and share the inverse.
        if last_parent != Some(parent) {
            last_parent = Some(parent);
            to_parent = transforms.p0().to_world(parent).inverse();
        }
        if let Ok(mut transform) = transforms.p1().get_mut(entity) {
            let facing = progress.facing();
            set_world_pose(&mut transform, progress.position, facing, Some(to_parent));
        }
    }
}

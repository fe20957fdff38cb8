//! Moving followers on, frame by frame.

use bevy::ecs::batching::BatchingStrategy;
use bevy::math::DAffine2;
use bevy::prelude::*;
use bevy::utils::Parallel;

use super::convoy::{Convoy, Rank};
use super::group::{Groups, Traveller, place};
use super::plan::Timetables;
use super::space::{Spaces, pose};
use super::track::{PlaceTable, Tracks, drop_table, tabulate_paths};
use super::{CurvePath, CurveSystems, Follower, FollowerEvent, FollowerProgress, Follows};
use crate::motion::Milestone;

/// Fewer followers than this are not worth a thread.
const BATCH: usize = 2048;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Follower>()
        .register_type::<FollowerProgress>()
        .register_required_components::<CurvePath, PlaceTable>()
        .add_message::<FollowerEvent>()
        .add_observer(drop_table)
        .add_systems(
            PostUpdate,
            (tabulate_paths, move_followers, place_adopted)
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
    (tracks, ranks): (Tracks, Query<Ref<Rank>>),
    time: Res<Time>,
    mut events: MessageWriter<FollowerEvent>,
    (mut by_thread, mut reached): (
        Local<Parallel<Vec<FollowerEvent>>>,
        Local<Vec<FollowerEvent>>,
    ),
) {
    let (timetables, seconds) = (Timetables::default(), time.delta_secs_f64());
    let travel = |curve: Entity, group: &mut [Traveller]| {
        let Some(track) = tracks.get(curve) else {
            return;
        };
        // A loop of its own, so that the whole group is fetched at once.
        for Traveller {
            progress, changed, ..
        } in &mut *group
        {
            *changed |= track.changed
                | progress
                    .plan
                    .as_ref()
                    .is_none_or(|plan| plan.curve != curve);
        }
        for &mut Traveller {
            entity,
            settings,
            ref mut progress,
            ref mut changed,
            ..
        } in &mut *group
        {
            // A member whose rank changes gets its settings anew too.
            if *changed {
                progress.replan(settings, &track, ranks.get(entity).ok(), &timetables);
            }
            let jumps = progress.seek.is_some();
            if jumps {
                progress.jump(settings, track.path, ranks.get(entity).ok().as_deref());
            }
            let announce = |milestone| {
                by_thread.borrow_local_mut().push(FollowerEvent {
                    follower: entity,
                    milestone,
                })
            };
            let moved = progress.bypass_change_detection().advance(
                settings,
                if jumps { 0.0 } else { seconds },
                announce,
            );
            if moved {
                progress.set_changed();
            }
            *changed |= jumps | moved;
        }
        place(group, &track);
    };
    let batches = BatchingStrategy::new()
        .min_batch_size(BATCH)
        .batches_per_thread(4);
    followers
        .par_iter_mut()
        .batching_strategy(batches)
        .for_each_init(
            // Boxed, since it is passed by value from each follower to the next.
            || Box::new(Groups::new(&travel)),
            |groups, (entity, follower, &Follows(curve), progress, transform, adopted)| {
                let (changed, settings) = (follower.is_changed(), follower.into_inner());
                let transform = (!adopted).then_some(transform);
                groups.push(
                    curve,
                    Traveller {
                        entity,
                        settings,
                        progress,
                        transform,
                        changed,
                    },
                );
            },
        );
    by_thread.drain_into(&mut reached);
    // A stable sort, since each follower's own events are in order already.
    reached.sort_by_key(|event| event.follower.index_u32());
    if !reached.is_empty() {
        events.write_batch(reached.drain(..));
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
        announce: impl FnMut(Milestone),
    ) -> bool {
        let Some(plan) = self.plan.as_ref().filter(|plan| !plan.paused) else {
            return false;
        };
        let before = (
            self.journey.fraction(),
            self.journey.laps(),
            self.journey.is_backwards(),
        );
        self.journey
            .advance(&plan.table, follower, seconds, announce);
        before
            != (
                self.journey.fraction(),
                self.journey.laps(),
                self.journey.is_backwards(),
            )
    }
}

/// Followers with a parent come last, since that may be a follower too.
fn place_adopted(
    followers: Query<
        (Entity, &FollowerProgress, &ChildOf),
        (With<Follower>, With<Follows>, Without<Convoy>),
    >,
    mut transforms: ParamSet<(Spaces, Query<&mut Transform>)>,
) {
    let (mut last_parent, mut to_parent) = (None, DAffine2::IDENTITY);
    for (entity, progress, &ChildOf(parent)) in
        followers.iter().filter(|(_, it, _)| it.plan.is_some())
    {
        if last_parent.replace(parent) != Some(parent) {
            to_parent = transforms.p0().to_world(parent).inverse();
        }
        if let Ok(mut transform) = transforms.p1().get_mut(entity) {
            pose(
                &mut transform,
                progress.position,
                progress.facing(),
                Some(to_parent),
            );
        }
    }
}

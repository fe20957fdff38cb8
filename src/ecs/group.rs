//! Updating followers in small groups, one stage at a time (loop fission).
//!
//! One follower's update is a long chain of loads, roots and divisions that each wait
//! for the one before. A separate loop for each stage lets the processor work on
//! several followers at once.

use bevy::math::DVec2;
use bevy::prelude::*;
use smallvec::SmallVec;

use super::track::Track;
use super::transforms::{PlaneToLocal, set_flat_pose};
use super::{Follower, FollowerProgress};
use crate::motion::{Measure, pose};

/// Few enough that their components stay in the L1 cache.
const GROUP_SIZE: usize = 64;

/// One follower's components, borrowed while its group is updated.
pub(super) struct FollowerMut<'a> {
    pub entity: Entity,
    pub settings: &'a Follower,
    pub progress: Mut<'a, FollowerProgress>,
    /// `None` for one with a parent or a modifier, whose transform is written later.
    pub transform: Option<Mut<'a, Transform>>,
    /// Whether its place on the curve has to be found again.
    pub dirty: bool,
}

/// Collects consecutive followers of one curve, and calls `update` with the curve and
/// each full group. Dropping it flushes the last group.
pub(super) struct GroupBuffer<'a, F: Fn(Entity, &mut [FollowerMut])> {
    curve: Entity,
    group: Vec<FollowerMut<'a>>,
    update: F,
}

impl<'a, F: Fn(Entity, &mut [FollowerMut])> GroupBuffer<'a, F> {
    pub fn new(update: F) -> Self {
        Self {
            curve: Entity::PLACEHOLDER,
            group: Vec::with_capacity(GROUP_SIZE),
            update,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, curve: Entity, follower: FollowerMut<'a>) {
        if curve != self.curve || self.group.len() == GROUP_SIZE {
            self.flush();
            self.curve = curve;
        }
        self.group.push(follower);
    }

    #[inline(never)]
    fn flush(&mut self) {
        (self.update)(self.curve, &mut self.group);
        self.group.clear();
    }
}

impl<F: Fn(Entity, &mut [FollowerMut])> Drop for GroupBuffer<'_, F> {
    fn drop(&mut self) {
        // A second panic while unwinding would abort the process.
        if !std::thread::panicking() {
            self.flush();
        }
    }
}

/// A segment's index and its local `t`, for each dirty follower of a group. A whole
/// `Place` would be copied through memory, and stall the loops.
type Locations = SmallVec<[(usize, f64); GROUP_SIZE]>;

/// Finds the positions and directions of the dirty followers, and writes the transforms
/// of all.
pub(super) fn place_group(group: &mut [FollowerMut], track: &Track) {
    let mut locations = Locations::new();
    look_up_distances(group, track, &mut locations);
    update_directions(group, track, &mut locations);
    update_positions(group, track, &locations);
    let plane = track.path.plane();
    if plane.is_tilted() {
        let to_world = PlaneToLocal::without_parent(plane);
        set_poses(group, |transform, position, facing| {
            to_world.set_pose(transform, position, facing);
        });
    } else {
        set_poses(group, set_flat_pose);
    }
}

#[inline(always)]
fn set_poses(
    group: &mut [FollowerMut],
    set_pose: impl Fn(&mut Mut<Transform>, DVec2, Option<DVec2>),
) {
    for follower in group {
        if let Some(transform) = &mut follower.transform {
            let progress = &follower.progress;
            set_pose(transform, progress.position, progress.facing());
        }
    }
}

/// Adds a location for each dirty follower. It is only a placeholder if the track has
/// no sampler.
#[inline(always)]
fn look_up_distances(group: &mut [FollowerMut], track: &Track, locations: &mut Locations) {
    let length = track.path.length();
    for progress in dirty_progress(group) {
        progress.distance = progress.journey.fraction() * length;
        // The sampler reads each distance from where it then writes the `t`.
        locations.push((0, progress.distance));
    }
    if let Some(sampler) = track.sampler {
        sampler.at_distances(locations);
    }
}

/// Finds the locations that the sampler couldn't, and the direction of travel at each.
#[inline(always)]
fn update_directions(group: &mut [FollowerMut], track: &Track, locations: &mut Locations) {
    let Track { path, sampler, .. } = *track;
    for (progress, (segment, local_t)) in dirty_progress(group).zip(locations) {
        let Some(plan) = &progress.plan else { continue };
        // The sampler only knows distances.
        let by_parameter = plan.table.by() == Measure::Parameter;
        if by_parameter || sampler.is_none() {
            let place = plan.table.place(path, progress.journey.fraction());
            *segment = place.segment_index();
            *local_t = place.local_t();
            if by_parameter {
                progress.distance = place.distance();
            }
        }
        let place = path.on_segment(*segment, *local_t);
        progress.direction = pose::direction(place, &progress.journey);
    }
}

#[inline(always)]
fn update_positions(group: &mut [FollowerMut], track: &Track, locations: &Locations) {
    let path = track.path;
    for (progress, &(segment, local_t)) in dirty_progress(group).zip(locations) {
        let offset = progress.plan.as_ref().map_or(0.0, |plan| plan.offset);
        let place = path.on_segment(segment, local_t);
        progress.position = pose::position(place, &progress.journey, progress.direction, offset);
    }
}

/// The progress of each dirty follower, which has been marked as changed already.
#[inline(always)]
fn dirty_progress<'a>(
    group: &'a mut [FollowerMut],
) -> impl Iterator<Item = &'a mut FollowerProgress> {
    group
        .iter_mut()
        .filter(|follower| follower.dirty)
        .map(|follower| follower.progress.bypass_change_detection())
}

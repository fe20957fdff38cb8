//! Taking followers through a frame, a few at a time.
//!
//! One follower's frame is a long chain of fetches, roots and divisions that each wait
//! for the one before. Taking a group through one link at a time lets the processor
//! work on several at once.

use bevy::math::DVec2;
use bevy::prelude::*;
use smallvec::SmallVec;

use super::space::pose;
use super::track::Track;
use super::{Follower, FollowerProgress};
use crate::geometry::Side;
use crate::motion::Measure;

/// Few enough that their components stay in the nearest cache.
const GROUP: usize = 64;

pub(super) struct Traveller<'a> {
    pub entity: Entity,
    pub settings: &'a Follower,
    pub progress: Mut<'a, FollowerProgress>,
    /// `None` for one with a parent, which is posed later.
    pub transform: Option<Mut<'a, Transform>>,
    /// Whether its place has to be found anew.
    pub changed: bool,
}

/// Hands `work` each group of followers that come in a row on one curve, the last when
/// it is dropped.
pub(super) struct Groups<'a, F: Fn(Entity, &mut [Traveller])> {
    curve: Entity,
    group: Vec<Traveller<'a>>,
    work: F,
}

impl<'a, F: Fn(Entity, &mut [Traveller])> Groups<'a, F> {
    pub fn new(work: F) -> Self {
        Self {
            curve: Entity::PLACEHOLDER,
            group: Vec::with_capacity(GROUP),
            work,
        }
    }

    #[inline(always)]
    pub fn push(&mut self, curve: Entity, traveller: Traveller<'a>) {
        if curve != self.curve || self.group.len() == GROUP {
            self.hand_over();
            self.curve = curve;
        }
        self.group.push(traveller);
    }

    #[inline(never)]
    fn hand_over(&mut self) {
        (self.work)(self.curve, &mut self.group);
        self.group.clear();
    }
}

impl<F: Fn(Entity, &mut [Traveller])> Drop for Groups<'_, F> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.hand_over();
        }
    }
}

/// Finds the places of those that changed, and puts all transforms where their
/// followers are.
pub(super) fn place(group: &mut [Traveller], &Track { path, sampler, .. }: &Track) {
    // A segment and its own `t`. A whole `Place` would be copied through memory, and
    // stall the loops.
    let mut found = SmallVec::<[(usize, f64); GROUP]>::new();
    let length = path.length();
    for progress in changed(group) {
        progress.distance = progress.journey.fraction() * length;
        found.push((0, progress.distance));
    }
    if let Some(sampler) = sampler {
        sampler.at_distances(&mut found);
    }
    for (progress, found) in changed(group).zip(&mut found) {
        let Some(plan) = &progress.plan else { continue };
        let by_parameter = plan.table.by() == Measure::Parameter;
        if by_parameter || sampler.is_none() {
            let place = plan.table.place(path, progress.journey.fraction());
            *found = (place.segment_index(), place.local_t());
            progress.distance = if by_parameter {
                place.distance()
            } else {
                progress.distance
            };
        }
        let place = path.on_segment(found.0, found.1);
        progress.direction = if progress.journey.is_backwards() {
            place
                .tangent(Side::Arriving)
                .map_or(DVec2::X, |tangent| -tangent)
        } else {
            place.tangent(Side::Leaving).unwrap_or(DVec2::X)
        };
    }
    for (progress, &(index, local_t)) in changed(group).zip(&found) {
        let offset = progress.plan.as_ref().map_or(0.0, |plan| plan.offset);
        let leftwards = if progress.journey.is_backwards() {
            -offset
        } else {
            offset
        };
        progress.position =
            path.on_segment(index, local_t).position() + progress.direction.perp() * leftwards;
    }
    for Traveller {
        progress,
        transform,
        ..
    } in group
    {
        if let Some(transform) = transform {
            pose(transform, progress.position, progress.facing(), None);
        }
    }
}

#[inline(always)]
fn changed<'a>(group: &'a mut [Traveller]) -> impl Iterator<Item = &'a mut FollowerProgress> {
    group
        .iter_mut()
        .filter(|it| it.changed)
        .map(|it| it.progress.bypass_change_detection())
}

//! Bringing a convoy to its count, and telling its members where to set out from.

use std::ops::Range;

use bevy::prelude::*;

use super::convoy::{ConvoySlot, spawn_members};
use super::saved::Emptied;
use super::track::Tracks;
use super::{
    Convoy, ConvoyMembers, FixedFollower, Follower, FollowerProgress, Follows, Navigator,
    RouteProgress, Seek,
};
use crate::motion::{LineUp, Repeat, Slot, Timetable};

/// The convoy that the members were last brought in line with.
#[derive(Component, Default)]
pub(super) struct SpawnedConvoy(Option<Convoy>);

impl SpawnedConvoy {
    /// The old count, if nothing but the count has changed. Any other change, or none,
    /// lines the members up again.
    pub fn resized_from(&self, convoy: &Convoy) -> Option<usize> {
        let old = self.0?;
        (old.count != convoy.count && old.spacing == convoy.spacing).then_some(old.count)
    }
}

type Members<'w, 's> = Query<'w, 's, (&'static mut ConvoySlot, &'static mut FollowerProgress)>;

/// Has a convoy from a saved game keep the members that came with it, or stay empty.
pub(super) fn adopt_members(
    mut convoys: Query<
        (
            &Convoy,
            &mut SpawnedConvoy,
            Option<&ConvoyMembers>,
            Has<Emptied>,
        ),
        Added<SpawnedConvoy>,
    >,
    mut commands: Commands,
) {
    for (&convoy, mut spawned, listed, is_emptied) in &mut convoys {
        let listed = listed.map_or(&[][..], |listed| listed.as_slice());
        if is_emptied || !listed.is_empty() {
            spawned.0 = Some(convoy);
            // A game that names the components to save has left out their slots.
            let slot_for = |(index, &member)| (member, ConvoySlot(convoy.slot(index)));
            commands.try_insert_batch_if_new(
                listed.iter().enumerate().map(slot_for).collect::<Vec<_>>(),
            );
        }
    }
}

/// Spawns and despawns the members of each convoy that changed.
pub(super) fn spawn_convoy_members(
    mut convoys: Query<
        (
            Entity,
            &Convoy,
            &mut SpawnedConvoy,
            Option<&ConvoyMembers>,
            &Follower,
            Option<&Follows>,
            Has<FixedFollower>,
            Option<&Navigator>,
        ),
        Changed<Convoy>,
    >,
    mut members: Members,
    routes: Query<&RouteProgress>,
    tracks: Tracks,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, &convoy, mut spawned, listed, follower, follows, is_fixed, navigator) in
        &mut convoys
    {
        // The template doesn't move, so any progress that it has would go stale.
        commands
            .entity(entity)
            .try_insert(FollowerProgress::default());
        let listed = listed.map_or(&[][..], |listed| listed.as_slice());
        let mut formation = Formation {
            entity,
            convoy,
            listed,
            members: &mut members,
            commands: &mut commands,
        };
        if spawned.is_added() && spawned.0 == Some(convoy) {
            // It is as it was saved.
            continue;
        }
        if let Some(old_count) = spawned.resized_from(&convoy)
            && !listed.is_empty()
        {
            let track = follows.and_then(|follows| tracks.get(follows.0));
            // The old members have yet to make this frame's move.
            let moves_now = !follower.paused && !is_fixed;
            let step = if moves_now {
                time.delta_secs_f64()
            } else {
                0.0
            };
            let clock = match (navigator, track) {
                (Some(navigator), _) => {
                    formation.clock_on_network(follower, navigator, &routes, old_count, step)
                }
                (None, Some(track)) => {
                    let table = Timetable::eased(track.course(), follower, follower.easing);
                    formation.clock(follower, &table, track.path.length(), old_count, step)
                }
                (None, None) => 0.0,
            };
            // A ring that is spread over its whole journey has to close up or make room.
            let is_ring = follower.repeat != Repeat::Once && navigator.is_none();
            formation.resize(old_count, is_ring && convoy.spacing.is_none(), clock);
        } else {
            formation.line_up();
        }
        spawned.0 = Some(convoy);
    }
}

/// One convoy, with the members that it has so far.
struct Formation<'a, 'w, 's, 'cw, 'cs> {
    entity: Entity,
    convoy: Convoy,
    listed: &'a [Entity],
    members: &'a mut Members<'w, 's>,
    commands: &'a mut Commands<'cw, 'cs>,
}

impl Formation<'_, '_, '_, '_, '_> {
    /// Sends all members back to their starts, and fills the gaps.
    fn line_up(&mut self) {
        let kept = self.listed.len().min(self.convoy.count);
        // From the end, where Bevy starts its search of the list of members.
        for &surplus in self.listed[kept..].iter().rev() {
            self.commands.entity(surplus).try_despawn();
        }
        for (index, &member) in self.listed[..kept].iter().enumerate() {
            if let Ok((mut slot, mut progress)) = self.members.get_mut(member) {
                slot.0 = self.convoy.slot(index);
                // A game's own seek wins.
                progress.seek.get_or_insert(Seek::Time(0.0));
            }
        }
        self.spawn(kept..self.convoy.count, 0.0);
    }

    /// Adds members at the back, or takes them from there, `clock` seconds into the
    /// convoy's journey. Gaps stay.
    fn resize(&mut self, old_count: usize, spreads_again: bool, clock: f64) {
        for &member in self.listed.iter().rev() {
            let Ok((mut slot, mut progress)) = self.members.get_mut(member) else {
                continue;
            };
            let index = slot.0.index;
            slot.0 = self.convoy.slot(index);
            if index >= self.convoy.count {
                self.commands.entity(member).try_despawn();
            } else if spreads_again && index > 0 {
                progress.seek.get_or_insert(Seek::Time(clock));
            }
        }
        self.spawn(old_count..self.convoy.count, clock);
    }

    /// The seconds since the leader set out, as the members' places show it, after a
    /// further `step`.
    fn clock(
        &self,
        follower: &Follower,
        table: &Timetable,
        length: f64,
        old_count: usize,
        step: f64,
    ) -> f64 {
        let clock_of = |slot: Slot, progress: &FollowerProgress| match progress.seek {
            // One that has not been placed yet is about to be, at this time.
            Some(Seek::Time(seconds)) => seconds,
            _ if !progress.is_placed() => 0.0,
            _ => slot.convoy_clock(&progress.journey, table, follower, length) + step,
        };
        let mut members = self.members.iter_many(self.listed);
        let clock = if follower.repeat == Repeat::Once {
            // New members follow the last one, but none appears in the middle of the way.
            let due = -self
                .convoy
                .slot(old_count)
                .head_start(table, Repeat::Once, length);
            let last = members.next_back();
            last.map_or(due, |(slot, progress)| {
                clock_of(self.convoy.slot(slot.0.index), progress).min(due)
            })
        } else {
            let first = members.next();
            first.map_or(0.0, |(slot, progress)| clock_of(slot.0, progress))
        };
        // At rest there is no time to go by.
        if clock.is_finite() { clock } else { 0.0 }
    }

    /// As [`Self::clock`], for members that find their own way.
    fn clock_on_network(
        &self,
        follower: &Follower,
        navigator: &Navigator,
        routes: &Query<&RouteProgress>,
        old_count: usize,
        step: f64,
    ) -> f64 {
        let clock_of = |&member: &Entity| {
            let slot = self.convoy.slot(self.members.get(member).ok()?.0.0.index);
            let line_up = LineUp::of(slot, follower, navigator, navigator.to.is_some());
            Some(line_up.clock(&routes.get(member).ok()?.trip, slot, old_count, step))
        };
        self.listed.iter().rev().find_map(clock_of).unwrap_or(0.0)
    }

    fn spawn(&mut self, indices: Range<usize>, clock: f64) {
        let entity = self.entity;
        let convoy = self.convoy;
        let slots = indices.map(move |index| convoy.slot(index));
        self.commands
            .queue(move |world: &mut World| spawn_members(world, entity, slots, clock));
    }
}

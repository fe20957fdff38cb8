//! A follower's cached timetable, which is rebuilt only when its settings or its curve
//! change.

use std::sync::{Mutex, PoisonError};

use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::convoy::ConvoySlot;
use super::track::Track;
use super::{CurvePath, Follower, FollowerProgress, Seek};
use crate::motion::{Journey, Timetable, Timing};

/// A follower's timetable, and the settings that each frame needs, so that a frame
/// reads one component.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub table: Timetable,
    pub curve: Entity,
    pub offset: f64,
    /// As a unit vector.
    pub rotation_offset: DVec2,
    pub rotates: bool,
    pub paused: bool,
    start: f64,
    easing: EaseFunction,
    /// Whether it has had no speed since it was put at its start.
    pub never_moved: bool,
}

impl Plan {
    pub fn new(table: Timetable, curve: Entity, follower: &Follower, never_moved: bool) -> Self {
        Self {
            table,
            curve,
            offset: follower.offset,
            rotation_offset: DVec2::from_angle(follower.rotation_offset),
            rotates: follower.rotate,
            paused: follower.paused,
            start: follower.start,
            easing: follower.easing,
            never_moved,
        }
    }

    /// Whether the follower goes back to its start under its new settings.
    pub fn must_restart(&self, follower: &Follower, is_in_moving_convoy: bool) -> bool {
        // A convoy at rest is spaced by distance, and by time once it gets a speed.
        let convoy_lines_up = is_in_moving_convoy && self.never_moved;
        // As bits, so that a NaN doesn't count as a change each time.
        let start_changed = self.start.to_bits() != follower.start.to_bits();
        convoy_lines_up || start_changed
    }
}

/// The timetables made in this frame, so that followers with like settings share one.
#[derive(Default)]
pub(super) struct TimetableCache(Mutex<HashMap<TimetableKey, Vec<(EaseFunction, Timetable)>>>);

/// What followers must have in common to share a timetable, apart from their easing,
/// which can't be hashed.
#[derive(PartialEq, Eq, Hash)]
struct TimetableKey {
    curve: Entity,
    /// The bits of the speed or duration and of the grip, if it brakes for bends.
    braking: Option<[u64; 2]>,
}

impl TimetableCache {
    fn get_or_build(&self, track: &Track, follower: &Follower) -> Timetable {
        let (Timing::Speed(pace) | Timing::Duration(pace)) = follower.timing;
        let key = TimetableKey {
            curve: track.entity,
            braking: follower.grip.map(|grip| [pace, grip].map(f64::to_bits)),
        };
        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let candidates = cache.entry(key).or_default();
        let shared = candidates
            .iter()
            .filter(|(easing, _)| *easing == follower.easing)
            .find_map(|(_, table)| table.retimed(follower));
        shared.unwrap_or_else(|| {
            let mut table = Timetable::eased(track.course(), follower, follower.easing);
            table.announce_junctions(track.course(), &track.junctions.0);
            candidates.push((follower.easing, table.clone()));
            table
        })
    }
}

impl FollowerProgress {
    /// Makes a new plan, and carries the journey over to it.
    #[cold]
    pub(super) fn replan(
        &mut self,
        follower: &Follower,
        track: &Track,
        in_convoy: bool,
        timetables: &TimetableCache,
    ) {
        let old = self.plan.take();
        let curve = track.entity;
        let path = track.path;
        // On the same course with the same easing, the old timetable may only need
        // scaling.
        let table = old
            .as_ref()
            .filter(|old| old.curve == curve && !track.changed && old.easing == follower.easing)
            .and_then(|old| old.table.retimed(follower))
            .unwrap_or_else(|| timetables.get_or_build(track, follower));

        // A saved game holds the journey, but no plan.
        let is_loaded = old.is_none() && self.is_placed() && self.journey.is_valid();
        let is_at_rest = table.moving_seconds().is_infinite();
        let continued = old.filter(|old| !old.must_restart(follower, in_convoy && !is_at_rest));
        match &continued {
            Some(old) if old.curve == curve => {
                let fraction = self.remap_fraction(&old.table, &table, track);
                self.journey.resume(&table, follower, fraction);
            }
            // On another curve it starts a new journey from the nearest place.
            Some(_) => {
                let nearest = path.at(path.nearest(self.position).t);
                self.journey = Journey::new(&table, follower);
                self.journey.seek(&table, table.fraction_of(path, nearest));
            }
            None if is_loaded => {
                let fraction = self.journey.fraction();
                self.journey.resume(&table, follower, fraction);
            }
            None => {
                // The seek puts a convoy's member behind its leader. A game's own wins.
                self.seek.get_or_insert(Seek::Time(0.0));
                self.journey = Journey::new(&table, follower);
            }
        }

        let never_moved = is_at_rest && !is_loaded && continued.is_none_or(|old| old.never_moved);
        self.plan = Some(Plan::new(table, curve, follower, never_moved));
    }

    /// Where the follower stands, as a fraction of the way in the `new` timetable and
    /// on the path as it is now.
    fn remap_fraction(&self, old: &Timetable, new: &Timetable, track: &Track) -> f64 {
        let path = track.path;
        match track.reshape {
            Some(reshape) => new.fraction_of(path, reshape.carry(self.distance, path)),
            None if old.by() == new.by() => self.journey.fraction(),
            // One measures by distance and the other by parameter.
            None => new.fraction_of(path, old.place(path, self.journey.fraction())),
        }
    }

    /// Makes the jump that [`Self::seek`] asked for.
    #[cold]
    pub(super) fn apply_seek(
        &mut self,
        follower: &Follower,
        path: &CurvePath,
        slot: Option<&ConvoySlot>,
    ) {
        let Some(seek) = self.seek.take() else { return };
        let Some(plan) = &mut self.plan else { return };
        let table = &plan.table;
        let journey = &mut self.journey;
        match seek {
            Seek::Distance(distance) => {
                journey.seek(table, table.fraction_of(path, path.at_distance(distance)));
            }
            Seek::Parameter(t) => journey.seek(table, table.fraction_of(path, path.at(t))),
            Seek::Time(seconds) => {
                *journey = match slot {
                    Some(ConvoySlot(slot)) => slot.start_journey(table, follower, path.length()),
                    None => Journey::new(table, follower),
                };
                plan.never_moved = table.moving_seconds().is_infinite();
                if seconds > 0.0 && seconds.is_finite() {
                    journey.advance(table, follower, seconds, |_, _| {});
                }
            }
        }
    }
}

//! What a follower works out only when its settings or its curve change.

use std::sync::{Mutex, PoisonError};

use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::convoy::Rank;
use super::track::Track;
use super::{CurvePath, Follower, FollowerProgress, Seek};
use crate::motion::{Journey, Repeat, Timetable, Timing};

/// A follower's timetable, and the settings that each frame needs, so that a frame
/// reads one component.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    pub table: Timetable,
    pub curve: Entity,
    pub offset: f64,
    /// The rotation offset, as a direction.
    pub turn: DVec2,
    pub rotates: bool,
    pub paused: bool,
    start: f64,
    easing: EaseFunction,
    never_moved: bool,
}

/// Timetables made in this frame, so that a crowd doesn't work one out for each
/// follower.
#[derive(Default)]
pub(super) struct Timetables(
    Mutex<HashMap<(Entity, Option<[u64; 2]>), Vec<(EaseFunction, Timetable)>>>,
);

impl Timetables {
    fn get(&self, track: &Track, follower: &Follower) -> Timetable {
        let (Timing::Speed(pace) | Timing::Duration(pace), easing) =
            (follower.timing, follower.easing);
        let braking = follower.grip.map(|grip| [pace, grip].map(f64::to_bits));
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let similar = all.entry((track.entity, braking)).or_default();
        let mut same_easing = similar.iter().filter(|(other, _)| *other == easing);
        same_easing
            .find_map(|(_, table)| table.retimed(follower))
            .unwrap_or_else(|| {
                let ease = move |phase: f64| f64::from(easing.sample_clamped(phase as f32));
                let ease = (easing != EaseFunction::Linear).then(|| Box::new(ease) as _);
                similar
                    .push_mut((easing, Timetable::new(track.route(), follower, ease)))
                    .1
                    .clone()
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
        rank: Option<Ref<Rank>>,
        timetables: &Timetables,
    ) {
        let (old, curve, path) = (self.plan.take(), track.entity, track.path);
        let table = old
            .as_ref()
            .filter(|old| old.curve == curve && !track.changed && old.easing == follower.easing)
            .and_then(|old| old.table.retimed(follower))
            .unwrap_or_else(|| timetables.get(track, follower));
        let old = old.filter(|old| {
            // A convoy that has never moved is lined up properly when it gets a speed.
            let sets_out = old.never_moved && table.moving_seconds().is_finite();
            let lines_up = rank.is_some_and(|rank| sets_out || rank.is_changed());
            !lines_up && old.start.to_bits() == follower.start.to_bits()
        });
        match &old {
            Some(old) if old.curve == curve => {
                let way = self.carried_way(&old.table, &table, path);
                self.journey.resume(&table, follower, way);
            }
            // On another curve it goes on from the nearest place, which is the start of
            // a next leg.
            Some(_) => {
                self.journey = Journey::new(&table, follower);
                self.journey.seek(
                    &table,
                    table.fraction_of(path, path.at(path.nearest(self.position).t)),
                );
            }
            None => {
                self.seek.get_or_insert(Seek::Time(0.0));
                self.journey = Journey::new(&table, follower);
            }
        }
        self.plan = Some(Plan {
            never_moved: table.moving_seconds().is_infinite()
                && old.is_none_or(|old| old.never_moved),
            table,
            curve,
            offset: follower.offset,
            turn: DVec2::from_angle(follower.rotation_offset),
            rotates: follower.rotate,
            paused: follower.paused,
            start: follower.start,
            easing: follower.easing,
        });
    }

    /// Where the follower stands, as a way of its new timetable on the curve as it is
    /// now.
    fn carried_way(&self, old: &Timetable, new: &Timetable, path: &CurvePath) -> f64 {
        match path.reshape() {
            Some(reshape) => new.fraction_of(path, reshape.carry(self.distance, path)),
            None if old.by() == new.by() => self.journey.fraction(),
            None => new.fraction_of(path, old.place(path, self.journey.fraction())),
        }
    }

    /// Makes the jump that was asked for.
    #[cold]
    pub(super) fn jump(&mut self, follower: &Follower, path: &CurvePath, rank: Option<&Rank>) {
        let (Some(seek), Some(Plan { table, .. })) = (self.seek.take(), &self.plan) else {
            return;
        };
        let (journey, repeat) = (&mut self.journey, follower.repeat);
        match seek {
            Seek::Distance(distance) => {
                journey.seek(table, table.fraction_of(path, path.at_distance(distance)))
            }
            Seek::Parameter(t) => journey.seek(table, table.fraction_of(path, path.at(t))),
            Seek::Time(seconds) => {
                *journey = Journey::new(table, follower);
                journey.lag(
                    table,
                    follower,
                    rank.map_or(0.0, |rank| rank.lag(table, repeat, path.length())),
                );
                let stands = table.moving_seconds().is_infinite() && repeat != Repeat::Once;
                if let Some(rank) = rank.filter(|_| stands) {
                    let behind =
                        rank.share(path.length()) * if follower.reverse { -1.0 } else { 1.0 };
                    journey.seek(table, (journey.fraction() - behind).rem_euclid(1.0));
                }
                if seconds > 0.0 && seconds.is_finite() {
                    journey.advance(table, follower, seconds, |_| {});
                }
            }
        }
    }
}

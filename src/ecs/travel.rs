//! Moving followers on, frame by frame.

use std::sync::Arc;

use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::convoy::{Convoy, Rank};
use super::space::{Spaces, pose};
use super::{
    CurveCues, CurvePath, CurveShape, CurveSystems, Follower, FollowerEvent, FollowerProgress, Follows, Seek,
};
use crate::geometry::Side;
use crate::motion::{Journey, Measure, Repeat, Route, Timetable, Timing};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Follower>()
        .register_type::<FollowerProgress>()
        .add_message::<FollowerEvent>()
        .add_systems(PostUpdate, (advance_followers, place_followers).chain().in_set(CurveSystems::Move));
}

/// A follower's timetable, and what it was made for.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    table: Arc<Timetable>,
    curve: Entity,
    follower: Follower,
    never_moved: bool,
}

/// Timetables made in this frame, so that a convoy doesn't work one out for each member.
#[derive(Default)]
struct Timetables(HashMap<(Entity, [u64; 2]), Vec<(Follower, Arc<Timetable>)>>);

impl Timetables {
    fn get(&mut self, curve: Entity, route: Route, follower: &Follower) -> Arc<Timetable> {
        let (Timing::Speed(pace) | Timing::Duration(pace)) = follower.timing;
        let similar =
            self.0.entry((curve, [pace, follower.grip.unwrap_or(0.0)].map(f64::to_bits))).or_default();
        let essence = |it: &Follower| (it.timing, it.by, it.grip, it.easing);
        if let Some((_, table)) = similar.iter().find(|(other, _)| essence(other) == essence(follower)) {
            return table.clone();
        }
        let easing = follower.easing;
        let ease = move |phase: f64| f64::from(easing.sample_clamped(phase as f32));
        let table =
            Timetable::new(route, follower, (easing != EaseFunction::Linear).then(|| Box::new(ease) as _));
        similar.push_mut((*follower, Arc::new(table))).1.clone()
    }
}

fn advance_followers(
    mut followers: Query<
        (Entity, Ref<Follower>, &Follows, &mut FollowerProgress, Option<Ref<Rank>>),
        Without<Convoy>,
    >,
    curves: Query<(&CurveShape, Ref<CurvePath>, Ref<CurveCues>)>,
    time: Res<Time>,
    mut events: MessageWriter<FollowerEvent>,
) {
    let mut timetables = Timetables::default();
    for (entity, follower, &Follows(curve), progress, rank) in &mut followers {
        let Ok((shape, path, cues)) = curves.get(curve) else { continue };
        let progress = progress.into_inner();
        let is_fresh = |old: &Plan| {
            old.curve == curve && !(follower.is_changed() || path.is_changed() || cues.is_changed())
        };
        let mut seconds = if follower.paused { 0.0 } else { time.delta_secs_f64() };

        let old = progress.plan.take();
        let plan = match old {
            Some(old) if is_fresh(&old) && !rank.as_ref().is_some_and(Ref::is_changed) => old,
            _ => {
                let table =
                    timetables.get(curve, Route { curve: shape, path: &path, cues: &cues }, &follower);
                let restarts = |old: &Plan| {
                    // A convoy that has never moved is lined up properly when it gets a speed.
                    let sets_out = rank.is_some() && old.never_moved && table.moving_seconds().is_finite();
                    sets_out
                        || old.follower.start.to_bits() != follower.start.to_bits()
                        || rank.as_ref().is_some_and(Ref::is_changed)
                };
                let never_moved = table.moving_seconds().is_infinite()
                    && old.as_ref().is_none_or(|old| old.never_moved || restarts(old));
                match old.filter(|old| !restarts(old)) {
                    Some(old) if old.curve == curve => {
                        let way = carried_way(progress, &old, &follower, &table, &path);
                        progress.journey.resume(&table, &follower, way);
                    }
                    // On another curve it goes on from the nearest place, which is the start of a next leg.
                    Some(_) => {
                        progress.journey = Journey::new(&table, &follower);
                        progress
                            .journey
                            .seek(&table, table.way(&path, path.at(path.nearest(progress.position).t)));
                    }
                    None => {
                        progress.seek.get_or_insert(Seek::Time(0.0));
                        progress.journey = Journey::new(&table, &follower);
                    }
                }
                Plan { table, curve, follower: *follower, never_moved }
            }
        };

        let Plan { table, .. } = &plan;
        if let Some(seek) = progress.seek.take() {
            seek_journey(&mut progress.journey, seek, table, &follower, &path, rank.as_deref());
            seconds = 0.0;
        }
        if !follower.paused {
            progress.journey.advance(table, &follower, seconds, |milestone| {
                events.write(FollowerEvent { follower: entity, milestone });
            });
        }
        locate(progress, table, &follower, &path);
        progress.plan = Some(plan);
    }
}

/// Where a follower stands, as a way of its new timetable on the curve as it is now.
fn carried_way(
    progress: &FollowerProgress,
    old: &Plan,
    follower: &Follower,
    table: &Timetable,
    path: &CurvePath,
) -> f64 {
    match path.reshape() {
        Some(reshape) => table.way(path, reshape.carry(progress.distance, path)),
        None if old.follower.by == follower.by => progress.journey.way(),
        None => table.way(path, old.table.place(path, progress.journey.way())),
    }
}

fn seek_journey(
    journey: &mut Journey,
    seek: Seek,
    table: &Timetable,
    follower: &Follower,
    path: &CurvePath,
    rank: Option<&Rank>,
) {
    match seek {
        Seek::Distance(distance) => journey.seek(table, table.way(path, path.at_distance(distance))),
        Seek::Parameter(t) => journey.seek(table, table.way(path, path.at(t))),
        Seek::Time(seconds) => {
            *journey = Journey::new(table, follower);
            journey.lag(
                table,
                follower,
                rank.map_or(0.0, |rank| rank.lag(table, follower.repeat, path.length())),
            );
            if let Some(rank) =
                rank.filter(|_| table.moving_seconds().is_infinite() && follower.repeat != Repeat::Once)
            {
                let behind = rank.share(path.length()) * if follower.reverse { -1.0 } else { 1.0 };
                journey.seek(table, (journey.way() - behind).rem_euclid(1.0));
            }
            if seconds > 0.0 && seconds.is_finite() {
                journey.advance(table, follower, seconds, |_| {});
            }
        }
    }
}

fn locate(progress: &mut FollowerProgress, table: &Timetable, follower: &Follower, path: &CurvePath) {
    let (way, backwards) = (progress.journey.way(), progress.journey.is_backwards());
    let place = table.place(path, way);
    let tangent = place.tangent(if backwards { Side::Arriving } else { Side::Leaving });
    progress.distance = if follower.by == Measure::Distance { way * path.length() } else { place.distance() };
    progress.position = place.position() + tangent.unwrap_or(DVec2::X).perp() * follower.offset;
    progress.direction = tangent.map_or(DVec2::X, |tangent| if backwards { -tangent } else { tangent });
    progress.facing =
        follower.rotate.then(|| DVec2::from_angle(follower.rotation_offset).rotate(progress.direction));
}

fn place_followers(
    followers: Query<
        (Entity, &FollowerProgress, Option<&ChildOf>),
        (Changed<FollowerProgress>, Without<Convoy>),
    >,
    mut transforms: ParamSet<(Spaces, Query<&mut Transform>)>,
) {
    for (entity, progress, parent) in followers.iter().filter(|(_, progress, _)| progress.plan.is_some()) {
        let to_parent = parent.map(|parent| transforms.p0().to_world(parent.parent()).inverse());
        if let Ok(mut transform) = transforms.p1().get_mut(entity) {
            pose(&mut transform, progress.position, progress.facing, to_parent);
        }
    }
}

//! Keeping a navigator's trip in step with its components and with the network.

use bevy::prelude::*;

use super::trips::TravellerItem;
use super::{LiveNetwork, Navigator};
use crate::ecs::movement::MoveContext;
use crate::ecs::plan::Plan;
use crate::ecs::{CurvePath, Follower, FollowerProgress, Seek};
use crate::motion::{Measure, Timetable, Timing, Trip};
use crate::network::{Heading, Spot};

/// The share of a curve's length to either side of a follower that tells whether an edit has
/// reversed the curve there.
const REVERSAL_PROBE: f64 = 1e-6;

/// What a navigator's plan was made for.
#[derive(Clone, Debug)]
pub(super) struct PlannedFor {
    follows: Option<Entity>,
    pub generation: u64,
    rebuilds: u64,
    pub revision: u64,
    /// The length of its curve.
    pub length: f64,
    /// Whether that curve is known to be on the plane of a 2D game.
    pub is_flat: bool,
    pub is_paused: bool,
    /// Only replanning reads these.
    settings: Box<(Follower, Navigator)>,
}

impl TravellerItem<'_, '_> {
    /// Whether it has been given another curve to follow, or another lane.
    pub fn is_redirected(&self) -> bool {
        self.route.planned_for.as_ref().is_some_and(|old| {
            old.follows != self.followed() || old.settings.0.offset != self.settings.offset
        })
    }

    /// Takes up any change to its settings or the network, and returns whether there was one.
    #[inline(always)]
    pub fn replan(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) -> bool {
        let network = &context.network;
        let is_current = self.route.planned_for.as_ref().is_some_and(|old| {
            let changed_in = network.curve_revisions.get(self.route.trip.spot().curve);
            // Easing a turn anywhere may open a way.
            let is_unaffected =
                || !self.route.is_stranded() && changed_in.is_some_and(|&it| it <= old.revision);
            (old.revision == network.revision || is_unaffected())
                && old.generation == network.generation
                && old.follows == self.followed()
                && progress.plan.is_some()
        });
        let is_changed = self.settings.is_changed()
            || self.navigator.is_changed()
            || self.chooser.as_ref().is_some_and(Ref::is_changed);
        let is_stale = !is_current || is_changed;
        if is_stale {
            self.make_plan(progress, context, is_current);
        }
        is_stale
    }

    #[cold]
    fn make_plan(
        &mut self,
        progress: &mut Mut<FollowerProgress>,
        context: &MoveContext,
        is_current: bool,
    ) {
        let Some(home) = self.home(&context.network) else {
            // Like any follower without a curve, it stays where it is.
            if self.route.planned_for.is_some() {
                self.route.planned_for = None;
            }
            return;
        };
        let slot = self.slot(context);
        let must_restart = match &progress.plan {
            Some(plan) => plan.must_restart(&self.settings, slot.is_some() && self.has_speed()),
            // A saved game holds the journey, but no plan.
            None => !(progress.is_placed() && progress.journey.is_valid()),
        };
        if must_restart {
            // The seek puts a convoy's member behind its leader. A game's own wins.
            progress.seek.get_or_insert(Seek::Time(0.0));
            return self.restart(progress, context, home, 0.0);
        }
        let old = self.route.planned_for.take();
        let Some(heading) = self.present_heading(progress, old.as_ref(), context, home) else {
            return;
        };

        let (old_settings, old_navigator) = match &old {
            Some(old) => (&old.settings.0, &old.settings.1),
            None => (&*self.settings, &*self.navigator),
        };
        let turns_round = old_settings.reverse != self.settings.reverse;
        let keeps_way = is_current && !turns_round && *old_navigator == *self.navigator;
        let trip = &mut self.route.trip;
        if old_navigator.to != self.navigator.to {
            trip.forget_destination();
        }
        // A trail holds indices, which a new network doesn't share.
        let keeps_trail = old.as_ref().is_some_and(|old| {
            old.rebuilds == context.network.rebuilds && old.follows == self.follows.map(|it| it.0)
        });
        if !keeps_trail {
            trip.forget_trail();
        }
        let speed = match old.as_ref().zip(progress.plan.as_ref()) {
            Some((old, plan)) => trip.present_speed(&progress.journey, &plan.table, old.length),
            None => f64::INFINITY,
        };
        let journey = &mut progress.journey;
        let table = self.with_trip(context, home, |trip, context| {
            trip.couple(context, slot);
            match keeps_way {
                true => trip.retime(context, journey, speed),
                false => trip.reroute(context, journey, heading, turns_round, speed),
            }
        });
        let never_moved = (progress.plan.as_ref()).is_some_and(|plan| plan.never_moved);
        self.adopt(progress, &context.network, table, never_moved);
    }

    fn has_speed(&self) -> bool {
        !matches!(self.settings.timing, Timing::Speed(..=0.0))
    }

    /// The curve that it sets out on. One that has lost that makes do with its present one.
    pub(super) fn home(&self, network: &LiveNetwork) -> Option<usize> {
        let mut curves = [self.followed(), self.route.curve].into_iter().flatten();
        curves.find_map(|curve| network.curve_index(curve))
    }

    /// Where its trip is on the network as that is now.
    fn present_heading(
        &self,
        progress: &FollowerProgress,
        old: Option<&PlannedFor>,
        context: &MoveContext,
        home: usize,
    ) -> Option<Heading> {
        let network = &context.network;
        let path_of = |curve: usize| context.tracks.path(network.layout.curves[curve]);
        let backwards = progress.journey.is_backwards();
        let at = |spot| Heading { spot, backwards };
        if old.is_some_and(|old| old.follows != self.followed() && self.follows.is_some()) {
            let path = path_of(home)?;
            let nearest = path.at(path.nearest(progress.position).t);
            return Some(at(Spot::at(home, path, nearest)));
        }
        let plan = progress.plan.as_ref();
        let present = (self.route.curve)
            .or(plan.map(|plan| plan.curve))
            .or(self.followed());
        let Some(curve) = present.and_then(|curve| network.curve_index(curve)) else {
            let path_of = |curve| Some(&**path_of(curve)?);
            let (nearest, _) = network
                .graph
                .nearest(progress.position, Some(home), path_of)?;
            return Some(at(nearest));
        };
        let path = path_of(curve)?;
        let fraction = progress.journey.fraction();
        if plan.is_some_and(|plan| plan.table.by() != Measure::Distance) {
            return Some(at(Spot::at(curve, path, path.at(fraction))));
        }
        let was = at(Spot { curve, fraction });
        // A path tells how it was reshaped for a whole frame, in which this may run again.
        let reshaped = old.filter(|old| old.revision < network.curve_revisions[curve]);
        Some((reshaped.and_then(|old| carried(curve, path, was, old.length))).unwrap_or(was))
    }

    /// Puts it where it is `seconds` after setting out.
    fn restart(
        &mut self,
        progress: &mut FollowerProgress,
        context: &MoveContext,
        home: usize,
        seconds: f64,
    ) {
        let slot = self.slot(context);
        let table = self.with_trip(context, home, |trip, context| {
            let table;
            (*trip, progress.journey, table) = Trip::at_time(context, slot, seconds);
            table
        });
        self.adopt(progress, &context.network, table, true);
    }

    /// Makes the jump that was asked for, and returns whether there was one.
    #[inline(always)]
    pub fn seek(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) -> bool {
        let seeks = progress.seek.is_some() && self.route.planned_for.is_some();
        if seeks {
            self.jump(progress, context);
        }
        seeks
    }

    #[cold]
    fn jump(&mut self, progress: &mut FollowerProgress, context: &MoveContext) {
        let home = self.home(&context.network);
        let path = self
            .route
            .curve
            .and_then(|curve| context.tracks.path(curve));
        let (Some(seek), Some(home), Some(path)) = (progress.seek.take(), home, path) else {
            return;
        };
        let place = match seek {
            Seek::Time(seconds) => return self.restart(progress, context, home, seconds.max(0.0)),
            Seek::Distance(distance) => path.at_distance(distance),
            Seek::Parameter(t) => path.at(t),
        };
        let spot = Spot::at(self.route.trip.spot().curve, path, place);
        let journey = &mut progress.journey;
        let table = self.with_trip(context, home, |trip, context| {
            trip.jump(context, journey, spot)
        });
        self.adopt(progress, &context.network, table, false);
    }

    /// Makes the plan for the trip as it now is.
    fn adopt(
        &mut self,
        progress: &mut FollowerProgress,
        network: &LiveNetwork,
        table: Timetable,
        is_at_start: bool,
    ) {
        let never_moved = is_at_start && !self.has_speed();
        progress.plan = Some(Plan::new(
            table,
            Entity::PLACEHOLDER,
            &self.settings,
            never_moved,
        ));
        self.route.planned_for = Some(PlannedFor {
            follows: self.followed(),
            generation: network.generation,
            rebuilds: network.rebuilds,
            revision: network.revision,
            length: 0.0,
            is_flat: false,
            is_paused: self.settings.paused,
            settings: Box::new((*self.settings, Navigator::clone(&self.navigator))),
        });
        self.note_hop(progress, network);
    }
}

/// Where a follower is on a reshaped `path`, given where it `was` on the old one. If the
/// curve was reversed under it, it keeps its direction on the ground.
fn carried(curve: usize, path: &CurvePath, was: Heading, old_length: f64) -> Option<Heading> {
    let reshape = path.reshape()?;
    let carry = |shift: f64| reshape.carry((was.spot.fraction + shift) * old_length, path);
    let is_reversed = carry(-REVERSAL_PROBE).distance() > carry(REVERSAL_PROBE).distance();
    Some(Heading {
        spot: Spot::at(curve, path, carry(0.0)),
        backwards: was.backwards != is_reversed,
    })
}

//! Moving navigators: keeping each one's [`Trip`] in step with its components and the network.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use smallvec::SmallVec;

use super::{Chooser, Destination, Fork, ForkExit, LiveNetwork, Navigator, RouteProgress};
use crate::ecs::apply_modifiers::Modified;
use crate::ecs::movement::{MoveContext, batching};
use crate::ecs::plan::Plan;
use crate::ecs::transforms::PlaneToLocal;
use crate::ecs::{Convoy, Follower, FollowerProgress, Follows, Seek};
use crate::geometry::Path;
use crate::motion::{
    CurveSource, Measure, Milestone, Route, Timetable, Timing, Trip, TripContext, TripEvent, pose,
};
use crate::network::{Exit, Spot, member_seed};

/// The cosine below which a curve's direction is the reverse of what it was, and not just
/// turned by a drag.
const REVERSED_ALIGNMENT: f64 = -0.999_999;

/// What a navigator's plan was made for.
#[derive(Clone, Debug)]
pub(super) struct PlannedFor {
    follows: Option<Entity>,
    pub generation: u64,
    revision: u64,
    /// The length of its curve.
    length: f64,
    /// Only replanning reads these.
    settings: Box<(Follower, Navigator)>,
}

/// A navigator's own components.
#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::ecs) struct Traveller {
    entity: Entity,
    settings: Ref<'static, Follower>,
    follows: Option<&'static Follows>,
    navigator: Ref<'static, Navigator>,
    chooser: Option<Ref<'static, Chooser>>,
    route: &'static mut RouteProgress,
}

/// Moves the navigators that have no modifier.
pub(in crate::ecs) fn move_navigators(
    mut navigators: Query<
        (
            Traveller,
            &mut FollowerProgress,
            &mut Transform,
            Has<ChildOf>,
        ),
        (Without<Convoy>, Without<Modified>),
    >,
    context: MoveContext,
) {
    let seconds = context.time.delta_secs_f64();
    let navigators = navigators.par_iter_mut().batching_strategy(batching());
    navigators.for_each(|(mut traveller, mut progress, mut transform, has_parent)| {
        let is_replanned = traveller.replan(&mut progress, &context);
        let has_jumped = traveller.seek(&mut progress, &context);
        // A seek ends the frame exactly where it was asked to.
        let seconds = if has_jumped { 0.0 } else { seconds };
        let has_moved = traveller.advance(&mut progress, &context, seconds);
        let Some(path) = (traveller.route.curve).and_then(|it| context.tracks.path(it)) else {
            return;
        };
        if is_replanned || has_jumped || has_moved {
            place(&mut progress, path);
        }
        if !has_parent {
            let to_world = PlaneToLocal::without_parent(path.plane());
            to_world.set_pose(&mut transform, progress.position, progress.facing());
        }
    });
}

#[inline(always)]
fn place(progress: &mut FollowerProgress, path: &Path) {
    let journey = &progress.journey;
    let offset = progress.plan.as_ref().map_or(0.0, |plan| plan.offset);
    progress.distance = journey.fraction() * path.length();
    let place = path.at_distance(progress.distance);
    progress.direction = pose::direction(place, journey);
    progress.position = pose::position(place, journey, progress.direction, offset);
}

impl TravellerItem<'_, '_> {
    /// Whether it has been given another curve to follow, or another lane.
    pub fn is_redirected(&self) -> bool {
        self.route.planned_for.as_ref().is_some_and(|old| {
            old.follows != self.followed() || old.settings.0.offset != self.settings.offset
        })
    }

    pub fn curve(&self) -> Option<Entity> {
        self.route.curve
    }

    fn followed(&self) -> Option<Entity> {
        self.follows.map(|follows| follows.0)
    }

    /// Takes up any change to its settings or the network, and returns whether there was one.
    #[inline(always)]
    pub fn replan(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) -> bool {
        let network = &context.network;
        let is_current = self.route.planned_for.as_ref().is_some_and(|old| {
            let is_curve_current = old.revision == network.revision
                || (network.curve_revisions.get(self.route.trip.spot().curve))
                    .is_some_and(|&changed| changed <= old.revision);
            is_curve_current
                && old.generation == network.generation
                && old.follows == self.followed()
                && progress.plan.is_some()
        });
        let is_changed = self.settings.is_changed()
            || self.navigator.is_changed()
            || self.chooser.as_ref().is_some_and(Ref::is_changed);
        (!is_current || is_changed) && self.make_plan(progress, context, is_current).is_some()
    }

    #[cold]
    fn make_plan(
        &mut self,
        progress: &mut Mut<FollowerProgress>,
        context: &MoveContext,
        is_current: bool,
    ) -> Option<()> {
        let Some(home) = self.home(&context.network) else {
            // Like any follower without a curve, it stays where it is.
            if self.route.planned_for.is_some() {
                self.route.planned_for = None;
            }
            return None;
        };
        let progress = &mut **progress;
        let old = self.route.planned_for.take();
        let is_convoy = context.slots.contains(self.entity);
        let must_restart = match &progress.plan {
            Some(plan) => plan.must_restart(&self.settings, is_convoy && self.has_speed()),
            // A saved game holds the journey, but no plan.
            None => !(progress.is_placed() && progress.journey.is_valid()),
        };
        if must_restart {
            // The seek puts a convoy's member behind its leader. A game's own wins.
            progress.seek.get_or_insert(Seek::Time(0.0));
            return self.restart(progress, context, home, 0.0);
        }

        let (old_settings, old_navigator) = match &old {
            Some(old) => (&old.settings.0, &old.settings.1),
            None => (&*self.settings, &*self.navigator),
        };
        let keeps_way = is_current
            && *old_navigator == *self.navigator
            && old_settings.reverse == self.settings.reverse;
        let turns_round = old_settings.reverse != self.settings.reverse;
        if old_navigator.to != self.navigator.to {
            self.route.trip.forget_destination();
        }
        let speed = match old.as_ref().zip(progress.plan.as_ref()) {
            Some((old, plan)) => {
                (self.route.trip).present_speed(&progress.journey, &plan.table, old.length)
            }
            None => f64::INFINITY,
        };
        let spot = self.present_spot(progress, old.as_ref(), context, home)?;
        let path = context
            .tracks
            .path(context.network.layout.curves[spot.curve])?;
        let is_reversed = path.reshape().is_some() && runs_against(progress, path, spot);
        let backwards = progress.journey.is_backwards() ^ is_reversed ^ turns_round;
        let journey = &mut progress.journey;
        let table = self.with_trip(context, home, |trip, context| match keeps_way {
            true => trip.retime(context, journey, speed),
            false => trip.reroute(context, journey, spot, backwards, speed),
        });
        let never_moved = (progress.plan.as_ref()).is_some_and(|plan| plan.never_moved);
        self.adopt(progress, &context.network, table, never_moved);
        Some(())
    }

    fn has_speed(&self) -> bool {
        !matches!(self.settings.timing, Timing::Speed(..=0.0))
    }

    /// The curve that it sets out on. One that has lost that makes do with its present one.
    fn home(&self, network: &LiveNetwork) -> Option<usize> {
        let mut curves = [self.followed(), self.route.curve].into_iter().flatten();
        curves.find_map(|curve| network.curve_index(curve))
    }

    /// Where it stands on the network as that is now.
    fn present_spot(
        &self,
        progress: &FollowerProgress,
        old: Option<&PlannedFor>,
        context: &MoveContext,
        home: usize,
    ) -> Option<Spot> {
        let network = &context.network;
        let path_of = |curve: usize| context.tracks.path(network.layout.curves[curve]);
        if old.is_some_and(|old| old.follows != self.followed() && self.follows.is_some()) {
            let path = path_of(home)?;
            return Some(Spot::at(
                home,
                path,
                path.at(path.nearest(progress.position).t),
            ));
        }
        let plan = progress.plan.as_ref();
        let present = (self.route.curve)
            .or(plan.map(|plan| plan.curve))
            .or(self.followed());
        let Some(curve) = present.and_then(|curve| network.curve_index(curve)) else {
            let nearest =
                (network.graph).nearest(progress.position, Some(home), |it| Some(&**path_of(it)?));
            return nearest.map(|(spot, _)| spot);
        };
        let path = path_of(curve)?;
        // A path tells how it was reshaped for a whole frame, in which this may run again.
        let is_reshaped = old.is_some_and(|old| old.revision < network.curve_revisions[curve]);
        let fraction = progress.journey.fraction();
        Some(match path.reshape() {
            Some(reshape) if is_reshaped => {
                Spot::at(curve, path, reshape.carry(progress.distance, path))
            }
            _ if plan.is_some_and(|plan| plan.table.by() != Measure::Distance) => {
                Spot::at(curve, path, path.at(fraction))
            }
            _ => Spot { curve, fraction },
        })
    }

    /// Puts it where it is `seconds` after setting out.
    fn restart(
        &mut self,
        progress: &mut FollowerProgress,
        context: &MoveContext,
        home: usize,
        seconds: f64,
    ) -> Option<()> {
        let slot = context.slots.get(self.entity).ok().map(|slot| slot.0);
        let table;
        (progress.journey, table) = self.with_trip(context, home, |trip, context| {
            let (new, journey, table) = Trip::at_time(context, slot, seconds);
            *trip = new;
            (journey, table)
        });
        self.adopt(progress, &context.network, table, true);
        Some(())
    }

    /// Makes the jump that was asked for, and returns whether there was one.
    #[inline(always)]
    pub fn seek(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) -> bool {
        progress.seek.is_some() && self.jump(progress, context).is_some()
    }

    #[cold]
    fn jump(&mut self, progress: &mut Mut<FollowerProgress>, context: &MoveContext) -> Option<()> {
        self.route.planned_for.as_ref()?;
        let home = self.home(&context.network)?;
        let path = context.tracks.path(self.route.curve?)?;
        let place = match progress.seek.take()? {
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
        Some(())
    }

    /// Moves on by `seconds`, and returns whether that moved it.
    #[inline(always)]
    pub fn advance(
        &mut self,
        progress: &mut Mut<FollowerProgress>,
        context: &MoveContext,
        seconds: f64,
    ) -> bool {
        if self.settings.paused || self.route.planned_for.is_none() {
            return false;
        }
        // One that stands still must not be marked as changed.
        let FollowerProgress { journey, plan, .. } = progress.bypass_change_detection();
        let Some(plan) = plan else { return false };
        let trip = &mut self.route.bypass_change_detection().trip;
        let before = journey.fraction();
        let has_moved = if trip.advance_freely(journey, &plan.table, seconds) {
            journey.fraction() != before
        } else {
            self.advance_through_events(progress.bypass_change_detection(), context, seconds)
                .is_some()
        };
        if has_moved {
            progress.set_changed();
        }
        has_moved
    }

    #[inline(never)]
    fn advance_through_events(
        &mut self,
        progress: &mut FollowerProgress,
        context: &MoveContext,
        seconds: f64,
    ) -> Option<()> {
        let network = &context.network;
        let home = self.home(network)?;
        let follower = self.entity;
        let mut announce = |curve: usize, event: TripEvent| {
            let send = context.events.of(follower, network.layout.curves[curve]);
            match event {
                TripEvent::Milestone(milestone, cue) => send(milestone, cue),
                TripEvent::Junction(index) => {
                    let junction = &network.layout.junctions[index];
                    send(
                        Milestone::Junction(junction.name.clone()),
                        Some(&junction.cue),
                    );
                }
            }
        };
        let FollowerProgress { journey, plan, .. } = progress;
        let table = &mut plan.as_mut()?.table;
        self.with_trip(context, home, |trip, context| {
            trip.advance(context, journey, table, seconds, &mut announce);
        });
        self.note_hop(progress, network);
        Some(())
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
            revision: network.revision,
            length: 0.0,
            settings: Box::new((*self.settings, Navigator::clone(&self.navigator))),
        });
        self.note_hop(progress, network);
    }

    /// Writes what depends on the hop that it is on.
    fn note_hop(&mut self, progress: &mut FollowerProgress, network: &LiveNetwork) {
        let route = &mut *self.route;
        let index = route.trip.spot().curve;
        let curve = network.layout.curves[index];
        route.curve = Some(curve);
        if let Some(planned_for) = &mut route.planned_for {
            planned_for.revision = network.revision;
            planned_for.length = network.graph.length_of(index);
        }
        if let Some(plan) = &mut progress.plan {
            plan.curve = curve;
            plan.paused = self.settings.paused || route.trip.halt().is_some();
            // A plan's offset is to the left of the curve.
            let sign = if progress.journey.is_backwards() {
                -1.0
            } else {
                1.0
            };
            plan.offset = sign * self.settings.offset;
        }
    }

    /// Calls `work` with its trip, and all that that depends on.
    fn with_trip<R>(
        &mut self,
        context: &MoveContext,
        home: usize,
        work: impl FnOnce(&mut Trip, &TripContext) -> R,
    ) -> R {
        let network = &*context.network;
        let mut choices = self.navigator.choices;
        if let Some(slot) = context
            .slots
            .get(self.entity)
            .ok()
            .filter(|_| !choices.together)
        {
            choices.seed = member_seed(choices.seed, slot.0.index);
        }
        let chooser = (self.chooser.as_deref())
            .map(|chooser| move |arrival, exits: &[Exit]| ask(chooser, network, arrival, exits));
        let destination = self.navigator.to.as_ref().map(|to: &Destination| {
            move |curve| {
                Some(
                    network
                        .goal(to, Some(curve), |it| context.tracks.path(it))?
                        .0,
                )
            }
        });
        let context = TripContext {
            network: &network.graph,
            revision: network.revision,
            timings: &network.timings,
            curves: context,
            motion: &self.settings.motion,
            choices,
            chooser: chooser.as_ref().map(|it| it as _),
            home,
            destination: destination.as_ref().map(|it| it as _),
        };
        work(&mut self.route.trip, &context)
    }
}

/// Whether a follower's curve was reversed under it. It then keeps its direction on the ground.
fn runs_against(progress: &FollowerProgress, path: &Path, spot: Spot) -> bool {
    let place = path.at_distance(spot.fraction * path.length());
    pose::direction(place, &progress.journey).dot(progress.direction) < REVERSED_ALIGNMENT
}

impl CurveSource for MoveContext<'_, '_> {
    fn route(&self, curve: usize) -> Option<Route<'_>> {
        Some(self.tracks.get(self.network.layout.curves[curve])?.route())
    }
}

fn ask(chooser: &Chooser, network: &LiveNetwork, arrival: Exit, exits: &[Exit]) -> Option<usize> {
    let graph = &network.graph;
    let curve_of = |exit| network.layout.curves[graph.curve_of(exit)];
    let describe = |&exit: &Exit| ForkExit {
        curve: curve_of(exit),
        backwards: exit.is_backwards(),
        direction: graph.direction_of(exit).as_vec2(),
        turn: graph.turn(arrival, exit) as f32,
    };
    let junction = &network.layout.junctions[graph.junction_of(arrival)];
    (chooser.0)(&Fork {
        junction: junction.entity,
        name: &junction.name,
        from: curve_of(arrival),
        exits: &exits.iter().map(describe).collect::<SmallVec<[_; 8]>>(),
    })
}

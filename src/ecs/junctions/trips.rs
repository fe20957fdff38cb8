//! Moving navigators on in each frame, and announcing what they reach.

use bevy::ecs::query::QueryData;
use bevy::prelude::*;
use smallvec::SmallVec;

use super::{Chooser, Destination, Fork, ForkExit, LiveNetwork, Navigator, RouteProgress};
use crate::ecs::apply_modifiers::Modified;
use crate::ecs::movement::{MoveContext, batching};
use crate::ecs::{Convoy, Follower, FollowerProgress, Follows};
use crate::motion::{Course, CurveSource, Milestone, Slot, Trip, TripContext, TripEvent};
use crate::network::{Exit, member_seed};

/// A navigator's own components.
#[derive(QueryData)]
#[query_data(mutable)]
pub(in crate::ecs) struct Traveller {
    pub(super) entity: Entity,
    pub(super) settings: Ref<'static, Follower>,
    pub(super) follows: Option<&'static Follows>,
    pub(super) navigator: Ref<'static, Navigator>,
    pub(super) chooser: Option<Ref<'static, Chooser>>,
    pub(super) route: &'static mut RouteProgress,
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
        // The curves behind a leader that stands may be dragged.
        if is_replanned || has_jumped || has_moved || traveller.route.trip.is_carriage() {
            traveller.place(&mut progress, &context);
        }
        if !has_parent {
            traveller.write_pose(&mut transform, &progress, &context);
        }
    });
}

impl TravellerItem<'_, '_> {
    pub fn curve(&self) -> Option<Entity> {
        self.route.curve
    }

    pub(super) fn slot(&self, context: &MoveContext) -> Option<Slot> {
        context.slots.get(self.entity).ok().map(|slot| slot.0)
    }

    pub(super) fn followed(&self) -> Option<Entity> {
        self.follows.map(|follows| follows.0)
    }

    /// Moves on by `seconds`, and returns whether that moved it.
    #[inline(always)]
    pub fn advance(
        &mut self,
        progress: &mut Mut<FollowerProgress>,
        context: &MoveContext,
        seconds: f64,
    ) -> bool {
        if self
            .route
            .planned_for
            .as_ref()
            .is_none_or(|it| it.is_paused)
        {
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
            self.advance_through_events(progress.bypass_change_detection(), context, seconds);
            true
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
    ) {
        let network = &context.network;
        let (Some(home), Some(plan)) = (self.home(network), &mut progress.plan) else {
            return;
        };
        let follower = self.entity;
        let is_carriage = self.route.trip.is_carriage();
        let mut announce = |curve: usize, event: TripEvent| {
            let send = context.events.of(follower, network.layout.curves[curve]);
            match event {
                // Its leader speaks for it.
                _ if is_carriage => {}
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
        self.with_trip(context, home, |trip, context| {
            trip.advance(
                context,
                &mut progress.journey,
                &mut plan.table,
                seconds,
                &mut announce,
            );
        });
        self.note_hop(progress, network);
    }

    /// Writes what depends on the hop that it is on.
    pub(super) fn note_hop(&mut self, progress: &mut FollowerProgress, network: &LiveNetwork) {
        let route = &mut *self.route;
        let index = route.trip.spot().curve;
        let curve = network.layout.curves[index];
        route.curve = Some(curve);
        route.piece = None;
        if let Some(planned_for) = &mut route.planned_for {
            planned_for.revision = network.revision;
            planned_for.length = network.graph.length_of(index);
        }
        if let Some(plan) = &mut progress.plan {
            plan.curve = curve;
            plan.paused = self.settings.paused || route.trip.halt().is_some();
            // A plan's offset is to the left of the curve.
            plan.offset = progress.journey.sign() * self.settings.offset;
        }
    }

    /// Calls `work` with its trip, and all that that depends on.
    pub(super) fn with_trip<R>(
        &mut self,
        context: &MoveContext,
        home: usize,
        work: impl FnOnce(&mut Trip, &TripContext) -> R,
    ) -> R {
        let network = &*context.network;
        let mut choices = self.navigator.choices;
        if let Some(slot) = self.slot(context).filter(|_| !choices.together) {
            choices.seed = member_seed(choices.seed, slot.index);
        }
        let chooser = (self.chooser.as_deref())
            .map(|chooser| move |arrival, exits: &[Exit]| ask(chooser, network, arrival, exits));
        let goal_of =
            |to: &Destination, curve| network.goal(to, Some(curve), |it| context.tracks.path(it));
        let destination =
            (self.navigator.to.as_ref()).map(|to| move |curve| Some(goal_of(to, curve)?.0));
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

impl CurveSource for MoveContext<'_, '_> {
    fn course(&self, curve: usize) -> Option<Course<'_>> {
        Some(self.tracks.get(self.network.layout.curves[curve])?.course())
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

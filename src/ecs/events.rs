//! Telling a game what followers and trackers have reached.

use bevy::prelude::*;
use bevy::utils::Parallel;

use super::FollowerEvent;
use crate::motion::{Cue, Milestone};

pub(super) fn plugin(app: &mut App) {
    app.add_message::<FollowerEvent>()
        .init_resource::<PendingEvents>();
}

/// The events that each thread has found, until [`send_events`] sends them.
#[derive(Resource, Default)]
pub(super) struct PendingEvents(Parallel<Vec<FollowerEvent>>);

impl PendingEvents {
    /// What takes the milestones that `follower` reaches on `curve`.
    #[inline(always)]
    pub fn of(&self, follower: Entity, curve: Entity) -> impl Fn(Milestone, Option<&Cue>) {
        move |milestone, cue| {
            self.0.borrow_local_mut().push(FollowerEvent {
                follower,
                curve,
                milestone,
                properties: cue.map(|cue| cue.properties.clone()).unwrap_or_default(),
            });
        }
    }
}

/// Sends each pending event as a message, and triggers it for observers.
pub(super) fn send_events(
    mut pending: ResMut<PendingEvents>,
    mut writer: MessageWriter<FollowerEvent>,
    mut commands: Commands,
) {
    let mut events = Vec::new();
    pending.0.drain_into(&mut events);
    if events.is_empty() {
        return;
    }
    // The order must not depend on the threads. The sort is stable, since each
    // follower's own events are in order already.
    events.sort_by_key(|event| event.follower.index_u32());
    writer.write_batch(events.iter().cloned());
    commands.queue(move |world: &mut World| {
        for event in events {
            world.trigger(event);
            // An observer that despawns a follower has done so before the next event.
            world.flush();
        }
    });
}

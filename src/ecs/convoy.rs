//! Several followers, one behind the other.

use bevy::prelude::*;

use super::{CurveSystems, Follower, FollowerProgress, Follows, Look};
use crate::motion::{Repeat, Timetable};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Convoy>()
        .register_type::<ConvoyOf>()
        .register_type::<ConvoyMembers>()
        .add_systems(
            PostUpdate,
            (muster, pass_on_settings)
                .chain()
                .in_set(CurveSystems::Muster),
        )
        .add_observer(|removed: On<Remove, Convoy>, mut commands: Commands| {
            commands
                .entity(removed.entity)
                .queue_silenced(|mut convoy: EntityWorldMut| {
                    // Taken out first, or each member would be searched for in the
                    // list.
                    let members = convoy
                        .take::<ConvoyMembers>()
                        .into_iter()
                        .flat_map(|members| members.0);
                    convoy.world_scope(|world| {
                        members.for_each(|member| _ = world.try_despawn(member))
                    });
                });
        });
}

/// Makes a [`Follower`] the pattern for several. It spawns them, passes each change of
/// its settings on to them, and doesn't move itself.
///
/// Members keep the same time apart. If they go only once, each waits at the start for
/// its turn. Changing the convoy lines them up again.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Follower)]
#[non_exhaustive]
pub struct Convoy {
    /// How many there are.
    pub count: usize,
    /// The distance between them at an even speed. Without one they spread over the
    /// whole journey.
    pub spacing: Option<f64>,
}

impl Convoy {
    /// `count` followers, spread over the whole journey.
    pub fn of(count: usize) -> Self {
        Self {
            count,
            spacing: None,
        }
    }

    /// This convoy with its members `spacing` world units apart.
    pub fn spaced(self, spacing: f64) -> Self {
        Self {
            spacing: Some(spacing),
            ..self
        }
    }
}

/// The convoy that a follower belongs to.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = ConvoyMembers)]
pub struct ConvoyOf(Entity);

impl ConvoyOf {
    /// The convoy's entity.
    pub fn convoy(self) -> Entity {
        self.0
    }
}

/// A convoy's members, the leader first. One that a game despawns leaves a gap.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = ConvoyOf, linked_spawn)]
pub struct ConvoyMembers(Vec<Entity>);

/// A member's place in its convoy.
#[derive(Component)]
pub(super) struct Rank(usize, Convoy);

impl Rank {
    /// The seconds that it is behind the leader.
    pub fn lag(&self, table: &Timetable, repeat: Repeat, length: f64) -> f64 {
        let Self(rank, Convoy { count, spacing }) = *self;
        let headway = table.headway(repeat, count, spacing.map(|spacing| spacing / length));
        if headway.is_finite() {
            rank as f64 * headway
        } else {
            0.0
        }
    }

    /// The share of the way that it is behind the leader, for a convoy with no speed to
    /// measure time by.
    pub fn share(&self, length: f64) -> f64 {
        let Self(rank, Convoy { count, spacing }) = *self;
        rank as f64 * spacing.map_or((count as f64).recip(), |spacing| spacing / length)
    }
}

fn muster(
    convoys: Query<
        (
            Entity,
            &Convoy,
            Option<&ConvoyMembers>,
            (&Follower, Option<&Follows>, Option<&Look>),
        ),
        Changed<Convoy>,
    >,
    mut commands: Commands,
) {
    for (entity, &convoy, members, (&follower, follows, look)) in &convoys {
        // The pattern stands still, so whatever it knew of its own way goes stale.
        commands
            .entity(entity)
            .try_insert(FollowerProgress::default());
        let members = members.map_or(&[][..], |members| &members.0);
        members
            .iter()
            .skip(convoy.count)
            .rev()
            .for_each(|&spare| commands.entity(spare).try_despawn());
        for rank in 0..convoy.count {
            let Some(&member) = members.get(rank) else {
                // Made whole one at a time, since each table that a batch passes
                // through keeps room for it.
                let mut member = commands.spawn((ConvoyOf(entity), Rank(rank, convoy), follower));
                follows
                    .into_iter()
                    .for_each(|&follows| _ = member.try_insert(follows));
                look.into_iter()
                    .for_each(|&look| _ = member.try_insert(look));
                continue;
            };
            commands.entity(member).try_insert(Rank(rank, convoy));
        }
    }
}

fn pass_on_settings(
    convoys: Query<(
        Ref<Convoy>,
        &ConvoyMembers,
        Ref<Follower>,
        Option<Ref<Follows>>,
        Option<Ref<Look>>,
    )>,
    mut commands: Commands,
) {
    fn pass_on<C: Component + Copy>(
        part: Option<Ref<C>>,
        to_all: bool,
        members: &[Entity],
        commands: &mut Commands,
    ) {
        if let Some(part) = part.filter(|part| to_all || part.is_changed()) {
            commands.try_insert_batch(
                members
                    .iter()
                    .map(|&member| (member, *part))
                    .collect::<Vec<_>>(),
            );
        }
    }
    for (convoy, members, follower, follows, look) in &convoys {
        pass_on(Some(follower), convoy.is_changed(), members, &mut commands);
        pass_on(follows, convoy.is_changed(), members, &mut commands);
        pass_on(look, convoy.is_changed(), members, &mut commands);
    }
}

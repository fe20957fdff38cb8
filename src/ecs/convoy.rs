//! Several followers, one behind the other.

use bevy::prelude::*;

use super::{CurveSystems, Follower, FollowerProgress, Follows, Look};
use crate::motion::Slot;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Convoy>()
        .register_type::<ConvoyOf>()
        .register_type::<ConvoyMembers>()
        .add_systems(
            PostUpdate,
            // Copying comes first, since new members are spawned with their settings.
            (copy_settings_to_members, spawn_convoy_members)
                .chain()
                .in_set(CurveSystems::Muster),
        )
        .add_observer(despawn_convoy_members);
}

/// Makes a [`Follower`] the template for a formation of several. It spawns them, passes
/// each change of its settings on to them, and doesn't move itself.
///
/// Members keep the same time apart. If they go only once, each waits at the start for
/// its turn. Changing the convoy lines them up again.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Follower)]
#[doc(alias = "formation")]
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
pub(super) struct ConvoySlot(pub Slot);

/// Copies each setting of a convoy that changed to the members that it has already.
fn copy_settings_to_members(
    convoys: Query<(
        Ref<Convoy>,
        &ConvoyMembers,
        Ref<Follower>,
        Option<Ref<Follows>>,
        Option<Ref<Look>>,
    )>,
    mut commands: Commands,
) {
    for (convoy, members, follower, follows, look) in &convoys {
        // A changed convoy copies everything, which makes its members line up again.
        let copy_all = convoy.is_changed();
        let mut members = members.as_slice();
        if copy_all && members.len() > convoy.count {
            // The rest are about to be despawned.
            members = &members[..convoy.count];
        }
        copy_setting(Some(follower), copy_all, members, &mut commands);
        copy_setting(follows, copy_all, members, &mut commands);
        copy_setting(look, copy_all, members, &mut commands);
    }
}

fn copy_setting<C: Component + Copy>(
    setting: Option<Ref<C>>,
    even_if_unchanged: bool,
    members: &[Entity],
    commands: &mut Commands,
) {
    if let Some(setting) = setting
        && (even_if_unchanged || setting.is_changed())
    {
        let batch: Vec<_> = members.iter().map(|&member| (member, *setting)).collect();
        commands.try_insert_batch(batch);
    }
}

/// Brings each changed convoy to its count, and gives all its members their slots.
fn spawn_convoy_members(
    convoys: Query<
        (
            Entity,
            &Convoy,
            Option<&ConvoyMembers>,
            &Follower,
            Option<&Follows>,
            Option<&Look>,
        ),
        Changed<Convoy>,
    >,
    mut commands: Commands,
) {
    for (entity, &convoy, members, &follower, follows, look) in &convoys {
        // The template doesn't move, so any progress that it has would go stale.
        commands
            .entity(entity)
            .try_insert(FollowerProgress::default());

        let members = members.map_or(&[][..], |members| &members.0);
        // From the end, where Bevy starts its search of the list of members.
        for &surplus in members.iter().skip(convoy.count).rev() {
            commands.entity(surplus).try_despawn();
        }
        for index in 0..convoy.count {
            let slot = ConvoySlot(Slot {
                index,
                count: convoy.count,
                spacing: convoy.spacing,
            });
            if let Some(&member) = members.get(index) {
                commands.entity(member).try_insert(slot);
                continue;
            }
            // Each is completed before the next. A batch would pass through an
            // archetype table for each insertion, and each table would keep room for
            // all of it.
            let mut member = commands.spawn((ConvoyOf(entity), slot, follower));
            if let Some(&follows) = follows {
                member.try_insert(follows);
            }
            if let Some(&look) = look {
                member.try_insert(look);
            }
        }
    }
}

fn despawn_convoy_members(removed: On<Remove, Convoy>, mut commands: Commands) {
    let despawn_members = |mut convoy: EntityWorldMut| {
        // The list is taken out first, or each member would be searched for in it.
        let Some(ConvoyMembers(members)) = convoy.take() else {
            return;
        };
        convoy.world_scope(|world| {
            for member in members {
                world.try_despawn(member).ok();
            }
        });
    };
    commands
        .entity(removed.entity)
        .queue_silenced(despawn_members);
}

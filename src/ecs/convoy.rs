//! Several followers, one behind the other.

use bevy::ecs::system::SystemChangeTick;
use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::formation::{SpawnedConvoy, adopt_members, spawn_convoy_members};
use super::saved::{AdoptSaved, Emptied};
use super::sharing::Sharing;
use super::{CurveSystems, Follower, FollowerProgress, Follows, Look, Seek};
use crate::motion::Slot;
use crate::properties::Properties;

pub(super) fn plugin(app: &mut App) {
    app.register_type::<Convoy>()
        .register_type::<ConvoyOf>()
        .register_type::<ConvoyMembers>()
        .register_type::<ConvoySlot>()
        .add_plugins((
            share_with_members::<Follower>,
            share_with_members::<Follows>,
            share_with_members::<Look>,
            share_with_members::<Properties>,
        ))
        .add_systems(
            PostUpdate,
            (
                adopt_members.in_set(AdoptSaved),
                spawn_convoy_members.in_set(CurveSystems::Muster),
            ),
        )
        .add_observer(despawn_convoy_members);
}

/// Makes a [`Follower`] the template for a formation of several. It spawns them, passes
/// each change of its settings on to them, and doesn't move itself.
///
/// Members keep the same time apart. If they go only once, each waits at the start for
/// its turn.
///
/// A change of `count` alone adds members at the back, or takes them from there, and the
/// others go on. Those that repeat and have no `spacing` spread evenly behind their
/// leader again. Any other write of the convoy, or any at all once no member is left,
/// lines all up from the start.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Follower, Visibility, SpawnedConvoy)]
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

    pub(super) fn slot(self, index: usize) -> Slot {
        Slot {
            index,
            count: self.count,
            spacing: self.spacing,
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
#[derive(Component, Reflect)]
#[reflect(Component)]
pub(super) struct ConvoySlot(pub Slot);

/// Gives a new member one of its convoy's components, unless the game has given it one.
type CopyToMember = Box<dyn Fn(&mut EntityWorldMut)>;

/// For each shared component, what makes its [`CopyToMember`] if a convoy has it.
#[derive(Resource, Default)]
struct SharedComponents(Vec<fn(EntityRef) -> Option<CopyToMember>>);

/// A plugin that has a convoy's members get, change and lose a `C` with the convoy.
pub(super) fn share_with_members<C: Component + Clone>(app: &mut App) {
    let mut shared = app.world_mut().get_resource_or_init::<SharedComponents>();
    shared.0.push(|convoy| {
        let component = convoy.get::<C>()?.clone();
        Some(Box::new(move |member| {
            if !member.contains::<C>() {
                member.insert(component.clone());
            }
        }))
    });
    // Before, since new members are spawned with their components.
    let system = update_members::<C>.before(spawn_convoy_members);
    app.add_systems(PostUpdate, system.in_set(CurveSystems::Muster));
}

/// Passes a change or a removal of a convoy's `C` on to the members that it has already.
fn update_members<C: Component + Clone>(
    convoys: Query<(
        Ref<Convoy>,
        Ref<SpawnedConvoy>,
        &ConvoyMembers,
        Option<Ref<C>>,
    )>,
    ticks: SystemChangeTick,
    mut sharing: Sharing<ConvoyMembers, C>,
) {
    for (convoy, spawned, members, component) in &convoys {
        // A new convoy that has members comes from a saved game, and they lack only what
        // has changed since, like the curve that a `FollowsNamed` has found.
        let is_as_loaded = component.as_ref().is_none_or(|it| {
            let adopted = spawned.last_changed();
            !it.last_changed().is_newer_than(adopted, ticks.this_run())
        });
        if spawned.is_added() && is_as_loaded {
            continue;
        }
        // Lining up also undoes what a game has changed on single members.
        let lines_up =
            convoy.is_changed() && !spawned.is_added() && spawned.resized_from(&convoy).is_none();
        if let Some(component) = component.filter(|it| lines_up || it.is_changed()) {
            sharing.copy_to(members.iter(), &component);
        }
    }
    sharing.pass_on_removals();
}

/// Spawns a member for each slot, `clock` seconds into the convoy's journey.
pub(super) fn spawn_members(
    world: &mut World,
    convoy: Entity,
    slots: impl Iterator<Item = Slot>,
    clock: f64,
) {
    let shared = world.resource::<SharedComponents>();
    let Ok(template) = world.get_entity(convoy) else {
        return;
    };
    let Some(&follower) = template.get::<Follower>() else {
        return;
    };
    let copies: Vec<_> = shared.0.iter().filter_map(|of| of(template)).collect();
    let mut progress = FollowerProgress::default();
    progress.seek(Seek::Time(clock));
    for slot in slots {
        // Each is completed before the next. A batch would pass through an archetype
        // table for each insertion, and each table would keep room for all of it.
        let parts = (
            ConvoyOf(convoy),
            ConvoySlot(slot),
            follower,
            progress.clone(),
        );
        let member = world.spawn(parts).id();
        for copy in &copies {
            // A game's observer may have despawned it.
            if let Ok(mut member) = world.get_entity_mut(member) {
                copy(&mut member);
            }
        }
    }
}

fn despawn_convoy_members(removed: On<Remove, Convoy>, mut commands: Commands) {
    let disband = |mut convoy: EntityWorldMut| {
        // A convoy that it becomes later is a new one.
        convoy.insert(SpawnedConvoy::default());
        despawn_members::<ConvoyMembers>(&mut convoy);
    };
    commands.entity(removed.entity).queue_silenced(disband);
}

/// Despawns all on an owner's `List`, and leaves it as if it had never had any.
pub(super) fn despawn_members<List: RelationshipTarget>(owner: &mut EntityWorldMut) {
    // The list is taken out first, or each member would be searched for in it.
    let list = owner.take::<List>();
    owner.remove::<Emptied>();
    owner.world_scope(|world| {
        for member in list.iter().flat_map(List::iter) {
            world.try_despawn(member).ok();
        }
    });
}

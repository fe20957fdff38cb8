//! The lists of an entity's parts and members, which a game may save without them.

use bevy::ecs::entity::Entities;
use bevy::ecs::query::QueryFilter;
use bevy::ecs::relationship::RelationshipSourceCollection;
use bevy::prelude::*;

use super::AdoptSaved;
use crate::ecs::{
    Boids, ControlPoints, ConvoyMembers, CurveShape, CurveSystems, FollowedBy, PropList,
    SceneObjects,
};

pub(super) fn plugin(app: &mut App) {
    let systems = (
        drop_unsaved::<SceneObjects, ()>,
        drop_unsaved::<ControlPoints, ()>,
        drop_unsaved::<FollowedBy, ()>,
        drop_unsaved::<ConvoyMembers, ()>,
        drop_unsaved::<Boids, ()>,
        drop_unsaved::<PropList, ()>,
        // A scene's curves and a curve's points are its children too.
        drop_unsaved::<Children, Or<(With<SceneObjects>, With<CurveShape>)>>,
    );
    app.register_type::<Emptied>()
        .add_observer(mark_emptied)
        .add_observer(unmark_emptied)
        .add_systems(
            PostUpdate,
            systems.before(AdoptSaved).in_set(CurveSystems::Load),
        );
}

/// Takes the entities that don't exist off each new list. Bevy loads a list as it was
/// saved.
fn drop_unsaved<List: RelationshipTarget, F: QueryFilter>(
    mut lists: Query<&mut List, (Added<List>, F)>,
    entities: &Entities,
) {
    let exists = |&entity: &Entity| entities.contains_spawned(entity);
    for mut list in &mut lists {
        let kept: Vec<Entity> = list.iter().filter(exists).collect();
        if kept.len() < list.len() {
            let collection = list.collection_mut_risky();
            collection.clear();
            collection.extend_from_iter(kept);
        }
    }
}

/// Marks a flock, a convoy or a row of props that has lost all its members. In a saved game this tells it
/// from one whose members were left out, and are to be spawned again.
#[derive(Component, Reflect)]
#[reflect(Component)]
pub(in crate::ecs) struct Emptied;

fn mark_emptied(removed: On<Remove, (Boids, ConvoyMembers, PropList)>, mut commands: Commands) {
    commands.entity(removed.entity).try_insert(Emptied);
}

fn unmark_emptied(added: On<Add, (Boids, ConvoyMembers, PropList)>, mut commands: Commands) {
    commands.entity(added.entity).try_remove::<Emptied>();
}

//! Passing render layers on to a scene's objects, a convoy's members and a flock's boids.

use bevy::ecs::query::QueryFilter;
use bevy::ecs::relationship::Relationship;
use bevy::prelude::*;
use bevy_camera::visibility::{RenderLayers, Visibility};

use super::{BoidOf, ConvoyOf, CurveSystems, PropOf, SceneOf};

pub(super) fn plugin(app: &mut App) {
    // Owners come before what they own.
    let systems = (
        inherit_layers::<SceneOf, ()>,
        inherit_layers::<ConvoyOf, ()>,
        inherit_layers::<PropOf, ()>,
        // Most boids are drawn by their flock, and need no layers of their own.
        inherit_layers::<BoidOf, With<Visibility>>,
    );
    app.register_type::<InheritedLayers>()
        .add_systems(PostUpdate, systems.chain().in_set(CurveSystems::MoveBoids));
}

/// The layers that an entity was given from its owner. Any others are the game's.
#[derive(Component, Reflect)]
#[reflect(Component)]
pub(crate) struct InheritedLayers(RenderLayers);

/// Gives each entity the layers of the one that its `R` names, unless it has its own.
pub(crate) fn inherit_layers<R: Relationship, F: QueryFilter>(
    owned: Query<(Entity, &R, Option<&RenderLayers>, Option<&InheritedLayers>), F>,
    owners: Query<&RenderLayers, With<R::RelationshipTarget>>,
    heirs: Query<(), (With<R>, With<InheritedLayers>)>,
    changed_layers: Query<(), Changed<RenderLayers>>,
    new_owned: Query<(), (With<R>, F, Or<(Changed<R>, Added<Visibility>)>)>,
    mut removed_layers: RemovedComponents<RenderLayers>,
    mut commands: Commands,
) {
    let any_removed = removed_layers.read().count() > 0;
    let has_layers = !owners.is_empty() || !heirs.is_empty();
    if !has_layers || (!any_removed && changed_layers.is_empty() && new_owned.is_empty()) {
        return;
    }
    for (entity, link, current, inherited) in &owned {
        let inherited = inherited.map(|inherited| &inherited.0);
        let is_own = current.is_some() && current != inherited;
        let wanted = owners.get(link.get()).ok();
        let mut entity = commands.entity(entity);
        match wanted {
            _ if is_own && inherited.is_some() => entity.try_remove::<InheritedLayers>(),
            _ if is_own || current == wanted => continue,
            Some(layers) => entity.try_insert((layers.clone(), InheritedLayers(layers.clone()))),
            None => entity.try_remove::<(RenderLayers, InheritedLayers)>(),
        };
    }
}

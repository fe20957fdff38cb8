//! Passing visibility and render layers on to entities that belong to another without
//! being its children: a scene's objects, a convoy's members and a flock's boids.

use bevy::ecs::query::QueryFilter;
use bevy::ecs::relationship::Relationship;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_camera::visibility::{InheritedVisibility, RenderLayers, Visibility, VisibilitySystems};

use super::names::FoundCurve;
use super::{
    BoidOf, BoidState, ControlPoint, ConvoyOf, CurveSystems, Follower, Follows, FollowsNamed,
    SceneOf,
};

pub(super) fn plugin(app: &mut App) {
    // Owners come before what they own.
    let layers = (
        inherit_layers::<SceneOf, ()>,
        inherit_layers::<ConvoyOf, ()>,
        // Most boids are drawn by their flock, and need no layers of their own.
        inherit_layers::<BoidOf, With<Visibility>>,
    );
    let visibility = (
        inherit_visibility::<SceneOf>,
        hide_unplaced_followers,
        inherit_visibility::<ConvoyOf>,
        inherit_visibility::<BoidOf>,
    );
    app.register_type::<InheritedLayers>()
        .add_observer(pass_visibility_to_children)
        .configure_sets(
            PostUpdate,
            InheritVisibility
                .after(VisibilitySystems::VisibilityPropagate)
                .after(TransformSystems::Propagate)
                .before(VisibilitySystems::CheckVisibility),
        )
        .add_systems(
            PostUpdate,
            (
                layers.chain().in_set(CurveSystems::MoveBoids),
                refresh_released
                    .after(CurveSystems::Announce)
                    .before(VisibilitySystems::VisibilityPropagate)
                    .before(InheritVisibility),
                visibility.chain().in_set(InheritVisibility),
            ),
        );
}

/// The systems that amend what Bevy has propagated.
#[derive(SystemSet, Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct InheritVisibility;

/// Gives one of our numerous entities a [`Visibility`] once it has a child to pass that
/// to. Each camera checks every entity that has one in every frame.
fn pass_visibility_to_children(
    added: On<Add, Children>,
    parents: Query<(), Or<(With<ControlPoint>, With<Follower>, With<BoidState>)>>,
    mut commands: Commands,
) {
    if parents.contains(added.entity) {
        commands
            .entity(added.entity)
            .try_insert_if_new(Visibility::Inherited);
    }
}

/// Writes what entities inherit. Their own [`Visibility`] stays the game's to set.
#[derive(SystemParam)]
pub(crate) struct VisibilityTree<'w, 's> {
    nodes: Query<'w, 's, (&'static Visibility, &'static mut InheritedVisibility)>,
    children: Query<'w, 's, &'static Children>,
}

impl VisibilityTree<'_, '_> {
    fn is_visible(&self, entity: Entity) -> bool {
        let node = self.nodes.get(entity).ok();
        node.is_none_or(|(_, inherited)| inherited.get())
    }

    /// Has an entity inherit this visibility, and pass it on to its children.
    fn inherit(&mut self, entity: Entity, is_visible: bool) {
        let Ok((Visibility::Inherited, mut inherited)) = self.nodes.get_mut(entity) else {
            return;
        };
        if inherited.get() == is_visible {
            return;
        }
        *inherited = if is_visible {
            InheritedVisibility::VISIBLE
        } else {
            InheritedVisibility::HIDDEN
        };
        let children = self.children.get(entity);
        for child in children.map_or(Vec::new(), |children| children.to_vec()) {
            self.inherit(child, is_visible);
        }
    }
}

/// Has each entity inherit from the one that its `R` names, unless it has a parent.
pub(crate) fn inherit_visibility<R: Relationship>(
    owned: Query<(Entity, &R), (With<Visibility>, Without<ChildOf>)>,
    mut tree: VisibilityTree,
) {
    // An owner's entities tend to come in a row.
    let mut last_owner = Entity::PLACEHOLDER;
    let mut is_visible = true;
    for (entity, link) in &owned {
        if link.get() != last_owner {
            last_owner = link.get();
            is_visible = tree.is_visible(last_owner);
        }
        tree.inherit(entity, is_visible);
    }
}

/// Until its curve has loaded, a follower is nowhere, and not at the origin.
fn hide_unplaced_followers(
    followers: Query<(Entity, &FoundCurve), (With<Follower>, With<FollowsNamed>, Without<Follows>)>,
    mut tree: VisibilityTree,
) {
    for (follower, found) in &followers {
        if found.0.is_none() {
            tree.inherit(follower, false);
        }
    }
}

/// Has Bevy work out the visibility of entities that we may have hidden, and no longer
/// look after.
fn refresh_released(
    placed: Query<Entity, (With<FoundCurve>, Added<Follows>)>,
    mut left_scene: RemovedComponents<SceneOf>,
    mut left_convoy: RemovedComponents<ConvoyOf>,
    mut left_flock: RemovedComponents<BoidOf>,
    mut gave_up: RemovedComponents<FollowsNamed>,
    mut visibilities: Query<&mut Visibility>,
) {
    let released = (placed.iter().chain(gave_up.read()))
        .chain(left_scene.read())
        .chain(left_convoy.read())
        .chain(left_flock.read());
    for entity in released {
        if let Ok(mut visibility) = visibilities.get_mut(entity) {
            visibility.set_changed();
        }
    }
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
    mut commands: Commands,
) {
    if owners.is_empty() && heirs.is_empty() {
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

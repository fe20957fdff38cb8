//! Which of our entities are shown. A scene's objects, a convoy's members and a flock's
//! boids inherit that from an owner whose children they are not.

use bevy::ecs::relationship::Relationship;
use bevy::ecs::system::SystemParam;
use bevy::prelude::*;
use bevy_camera::visibility::{InheritedVisibility, Visibility, VisibilitySystems};

use super::names::FoundCurve;
use super::transforms::MAX_DEPTH;
use super::{
    BoidOf, BoidState, ControlPoint, Convoy, ConvoyOf, CurveSceneRoot, CurveShape, CurveSystems,
    Flock, Follower, FollowerProgress, Follows, FollowsNamed, ManualTransform, PropOf,
    SceneObjects, SceneOf,
};

pub(super) fn plugin(app: &mut App) {
    // Owners come before what they own.
    let visibility = (
        inherit_visibility::<SceneOf>,
        hide_unplaced_followers,
        inherit_visibility::<ConvoyOf>,
        inherit_visibility::<BoidOf>,
        inherit_visibility::<PropOf>,
    );
    app.init_resource::<Latecomers>()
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
                give_ancestors_visibility.in_set(CurveSystems::MoveBoids),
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
    parents: Query<
        (),
        Or<(
            With<ControlPoint>,
            With<Follower>,
            With<BoidState>,
            With<PropOf>,
        )>,
    >,
    mut commands: Commands,
) {
    if parents.contains(added.entity) {
        commands
            .entity(added.entity)
            .try_insert_if_new(Visibility::Inherited);
    }
}

/// What has a [`Visibility`] because we require one.
type Shown = Or<(
    With<CurveSceneRoot>,
    With<SceneObjects>,
    With<CurveShape>,
    With<Convoy>,
    With<Flock>,
)>;

/// A game may put those under a bare [`Transform`], of which Bevy would warn (B0004).
fn give_ancestors_visibility(
    attached: Query<&ChildOf, (Shown, Or<(Changed<ChildOf>, Added<Visibility>)>)>,
    bare: Query<Option<&ChildOf>, Without<Visibility>>,
    mut commands: Commands,
) {
    for link in &attached {
        let parent_of = |&entity: &Entity| Some(bare.get(entity).ok()??.parent());
        let ancestors = std::iter::successors(Some(link.parent()), parent_of).take(MAX_DEPTH);
        for ancestor in ancestors.filter(|&it| bare.contains(it)) {
            commands
                .entity(ancestor)
                .try_insert_if_new(Visibility::Inherited);
        }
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
    owners: Query<Entity, With<R::RelationshipTarget>>,
    mut tree: VisibilityTree,
    mut any_was_hidden: Local<bool>,
) {
    // With every owner shown, what Bevy has propagated is right.
    let any_is_hidden = owners.iter().any(|owner| !tree.is_visible(owner));
    if !std::mem::replace(&mut *any_was_hidden, any_is_hidden) && !any_is_hidden {
        return;
    }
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

/// Followers that were spawned too late in this frame to be placed, as by an observer.
#[derive(Resource, Default)]
struct Latecomers(Vec<Entity>);

/// Until it is put on its curve, a follower is nowhere, and not at the origin.
fn hide_unplaced_followers(
    waiting: Query<(Entity, &FoundCurve), (With<Follower>, With<FollowsNamed>, Without<Follows>)>,
    new: Query<
        (Entity, &FollowerProgress),
        (
            Added<Follower>,
            With<Follows>,
            With<Visibility>,
            Without<Convoy>,
            Without<ManualTransform>,
        ),
    >,
    mut latecomers: ResMut<Latecomers>,
    mut tree: VisibilityTree,
) {
    for (follower, found) in &waiting {
        if found.0.is_none() {
            tree.inherit(follower, false);
        }
    }
    for (follower, progress) in &new {
        if !progress.is_placed() {
            tree.inherit(follower, false);
            latecomers.0.push(follower);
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
    mut latecomers: ResMut<Latecomers>,
    mut visibilities: Query<&mut Visibility>,
) {
    let released = (placed.iter().chain(gave_up.read()))
        .chain(latecomers.0.drain(..))
        .chain(left_scene.read())
        .chain(left_convoy.read())
        .chain(left_flock.read());
    for entity in released {
        if let Ok(mut visibility) = visibilities.get_mut(entity) {
            visibility.set_changed();
        }
    }
}

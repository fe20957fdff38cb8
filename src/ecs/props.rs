//! Props as entities, which stand along a curve and follow its edits.

use bevy::math::DVec2;
use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::art::reflect_as_component;
use super::convoy::despawn_members;
use super::saved::Emptied;
use super::sharing::Sharing;
use super::transforms::PlaneToLocal;
use super::{CurvePath, CurveSystems, Follows, Look};
use crate::formats::{Artwork, usual_z};
use crate::motion::{PropPose, Props};
use crate::properties::Properties;

/// Each of a row's props is a little above the last, within this much, so that those which
/// overlap keep their order.
const ROW_DEPTH: f32 = 0.01;

pub(super) fn plugin(app: &mut App) {
    let systems = (
        spawn_props,
        place_props,
        (
            share_with_props::<Look>,
            share_with_props::<Artwork>,
            share_with_props::<Properties>,
        ),
    );
    app.register_required_components::<Props, SpawnedProps>()
        .register_required_components::<Props, Visibility>()
        .register_type::<PropOf>()
        .register_type::<PropList>()
        .add_plugins((
            reflect_as_component::<Props>,
            reflect_as_component::<PropPose>,
        ))
        .add_observer(despawn_props)
        .add_systems(PostUpdate, systems.chain().in_set(CurveSystems::Muster));
}

/// The entity with [`Props`] that a prop belongs to. Observe its `Add` to dress each.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[require(Transform)]
#[relationship(relationship_target = PropList)]
pub struct PropOf(Entity);

impl PropOf {
    /// The entity of its row.
    pub fn row(self) -> Entity {
        self.0
    }
}

/// A row's props, from the curve's start. One that a game despawns leaves a gap.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = PropOf, linked_spawn)]
pub struct PropList(Vec<Entity>);

/// How many props a row has had spawned, gaps included. A saved game doesn't hold it.
#[derive(Component, Default)]
struct SpawnedProps(Option<usize>);

type Row = (
    Entity,
    Ref<'static, Props>,
    Ref<'static, Follows>,
    Option<&'static PropList>,
);

/// Adds props at the end of each row that has grown, or takes them from there.
fn spawn_props(
    mut rows: Query<(Row, &mut SpawnedProps, Has<Emptied>)>,
    paths: Query<Ref<CurvePath>>,
    poses: Query<&PropPose>,
    mut commands: Commands,
) {
    let mut total: usize = rows.iter().filter_map(|(_, spawned, _)| spawned.0).sum();
    for ((row, props, follows, list), mut spawned, is_emptied) in &mut rows {
        let Ok(path) = paths.get(follows.0) else {
            continue;
        };
        if !(props.is_changed() || follows.is_changed() || path.is_changed()) {
            continue;
        }
        let list = list.map_or(&[][..], |list| &list.0);
        total -= spawned.0.unwrap_or(0);
        let wanted = props.count(&path);
        let count = wanted.min(Props::LIMIT.saturating_sub(total));
        total += count;
        if count < wanted {
            warn_once!(
                "props past the limit of {} in all are left out",
                Props::LIMIT
            );
        }
        let is_loaded = is_emptied || !list.is_empty();
        let old_count = spawned.0.unwrap_or(if is_loaded { count } else { 0 });
        spawned.0 = Some(count);

        // From the end, where Bevy starts its search of the list.
        let is_surplus = |prop: &&Entity| poses.get(**prop).is_ok_and(|pose| pose.index >= count);
        for &surplus in list.iter().rev().take_while(is_surplus) {
            commands.entity(surplus).try_despawn();
        }
        let new_prop = |index| {
            let pose = props.pose(&path, index);
            (
                PropOf(row),
                pose,
                Transform::from_scale(Vec3::splat(pose.scale as f32)),
            )
        };
        commands.spawn_batch((old_count..count).map(new_prop).collect::<Vec<_>>());
    }
}

fn place_props(
    rows: Query<(Ref<Props>, Ref<Follows>, Ref<PropList>, Option<Ref<Look>>)>,
    paths: Query<Ref<CurvePath>>,
    mut placed: Query<(&mut PropPose, &mut Transform)>,
) {
    for (props, follows, list, look) in &rows {
        let Ok(path) = paths.get(follows.0) else {
            continue;
        };
        let is_restyled = props.is_changed() || look.as_ref().is_some_and(Ref::is_changed);
        if !(is_restyled || follows.is_changed() || path.is_changed() || list.is_changed()) {
            continue;
        }
        let to_world = PlaneToLocal::without_parent(path.plane());
        let depth = look.map_or(usual_z::PROPS, |look| look.z_or(usual_z::PROPS));
        let count = props.count(&path).min(Props::LIMIT) as f32;
        let mut row = placed.iter_many_mut(&list.0);
        while let Some((mut pose, mut transform)) = row.fetch_next() {
            let new = props.pose(&path, pose.index);
            // Only then, since a game may have scaled it to fit a model.
            if new.scale != pose.scale {
                transform.scale = Vec3::splat(new.scale as f32);
            }
            let z = depth + ROW_DEPTH * pose.index as f32 / count;
            if !path.plane().is_tilted() && transform.translation.z != z {
                transform.translation.z = z;
            }
            to_world.set_pose(
                &mut transform,
                new.position,
                Some(DVec2::from_angle(new.angle)),
            );
            pose.set_if_neq(new);
        }
    }
}

/// Has props get, change and lose a `C` with their row. A new one keeps a game's own.
fn share_with_props<C: Component + Clone>(
    rows: Query<(Ref<PropList>, Option<Ref<C>>)>,
    lacking: Query<Entity, (Added<PropOf>, Without<C>)>,
    mut sharing: Sharing<PropList, C>,
) {
    for (list, component) in &rows {
        let Some(component) = component else { continue };
        if component.is_changed() && !list.is_added() {
            sharing.copy_to(list.iter(), &component);
        } else if list.is_changed() {
            sharing.copy_to(lacking.iter_many(&list.0), &component);
        }
    }
    sharing.pass_on_removals();
}

fn despawn_props(removed: On<Remove, Props>, mut commands: Commands) {
    let despawn = |mut row: EntityWorldMut| {
        row.remove::<SpawnedProps>();
        despawn_members::<PropList>(&mut row);
    };
    commands.entity(removed.entity).queue_silenced(despawn);
}

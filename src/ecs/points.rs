//! Control points as entities, with a two-way binding to their curve's shape.

use std::cmp::Reverse;

use bevy::ecs::entity::EntityHashSet;
use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::dirty::{DirtyAnchors, find_dirty_anchors};
use super::{CurveShape, CurveSystems};
use crate::geometry::{Curve, MAX_COORDINATE, PointId, check_range};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<ControlPoint>()
        .register_type::<ControlPointOf>()
        .register_type::<ControlPoints>()
        .init_resource::<DespawnedPoints>()
        .add_observer(record_despawned_point)
        .add_systems(
            PostUpdate,
            (
                (
                    add_missing_transforms,
                    read_moved_points,
                    remove_despawned_points,
                )
                    .chain()
                    .in_set(CurveSystems::ReadPoints),
                (find_dirty_anchors, write_points)
                    .chain()
                    .in_set(CurveSystems::WritePoints),
            ),
        );
}

/// A curve with more anchors than this is *packed*: it has no entities for its points.
pub const MAX_UNPACKED_ANCHORS: usize = 20_000;

/// A dirty anchor's points are found by binary search only if the curve has more than
/// this many points for each such anchor. Otherwise one pass over all of them will do.
const POINTS_PER_SEARCH: usize = 64;

/// The id of a point that reflection has inserted with only a position.
const UNKNOWN_ID: PointId = PointId::Anchor(usize::MAX);

/// One control point of a curve, which spawns it.
///
/// Writing [`Self::position`] or the entity's [`Transform`] reshapes the curve and
/// keeps its joins. Despawning the entity removes the point. Reflection may insert one
/// that has only a `position` in place of another, which moves that point.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug)]
pub struct ControlPoint {
    /// Where it is, in its curve's space. The transform mirrors this in `f32`.
    pub position: DVec2,
    /// Where the curve last put it, which tells a game's writes from the curve's own.
    #[reflect(default)]
    last_synced: DVec2,
    #[reflect(default = "unknown_id")]
    id: PointId,
}

fn unknown_id() -> PointId {
    UNKNOWN_ID
}

/// Equality by which a NaN equals itself, or a point that has one would count as moved
/// in every frame.
fn is_same(a: DVec2, b: DVec2) -> bool {
    (a.cmpeq(b) | (a.is_nan_mask() & b.is_nan_mask())).all()
}

impl ControlPoint {
    /// Which point of its curve this is. It changes when points before it come or go.
    pub fn id(&self) -> PointId {
        self.id
    }

    /// The point as its curve has it.
    fn synced(id: PointId, position: DVec2) -> Self {
        Self {
            position,
            last_synced: position,
            id,
        }
    }

    /// Where a game has moved it since the last sync, if it has. A written position
    /// wins over a written transform, which is less precise.
    fn written_position(&self, transform: &Transform) -> Option<DVec2> {
        if !is_same(self.position, self.last_synced) {
            return Some(self.position);
        }
        let translation = transform.translation.truncate().as_dvec2();
        let synced = self.last_synced.as_vec2().as_dvec2();
        (!is_same(translation, synced)).then_some(translation)
    }
}

/// The curve that a [`ControlPoint`] belongs to.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = ControlPoints)]
pub struct ControlPointOf(Entity);

impl ControlPointOf {
    /// The curve's entity.
    pub fn curve(self) -> Entity {
        self.0
    }
}

/// A curve's control points, in the order of [`Curve::points`].
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = ControlPointOf, linked_spawn)]
pub struct ControlPoints(Vec<Entity>);

/// Points that a game despawned, with their curves.
#[derive(Resource, Default)]
struct DespawnedPoints(Vec<(Entity, PointId)>);

fn record_despawned_point(
    despawn: On<Despawn, ControlPoint>,
    points: Query<(&ControlPoint, &ControlPointOf)>,
    mut despawned: ResMut<DespawnedPoints>,
) {
    if let Ok((point, &ControlPointOf(curve))) = points.get(despawn.entity) {
        despawned.0.push((curve, point.id));
    }
}

fn remove_despawned_points(
    mut despawned: ResMut<DespawnedPoints>,
    mut curves: Query<(&mut CurveShape, &mut DirtyAnchors)>,
) {
    // A removal renumbers what follows it. So the last go first, and a knot's handles
    // before the knot.
    despawned
        .0
        .sort_by_key(|&(_, id)| Reverse((id.anchor(), id)));
    for (curve, id) in despawned.0.drain(..) {
        if let Ok((mut shape, mut dirty)) = curves.get_mut(curve) {
            dirty.mark_all();
            shape.remove_point(id);
        }
    }
}

/// A saved game may leave them out. As a required component, a transform would start at
/// the origin, and count as a move.
fn add_missing_transforms(
    points: Query<(Entity, &ControlPoint), Without<Transform>>,
    mut commands: Commands,
) {
    for (entity, point) in &points {
        let translation = point.last_synced.as_vec2().extend(0.0);
        commands
            .entity(entity)
            .try_insert(Transform::from_translation(translation));
    }
}

type PointChanged = Or<(Changed<ControlPoint>, Changed<Transform>)>;

/// Reshapes curves to match the points that a game has moved.
fn read_moved_points(
    mut points: Query<(&mut ControlPoint, &Transform, &ControlPointOf), PointChanged>,
    mut curves: Query<(&mut CurveShape, &mut DirtyAnchors)>,
    lists: Query<(Entity, &ControlPoints)>,
) {
    let mut moves = Vec::new();
    let mut with_unknown_ids = EntityHashSet::new();
    for (point, transform, &ControlPointOf(curve)) in &points {
        if point.id == UNKNOWN_ID {
            with_unknown_ids.insert(curve);
        } else if let Some(position) = point.written_position(transform) {
            moves.push((curve, point.id, position));
        }
    }
    // A point's place in its curve's list tells which it is.
    for (curve, listed) in lists.iter_many(&with_unknown_ids) {
        let Ok((shape, _)) = curves.get(curve) else {
            continue;
        };
        for (entity, (id, position)) in listed.iter().zip(shape.points()) {
            if let Ok((mut point, transform, _)) = points.get_mut(entity)
                && point.id == UNKNOWN_ID
            {
                point.id = id;
                point.last_synced = position;
                moves.extend(point.written_position(transform).map(|to| (curve, id, to)));
            }
        }
    }
    // Moving a knot moves its handles. Knots go first, so that a handle that was
    // written too ends up where it was put.
    moves.sort_by_key(|&(_, id, _)| id);
    for (curve, id, position) in moves {
        let Ok((mut shape, mut dirty)) = curves.get_mut(curve) else {
            continue;
        };
        if shape.point(id).is_some() {
            dirty.mark(id.anchor());
        } else {
            dirty.mark_all();
        }
        match check_range(position, MAX_COORDINATE) {
            Ok(()) => shape.move_point(id, position),
            Err(error) => {
                warn!("a control point of curve {curve} is put back: {error}");
                // This makes `write_points` put it back.
                shape.set_changed();
            }
        }
    }
}

type Points<'w, 's> = Query<'w, 's, (&'static mut ControlPoint, &'static mut Transform)>;

/// Moves, spawns and despawns point entities to match each curve that changed.
fn write_points(
    mut curves: Query<
        (
            Entity,
            Ref<CurveShape>,
            &mut DirtyAnchors,
            Option<&ControlPoints>,
        ),
        Changed<CurveShape>,
    >,
    mut points: Points,
    mut commands: Commands,
) {
    for (curve, shape, mut dirty, entities) in &mut curves {
        let entities = entities.map_or(&[][..], |entities| &entities.0);
        if shape.anchor_count() > MAX_UNPACKED_ANCHORS {
            // From the end, where Bevy starts its search of the list of points.
            for &point in entities.iter().rev() {
                despawn_point(point, &mut commands);
            }
            continue;
        }
        if let Some(anchors) = dirty.get(&shape)
            && POINTS_PER_SEARCH * anchors.len() < entities.len()
            && let Some(found) = entities_of_anchors(&points, entities, &shape, anchors)
        {
            // A few anchors moved, as in a drag.
            for (&anchor, own) in anchors.iter().zip(found) {
                sync_points(&mut points, own, shape.points_of(anchor));
            }
        } else if ids_match(&points, entities, shape.points()) {
            // Any point may have moved, but none came or went.
            sync_points(&mut points, entities, shape.points());
        } else {
            let old: Vec<_> = entities
                .iter()
                .filter_map(|&entity| Some((entity, points.get(entity).ok()?.0)))
                .collect();
            let entities = reconcile_entities(curve, &shape, &old, &mut commands);
            sync_points(&mut points, &entities, shape.points());
        }
    }
}

fn id_of(points: &Points, entity: Entity) -> Option<PointId> {
    points.get(entity).ok().map(|(point, _)| point.id)
}

/// The entities of each anchor and its handles, by binary search of the curve's
/// `entities`. It is `None` if one of the `anchors` has gained or lost a point.
fn entities_of_anchors<'a>(
    points: &Points,
    entities: &'a [Entity],
    shape: &Curve,
    anchors: &[usize],
) -> Option<Vec<&'a [Entity]>> {
    let first_index = |anchor: usize| {
        entities
            .partition_point(|&entity| id_of(points, entity).is_some_and(|id| id.anchor() < anchor))
    };
    let entities_of = |&anchor: &usize| {
        let own = entities.get(first_index(anchor)..first_index(anchor + 1))?;
        ids_match(points, own, shape.points_of(anchor)).then_some(own)
    };
    anchors.iter().map(entities_of).collect()
}

/// Whether these entities are those of the `wanted` points, in order.
fn ids_match(
    points: &Points,
    entities: &[Entity],
    wanted: impl Iterator<Item = (PointId, DVec2)>,
) -> bool {
    let ids = entities.iter().map(|&entity| id_of(points, entity));
    ids.eq(wanted.map(|(id, _)| Some(id)))
}

/// Writes the `wanted` points to these entities. Only what differs is marked as
/// changed.
fn sync_points(
    points: &mut Points,
    entities: &[Entity],
    wanted: impl Iterator<Item = (PointId, DVec2)>,
) {
    for (&entity, (id, position)) in entities.iter().zip(wanted) {
        // One whose spawn is still queued has the right values already.
        let Ok((mut point, transform)) = points.get_mut(entity) else {
            continue;
        };
        let is_synced = is_same(point.position, position) && is_same(point.last_synced, position);
        if point.id != id || !is_synced {
            *point = ControlPoint::synced(id, position);
        }
        let translation = position.as_vec2().extend(transform.translation.z);
        transform
            .map_unchanged(|transform| &mut transform.translation)
            .set_if_neq(translation);
    }
}

/// Spawns and despawns entities for a curve whose list of points changed, and returns
/// the new list. A point that is still there keeps its entity, and with it whatever a
/// game has added.
fn reconcile_entities(
    curve: Entity,
    shape: &Curve,
    old: &[(Entity, &ControlPoint)],
    commands: &mut Commands,
) -> Vec<Entity> {
    let new_indices = new_anchor_indices(shape, old);
    let mut kept = HashMap::new();
    for &(entity, point) in old {
        let new_id = new_indices
            .get(&point.id.anchor())
            .map(|&anchor| point.id.with_anchor(anchor));
        if let Some(id) = new_id
            && shape.point(id).is_some()
            && !kept.contains_key(&id)
        {
            kept.insert(id, entity);
        } else {
            despawn_point(entity, commands);
        }
    }
    let entity_for = |(id, position)| match kept.get(&id) {
        Some(&entity) => entity,
        None => spawn_point(curve, id, position, commands),
    };
    let entities: Vec<Entity> = shape.points().map(entity_for).collect();

    // Bevy adds new points to the end of the list, so it is put in order afterwards.
    let in_order = entities.clone();
    commands.queue(move |world: &mut World| {
        if let Some(mut points) = world.get_mut::<ControlPoints>(curve) {
            points.0 = in_order;
        }
    });
    entities
}

/// Maps the old index of each anchor that `shape` still has to its new one.
fn new_anchor_indices(shape: &Curve, old: &[(Entity, &ControlPoint)]) -> HashMap<usize, usize> {
    let anchors = old
        .iter()
        .map(|&(_, point)| point)
        .filter(|point| matches!(point.id, PointId::Anchor(_)));
    let positions: Vec<_> = anchors.clone().map(|point| point.last_synced).collect();
    anchors
        .zip(shape.anchor_successors(&positions))
        .filter_map(|(point, new_index)| Some((point.id.anchor(), new_index?)))
        .collect()
}

fn spawn_point(curve: Entity, id: PointId, position: DVec2, commands: &mut Commands) -> Entity {
    let point = ControlPoint::synced(id, position);
    let transform = Transform::from_translation(position.as_vec2().extend(0.0));
    commands
        .spawn((point, transform, ControlPointOf(curve), ChildOf(curve)))
        .id()
}

/// Despawns a point that its curve no longer has. Its component goes first, so that
/// [`record_despawned_point`] doesn't take this for a game's edit.
fn despawn_point(point: Entity, commands: &mut Commands) {
    commands
        .entity(point)
        .try_remove::<ControlPoint>()
        .try_despawn();
}

//! Control points as entities, kept in step with their curve in both directions.

use bevy::math::DVec2;
use bevy::platform::collections::HashMap;
use bevy::prelude::*;

use super::edits::{Edits, find_edits};
use super::{CurveShape, CurveSystems};
use crate::geometry::{Curve, MAX_COORDINATE, PointId, check_range};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<ControlPoint>()
        .register_type::<ControlPointOf>()
        .register_type::<ControlPoints>()
        .init_resource::<LostPoints>()
        .add_observer(note_lost_point)
        .add_systems(
            PostUpdate,
            (
                (read_moved_points, remove_lost_points)
                    .chain()
                    .in_set(CurveSystems::ReadPoints),
                (find_edits, write_points)
                    .chain()
                    .in_set(CurveSystems::WritePoints),
            ),
        );
}

/// A curve with more anchors than this is *packed*: it has no entities for its points.
pub const MAX_UNPACKED_ANCHORS: usize = 20_000;

/// One control point of a curve, which spawns it.
///
/// Writing [`Self::position`] or the entity's [`Transform`] reshapes the curve and
/// keeps its joins. Despawning the entity removes the point.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, from_reflect = false)]
pub struct ControlPoint {
    /// Where it is, in its curve's space. The transform mirrors this in `f32`.
    pub position: DVec2,
    /// Where the curve last put it, which tells a game's writes from the curve's own.
    #[reflect(ignore)]
    mirrored: DVec2,
    #[reflect(ignore)]
    id: PointId,
}

impl ControlPoint {
    /// Which point of its curve this is. It changes when points before it come or go.
    pub fn id(&self) -> PointId {
        self.id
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
struct LostPoints(Vec<(Entity, PointId)>);

fn note_lost_point(
    despawn: On<Despawn, ControlPoint>,
    points: Query<(&ControlPoint, &ControlPointOf)>,
    mut lost: ResMut<LostPoints>,
) {
    if let Ok((point, of)) = points.get(despawn.entity) {
        lost.0.push((of.0, point.id));
    }
}

fn remove_lost_points(
    mut lost: ResMut<LostPoints>,
    mut curves: Query<(&mut CurveShape, &mut Edits)>,
) {
    // Last first, and a knot's own points before the knot, so that each id is still
    // true in its turn.
    lost.0
        .sort_by_key(|&(_, id)| std::cmp::Reverse((id.anchor(), id)));
    for (curve, id) in lost.0.drain(..) {
        if let Ok((mut shape, mut edits)) = curves.get_mut(curve) {
            edits.forget();
            shape.remove_point(id);
        }
    }
}

type Touched = Or<(Changed<ControlPoint>, Changed<Transform>)>;

fn read_moved_points(
    points: Query<(&ControlPoint, &Transform, &ControlPointOf), Touched>,
    mut curves: Query<(&mut CurveShape, &mut Edits)>,
) {
    let written = |(point, transform, of): (&ControlPoint, &Transform, &ControlPointOf)| {
        let translation = transform.translation.truncate();
        let to = if point.position != point.mirrored {
            point.position
        } else {
            (translation != point.mirrored.as_vec2()).then_some(translation.as_dvec2())?
        };
        Some((of.0, point.id, to))
    };
    let mut moves: Vec<_> = points.iter().filter_map(written).collect();
    // Knots carry their handles, so they go first, and a handle that was written too
    // has the last word.
    moves.sort_by_key(|&(_, id, _)| id);
    for (curve, id, to) in moves {
        let Ok((mut shape, mut edits)) = curves.get_mut(curve) else {
            continue;
        };
        edits.suspect(id.anchor());
        match check_range(to, MAX_COORDINATE) {
            Ok(()) => shape.move_point(id, to),
            Err(error) => {
                warn!("a control point of curve {curve} is put back: {error}");
                shape.set_changed();
            }
        }
    }
}

type Points<'w, 's> = Query<'w, 's, (&'static mut ControlPoint, &'static mut Transform)>;

fn write_points(
    mut curves: Query<
        (Entity, Ref<CurveShape>, &mut Edits, Option<&ControlPoints>),
        Changed<CurveShape>,
    >,
    mut points: Points,
    mut commands: Commands,
) {
    for (curve, shape, mut edits, listed) in &mut curves {
        let listed = listed.map_or(&[][..], |listed| &listed[..]);
        if shape.anchor_count() > MAX_UNPACKED_ANCHORS {
            listed
                .iter()
                .rev()
                .for_each(|&point| retire(point, &mut commands));
            continue;
        }
        let owners = |anchors: &[usize]| -> Option<Vec<_>> {
            let owned = |&anchor: &usize| {
                let starts = |anchor| {
                    listed.partition_point(|&entity| {
                        id_of(&points, entity).is_some_and(|id| id.anchor() < anchor)
                    })
                };
                let own = listed.get(starts(anchor)..starts(anchor + 1))?;
                are_listed(&points, own, shape.points_of(anchor)).then_some((anchor, own))
            };
            anchors.iter().map(owned).collect()
        };
        if let Some(owners) = edits
            .anchors(&shape)
            .filter(|anchors| 64 * anchors.len() < listed.len())
            .and_then(owners)
        {
            owners
                .into_iter()
                .for_each(|(anchor, own)| mirror(&mut points, own, shape.points_of(anchor)));
        } else if are_listed(&points, listed, shape.points()) {
            mirror(&mut points, listed, shape.points());
        } else {
            let old = listed
                .iter()
                .filter_map(|&entity| Some((entity, points.get(entity).ok()?.0)));
            let relisted = relist(curve, &shape, &old.collect::<Vec<_>>(), &mut commands);
            mirror(&mut points, &relisted, shape.points());
        }
    }
}

fn id_of(points: &Points, entity: Entity) -> Option<PointId> {
    points.get(entity).ok().map(|(point, _)| point.id)
}

/// Whether these entities are those of the `wanted` points.
fn are_listed(
    points: &Points,
    entities: &[Entity],
    wanted: impl Iterator<Item = (PointId, DVec2)>,
) -> bool {
    entities
        .iter()
        .map(|&entity| id_of(points, entity))
        .eq(wanted.map(|(id, _)| Some(id)))
}

fn mirror(
    points: &mut Points,
    entities: &[Entity],
    wanted: impl Iterator<Item = (PointId, DVec2)>,
) {
    for (&entity, (id, position)) in entities.iter().zip(wanted) {
        let Ok((mut point, transform)) = points.get_mut(entity) else {
            continue;
        };
        if (point.id, point.position, point.mirrored) != (id, position, position) {
            *point = ControlPoint {
                position,
                mirrored: position,
                id,
            };
        }
        let translation = position.as_vec2().extend(transform.translation.z);
        transform
            .map_unchanged(|transform| &mut transform.translation)
            .set_if_neq(translation);
    }
}

/// The entities for a curve whose list of points changed. A point that is still there
/// keeps its entity, and with it whatever a game hung on it.
fn relist(
    curve: Entity,
    shape: &Curve,
    old: &[(Entity, &ControlPoint)],
    commands: &mut Commands,
) -> Vec<Entity> {
    let old_anchors: Vec<_> = old
        .iter()
        .filter(|(_, point)| matches!(point.id, PointId::Anchor(_)))
        .collect();
    let successors = shape.anchor_successors(
        &old_anchors
            .iter()
            .map(|(_, point)| point.mirrored)
            .collect::<Vec<_>>(),
    );
    let renumbered: HashMap<usize, usize> = old_anchors
        .iter()
        .zip(successors)
        .filter_map(|((_, point), to)| Some((point.id.anchor(), to?)))
        .collect();
    let mut kept = HashMap::new();
    for &(entity, point) in old {
        let id = renumbered
            .get(&point.id.anchor())
            .map(|&anchor| point.id.with_anchor(anchor));
        match id.filter(|&id| shape.point(id).is_some()) {
            Some(id) => drop(kept.insert(id, entity)),
            None => retire(entity, commands),
        }
    }
    let entity_for = |(id, position): (PointId, DVec2)| {
        kept.get(&id).copied().unwrap_or_else(|| {
            let transform = Transform::from_translation(position.as_vec2().extend(0.0));
            let point = ControlPoint {
                position,
                mirrored: position,
                id,
            };
            commands
                .spawn((point, transform, ControlPointOf(curve), ChildOf(curve)))
                .id()
        })
    };
    let listed: Vec<Entity> = shape.points().map(entity_for).collect();
    let order = listed.clone();
    commands.queue(move |world: &mut World| {
        if let Some(mut points) = world.get_mut::<ControlPoints>(curve) {
            points.0 = order;
        }
    });
    listed
}

/// Despawns a point that its curve no longer has. Without its component it doesn't
/// count as lost.
fn retire(point: Entity, commands: &mut Commands) {
    commands
        .entity(point)
        .try_remove::<ControlPoint>()
        .try_despawn();
}

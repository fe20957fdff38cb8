//! Curve entities, and rebuilding their paths when they change.

use bevy::ecs::entity::EntityHashSet;
use bevy::math::DAffine2;
use bevy::prelude::*;

use super::CurveSystems;
use super::edits::Edits;
use super::space::Spaces;
use crate::geometry::{Curve, CurveError, Path, Reshape};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveShape>()
        .register_type::<CurvePath>()
        .register_type::<Follows>()
        .register_type::<FollowedBy>()
        .init_resource::<Rebuilds>()
        .add_systems(PostUpdate, rebuild_paths.in_set(CurveSystems::Rebuild));
}

/// Makes an entity a curve. It gets a [`CurvePath`], and a child for each
/// [control point](super::ControlPoint). Coordinates are in the entity's own space.
#[derive(Component, Clone, Debug, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(opaque, Component, Clone, Debug, PartialEq)]
#[require(Transform, super::CurveCues, Edits)]
pub struct CurveShape(pub Curve);

impl CurveShape {
    /// The shape of a [`Curve`], or of any of its kinds.
    pub fn new(curve: impl Into<Curve>) -> Self {
        Self(curve.into())
    }
}

/// A curve's measured [`Path`] in world space. Ask it for a point at a distance, or the
/// nearest one.
///
/// It is there from the end of the curve's first frame, for as long as the curve has a
/// point.
#[derive(Component, Clone, Debug, Deref, Reflect)]
#[reflect(opaque, Component, Clone, Debug)]
pub struct CurvePath {
    #[deref]
    path: Path,
    to_world: DAffine2,
    reshape: Option<Reshape>,
}

impl CurvePath {
    /// The map from the curve's own space to the world's.
    pub fn to_world(&self) -> DAffine2 {
        self.to_world
    }

    /// How the path changed, if it did in this frame.
    pub(super) fn reshape(&self) -> Option<&Reshape> {
        self.reshape.as_ref()
    }
}

/// Ties a [`Follower`](super::Follower) or a [`Flock`](super::Flock) to its curve. If
/// the curve is despawned, a follower stays where it is and a flock flies free.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = FollowedBy)]
pub struct Follows(pub Entity);

/// The followers and flocks of a curve, as a set so that one of a crowd can leave
/// without a search.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = Follows)]
pub struct FollowedBy(EntityHashSet);

/// How much was measured again in this frame.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rebuilds {
    /// Curves whose path changed.
    pub curves: usize,
    /// The segments of those that changed.
    pub segments: usize,
}

fn rebuild_paths(
    shapes: Query<(
        Entity,
        Ref<CurveShape>,
        Ref<Transform>,
        Option<Ref<ChildOf>>,
    )>,
    mut paths: Query<(NameOrEntity, &mut Edits, Option<&mut CurvePath>)>,
    spaces: Spaces,
    mut orphaned: RemovedComponents<ChildOf>,
    mut reshaped: Local<Vec<Entity>>,
    mut rebuilds: ResMut<Rebuilds>,
    mut commands: Commands,
) {
    *rebuilds = Rebuilds::default();
    for entity in reshaped.drain(..) {
        if let Ok((.., Some(mut built))) = paths.get_mut(entity) {
            built.bypass_change_detection().reshape = None;
        }
    }
    let any_orphaned = orphaned.read().count() > 0;
    // A scene's curves have one parent, so its ancestors are looked at once.
    let mut last_parent = (Entity::PLACEHOLDER, false);
    let mut has_moved = |parent: Entity| {
        if last_parent.0 != parent {
            last_parent = (parent, spaces.has_moved(parent));
        }
        last_parent.1
    };
    for (entity, shape, transform, parent) in &shapes {
        let is_stirred = shape.is_changed() || transform.is_changed() || any_orphaned;
        if !(is_stirred || parent.is_some_and(|up| up.is_changed() || has_moved(up.parent()))) {
            continue;
        }
        let Ok((name, mut edits, built)) = paths.get_mut(entity) else {
            continue;
        };
        let to_world = spaces.to_world(entity);
        let measured = match built {
            None if shape.is_changed() => shape.transformed_path(to_world).map(|path| {
                let segments = path.segments().len();
                commands.entity(entity).try_insert(CurvePath {
                    path,
                    to_world,
                    reshape: None,
                });
                segments
            }),
            None => continue,
            Some(built)
                if !shape.is_changed() && (to_world == built.to_world || !to_world.is_finite()) =>
            {
                continue;
            }
            Some(mut built) => {
                let quiet = built.bypass_change_detection();
                let reshape = match edits.anchors(&shape).filter(|_| to_world == quiet.to_world) {
                    Some(anchors) => quiet.path.reshape_near(&shape, to_world, anchors),
                    None => quiet.path.reshape(&shape, to_world),
                };
                quiet.to_world = to_world;
                reshaped.push(entity);
                reshape.map(|reshape| built.reshape.insert(reshape).measured_segments())
            }
        };
        match measured {
            Ok(segments) => {
                rebuilds.curves += 1;
                rebuilds.segments += segments;
                continue;
            }
            Err(CurveError::Empty) => drop(commands.entity(entity).try_remove::<CurvePath>()),
            Err(error) => warn!("curve {name} keeps its last good shape: {error}"),
        }
        edits.forget();
    }
}

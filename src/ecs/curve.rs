//! Curve entities, and rebuilding their paths when they change.

use bevy::ecs::entity::EntityHashSet;
use bevy::math::{DAffine2, DVec2};
use bevy::prelude::*;
use bevy_camera::visibility::Visibility;

use super::dirty::DirtyAnchors;
use super::transforms::WorldTransforms;
use super::{CurvePlane, CurveSystems, ExactPlane};
use crate::geometry::{Curve, CurveError, Path, Reshape, Spline};

pub(super) fn plugin(app: &mut App) {
    app.register_type::<CurveShape>()
        .register_type::<CurvePath>()
        .register_type::<ExactPlane>()
        .register_type::<Follows>()
        .register_type::<FollowedBy>()
        .init_resource::<Rebuilds>()
        .add_systems(
            PostUpdate,
            (retrace_equations, rebuild_paths)
                .chain()
                .in_set(CurveSystems::Rebuild),
        );
}

/// Makes an entity a curve. It gets a [`CurvePath`], and a child for each
/// [control point](super::ControlPoint). Coordinates are in the entity's own space.
///
/// Reflection reaches all its data: `.0.0.knots[1].at` is a spline's second knot. Such a
/// write moves nothing else, while one to a control point keeps the joins.
#[derive(Component, Clone, Debug, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[require(Transform, Visibility, super::CurveCues, super::FreeCues, DirtyAnchors)]
pub struct CurveShape(pub Curve);

impl CurveShape {
    /// The shape of a [`Curve`], of any of its kinds, or of Bevy's `CubicCurve`.
    pub fn new(curve: impl Into<Curve>) -> Self {
        Self(curve.into())
    }

    /// A smooth spline through `points`.
    pub fn through(points: impl IntoIterator<Item = Vec2>, closed: bool) -> Self {
        let points = points.into_iter().map(|point| point.as_dvec2());
        Self::new(Spline::through(points, closed))
    }
}

/// A curve's measured [`Path`] in world space, or in a 3D game on its [`CurvePlane`]. Ask
/// it for a point at a distance, or the nearest one. It is also one of Bevy's
/// `Curve<Vec2>`, by distance.
///
/// It is there from the end of the curve's first frame, for as long as the curve has a
/// point.
#[derive(Component, Clone, Debug, Deref, Reflect)]
#[reflect(opaque, Component, Clone, Debug)]
#[component(clone_behavior = Ignore)]
pub struct CurvePath {
    #[deref]
    path: Path,
    to_world: DAffine2,
    plane: CurvePlane,
    reshape: Option<Reshape>,
}

impl CurvePath {
    /// What a saved game's path is read as. The loader skips it.
    pub(super) fn stand_in() -> Result<Self, CurveError> {
        Ok(Self {
            path: Curve::Bezier(vec![DVec2::ZERO]).path()?,
            to_world: DAffine2::IDENTITY,
            plane: CurvePlane::XY,
            reshape: None,
        })
    }

    /// The map from the curve's own space to that of the path.
    pub fn to_world(&self) -> DAffine2 {
        self.to_world
    }

    /// The plane that the path's coordinates are on.
    pub fn plane(&self) -> CurvePlane {
        self.plane
    }

    /// The pose in the world at `distance`, with x along the path and z along the
    /// plane's normal.
    pub fn transform_at(&self, distance: f32) -> Transform {
        let heading = Quat::from_rotation_z(self.direction_at(distance).to_angle());
        Transform::from_translation(self.plane.to_world(self.point_at(distance)))
            .with_rotation(self.plane.rotation() * heading)
    }

    /// How the path changed, if it did in this frame.
    pub(super) fn reshape(&self) -> Option<&Reshape> {
        self.reshape.as_ref()
    }
}

/// Ties a [`Follower`](super::Follower), a [`Flock`](super::Flock) or a
/// [`CurveTracker`](super::CurveTracker) to its curve. If
/// the curve is despawned, a follower stays where it is and a flock flies free.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component)]
#[relationship(relationship_target = FollowedBy)]
pub struct Follows(pub Entity);

/// The followers and flocks of a curve, as a set so that one of many can be removed
/// without a search.
#[derive(Component, Debug, Deref, Reflect)]
#[reflect(Component)]
#[relationship_target(relationship = Follows)]
pub struct FollowedBy(EntityHashSet);

/// Statistics of how much was measured again in this frame.
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "RebuildStats")]
pub struct Rebuilds {
    /// Curves whose path changed.
    pub curves: usize,
    /// The segments of those that changed.
    pub segments: usize,
}

/// Reflection may have written their formulas.
fn retrace_equations(mut shapes: Query<&mut CurveShape, Changed<CurveShape>>) {
    for mut shape in &mut shapes {
        if let Curve::Equation(equation) = &mut shape.bypass_change_detection().0 {
            equation.retrace();
        }
    }
}

fn rebuild_paths(
    shapes: Query<(
        Entity,
        Ref<CurveShape>,
        Ref<Transform>,
        Option<Ref<ChildOf>>,
    )>,
    mut paths: Query<(NameOrEntity, &mut DirtyAnchors, Option<&mut CurvePath>)>,
    transforms: WorldTransforms,
    mut orphaned: RemovedComponents<ChildOf>,
    made_exact: Query<(), Added<ExactPlane>>,
    mut made_flat: RemovedComponents<ExactPlane>,
    mut reshaped: Local<Vec<Entity>>,
    mut rebuilds: ResMut<Rebuilds>,
    mut commands: Commands,
) {
    *rebuilds = Rebuilds::default();
    // A `Reshape` is good for one frame.
    for entity in reshaped.drain(..) {
        if let Ok((.., Some(mut path))) = paths.get_mut(entity) {
            path.bypass_change_detection().reshape = None;
        }
    }
    // Losing a parent leaves no change tick, and may have moved any curve below it.
    let any_may_have_moved =
        orphaned.read().count() + made_flat.read().count() > 0 || !made_exact.is_empty();
    let mut has_moved = memoized_has_moved(&transforms);
    for (entity, shape, transform, child_of) in &shapes {
        let may_be_stale = shape.is_changed()
            || transform.is_changed()
            || any_may_have_moved
            || child_of.is_some_and(|link| link.is_changed() || has_moved(link.parent()));
        if !may_be_stale {
            continue;
        }
        let Ok((name, mut dirty, path)) = paths.get_mut(entity) else {
            continue;
        };
        let (plane, to_world) = transforms.plane_of(entity);
        let is_displaced = |path: &CurvePath| {
            (plane, to_world) != (path.plane, path.to_world) && to_world.is_finite()
        };
        let measured_segments = match path {
            None if shape.is_changed() => {
                insert_path(commands.entity(entity), &shape, plane, to_world)
            }
            Some(path) if shape.is_changed() || is_displaced(&path) => {
                reshaped.push(entity);
                update_path(path, &shape, plane, to_world, &mut dirty)
            }
            _ => continue,
        };
        match measured_segments {
            Ok(segments) => {
                rebuilds.curves += 1;
                rebuilds.segments += segments;
                continue;
            }
            Err(CurveError::Empty) => {
                commands.entity(entity).try_remove::<CurvePath>();
            }
            Err(error) => warn!("curve {name} keeps its last good shape: {error}"),
        }
        // The path missed this change, so the next one can't be applied in part.
        dirty.mark_all();
    }
}

/// [`WorldTransforms::has_moved`], remembering its last answer. A scene's curves have
/// one parent, so its ancestors are looked at once.
fn memoized_has_moved(transforms: &WorldTransforms) -> impl FnMut(Entity) -> bool {
    let mut last_entity = Entity::PLACEHOLDER;
    let mut has_moved = false;
    move |entity| {
        if entity != last_entity {
            last_entity = entity;
            has_moved = transforms.has_moved(entity);
        }
        has_moved
    }
}

/// Gives a curve its first path, and returns how many segments were measured.
fn insert_path(
    mut curve: EntityCommands,
    shape: &CurveShape,
    plane: CurvePlane,
    to_world: DAffine2,
) -> Result<usize, CurveError> {
    let path = shape.transformed_path(to_world)?;
    let segments = path.segments().len();
    curve.try_insert(CurvePath {
        path,
        to_world,
        plane,
        reshape: None,
    });
    Ok(segments)
}

/// Brings a path up to date, and returns how many segments were measured.
fn update_path(
    mut component: Mut<CurvePath>,
    shape: &Ref<CurveShape>,
    plane: CurvePlane,
    to_world: DAffine2,
    dirty: &mut DirtyAnchors,
) -> Result<usize, CurveError> {
    // An error leaves the path as it was, so only success marks it as changed.
    let current = component.bypass_change_detection();
    let reshape = match dirty.get(shape) {
        Some(anchors) if to_world == current.to_world => {
            current.path.reshape_near(shape, to_world, anchors)
        }
        _ => current.path.reshape(shape, to_world),
    };
    current.to_world = to_world;
    let reshape = reshape?;
    let segments = reshape.measured_segments();
    component.plane = plane;
    component.reshape = Some(reshape);
    Ok(segments)
}

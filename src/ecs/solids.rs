//! Space curves and surfaces as entities. They are rebuilt only when what they are made
//! of changes.

use bevy::prelude::*;

use super::{CurveShape, CurveSystems};
use crate::geometry::{
    BezierPatch, CurveError, DVec3, Frame, FramedPath, Path, SpaceCurve, Surface, TriangleMesh,
};

pub(super) fn plugin(app: &mut App) {
    let systems = (rebuild_space_paths, tessellate_surfaces, advance_rides).chain();
    app.register_type::<SpaceShape>()
        .register_type::<SpacePath>()
        .register_type::<RideSpeed>()
        .register_type::<Ride>()
        .register_type::<SurfaceShape>()
        .register_type::<SurfaceMesh>()
        .add_systems(
            PostUpdate,
            systems
                .after(CurveSystems::Rebuild)
                .before(CurveSystems::Find),
        );
}

/// Makes an entity a space curve. It gets a [`SpacePath`].
#[derive(Component, Clone, Debug, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
pub struct SpaceShape(pub SpaceCurve);

/// A space curve's path and frames, in the curve's own coordinates.
#[derive(Component, Clone, Debug, Deref, Reflect)]
#[reflect(opaque, Component, Clone, Debug)]
#[component(clone_behavior = Ignore)]
pub struct SpacePath(FramedPath);

impl SpacePath {
    /// What a saved game's path is read as. The loader skips it.
    pub(super) fn stand_in() -> Result<Self, CurveError> {
        let point = SpaceCurve::new(default(), [DVec3::ZERO], false);
        Ok(Self(FramedPath::new(point.path()?)))
    }

    /// The path without its frames.
    // Through `Deref`, reflection's method of this name would be found first.
    pub fn path(&self) -> &Path<DVec3> {
        self.0.path()
    }
}

/// The speed of a space curve's follower, in units a second. See [`Ride`].
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component)]
#[require(Ride)]
#[doc(alias = "SpaceFollowerSpeed")]
pub struct RideSpeed(pub f64);

/// Where a space curve's follower is.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[non_exhaustive]
#[doc(alias = "SpaceFollower")]
pub struct Ride {
    /// The fraction of the curve's length that is behind it, from 0 to 1.
    #[doc(alias = "fraction")]
    pub share: f64,
    /// Its position, tangent, normal and binormal, once the curve is measured.
    pub frame: Option<Frame>,
}

/// Makes an entity a surface. It gets a [`SurfaceMesh`].
#[derive(Component, Clone, Debug, PartialEq, Deref, DerefMut, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[component(map_entities = map_curves)]
pub struct SurfaceShape(pub Surface<Entity>);

fn map_curves<M: EntityMapper>(shape: &mut SurfaceShape, mapper: &mut M) {
    match &mut shape.0 {
        Surface::Patches(_) => {}
        Surface::Revolved { profile, .. } => *profile = mapper.get_mapped(*profile),
        Surface::Swept { profile, along } => {
            *profile = mapper.get_mapped(*profile);
            *along = mapper.get_mapped(*along);
        }
    }
}

/// A surface's patches and triangles.
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(opaque, Component, Clone, Debug)]
#[component(clone_behavior = Ignore)]
#[non_exhaustive]
pub struct SurfaceMesh {
    /// The surface as Bézier patches.
    pub patches: Vec<BezierPatch>,
    /// Those as triangles.
    pub mesh: TriangleMesh,
}

impl SurfaceMesh {
    /// What a saved game's mesh is read as. The loader skips it.
    pub(super) fn stand_in() -> Result<Self, CurveError> {
        let (patches, mesh) = default();
        Ok(Self { patches, mesh })
    }
}

fn rebuild_space_paths(
    curves: Query<(Entity, NameOrEntity, &SpaceShape), Changed<SpaceShape>>,
    mut commands: Commands,
) {
    for (entity, name, shape) in &curves {
        match shape.0.path() {
            Ok(path) => {
                let framed = FramedPath::new(path);
                commands.entity(entity).try_insert(SpacePath(framed));
            }
            Err(error) => warn!("space curve {name} keeps its last good shape: {error}"),
        }
    }
}

fn tessellate_surfaces(
    surfaces: Query<(Entity, NameOrEntity, Ref<SurfaceShape>)>,
    profiles: Query<Ref<CurveShape>>,
    paths: Query<Ref<SpacePath>>,
    mut commands: Commands,
) {
    for (entity, name, shape) in &surfaces {
        let profile = shape.profile().and_then(|&curve| profiles.get(curve).ok());
        let along = shape.along().and_then(|&curve| paths.get(curve).ok());
        let is_stale = shape.is_changed()
            || profile.as_ref().is_some_and(Ref::is_changed)
            || along.as_ref().is_some_and(Ref::is_changed);
        if !is_stale {
            continue;
        }
        // Not its `CurvePath`, which is in world space.
        let profile = profile.and_then(|profile| profile.0.path().ok());
        let along = along.as_deref().map(|along| &along.0);
        match shape.patches(profile.as_ref(), along) {
            Ok(patches) => {
                let mesh = TriangleMesh::new(&patches);
                commands
                    .entity(entity)
                    .try_insert(SurfaceMesh { patches, mesh });
            }
            Err(error) => warn!("surface {name} keeps its last good shape: {error}"),
        }
    }
}

fn advance_rides(mut rides: Query<(Ref<SpacePath>, &RideSpeed, &mut Ride)>, time: Res<Time>) {
    for (framed, speed, mut ride) in &mut rides {
        let step = speed.0 * time.delta_secs_f64();
        if step == 0.0 && !ride.is_changed() && !framed.is_changed() {
            continue;
        }
        let path = framed.path();
        let fraction = (ride.share + step / path.length()).rem_euclid(1.0);
        // The path may have no length.
        ride.share = if fraction.is_finite() { fraction } else { 0.0 };
        let place = path.at_distance(ride.share * path.length());
        ride.frame = Some(framed.at(place.t()));
    }
}

//! `curveyard::ecs`, and the impls that the `ecs` feature adds to other modules' types.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::hash::Hash;
use std::ops::{Deref, DerefMut};
use std::time::Duration;

use bevy::ecs::component::{Immutable, Mutable};
use bevy::ecs::entity::EntityHashSet;
use bevy::ecs::relationship::{Relationship, RelationshipTarget};
use bevy::ecs::system::{ReadOnlySystemParam, SystemParam};
use bevy::prelude::{
    Asset, Color, Component, EaseFunction, Entity, FromReflect, Handle, Message, Plugin, Reflect,
    Resource, Struct, SystemSet, TupleStruct, TypePath, World,
};
use bevy::reflect::enums::Enum;
use bevy::reflect::{GetTypeRegistration, PartialReflect, Typed};
use curveyard::ecs::{
    BoidOf, BoidState, Boids, ControlPoint, ControlPointOf, ControlPoints, Convoy, ConvoyMembers,
    ConvoyOf, CurveCues, CurvePath, CurvePlugin, CurveScene, CurveSceneRoot, CurveShape,
    CurveSystems, Curves, FIXED_STEP, Flock, FlockPointer, FollowedBy, Follower, FollowerEvent,
    FollowerProgress, Follows, FollowsNamed, Look, MAX_UNPACKED_ANCHORS, Rebuilds, Ride, RideSpeed,
    SceneObjects, SceneOf, Seek, SpacePath, SpaceShape, SurfaceMesh, SurfaceShape, apply_scene,
    snapshot_scene,
};
use curveyard::flocking::{Arena, Boid, Obstacle, Rules};
use curveyard::formats::{Art, Scene};
use curveyard::geometry::{
    BezierPatch, Curve, Frame, FramedPath, Path, PointId, SpaceCurve, Surface, TriangleMesh,
};
use curveyard::motion::{Cue, Cues, Easing, Measure, Milestone, Motion, Repeat, Timing};
use glam::{DAffine2, DVec2, DVec3};

use crate::checks::AutoTraits;

/// What `#[derive(Reflect)]` gives.
trait Reflected: Reflect + FromReflect + GetTypeRegistration + Typed + TypePath {}
impl<T: Reflect + FromReflect + GetTypeRegistration + Typed + TypePath> Reflected for T {}

fn vectors_are_bevys() {
    same_type!(curveyard::geometry::DAffine2, bevy::math::DAffine2);
    same_type!(curveyard::geometry::DVec2, bevy::math::DVec2);
    same_type!(curveyard::geometry::DVec3, bevy::math::DVec3);
}

fn cue() {
    implements!(Cue: Reflected, Struct);
}

fn easing() {
    implements!(EaseFunction: From<Easing>);
    implements!(Easing: From<EaseFunction>);
}

fn measure() {
    implements!(Measure: Enum, Reflected);
}

fn motion() {
    implements!(Motion: Reflected, Struct);
}

fn repeat() {
    implements!(Repeat: Enum, Reflected);
}

fn timing() {
    implements!(Timing: Enum, Reflected);
}

fn arena() {
    implements!(Arena: Reflected, Struct);
}

fn boid() {
    implements!(Boid: Reflected, Struct);
}

fn obstacle() {
    implements!(Obstacle: Reflected, Struct);
}

fn rules() {
    implements!(Rules: Reflected, Struct);
}

fn art() {
    implements!(Art: Enum, Reflected);
}

fn boid_of() {
    implements!(BoidOf:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Immutable>, Reflected,
        Relationship<RelationshipTarget = Boids>, TupleStruct,
    );
    members!(BoidOf {
        flock: fn(BoidOf) -> Entity,
    });
}

fn boid_state() {
    implements!(BoidState:
        Clone, Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Boid>, DerefMut,
        Reflected, Struct,
    );
}

fn boids() {
    implements!(Boids:
        Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Vec<Entity>>, Reflected,
        RelationshipTarget<Relationship = BoidOf, Collection = Vec<Entity>>, TupleStruct,
    );
}

fn control_point() {
    implements!(ControlPoint:
        Clone, Debug, AutoTraits, Component<Mutability = Mutable>, GetTypeRegistration,
        PartialReflect, Reflect, Struct, TypePath, Typed,
    );
    fields!(ControlPoint {
        position: DVec2,
        ..
    });
    members!(ControlPoint {
        id: fn(&ControlPoint) -> PointId,
    });
}

fn control_point_of() {
    implements!(ControlPointOf:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Immutable>, Reflected,
        Relationship<RelationshipTarget = ControlPoints>, TupleStruct,
    );
    members!(ControlPointOf {
        curve: fn(ControlPointOf) -> Entity,
    });
}

fn control_points() {
    implements!(ControlPoints:
        Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Vec<Entity>>, Reflected,
        RelationshipTarget<Relationship = ControlPointOf, Collection = Vec<Entity>>, TupleStruct,
    );
}

fn convoy() {
    implements!(Convoy:
        Clone, Copy, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>, Reflected,
        Struct,
    );
    fields!(Convoy { count: usize, spacing: Option<f64>, .. });
    members!(Convoy {
        of: fn(usize) -> Convoy,
        spaced: fn(Convoy, f64) -> Convoy,
    });
}

fn convoy_members() {
    implements!(ConvoyMembers:
        Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Vec<Entity>>, Reflected,
        RelationshipTarget<Relationship = ConvoyOf, Collection = Vec<Entity>>, TupleStruct,
    );
}

fn convoy_of() {
    implements!(ConvoyOf:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Immutable>, Reflected,
        Relationship<RelationshipTarget = ConvoyMembers>, TupleStruct,
    );
    members!(ConvoyOf {
        convoy: fn(ConvoyOf) -> Entity,
    });
}

fn curve_cues() {
    implements!(CurveCues:
        Clone, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Deref<Target = BTreeMap<usize, Cue>>, DerefMut, Reflected, TupleStruct,
    );
    let _: fn(Cues) -> CurveCues = CurveCues;
}

fn curve_path() {
    implements!(CurvePath:
        Clone, Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Path>, Reflected,
    );
    members!(CurvePath {
        to_world: fn(&CurvePath) -> DAffine2,
    });
}

fn curve_plugin() {
    implements!(CurvePlugin: Clone, Copy, Debug, Default, AutoTraits, Plugin);
    let _: CurvePlugin = CurvePlugin;
}

fn curve_scene() {
    implements!(CurveScene:
        Clone, Debug, Asset, AutoTraits, Deref<Target = Scene>, DerefMut, TypePath,
    );
    let _: fn(Scene) -> CurveScene = CurveScene;
}

fn curve_scene_root() {
    implements!(CurveSceneRoot:
        Clone, Debug, Default, Eq, PartialEq, Component<Mutability = Mutable>,
        Deref<Target = Handle<CurveScene>>, Reflected, Send, Sync, TupleStruct,
    );
    let _: fn(Handle<CurveScene>) -> CurveSceneRoot = CurveSceneRoot;
}

fn curve_shape() {
    implements!(CurveShape:
        Clone, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Curve>,
        DerefMut, Reflected,
    );
    let _: fn(Curve) -> CurveShape = CurveShape;
    signatures! {
        CurveShape::new: fn(curve: impl Into<Curve>) -> CurveShape,
    }
}

fn curve_systems() {
    implements!(CurveSystems: Clone, Copy, Debug, Eq, Hash, PartialEq, AutoTraits, SystemSet);
    variants!(CurveSystems {
        Load,
        ReadPoints,
        WritePoints,
        Rebuild,
        Find,
        Muster,
        Move,
        MoveBoids,
        StepFlocks,
        ..
    });
}

fn curves<'w, 's>() {
    implements!(Curves: ReadOnlySystemParam, Send, Sync, SystemParam, Unpin);
    members!(Curves<'w, 's> {
        entity: fn(&Curves<'w, 's>, &str) -> Option<Entity>,
    });
    signatures! {
        Curves::<'w, 's>::path: fn['this, 'w, 's](
            this: &'this Curves<'w, 's>, name: &str
        ) -> Option<&'this CurvePath>,
    }
}

fn flock() {
    implements!(Flock:
        Clone, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>, Reflected, Struct,
    );
    fields!(Flock {
        count: usize,
        seed: u64,
        rules: Rules,
        chases: Vec<Entity>,
        flees: Vec<Entity>,
        walls: Vec<Entity>,
        ..
    });
    members!(Flock {
        new: fn(usize) -> Flock,
    });
}

fn flock_pointer() {
    implements!(FlockPointer:
        Clone, Copy, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Reflected, Resource, Struct,
    );
    fields!(FlockPointer { position: Option<DVec2>, manual: bool, .. });
}

fn followed_by() {
    implements!(FollowedBy:
        Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = EntityHashSet>,
        Reflected, RelationshipTarget<Relationship = Follows, Collection = EntityHashSet>,
        TupleStruct,
    );
}

fn follower() {
    implements!(Follower:
        Clone, Copy, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Deref<Target = Motion>, DerefMut, Reflected, Struct,
    );
    fields!(Follower {
        motion: Motion,
        easing: EaseFunction,
        ..
    });
    members!(Follower {
        at_speed: fn(f64) -> Follower,
        lasting: fn(f64) -> Follower,
        repeating: fn(Follower, Repeat) -> Follower,
        eased: fn(Follower, EaseFunction) -> Follower,
    });
}

fn follower_event() {
    implements!(FollowerEvent: Clone, Debug, Eq, PartialEq, AutoTraits, Message);
    fields!(FollowerEvent {
        follower: Entity,
        milestone: Milestone,
        ..
    });
}

fn follower_progress() {
    implements!(FollowerProgress:
        Clone, Debug, Default, Component<Mutability = Mutable>, Reflected, Send, Struct, Sync,
        Unpin,
    );
    members!(FollowerProgress {
        seek: fn(&mut FollowerProgress, Seek),
        distance: fn(&FollowerProgress) -> f64,
        laps: fn(&FollowerProgress) -> u64,
        position: fn(&FollowerProgress) -> DVec2,
        heading: fn(&FollowerProgress) -> f64,
        rotation: fn(&FollowerProgress) -> Option<f64>,
    });
}

fn follows() {
    implements!(Follows:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Immutable>, Reflected,
        Relationship<RelationshipTarget = FollowedBy>, TupleStruct,
    );
    let _: fn(Entity) -> Follows = Follows;
}

fn follows_named() {
    implements!(FollowsNamed:
        Clone, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Mutable>, Reflected,
        TupleStruct,
    );
    let _: fn(String) -> FollowsNamed = FollowsNamed;
    signatures! {
        FollowsNamed::new: fn(name: impl Into<String>) -> FollowsNamed,
    }
}

fn look() {
    implements!(Look:
        Clone, Copy, Debug, Default, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Reflected, Struct,
    );
    fields!(Look {
        color: Option<[u8; 3]>,
        art: Art,
        hidden: bool,
        locked: bool,
        ..
    });
    members!(Look {
        colored: fn(Color) -> Look,
    });
}

fn rebuilds() {
    implements!(Rebuilds:
        Clone, Copy, Debug, Default, Eq, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Resource,
    );
    fields!(Rebuilds {
        curves: usize,
        segments: usize,
        ..
    });
}

fn ride() {
    implements!(Ride:
        Clone, Copy, Debug, Default, AutoTraits, Component<Mutability = Mutable>, Reflected,
    );
    fields!(Ride { share: f64, frame: Option<Frame>, .. });
}

fn ride_speed() {
    implements!(RideSpeed:
        Clone, Copy, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>, Reflected,
        TupleStruct,
    );
    let _: fn(f64) -> RideSpeed = RideSpeed;
}

fn scene_objects() {
    implements!(SceneObjects:
        Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = Vec<Entity>>, Reflected,
        RelationshipTarget<Relationship = SceneOf, Collection = Vec<Entity>>, TupleStruct,
    );
}

fn scene_of() {
    implements!(SceneOf:
        Clone, Copy, Debug, Eq, PartialEq, AutoTraits, Component<Mutability = Immutable>, Reflected,
        Relationship<RelationshipTarget = SceneObjects>, TupleStruct,
    );
    let _: fn(Entity) -> SceneOf = SceneOf;
}

fn seek() {
    implements!(Seek: Clone, Copy, Debug, PartialEq, AutoTraits, Enum, Reflected);
    variants!(Seek { Distance(f64), Parameter(f64), Time(f64), .. });
}

fn space_path() {
    implements!(SpacePath:
        Clone, Debug, AutoTraits, Component<Mutability = Mutable>, Deref<Target = FramedPath>,
        Reflected,
    );
    members!(SpacePath {
        path: fn(&SpacePath) -> &Path<DVec3>,
    });
}

fn space_shape() {
    implements!(SpaceShape:
        Clone, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Deref<Target = SpaceCurve>, DerefMut, Reflected,
    );
    let _: fn(SpaceCurve) -> SpaceShape = SpaceShape;
}

fn surface_mesh() {
    implements!(SurfaceMesh: Clone, Debug, AutoTraits, Component<Mutability = Mutable>, Reflected);
    fields!(SurfaceMesh { patches: Vec<BezierPatch>, mesh: TriangleMesh, .. });
}

fn surface_shape() {
    implements!(SurfaceShape:
        Clone, Debug, PartialEq, AutoTraits, Component<Mutability = Mutable>,
        Deref<Target = Surface<Entity>>, DerefMut, Reflected,
    );
    let _: fn(Surface<Entity>) -> SurfaceShape = SurfaceShape;
}

fn free_items() {
    let _: Duration = FIXED_STEP;
    let _: usize = MAX_UNPACKED_ANCHORS;
    let _: fn(&World, Entity) -> Scene = snapshot_scene;
    signatures! {
        apply_scene: fn['a](world: &mut World, root: Entity, scene: &'a Scene),
    }
}

//! Reflected type paths and required components.
//!
//! Bevy's scene files and remote protocol name a type by its path, which includes its
//! private module. A type that moves keeps its path with `#[type_path = "…"]`.

use std::any::{TypeId, type_name};

use bevy::prelude::{
    AppTypeRegistry, Component, ReflectComponent, ReflectResource, Transform, TypePath, World,
};
use curveyard::{ecs, flocking, formats, motion};

use crate::ecs::Game;

/// Asserts each type's path, and gives the paths.
macro_rules! type_paths {
    ($($type:ty => $path:literal,)*) => {{
        $(assert_eq!(<$type>::type_path(), $path);)*
        [$($path),*]
    }};
}

#[test]
fn components_are_registered_under_their_type_paths() {
    let paths = type_paths! {
        ecs::CurveSceneRoot => "curveyard::ecs::asset::CurveSceneRoot",
        ecs::Convoy => "curveyard::ecs::convoy::Convoy",
        ecs::ConvoyOf => "curveyard::ecs::convoy::ConvoyOf",
        ecs::ConvoyMembers => "curveyard::ecs::convoy::ConvoyMembers",
        ecs::CurveCues => "curveyard::ecs::cues::CurveCues",
        ecs::CurveShape => "curveyard::ecs::curve::CurveShape",
        ecs::CurvePath => "curveyard::ecs::curve::CurvePath",
        ecs::Follows => "curveyard::ecs::curve::Follows",
        ecs::FollowedBy => "curveyard::ecs::curve::FollowedBy",
        ecs::Flock => "curveyard::ecs::flock::Flock",
        ecs::BoidState => "curveyard::ecs::flock::BoidState",
        ecs::BoidOf => "curveyard::ecs::flock::BoidOf",
        ecs::Boids => "curveyard::ecs::flock::Boids",
        ecs::Follower => "curveyard::ecs::follower::Follower",
        ecs::FollowerProgress => "curveyard::ecs::follower::FollowerProgress",
        ecs::Look => "curveyard::ecs::look::Look",
        ecs::FollowsNamed => "curveyard::ecs::names::FollowsNamed",
        ecs::ControlPoint => "curveyard::ecs::points::ControlPoint",
        ecs::ControlPointOf => "curveyard::ecs::points::ControlPointOf",
        ecs::ControlPoints => "curveyard::ecs::points::ControlPoints",
        ecs::SceneOf => "curveyard::ecs::scene::SceneOf",
        ecs::SceneObjects => "curveyard::ecs::scene::SceneObjects",
        ecs::SpaceShape => "curveyard::ecs::solids::SpaceShape",
        ecs::SpacePath => "curveyard::ecs::solids::SpacePath",
        ecs::RideSpeed => "curveyard::ecs::solids::RideSpeed",
        ecs::Ride => "curveyard::ecs::solids::Ride",
        ecs::SurfaceShape => "curveyard::ecs::solids::SurfaceShape",
        ecs::SurfaceMesh => "curveyard::ecs::solids::SurfaceMesh",
    };
    let game = Game::new();
    let registry = game.world().resource::<AppTypeRegistry>().read();
    for path in paths {
        let registration = registry.get_with_type_path(path).expect(path);
        assert!(registration.contains::<ReflectComponent>(), "{path}");
    }
    let pointer = TypeId::of::<ecs::FlockPointer>();
    assert!(registry.get_type_data::<ReflectResource>(pointer).is_some());
}

#[test]
fn other_types_keep_their_type_paths() {
    type_paths! {
        ecs::CurveScene => "curveyard::ecs::asset::CurveScene",
        ecs::FlockPointer => "curveyard::ecs::flight::FlockPointer",
        ecs::Seek => "curveyard::ecs::follower::Seek",
        flocking::Obstacle => "curveyard::flocking::avoidance::Obstacle",
        flocking::Arena => "curveyard::flocking::avoidance::Arena",
        flocking::Rules => "curveyard::flocking::Rules",
        flocking::Boid => "curveyard::flocking::Boid",
        formats::Art => "curveyard::formats::scene::follower::Art",
        motion::Cue => "curveyard::motion::cues::Cue",
        motion::Motion => "curveyard::motion::Motion",
        motion::Timing => "curveyard::motion::Timing",
        motion::Measure => "curveyard::motion::Measure",
        motion::Repeat => "curveyard::motion::Repeat",
    };
}

/// Asserts that spawning a `C` also gives its entity a `Required`.
fn assert_requires<C: Component, Required: Component>() {
    let mut world = World::new();
    world.register_component::<C>();
    let wanted = world.register_component::<Required>();
    let is_required = world
        .get_required_components::<C>()
        .is_some_and(|required| required.iter_ids().any(|id| id == wanted));
    assert!(
        is_required,
        "{} does not require {}",
        type_name::<C>(),
        type_name::<Required>()
    );
}

#[test]
fn components_bring_their_required_components() {
    assert_requires::<ecs::BoidState, Transform>();
    assert_requires::<ecs::Convoy, ecs::Follower>();
    assert_requires::<ecs::CurveSceneRoot, Transform>();
    assert_requires::<ecs::CurveShape, Transform>();
    assert_requires::<ecs::CurveShape, ecs::CurveCues>();
    assert_requires::<ecs::Follower, Transform>();
    assert_requires::<ecs::Follower, ecs::FollowerProgress>();
    assert_requires::<ecs::RideSpeed, ecs::Ride>();
}

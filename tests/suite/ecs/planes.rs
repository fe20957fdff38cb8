//! Scenes on planes other than XY.

use std::f32::consts::{FRAC_PI_2, PI};

use bevy::prelude::*;
use curveyard::ecs::{Boids, CurvePlane, SceneOf};
use curveyard::prelude::*;

use super::{Game, polyline};
use crate::support::{assert_close, for_seeds};

/// An L of 300 by 200 under a root with this transform.
fn level(root: Transform) -> (Game, Entity, Entity) {
    let mut game = Game::new();
    let root = game.spawn(root);
    let shape = CurveShape::new(polyline(&[(0, 0), (300, 0), (300, 200)], false));
    let road = game.spawn((shape, ChildOf(root)));
    (game, root, road)
}

fn ground() -> Transform {
    Transform::from_xyz(0.0, 5.0, 0.0).with_rotation(Quat::from_rotation_x(-FRAC_PI_2))
}

#[track_caller]
fn assert_at(found: Vec3, expected: Vec3) {
    assert!(found.distance(expected) < 2e-3, "{found} for {expected}");
}

#[test]
fn on_any_plane_followers_keep_their_speed_and_lie_on_the_curve() {
    for_seeds(20, |rng| {
        let mut random = || Vec3::from_array([0; 3].map(|_| 6.0 * rng.f32() - 3.0));
        let pose = Transform {
            translation: 100.0 * random(),
            rotation: Quat::from_scaled_axis(random()),
            scale: vec3(-2.0, 2.0, 2.0),
        };
        let stranger = Transform::from_translation(random()).looking_to(random(), Vec3::Y);
        let (mut game, root, road) = level(pose);
        let stranger = game.spawn(stranger);
        assert_close(game.get::<CurvePath>(road).length(), 1000.0, 1e-3);
        let parts = (Follower::at_speed(200.0), Follows(road));
        let followers = [
            game.spawn(parts),
            game.spawn((parts, FollowerVelocity::default())),
            game.spawn((parts, ChildOf(stranger))),
        ];
        // Under the root, z is the height over the plane.
        let hovering = game.spawn((parts, ChildOf(root), Transform::from_xyz(0.0, 0.0, 7.0)));
        game.frame(4.0);
        for follower in followers {
            let found = game.get::<GlobalTransform>(follower);
            assert_at(
                found.translation(),
                pose.transform_point(vec3(300.0, 100.0, 0.0)),
            );
            assert_at(*found.right(), *pose.up());
            assert_at(*found.back(), *pose.back());
        }
        assert_at(
            game.get::<Transform>(hovering).translation,
            vec3(300.0, 100.0, 7.0),
        );
        let asked = game.get::<CurvePath>(road).transform_at(800.0);
        assert_at(
            asked.translation,
            game.get::<Transform>(followers[0]).translation,
        );
        assert_at(*asked.right(), *pose.up());
    });
}

#[test]
fn on_the_ground_a_paths_y_is_the_worlds_forward() {
    let (mut game, root, road) = level(ground());
    let plane = game.get::<CurvePath>(road).plane();
    assert_at(plane.to_world(vec2(1.0, 2.0)), vec3(1.0, 5.0, -2.0));
    assert!(plane.project(vec3(1.0, 9.0, -2.0)).distance(vec2(1.0, 2.0)) < 1e-5);

    let above_road = Transform::from_xyz(310.0, 40.0, -50.0);
    let car = game.spawn((CurveTracker::default(), Follows(road), above_road));
    assert_close(game.get::<CurveTracker>(car).distance().into(), 350.0, 1e-3);
    assert_close(game.get::<CurveTracker>(car).gap().into(), 10.0, 1e-3);

    // Lifting the ground changes only the plane, and still takes a parked follower along.
    let parked = game.spawn((Follower::at_speed(0.0), Follows(road)));
    game.get_mut::<Transform>(root).translation.y = 8.0;
    game.frame(0.1);
    assert_at(
        game.get::<Transform>(parked).translation,
        vec3(0.0, 8.0, 0.0),
    );
}

#[test]
fn a_root_that_is_flipped_over_or_lifted_is_still_2d() {
    let flipped = Transform::from_xyz(0.0, 0.0, 9.0).with_rotation(Quat::from_rotation_x(PI));
    let (mut game, _, road) = level(flipped);
    assert_eq!(game.get::<CurvePath>(road).plane(), CurvePlane::XY);
    let car = game.spawn((
        Follower::default(),
        Follows(road),
        Transform::from_xyz(0.0, 0.0, 3.0),
    ));
    game.frame(4.0);
    assert_at(
        game.get::<Transform>(car).translation,
        vec3(300.0, -100.0, 3.0),
    );
}

#[test]
fn flocks_fly_on_the_plane_of_their_curve_their_scene_or_themselves() {
    let (mut game, root, road) = level(ground());
    let bait = game.spawn(Transform::from_xyz(0.0, 5.0, -900.0));
    let mut hunters = Flock::new(5);
    hunters.chases.push(bait);
    hunters.rules.range = 5000.0;
    let flocks = [
        game.spawn((Flock::new(5), Follows(road))),
        game.spawn((Flock::new(5), ground())),
        game.spawn((hunters, SceneOf(root))),
    ];
    let flat = game.spawn(Flock::new(5));
    game.frame(6.0);
    let poses = |flock| {
        let boids = game.get::<Boids>(flock).iter();
        boids
            .map(|boid| *game.get::<Transform>(boid))
            .collect::<Vec<_>>()
    };
    for pose in flocks.into_iter().flat_map(poses) {
        assert_close(pose.translation.y.into(), 5.0, 1e-3);
        assert_at(*pose.back(), Vec3::Y);
    }
    assert!(
        poses(flocks[2])
            .iter()
            .all(|pose| pose.translation.z < -250.0)
    );
    assert!(poses(flat).iter().all(|pose| pose.translation.z == 0.0));
}

#[test]
fn an_exact_plane_puts_followers_and_boids_on_a_wall() {
    let (mut game, root, road) = level(Transform::from_xyz(10.0, 0.0, -500.0));
    let car = game.spawn((Follower::default(), Follows(road)));
    let flock = game.spawn((Flock::new(1), Follows(road)));
    game.world_mut().entity_mut(root).insert(ExactPlane);
    game.frame(0.0);
    game.frame(1.0);
    assert_at(
        game.get::<Transform>(car).translation,
        vec3(110.0, 0.0, -500.0),
    );
    let boid = game.get::<Boids>(flock)[0];
    assert_eq!(game.get::<Transform>(boid).translation.z, -500.0);
    game.world_mut().entity_mut(root).remove::<ExactPlane>();
    game.frame(0.0);
    assert_eq!(game.get::<CurvePath>(road).plane(), CurvePlane::XY);
}

#[test]
fn in_2d_a_follower_keeps_its_z_under_a_parent_that_flips_over() {
    let (mut game, _, road) = level(Transform::IDENTITY);
    let card = game.spawn(Transform::from_rotation(Quat::from_rotation_y(PI / 3.0)));
    let above = Transform::from_xyz(0.0, 0.0, 3.0);
    let car = game.spawn((Follower::default(), Follows(road), ChildOf(card), above));
    game.frame(1.0);
    assert_at(
        game.get::<Transform>(car).translation,
        vec3(200.0, 0.0, 3.0),
    );
}

#[test]
fn a_games_force_is_in_the_coordinates_of_the_flocks_plane() {
    let mut game = Game::new();
    let flock = game.spawn((Flock::new(1), ground()));
    let boid = game.get::<Boids>(flock)[0];
    game.world_mut().entity_mut(boid).insert(BoidForce(Vec2::Y));
    game.frame(6.0);
    assert!(game.get::<Transform>(boid).right().dot(Vec3::NEG_Z) > 0.95);
}

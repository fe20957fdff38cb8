//! Where flocks take the mouse to be.

use std::f32::consts::FRAC_PI_2;

use bevy::camera::{CameraProjection, RenderTargetInfo, Viewport};
use bevy::prelude::*;
use bevy::window::PrimaryWindow;
use curveyard::ecs::{Boids, FlockPointer};
use curveyard::prelude::*;

use super::Game;
use super::drawing::drawing_game;
use crate::support::assert_near;

/// A window of 1280 by 720, with the cursor in it.
fn game_with_cursor(cursor: Vec2) -> Game {
    let mut game = drawing_game();
    let mut window = Window::default();
    window.set_cursor_position(Some(cursor));
    game.spawn((window, PrimaryWindow));
    game
}

/// The camera of the window's half that begins at `left`, as the renderer sets it up.
fn half_camera(left: u32, mut projection: impl CameraProjection) -> Camera {
    let half = Viewport {
        physical_position: uvec2(left, 0),
        physical_size: uvec2(640, 720),
        ..default()
    };
    let mut camera = Camera {
        viewport: Some(half),
        ..default()
    };
    camera.computed.target_info = Some(RenderTargetInfo {
        physical_size: uvec2(1280, 720),
        scale_factor: 1.0,
    });
    projection.update(640.0, 720.0);
    camera.computed.clip_from_view = projection.get_clip_from_view();
    camera
}

#[test]
fn on_a_split_screen_it_is_in_the_half_that_the_cursor_is_in() {
    let mut game = game_with_cursor(vec2(970.0, 340.0));
    for (left, x) in [(0, -5000.0), (640, 5000.0)] {
        let camera = half_camera(left, OrthographicProjection::default_2d());
        game.spawn((Camera2d, camera, Transform::from_xyz(x, 0.0, 0.0)));
    }
    game.frame(0.0);
    let pointer = game.world().resource::<FlockPointer>().position.unwrap();
    assert_near(pointer, dvec2(5010.0, 20.0), 1e-2);
}

#[test]
fn on_the_ground_it_is_where_the_line_of_sight_lands() {
    let mut game = game_with_cursor(vec2(320.0, 360.0));
    let bait = vec3(600.0, 0.0, -400.0);
    let eye = Transform::from_xyz(0.0, 400.0, 600.0).looking_at(bait, Vec3::Y);
    game.spawn((half_camera(0, PerspectiveProjection::default()), eye));
    let mut flock = Flock::new(1);
    flock.rules.pointer = 1.0;
    flock.rules.range = 5000.0;
    let ground = Transform::from_rotation(Quat::from_rotation_x(-FRAC_PI_2));
    let flock = game.spawn((flock, ground));
    game.frame(20.0);
    let boid = game
        .get::<Transform>(game.get::<Boids>(flock)[0])
        .translation;
    // It circles the place, with a radius of 30.
    assert!(boid.distance(bait) < 100.0, "{boid}");
}

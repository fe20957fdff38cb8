//! Working through a game's cameras. Bevy's own projection says where a point is shown.

use bevy::camera::visibility::RenderLayers;
use bevy::camera::{RenderTarget, RenderTargetInfo, ScalingMode};
use bevy::input::ButtonState::{Pressed, Released};
use bevy::input::gestures::PinchGesture;
use bevy::math::DVec2;
use bevy::prelude::*;
use bevy::window::{PrimaryWindow, WindowResolution};

use super::game::{FIRST, assets};
use super::{Bench, at};
use crate::editor::EditorActive;
use crate::editor::canvas::EditorCamera;
use crate::editor::state::{Part, Selection, Viewport};

/// 1280 by 720 logical pixels.
const PHYSICAL_SIZE: UVec2 = uvec2(1920, 1080);
const SCALE_FACTOR: f32 = 1.5;
/// In pixels. Bevy projects in `f32`.
const TOLERANCE: f32 = 0.05;

#[track_caller]
fn assert_at(found: Vec2, wanted: Vec2, case: &str) {
    assert!(
        found.distance(wanted) < TOLERANCE,
        "{case}: {found} is not {wanted}"
    );
}

fn in_part(order: isize, corner: UVec2, size: UVec2) -> Camera {
    let part = bevy::camera::Viewport {
        physical_position: corner,
        physical_size: size,
        ..default()
    };
    Camera {
        order,
        viewport: Some(part),
        ..default()
    }
}

fn scaled_by(scaling_mode: ScalingMode, viewport_origin: Vec2) -> Projection {
    Projection::Orthographic(OrthographicProjection {
        scaling_mode,
        viewport_origin,
        scale: 1.25,
        ..OrthographicProjection::default_2d()
    })
}

struct Game {
    bench: Bench,
    camera: Entity,
    _assets: tempfile::TempDir,
}

impl Game {
    fn new(dress: impl FnOnce(&mut EntityWorldMut)) -> Self {
        let assets = assets();
        let mut bench = Bench::game(assets.path());
        let resolution = WindowResolution::from(PHYSICAL_SIZE);
        let window = Window {
            resolution: resolution.with_scale_factor_override(SCALE_FACTOR),
            ..default()
        };
        bench.world_mut().spawn((window, PrimaryWindow));
        let world = bench.world_mut();
        let mut cameras = world.query_filtered::<Entity, With<Camera2d>>();
        let camera = cameras.single(world).expect("the game has a camera");
        dress(&mut world.entity_mut(camera));
        bench.play(FIRST);
        Self {
            bench,
            camera,
            _assets: assets,
        }
    }

    /// Where the renderer would draw a world point.
    fn shown_at(&self, point: DVec2) -> Vec2 {
        let entity = self.bench.world().entity(self.camera);
        let (camera, projection, transform) =
            entity.components::<(&Camera, &Projection, &GlobalTransform)>();
        let mut camera = camera.clone();
        let mut projection = projection.clone();
        camera.computed.target_info = Some(RenderTargetInfo {
            physical_size: PHYSICAL_SIZE,
            scale_factor: SCALE_FACTOR,
        });
        let size = camera.logical_viewport_size().expect("it has a target");
        projection.update(size.x, size.y);
        camera.computed.clip_from_view = projection.get_clip_from_view();
        let pixel = camera.world_to_viewport(transform, point.as_vec2().extend(0.0));
        pixel.expect("the point is within the camera's depth")
    }

    #[track_caller]
    fn assert_handles_fit(&self, case: &str) {
        let viewport = self.bench.world().resource::<Viewport>();
        for point in [at(0, 0), at(200, 0), at(-100, -200)] {
            let handle = viewport.to_window(point).as_vec2();
            assert_at(handle, self.shown_at(point), case);
        }
    }

    fn move_to(&mut self, position: Vec2) {
        self.bench.send(CursorMoved {
            window: Entity::PLACEHOLDER,
            position,
            delta: None,
        });
    }

    /// All within one frame.
    fn drag(&mut self, button: MouseButton, from: Vec2, to: Vec2) {
        self.move_to(from);
        self.bench.button(button, Pressed);
        self.move_to(to);
        self.bench.button(button, Released);
        self.bench.update();
    }

    fn edited_through(&mut self) -> Option<Entity> {
        self.bench.update();
        let world = self.bench.world_mut();
        let mut cameras = world.query_filtered::<Entity, With<EditorCamera>>();
        cameras.single(world).ok()
    }
}

fn turned(degrees: f32) -> Transform {
    Transform::from_rotation(Quat::from_rotation_z(degrees.to_radians()))
}

const RIGS: [(&str, fn(&mut EntityWorldMut)); 7] = [
    ("plain", |_| {}),
    ("turned and scaled", |camera| {
        camera.insert(turned(30.0).with_scale(vec3(1.5, 1.5, 1.0)));
    }),
    ("mirrored", |camera| {
        camera.insert(Transform::from_xyz(40.0, 10.0, 0.0).with_scale(vec3(-1.0, 1.0, 1.0)));
    }),
    ("parented", |camera| {
        let pose = turned(-70.0).with_scale(vec3(2.0, 1.0, 1.0));
        let pose = pose.with_translation(vec3(90.0, -30.0, 5.0));
        let parent = camera.world_scope(|world| world.spawn(pose).id());
        let own = turned(20.0).with_translation(vec3(10.0, 20.0, 0.0));
        camera.insert((ChildOf(parent), own));
    }),
    ("stretched", |camera| {
        let square = ScalingMode::Fixed {
            width: 700.0,
            height: 700.0,
        };
        camera.insert(scaled_by(square, vec2(0.5, 0.5)));
    }),
    ("off-centre", |camera| {
        let tall = ScalingMode::FixedVertical {
            viewport_height: 900.0,
        };
        camera.insert(scaled_by(tall, vec2(0.3, 0.6)));
    }),
    ("in the right half", |camera| {
        camera.insert(in_part(0, uvec2(960, 90), uvec2(960, 900)));
    }),
];

#[test]
fn through_any_camera_a_point_is_picked_dragged_panned_and_zoomed_where_it_is_shown() {
    for (case, rig) in RIGS {
        let mut game = Game::new(rig);
        game.assert_handles_fit(case);

        let from = game.shown_at(at(0, 0));
        let to = from + vec2(30.0, -50.0);
        game.drag(MouseButton::Left, from, to);
        let knot = game.bench.anchors(0)[1];
        assert_at(game.shown_at(knot), to, case);

        let panned = to + vec2(-45.0, 20.0);
        game.drag(MouseButton::Middle, to, panned);
        assert_at(game.shown_at(knot), panned, case);

        let arm = game.shown_at(at(200, 0)) - panned;
        game.bench.send(PinchGesture(2.0_f32.ln()));
        for _ in 0..3 {
            game.bench.update();
            assert_at(game.shown_at(knot), panned, case);
            assert_at(game.shown_at(at(200, 0)), panned + 2.0 * arm, case);
            game.assert_handles_fit(case);
        }
    }
}

#[test]
fn under_a_turned_camera_the_box_the_arrows_and_framing_go_by_the_window() {
    let mut game = Game::new(|camera| _ = camera.insert(turned(45.0)));
    // The knot is not in the world's box between these two corners.
    let knot = game.shown_at(at(200, 0));
    game.drag(
        MouseButton::Left,
        knot + vec2(40.0, 10.0),
        knot + vec2(-10.0, -40.0),
    );
    let wave = game.bench.object("wave");
    let selection = game.bench.world().resource::<Selection>();
    assert_eq!(selection.parts.get(&wave), Some(&Part::Anchors([2].into())));

    let camera = game.camera;
    game.bench
        .world_mut()
        .entity_mut(camera)
        .insert(turned(90.0));
    game.bench.update();
    let before = game.shown_at(at(200, 0));
    game.bench.keys("Up");
    let after = game.shown_at(game.bench.anchors(0)[2]);
    assert_at(after, before - Vec2::Y, "nudged");

    // The scene's width fills the window's height, less a margin of 40.
    game.bench.keys("f");
    assert!((game.shown_at(at(-200, 0)).y - 40.0).abs() < TOLERANCE);
}

#[test]
fn a_pan_adds_to_the_games_own_moves_and_ends_when_the_editor_is_hidden() {
    type Mover = fn(Single<&mut Transform, With<Camera2d>>, Local<f32>);
    let places: Mover = |mut camera, mut x| {
        *x += 10.0;
        camera.translation = vec3(*x, 0.0, 0.0);
    };
    let pushes: Mover = |mut camera, _| camera.translation.x += 10.0;
    for mover in [places, pushes] {
        let mut game = Game::new(|_| {});
        game.bench.add_systems(Update, mover);
        game.bench.update();
        let origin = game.shown_at(at(0, 0));
        assert_at(origin, vec2(630.0, 360.0), "followed");
        game.drag(MouseButton::Middle, origin, vec2(700.0, 400.0));
        for frame in 0..3 {
            let x = 700.0 - 10.0 * frame as f32;
            assert_at(game.shown_at(at(0, 0)), vec2(x, 400.0), "panned");
            game.assert_handles_fit("panned");
            game.bench.update();
        }
        game.bench.insert_resource(EditorActive(false));
        game.bench.update();
        assert_at(game.shown_at(at(0, 0)), vec2(580.0, 360.0), "given back");
    }
}

#[test]
fn a_held_point_keeps_up_with_a_camera_that_moves_late_in_the_frame() {
    let mut game = Game::new(|_| {});
    game.move_to(vec2(640.0, 360.0));
    game.bench.button(MouseButton::Left, Pressed);
    game.move_to(vec2(640.0, 300.0));
    let rise = |mut camera: Single<&mut Transform, With<Camera2d>>| camera.translation.y += 25.0;
    let late = rise
        .after(crate::editor::canvas::OffsetCamera)
        .before(TransformSystems::Propagate);
    game.bench.add_systems(PostUpdate, late);
    for _ in 0..5 {
        game.bench.update();
        game.assert_handles_fit("risen");
    }
    // The pointer is read before the camera's fifth move.
    assert_eq!(game.bench.anchors(0)[1], at(0, 160));
}

#[test]
fn the_editor_takes_the_largest_camera_that_shows_the_scene() {
    let mut game = Game::new(|_| {});
    let menu = game.camera;
    let over = |order, clear_color| Camera {
        order,
        clear_color,
        ..default()
    };
    let world = game.bench.world_mut();
    let hud = over(5, ClearColorConfig::None);
    world.spawn((Camera2d, hud, RenderLayers::layer(1)));
    world.spawn((Camera2d, in_part(4, uvec2(0, 0), uvec2(300, 300))));
    let picture = RenderTarget::Image(Handle::<Image>::default().into());
    world.spawn((Camera2d, over(3, default()), picture));
    assert_eq!(game.edited_through(), Some(menu));

    let pose = Transform::from_xyz(300.0, 0.0, 0.0);
    let world = game.bench.world_mut();
    let play = world.spawn((Camera2d, over(1, default()), pose)).id();
    assert_eq!(game.edited_through(), Some(play));
    game.camera = play;
    game.assert_handles_fit("outranked");
    assert_at(game.shown_at(at(300, 0)), vec2(640.0, 360.0), "not moved");

    game.bench
        .world_mut()
        .get_mut::<Camera>(play)
        .unwrap()
        .is_active = false;
    assert_eq!(game.edited_through(), Some(menu));
    game.bench
        .world_mut()
        .get_mut::<Camera>(play)
        .unwrap()
        .is_active = true;
    game.bench.world_mut().despawn(menu);
    assert_eq!(game.edited_through(), Some(play));
}

#[test]
fn without_a_camera_that_shows_the_scene_nothing_can_be_dragged() {
    let mut game = Game::new(|camera| _ = camera.insert(RenderLayers::layer(1)));
    let before = game.bench.scene();
    game.bench.drag(at(0, 0), at(0, 50));
    assert_eq!(game.bench.scene(), before);
}

#[test]
fn a_click_on_a_minimap_does_not_reach_the_point_under_it() {
    let mut game = Game::new(|_| {});
    let minimap = in_part(1, uvec2(900, 480), uvec2(120, 120));
    game.bench.world_mut().spawn((Camera2d, minimap));
    game.bench.update();
    for knot in [at(0, 0), at(200, 0)] {
        let from = game.shown_at(knot);
        game.drag(MouseButton::Left, from, from - 100.0 * Vec2::Y);
    }
    assert_eq!(game.bench.anchors(0), [at(-200, 0), at(0, 0), at(200, 100)]);
}

//! What a game's cameras show. These need a Vulkan driver, though not a display.

mod images;
mod roads;
mod screen;

use std::f32::consts::FRAC_PI_2;

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use curveyard::draw::CurveStroke;
use curveyard::ecs::{Boids, ControlPoints, ConvoyMembers, CurveScene, SceneObjects};
use curveyard::formats::Scene;
use curveyard::prelude::*;

use screen::{HEIGHT, Screen, WIDTH};

const RED: usize = 0;
const GREEN: usize = 1;
const BLUE: usize = 2;

/// A red road, a green convoy and a blue flock.
const LEVEL: &str = r##"{"version": 1,
  "curves": [{"name": "road", "kind": "bezier", "points": [[-80, 40], [80, 40]], "color": "#ff0000"}],
  "followers": [{"name": "cars", "curve": "road", "count": 2, "color": "#00ff00"}],
  "flocks": [{"name": "birds", "count": 9, "curve": "road", "radius": 80, "color": "#0000ff"}]}"##;

fn level() -> CurveScene {
    CurveScene(
        Scene::from_bytes(LEVEL.as_bytes())
            .expect("it is valid")
            .scene,
    )
}

/// Spawns the level, and returns its root, its road, its convoy and its flock.
fn spawn_level(screen: &mut Screen, pose: Transform) -> [Entity; 4] {
    let handle = screen.world_mut().add_asset(level());
    let root = screen.spawn((CurveSceneRoot(handle), pose));
    screen.settle();
    let objects = screen
        .world()
        .get::<SceneObjects>(root)
        .expect("it is loaded");
    [root, objects[0], objects[1], objects[2]]
}

fn square(color: Srgba) -> Sprite {
    Sprite::from_color(color, Vec2::splat(10.0))
}

fn zoomed(zoom: f32) -> Projection {
    Projection::Orthographic(OrthographicProjection {
        scale: zoom.recip(),
        ..OrthographicProjection::default_2d()
    })
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn hiding_an_entity_hides_all_that_is_drawn_for_it_from_the_next_frame() {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    let [root, road, cars, birds] = spawn_level(&mut screen, default());
    let boid = screen.world().get::<Boids>(birds).unwrap()[0];
    screen.entity(boid).with_child(square(Srgba::BLUE));
    for (entity, left) in [(road, "gb"), (cars, "rb"), (birds, "rg"), (root, "")] {
        screen.entity(entity).insert(Visibility::Hidden);
        assert_eq!(screen.picture().colors(0..WIDTH), left);
        screen.entity(entity).insert(Visibility::Inherited);
        assert_eq!(screen.picture().colors(0..WIDTH), "rgb");
    }
    let car = screen.world().get::<ConvoyMembers>(cars).unwrap()[1];
    screen.entity(root).insert(Visibility::Hidden);
    screen.entity(car).insert(Visibility::Visible);
    assert_eq!(screen.picture().colors(0..WIDTH), "g");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_sprite_under_a_control_point_is_hidden_with_the_root() {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    let root = screen.spawn((Transform::IDENTITY, Visibility::Hidden));
    let shape = CurveShape::through([Vec2::ZERO, vec2(50.0, 0.0)], false);
    let road = screen.spawn((shape, ChildOf(root), children![square(Srgba::RED)]));
    screen.settle();
    let point = screen
        .world()
        .get::<ControlPoints>(road)
        .unwrap()
        .last()
        .copied();
    screen
        .entity(point.unwrap())
        .with_child(square(Srgba::GREEN));
    assert_eq!(screen.picture().colors(0..WIDTH), "");
    screen.entity(root).insert(Visibility::Inherited);
    assert_eq!(screen.picture().colors(0..WIDTH), "rg");

    let bare = screen.spawn(Transform::IDENTITY);
    let barer = screen.spawn((Transform::IDENTITY, ChildOf(bare)));
    screen.spawn((Flock::new(1), ChildOf(barer)));
    screen.settle();

    // This is what Bevy's warning B0004 checks.
    let world = screen.world_mut();
    let mut children = world.query_filtered::<&ChildOf, With<InheritedVisibility>>();
    for link in children.iter(world) {
        assert!(world.get::<InheritedVisibility>(link.parent()).is_some());
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn objects_take_the_render_layers_of_their_root_unless_they_have_their_own() {
    let mut screen = Screen::new();
    screen.camera(0..200, Camera2d);
    screen.camera(200..400, (Camera2d, RenderLayers::layer(1)));
    let [root, road, cars, birds] = spawn_level(&mut screen, default());
    let halves = |screen: &mut Screen| {
        let picture = screen.picture();
        [picture.colors(0..200), picture.colors(200..400)]
    };
    assert_eq!(halves(&mut screen), ["rgb", ""]);
    screen.entity(root).insert(RenderLayers::layer(1));
    assert_eq!(halves(&mut screen), ["", "rgb"]);
    screen
        .entity(cars)
        .insert(RenderLayers::from_layers(&[0, 1]));
    screen.entity(birds).insert(RenderLayers::layer(2));
    assert_eq!(halves(&mut screen), ["g", "rg"]);
    screen.entity(root).remove::<RenderLayers>();
    assert_eq!(halves(&mut screen), ["rg", "g"]);
    screen.entity(road).insert(RenderLayers::layer(1));
    screen.entity(birds).remove::<RenderLayers>();
    assert_eq!(halves(&mut screen), ["gb", "rg"]);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn each_camera_sees_a_whole_stroke_of_the_same_width() {
    let mut screen = Screen::new();
    let line = CurveShape::through([vec2(-9000.0, 0.0), vec2(9000.0, 0.0)], false);
    screen.spawn((line, Look::colored(Srgba::RED.into())));
    let first = screen.camera(0..100, (Camera2d, zoomed(8.0)));
    screen.camera(100..200, (Camera2d, Transform::from_xyz(8000.0, 0.0, 0.0)));
    screen.camera(200..400, (Camera2d, zoomed(0.02)));
    let assert_whole = |screen: &mut Screen, columns: std::ops::Range<u32>| {
        let red = screen.picture().pixels(RED);
        for column in columns {
            let rows: Vec<_> = red
                .iter()
                .filter(|it| it.x == column)
                .map(|it| it.y)
                .collect();
            // It is 2.5 pixels wide, about the middle.
            let is_right = (2..=4).contains(&rows.len()) && rows.contains(&(HEIGHT / 2));
            assert!(is_right, "rows {rows:?} of column {column}");
        }
    };
    assert_whole(&mut screen, 0..400);
    screen.world_mut().despawn(first);
    assert_whole(&mut screen, 100..400);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_scene_on_the_ground_looks_from_above_as_it_does_in_2d() {
    let ground =
        Transform::from_xyz(0.0, 5.0, 0.0).with_rotation(Quat::from_rotation_x(-FRAC_PI_2));
    let [flat, tilted] = [Transform::IDENTITY, ground].map(|pose| {
        let mut screen = Screen::new();
        screen.camera(
            0..WIDTH,
            (Camera2d, pose * Transform::from_xyz(0.0, 0.0, 50.0)),
        );
        let [_, road, cars, birds] = spawn_level(&mut screen, pose);
        // One at a time, since they overlap in another order.
        [(road, RED), (cars, GREEN), (birds, BLUE)].map(|(shown, channel)| {
            for object in [road, cars, birds] {
                screen.entity(object).insert(Visibility::Hidden);
            }
            screen.entity(shown).insert(Visibility::Inherited);
            screen.picture().pixels(channel)
        })
    });
    for (flat, tilted) in flat.into_iter().zip(tilted) {
        let shared = flat.iter().filter(|it| tilted.contains(it)).count();
        let most = flat.len().max(tilted.len());
        assert!(shared > 200 && shared * 10 > most * 9, "{shared} of {most}");
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_2d_camera_on_a_3d_one_shows_strokes_in_perspective() {
    let mut screen = Screen::new();
    let eye = Transform::from_xyz(0.0, 4.0, 12.0).looking_at(Vec3::ZERO, Vec3::Y);
    let untoned = bevy::core_pipeline::tonemapping::Tonemapping::None;
    let main = screen.camera(0..WIDTH, (Camera3d::default(), untoned, eye));
    screen.camera(0..WIDTH, (Camera2d, Projection::default(), ChildOf(main)));
    let ground = Transform::from_rotation(Quat::from_rotation_x(-FRAC_PI_2));
    let line = CurveShape::through([vec2(-6.0, -2.0), vec2(6.0, 4.0)], false);
    screen.spawn((line, ground, Look::colored(Srgba::RED.into())));
    screen.settle();
    let red = screen.picture().pixels(RED);
    let camera = screen.world().get::<Camera>(main).unwrap();
    let ends = [vec3(-6.0, 0.0, 2.0), vec3(6.0, 0.0, -4.0)];
    let [from, to] = ends.map(|end| camera.world_to_viewport(&eye.into(), end).unwrap());
    let expected = Segment2d::new(from, to);
    let centres = || red.iter().map(|pixel| pixel.as_vec2() + 0.5);
    assert!(centres().all(|pixel| expected.closest_point(pixel).distance(pixel) < 3.0));
    for point in (0..=10).map(|step| from.lerp(to, step as f32 / 10.0)) {
        assert!(
            centres().any(|pixel| pixel.distance(point) < 3.0),
            "none at {point}"
        );
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_follower_is_not_shown_until_its_scene_is_ready() {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    let mut scene = level();
    scene.followers.clear();
    scene.flocks.clear();
    let handle = screen
        .world()
        .resource::<Assets<CurveScene>>()
        .reserve_handle();
    screen.spawn(CurveSceneRoot(handle.clone()));
    let waiting = (Follower::default(), FollowsNamed::new("road"));
    screen.spawn((waiting.clone(), children![square(Srgba::GREEN)]));
    screen.spawn((waiting, Convoy::of(1), Look::colored(Srgba::BLUE.into())));
    screen.settle();
    assert_eq!(screen.picture().colors(0..WIDTH), "");
    let mut scenes = screen.world_mut().resource_mut::<Assets<CurveScene>>();
    scenes.insert(&handle, scene).unwrap();
    screen.settle();
    let picture = screen.picture();
    // The road starts at x = −80, and the origin is in column 200.
    assert_eq!(
        [picture.colors(90..150), picture.colors(150..400)],
        ["rb", "r"]
    );
    let mut convoys = screen.world_mut().query_filtered::<Entity, With<Convoy>>();
    let convoy = convoys.single(screen.world()).unwrap();
    screen.entity(convoy).remove::<Look>();
    assert_eq!(screen.picture().colors(90..150), "rg");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_look_leaves_the_colour_that_a_game_gave_a_stroke() {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    let line = |x| CurveShape::through([vec2(x, -50.0), vec2(x, 50.0)], false);
    let red = Look::colored(Srgba::RED.into());
    let own = screen.spawn((line(-100.0), red));
    screen
        .entity(own)
        .insert(CurveStroke::new(own, Srgba::GREEN.into()));
    let recoloured = screen.spawn((line(0.0), red));
    let plain = screen.spawn((line(100.0), red));
    screen.settle();
    screen
        .entity(recoloured)
        .get_mut::<CurveStroke>()
        .unwrap()
        .color = Srgba::GREEN.into();
    let mut show = |change: &dyn Fn(&mut EntityWorldMut)| {
        for curve in [own, recoloured, plain] {
            change(&mut screen.entity(curve));
        }
        let picture = screen.picture();
        [50..150, 150..250, 250..350].map(|columns| picture.colors(columns))
    };
    assert_eq!(show(&|_| {}), ["g", "g", "r"]);
    assert_eq!(
        show(&|it| it.get_mut::<Look>().unwrap().hidden = true),
        [""; 3]
    );
    let blue = Look::colored(Srgba::BLUE.into());
    assert_eq!(show(&|it| _ = it.insert(blue)), ["g", "g", "b"]);
    assert_eq!(show(&|it| _ = it.remove::<Look>()), ["g", "g", ""]);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_follower_that_an_observer_spawns_is_never_shown_at_the_origin() {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    let far_away = CurveShape::through([vec2(5000.0, 0.0), vec2(6000.0, 0.0)], false);
    let near = CurveShape::through([vec2(100.0, 0.0), vec2(150.0, 0.0)], false);
    let [far_away, near] = [far_away, near].map(|shape| screen.spawn(shape));
    screen.add_observer(move |_: On<CurveSceneReady>, mut commands: Commands| {
        commands.spawn((Follower::default(), Follows(far_away), square(Srgba::RED)));
        commands.spawn((Follower::at_speed(0.0), Follows(near), square(Srgba::GREEN)));
    });
    screen.settle();
    let empty = screen.world_mut().add_asset(CurveScene(Scene::default()));
    screen.spawn(CurveSceneRoot(empty));
    assert_eq!(screen.picture().colors(0..WIDTH), "");
    screen.settle();
    assert_eq!(screen.picture().colors(0..WIDTH), "g");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_scene_on_a_wall_is_drawn_at_its_depth() {
    let mut screen = Screen::new();
    let eye = Transform::from_xyz(0.0, 0.0, -200.0);
    screen.camera(0..WIDTH, (Camera2d, Projection::default(), eye));
    let [root, ..] = spawn_level(&mut screen, Transform::from_xyz(0.0, 0.0, -500.0));
    assert_eq!(screen.picture().colors(0..WIDTH), "");
    screen.entity(root).insert(ExactPlane);
    screen.settle();
    assert_eq!(screen.picture().colors(0..WIDTH), "rgb");
}

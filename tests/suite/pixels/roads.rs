//! Roads and fills.

use std::f32::consts::{FRAC_PI_2, TAU};

use bevy::camera::visibility::RenderLayers;
use bevy::prelude::*;
use curveyard::ecs::{ControlPoints, CurveScene, SceneObjects};
use curveyard::formats::Scene;
use curveyard::prelude::*;

use super::screen::{Picture, Screen, WIDTH};
use super::zoomed;

/// `built-in:track` is twice as long as it is high. Its kerbs are 12 stripes to a repeat,
/// about this share of its width from its middle, and the first red one starts half a
/// stripe early.
const KERB: f32 = 0.45;
const STRIPES: f32 = 12.0;

fn screen() -> Screen {
    let mut screen = Screen::new();
    screen.camera(0..WIDTH, Camera2d);
    screen
}

/// Spawns a scene of these curves, and returns its root and its first curve.
fn spawn_curves(screen: &mut Screen, curves: &str) -> [Entity; 2] {
    let text = format!(r#"{{"version": 2, "curves": [{curves}]}}"#);
    let scene = Scene::from_bytes(text.as_bytes()).expect("it is valid");
    let handle = screen.world_mut().add_asset(CurveScene(scene.scene));
    let root = screen.spawn(CurveSceneRoot(handle));
    screen.settle();
    screen.settle();
    let objects = screen.world().get::<SceneObjects>(root);
    [root, objects.expect("it is loaded")[0]]
}

/// A curve of straight lines, with more `fields`.
fn lines(name: &str, corners: &[(i32, i32)], fields: &str) -> String {
    let knot = |(x, y): &(i32, i32)| format!(r#"{{"at": [{x}, {y}], "join": "corner"}}"#);
    let knots = corners.iter().map(knot).collect::<Vec<_>>().join(", ");
    format!(r#"{{"name": "{name}", "kind": "spline", "knots": [{knots}], {fields}}}"#)
}

fn square(name: &str, size: i32, fields: &str) -> String {
    let corners = [(-size, -size), (size, -size), (size, size), (-size, size)];
    lines(name, &corners, &format!(r#""closed": true, {fields}"#))
}

/// A letter for each point: red, green, blue, white, `.` for black, or `-` for another.
fn read(picture: &Picture, points: impl IntoIterator<Item = impl Into<Vec2>>) -> String {
    let letter = |point: Vec2| match picture.rgb_at(point) {
        [0, 0, 0] => '.',
        [190..=255, 190..=255, 190..=255] => 'w',
        [190..=255, 0..110, 0..110] => 'r',
        [0..110, 190..=255, 0..110] => 'g',
        [0..110, 0..110, 190..=255] => 'b',
        _ => '-',
    };
    points.into_iter().map(|it| letter(it.into())).collect()
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_plain_road_tapers_and_has_no_hole_or_spike_in_a_tight_bend() {
    let mut screen = screen();
    let [_, curve] = spawn_curves(
        &mut screen,
        r##"{"name": "bend", "kind": "bezier", "points": [[-150, -50], [60, 70], [-60, 70], [150, -50]],
            "color": "#ff0000", "stroke": {"width": 90, "cap": "round", "color": "#00ff00"}}"##,
    );
    let picture = screen.picture();
    let path = screen.world().get::<CurvePath>(curve).unwrap();
    for (x, y) in (-99..99).flat_map(|x| (-49..49).map(move |y| (x, y))) {
        let point = ivec2(x, y).as_vec2() * 2.0 + 0.5;
        let beyond = path.nearest_point(point).distance(point) - 45.0;
        let expected = if beyond < 0.0 { "g" } else { "." };
        assert!(
            beyond.abs() < 1.0 || read(&picture, [point]) == expected,
            "at {point}"
        );
    }

    screen.world_mut().despawn(curve);
    let fields = r##""color": "#0000ff", "stroke": {"width": 1, "dashes": [100, 20]},
        "cues": [{"knot": 0, "width": 20}, {"knot": 1, "width": 140}]"##;
    spawn_curves(&mut screen, &lines("wedge", &[(-150, 0), (150, 0)], fields));
    let probes = [
        (-100., 18.),
        (-100., 22.),
        (-40., 0.),
        (50., -48.),
        (50., -52.),
    ];
    assert_eq!(read(&screen.picture(), probes), "b..b.");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn an_image_has_its_top_on_the_left() {
    let mut screen = screen();
    let fields = r#""stroke": {"width": 80, "image": "built-in:turf"}"#;
    spawn_curves(&mut screen, &lines("ground", &[(0, -90), (0, 90)], fields));
    let picture = screen.picture();
    // It is grass over soil.
    let is_grass = |x: f32| matches!(picture.rgb_at(vec2(x, 0.0)), [red, green, _] if green > red);
    assert!((-39..0).any(|x| is_grass(x as f32)) && !(20..39).any(|x| is_grass(x as f32)));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn kerbs_go_evenly_round_a_loop_and_stay_put_under_a_zoom() {
    let mut screen = Screen::new();
    let camera = screen.camera(0..WIDTH, Camera2d);
    spawn_curves(
        &mut screen,
        r#"{"name": "ring", "kind": "formula", "x": "66*cos(t)", "y": "66*sin(t)",
            "range": [0, 6.283185307179586], "stroke": {"width": 60, "image": "built-in:track"}}"#,
    );
    // 415 long, and so 3 repeats of 138 in place of 120.
    let stripes = 3.0 * STRIPES;
    for zoom in [1.0, 0.7, 1.02] {
        screen.entity(camera).insert(zoomed(zoom));
        screen.settle();
        let picture = screen.picture();
        for radius in [66.0 + KERB * 60.0, 66.0 - KERB * 60.0] {
            let middle = |it: u8| Vec2::from_angle(f32::from(it) / stripes * TAU) * radius * zoom;
            assert_eq!(
                read(&picture, (0..36).map(middle)),
                "rw".repeat(18),
                "{zoom}"
            );
        }
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_drag_shows_at_once_what_loading_the_dragged_road_would() {
    let road = |first: i32| {
        let mut corners: Vec<_> = (0..17).map(|knot| (-160 + 20 * knot, 0)).collect();
        corners[0].0 = first;
        lines(
            "road",
            &corners,
            r#""stroke": {"width": 60, "image": "built-in:track"}"#,
        )
    };
    let kerb = |first: i32| (0..32).map(move |it| ((first + 10 * it) as f32, KERB * 60.0));
    let mut screen = screen();
    let [_, curve] = spawn_curves(&mut screen, &road(-160));
    assert_eq!(read(&screen.picture(), kerb(-159)), "rw".repeat(16));
    let start = screen.world().get::<ControlPoints>(curve).unwrap()[0];
    screen
        .entity(start)
        .get_mut::<Transform>()
        .unwrap()
        .translation
        .x = -170.0;
    assert_eq!(read(&screen.picture(), kerb(-169)), "rw".repeat(16));
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn a_fill_goes_by_its_rule_where_outlines_cross_or_nest() {
    let star = [(0, 90), (53, -73), (-86, 28), (86, 28), (-53, -73)];
    for paint in [r##""color": "#00ff00""##, r#""image": "built-in:grass""#] {
        for (rule, middle_is_filled) in [("nonzero", true), ("evenodd", false)] {
            let fill = format!(r#""fill": {{{paint}, "rule": "{rule}"}}"#);
            let hole = square("hole", 20, r#""hidden": true"#);
            let nested = square("pond", 80, &format!(r#""holes": ["hole"], {fill}"#));
            let crossing = lines("star", &star, &format!(r#""closed": true, {fill}"#));
            let mut screen = screen();
            for curves in [format!("{nested}, {hole}"), crossing] {
                let [root, _] = spawn_curves(&mut screen, &curves);
                let picture = screen.picture();
                let is_filled = [0.0, 60.0, 95.0].map(|y| read(&picture, [(0.0, y)]) != ".");
                assert_eq!(is_filled, [middle_is_filled, true, false]);
                screen.world_mut().despawn(root);
            }
        }
    }
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn tiles_are_upright_and_move_with_their_curve() {
    let mut screen = screen();
    let fill = r#""fill": {"image": "built-in:track", "size": [120, 60]}"#;
    let [root, _] = spawn_curves(&mut screen, &square("field", 90, fill));
    let kerb = |x: f32| (-6..6).map(move |it| (x + 10.0 * it as f32, 57.0));
    assert_eq!(read(&screen.picture(), kerb(0.0)), "rw".repeat(6));
    screen
        .entity(root)
        .insert(Transform::from_xyz(70.0, 0.0, 0.0));
    assert_eq!(read(&screen.picture(), kerb(70.0)), "rw".repeat(6));
    screen.world_mut().despawn(root);

    let fill = r#""fill": {"image": "built-in:turf", "size": [160, 80]}"#;
    spawn_curves(&mut screen, &square("field", 90, fill));
    let picture = screen.picture();
    let is_grass =
        |y: i32| matches!(picture.rgb_at(vec2(0.0, y as f32)), [red, green, _] if green > red);
    assert!((40..79).any(is_grass) && !(1..20).any(is_grass));
}

/// A red road across a blue pond, which is on a green field.
fn layered() -> String {
    let road = r##""stroke": {"width": 20, "color": "#ff0000"}"##;
    let curves = [
        lines("road", &[(-90, 0), (90, 0)], road),
        square("field", 80, r##""fill": {"color": "#00ff00"}"##),
        square("pond", 40, r##""fill": {"color": "#0000ff"}"##),
    ];
    curves.join(", ")
}

const ACROSS: [(f32, f32); 3] = [(0.0, 0.0), (0.0, 30.0), (0.0, 60.0)];

#[test]
#[ignore = "needs a Vulkan driver"]
fn roads_are_over_fills_until_a_look_moves_or_hides_them() {
    let mut screen = screen();
    let [root, road] = spawn_curves(&mut screen, &layered());
    assert_eq!(read(&screen.picture(), ACROSS), "rbg");
    screen.entity(road).get_mut::<Look>().unwrap().z = Some(0.0);
    assert_eq!(read(&screen.picture(), [(0.0, 0.0), (85.0, 0.0)]), "br");
    screen.entity(road).get_mut::<Look>().unwrap().hidden = true;
    assert_eq!(read(&screen.picture(), [(0.0, 0.0), (85.0, 0.0)]), "b.");
    screen.entity(road).insert(Look::default());
    assert_eq!(read(&screen.picture(), ACROSS), "rbg");
    screen.entity(root).insert(Visibility::Hidden);
    assert_eq!(read(&screen.picture(), ACROSS), "...");
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn each_camera_on_their_layers_sees_roads_and_fills() {
    let mut screen = Screen::new();
    screen.camera(0..100, (Camera2d, zoomed(0.5)));
    screen.camera(100..200, (Camera2d, RenderLayers::layer(1)));
    screen.camera(
        200..400,
        (Camera2d, zoomed(1e4), Transform::from_xyz(0.0, 10.0, 0.0)),
    );
    let [root, _] = spawn_curves(&mut screen, &layered());
    let thirds = |screen: &mut Screen| {
        let picture = screen.picture();
        [0..100, 100..200, 200..400].map(|columns| picture.colors(columns))
    };
    assert_eq!(thirds(&mut screen), ["rgb", "", "rb"]);
    screen.entity(root).insert(RenderLayers::layer(1));
    assert_eq!(thirds(&mut screen), ["", "rgb", ""]);
}

#[test]
#[ignore = "needs a Vulkan driver"]
fn on_the_ground_of_a_3d_game_they_keep_their_order_and_are_under_sprites() {
    let ground = Transform::from_rotation(Quat::from_rotation_x(-FRAC_PI_2));
    let mut screen = Screen::new();
    screen.camera(
        0..WIDTH,
        (Camera2d, ground * Transform::from_xyz(0.0, 0.0, 50.0)),
    );
    let [root, _] = spawn_curves(&mut screen, &layered());
    screen.entity(root).insert(ground);
    let sprite = Sprite::from_color(Color::WHITE, Vec2::splat(10.0));
    screen.spawn((sprite, ground * Transform::from_xyz(20.0, 30.0, 0.0)));
    screen.settle();
    let picture = screen.picture();
    assert_eq!(
        read(&picture, ACROSS) + &read(&picture, [(20.0, 30.0)]),
        "rbgw"
    );
}

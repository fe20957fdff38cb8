//! The real binary in a real window. These need Xvfb and xdotool, so they run only when
//! asked: `cargo test window -- --ignored`.

mod art;
mod desk;
mod game;
mod gestures;
mod in_a_game;
mod junctions;
mod space;

use curveyard::formats::Scene;
use curveyard::geometry::{Curve, DVec2, Join, PointId, dvec2};
use desk::Desk;

use crate::support::assert_near;

/// At this view the world point (x, y) is at the pixel (640 + x, 360 − y).
const OVAL: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1},
  "curves": [{"name": "oval", "kind": "spline", "closed": true, "knots": [
    {"at": [-150, 0], "join": "c1", "controls": [[-150, 120], [150, 120]]},
    {"at": [150, 0], "join": "c1", "controls": [[150, -120], [-150, -120]]}]}],
  "followers": [{"name": "car", "curve": "oval"}]}"#;
const EMPTY: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}}"#;

fn point(scene: &Scene, id: PointId) -> DVec2 {
    scene.curves[0]
        .curve
        .point(id)
        .expect("the curve has the point")
}

#[test]
#[ignore = "needs Xvfb"]
fn dragging_a_c1_handle_mirrors_it_across_the_seam_and_saves() {
    let desk = Desk::open(OVAL);
    assert_eq!(desk.title(), "scene.curves.json - Curveyard");
    // Grabbed three pixels off its middle, so a jump would show.
    desk.drag((493, 240), (523, 200));
    desk.wait_until("the title shows unsaved work", || {
        desk.title().starts_with('*')
    });

    let (canvas, panel) = (desk.pixel(100, 620), desk.pixel(1200, 680));
    assert_ne!(canvas, panel);
    desk.send("key 4");
    desk.wait_until("the panel opens", || desk.pixel(100, 620) == panel);
    desk.send("key 4");
    desk.wait_until("the panel closes", || desk.pixel(100, 620) == canvas);

    let saved = desk.save();
    assert_near(
        point(&saved, PointId::Control { knot: 0, index: 0 }),
        dvec2(-120.0, 160.0),
        1e-9,
    );
    assert_near(
        point(&saved, PointId::Control { knot: 1, index: 1 }),
        dvec2(-180.0, -160.0),
        1e-9,
    );
    assert_eq!(
        point(&saved, PointId::Control { knot: 0, index: 1 }),
        dvec2(150.0, 120.0)
    );
    desk.send("key ctrl+z");
    assert_eq!(
        desk.save().curves,
        Scene::from_bytes(OVAL.as_bytes()).unwrap().scene.curves
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn clicks_keys_and_scrolling_on_a_panel_never_reach_the_canvas() {
    let desk = Desk::open(OVAL);
    desk.send("key b");
    desk.click(1150, 660);
    desk.send("click 4 click 4");
    desk.drag((20, 500), (400, 400));
    // Into the name field: each of these keys means something on the canvas.
    desk.click(1200, 136);
    desk.send("key End key BackSpace key f key 1 key Delete key Return");
    let saved = desk.save();
    let original = Scene::from_bytes(OVAL.as_bytes()).unwrap().scene;
    assert_eq!(
        (saved.curves.len(), saved.curves[0].name.as_str()),
        (1, "ovaf1")
    );
    assert_eq!(
        (&saved.curves[0].curve, saved.view),
        (&original.curves[0].curve, original.view)
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn two_curves_are_drawn_and_joined_with_c1() {
    let desk = Desk::open(EMPTY);
    for points in [
        &[(340, 360), (440, 260), (540, 360)][..],
        &[(600, 400), (640, 500), (740, 500), (840, 360)],
    ] {
        desk.send("key b");
        points.iter().for_each(|&(x, y)| desk.click(x, y));
        desk.send("key Return");
    }
    desk.send("key j");
    desk.click(600, 400);
    desk.click(540, 360);
    let saved = desk.save();
    let [joined] = &saved.curves[..] else {
        panic!("{saved:?}")
    };
    let Curve::Spline(spline) = &joined.curve else {
        panic!("{saved:?}")
    };
    let (first, shared) = (&spline.knots()[0], &spline.knots()[1]);
    assert_eq!(
        (shared.at, shared.join, &first.controls[..]),
        (dvec2(-100.0, 0.0), Join::C1, &[dvec2(-200.0, 100.0)][..])
    );
    assert_near(
        3.0 * (shared.controls[0] - shared.at),
        dvec2(200.0, -200.0),
        1e-9,
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn a_screenshot_shows_the_curve_where_the_view_puts_it() {
    let desk = Desk::new(OVAL);
    assert!(
        desk.command()
            .args(["--screenshot", "out.png"])
            .status()
            .unwrap()
            .success()
    );
    let picture = image::open(desk.folder().join("out.png"))
        .unwrap()
        .to_rgb8();
    assert_eq!(picture.dimensions(), (1280, 720));
    // The oval's top is at y = 90.
    assert_eq!(picture.get_pixel(640, 270).0, [0x56, 0xb4, 0xe9]);

    let refused = desk
        .command()
        .args(["--screenshot", "absent/out.png"])
        .output()
        .unwrap();
    assert_eq!(refused.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&refused.stderr).contains("cannot write absent/out.png"));
}

#[test]
#[ignore = "needs Xvfb"]
fn without_a_graphics_adapter_it_says_so_and_exits() {
    let desk = Desk::new(EMPTY);
    let drivers =
        ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].map(|name| (name, desk.folder().join("none.json")));
    let output = desk.command().envs(drivers).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("no graphics adapter"));
}

#[test]
#[ignore = "needs Xvfb"]
fn without_a_system_library_it_names_it_and_exits() {
    let desk = Desk::new(EMPTY);
    // The loader stops at the first file of that name, and an empty one is no library.
    for name in ["libxkbcommon-x11.so", "libxkbcommon-x11.so.0"] {
        std::fs::write(desk.folder().join(name), "").unwrap();
    }
    let output = desk
        .command()
        .env("LD_LIBRARY_PATH", desk.folder())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("missing: libxkbcommon-x11"));
}

#[test]
#[ignore = "needs Xvfb"]
fn a_paused_window_sleeps_until_its_file_changes_or_it_plays_again() {
    let desk = Desk::open(OVAL);
    desk.send("key space");
    desk.wait_until("it sleeps", || desk.is_asleep());
    let knot = desk.pixel(790, 360);
    std::fs::write(desk.file(), OVAL.replace("[150, 0]", "[90, 0]")).unwrap();
    desk.wait_until("the knot has moved", || desk.pixel(790, 360) != knot);
    desk.send("key space sleep 3");
    assert!(!desk.is_asleep());
}

#[test]
#[ignore = "needs Xvfb"]
fn the_window_stays_awake_while_a_follower_waits_and_sleeps_when_it_has_arrived() {
    let desk = Desk::open(
        r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1},
          "curves": [{"name": "lane", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [200, 0]}], "cues": [{"knot": 0, "wait": 6}]}],
          "followers": [{"name": "car", "curve": "lane", "duration": 1, "repeat": "once", "offset": 60}]}"#,
    );
    desk.wait_until("the car is at the far end", || {
        desk.pixel(845, 303) != desk.pixel(845, 203)
    });
    desk.wait_until("it sleeps", || desk.is_asleep());
}

#[test]
#[ignore = "needs Xvfb"]
fn a_name_typed_over_the_offered_one_keeps_its_ending() {
    let desk = Desk::open(EMPTY);
    let canvas = desk.pixel(640, 480);
    desk.send("key ctrl+shift+s");
    desk.wait_until("the chooser is open", || desk.pixel(640, 480) != canvas);
    desk.send("sleep 1 key l v sleep 0.5 key Return");
    desk.wait_until("it is saved", || {
        desk.title() != "scene.curves.json - Curveyard"
    });
    assert!(
        desk.folder().join("lv.curves.json").exists(),
        "{}",
        desk.title()
    );
}

#[test]
#[ignore = "needs Xvfb"]
fn the_terminals_ctrl_c_ends_a_sleeping_window() {
    let desk = Desk::open(EMPTY);
    desk.wait_until("it sleeps", || desk.is_asleep());
    desk.interrupt();
    desk.wait_until("the window is gone", || desk.title().is_empty());
}

#[test]
#[ignore = "needs Xvfb, and fonts for these scripts"]
fn captions_in_other_scripts_are_letters_and_not_boxes() {
    let desk = Desk::new(EMPTY);
    let picture = |caption: &str| {
        let scene = format!(r#"{{"version": 1, "caption": "{caption}"}}"#);
        std::fs::write(desk.file(), scene).unwrap();
        let status = desk.command().args(["--screenshot", "out.png"]).status();
        assert!(status.unwrap().success());
        std::fs::read(desk.folder().join("out.png")).unwrap()
    };
    // All boxes look alike. These are Japanese, Arabic, Hindi and Thai.
    for [one, other] in [["道", "の"], ["ب", "م"], ["क", "म"], ["ก", "ม"]] {
        assert!(picture(one) != picture(other), "{one} looks like {other}");
    }
}

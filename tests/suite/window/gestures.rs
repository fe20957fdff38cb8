//! The vector tool's main gestures, with the real pointer and keyboard.

use curveyard::formats::read_scene;
use curveyard::geometry::{DVec2, Join, dvec2};

use super::desk::Desk;
use super::{EMPTY, OVAL};
use crate::support::assert_near;

fn anchors(desk: &Desk, curve: usize) -> Vec<DVec2> {
    desk.save().curves[curve].curve.anchors().collect()
}

#[test]
#[ignore = "needs Xvfb"]
fn the_pen_draws_a_loop_and_a_knot_is_inserted_and_deleted() {
    let desk = Desk::open(EMPTY);
    desk.send("key p");
    desk.click(440, 460);
    desk.drag((640, 260), (700, 260));
    desk.click(840, 460);
    desk.click(440, 460);
    let spline = desk.save().curves[0].curve.to_spline().unwrap();
    assert_eq!(
        (
            spline.is_closed(),
            spline.knots()[1].join,
            spline.knots()[1].controls[0]
        ),
        (true, Join::C1, dvec2(60.0, 100.0))
    );

    desk.send("mousemove 600 460 sleep 0.5 click --repeat 2 --delay 20 1");
    assert_near(anchors(&desk, 0)[3], dvec2(-40.0, -100.0), 1e-9);
    desk.send("key Delete");
    assert_eq!(anchors(&desk, 0).len(), 3);
}

#[test]
#[ignore = "needs Xvfb"]
fn a_box_selects_and_the_selection_is_nudged_pasted_and_rotated() {
    let desk = Desk::open(OVAL);
    desk.drag((400, 180), (900, 540));
    desk.send("key shift+Up");
    assert_eq!(anchors(&desk, 0), [dvec2(-150.0, 10.0), dvec2(150.0, 10.0)]);
    desk.send("key ctrl+c");
    desk.send("key ctrl+v");
    assert_eq!(anchors(&desk, 1), [dvec2(-134.0, -6.0), dvec2(166.0, -6.0)]);
    // The knob is 34 pixels above the copy's box, whose middle is at the pixel (656,
    // 366).
    desk.send("key t");
    desk.drag((656, 242), (500, 366));
    assert_near(anchors(&desk, 1)[0], dvec2(16.0, -156.0), 1e-6);
}

#[test]
#[ignore = "needs Xvfb"]
fn escape_cancels_a_drag_and_the_context_menu_inserts_a_knot() {
    let desk = Desk::open(OVAL);
    desk.send(
        "mousemove 490 360 mousedown 1 sleep 0.2 mousemove 400 400 sleep 0.3 key Escape mouseup 1",
    );
    // Panned up, so that the menu has room to open below the pointer.
    desk.send("mousemove 640 560 mousedown 2 sleep 0.2 mousemove 640 360 sleep 0.3 mouseup 2");
    desk.send("mousemove 640 70 sleep 0.2 click 3");
    desk.wait_until("the menu opens", || {
        desk.pixel(830, 100) == desk.pixel(1200, 680)
    });
    desk.click(700, 87);
    desk.wait_until("the knot is inserted", || desk.title().starts_with('*'));
    let knots = anchors(&desk, 0);
    assert_eq!(knots[0], dvec2(-150.0, 0.0));
    assert_near(knots[1], dvec2(0.0, 90.0), 1e-6);
}

#[test]
#[ignore = "needs Xvfb"]
fn after_a_kill_the_next_start_offers_the_unsaved_work() {
    let mut desk = Desk::open(OVAL);
    desk.drag((490, 360), (450, 380));
    let runs = desk.folder().join("curveyard/autosave");
    // An autosave may also catch the middle of the drag.
    let has_it = |run: std::fs::DirEntry| {
        read_scene(run.path().join("work.curves.json")).is_ok_and(|work| {
            work.scene.curves[0].curve.anchors().next() == Some(dvec2(-190.0, -20.0))
        })
    };
    desk.wait_until("it has autosaved", || {
        runs.read_dir().unwrap().flatten().any(has_it)
    });
    desk.start();
    desk.click(46, 47);
    desk.wait_until("the work is back", || desk.title().starts_with('*'));
    assert_eq!(anchors(&desk, 0)[0], dvec2(-190.0, -20.0));
}

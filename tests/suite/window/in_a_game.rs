//! The editor inside a game.

use curveyard::geometry::{PointId, dvec2};

use super::desk::Desk;
use super::game::{self, DOCK, MINIMAP, RANGE, SKY, TITLE, TOWER};
use super::{OVAL, point};
use crate::support::assert_near;

/// It is at (−150, 120), away from the stroke.
const HANDLE: PointId = PointId::Control { knot: 0, index: 0 };

fn wait_for(desk: &Desk, (x, y): (i32, i32), color: &str) {
    desk.wait_until(&format!("{x}, {y} is {color}"), || {
        desk.pixel(x, y) == color
    });
}

fn wait_for_handle(desk: &Desk, (x, y): (i32, i32)) {
    // Above it is the sky, and no panel.
    desk.wait_until(&format!("a handle is at {x}, {y}"), || {
        desk.pixel(x, y) != SKY && desk.pixel(x, y - 20) == SKY
    });
}

fn start(desk: &mut Desk) {
    game::start(desk);
    wait_for_handle(desk, (490, 240));
}

#[test]
#[ignore = "needs Xvfb"]
fn the_panels_and_the_handles_go_from_camera_to_camera() {
    game::play_if_asked();
    let mut desk = Desk::new(OVAL);
    start(&mut desk);
    desk.send("key F2");
    wait_for(&desk, (740, 510), RANGE);
    let panel = desk.pixel(1200, 600);
    let menu_text = desk.pixels("250x24+0+2");

    desk.send("key F5 sleep 1 key Delete sleep 0.3 key ctrl+s sleep 1 key F6");
    wait_for(&desk, (490, 510), RANGE);
    assert_eq!(std::fs::read_to_string(desk.file()).unwrap(), OVAL);
    assert_eq!(desk.pixel(475, 510), TOWER);
    assert_eq!(desk.pixel(490, 560), RANGE);
    assert_eq!(desk.pixels("250x24+0+2"), menu_text);
    wait_for_handle(&desk, (760, 260));
    desk.drag((760, 260), (780, 230));
    assert_near(point(&desk.save(), HANDLE), dvec2(-180.0, 140.0), 1e-3);

    desk.send("key F7");
    wait_for(&desk, (600, 510), RANGE);
    assert_eq!(desk.pixel(585, 510), TOWER);
    assert_eq!(desk.pixel(950, 100), MINIMAP);
    assert_eq!(desk.pixel(1200, 600), panel);
    desk.send("key F2");
    wait_for_handle(&desk, (320, 220));
    desk.drag((320, 220), (300, 200));
    assert_near(point(&desk.save(), HANDLE), dvec2(-200.0, 160.0), 1e-3);

    desk.send("key F1");
    wait_for(&desk, (1200, 600), MINIMAP);
    desk.send("key F1");
    wait_for(&desk, (1200, 600), &panel);

    // The tool strip widens from 46 pixels.
    desk.send("key F8");
    wait_for(&desk, (52, 600), &panel);
    wait_for_handle(&desk, (300, 200));
    desk.drag((300, 200), (330, 210));
    assert_near(point(&desk.save(), HANDLE), dvec2(-170.0, 150.0), 1e-3);

    desk.send("key F4");
    wait_for_handle(&desk, (470, 210));
    assert_eq!(desk.pixels("250x24+0+2"), menu_text);
}

#[test]
#[ignore = "needs Xvfb"]
fn beside_a_games_dock_its_panel_makes_an_edit_that_is_marked_and_outlasts_the_game() {
    game::play_if_asked();
    let mut desk = Desk::new(OVAL);
    start(&mut desk);
    let panel = desk.pixel(1200, 600);
    desk.send("key F9");
    wait_for(&desk, (815, 600), &panel);
    for y in [5, 360, 715] {
        assert_eq!(desk.pixel(1270, y), DOCK);
    }
    // On the canvas the pen would start a curve.
    desk.send("key p");
    desk.click(1150, 300);
    desk.click(1200, 400);
    desk.send("key v key F2");
    wait_for(&desk, (740, 510), RANGE);

    let mark = || desk.pixels("200x24+600+2");
    let saved = mark();
    desk.click(66, 76);
    desk.wait_until("the edit is marked", || mark() != saved);
    assert_eq!(desk.title(), TITLE);
    desk.send("key ctrl+z");
    desk.wait_until("the mark is gone", || mark() == saved);
    desk.send("key ctrl+y key F10");
    desk.wait_until("the game has exited", || desk.window().is_empty());

    start(&mut desk);
    desk.click(45, 45);
    let restored = desk.save();
    assert_eq!(restored.curves.len(), 1);
    assert!(restored.curves[0].locked);
}

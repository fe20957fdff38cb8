//! The 3D view, with the real pointer.

use curveyard::geometry::{DVec3, Surface};

use super::desk::Desk;
use crate::support::assert_close;

/// A flat sheet, whose middle point stays in the middle of the canvas however the view
/// turns.
const SHEET: &str = r#"{"version": 1, "surfaces": [{"name": "sheet", "patches": [{"rows": [
  [[-1, -1, 0], [0, -1, 0], [1, -1, 0]], [[-1, 0, 0], [0, 0, 0], [1, 0, 0]], [[-1, 1, 0], [0, 1, 0], [1, 1, 0]]]}]}]}"#;
const MIDDLE: (i32, i32) = (528, 343);

fn net(desk: &Desk) -> Vec<DVec3> {
    let Surface::Patches(patches) = desk.save().surfaces.remove(0).surface else {
        panic!("it has no net")
    };
    patches[0].rows.concat()
}

#[test]
#[ignore = "needs Xvfb"]
fn after_an_orbit_a_point_of_a_surface_moves_in_the_new_plane_of_the_view() {
    let desk = Desk::open(SHEET);
    let before = net(&desk);
    // From a yaw of 0.45, this looks straight down with the y axis to the right.
    desk.drag((300, 60), (160, 360));
    assert_eq!(net(&desk), before);

    desk.drag(MIDDLE, (MIDDLE.0 + 80, MIDDLE.1));
    let mut after = net(&desk);
    let moved = std::mem::replace(&mut after[4], DVec3::ZERO);
    assert_eq!(after, before);
    assert_close(moved.normalize().distance(DVec3::Y), 0.0, 0.01);
    desk.send("key ctrl+z");
    assert_eq!(net(&desk), before);
}

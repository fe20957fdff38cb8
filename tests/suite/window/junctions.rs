//! Linking with the real pointer.

use curveyard::geometry::dvec2;

use super::desk::Desk;
use crate::support::assert_near;

const ROAD: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}, "curves": [
    {"name": "road", "kind": "spline", "knots": [{"at": [-200, 0]}, {"at": [200, 0]}]}]}"#;

#[test]
#[ignore = "needs Xvfb"]
fn the_pen_ends_on_a_road_and_the_junction_is_dragged_as_one() {
    let desk = Desk::open(ROAD);
    desk.send("key p");
    desk.click(640, 200);
    desk.click(640, 357);
    desk.send("key Escape sleep 0.5");
    desk.drag((640, 360), (660, 420));
    let saved = desk.save();
    assert_eq!(saved.junctions[0].knots.len(), 2);
    for entry in &saved.curves {
        let knot = entry.curve.anchors().nth(1).unwrap();
        assert_near(knot, dvec2(20.0, -60.0), 1e-6);
    }
}

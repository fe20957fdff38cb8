//! The habits of other vector editors: Alt, the shape tools, moving and zooming.

use bevy::input::ButtonState::{Pressed, Released};
use bevy::math::DVec2;
use bevy::prelude::*;

use super::{Bench, TWO_CURVES, at};
use crate::editor::canvas::outgoing_handle;
use crate::editor::document::{self, FileOperation};
use crate::editor::state::{Selection, Tool, Toolbox, Viewport};
use crate::geometry::{Bounds, End, Join};

const EMPTY: &str = r#"{"version": 1, "view": {"center": [0, 0], "zoom": 1}}"#;

impl Bench {
    fn drag_with(&mut self, modifiers: &[&str], from: DVec2, to: DVec2) {
        modifiers
            .iter()
            .for_each(|key| self.key_event(key, Pressed));
        self.drag(from, to);
        modifiers
            .iter()
            .for_each(|key| self.key_event(key, Released));
    }

    fn outgoing(&self, end: End) -> Option<DVec2> {
        outgoing_handle(&self.curve(0), end, self.world().resource()).map(DVec2::round)
    }

    /// Asserts that `area` is in the middle of the canvas, and nearly fills it one way.
    #[track_caller]
    pub(super) fn assert_framed(&mut self, from: DVec2, to: DVec2) {
        self.update();
        let viewport = self.world().resource::<Viewport>();
        let seen = Bounds::at(viewport.to_window(from)).including(viewport.to_window(to));
        let share = (seen.size() / viewport.canvas.size()).max_element();
        let offset = seen.center().distance(viewport.canvas.center());
        assert!((0.8..1.0).contains(&share) && offset < 1.0, "{seen:?}");
    }
}

#[test]
fn alt_breaks_a_handle_even_if_it_comes_up_before_the_button() {
    let mut bench = Bench::new(TWO_CURVES);
    let original = bench.scene();
    bench.key_event("Alt", Pressed);
    bench.press(at(40, -80));
    bench.point_at(at(60, 0));
    bench.key_event("Alt", Released);
    bench.release(at(70, 50));
    bench.update();
    let spline = bench.spline(0);
    assert_eq!(spline.knots()[1].join, Join::Corner);
    assert_eq!(spline.knots()[1].controls[0], at(70, 50));
    assert_eq!(spline.knots()[0].controls[1], at(-40, 80));
    bench.keys("Ctrl+z");
    assert_eq!(bench.scene(), original);
}

#[test]
fn alt_midway_through_a_pull_leaves_the_handle_behind_and_shapes_the_next_segment() {
    let mut bench = Bench::new(EMPTY);
    bench.keys("p");
    bench.click(at(0, 0));
    bench.press(at(100, 100));
    bench.point_at(at(140, 100));
    bench.key_event("Alt", Pressed);
    bench.release(at(100, 160));
    bench.key_event("Alt", Released);
    bench.update();
    assert_eq!(bench.outgoing(End::Last), Some(at(100, 160)));
    bench.click(at(200, 0));
    assert_eq!(bench.outgoing(End::Last), None);
    let spline = bench.spline(0);
    assert_eq!(spline.knots()[1].join, Join::Corner);
    assert_eq!(spline.knots()[0].controls[1], at(60, 100));
    assert_eq!(spline.knots()[1].controls[0], at(100, 160));
}

#[test]
fn the_outgoing_handle_stays_after_a_pull_and_alt_takes_it_again() {
    let mut bench = Bench::new(EMPTY);
    bench.keys("p");
    bench.drag(at(0, 0), at(0, 30));
    assert_eq!(bench.outgoing(End::Last), Some(at(0, 30)));
    bench.drag(at(100, 100), at(140, 100));
    assert_eq!(bench.outgoing(End::Last), Some(at(140, 100)));
    bench.drag_with(&["Alt"], at(141, 101), at(130, 20));
    bench.click(at(0, 0));
    let spline = bench.spline(0);
    assert!(spline.is_closed() && spline.knots().len() == 2);
    assert_eq!(spline.knots()[0].controls, [at(0, 30), at(60, 100)]);
    assert_eq!(spline.knots()[1].controls, [at(130, 20), at(0, -30)]);
}

#[test]
fn a_broken_handle_works_backwards_and_goes_with_its_knot() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.keys("p");
    bench.click(at(-200, 0));
    bench.drag_with(&["Alt"], at(-300, 0), at(-300, 70));
    bench.keys("Ctrl+z");
    assert_eq!(bench.outgoing(End::First), None);
    bench.drag_with(&["Alt"], at(-310, 0), at(-310, 50));
    bench.click(at(-400, 0));
    assert_eq!(bench.spline(0).knots()[0].controls[1], at(-310, 50));
}

#[test]
fn rectangles_and_ellipses_are_squared_and_centred_by_modifiers() {
    let cases: [(&[&str], _, _); 5] = [
        (&[], at(10, -20), at(110, 20)),
        (&["Shift"], at(10, -80), at(110, 20)),
        (&["Ctrl"], at(10, -80), at(110, 20)),
        (&["Alt"], at(-90, -20), at(110, 60)),
        (&["Shift", "Alt"], at(-90, -80), at(110, 120)),
    ];
    for (key, name) in [("r", "rectangle 1"), ("o", "ellipse 1")] {
        for (modifiers, min, max) in cases {
            let mut bench = Bench::new(EMPTY);
            bench.keys(key);
            bench.drag_with(modifiers, at(10, 20), at(110, -20));
            assert_eq!(bench.scene().curves[0].name, name);
            assert_eq!(bench.curve(0).path().unwrap().bounds(), Bounds { min, max });
            assert!(bench.spline(0).is_closed());
            assert_eq!(bench.world().resource::<Toolbox>().tool, Tool::Select);
            bench.keys("Ctrl+z");
            assert!(bench.scene().curves.is_empty());
        }
    }
}

#[test]
fn a_click_makes_a_shape_and_a_flat_or_cancelled_drag_makes_none() {
    let mut bench = Bench::new(EMPTY);
    bench.keys("r");
    bench.drag(at(0, 0), at(90, 0));
    assert!(bench.notice().contains("no height"));
    bench.press(at(0, 0));
    bench.point_at(at(50, 50));
    bench.keys("Escape");
    bench.release(at(50, 50));
    bench.click(at(200, 0));
    let square = [at(150, -50), at(250, -50), at(250, 50), at(150, 50)];
    assert_eq!(
        (bench.scene().curves.len(), &bench.anchors(0)[..]),
        (1, &square[..])
    );
}

#[test]
fn a_polygon_is_dragged_from_its_middle_to_a_corner() {
    let mut bench = Bench::new(EMPTY);
    bench.world_mut().resource_mut::<Toolbox>().sides = 4;
    bench.keys("y");
    bench.drag(at(10, 0), at(40, 40));
    assert_eq!(
        bench.anchors(0),
        [at(40, 40), at(-30, 30), at(-20, -40), at(50, -30)]
    );
}

#[test]
fn a_drag_moves_an_unselected_curve_and_bends_a_selected_one() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.drag(at(0, -200), at(20, -150));
    assert_eq!(bench.anchors(1), [at(-80, -150), at(120, -150)]);
    bench.drag(at(20, -150), at(20, -120));
    assert_eq!(bench.anchors(1), [at(-80, -150), at(120, -150)]);
    let middle = bench.curve(1).path().unwrap().at(0.5).position();
    assert!(middle.distance(at(20, -120)) < 1e-6);
}

#[test]
fn a_moved_curve_snaps_by_its_nearest_point() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.keys("Shift+p");
    bench.drag(at(60, -200), at(157, 4));
    assert_eq!(bench.anchors(1), [at(0, 0), at(200, 0)]);
}

#[test]
fn a_fill_is_dragged_with_its_hole_but_not_by_it() {
    let mut bench = Bench::new(
        r##"{"version": 2, "view": {"center": [0, 0], "zoom": 1}, "curves": [
        {"name": "pond", "kind": "spline", "closed": true, "fill": {"color": "#3a6ea5"}, "holes": ["isle"],
         "knots": [{"at": [-200, -200]}, {"at": [200, -200]}, {"at": [200, 200]}, {"at": [-200, 200]}]},
        {"name": "isle", "kind": "spline", "closed": true,
         "knots": [{"at": [-50, -50]}, {"at": [0, 50]}, {"at": [50, -50]}]}]}"##,
    );
    bench.drag(at(0, -10), at(10, -20));
    assert_eq!(bench.anchors(0)[0], at(-200, -200));
    bench.drag(at(120, 120), at(130, 140));
    assert_eq!(bench.anchors(0)[0], at(-190, -180));
    assert_eq!(bench.anchors(1)[1], at(10, 70));
}

#[test]
fn z_frames_a_curve_some_points_or_a_follower_s_curve() {
    let mut bench = Bench::new(TWO_CURVES);
    bench.drag(at(250, 40), at(90, -250));
    bench.keys("z");
    bench.assert_framed(at(100, -200), at(200, 0));
    bench.click(at(100, -200));
    bench.keys("z");
    bench.assert_framed(at(-100, -200), at(100, -200));
    let car = bench.object("car");
    bench.insert_resource(Selection::of(car));
    bench.keys("z");
    bench.assert_framed(at(-200, -80), at(200, 80));
    bench.keys("f");
    bench.assert_framed(at(-200, -200), at(200, 80));
    bench.keys("Escape z");
    assert!(bench.notice().contains("Select something"));
}

#[test]
fn a_small_far_import_is_framed_with_its_numbers_unchanged() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("far.csv");
    std::fs::write(&file, "x,y\n9000,5000\n9002,5001\n9004,5000\n").unwrap();
    let mut bench = Bench::new(TWO_CURVES);
    bench.run(|world: &mut World| document::run_file_operation(world, FileOperation::Import, file));
    bench.assert_framed(at(9000, 5000), at(9004, 5001));
    assert_eq!(
        bench.anchors(2),
        [at(9000, 5000), at(9002, 5001), at(9004, 5000)]
    );
}

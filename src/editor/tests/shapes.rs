//! Typed curves, space curves and surfaces as objects of the editor.

use bevy::math::{DVec3, dvec3};

use super::*;
use crate::ecs::{Ride, SurfaceMesh};
use crate::editor::canvas::label_side;
use crate::editor::edit::Edit;
use crate::editor::state::Selection;
use crate::editor::state::SpaceView;
use crate::geometry::Surface;

const SHEETS: &str = r#"{"version": 1, "surfaces": [{"name": "sheets", "patches": [
  {"rows": [[[0, 0, 0], [2, 0, 0]], [[0, 2, 0], [2, 2, 1]]]}, {"rows": [[[2, 0, 0], [4, 0, 0]], [[2, 2, 1], [4, 2, 0]]]}]}]}"#;
const CONE: &str = r#"{"version": 1, "curves": [{"name": "side", "kind": "bezier", "points": [[1, 0], [0, 2]]}],
  "space_curves": [{"name": "mast", "kind": "bezier", "speed": 1, "points": [[5, 0, 0], [5, 0, 10]]}],
  "surfaces": [{"name": "cone", "profile": "side", "axis": "y"}]}"#;

impl Bench {
    /// The point of the plane view that is where a point of space shows, and `pixels`
    /// further.
    fn over(&self, point: DVec3, pixels: DVec2) -> DVec2 {
        let viewport = self.world().resource::<Viewport>();
        viewport.to_world(
            self.world()
                .resource::<SpaceView>()
                .projection(viewport)
                .pixel(point)
                + pixels,
        )
    }

    fn shared_corners(&self) -> [DVec3; 2] {
        let Surface::Patches(patches) = &self.scene().surfaces[0].surface else {
            panic!("it has no net")
        };
        [patches[0].rows[1][1], patches[1].rows[1][0]]
    }
}

#[test]
fn a_typed_curve_moves_whole_and_is_copied_and_undone() {
    let json = r#"{"version": 1, "view": {}, "curves": [{"name": "a", "kind": "formula", "x": "99cos(t)", "y": "99sin(t)"}]}"#;
    let mut bench = Bench::new(json);
    bench.drag(at(99, 0), at(109, 20));
    assert!(bench.anchors(0)[0].distance(at(10, 20)) < 1e-3);
    bench.keys("Ctrl+d");
    assert_eq!(bench.curve(1).kind(), bench.curve(0).kind());
    bench.keys("Ctrl+z Ctrl+z");
    assert_eq!(bench.scene().curves, scene(json).curves);
}

#[test]
fn a_shared_point_moves_in_the_view_or_along_an_axis_in_one_step() {
    let (mut bench, corner) = (Bench::new(SHEETS), dvec3(2.0, 2.0, 1.0));
    bench.update();
    let target = bench.over(corner, at(30, -40));
    bench.drag(bench.over(corner, DVec2::ZERO), target);
    let [moved, twin] = bench.shared_corners();
    assert!(moved == twin && bench.over(moved, DVec2::ZERO).distance(target) < 1e-3);
    bench.keys("Ctrl+z");
    assert_eq!(bench.shared_corners(), [corner; 2]);

    // The z arrow points straight up the window.
    bench.drag(
        bench.over(corner, at(0, -45)),
        bench.over(corner + DVec3::Z, at(25, -45)),
    );
    assert!(bench.shared_corners()[0].distance(dvec3(2.0, 2.0, 2.0)) < 1e-5);
    bench.keys("Ctrl+z");
    bench.press(bench.over(corner, DVec2::ZERO));
    bench.point_at(target);
    bench.keys("Escape");
    assert_eq!(bench.scene(), scene(SHEETS));

    // An undo ends the drag too.
    bench.press(bench.over(corner, DVec2::ZERO));
    bench.point_at(target);
    bench.keys("Ctrl+z");
    bench.release(bench.over(corner, at(60, 60)));
    bench.update();
    assert_eq!(bench.scene(), scene(SHEETS));
}

#[test]
fn a_profile_too_fine_for_its_surface_is_refused() {
    let mut bench = Bench::new(CONE);
    let fine = r#"{"version": 1, "curves": [{"name": "a", "kind": "subdivision", "rule": "midpoint", "level": 10,
      "points": [[1, 0], [0, 2], [1, 3], [0, 4], [1, 5]]}]}"#;
    let side = bench.object("side");
    bench.run(Edit::Shape(side, scene(fine).curves.remove(0).curve));
    assert!(
        bench.notice().contains("32768 patches"),
        "{}",
        bench.notice()
    );
    assert_eq!(bench.scene(), scene(CONE));
}

#[test]
fn a_surface_follows_its_profile_and_is_rebuilt_only_then() {
    let mut bench = Bench::new(CONE);
    let (cone, mast) = (bench.object("cone"), bench.object("mast"));
    let built = |bench: &Bench| {
        bench
            .world()
            .entity(cone)
            .get_ref::<SurfaceMesh>()
            .expect("it is built")
            .last_changed()
    };
    let (before, height) = (built(&bench), |bench: &Bench| {
        bench
            .world()
            .get::<Ride>(mast)
            .and_then(|ride| ride.frame)
            .map(|frame| frame.position.z)
    });
    let start = height(&bench).expect("it rides");
    bench.update();
    // The virtual clock takes at most a quarter of a second at a time.
    assert!(height(&bench).is_some_and(|z| (z - start - 0.25).abs() < 1e-9));
    bench.drag(
        bench.over(DVec3::ZERO, at(-200, 0)),
        bench.over(DVec3::ZERO, at(-180, 10)),
    );
    assert_eq!(built(&bench), before);

    bench.drag(
        bench.over(DVec3::X, DVec2::ZERO),
        bench.over(dvec3(3.0, 0.0, -1.0), DVec2::ZERO),
    );
    let rim = bench
        .world()
        .get::<SurfaceMesh>(cone)
        .expect("it is built")
        .patches[2]
        .position(0.0, 0.0);
    assert!(rim.distance(dvec3(0.0, 3.0, -1.0)) < 1e-4, "{rim}");
}

#[test]
fn a_surface_is_copied_with_its_profile_and_deleted_with_it() {
    let mut bench = Bench::new(CONE);
    bench.keys("Ctrl+d");
    assert_eq!(
        bench.scene().surfaces[1].surface.profile(),
        Some(&bench.scene().curves[1].name)
    );
    let side = bench.object("side");
    bench.run(Edit::Delete(side));
    assert!(bench.notice().contains("surfaces"));
    assert_eq!(
        bench
            .world_mut()
            .query::<&SurfaceMesh>()
            .iter(bench.world())
            .count(),
        1
    );
    bench.keys("Ctrl+z Ctrl+z");
    assert_eq!(bench.scene(), scene(CONE));
}

#[test]
fn a_click_on_a_space_curve_shows_its_points_at_any_zoom() {
    let mut bench = Bench::new(CONE);
    bench.update();
    let (on_mast, viewport) = (
        dvec3(5.0, 0.0, 5.005),
        bench.world().resource::<Viewport>().clone(),
    );
    let mut view = bench.world_mut().resource_mut::<SpaceView>();
    let pixel = view.projection(&viewport).pixel(on_mast);
    view.zoom_about(pixel, 1e3, &viewport);
    view.net = false;
    bench.click(bench.over(on_mast, at(4, 0)));
    assert_eq!(
        Some(bench.object("mast")),
        bench.world().resource::<Selection>().object
    );
    assert!(bench.world().resource::<SpaceView>().net);
}

#[test]
fn a_surface_opens_on_the_patch_in_front() {
    let mut bench = Bench::new(SHEETS);
    bench.update();
    // The eye looks along y, and from the side of greater x.
    assert_eq!(bench.world().resource::<SpaceView>().patch, 1);
}

#[test]
fn in_space_a_dragged_point_is_deleted_without_its_object() {
    let json = r#"{"version": 1, "space_curves": [{"name": "wire", "kind": "bezier", "points": [[0, 0, 0], [1, 2, 1], [3, 0, 2]]}]}"#;
    let (mut bench, middle) = (Bench::new(json), dvec3(1.0, 2.0, 1.0));
    let drag_and_delete = |bench: &mut Bench, point| {
        bench.update();
        let [from, to, further] =
            [0.0, 30.0, 60.0].map(|pixels| bench.over(point, DVec2::splat(pixels)));
        bench.press(from);
        bench.point_at(to);
        bench.update();
        bench.keys("Delete");
        bench.release(further);
        bench.update();
    };

    drag_and_delete(&mut bench, middle);
    assert_eq!(
        bench.scene().space_curves[0].curve.points,
        [DVec3::ZERO, dvec3(3.0, 0.0, 2.0)]
    );
    drag_and_delete(&mut bench, DVec3::ZERO);
    assert_eq!(bench.scene().space_curves[0].curve.points.len(), 2);
    bench.keys("Delete");
    assert!(bench.scene().space_curves.is_empty());
}

#[test]
fn the_labels_of_a_subdivided_square_stand_outside_its_corners() {
    let json = r#"{"version": 1, "curves": [{"name": "a", "kind": "subdivision", "rule": "four-point",
      "level": 3, "closed": true, "points": [[-9, -9], [9, -9], [9, 9], [-9, 9]]}]}"#;
    let mut bench = Bench::new(json);
    let curve = bench.object("a");
    let path = bench.world().get(curve).expect("it is measured");
    for (index, corner) in bench.anchors(0).into_iter().enumerate() {
        let side = label_side(&bench.curve(0), path, index);
        assert!(side.angle_to(corner).abs() < 0.3, "{side} at {corner}");
    }
}

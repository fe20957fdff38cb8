//! Rebuilding a path after an edit, and carrying places over to it.

use crate::geometry::{Curve, DAffine2, DVec2, Join, Path, Reshape, Side, Spline, dvec2};
use crate::support::{assert_close, assert_near, path_of, points, polyline, steps};

fn staircase() -> Spline {
    polyline(&[(0, 0), (10, 0), (10, 10), (20, 10), (20, 20), (30, 20)])
}

fn reshaped(mut spline: Spline, edit: impl Fn(&mut Spline)) -> (Reshape, Path) {
    let mut path = path_of(spline.clone());
    edit(&mut spline);
    let reshape = path
        .reshape(&spline.clone().into(), DAffine2::IDENTITY)
        .expect("the edit is valid");
    let fresh = path_of(spline);
    assert_eq!(
        (path.length(), path.bounds()),
        (fresh.length(), fresh.bounds())
    );
    (reshape, path)
}

#[test]
fn only_changed_segments_are_measured() {
    let measured = |edit: fn(&mut Spline)| reshaped(staircase(), edit).0.measured_segments();
    assert_eq!(measured(|_| ()), 0);
    assert_eq!(measured(|spline| spline.move_knot(2, dvec2(8.0, 12.0))), 2);
    assert_eq!(measured(|spline| spline.set_degree(1, 3)), 1);
    assert_eq!(measured(|spline| _ = spline.split_segment(0, 0.5)), 2);
    assert_eq!(measured(|spline| spline.remove_knot(0)), 0);
    assert_eq!(measured(|spline| spline.remove_knot(1)), 1);
    assert_eq!(
        measured(|spline| spline.push(DVec2::NEG_ONE, Join::Corner)),
        1
    );
}

#[test]
fn a_place_keeps_its_parameter_under_a_drag() {
    let (reshape, path) = reshaped(staircase(), |spline| spline.move_knot(0, dvec2(-30.0, 0.0)));
    assert_near(
        reshape.carry(5.0, &path).position(),
        dvec2(-10.0, 0.0),
        1e-12,
    );
    assert_near(
        reshape.carry(25.0, &path).position(),
        dvec2(15.0, 10.0),
        1e-12,
    );
}

#[test]
fn a_place_stays_put_where_the_shape_does() {
    let edits: [fn(&mut Spline); 4] = [
        |spline| _ = spline.split_segment(1, 0.3),
        |spline| _ = spline.split_segment(4, 0.8),
        |spline| spline.set_degree(2, 6),
        Spline::reverse,
    ];
    let ring = Spline::through(
        points(&[(0, 0), (50, -20), (90, 10), (60, 70), (5, 50)]),
        true,
    );
    for (spline, edit) in edits
        .into_iter()
        .flat_map(|edit| [(staircase(), edit), (ring.clone(), edit)])
    {
        let old = path_of(spline.clone());
        let (reshape, path) = reshaped(spline, edit);
        for distance in steps(23).map(|share| share * old.length()) {
            let before = old.at_distance(distance).position();
            assert_near(reshape.carry(distance, &path).position(), before, 1e-9);
        }
    }
}

#[test]
fn a_place_on_a_deleted_segment_goes_to_its_replacement() {
    // The last edge passes nearer to the deleted corner than the edge that replaces it
    // does.
    let hook = polyline(&[(0, 0), (10, 10), (20, 0), (30, 11), (0, 11)]);
    let (reshape, path) = reshaped(hook, |spline| spline.remove_knot(1));
    assert_near(
        reshape.carry(200_f64.sqrt(), &path).position(),
        dvec2(10.0, 0.0),
        1e-12,
    );
}

#[test]
fn a_transform_is_measured_and_a_bad_one_changes_nothing() {
    let curve = Curve::from(staircase());
    let mut path = path_of(staircase());
    assert!(
        path.reshape(&curve, DAffine2::from_scale(dvec2(2.0, 3.0)))
            .is_ok()
    );
    assert!(path.reshape(&curve, DAffine2::NAN).is_err());
    assert_close(path.length(), 120.0, 1e-12);
}

#[test]
fn anchors_are_followed_through_edits() {
    let before = points(&[(0, 0), (1, 0), (2, 0)]);
    let successors = |after: &[(i32, i32)]| Curve::Bezier(points(after)).anchor_successors(&before);
    assert_eq!(
        successors(&[(0, 0), (1, 9), (2, 0)]),
        [Some(0), Some(1), Some(2)]
    );
    assert_eq!(
        successors(&[(0, 0), (2, 0), (2, 0)]),
        [Some(0), Some(1), Some(2)]
    );
    assert_eq!(successors(&[(0, 0), (2, 0)]), [Some(0), None, Some(1)]);
    assert_eq!(
        successors(&[(0, 0), (5, 5), (1, 0), (2, 0)]),
        [Some(0), Some(2), Some(3)]
    );
    assert_eq!(
        successors(&[(2, 0), (1, 0), (0, 0)]),
        [Some(2), Some(1), Some(0)]
    );
}

#[test]
fn a_drag_makes_and_unmakes_slivers() {
    let mut spline = polyline(&(0..20).map(|i| (10 * i, 0)).collect::<Vec<_>>());
    let mut path = path_of(spline.clone());
    // Moves a knot, and gives the heading in the middle of segment 9.
    let mut drag = |knot: usize, to: DVec2| {
        spline.move_knot(knot, to);
        let reshape = path.reshape_near(&spline.clone().into(), DAffine2::IDENTITY, &[knot]);
        assert!(reshape.expect("the edit is valid").measured_segments() <= 2);
        path.on_segment(9, 0.5).tangent(Side::Arriving)
    };
    assert_eq!(drag(10, dvec2(90.0, 0.001)), Some(DVec2::X));
    assert_eq!(drag(10, dvec2(90.0, 0.5)), Some(DVec2::Y));
    // A far knot changes the curve's size, and so what can be seen.
    assert_eq!(drag(19, dvec2(1e4, 0.0)), Some(DVec2::X));
    assert_eq!(drag(19, dvec2(190.0, 0.0)), Some(DVec2::Y));
    assert_eq!(drag(10, dvec2(90.0, 5.0)), Some(DVec2::Y));
}

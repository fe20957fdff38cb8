//! Paths beside `bevy_math`'s curves, and their `f32` queries.

use bevy_math::cubic_splines::{
    CubicBSpline, CubicBezier, CubicCardinalSpline, CubicCurve, CubicGenerator,
    CyclicCubicGenerator,
};
use bevy_math::curve::{Curve as _, CurveExt};
use bevy_math::{Dir2, Vec2, vec2};
use curveyard::geometry::{Curve, Join, Knot, Path, Spline};

use crate::support::{for_seeds, points, random_points};

fn square(closed: bool) -> Path {
    let corners = points(&[(0, 0), (10, 0), (10, 10), (0, 10)]);
    let knots = corners.into_iter().map(|at| Knot::new(at, Join::Corner));
    Curve::from(Spline::new(knots, closed))
        .path()
        .expect("it has points")
}

#[test]
fn a_path_is_a_bevy_curve_by_distance() {
    let path = square(false);
    assert_eq!((path.domain().start(), path.domain().end()), (0.0, 30.0));
    assert_eq!(path.sample(13.0), Some(vec2(10.0, 3.0)));
    assert_eq!(path.sample(31.0), None);
    let thirds: Vec<_> = path.samples(3).unwrap().collect();
    assert_eq!(thirds, [Vec2::ZERO, vec2(10.0, 5.0), vec2(0.0, 10.0)]);

    let dot = Curve::Bezier(points(&[(3, 4)])).path().unwrap();
    assert_eq!(dot.sample_clamped(5.0), vec2(3.0, 4.0));
    assert_eq!(dot.direction_at(0.0), Dir2::X);
}

#[test]
fn everyday_queries_go_round_a_loop_and_stop_at_an_end() {
    assert_eq!(square(true).point_at(43.0), vec2(3.0, 0.0));
    assert_eq!(square(true).point_at(-3.0), vec2(0.0, 3.0));
    assert_eq!(square(true).direction_at(-3.0), Dir2::NEG_Y);
    assert_eq!(square(false).point_at(43.0), vec2(0.0, 10.0));
    assert_eq!(
        square(false).nearest_point(vec2(14.0, 5.0)),
        vec2(10.0, 5.0)
    );
    assert_eq!(square(false).distance_along(vec2(14.0, 5.0)), 15.0);
}

#[test]
fn a_colliders_polyline_has_no_empty_edge_and_closes() {
    let corners = points(&[(0, 0), (10, 0), (10, 0), (10, 10)]);
    let knots = corners.into_iter().map(|at| Knot::new(at, Join::Corner));
    let path = Curve::from(Spline::new(knots, true)).path().unwrap();
    let expected = [Vec2::ZERO, vec2(10.0, 0.0), vec2(10.0, 10.0), Vec2::ZERO];
    assert_eq!(path.polyline(0.1), expected);

    // The parabola y = x² / 100.
    let parabola = Curve::Bezier(points(&[(-100, 100), (0, -100), (100, 100)]));
    for edge in parabola.path().unwrap().polyline(0.5).windows(2) {
        let middle = edge[0].midpoint(edge[1]);
        assert!((middle.y - middle.x.powi(2) / 100.0) / (middle.x / 50.0).hypot(1.0) <= 0.501);
    }
}

fn assert_same_cubics(cubics: &CubicCurve<Vec2>, is_closed: bool) {
    let count = cubics.segments().len() as f32;
    for path in [Path::try_from(cubics), Curve::from(cubics).path()] {
        let path = path.expect("it has points");
        assert_eq!((path.is_closed(), path.has_gaps()), (is_closed, false));
        for t in (0..=40).map(|step| step as f32 / 40.0) {
            let ours = path.at(t.into()).position().as_vec2();
            let theirs = cubics.position(t * count);
            assert!(ours.distance(theirs) < 1e-2, "{ours} for {theirs} at {t}");
        }
    }
}

#[test]
fn bevys_cubic_curves_convert_without_a_change_of_shape() {
    for_seeds(20, |rng| {
        let points = random_points(rng, 6).into_iter().map(|at| at.as_vec2());
        let cardinal = CubicCardinalSpline::new_catmull_rom(points.clone());
        assert_same_cubics(&cardinal.to_curve().unwrap(), false);
        assert_same_cubics(&cardinal.to_curve_cyclic().unwrap(), true);
        assert_same_cubics(&CubicBSpline::new(points).to_curve_cyclic().unwrap(), true);
    });
    let drop = [Vec2::ZERO, vec2(9.0, 9.0), vec2(-9.0, 9.0), Vec2::ZERO];
    assert_same_cubics(&CubicBezier::new([drop]).to_curve().unwrap(), true);
}

#[test]
fn cubics_that_dont_meet_leave_a_gap_in_a_path_and_a_line_in_a_curve() {
    let line = |y| [0.0, 1.0, 2.0, 3.0].map(|x| vec2(x, y));
    let apart = CubicBezier::new([line(0.0), line(4.0)]).to_curve().unwrap();
    let path = Path::try_from(&apart).unwrap();
    assert!(path.has_gaps() && (path.length() - 6.0).abs() < 1e-9);
    assert!((Curve::from(apart).path().unwrap().length() - 11.0).abs() < 1e-9);

    let broken = CubicBezier::new([line(f32::NAN)]).to_curve().unwrap();
    assert!(Path::try_from(broken).is_err());
}

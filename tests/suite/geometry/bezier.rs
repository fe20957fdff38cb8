//! The properties of one Bézier segment, from a line up to the highest degree.

use curveyard::geometry::{Bezier, CurveError, DAffine2, DVec2, MAX_BEZIER_POINTS, dvec2, dvec3};
use fastrand::Rng;

use super::{bernstein_sum, bezier, bezier_on};
use crate::support::{assert_close, assert_near, for_seeds, random_point, random_points, steps};

/// Checks random control points and a random `t`, on both sides of each change of
/// algorithm.
fn for_beziers(check: impl Fn(&[DVec2], f64, &mut Rng)) {
    for_seeds(5, |random| {
        for count in [2, 3, 4, 5, 8, 9, 30, 120, MAX_BEZIER_POINTS] {
            check(&random_points(random, count), random.f64(), random);
        }
    });
}

fn hodograph(points: &[DVec2]) -> Vec<DVec2> {
    points
        .windows(2)
        .map(|pair| (pair[1] - pair[0]) * (points.len() - 1) as f64)
        .collect()
}

#[test]
fn position_is_the_bernstein_sum() {
    for_beziers(|points, t, _| {
        let curve = bezier_on(points);
        assert_eq!(
            [curve.position(0.0), curve.position(1.0)],
            [points[0], points[points.len() - 1]]
        );
        for t in [t, 1e-300, 1e-9, 1.0 - 1e-16] {
            assert_near(curve.position(t), bernstein_sum(points, t), 1e-11);
        }
    });
}

#[test]
fn derivatives_are_the_hodographs() {
    for_beziers(|points, t, _| {
        let (curve, first) = (bezier_on(points), hodograph(points));
        for t in [0.0, t, 1.0] {
            assert_near(curve.velocity(t), bernstein_sum(&first, t), 1e-9);
            assert_near(
                curve.derivative().position(t),
                bernstein_sum(&first, t),
                1e-9,
            );
            let second = if first.len() > 1 {
                bernstein_sum(&hodograph(&first), t)
            } else {
                DVec2::ZERO
            };
            assert_near(curve.acceleration(t), second, 1e-6);
        }
    });
}

#[test]
fn stays_in_the_convex_hull() {
    for_beziers(|points, _, random| {
        let (curve, direction) = (bezier_on(points), random_point(random));
        let furthest = points
            .iter()
            .map(|p| p.dot(direction))
            .fold(f64::MIN, f64::max);
        assert!(steps(50).all(|t| curve.position(t).dot(direction) <= furthest + 1e-9));
    });
}

#[test]
fn commutes_with_affine_maps_and_blending() {
    for_beziers(|points, t, random| {
        let map = DAffine2::from_cols(
            random_point(random),
            random_point(random),
            random_point(random),
        );
        let mapped: Vec<_> = points.iter().map(|&p| map.transform_point2(p)).collect();
        let own = bezier_on(points).position(t);
        assert_near(
            bezier_on(&mapped).position(t),
            map.transform_point2(own),
            1e-9,
        );

        let other = random_points(random, points.len());
        let blended: Vec<_> = points
            .iter()
            .zip(&other)
            .map(|(a, &b)| a.lerp(b, 0.3))
            .collect();
        assert_near(
            bezier_on(&blended).position(t),
            own.lerp(bezier_on(&other).position(t), 0.3),
            1e-11,
        );
    });
}

#[test]
fn reversing_splitting_and_elevating_keep_the_shape() {
    for_beziers(|points, t, random| {
        let (curve, cut) = (bezier_on(points), random.f64());
        let (before, after) = curve.split(cut);
        assert_near(before.position(t), bernstein_sum(points, cut * t), 1e-10);
        assert_near(
            after.position(t),
            bernstein_sum(points, cut + (1.0 - cut) * t),
            1e-10,
        );
        assert_near(
            curve.reversed().position(1.0 - t),
            bernstein_sum(points, t),
            1e-10,
        );
        assert_eq!(curve.elevated().degree(), points.len());
        assert_near(
            curve.elevated().position(t),
            bernstein_sum(points, t),
            1e-10,
        );
    });
}

#[test]
fn crosses_a_line_no_more_often_than_its_polygon() {
    for_beziers(|points, _, random| {
        let (curve, through, along) = (
            bezier_on(points),
            random_point(random) / 4.0,
            random_point(random),
        );
        let crossings = |chain: &[DVec2]| {
            let is_left = |p: DVec2| along.perp_dot(p - through) > 0.0;
            chain
                .windows(2)
                .filter(|pair| is_left(pair[0]) != is_left(pair[1]))
                .count()
        };
        assert!(
            crossings(&steps(200).map(|t| curve.position(t)).collect::<Vec<_>>())
                <= crossings(points)
        );
    });
}

#[test]
fn the_polynomial_goes_on_beyond_its_ends() {
    let mut parabola = bezier(&[(0.0, 0.0), (0.5, 0.0), (1.0, 1.0)]);
    for _ in 0..8 {
        assert_near(parabola.position(-0.5), dvec2(-0.5, 0.25), 1e-11);
        assert_near(parabola.position(1.5), dvec2(1.5, 2.25), 1e-11);
        parabola = parabola.elevated();
    }
}

#[test]
fn works_in_three_dimensions() {
    let tilted =
        [(0.0, 0.0), (1.0, 2.0), (3.0, 3.0), (6.0, 0.0)].map(|(x, y)| dvec3(x, 0.6 * y, 0.8 * y));
    assert_close(
        Bezier::new(tilted).expect("finite").length(),
        7.387_033_927_336_05,
        1e-12,
    );
}

#[test]
fn refuses_no_points_and_points_that_are_not_finite() {
    assert_eq!(Bezier::<DVec2>::new([]), Err(CurveError::Empty));
    for bad in [f64::NAN, f64::INFINITY, -1e200] {
        assert!(matches!(
            Bezier::new([DVec2::ZERO, dvec2(0.0, bad)]),
            Err(CurveError::OutOfRange { .. })
        ));
    }
}

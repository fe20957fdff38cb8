//! Values that were worked out exactly, or with other software.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, SQRT_2};

use curveyard::geometry::{DVec2, Hermite, HermiteKnot, Lagrange, Nodes, Side, dvec2};

use super::{bezier, bezier_path, path_of, polyline};
use crate::support::{
    assert_close, assert_near, for_seeds, points, random_point, random_points, steps,
};

const ZIGZAG: [(i32, i32); 4] = [(-4, 4), (4, -5), (4, 5), (-4, -5)];

#[test]
fn quadratic_at_a_quarter() {
    assert_eq!(
        bezier(&[(0, 0), (0, 1), (1, 1)]).position(0.25),
        dvec2(1.0, 7.0) / 16.0
    );
}

#[test]
fn zigzag_cubic() {
    let curve = bezier(&ZIGZAG);
    assert_eq!(curve.position(0.5), dvec2(2.0, -0.125));
    assert_eq!(curve.velocity(0.5), dvec2(0.0, 0.75));
    assert_near(
        curve.position(1.0 / 3.0),
        dvec2(4.0 / 3.0, -1.0 / 9.0),
        1e-14,
    );
    assert_near(
        curve.position(2.0 / 3.0),
        dvec2(4.0 / 3.0, -2.0 / 9.0),
        1e-14,
    );
    assert_close(curve.length(), 15.423_195_055_531_6, 1e-12);
}

#[test]
fn arch_cubic_and_its_turned_copy() {
    let arch = bezier(&[(0, 0), (1, 2), (3, 3), (6, 0)]);
    assert_eq!(arch.position(0.5), dvec2(2.25, 1.875));
    assert_close(arch.heading(0.5, Side::Leaving), 0.124_354_994_547, 1e-12);
    assert_close(arch.curvature(0.5), -0.427_442_777_661, 1e-12);
    assert_close(arch.length(), 7.387_033_927_336_05, 1e-12);
    assert_close(
        bezier(&[(8, 1), (6, 2), (5, 4), (8, 7)]).length(),
        7.387_033_927_336_05,
        1e-12,
    );
}

#[test]
fn lagrange_through_the_zigzag() {
    for nodes in [
        Nodes::Uniform,
        Nodes::List(vec![0.0, 1.0, 2.0, 3.0]),
        Nodes::List(vec![9.0, 7.0, 5.0, 3.0]),
    ] {
        let path = path_of(Lagrange::new(points(&ZIGZAG), nodes));
        assert_near(
            path.at(0.5 / 3.0).position(),
            dvec2(1.0, -85.0 / 16.0),
            1e-13,
        );
        assert_near(path.at(1.5 / 3.0).position(), dvec2(5.0, 1.0 / 16.0), 1e-13);
    }
}

#[test]
fn cubic_through_3_1_3_1() {
    let path = path_of(Lagrange::new(
        points(&[(0, 3), (1, 1), (2, 3), (3, 1)]),
        Nodes::Uniform,
    ));
    for x in steps(12).map(|t| 3.0 * t) {
        let y = 3.0 - 20.0 / 3.0 * x + 6.0 * x * x - 4.0 / 3.0 * x.powi(3);
        assert_near(path.at(x / 3.0).position(), dvec2(x, y), 1e-13);
    }
}

#[test]
fn control_points_of_the_cubic_through_four_points() {
    for_seeds(10, |random| {
        let b = random_points(random, 4);
        let path = path_of(Lagrange::new(b.clone(), Nodes::Uniform));
        let p = path.segments()[0].bezier().points();
        assert_near(
            p[1],
            (-5.0 * b[0] + 18.0 * b[1] - 9.0 * b[2] + 2.0 * b[3]) / 6.0,
            1e-11,
        );
        assert_near(
            p[2],
            (2.0 * b[0] - 9.0 * b[1] + 18.0 * b[2] - 5.0 * b[3]) / 6.0,
            1e-11,
        );
    });
}

fn hermite(p0: DVec2, v0: DVec2, p1: DVec2, v1: Option<DVec2>) -> Hermite {
    Hermite::new(
        vec![
            HermiteKnot::new(p0, v0),
            v1.map_or(HermiteKnot::without_velocity(p1), |v1| {
                HermiteKnot::new(p1, v1)
            }),
        ],
        false,
    )
}

#[test]
fn hermite_as_bezier() {
    let quadratic = points(&[(0.0, 0.0), (0.5, 0.0), (1.0, 1.0)]);
    let cubic = points(&[(0.0, 0.0), (1.0 / 3.0, 0.0), (2.0 / 3.0, 1.0), (1.0, 1.0)]);
    for (v1, expected) in [(None, quadratic), (Some(DVec2::X), cubic)] {
        let path = path_of(hermite(DVec2::ZERO, DVec2::X, DVec2::ONE, v1));
        let actual = path.segments()[0].bezier().points();
        assert_eq!(actual.len(), expected.len());
        actual
            .iter()
            .zip(expected)
            .for_each(|(&actual, expected)| assert_near(actual, expected, 1e-15));
    }
}

#[test]
fn hermite_follows_its_basis_functions() {
    for_seeds(10, |random| {
        let [p0, v0, p1, v1] = std::array::from_fn(|_| random_point(random));
        let (u, mut form) = (random.f64(), hermite(p0, v0, p1, None));
        let (u2, u3) = (u * u, u * u * u);
        let quadratic = (1.0 - u2) * p0 + (u - u2) * v0 + u2 * p1;
        assert_near(path_of(form.clone()).at(u).position(), quadratic, 1e-12);
        form.make_cubic();
        assert!(!form.is_quadratic());
        assert_near(path_of(form).at(u).position(), quadratic, 1e-12);

        let cubic = (1.0 - 3.0 * u2 + 2.0 * u3) * p0
            + (u - 2.0 * u2 + u3) * v0
            + (3.0 * u2 - 2.0 * u3) * p1
            + (u3 - u2) * v1;
        assert_near(
            path_of(hermite(p0, v0, p1, Some(v1))).at(u).position(),
            cubic,
            1e-12,
        );
    });
}

#[test]
fn quarter_circle_is_slightly_too_large() {
    let handle = 4.0 * (SQRT_2 - 1.0) / 3.0;
    let arc = bezier(&[(1.0, 0.0), (1.0, handle), (handle, 1.0), (0.0, 1.0)]);
    let excess = steps(10_000).map(|t| arc.position(t).length() - 1.0);
    assert_close(excess.clone().fold(0.0, f64::max), 2.7253e-4, 1e-8);
    assert_close(excess.fold(0.0, f64::min), 0.0, 1e-15);
    assert_close(arc.curvature(0.5), 1.0, 0.01);
}

#[test]
fn nearest_past_a_repeated_point() {
    let nearest =
        path_of(polyline(&[(100, 100), (100, 100), (200, 200)])).nearest(dvec2(200.0, 200.0));
    assert_close(nearest.distance, 100.0 * SQRT_2, 1e-12);
    assert_eq!((nearest.t, nearest.gap), (1.0, 0.0));
}

#[test]
fn nearest_on_a_long_line() {
    assert_close(
        path_of(polyline(&[(0, 0), (10_000, 0)]))
            .nearest(dvec2(5000.0, 0.0))
            .distance,
        5000.0,
        1e-9,
    );
}

#[test]
fn nearest_with_almost_retracted_handles() {
    let nearly = (460.999_999_999_999_94, 123.000_000_000_000_04);
    let path = bezier_path(&points(&[
        (461.0, 123.0),
        nearly,
        (111.0, 319.0),
        (111.0, 319.0),
    ]));
    assert_close(
        path.nearest(dvec2(282.037_900_339_548_3, 223.218_775_809_855_94))
            .t,
        0.507_547_429_7,
        1e-9,
    );
    assert_close(path.at(0.0).heading(), 196_f64.atan2(-350.0), 1e-12);
}

#[test]
fn heading_with_retracted_handles() {
    let path = bezier_path(&points(&[(0, 0), (0, 0), (100, 100), (100, 100)]));
    for t in steps(20).chain([1e-300, 1e-17, 1.0 - 1e-16]) {
        assert_close(path.at(t).heading(), FRAC_PI_4, 1e-15);
    }
}

#[test]
fn heading_on_each_side_of_a_cusp() {
    let cusp = bezier(&[(0, 0), (100, 100), (0, 100), (100, 0)]);
    assert_close(cusp.heading(0.5, Side::Arriving), FRAC_PI_2, 1e-15);
    assert_close(cusp.heading(0.5, Side::Leaving), -FRAC_PI_2, 1e-15);
    assert_eq!(cusp.curvature(0.5), 0.0);
}

#[test]
fn the_end_of_an_open_curve_is_not_its_start() {
    let path = bezier_path(&points(&ZIGZAG));
    for distance in [path.length(), path.length() + 1.0, f64::INFINITY] {
        let place = path.at_distance(distance);
        assert_eq!((place.t(), place.position()), (1.0, dvec2(-4.0, -5.0)));
    }
}

#[test]
fn a_knot_goes_into_the_segment_under_the_pointer() {
    let corners = [(-105, 218), (-102, -206), (144, -67), (-105, 6), (140, 220)];
    for (index, edge) in points(&corners).windows(2).enumerate() {
        for along in [0.1, 0.3, 0.5, 0.9] {
            let (mut spline, pointer) = (polyline(&corners), edge[0].lerp(edge[1], along));
            let path = path_of(spline.clone());
            let place = path.at(path.nearest(pointer).t);
            spline.split_segment(place.segment_index(), place.local_t());
            assert_near(spline.knots()[index + 1].at, pointer, 1e-9);
        }
    }
}

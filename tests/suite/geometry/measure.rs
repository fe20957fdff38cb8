//! Length, bounds, nearest point and point at a distance.

use curveyard::geometry::{DVec2, Spline, dvec2};
use kurbo::{
    CubicBez, ParamCurve, ParamCurveArclen, ParamCurveCurvature, ParamCurveExtrema,
    ParamCurveNearest,
};

use super::{bezier, bezier_on, bezier_path, path_of};
use crate::support::{
    assert_close, assert_near, for_seeds, points, random_point, random_points, steps,
};

fn kurbo_cubic(p: &[DVec2]) -> CubicBez {
    CubicBez::new(
        (p[0].x, p[0].y),
        (p[1].x, p[1].y),
        (p[2].x, p[2].y),
        (p[3].x, p[3].y),
    )
}

/// The length of a fine polyline, with the leading term of its error extrapolated away.
fn brute_length(position: impl Fn(f64) -> DVec2, edges: u32) -> f64 {
    let chain: Vec<_> = steps(edges).map(position).collect();
    let length = |stride: usize| -> f64 {
        chain
            .windows(stride + 1)
            .step_by(stride)
            .map(|w| w[0].distance(w[stride]))
            .sum()
    };
    (4.0 * length(1) - length(2)) / 3.0
}

#[test]
fn cubics_agree_with_kurbo() {
    for_seeds(300, |random| {
        let (points, target, t) = (random_points(random, 4), random_point(random), random.f64());
        let (ours, theirs) = (bezier_path(&points), kurbo_cubic(&points));
        assert_close(ours.length(), theirs.arclen(1e-11), 1e-8);
        assert_close(
            ours.at(t).distance(),
            theirs.subsegment(0.0..t).arclen(1e-11),
            1e-8,
        );
        // kurbo counts a right turn as positive.
        assert_close(ours.at(t).curvature() / theirs.curvature(t), -1.0, 1e-8);
        let rect = theirs.bounding_box();
        assert_near(ours.bounds().min, dvec2(rect.x0, rect.y0), 1e-10);
        assert_near(ours.bounds().max, dvec2(rect.x1, rect.y1), 1e-10);
        let gap = theirs
            .nearest((target.x, target.y).into(), 1e-10)
            .distance_sq
            .sqrt();
        assert_close(ours.nearest(target).gap, gap, 1e-7);
    });
}

#[test]
fn high_degrees_agree_with_brute_force() {
    for_seeds(2, |random| {
        for count in [6, 20, 120, 256] {
            let path = bezier_path(&random_points(random, count));
            // Crowded at the ends, where a high degree moves fastest.
            let position = |u: f64| path.at(u * u * (3.0 - 2.0 * u)).position();
            assert_close(path.length() / brute_length(position, 4000), 1.0, 1e-6);

            let dense: Vec<_> = steps(4000).map(position).collect();
            assert_near(
                path.bounds().min,
                dense.iter().fold(DVec2::MAX, |a, &b| a.min(b)),
                1e-3,
            );
            assert_near(
                path.bounds().max,
                dense.iter().fold(DVec2::MIN, |a, &b| a.max(b)),
                1e-3,
            );
            for target in random_points(random, 5) {
                let nearest = path.nearest(target / 4.0);
                assert!(
                    dense
                        .iter()
                        .all(|p| p.distance(target / 4.0) >= nearest.gap - 1e-9)
                );
                assert_close(
                    path.at(nearest.t).position().distance(target / 4.0),
                    nearest.gap,
                    1e-9,
                );
            }
        }
    });
}

#[test]
fn nearest_on_a_spline_is_the_nearest_of_all_segments() {
    for_seeds(50, |random| {
        let path = path_of(Spline::through(random_points(random, 12), random.bool()));
        let target = random_point(random);
        let squares = path.segments().iter().map(|segment| {
            kurbo_cubic(segment.bezier().points())
                .nearest((target.x, target.y).into(), 1e-10)
                .distance_sq
        });
        let nearest = path.nearest(target);
        assert_close(nearest.gap, squares.fold(f64::MAX, f64::min).sqrt(), 1e-7);
        assert_near(
            path.at_distance(nearest.distance).position(),
            nearest.position,
            1e-9,
        );
    });
}

#[test]
fn point_at_a_distance_inverts_distance() {
    for_seeds(20, |random| {
        let count = random.usize(2..12);
        let points = random_points(random, count);
        for path in [
            bezier_path(&points),
            path_of(Spline::through(points, random.bool())),
        ] {
            for distance in steps(30).map(|share| share * path.length()) {
                assert_close(
                    path.at(path.at_distance(distance).t()).distance(),
                    distance,
                    1e-9,
                );
            }
        }
    });
}

#[test]
fn distance_through_a_cusp_is_exact() {
    // With u = 1 − 2t the speed is 300·|u|·√(u² + 1), which integrates in closed form.
    let path = bezier_path(&points(&[(0, 0), (100, 100), (0, 100), (100, 0)]));
    let from_cusp = |u: f64| 50.0 * ((u * u + 1.0).powf(1.5) - 1.0) * u.signum();
    for t in steps(40).chain([0.5 - 1e-6, 0.5 + 1e-6]) {
        let distance = from_cusp(1.0) - from_cusp(1.0 - 2.0 * t);
        assert_close(path.at(t).distance(), distance, 1e-10);
        assert_near(
            path.at_distance(distance).position(),
            path.at(t).position(),
            1e-10,
        );
    }
}

#[test]
fn near_cusps_keep_their_digits() {
    // The speed is 2·√((t − 0.3)² + e²).
    for e in steps(140).map(|share| 1e-14_f64.powf(share)) {
        let integral = |x: f64| x * x.hypot(e) + e * e * (x / e).asinh();
        let hairpin = bezier(&[(0.0, 0.0), (-0.3, e), (0.4, 2.0 * e)]);
        assert_close(hairpin.length(), integral(0.7) - integral(-0.3), 5e-13);
        assert_close(
            hairpin.elevated().length(),
            integral(0.7) - integral(-0.3),
            1e-14,
        );
    }
}

#[test]
fn a_curve_that_doubles_back_counts_each_leg() {
    let there_and_back = bezier(&[(0, 0), (90, 0), (-90, 0), (0, 0)]);
    let reach = 15.0 * 3_f64.sqrt();
    assert_close(there_and_back.length(), 4.0 * reach, 1e-11);
    assert_near(
        there_and_back.bounds().size(),
        dvec2(2.0 * reach, 0.0),
        1e-12,
    );
}

#[test]
fn scale_and_offset_change_nothing() {
    let arch = points(&[(0, 0), (1, 2), (3, 3), (6, 0)]);
    for (scale, offset) in [
        (1e-100, 0.0),
        (1e-12, 0.0),
        (1e11, 0.0),
        (1.0, 1e9),
        (1024.0, -9e11),
    ] {
        let moved: Vec<_> = arch.iter().map(|&p| p * scale + offset).collect();
        let path = bezier_path(&moved);
        assert_close(path.length() / scale, 7.387_033_927_336_05, 1e-11);
        assert_close(path.at(0.5).heading(), 0.124_354_994_547, 1e-11);
        assert_close(
            bezier_on(&moved).curvature(0.5) * scale,
            -0.427_442_777_661,
            1e-11,
        );
        // One unit along the normal at the middle, where the tangent is (8, 1).
        assert_close(
            path.nearest(dvec2(2.125, 2.875) * scale + offset).t,
            0.5,
            1e-11,
        );
    }
}

#[test]
fn derivatives_are_by_the_parameter_of_the_whole_path() {
    let path = path_of(Spline::through(
        points(&[(0, 0), (40, 30), (90, -10), (120, 50)]),
        true,
    ));
    let (at, h) = (|t| path.at(t).position(), 1e-4);
    for t in [0.1, 0.4, 0.9] {
        assert_near(
            path.at(t).velocity(),
            (at(t + h) - at(t - h)) / (2.0 * h),
            1e-3,
        );
        assert_near(
            path.at(t).acceleration(),
            (at(t + h) - 2.0 * at(t) + at(t - h)) / (h * h),
            1e-3,
        );
    }
}

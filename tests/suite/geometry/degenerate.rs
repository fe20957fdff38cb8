//! Single points, repeated points and curves of no length.

use std::f64::consts::{FRAC_PI_2, PI};

use curveyard::geometry::{
    Bounds, Curve, CurveError, DAffine2, DVec2, Hermite, HermiteKnot, Join, Knot, Lagrange, Nodes,
    Path, Sampler, Side, Spline, dvec2,
};

use super::{bezier, bezier_on, path_of, polyline};
use crate::support::{
    assert_close, assert_near, for_seeds, points, random_point, random_points, steps,
};

fn every_kind(points: &[DVec2]) -> Vec<Curve> {
    let knots: Vec<_> = points
        .iter()
        .map(|&at| HermiteKnot::new(at, DVec2::ZERO))
        .collect();
    let mut curves = vec![Curve::Bezier(points.into())];
    for closed in [false, true] {
        curves.push(Spline::through(points.iter().copied(), closed).into());
        curves.push(Hermite::new(knots.clone(), closed).into());
    }
    curves.extend(
        [Nodes::Uniform, Nodes::Chord, Nodes::Chebyshev]
            .map(|nodes| Lagrange::new(points.to_vec(), nodes).into()),
    );
    curves
}

#[test]
fn a_curve_in_one_place_has_no_length_and_heads_east() {
    let place = dvec2(0.1, -7.3);
    for curve in [1, 2, 3, 4, 9]
        .into_iter()
        .flat_map(|count| every_kind(&vec![place; count]))
    {
        let path = path_of(curve.clone());
        assert_eq!(
            (path.length(), path.bounds()),
            (0.0, Bounds::at(place)),
            "{curve:?}"
        );
        for at in steps(7).flat_map(|t| [path.at(t), path.at_distance(t)]) {
            assert_near(at.position(), place, 1e-14);
            assert_eq!(
                (at.tangent(Side::Leaving), at.heading(), at.curvature()),
                (None, 0.0, 0.0)
            );
        }
        assert_close(path.nearest(place + dvec2(3.0, 4.0)).gap, 5.0, 1e-14);
        assert!(path.flatten(0.1).iter().all(|&vertex| vertex == place));
    }
}

#[test]
fn points_that_often_coincide_give_finite_answers() {
    for_seeds(60, |random| {
        let points: Vec<_> = (0..random.usize(1..9))
            .map(|_| dvec2(random.i8(0..2).into(), random.i8(0..2).into()))
            .collect();
        for path in every_kind(&points).into_iter().map(path_of) {
            for at in steps(8).flat_map(|t| [path.at(t), path.at_distance(t * path.length())]) {
                assert!(at.heading().is_finite() && at.curvature().is_finite());
                assert_eq!(at.tangent(Side::Arriving).is_some(), path.length() > 0.0);
                assert_close(path.nearest(at.position()).gap, 0.0, 1e-9);
            }
        }
    });
}

#[test]
fn repeated_knots_take_the_heading_of_the_side_asked_for() {
    let path = path_of(polyline(&[
        (0, 0),
        (0, 0),
        (0, 5),
        (0, 5),
        (-5, 5),
        (-5, 5),
    ]));
    assert_eq!(
        [0.0, 0.1, 0.3].map(|t| path.at(t).heading()),
        [FRAC_PI_2; 3]
    );
    assert_eq!([0.4, 0.5, 0.9, 1.0].map(|t| path.at(t).heading()), [PI; 4]);
    assert_eq!(
        [0.4, 0.5, 0.6].map(|t| path.at(t).tangent(Side::Arriving)),
        [Some(DVec2::Y); 3]
    );
}

#[test]
fn a_cusp_blurred_by_rounding_still_turns_round() {
    for_seeds(50, |random| {
        let map =
            DAffine2::from_angle_translation(6.0 * random.f64(), 100.0 * random_point(random));
        let cusp = points(&[(0, 0), (100, 100), (0, 100), (100, 0)]);
        let moved = bezier_on(
            &cusp
                .iter()
                .map(|&p| map.transform_point2(p))
                .collect::<Vec<_>>(),
        );
        let up = map.transform_vector2(DVec2::Y);
        assert_near(
            DVec2::from_angle(moved.heading(0.5, Side::Arriving)),
            up,
            1e-9,
        );
        assert_near(
            DVec2::from_angle(moved.heading(0.5, Side::Leaving)),
            -up,
            1e-9,
        );
    });
}

#[test]
fn places_out_of_range_are_held_to_the_ends() {
    let path = path_of(polyline(&[(1, 2), (3, 4), (5, 0)]));
    for (value, end) in [
        (-1.0, dvec2(1.0, 2.0)),
        (f64::NAN, dvec2(1.0, 2.0)),
        (1e300, dvec2(5.0, 0.0)),
    ] {
        assert_eq!(
            [
                path.at(value).position(),
                path.at_distance(value).position()
            ],
            [end; 2]
        );
    }
}

#[test]
fn a_segment_that_is_no_longer_finite_meets_nothing_and_makes_no_path() {
    for_seeds(3, |random| {
        for (count, t) in
            (3..11).flat_map(|count| [f64::NAN, f64::INFINITY, 1e300].map(|t| (count, t)))
        {
            let whole = bezier_on(&random_points(random, count));
            let broken = whole.split(t).1;
            assert!(!broken.length().is_finite() && !broken.length_within(0.1).is_finite());

            assert!(broken.intersect(&whole).is_empty() && whole.intersect(&broken).is_empty());
            broken.flatten(0.1, |from, to| {
                panic!("there is an edge from {from} to {to}")
            });
            assert!(matches!(
                Path::new([broken], false),
                Err(CurveError::OutOfRange { .. })
            ));
        }
    });
}

#[test]
fn a_knot_that_is_not_a_number_can_be_removed() {
    let knot = |at| Knot::new(at, Join::Corner).with_controls([DVec2::ONE]);
    let mut spline = Spline::new([DVec2::ZERO, DVec2::NAN, DVec2::X].map(knot), false);
    spline.move_control(0, usize::MAX, DVec2::ONE);
    spline.remove_knot(1);
    assert!(
        spline
            .knots()
            .iter()
            .map(|knot| knot.at)
            .eq([DVec2::ZERO, DVec2::X])
    );
    assert_eq!(Curve::from(spline).validate(), Ok(()));
}

#[test]
fn a_curve_whose_squares_underflow_is_still_measured_and_sampled() {
    for scale in (150..165).map(|digits| 0.1_f64.powi(digits)) {
        let parabola = bezier(&[
            (0.0, 0.0),
            (50.0 * scale, 0.0),
            (100.0 * scale, 100.0 * scale),
        ]);
        for curve in [parabola.elevated(), parabola] {
            let sampler = Sampler::new(Path::new([curve], false).unwrap(), 0.0);
            // The length of y = x² from 0 to 1.
            let length = 100.0 * scale * (5_f64.sqrt() / 2.0 + 2_f64.asinh() / 4.0);
            assert_close(sampler.path().length(), length, 1e-150);
            assert_close(
                sampler.at_distance(length / 2.0).distance(),
                length / 2.0,
                1e-150,
            );
        }
    }
}

#[test]
fn only_one_unbroken_loop_can_be_closed() {
    let [there, back, apart] =
        [[(0, 0), (1, 0)], [(1, 0), (0, 0)], [(5, 5), (0, 0)]].map(|ends| bezier(&ends));
    assert!(Path::new([there.clone(), back], true).is_ok());
    for broken in [vec![there.clone()], vec![there, apart]] {
        assert_eq!(Path::new(broken, true).err(), Some(CurveError::NoLoop));
    }
}

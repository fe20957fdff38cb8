//! What all kinds of curve share: limits, control points and conversion.

use curveyard::geometry::PointId::{Anchor, Control, Velocity};
use curveyard::geometry::{
    Curve, CurveError, DVec2, Hermite, HermiteKnot, Join, Knot, Lagrange, Nodes, Spline, dvec2,
};

use super::path_of;
use crate::support::{assert_near, points, steps};

fn one_of_each() -> [Curve; 4] {
    let points = points(&[
        (0, 0),
        (30, 40),
        (70, -10),
        (90, 30),
        (120, 0),
        (150, 20),
        (170, -30),
    ]);
    let knots: Vec<_> = points
        .iter()
        .map(|&at| HermiteKnot::new(at, dvec2(40.0, at.y)))
        .collect();
    let nodes = Nodes::List((0..7).map(f64::from).collect());
    [
        Curve::Bezier(points.clone()),
        Spline::new(
            points
                .iter()
                .map(|&at| Knot::new(at, Join::Corner).with_controls([at + 9.0])),
            true,
        )
        .into(),
        Hermite::new(knots, true).into(),
        Lagrange::new(points, nodes).into(),
    ]
}

#[test]
fn every_point_goes_where_it_is_moved() {
    for (curve, count) in one_of_each().into_iter().zip([7, 14, 14, 7]) {
        assert_eq!(curve.points().count(), count);
        for (id, from) in curve.points() {
            let mut moved = curve.clone();
            moved.move_point(id, from + 8.0);
            assert_eq!(moved.point(id), Some(from + 8.0));
        }
    }
}

#[test]
fn a_point_that_does_not_exist_is_left_alone() {
    for curve in one_of_each() {
        let mut edited = curve.clone();
        for id in [
            Anchor(7),
            Velocity(7),
            Control { knot: 0, index: 1 },
            Control {
                knot: usize::MAX,
                index: 0,
            },
        ] {
            edited.move_point(id, DVec2::ONE);
            edited.remove_point(id);
        }
        assert_eq!(edited, curve);
    }
}

#[test]
fn stays_valid_while_emptied_and_filled_again() {
    for mut curve in one_of_each() {
        let anchors: Vec<_> = curve.anchors().collect();
        for _ in &anchors {
            assert_eq!(curve.validate(), Ok(()));
            curve.remove_point(Anchor(0));
        }
        assert_eq!(curve.validate(), Err(CurveError::Empty));
        for &anchor in &anchors {
            curve.push_point(anchor);
            assert_eq!(curve.validate(), Ok(()));
        }
        assert!(curve.anchors().eq(anchors));
    }
}

#[test]
fn converts_to_a_spline_of_the_same_shape() {
    for (curve, join) in
        one_of_each()
            .into_iter()
            .zip([Join::Corner, Join::Corner, Join::C1, Join::C1])
    {
        let spline = curve.to_spline().expect("the curve is valid");
        assert_eq!(spline.knots()[1].join, join);
        let (before, after) = (path_of(curve), path_of(spline));
        steps(30).for_each(|t| assert_near(after.at(t).position(), before.at(t).position(), 1e-10));
    }
}

#[test]
fn only_the_second_of_two_velocities_can_be_removed() {
    let knots = vec![
        HermiteKnot::new(DVec2::ZERO, DVec2::X),
        HermiteKnot::new(DVec2::ONE, DVec2::X),
    ];
    let mut curve = Curve::from(Hermite::new(knots, false));
    curve.remove_point(Velocity(1));
    curve.remove_point(Velocity(0));
    assert_eq!(
        [Velocity(0), Velocity(1)].map(|id| curve.point(id)),
        [Some(DVec2::ZERO), None]
    );
}

#[test]
fn coordinates_out_of_range_are_refused_wherever_they_are() {
    for bad in [f64::NAN, f64::INFINITY, -2e12].map(|y| dvec2(0.0, y)) {
        let unused = Spline::new(
            [Knot::new(DVec2::ZERO, Join::Corner).with_controls([bad])],
            false,
        );
        assert!(matches!(
            Curve::from(unused).validate(),
            Err(CurveError::OutOfRange { .. })
        ));
        for curve in one_of_each() {
            for (id, _) in curve.points() {
                let mut moved = curve.clone();
                moved.move_point(id, bad);
                assert!(matches!(moved.path(), Err(CurveError::OutOfRange { .. })));
            }
        }
    }
}

//! What joins measure as.

use curveyard::geometry::Continuity::{self, C0, C1, C2, G1, G2};
use curveyard::geometry::{Bezier, Curve, Join, Knot, Spline};

use super::{bezier, bezier_on, polyline};
use crate::support::{for_seeds, points, random_point, random_points};

#[test]
fn each_class_is_told_apart_at_any_scale() {
    let arriving = bezier(&[(-6, 3), (-3, 0), (0, 0)]);
    let cases = [
        (bezier(&[(0, 0), (3, 1), (6, 3)]), C0),
        (bezier(&[(0, 0), (-3, 0), (6, 3)]), C0),
        (bezier(&[(0, 0), (5, 0), (6, 3)]), G1),
        (bezier(&[(0, 0), (3, 0), (6, -3)]), C1),
        (bezier(&[(0, 0), (6, 0), (9, 12)]), G2),
        (bezier(&[(0, 0), (3, 0), (6, 3)]), C2),
        // Mirrored handles are not C1 between different degrees; handles as 3 to 2 are.
        (bezier(&[(0, 0), (3, 0), (6, -3), (9, 9)]), G1),
        (bezier(&[(0, 0), (2, 0), (6, -3), (9, 9)]), C1),
        // The same curvature, but C1 comes first.
        (bezier(&[(0, 0), (3, 0), (9, 3)]), C1),
        (bezier(&[(0, 0), (0, 0), (6, 0), (9, 9)]), G1),
        (bezier(&[(0, 0), (0, 0)]), C0),
    ];
    for scale in [1e-9, 1.0, 1e9] {
        let scaled = |curve: &Bezier| {
            bezier_on(
                &curve
                    .points()
                    .iter()
                    .map(|&p| p * scale)
                    .collect::<Vec<_>>(),
            )
        };
        for (leaving, class) in &cases {
            assert_eq!(
                Continuity::between(&scaled(&arriving), &scaled(leaving)),
                *class,
                "{leaving:?}"
            );
        }
    }
}

#[test]
fn a_millionth_is_the_limit() {
    let class = |x: f64, y: f64| {
        Continuity::between(&bezier(&[(-1, 0), (0, 0)]), &bezier(&[(0.0, 0.0), (x, y)]))
    };
    assert_eq!([class(1.0, 5e-7), class(1.0, 2e-6)], [C2, C0]);
    assert_eq!([class(1.0 + 5e-7, 0.0), class(1.0 + 2e-6, 0.0)], [C2, G2]);
}

#[test]
fn the_parts_of_one_polynomial_join_smoothly() {
    for_seeds(30, |random| {
        let whole = bezier_on(&random_points(random, 5));
        for (t, class) in [(0.5, C2), (0.3, G2)] {
            let (before, after) = whole.split(t);
            assert_eq!(Continuity::between(&before, &after), class);
        }
    });
}

#[test]
fn joins_are_listed_in_knot_order_with_the_seam_first() {
    let mut square = polyline(&[(1, 0), (2, 0), (2, 2), (0, 2), (0, 0)]);
    assert_eq!(Curve::from(square.clone()).joins(), [C0; 3]);
    square.set_closed(true);
    assert_eq!(Curve::from(square).joins(), [C2, C0, C0, C0, C0]);
    assert_eq!(
        Curve::from(Spline::through(
            points(&[(0, 0), (10, 5), (50, 0), (55, 70)]),
            false
        ))
        .joins(),
        [G1; 2]
    );
}

#[test]
fn smoothing_each_join_in_turn_spoils_none_before_it() {
    for_seeds(200, |random| {
        let (closed, wanted) = (random.bool(), [G1, C1, G2, C2][random.usize(..4)]);
        let knots: Vec<_> = (0..random.usize(3..6))
            .map(|_| {
                let controls = random.usize(..4);
                Knot::new(random_point(random), Join::Corner)
                    .with_controls(random_points(random, controls))
            })
            .collect();
        let mut order: Vec<_> = (0..knots.len()).collect();
        random.shuffle(&mut order);
        let mut spline = Spline::new(knots, closed);
        order
            .into_iter()
            .for_each(|knot| spline.smooth(knot, wanted));
        let joins = Curve::from(spline).joins();
        let enough = |join: &Continuity| {
            [wanted, C2].contains(join) || wanted == G1 && [C1, G2].contains(join)
        };
        assert!(joins.iter().all(enough), "{wanted}: {joins:?}");
    });
}

//! Transforming, reversing, bending, breaking and converting curves of every kind.

use fastrand::Rng;

use crate::geometry::{
    BSpline, CatmullRom, Curve, DAffine2, DVec2, End, Hermite, HermiteKnot, Join, Kind, Knot,
    Lagrange, Nodes, Path, PointId, Spline, dvec2,
};
use crate::support::{
    assert_close, assert_near, for_seeds, path_of, points, random_point, random_points, steps,
};

const KINDS: [Kind; 6] = [
    Kind::Bezier,
    Kind::Spline,
    Kind::Hermite,
    Kind::Lagrange,
    Kind::CatmullRom,
    Kind::BSpline,
];

fn random_curve(random: &mut Rng, kind: Kind) -> Curve {
    let mut curve = kind.empty_curve();
    let count = random.usize(4..8);
    random_points(random, count)
        .into_iter()
        .for_each(|point| curve.push_point(point));
    curve.set_closed(random.bool());
    if let Curve::Spline(spline) = &mut curve {
        (0..count).for_each(|knot| {
            spline.set_join(knot, [Join::Corner, Join::G1, Join::C1][random.usize(..3)])
        });
    }
    curve
}

fn path(curve: &Curve) -> Path {
    curve.path().expect("the curve is valid")
}

fn for_each_kind(check: impl Fn(&mut Rng, Curve)) {
    for_seeds(12, |random| {
        for kind in KINDS {
            let curve = random_curve(random, kind);
            check(random, curve);
        }
    });
}

#[test]
fn an_affine_map_of_the_points_maps_the_curve() {
    for_each_kind(|random, curve| {
        let map = DAffine2::from_cols(
            random_point(random) / 50.0,
            random_point(random) / 50.0,
            random_point(random),
        );
        let mut mapped = curve.clone();
        mapped.transform(map);
        let before = path(&curve);
        let after = path(&mapped);
        steps(40).for_each(|t| {
            assert_near(
                after.at(t).position(),
                map.transform_point2(before.at(t).position()),
                1e-8,
            )
        });
    });
}

#[test]
fn reversing_keeps_the_shape_and_a_loop_keeps_its_start() {
    for_each_kind(|_, curve| {
        let mut reversed = curve.clone();
        reversed.reverse();
        let before = path(&curve);
        let after = path(&reversed);
        steps(40)
            .for_each(|t| assert_near(after.at(1.0 - t).position(), before.at(t).position(), 1e-8));
    });
}

#[test]
fn extending_at_the_first_end_keeps_the_direction() {
    let mut curve = Curve::Bezier(points(&[(1, 0), (2, 0)]));
    assert_eq!(curve.extend(End::First, DVec2::ZERO), 0);
    assert_eq!(curve, Curve::Bezier(points(&[(0, 0), (1, 0), (2, 0)])));
}

#[test]
fn a_bent_curve_passes_where_it_was_pulled_to() {
    for_each_kind(|random, curve| {
        let segment = random.usize(..curve.segment_count());
        let t = (segment as f64 + 0.1 + 0.8 * random.f64()) / curve.segment_count() as f64;
        let mut bent = curve.clone();
        let shift = random_point(random);
        bent.bend(t, shift);
        assert_near(
            path(&bent).at(t).position(),
            path(&curve).at(t).position() + shift,
            1e-8,
        );
        if curve.kind().has_knots() {
            assert!(bent.anchors().eq(curve.anchors()));
        }
    });
}

#[test]
fn deleting_an_inserted_knot_gives_the_cubic_back() {
    for_seeds(30, |random| {
        let original = Curve::Bezier(random_points(random, 4))
            .to_spline()
            .expect("it is valid");
        let mut spline = original.clone();
        spline.split_segment(0, 0.1 + 0.8 * random.f64());
        spline.remove_knot(1);
        for (after, before) in spline.knots()[0]
            .controls
            .iter()
            .zip(&original.knots()[0].controls)
        {
            assert_near(*after, *before, 1e-6);
        }
    });
}

#[test]
fn deleting_a_knot_of_a_circle_keeps_it_as_round_as_one_cubic_can() {
    /// The handle length of a quarter circle of radius 1.
    const KAPPA: f64 = 0.552_284_75;
    let knot = |quarter: u8| {
        let at = DVec2::from_angle(f64::from(quarter) * std::f64::consts::FRAC_PI_2) * 100.0;
        Knot::new(at, Join::C1).with_controls([at + at.perp() * KAPPA, at.perp() + at * KAPPA])
    };
    let mut circle = Spline::new((0..4).map(knot), true);
    let lower_half = circle.knots()[2..]
        .iter()
        .map(|knot| knot.controls.clone())
        .collect::<Vec<_>>();
    circle.remove_knot(1);
    let half = circle.segment(0).expect("the segment is there");
    // The usual half circle, with handles of 4/3, is off by 1.84% of the radius.
    steps(50).for_each(|t| assert_close(half.position(t).length(), 100.0, 1.84));
    for (knot, controls) in circle.knots()[1..].iter().zip(lower_half) {
        knot.controls
            .iter()
            .zip(controls)
            .for_each(|(after, before)| assert_near(*after, before, 1e-9));
    }
    assert!(
        Curve::from(circle)
            .joins()
            .iter()
            .all(|join| join.to_string() != "C0")
    );
}

#[test]
fn breaking_keeps_every_segment() {
    let mut spline = Spline::through(points(&[(0, 0), (100, 0), (100, 100), (0, 100)]), true);
    let segments = |spline: &Spline| {
        (0..9)
            .filter_map(|knot| spline.segment(knot))
            .collect::<Vec<_>>()
    };
    let mut before = segments(&spline);
    assert_eq!(spline.break_at(1), None);
    before.rotate_left(1);
    assert_eq!(
        (segments(&spline), spline.is_closed()),
        (before.clone(), false)
    );
    assert_eq!(spline.break_at(0), None);
    let rest = spline.break_at(3).unwrap();
    assert_eq!([segments(&spline), segments(&rest)].concat(), before);
}

#[test]
fn a_conversion_reports_whether_it_kept_the_shape() {
    for_each_kind(|_, curve| {
        for kind in KINDS {
            let converted = curve.convert(kind).expect("it converts");
            let before = path(&curve);
            let after = path(&converted.curve);
            let gap = steps(30)
                .map(|t| before.nearest(after.at(t).position()).gap)
                .fold(0.0, f64::max);
            assert_eq!(converted.curve.kind(), kind);
            assert!(
                gap <= converted
                    .deviation
                    .map_or(1e-6, |reported| 1.3 * reported + 1e-6),
                "{:?} to {kind:?}: {gap}",
                curve.kind()
            );
        }
    });
}

#[test]
fn conversions_are_exact_wherever_the_other_kind_can_hold_the_shape() {
    for_each_kind(|_, curve| {
        let round_trips: &[Kind] = match curve.kind() {
            Kind::Bezier => &[Kind::Spline, Kind::Lagrange],
            Kind::Lagrange => &[Kind::Bezier],
            Kind::Hermite | Kind::CatmullRom | Kind::BSpline => &[Kind::Spline, Kind::Hermite],
            Kind::Spline | Kind::Subdivision | Kind::Formula | Kind::Implicit => &[],
        };
        for &kind in round_trips {
            let there = curve.convert(kind).expect("it converts");
            let back = there.curve.convert(curve.kind()).expect("it converts");
            assert_eq!(
                (there.deviation, back.deviation),
                (None, None),
                "{:?} by {kind:?}",
                curve.kind()
            );
            assert_near(
                back.curve.point(PointId::Anchor(1)).expect("it is there"),
                curve.anchors().nth(1).expect("it is there"),
                1e-6,
            );
        }
    });
    let corner = Spline::new(
        [dvec2(0.0, 0.0), dvec2(9.0, 0.0), dvec2(9.0, 9.0)].map(|at| Knot::new(at, Join::Corner)),
        false,
    );
    assert!(
        Curve::from(corner)
            .convert(Kind::Hermite)
            .unwrap()
            .deviation
            .is_some()
    );
}

#[test]
fn every_kind_of_curve_runs_backwards() {
    for_seeds(10, |random| {
        let points = random_points(random, 5);
        let closed = random.bool();
        let knots = points
            .iter()
            .map(|&at| HermiteKnot::new(at, random_point(random)))
            .collect();
        for curve in [
            Curve::Bezier(points.clone()),
            Spline::through(points.clone(), closed).into(),
            Hermite { knots, closed }.into(),
            CatmullRom {
                points: points.clone(),
                tension: 0.7,
                closed,
            }
            .into(),
            BSpline {
                points: points.clone(),
                closed,
            }
            .into(),
            Lagrange {
                points,
                nodes: Nodes::List(vec![0.0, 1.0, 3.0, 7.0, 8.0]),
            }
            .into(),
        ] {
            let mut reversed = curve.clone();
            reversed.reverse();
            let [forwards, backwards] = [curve, reversed].map(path_of);
            steps(9).for_each(|t| {
                assert_near(
                    backwards.at(t).position(),
                    forwards.at(1.0 - t).position(),
                    1e-9,
                )
            });
        }
    });
}

//! Knots, seams, endless lines, and a path against itself.

use curveyard::geometry::{CurveError, Lagrange, Nodes};

use super::*;
use crate::geometry::path_of;
use crate::support::{assert_close, for_seeds, points, random_points};

fn through(corners: &[DVec2], closed: bool) -> Path {
    let sides = corners.len() - usize::from(!closed);
    let side = |i: usize| bezier_on(&[corners[i], corners[(i + 1) % corners.len()]]);
    Path::new((0..sides).map(side), closed).expect("there is a side")
}

fn polyline(corners: &[(i32, i32)]) -> Path {
    through(&points(corners), false)
}

fn polygon(corners: &[(i32, i32)]) -> Path {
    through(&points(corners), true)
}

/// Nearly a circle of radius 1, from due east of `center`.
fn ring(center: DVec2) -> Path {
    let quarter = [DVec2::X, dvec2(1.0, 0.55), dvec2(0.55, 1.0), DVec2::Y];
    let turned = |turn: DVec2| bezier_on(&quarter.map(|point| center + turn.rotate(point)));
    Path::new([DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(turned), true)
        .expect("there are segments")
}

#[test]
fn a_meeting_at_a_knot_is_reported_once() {
    let roof = polyline(&[(0, 0), (2, 2), (4, 0)]);
    Case::paths(
        &roof,
        &polyline(&[(2, 0), (2, 2), (2, 4)]),
        &[crossing(0.5, 0.5)],
    )
    .check();
    Case::paths(&roof, &polyline(&[(0, 2), (8, 2)]), &[crossing(0.5, 0.25)]).check();
    let (left, right) = graph(&ARCH).split(0.5);
    Case::paths(
        &open([left, right]),
        &open([graph(&[0.5])]),
        &[tangency(0.5, 0.5)],
    )
    .check();
    for off in [1e-9, 1e-8, 1e-7, 1e-6, 1e-5] {
        let (left, right) = graph(&ARCH).split(0.5 + off);
        Case::paths(
            &open([left, right]),
            &open([graph(&[0.5])]),
            &[tangency(0.5 - off, 0.5)],
        )
        .far(1.0)
        .check();
    }
}

#[test]
fn a_repeated_knot_adds_nothing() {
    let roof = polyline(&[(0, 0), (0, 0), (2, 2), (2, 2), (2, 2), (4, 0), (4, 0)]);
    assert_eq!(
        roof.intersect(&polyline(&[(2, 0), (2, 4)])).points().len(),
        1
    );
    Case::paths(&roof, &roof, &[])
        .overlap([0.0, 1.0], [0.0, 1.0])
        .check();
    Case::alone(&roof, &[]).check();
    Case::alone(&polyline(&[(1, 1), (1, 1), (1, 1)]), &[]).check();
}

#[test]
fn a_meeting_at_a_seam_is_reported_once_at_0() {
    let (a, b) = (ring(DVec2::ZERO), ring(dvec2(2.0, 0.0)));
    Case::paths(&a, &b, &[tangency(0.0, 0.5)]).check();
    assert_eq!(a.intersect(&b).points()[0].t_a, 0.0);
    Case::paths(
        &a,
        &polyline(&[(-2, 0), (2, 0)]),
        &[crossing(0.0, 0.75), crossing(0.5, 0.25)],
    )
    .check();
    let (east, west) = (
        polygon(&[(0, 0), (2, 1), (2, -1)]),
        polygon(&[(0, 0), (-2, 3), (-2, -3)]),
    );
    Case::paths(&east, &west, &[crossing(0.0, 0.0)]).check();
    Case::paths(&a, &a, &[])
        .overlap([0.0, 1.0], [0.0, 1.0])
        .check();
}

#[test]
fn an_overlap_turns_corners_and_stops_at_a_seam() {
    let square = polygon(&[(0, 0), (4, 0), (4, 4), (0, 4)]);
    let hook = polyline(&[(2, -1), (2, 0), (4, 0), (4, 4), (4, 6)]);
    Case::paths(&square, &hook, &[])
        .overlap([0.125, 0.5], [0.25, 0.75])
        .check();
    let later = Case::paths(&square, &polygon(&[(4, 0), (4, 4), (0, 4), (0, 0)]), &[]);
    later
        .overlap([0.0, 0.25], [0.75, 1.0])
        .overlap([0.25, 1.0], [0.0, 0.75])
        .check();
}

#[test]
fn a_path_meets_itself_but_not_at_its_joints() {
    Case::alone(&open([alpha()]), &[crossing(0.25, 0.75)]).check();
    Case::alone(
        &open([0.0, 0.25, 0.5, 0.75].map(|t| part(&alpha(), t, t + 0.25))),
        &[crossing(0.25, 0.75)],
    )
    .check();
    Case::alone(&open([cusp()]), &[]).check();
    Case::alone(&open([part(&cusp(), 0.1, 0.7)]), &[]).check();
    Case::alone(&open(<[_; 2]>::from(cusp().split(0.5))), &[]).check();
    Case::alone(&ring(DVec2::ZERO), &[]).check();

    let drop = bezier(&[(0, 0), (3, 2), (-3, 2), (0, 0)]);
    Case::alone(&open([drop.clone()]), &[crossing(0.0, 1.0)]).check();
    Case::alone(&Path::new([drop], true).unwrap(), &[]).check();
    Case::alone(
        &polygon(&[(0, 0), (2, 2), (2, 0), (0, 2)]),
        &[crossing(0.125, 0.625)],
    )
    .check();
    Case::alone(
        &polygon(&[(1, 1), (2, 2), (2, 0), (0, 2), (0, 0)]),
        &[crossing(0.0, 0.5)],
    )
    .check();
    Case::alone(&polyline(&[(0, 0), (4, 0), (1, 0)]), &[])
        .overlap([0.125, 0.5], [1.0, 0.5])
        .check();

    let wave = Lagrange::new(
        points(&[(0, 0), (1, 3), (2, -1), (3, 2), (4, 0), (5, 1)]),
        Nodes::Uniform,
    );
    Case::alone(&path_of(wave), &[]).check();
}

#[test]
fn a_tiny_loop_is_found() {
    // (u², u³ − w²u) for u from −1 to 2 crosses itself at u = ±w.
    for w in [1e-1, 1e-2, 1e-3] {
        let u = [-1.0, 3.0];
        let curve = polynomial(&product(&u, &u), &composed(&[0.0, -w * w, 0.0, 1.0], &u));
        Case::alone(
            &open([curve]),
            &[crossing((1.0 - w) / 3.0, (1.0 + w) / 3.0)],
        )
        .far(1.0)
        .check();
    }
}

#[test]
fn a_path_meets_itself_where_it_crosses_its_copy() {
    for_seeds(40, |random| {
        let points = random_points(random, 16);
        let path = open([&points[..4], &points[3..5], &points[4..]].map(bezier_on));
        let crossings: Vec<_> = path
            .self_intersections()
            .points()
            .iter()
            .map(|p| crossing(p.t_a, p.t_b))
            .collect();
        let both_ways: Vec<_> = crossings
            .iter()
            .flat_map(|&(s, t, _)| [crossing(s, t), crossing(t, s)])
            .collect();
        Case::paths(&path, &path, &both_ways)
            .overlap([0.0, 1.0], [0.0, 1.0])
            .compare(&path.intersect(&path));
    });
}

#[test]
fn a_line_has_no_ends() {
    let circle = ring(DVec2::ZERO);
    let found = circle
        .intersect_line(dvec2(101.0, 0.0), dvec2(-2.0, 0.0))
        .unwrap();
    let [east, west] = found.points() else {
        panic!("{found:?}")
    };
    assert_eq!((east.t_a, west.t_a), (0.0, 0.5));
    assert_close(east.t_b, 50.0, 1e-12);
    assert_close(west.t_b, 51.0, 1e-12);

    let found = open([graph(&ARCH)])
        .intersect_line(dvec2(0.25, 0.375) + 1e4 / 3.0, DVec2::splat(0.1))
        .unwrap();
    assert!(
        matches!(found.points(), [p] if p.tangent && (p.t_a - 0.25).abs() < 1e-9),
        "{found:?}"
    );

    let found = polyline(&[(0, 1), (1, 0), (5, 0)])
        .intersect_line(DVec2::ZERO, -DVec2::X)
        .unwrap();
    let ([], [overlap]) = (found.points(), found.overlaps()) else {
        panic!("{found:?}")
    };
    assert_eq!(
        (overlap.t_a, overlap.t_b.map(|t| t as f32)),
        ([0.5, 1.0], [-1.0, -5.0])
    );

    assert_eq!(
        polyline(&[(3, 3), (3, 3)])
            .intersect_line(DVec2::ZERO, DVec2::ONE)
            .unwrap()
            .points()
            .len(),
        1
    );
    assert!(
        circle
            .intersect_line(dvec2(0.0, 1.1), DVec2::X)
            .unwrap()
            .is_empty()
    );
    assert_eq!(
        circle.intersect_line(DVec2::ZERO, DVec2::ZERO),
        Err(CurveError::NoDirection)
    );
    assert!(matches!(
        circle.intersect_line(DVec2::NAN, DVec2::X),
        Err(CurveError::OutOfRange { .. })
    ));
}

#[test]
fn long_paths_give_every_crossing() {
    let zigzag = |sign: i32| {
        polyline(
            &(0..=10_000)
                .map(|i| (i, sign * (i % 2 * 2 - 1)))
                .collect::<Vec<_>>(),
        )
    };
    let (a, b) = (zigzag(1), zigzag(-1));
    let found = a.intersect(&b);
    assert_eq!(found.points().len(), 10_000);
    found
        .points()
        .iter()
        .zip(0..)
        .for_each(|(p, i)| assert_close(p.position.x, f64::from(i) + 0.5, 1e-9));
    assert!(a.self_intersections().is_empty());
    Case::paths(&a, &a, &[])
        .overlap([0.0, 1.0], [0.0, 1.0])
        .compare(&a.intersect(&a));
}

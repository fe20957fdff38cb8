//! Two segments that meet in points.

use super::*;
use crate::support::{assert_near, for_seeds, random_points};

/// The arch against a graph that is `gap` above it and is run at an uneven speed.
fn arch_and_gap(gap: &[f64], meetings: &[(f64, bool)]) -> [Case; 2] {
    let y = sum(&ARCH, gap);
    let x = [0.0, 0.5, 0.5];
    let cases = |t_b: fn(f64) -> f64, b: Bezier| {
        let points: Vec<_> = meetings
            .iter()
            .map(|&(x, tangent)| (x, t_b(x), Some(tangent)))
            .collect();
        Case::segments(&graph(&ARCH), &b, &points)
    };
    [
        cases(|x| x, graph(&y)),
        cases(
            |x| (0.25 + 2.0 * x).sqrt() - 0.5,
            polynomial(&x, &composed(&y, &x)),
        ),
    ]
}

#[test]
fn graphs_cross_at_the_roots_of_their_difference() {
    for_seeds(24, |random| {
        let count = random.usize(1..7);
        let roots: Vec<_> = (0..count)
            .map(|i| (i as f64 + 0.1 + 0.8 * random.f64()) / count as f64)
            .collect();
        let meetings: Vec<_> = roots.iter().map(|&x| (x, false)).collect();
        arch_and_gap(&with_roots(&roots), &meetings)
            .into_iter()
            .for_each(|case| case.far(1e3).check());
    });
}

#[test]
fn contact_of_any_order_is_one_tangent_point() {
    for order in 2..=8 {
        for x in [0.0, 0.1, 1.0 / 3.0, 0.5, 0.77, 1.0] {
            let gap = with_roots(&vec![x; order]);
            let far = if order < 4 { 1e5 } else { 10.0 };
            arch_and_gap(&gap, &[(x, true)])
                .into_iter()
                .for_each(|case| case.far(far).check());
            Case::segments(
                &graph(&gap),
                &bezier(&[(-1, 0), (3, 0)]),
                &[tangency(x, (x + 1.0) / 4.0)],
            )
            .far(far)
            .check();
        }
    }
}

#[test]
fn a_near_tangency_misses_or_crosses_twice() {
    for (half, x) in [
        (1e-2, 0.5),
        (1e-3, 0.3),
        (1e-4, 0.5),
        (1e-5, 0.9),
        (1e-6, 0.41),
    ] {
        let far = half * half * 1e12 - 1.0;
        let twice = with_roots(&[x - half, x + half]);
        let missing = sum(&with_roots(&[x, x]), &[half * half]);
        let cases = [
            arch_and_gap(&twice, &[(x - half, false), (x + half, false)]),
            arch_and_gap(&missing, &[]),
        ];
        cases
            .into_iter()
            .flatten()
            .for_each(|case| case.far(far.min(1e5)).check());
    }
}

#[test]
fn a_tangency_and_a_crossing_close_together_stay_two() {
    let gap = with_roots(&[0.4, 0.4, 0.401]);
    arch_and_gap(&gap, &[(0.4, true), (0.401, false)])
        .into_iter()
        .for_each(|case| case.far(1.0).check());
}

#[test]
fn curves_that_nearly_coincide_are_told_apart() {
    for gap in [1e-3, 1e-6, 1e-9, 1e-12] {
        arch_and_gap(&[gap], &[])
            .into_iter()
            .for_each(|case| case.far(1.0).check());
    }
    for tilt in [1e-3, 1e-6, 1e-8] {
        arch_and_gap(&[-0.3 * tilt, tilt], &[(0.3, false)])
            .into_iter()
            .for_each(|case| case.far(1.0).check());
    }
}

#[test]
fn a_random_cubic_touches_its_mirror_image() {
    for_seeds(200, |random| {
        let (a, t) = (bezier_on(&random_points(random, 4)), random.f64());
        let (at, along) = (a.position(t), a.velocity(t).normalize());
        let mirrored: Vec<_> = a
            .points()
            .iter()
            .map(|&p| at + (p - at).reflect(along.perp()))
            .collect();
        let found = a.intersect(&bezier_on(&mirrored));
        let there: Vec<_> = found
            .points()
            .iter()
            .filter(|p| (p.t_a - t).hypot(p.t_b - t) < 1e-5)
            .collect();
        assert!(matches!(there[..], [only] if only.tangent), "{found:?}");
        assert_near(there[0].position, at, 1e-8);
    });
}

#[test]
fn lines_of_any_degree_and_nearly_straight_curves_cross() {
    for slope in [1.0, 1e-2, 1e-5, 1e-8] {
        let (mut a, mut b) = (graph(&[0.0]), graph(&[-0.25 * slope, slope]));
        for _ in 0..4 {
            Case::segments(&a, &b, &[crossing(0.25, 0.25)])
                .far((slope * 1e8).min(1e5))
                .check();
            (a, b) = (b.elevated(), a);
        }
        let wave = graph(&product(&with_roots(&[0.125, 0.5, 0.75]), &[slope * 10.0]));
        let roots = [0.125, 0.5, 0.75].map(|x| crossing(x, x));
        Case::segments(&wave, &graph(&[0.0; 4]), &roots)
            .far((slope * 1e7).min(1e5))
            .check();
    }
}

#[test]
fn ends_meet_exactly() {
    let arch = graph(&ARCH);
    let cases = [
        (bezier(&[(1, 0), (2, 1)]), crossing(1.0, 0.0)),
        (bezier(&[(1, 0), (2, -2), (5, 0)]), tangency(1.0, 0.0)),
        (
            bezier(&[(1, 0), (1, 0), (2, -2), (5, 0)]),
            tangency(1.0, 0.0),
        ),
        (bezier(&[(1, 0), (0, 2)]), tangency(1.0, 0.0)),
        (bezier(&[(0.25, 0.375), (0.0, 3.0)]), crossing(0.25, 0.0)),
        (bezier(&[(0.5, 0.5), (3.0, 0.5)]), tangency(0.5, 0.0)),
        (bezier(&[(1, -1), (1, 3)]), crossing(1.0, 0.25)),
    ];
    for (b, meeting) in cases {
        Case::segments(&arch, &b, &[meeting]).check();
        let point = arch.intersect(&b).points()[0];
        assert!(point.t_a == 1.0 || point.t_b == 0.0, "{point:?}");
    }
    Case::segments(&arch, &bezier(&[(0.5, 0.5 + 1e-11), (0.5, 1.0)]), &[])
        .far(1.0)
        .check();
    Case::segments(
        &bezier(&[(0, 0), (1, 0)]),
        &bezier(&[(1, 0), (3, 0)]),
        &[tangency(1.0, 0.0)],
    )
    .check();
    Case::segments(
        &bezier(&[(0, 0), (1, 0)]),
        &bezier(&[(1.0 + 1e-11, 0.0), (3.0, 0.0)]),
        &[],
    )
    .far(1.0)
    .check();
}

#[test]
fn a_curve_that_starts_on_another_meets_it_there_once() {
    for_seeds(300, |random| {
        let (count, t) = (random.usize(2..7), random.f64());
        let (a, mut b) = (
            bezier_on(&random_points(random, count)),
            random_points(random, 4),
        );
        b[0] = a.position(t);
        b[1] = if random.bool() { b[0] } else { b[1] };
        let found = a.intersect(&bezier_on(&b));
        let there: Vec<_> = found
            .points()
            .iter()
            .filter(|p| p.t_b.hypot(p.t_a - t) < 1e-4)
            .collect();
        assert!(
            matches!(there[..], [p] if p.t_b == 0.0 && (p.t_a - t).abs() < 1e-9 && !p.tangent),
            "{found:?}"
        );
    });
}

#[test]
fn a_cusp_is_met_once() {
    let level = |y: f64| bezier(&[(0.0, y), (100.0, y)]);
    Case::segments(&cusp(), &level(75.0), &[crossing(0.5, 0.5)]).check();
    Case::segments(&cusp(), &level(75.000_001), &[]).check();
    // y = 75 − 300 (t − ½)²
    Case::segments(
        &cusp(),
        &level(75.0 - 3e-4),
        &[crossing(0.499, 0.5), crossing(0.501, 0.5)],
    )
    .check();
    Case::segments(
        &cusp(),
        &bezier(&[(50, 0), (50, 100)]),
        &[tangency(0.5, 0.75)],
    )
    .check();
    let facing = bezier(&[(0, 150), (100, 50), (0, 50), (100, 150)]);
    Case::segments(&cusp(), &facing, &[tangency(0.5, 0.5)]).check();
    let wider = bezier(&[(-50, 0), (150, 100), (-50, 100), (150, 0)]);
    Case::segments(&cusp(), &wider, &[tangency(0.5, 0.5)]).check();
}

#[test]
fn a_point_meets_each_branch_through_it() {
    for count in [1, 2, 4] {
        let point = |x: f64, y: f64| bezier(&vec![(x, y); count]);
        Case::segments(&point(0.25, 0.375), &graph(&ARCH), &[crossing(0.0, 0.25)]).check();
        Case::segments(&point(0.25, 0.375_001), &graph(&ARCH), &[]).check();
        Case::segments(
            &point(0.0, 0.0),
            &alpha(),
            &[crossing(0.0, 0.25), crossing(0.0, 0.75)],
        )
        .check();
        Case::segments(&point(50.0, 75.0), &cusp(), &[crossing(0.0, 0.5)]).check();
        Case::segments(&point(0.0, 0.0), &point(0.0, 0.0), &[crossing(0.0, 0.0)]).check();
        Case::segments(&point(1.0, 2.0), &point(1.0, 3.0), &[]).check();
    }
}

#[test]
fn a_retraced_line_is_crossed_on_each_pass() {
    let shuttle = polynomial(&with_roots(&[0.1, 0.5, 0.8]), &[0.0]);
    let post = bezier(&[(0.0, -0.1), (0.0, 0.1)]);
    Case::segments(&shuttle, &post, &[0.1, 0.5, 0.8].map(|t| crossing(t, 0.5))).check();
    let turning = polynomial(&with_roots(&[0.3, 0.3, 0.9]), &[0.0]);
    Case::segments(&turning, &post, &[crossing(0.3, 0.5), crossing(0.9, 0.5)]).check();
}

#[test]
fn cases_that_other_tools_get_wrong() {
    let a = bezier(&[(50, 25), (50, 25), (122, 185), (111, 185)]);
    let found = a.intersect(&bezier(&[(9, 111), (8, 99), (136, 78), (142, 58)]));
    assert_eq!(found.points().len(), 1);
    assert_near(found.points()[0].position, dvec2(76.797, 86.384), 1e-3);

    let a = bezier(&[
        (629.0, 340.5),
        (791.875, 537.035_156_25),
        (741.75, 366.5),
        (920.75, 415.5),
    ]);
    Case::segments(
        &a,
        &bezier(&[(900.0, 415.5), (950.0, 415.5)]),
        &[crossing(1.0, 0.415)],
    )
    .check();
}

#[test]
fn random_curves_cross_where_fine_polygons_do() {
    const SIDES: u32 = 400;
    for_seeds(60, |random| {
        let [a, b] = [random.usize(2..12), random.usize(2..40)]
            .map(|n| bezier_on(&random_points(random, n)));
        let [p, q] = [&a, &b].map(|c| {
            crate::support::steps(SIDES)
                .map(|t| c.position(t))
                .collect::<Vec<_>>()
        });
        let parts = |p: &[DVec2], q: &[DVec2]| {
            (p[1] - p[0]).perp_dot(q[0] - p[0]) * (p[1] - p[0]).perp_dot(q[1] - p[0]) < 0.0
        };
        let crossed = p
            .windows(2)
            .map(|p| q.windows(2).filter(|q| parts(p, q) && parts(q, p)).count());
        let found = a.intersect(&b);
        assert_eq!(found.points().len(), crossed.sum::<usize>());
        found
            .points()
            .iter()
            .for_each(|p| assert_near(a.position(p.t_a), b.position(p.t_b), 1e-10));
    });
}

#[test]
fn the_extremes_of_size_and_degree_work() {
    for scale in [1e-200, 1e80] {
        let scaled = |curve: Bezier| {
            bezier_on(
                &curve
                    .points()
                    .iter()
                    .map(|&p| p * scale)
                    .collect::<Vec<_>>(),
            )
        };
        let arch = scaled(graph(&ARCH));
        assert!(matches!(arch.intersect(&scaled(graph(&[0.5]))).points(), [p] if p.tangent));
        assert_eq!(arch.intersect(&arch).overlaps().len(), 1);
    }
    let tall = (2..255).fold(graph(&ARCH), |curve, _| curve.elevated());
    for case in [
        Case::segments(&tall, &graph(&[0.5]), &[tangency(0.5, 0.5)]),
        Case::segments(&tall, &graph(&ARCH), &[]).overlap([0.0, 1.0], [0.0, 1.0]),
    ] {
        case.compare(&case.a.intersect(case.b()));
    }
}

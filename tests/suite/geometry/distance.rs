//! Fréchet and Hausdorff distances, against worked values and brute force.

use std::f64::consts::{SQRT_2, TAU};

use curveyard::geometry::{
    DVec2, DistanceError, Hausdorff, Path, Spline, dvec2, frechet, leash_suffices,
};
use fastrand::Rng;

use super::{bezier_path, gap_to_edge, path_of, polyline};
use crate::support::{
    assert_close, assert_near, for_seeds, line_through, points, random_point, random_points, steps,
};

/// Points on a path, its knots among them, at most `spacing` apart along it.
pub fn samples(path: &Path, spacing: f64) -> Vec<DVec2> {
    let mut samples = Vec::new();
    for bezier in path.segments().iter().map(|segment| segment.bezier()) {
        let top_speed = bezier
            .derivative()
            .points()
            .iter()
            .map(|v| v.length())
            .fold(0.0, f64::max);
        samples.extend(steps((top_speed / spacing) as u32 + 1).map(|t| bezier.position(t)));
    }
    samples
}

/// Whether two frogs can hop along the lists, neither going back, and stay within
/// `leash`.
pub fn can_hop(a: &[DVec2], b: &[DVec2], leash: f64) -> bool {
    let mut reached = vec![0];
    for (i, point) in a.iter().enumerate() {
        let mut next: Vec<usize> = Vec::new();
        for from in reached.iter().flat_map(|&j| [j, j + usize::from(i > 0)]) {
            if next.last().is_none_or(|&last| last < from) {
                next.extend((from..b.len()).take_while(|&j| point.distance(b[j]) <= leash));
            }
        }
        reached = next;
    }
    reached.last() == Some(&(b.len() - 1))
}

/// A Bézier, a polyline or a spline.
pub fn random_path(random: &mut Rng) -> Path {
    let count = random.usize(1..8);
    let points = random_points(random, count);
    match random.u8(..3) {
        0 => bezier_path(&points),
        1 => line_through(points),
        _ => path_of(Spline::through(points, random.bool())),
    }
}

#[test]
fn worked_polylines() {
    let p = path_of(polyline(&[(1, 1), (7, 8), (9, 3)]));
    let q = path_of(polyline(&[(1, 2), (4, 4), (5, 2), (9, 6)]));
    assert_close(frechet(&p, &q, 1e-9).unwrap(), 3.0, 1e-9);
    let hausdorff = Hausdorff::between(&p, &q, 1e-9).unwrap();
    assert_close(hausdorff.a_to_b.distance, 2.0 * SQRT_2, 1e-9);
    assert_close(hausdorff.b_to_a.distance, 2.517, 5e-4);
    assert_near(hausdorff.two_sided().from, dvec2(7.0, 8.0), 1e-9);
    assert_near(hausdorff.two_sided().to, dvec2(9.0, 6.0), 1e-9);
}

#[test]
fn going_back_counts_for_frechet_alone() {
    let straight = path_of(polyline(&[(0, 0), (10, 0)]));
    let back = path_of(polyline(&[(0, 0), (8, 0), (2, 0), (10, 0)]));
    assert_close(
        Hausdorff::between(&straight, &back, 1e-9)
            .unwrap()
            .two_sided()
            .distance,
        0.0,
        1e-9,
    );
    assert_close(frechet(&straight, &back, 1e-9).unwrap(), 3.0, 1e-9);
    for (leash, suffices) in [
        (3.0, true),
        (2.999_999, false),
        (-1.0, false),
        (f64::NAN, false),
        (1e300, true),
    ] {
        assert_eq!(leash_suffices(&straight, &back, leash, 1e-9), Ok(suffices));
    }
}

#[test]
fn every_tolerance_is_kept_at_any_scale() {
    for scale in [1e-90, 1e-3, 1.0, 1e9] {
        let scaled = |pairs| {
            bezier_path(
                &points::<i32>(pairs)
                    .iter()
                    .map(|&p| p * scale)
                    .collect::<Vec<_>>(),
            )
        };
        // The first is a parabola 1 high. The second runs x = 30t − 75t² + 50t³, which
        // turns back by √5.
        let (arch, chord) = (scaled(&[(0, 0), (1, 2), (5, 0)]), scaled(&[(0, 0), (5, 0)]));
        let retraced = scaled(&[(0, 0), (10, 0), (-5, 0), (5, 0)]);
        for tolerance in (1..9).map(|digits| scale * 0.1_f64.powi(digits)) {
            let half = tolerance / 2.0;
            let near = |actual, expected: f64| assert_close(actual, expected, half + 1e-13 * scale);
            near(frechet(&arch, &chord, tolerance).unwrap(), scale + half);
            near(
                frechet(&retraced, &chord, tolerance).unwrap(),
                scale * 5_f64.sqrt() / 2.0 + half,
            );
            near(
                Hausdorff::between(&arch, &chord, tolerance)
                    .unwrap()
                    .a_to_b
                    .distance,
                scale - half,
            );
        }
    }
}

#[test]
fn frechet_agrees_with_hopping() {
    for_seeds(60, |random| {
        let (a, b) = (random_path(random), random_path(random));
        let distance = frechet(&a, &b, 1e-4).unwrap();
        let (on_a, on_b) = (samples(&a, 2.0), samples(&b, 2.0));
        assert!(can_hop(&on_a, &on_b, distance + 2.0) && !can_hop(&on_a, &on_b, distance - 0.5));
        assert_close(frechet(&b, &a, 1e-4).unwrap(), distance, 1e-4);
        assert!(
            distance + 1e-12
                >= Hausdorff::between(&a, &b, 1e-4)
                    .unwrap()
                    .two_sided()
                    .distance
        );
    });
}

#[test]
fn hausdorff_agrees_with_sampling() {
    for_seeds(25, |random| {
        let (a, b) = (random_path(random), random_path(random));
        let Hausdorff { a_to_b, b_to_a, .. } = Hausdorff::between(&a, &b, 1e-5).unwrap();
        for (from, to, found) in [(&a, &b, a_to_b), (&b, &a, b_to_a)] {
            let edges = samples(to, 1.0);
            let gap = |p| {
                edges
                    .windows(2)
                    .map(|e| gap_to_edge(p, e[0], e[1]))
                    .fold(f64::INFINITY, f64::min)
            };
            let sampled = samples(from, 2.0).into_iter().map(gap).fold(0.0, f64::max);
            assert!((sampled - 0.05..sampled + 1.05).contains(&found.distance));
            assert_close(gap(found.from), found.distance, 0.05);
            assert_close(
                from.nearest(found.from).gap + to.nearest(found.to).gap,
                0.0,
                1e-6,
            );
        }
    });
}

#[test]
fn point_sets_agree_with_all_pairs() {
    for_seeds(30, |random| {
        let counts = [random.usize(1..200), random.usize(1..200)];
        let [a, b] = counts.map(|count| random_points(random, count));
        let gap = |p: &DVec2| {
            b.iter()
                .map(|q| p.distance(*q))
                .fold(f64::INFINITY, f64::min)
        };
        let found = Hausdorff::between_points(&a, &b).unwrap().a_to_b;
        assert_eq!(found.distance, a.iter().map(gap).fold(0.0, f64::max));
        assert!(a.contains(&found.from) && b.contains(&found.to));
        assert_eq!(Hausdorff::between_points(&b, &a).unwrap().b_to_a, found);
    });
    assert_eq!(Hausdorff::between_points(&[], &[DVec2::ZERO]), None);
    assert_eq!(
        Hausdorff::between_points(&[DVec2::splat(1e200)], &[DVec2::ZERO]),
        None
    );
    assert_eq!(
        Hausdorff::between_points(&[DVec2::NAN], &[DVec2::ZERO]),
        None
    );
}

#[test]
fn long_polylines_find_their_one_spike() {
    let ring = |count: u32, spike: usize| {
        let radius = move |i| if i == spike { 103.0 } else { 100.0 };
        line_through(
            steps(count)
                .enumerate()
                .map(|(i, t)| DVec2::from_angle(t * TAU) * radius(i)),
        )
    };
    let (plain, spiked) = (ring(10_000, usize::MAX), ring(9_000, 4_500));
    assert_close(frechet(&plain, &spiked, 1e-7).unwrap(), 3.0, 2e-7);
    assert_close(
        Hausdorff::between(&plain, &spiked, 1e-7)
            .unwrap()
            .b_to_a
            .distance,
        3.0,
        2e-7,
    );
}

#[test]
fn single_and_repeated_points() {
    for_seeds(10, |random| {
        let (p, q, r) = (
            random_point(random),
            random_point(random),
            random_point(random),
        );
        let (dot, stutter) = (bezier_path(&[p]), line_through([q, q, r, r, r]));
        assert_close(
            frechet(&dot, &stutter, 1e-9).unwrap(),
            p.distance(q).max(p.distance(r)),
            1e-9,
        );
        assert_close(
            frechet(&stutter, &line_through([q, r]), 1e-9).unwrap(),
            0.0,
            1e-9,
        );
        let hausdorff = Hausdorff::between(&dot, &stutter, 1e-9).unwrap();
        assert_close(hausdorff.a_to_b.distance, gap_to_edge(p, q, r), 1e-9);
    });
}

#[test]
fn bad_tolerances_are_refused() {
    let line = path_of(polyline(&[(0, 0), (10, 0)]));
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert!(matches!(
            frechet(&line, &line, tolerance),
            Err(DistanceError::NotPositive(_))
        ));
    }
    let Err(DistanceError::TooFine { finest, .. }) = Hausdorff::between(&line, &line, 1e-30) else {
        panic!("1e-30 is lost in rounding");
    };
    assert_eq!(leash_suffices(&line, &line, 0.0, finest), Ok(true));
}

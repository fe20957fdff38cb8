//! The constructions and properties that the views show.

use crate::geometry::{DVec2, Lagrange, MAX_BEZIER_POINTS, Nodes, Path, Spline, dvec2};
use crate::support::{
    assert_close, assert_near, bernstein_sum, bezier, bezier_on, bezier_path, for_seeds, path_of,
    points, polyline, random_point, random_points, steps,
};
use crate::teaching::{Algorithm, Circle, Combination, barycentric, convex_hull, weighted_sum};

#[test]
fn the_algorithms_agree() {
    for_seeds(20, |random| {
        let count = random.usize(1..30);
        let points = random_points(random, count);
        for algorithm in [
            Algorithm::Casteljau,
            Algorithm::Bernstein,
            Algorithm::Subdivision(30),
        ] {
            for (point, t) in bezier_on(&points)
                .points_by(algorithm, 7)
                .into_iter()
                .zip(steps(7))
            {
                assert_near(point, bernstein_sum(&points, t), 1e-10);
            }
        }
    });
}

#[test]
fn each_halving_quarters_a_parabolas_gap() {
    // The middle control point is 1 above the curve's top.
    let parabola = bezier(&[(0, 0), (1, 2), (2, 0)]);
    for depth in 0..5 {
        let gap =
            parabola.largest_difference([Algorithm::Casteljau, Algorithm::Subdivision(depth)], 64);
        assert_close(gap, 0.25_f64.powi(depth.into()), 1e-15);
    }
    let halves = [
        bezier(&[(0.0, 0.0), (0.5, 1.0), (1.0, 1.0)]),
        bezier(&[(1.0, 1.0), (1.5, 1.0), (2.0, 0.0)]),
    ];
    assert_eq!(parabola.subdivided(1), halves);
}

#[test]
fn an_interval_divides_the_derivative() {
    let cubic = bezier(&[(-4, 4), (4, -5), (4, 5), (-4, -5)]);
    assert_eq!(
        cubic.on_interval([2.0, 6.0], 4.0),
        Some((dvec2(2.0, -0.125), dvec2(0.0, 0.1875)))
    );
    assert_eq!(cubic.on_interval([2.0, 2.0], 2.0), None);
}

#[test]
fn the_hull_has_only_corners_and_holds_the_curve() {
    let square = points(&[(1, 1), (2, 2), (0, 2), (1, 0), (0, 0), (2, 0), (2, 2)]);
    assert_eq!(
        convex_hull(square),
        points(&[(0, 0), (2, 0), (2, 2), (0, 2)])
    );
    assert_eq!(
        convex_hull(points(&[(1, 1), (0, 0), (2, 2)])),
        points(&[(0, 0), (2, 2)])
    );
    assert_eq!(convex_hull([DVec2::ONE; 3]), [DVec2::ONE]);
    for_seeds(30, |random| {
        let points = random_points(random, 8);
        let hull = convex_hull(points.clone());
        for (&from, &to) in hull.iter().zip(hull.iter().cycle().skip(1)) {
            assert!(
                steps(20).all(|t| (to - from).perp_dot(bernstein_sum(&points, t) - from) > -1e-9)
            );
        }
    });
}

#[test]
fn a_line_crosses_the_curve_no_more_than_its_polygon() {
    for_seeds(60, |random| {
        let points = random_points(random, 7);
        let line @ [from, to] = [(); 2].map(|()| random_point(random));
        let sides: Vec<_> = steps(1000)
            .map(|t| (to - from).perp_dot(bernstein_sum(&points, t) - from) > 0.0)
            .collect();
        let path = bezier_path(&points);
        let sampled = sides.windows(2).filter(|pair| pair[0] != pair[1]).count();
        assert_eq!(path.side_changes(line).len(), sampled);
        assert!(
            path.polygon_side_changes(line)
                .len()
                .checked_sub(sampled)
                .is_some_and(|more| more % 2 == 0)
        );
    });
}

#[test]
fn a_touch_is_no_crossing_and_one_at_a_knot_counts_once() {
    let level = |y| [dvec2(0.0, y), dvec2(1.0, y)];
    assert!(
        bezier_path(&points(&[(0, 0), (1, 2), (2, 0)]))
            .side_changes(level(1.0))
            .is_empty()
    );
    let mut diamond = polyline(&[(1, 0), (0, 1), (-1, 0), (0, -1)]);
    diamond.set_closed(true);
    assert_eq!(
        path_of(diamond.clone()).side_changes(level(0.0)),
        points(&[(-1, 0), (1, 0)])
    );
    assert!(path_of(diamond).polygon_side_changes(level(1.0)).is_empty());
}

#[test]
fn blending_control_points_blends_the_curves() {
    for_seeds(20, |random| {
        let a = path_of(Spline::through(random_points(random, 4), true));
        let b = path_of(Lagrange {
            points: random_points(random, 8),
            nodes: Nodes::Chebyshev,
        });
        let share = 2.0 * random.f64() - 0.5;
        let mut start = 0.0;
        for (segment, end) in a.blend(&b, share) {
            let t = start + 0.3 * (end - start);
            assert_near(
                segment.position(0.3),
                a.at(t).position().lerp(b.at(t).position(), share),
                1e-9,
            );
            start = end;
        }
        assert_eq!(start, 1.0);
    });
}

#[test]
fn only_weights_that_sum_to_one_or_zero_ignore_the_origin() {
    let corners = points(&[(0, 0), (4, 0), (0, 4)]);
    let origin = dvec2(8.0, -2.0);
    for (weights, combination, lands) in [
        ([0.5, 0.25, 0.25], Combination::Convex, dvec2(1.0, 1.0)),
        ([-1.0, 1.0, 1.0], Combination::Affine, dvec2(4.0, 4.0)),
        (
            [-1.0, 1.0, 0.0],
            Combination::Vector,
            origin + dvec2(4.0, 0.0),
        ),
        ([1.0, 1.0, 0.0], Combination::OriginBound, dvec2(-4.0, 2.0)),
    ] {
        assert_eq!(
            (
                Combination::of(&weights),
                weighted_sum(origin, &corners, &weights)
            ),
            (combination, lands)
        );
    }
    assert_eq!(Combination::of(&[0.1, 0.2, -0.3]), Combination::Vector);
    let triangle = corners.try_into().unwrap();
    assert_eq!(
        barycentric(triangle, dvec2(1.0, 2.0)),
        Some([0.25, 0.25, 0.5])
    );
    assert_eq!(
        barycentric(triangle, dvec2(4.0, 4.0)),
        Some([-1.0, 1.0, 1.0])
    );
    assert_eq!(
        barycentric([DVec2::ZERO, DVec2::ONE, DVec2::splat(3.0)], DVec2::X),
        None
    );
}

#[test]
fn circles_have_their_known_values() {
    let handle = 4.0 * (2_f64.sqrt() - 1.0) / 3.0;
    let quarter = Path::new(
        [bezier(&[
            (1.0, 0.0),
            (1.0, handle),
            (handle, 1.0),
            (0.0, 1.0),
        ])],
        false,
    )
    .unwrap();
    let [least, most] = Circle {
        center: DVec2::ZERO,
        radius: 1.0,
    }
    .error_range(&quarter);
    assert_close(least, 0.0, 1e-15);
    assert_close(most, 2.7253e-4, 1e-8);
    let circle = Circle::through([dvec2(6.0, 2.0), dvec2(4.0, 6.0), dvec2(1.0, -3.0)]);
    assert_eq!(
        circle,
        Some(Circle {
            center: dvec2(1.0, 2.0),
            radius: 5.0
        })
    );
    // At its vertex, y = −x² bends like a circle of radius ½.
    let osculating = bezier(&[(-1, -1), (0, 1), (1, -1)]).osculating_circle(0.5);
    assert_eq!(
        osculating,
        Some(Circle {
            center: dvec2(0.0, -0.5),
            radius: 0.5
        })
    );
    assert_eq!(bezier(&[(0, 0), (1, 1)]).osculating_circle(0.5), None);
}

#[test]
fn the_ends_of_the_shells_control_the_halves() {
    for_seeds(5, |random| {
        for count in [2, 3, 4, 5, 8, 9, 30, 120, MAX_BEZIER_POINTS] {
            let points = &random_points(random, count);
            let t = random.f64();
            let shells = bezier_on(points).shells(t);
            let (before, after) = bezier_on(points).split(t);
            assert!(shells.iter().map(Vec::len).eq((1..=points.len()).rev()));
            assert!(shells.iter().map(|shell| &shell[0]).eq(before.points()));
            assert!(
                shells
                    .iter()
                    .rev()
                    .filter_map(|shell| shell.last())
                    .eq(after.points())
            );
            assert_near(shells[points.len() - 1][0], bernstein_sum(points, t), 1e-11);
        }
    });
}

//! Polylines within a tolerance.

use curveyard::geometry::{Bezier, Bounds, DVec2, Point, Spline, dvec2};

use super::{awkward_cubics, bezier, bezier_on, gap_to_edge, path_of};
use crate::support::{assert_near, for_seeds, points, random_points, steps};

fn edges_within(curve: &Bezier, region: Bounds, tolerance: f64) -> Vec<(DVec2, DVec2)> {
    let mut edges = Vec::new();
    curve.flatten_within(region, tolerance, |from, to| edges.push((from, to)));
    edges
}

fn edges(curve: &Bezier, tolerance: f64) -> Vec<(DVec2, DVec2)> {
    let mut edges = Vec::new();
    curve.flatten(tolerance, |from, to| edges.push((from, to)));
    edges
}

fn gap(point: DVec2, edges: &[(DVec2, DVec2)]) -> f64 {
    edges
        .iter()
        .map(|&(from, to)| gap_to_edge(point, from, to))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn keeps_every_tolerance() {
    for_seeds(3, |random| {
        let awkward = [
            bezier(&[(0, 0), (100, 100), (0, 100), (100, 0)]),
            bezier(&[(0, 0), (90, 0), (-90, 0), (0, 0)]),
            bezier(&[(0, 0), (300, 0), (10, 0)]),
        ];
        for curve in [3, 4, 9, 100]
            .map(|count| bezier_on(&random_points(random, count)))
            .iter()
            .chain(&awkward)
        {
            for tolerance in (-4..=1).map(|power| 10_f64.powi(power)) {
                let edges = edges(curve, tolerance);
                assert_eq!(
                    (edges[0].0, edges[edges.len() - 1].1),
                    (curve.start(), curve.end())
                );
                assert!(edges.windows(2).all(|pair| pair[0].1 == pair[1].0));
                assert!((0..40).all(|_| gap(curve.position(random.f64()), &edges) <= tolerance));
            }
        }
    });
}

#[test]
fn spends_few_edges() {
    assert_eq!(
        edges(&bezier(&[(0, 0), (1, 1), (5, 5), (9, 9)]), 1e-9).len(),
        1
    );
    let arc = bezier(&[(100, 0), (100, 55), (55, 100), (0, 100)]);
    for tolerance in [1.0, 1e-2, 1e-4_f64] {
        let fewest = std::f64::consts::FRAC_PI_4 / (1.0 - tolerance / 100.0).acos();
        assert!(edges(&arc, tolerance).len() as f64 <= 2.5 * fewest);
    }
}

#[test]
fn a_tolerance_that_cannot_be_kept_counts_as_the_finest() {
    let arc = bezier(&[(0, 0), (50, 1), (100, 0)]);
    for tolerance in [0.0, -1.0, f64::NAN] {
        assert_eq!(edges(&arc, tolerance), edges(&arc, 1e-9));
    }
}

#[test]
fn a_deep_zoom_costs_no_more_than_a_shallow_one() {
    for_seeds(10, |random| {
        let count = random.usize(2..10);
        let (curve, t) = (
            bezier_on(&random_points(random, count)),
            0.1 + 0.8 * random.f64(),
        );
        for reach in (-8..=0).map(|power| 10_f64.powi(power)) {
            let view = Bounds::at(curve.position(t)).padded(DVec2::splat(reach));
            let edges = edges_within(&curve, view, reach / 1000.0);
            assert!(edges.len() < 150, "{} edges", edges.len());
            assert!(
                edges
                    .iter()
                    .all(|(from, _)| view.distance_to(*from) < 6.0 * reach)
            );
            let half_span = 0.5 * reach / curve.velocity(t).length();
            let seen = steps(10).map(|u| curve.position(t + half_span * (2.0 * u - 1.0)));
            assert!(
                seen.filter(|&p| view.distance_to(p) == 0.0)
                    .all(|p| gap(p, &edges) <= reach / 1000.0)
            );
        }
    });
}

#[test]
fn a_region_may_miss_the_curve_or_have_no_limits() {
    let arc = bezier(&[(0, 0), (50, 80), (100, 0)]);
    assert_eq!(
        edges_within(
            &arc,
            Bounds {
                min: dvec2(40.0, 0.0),
                max: dvec2(60.0, 10.0)
            },
            0.1
        ),
        []
    );
    for reach in [1e30, 1e200, f64::INFINITY] {
        let everywhere = Bounds::at(DVec2::ZERO).padded(DVec2::splat(reach));
        assert_eq!(edges_within(&arc, everywhere, 0.1), edges(&arc, 0.1));
    }
    assert_eq!(edges_within(&arc, Bounds::at(DVec2::NAN), 0.1), []);
}

#[test]
fn a_closed_path_flattens_to_a_ring_through_its_knots() {
    let knots = points(&[(0, 0), (100, 0), (50, 80)]);
    let ring = path_of(Spline::through(knots.clone(), true)).flatten(0.1);
    assert_near(ring[ring.len() - 1], ring[0], 0.0);
    assert!(ring.len() > 20 && knots.iter().all(|knot| ring.contains(knot)));
}

/// The furthest that 2,000 points of the curve are from the polyline.
fn error<P: Point>(curve: &Bezier<P>, tolerance: f64) -> f64 {
    let mut edges = Vec::new();
    curve.flatten(tolerance, |from, to| edges.push((from, to - from)));
    let mut last = 0;
    let gaps = steps(2000).map(|t| {
        let point = curve.position(t);
        let gap = |index: usize| {
            let (from, edge) = edges[index];
            let along = (point - from).dot(edge) / edge.dot(edge).max(f64::MIN_POSITIVE);
            (point - from - edge * along.clamp(0.0, 1.0)).length()
        };
        last = (last..edges.len())
            .chain(0..last)
            .find(|&index| gap(index) <= tolerance)
            .unwrap_or(last);
        gap(last)
    });
    gaps.fold(0.0, f64::max)
}

#[test]
fn awkward_cubics_keep_the_tolerance_at_any_size_and_in_space() {
    for_seeds(100, |random| {
        for curve in awkward_cubics(random) {
            let tolerance = 10_f64.powf(1.5 - 5.0 * random.f64());
            let scale = [1.0, 1e-80, 1e80][random.usize(0..3)];
            let scaled =
                Bezier::new(curve.points().iter().map(|&p| p * scale)).expect("it is in range");
            assert!(
                error(&scaled, tolerance * scale) <= tolerance * scale,
                "{scaled:?}"
            );
            let lifted = curve.points().iter().map(|p| p.extend(50.0 * random.f64()));
            let lifted = Bezier::new(lifted).expect("it is in range");
            assert!(error(&lifted, tolerance) <= tolerance, "{lifted:?}");
        }
    });
}

#[test]
fn a_cubic_takes_nearly_the_fewest_edges() {
    assert_eq!(
        edges(&bezier(&[(0, 0), (0, 0), (70, 30), (70, 30)]), 1e-9).len(),
        1
    );
    assert_eq!(edges(&bezier(&[(0, 0); 4]), 0.0).len(), 1);
    let arc = bezier(&[(100, 0), (100, 55), (55, 100), (0, 100)]);
    assert_eq!(edges(&arc, f64::INFINITY).len(), 1);
    for tolerance in [0.1, 1e-3, 1e-6_f64] {
        let fewest = std::f64::consts::FRAC_PI_4 / (1.0 - tolerance / 100.0).acos();
        assert!(edges(&arc, tolerance).len() as f64 <= 1.2 * fewest);
    }
}

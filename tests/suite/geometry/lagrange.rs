//! Lagrange curves of many points, against the product formula.

use std::f64::consts::PI;

use curveyard::geometry::{Curve, CurveError, DVec2, Lagrange, MAX_LAGRANGE_POINTS, Nodes, dvec2};

use super::path_of;
use crate::support::{assert_close, assert_near, for_seeds, points, random_points, steps};

/// The value at `x`, and the sum of the sizes of its terms, which bounds what rounding
/// can do.
fn product_formula(nodes: &[f64], points: &[DVec2], x: f64) -> (DVec2, f64) {
    let basis = |own: f64| -> f64 {
        nodes
            .iter()
            .filter(|&&n| n != own)
            .map(|n| (x - n) / (own - n))
            .product()
    };
    let terms = nodes
        .iter()
        .zip(points)
        .map(|(&node, &point)| point * basis(node));
    (terms.clone().sum(), terms.map(DVec2::length).sum())
}

fn spacings(points: &[DVec2]) -> [(Nodes, Vec<f64>); 5] {
    let by_index = |node: &dyn Fn(usize) -> f64| (0..points.len()).map(node).collect::<Vec<_>>();
    let walked = |i: usize, power| {
        points[..=i]
            .windows(2)
            .map(|w| w[0].distance(w[1]).powf(power))
            .sum()
    };
    let falling = by_index(&|i| 5.0 - (i as f64).powf(1.1));
    [
        (Nodes::Uniform, by_index(&|i| i as f64)),
        (Nodes::Chord, by_index(&|i| walked(i, 1.0))),
        (Nodes::Centripetal, by_index(&|i| walked(i, 0.5))),
        (
            Nodes::Chebyshev,
            by_index(&|i| (PI * (2 * i + 1) as f64 / (2 * points.len()) as f64).cos()),
        ),
        (Nodes::List(falling.clone()), falling),
    ]
}

#[test]
fn every_spacing_agrees_with_the_product_formula() {
    for_seeds(2, |random| {
        for count in [2, 3, 6, 7, 45] {
            let points = random_points(random, count);
            for (spacing, nodes) in spacings(&points) {
                let curve = Lagrange::new(points.clone(), spacing);
                let (path, span) = (path_of(curve.clone()), nodes[count - 1] - nodes[0]);
                for ((t, node), &point) in Curve::from(curve)
                    .anchor_parameters()
                    .into_iter()
                    .zip(&nodes)
                    .zip(&points)
                {
                    assert_close(t, (node - nodes[0]) / span, 1e-14);
                    assert_near(path.at(t).position(), point, 1e-9);
                }
                for t in (0..40).map(|_| random.f64()) {
                    let (expected, size) = product_formula(&nodes, &points, nodes[0] + t * span);
                    assert_near(path.at(t).position(), expected, 1e-10 * size);
                }
            }
        }
    });
}

#[test]
fn the_most_chebyshev_points_of_a_circle_give_the_circle() {
    let angle = |i: usize| PI * (PI * (i as f64 + 0.5) / MAX_LAGRANGE_POINTS as f64).cos();
    let points = (0..MAX_LAGRANGE_POINTS).map(|i| DVec2::from_angle(angle(i)));
    let path = path_of(Lagrange::new(points, Nodes::Chebyshev));
    assert_close(path.length(), 2.0 * angle(0), 1e-11);
    assert_close(path.nearest(dvec2(3.0, 4.0)).gap, 4.0, 1e-12);
    steps(50).for_each(|t| assert_close(path.at(t).curvature(), -1.0, 1e-6));
}

#[test]
fn spacing_by_distance_passes_a_repeated_point_once() {
    for nodes in [Nodes::Chord, Nodes::Centripetal] {
        let line = path_of(Lagrange::new(
            points(&[(0, 0), (0, 0), (3, 4), (3, 4), (6, 8)]),
            nodes,
        ));
        assert_close(line.length(), 10.0, 1e-12);
    }
}

#[test]
fn refuses_nodes_that_make_no_curve() {
    let error = |list: &[f64]| {
        let curve = Lagrange::new(points(&[(0, 0), (1, 1), (2, 0)]), Nodes::List(list.into()));
        Curve::from(curve).validate().err()
    };
    assert!(matches!(
        error(&[0.0, 1.0]),
        Some(CurveError::NodeCount {
            nodes: 2,
            points: 3,
            ..
        })
    ));
    assert!(matches!(
        error(&[0.0, 0.0, 1.0]),
        Some(CurveError::NodeOrder { index: 1, .. })
    ));
    assert!(matches!(
        error(&[0.0, 2.0, 1.0]),
        Some(CurveError::NodeOrder { index: 2, .. })
    ));
    assert!(matches!(
        error(&[0.0, 1.0, f64::NAN]),
        Some(CurveError::NodeOrder { index: 2, .. })
    ));
    for uneven in [
        [0.0, 1e-200, 1.0],
        [-1e20, 0.0, 1.0],
        [-1e308, 0.0, 1e308],
        [0.0, 1.0, f64::INFINITY],
    ] {
        assert_eq!(error(&uneven), Some(CurveError::Overflow), "{uneven:?}");
    }
}

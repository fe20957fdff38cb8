//! Bases, their matrices, and interpolation in them.

use crate::geometry::{Bezier, dvec2};
use crate::support::{
    assert_close, assert_near, bernstein_sum, bezier_on, for_seeds, points, random_points, steps,
};
use crate::teaching::{Basis, BasisError, Matrix, binomials, neville};

#[track_caller]
fn assert_rows<const N: usize>(matrix: &Matrix, rows: [[f64; N]; N]) {
    assert_eq!((matrix.rows(), matrix.columns()), (N, N));
    (0..N * N).for_each(|i| assert_close(matrix[(i / N, i % N)], rows[i / N][i % N], 1e-14));
}

fn named_bases(degree: usize) -> [Basis; 5] {
    let nodes: Vec<_> = steps(degree.max(1) as u32).take(degree + 1).collect();
    let lagrange = Basis::lagrange(&nodes).expect("the nodes differ");
    [
        Basis::bernstein(degree),
        lagrange,
        Basis::b_spline(degree),
        Basis::hermite(degree),
        Basis::monomial(degree),
    ]
}

#[test]
fn binomials_are_pascals() {
    assert_eq!(
        (binomials(0), binomials(4)),
        (vec![1.0], vec![1.0, 4.0, 6.0, 4.0, 1.0])
    );
    assert_eq!(binomials(50)[25], 126_410_606_437_752.0);
}

#[test]
fn cubic_matrices_are_the_textbook_ones() {
    let bezier = [
        [1., -3., 3., -1.],
        [0., 3., -6., 3.],
        [0., 0., 3., -3.],
        [0., 0., 0., 1.],
    ];
    let inverse = [
        [1.; 4],
        [0., 1. / 3., 2. / 3., 1.],
        [0., 0., 1. / 3., 1.],
        [0., 0., 0., 1.],
    ];
    assert_rows(&Basis::bernstein(3).matrix(), bezier);
    assert_rows(&Basis::bernstein(3).matrix().inverse().unwrap(), inverse);
    assert_rows(
        &Basis::monomial(3).change_to(&Basis::bernstein(3)).unwrap(),
        inverse,
    );
    let hermite = [
        [1., 0., -3., 2.],
        [0., 1., -2., 1.],
        [0., 0., 3., -2.],
        [0., 0., -1., 1.],
    ];
    assert_rows(&Basis::hermite(3).matrix(), hermite);
    assert_rows(
        &Basis::hermite(2).matrix(),
        [[1., 0., -1.], [0., 1., -1.], [0., 0., 1.]],
    );
    let sixths = [
        [1., -3., 3., -1.],
        [4., 0., -6., 3.],
        [1., 3., 3., -3.],
        [0., 0., 0., 1.],
    ];
    assert_rows(
        &Basis::b_spline(3).matrix(),
        sixths.map(|row| row.map(|entry| entry / 6.0)),
    );
}

#[test]
fn weights_of_points_sum_to_one_and_bernsteins_peak_in_turn() {
    for (degree, t) in [0, 1, 3, 8]
        .into_iter()
        .flat_map(|degree| steps(7).map(move |t| (degree, t)))
    {
        named_bases(degree)[..3]
            .iter()
            .for_each(|basis| assert_close(basis.weights(t).iter().sum(), 1.0, 1e-12));
    }
    for i in 0..=5 {
        let weight = |t: &f64| Basis::bernstein(5).weights(*t)[i];
        assert_eq!(
            steps(100).max_by(|a, b| weight(a).total_cmp(&weight(b))),
            Some(i as f64 / 5.0)
        );
    }
}

#[test]
fn a_curve_is_the_same_in_every_basis() {
    for_seeds(26, |random| {
        let count = random.usize(1..=13);
        let points = random_points(random, count);
        let t = random.f64();
        for basis in named_bases(count - 1) {
            let coefficients = basis.coefficients(&bezier_on(&points)).unwrap();
            let sum = coefficients
                .iter()
                .zip(basis.weights(t))
                .map(|(&point, weight)| point * weight)
                .sum();
            let tolerance = 1e-12 * 6_f64.powi(count as i32);
            assert_near(sum, bernstein_sum(&points, t), tolerance);
            assert_near(
                basis.bezier(&coefficients).unwrap().position(t),
                sum,
                tolerance,
            );
        }
    });
}

#[test]
fn hermite_coefficients_are_derivatives_at_the_ends() {
    for_seeds(5, |random| {
        let quintic = bezier_on(&random_points(random, 6));
        let ends = [0.0, 1.0].map(|t| {
            [
                quintic.position(t),
                quintic.velocity(t),
                quintic.acceleration(t),
            ]
        });
        let coefficients = Basis::hermite(5).coefficients(&quintic).unwrap();
        coefficients
            .into_iter()
            .zip(ends.concat())
            .for_each(|(found, end)| assert_near(found, end, 1e-8));
    });
}

#[test]
fn interpolation_gives_the_worked_values() {
    let powers = Basis::monomial(3)
        .interpolate(&[(0.0, 3.0), (1.0, 1.0), (2.0, 3.0), (3.0, 1.0)])
        .unwrap();
    powers
        .into_iter()
        .zip([3.0, -20.0 / 3.0, 6.0, -4.0 / 3.0])
        .for_each(|(a, b)| assert_close(a, b, 1e-13));

    let samples: Vec<_> = [0.0, 1.0, 2.0, 3.0]
        .into_iter()
        .zip(points(&[(-4, 4), (4, -5), (4, 5), (-4, -5)]))
        .collect();
    assert_eq!(
        neville(&samples, 0.5)[1],
        points(&[(0.0, -0.5), (4.0, -10.0), (16.0, 20.0)])
    );
    for (t, expected) in [
        (0.5, dvec2(1.0, -85.0 / 16.0)),
        (1.5, dvec2(5.0, 1.0 / 16.0)),
    ] {
        assert_near(neville(&samples, t)[3][0], expected, 1e-13);
        for basis in named_bases(3) {
            assert_near(
                basis
                    .bezier(&basis.interpolate(&samples).unwrap())
                    .unwrap()
                    .position(t),
                expected,
                1e-10,
            );
        }
    }
    assert_eq!(neville::<f64>(&[], 0.5), [[0.0; 0]]);
}

#[test]
fn the_cubic_through_four_points_finds_its_controls() {
    let passed = points(&[
        (-4.0, 4.0),
        (4.0 / 3.0, -1.0 / 9.0),
        (4.0 / 3.0, -2.0 / 9.0),
        (-4.0, -5.0),
    ]);
    let cubic = Bezier::cubic_through(passed.try_into().unwrap()).unwrap();
    assert_near(cubic.points()[1], dvec2(4.0, -5.0), 1e-13);
    assert_near(cubic.points()[2], dvec2(4.0, 5.0), 1e-13);
}

#[test]
fn typed_bases_are_read_as_written() {
    let typed: Basis = "(1−t)³; 3t(1 - t)^2\n3*u²·(1-u), -t^3/2 + 1.5 t t t,"
        .parse()
        .unwrap();
    assert_eq!(typed.matrix(), Basis::bernstein(3).matrix());
    assert_eq!(typed.weights(0.5), [0.125, 0.375, 0.375, 0.125]);
    assert_eq!(
        "(1-t)^2, 2t(1-t), t^2".parse::<Basis>().unwrap().matrix(),
        Basis::bernstein(2).matrix()
    );
    assert!("0.00000000000000000001, 1000000t".parse::<Basis>().is_ok());
}

#[test]
fn what_is_no_basis_is_refused_with_its_cause() {
    let deep = "(".repeat(10_000);
    for (text, cause) in [
        ("1, t, 1 - t", "linearly dependent"),
        ("0.1 + 0.2t, 0.3 + 0.6t", "linearly dependent"),
        ("0", "linearly dependent"),
        ("1, t^2", "degree 2 needs 3 functions, not 2"),
        ("", "not 0"),
        (
            "1, sin(t)",
            "function 2 can't be read: a polynomial calls no function",
        ),
        ("1, 2x", "`x` is not t"),
        ("1/t", "divided by a number"),
        ("(t", "`)` is missing, at character 3"),
        ("t +", "a number, a name or `(` is missing"),
        ("t^-1", "whole number"),
        ("1.2.3", "no number"),
        ("(t^30)^30", "degree is above 32"),
        ("(10^32)^32", "too large"),
        (&deep, "at most 500 characters"),
        (&deep[..500], "is missing"),
    ] {
        let error = text.parse::<Basis>().unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
    assert_eq!(Basis::lagrange(&[0.0, 1.0, 0.0]), Err(BasisError::Nodes));
    assert_eq!(
        Basis::monomial(1).interpolate(&[(2.0, 1.0), (2.0, 5.0)]),
        Err(BasisError::Nodes)
    );
    assert_eq!(
        Basis::monomial(1).bezier(&[1.0]),
        Err(BasisError::Count {
            degree: 0,
            count: 2
        })
    );
    assert!(Basis::monomial(1).change_to(&Basis::monomial(2)).is_err());
}

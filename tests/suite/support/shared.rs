//! Helpers that the unit tests use too.

use curveyard::geometry::{Bezier, Curve, DVec2, DVec3, Join, Knot, Path, Spline, dvec2};
use fastrand::Rng;

/// Fails unless the numbers are within `tolerance` of each other. NaN is close to
/// nothing.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!(
        (actual - expected).abs() <= tolerance,
        "{actual} is not within {tolerance:e} of {expected}"
    );
}

/// Fails unless the points are within `tolerance` of each other.
#[track_caller]
pub fn assert_near(actual: DVec2, expected: DVec2, tolerance: f64) {
    assert!(
        actual.distance(expected) <= tolerance,
        "{actual} is not within {tolerance:e} of {expected}"
    );
}

#[track_caller]
pub fn assert_near_in_space(actual: DVec3, expected: DVec3, tolerance: f64) {
    assert!(
        actual.distance(expected) <= tolerance,
        "{actual} is not within {tolerance:e} of {expected}"
    );
}

/// Points from pairs of numbers, whole or not.
pub fn points<T: Into<f64> + Copy>(pairs: &[(T, T)]) -> Vec<DVec2> {
    pairs
        .iter()
        .map(|&(x, y)| dvec2(x.into(), y.into()))
        .collect()
}

/// `count + 1` even steps from 0 to 1.
pub fn steps(count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..=count).map(move |i| f64::from(i) / f64::from(count))
}

/// A point with both coordinates within ±100.
pub fn random_point(random: &mut Rng) -> DVec2 {
    dvec2(random.f64(), random.f64()) * 200.0 - 100.0
}

pub fn random_points(random: &mut Rng, count: usize) -> Vec<DVec2> {
    (0..count).map(|_| random_point(random)).collect()
}

/// Runs `check` once for each seed below `count`, and names the seed that fails.
pub fn for_seeds(count: u64, check: impl Fn(&mut Rng)) {
    struct Running(u64);
    impl Drop for Running {
        fn drop(&mut self) {
            if std::thread::panicking() {
                eprintln!("the seed was {}", self.0);
            }
        }
    }
    for running in (0..count).map(Running) {
        check(&mut Rng::with_seed(running.0));
    }
}

pub fn bezier<T: Into<f64> + Copy>(pairs: &[(T, T)]) -> Bezier {
    bezier_on(&points(pairs))
}

pub fn bezier_on(points: &[DVec2]) -> Bezier {
    Bezier::new(points.iter().copied()).expect("the points are finite")
}

/// Cubics with a cusp, a near cusp, handles of no length, a turn back along a line, or
/// a lower degree.
pub fn awkward_cubics(random: &mut Rng) -> Vec<Bezier> {
    let [a, b, c, d] = [(); 4].map(|()| random_point(random));
    let nudge = d * 10_f64.powf(-9.0 * random.f64());
    let cusp = bezier_on(&[a, b, c, a + b - c])
        .split(0.6 + 0.4 * random.f64())
        .0;
    let along = |random: &mut Rng| a.lerp(b, random.f64());
    let others = [
        [a, b, c, d],
        [a, b, c, a + b - c + nudge],
        [a, a, c, d],
        [a, a + nudge, d, d],
        [a, a, d, d],
        [a, a, a, d],
        [a, b, a, b],
        [a, b, c, a],
        [
            along(random),
            along(random),
            along(random),
            along(random) + nudge,
        ],
    ];
    let lower = [
        bezier_on(&[a, b, c]).elevated(),
        bezier_on(&[a, b]).elevated().elevated(),
    ];
    others
        .iter()
        .map(|points| bezier_on(points))
        .chain(lower)
        .chain([cusp])
        .collect()
}

pub fn path_of(curve: impl Into<Curve>) -> Path {
    curve.into().path().expect("the curve is valid")
}

pub fn bezier_path(points: &[DVec2]) -> Path {
    path_of(Curve::Bezier(points.to_vec()))
}

pub fn polyline(pairs: &[(i32, i32)]) -> Spline {
    Spline::new(
        points(pairs)
            .into_iter()
            .map(|at| Knot::new(at, Join::Corner)),
        false,
    )
}

/// The textbook sum of Bernstein polynomials, with binomials from Pascal's triangle.
pub fn bernstein_sum(points: &[DVec2], t: f64) -> DVec2 {
    let degree = points.len() - 1;
    let mut binomials = vec![1.0; degree + 1];
    for row in 2..=degree {
        (1..row)
            .rev()
            .for_each(|i| binomials[i] += binomials[i - 1]);
    }
    let weight = |i: usize| binomials[i] * t.powi(i as i32) * (1.0 - t).powi((degree - i) as i32);
    points
        .iter()
        .enumerate()
        .map(|(i, &point)| point * weight(i))
        .sum()
}

pub fn gap_to_edge(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let edge = to - from;
    let along = (point - from).dot(edge) / edge.length_squared().max(f64::MIN_POSITIVE);
    point.distance(from + edge * along.clamp(0.0, 1.0))
}

pub fn line_through(points: impl IntoIterator<Item = DVec2>) -> Path {
    path_of(Spline::new(
        points.into_iter().map(|at| Knot::new(at, Join::Corner)),
        false,
    ))
}

//! Curves and their algorithms, against worked values, kurbo and brute force.

mod bases;
mod bezier;
mod continuity;
mod curve;
mod degenerate;
mod distance;
mod editing;
mod equations;
mod fit;
mod flatten;
mod intersect;
mod join_edits;
mod joins;
mod known_values;
mod lagrange;
mod length;
mod measure;
mod nearest;
mod properties;
mod reshape;
mod sampler;
mod space;

use curveyard::geometry::{Bezier, Curve, DVec2, Join, Knot, Path, Spline};
use fastrand::Rng;

use crate::support::{points, random_point};

fn bezier<T: Into<f64> + Copy>(pairs: &[(T, T)]) -> Bezier {
    bezier_on(&points(pairs))
}

fn bezier_on(points: &[DVec2]) -> Bezier {
    Bezier::new(points.iter().copied()).expect("the points are finite")
}

/// Cubics with a cusp, a near cusp, handles of no length, a turn back along a line, or a lower degree.
fn awkward_cubics(random: &mut Rng) -> Vec<Bezier> {
    let [a, b, c, d] = [(); 4].map(|()| random_point(random));
    let nudge = d * 10_f64.powf(-9.0 * random.f64());
    let cusp = bezier_on(&[a, b, c, a + b - c]).split(0.6 + 0.4 * random.f64()).0;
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
        [along(random), along(random), along(random), along(random) + nudge],
    ];
    let lower = [bezier_on(&[a, b, c]).elevated(), bezier_on(&[a, b]).elevated().elevated()];
    others.iter().map(|points| bezier_on(points)).chain(lower).chain([cusp]).collect()
}

fn path_of(curve: impl Into<Curve>) -> Path {
    curve.into().path().expect("the curve is valid")
}

fn bezier_path(points: &[DVec2]) -> Path {
    path_of(Curve::Bezier(points.to_vec()))
}

fn polyline(pairs: &[(i32, i32)]) -> Spline {
    Spline::new(points(pairs).into_iter().map(|at| Knot::new(at, Join::Corner)), false)
}

/// The textbook sum of Bernstein polynomials, with binomials from Pascal's triangle.
fn bernstein_sum(points: &[DVec2], t: f64) -> DVec2 {
    let degree = points.len() - 1;
    let mut binomials = vec![1.0; degree + 1];
    for row in 2..=degree {
        (1..row).rev().for_each(|i| binomials[i] += binomials[i - 1]);
    }
    let weight = |i: usize| binomials[i] * t.powi(i as i32) * (1.0 - t).powi((degree - i) as i32);
    points.iter().enumerate().map(|(i, &point)| point * weight(i)).sum()
}

fn gap_to_edge(point: DVec2, from: DVec2, to: DVec2) -> f64 {
    let edge = to - from;
    let along = (point - from).dot(edge) / edge.length_squared().max(f64::MIN_POSITIVE);
    point.distance(from + edge * along.clamp(0.0, 1.0))
}

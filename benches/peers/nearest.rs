//! The nearest point on one cubic, and on long paths.

use curveyard::geometry::{DVec2, Path};
use kurbo::{CubicBez, ParamCurveNearest};

use crate::input::{self, Cubic, convert, kurbo_point};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const ACCURACY: f64 = 1e-6;
const SEGMENTS: usize = 10_000;
const SINGLE_CUBICS: usize = 2000;

pub fn rows(scale: usize) -> Vec<Row> {
    let count = SEGMENTS * scale;
    // Each is our time and then kurbo's.
    let one = time_single_cubics(scale);
    let spline = time_long_path(&random_walk_spline(count));
    let tangle = time_long_path(&input::cubics(5, count));
    vec![
        Row::new("nearest point on a cubic", one[0], "kurbo", one[1]).with_target(1.0),
        Row::new(
            "nearest point on a spline of 10,000",
            spline[0],
            "kurbo, each",
            spline[1],
        )
        .with_target(100.0),
        Row::new(
            "the same in a tangle of 10,000",
            tangle[0],
            "kurbo, each",
            tangle[1],
        ),
    ]
}

fn time_single_cubics(scale: usize) -> [f64; 2] {
    let cubics = input::wide_cubics(6, SINGLE_CUBICS, scale);
    let targets: Vec<_> = input::points(7, SINGLE_CUBICS)
        .iter()
        .map(|target| target * scale as f64)
        .collect();
    let ours: Vec<_> = cubics
        .chunks(1)
        .map(input::our_path)
        .zip(targets.clone())
        .collect();
    let kurbo: Vec<_> = cubics.iter().map(input::kurbo).zip(targets).collect();
    for ((path, target), (curve, _)) in ours.iter().zip(&kurbo) {
        check(path, &[*curve], *target);
    }
    best_times([
        per_item(&ours, |(path, target)| path.nearest(*target)),
        per_item(&kurbo, |(curve, target)| {
            curve.nearest(kurbo_point(*target), ACCURACY)
        }),
    ])
}

fn time_long_path(cubics: &[Cubic]) -> [f64; 2] {
    let path = input::our_path(cubics);
    let curves = convert(cubics, input::kurbo);
    let bounds = path.bounds();
    let targets: Vec<_> = input::points(8, 100)
        .iter()
        .map(|p| bounds.min + bounds.size() * p / input::SIDE)
        .collect();
    // Each check is a scan, so a longer path gets fewer.
    let checked = targets.len() * SEGMENTS / cubics.len();
    for &target in &targets[..checked] {
        check(&path, &curves, target);
    }
    // A scan takes as long for any target, so a few keep its run short.
    best_times([
        per_item(&targets, |&target| path.nearest(target)),
        per_item(&targets[..3], |&target| scan(&curves, target)),
    ])
}

/// The distance to the nearest of `curves`, by asking kurbo about each.
fn scan(curves: &[CubicBez], target: DVec2) -> f64 {
    let squares = curves
        .iter()
        .map(|curve| curve.nearest(kurbo_point(target), ACCURACY).distance_sq);
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

fn check(path: &Path, curves: &[CubicBez], target: DVec2) {
    let ours = path.nearest(target).gap;
    let theirs = scan(curves, target);
    assert!(
        ours <= theirs + 1e-9 && theirs <= ours + 1e-3,
        "{ours} against {theirs} from {target}"
    );
}

/// The Catmull-Rom spline through a random walk.
fn random_walk_spline(count: usize) -> Vec<Cubic> {
    let mut knots = input::points(9, count + 3);
    for i in 1..knots.len() {
        // Each random point, centred and scaled down, is one step.
        let step = (knots[i] - 0.5 * input::SIDE) / 10.0;
        knots[i] = knots[i - 1] + step;
    }
    knots
        .array_windows()
        .map(|&[a, b, c, d]| [b, b + (c - a) / 6.0, c - (d - b) / 6.0, c])
        .collect()
}

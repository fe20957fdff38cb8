//! The nearest point on one cubic, and on long paths.

use curveyard::geometry::{DVec2, Path};
use kurbo::{CubicBez, ParamCurveNearest};

use crate::input::{self, Cubic, convert, kurbo_point};
use crate::race::{Row, each, race};

const ACCURACY: f64 = 1e-6;
const SEGMENTS: usize = 10_000;

pub fn rows(scale: usize) -> Vec<Row> {
    let count = SEGMENTS * scale;
    let (one, spline, tangle) = (
        on_one(scale),
        on_many(&wandering(count)),
        on_many(&input::cubics(5, count)),
    );
    vec![
        Row::new("nearest point on a cubic", one[0], "kurbo", one[1]).target(1.0),
        Row::new(
            "nearest point on a spline of 10,000",
            spline[0],
            "kurbo, each",
            spline[1],
        )
        .target(100.0),
        Row::new(
            "the same in a tangle of 10,000",
            tangle[0],
            "kurbo, each",
            tangle[1],
        ),
    ]
}

fn on_one(scale: usize) -> [f64; 2] {
    let cubics = input::wide_cubics(6, 2000, scale);
    let targets: Vec<_> = input::points(7, 2000)
        .iter()
        .map(|target| target * scale as f64)
        .collect();
    let ours: Vec<_> = cubics
        .chunks(1)
        .map(input::our_path)
        .zip(targets.clone())
        .collect();
    let kurbo: Vec<_> = cubics.iter().map(input::kurbo).zip(targets).collect();
    ours.iter()
        .zip(&kurbo)
        .for_each(|((path, target), (curve, _))| check(path, &[*curve], *target));
    race([
        each(&ours, |(path, target)| path.nearest(*target)),
        each(&kurbo, |(curve, target)| {
            curve.nearest(kurbo_point(*target), ACCURACY)
        }),
    ])
}

fn on_many(cubics: &[Cubic]) -> [f64; 2] {
    let (path, curves) = (input::our_path(cubics), convert(cubics, input::kurbo));
    let bounds = path.bounds();
    let targets: Vec<_> = input::points(8, 100)
        .iter()
        .map(|p| bounds.min + bounds.size() * p / 1000.0)
        .collect();
    // Each check is a scan, so a longer path gets fewer.
    let checked = targets.len() * SEGMENTS / cubics.len();
    targets[..checked]
        .iter()
        .for_each(|&target| check(&path, &curves, target));
    // A scan takes as long for any target, so a few keep its run short.
    race([
        each(&targets, |&target| path.nearest(target)),
        each(&targets[..3], |&target| scan(&curves, target)),
    ])
}

fn scan(curves: &[CubicBez], target: DVec2) -> f64 {
    let squares = curves
        .iter()
        .map(|curve| curve.nearest(kurbo_point(target), ACCURACY).distance_sq);
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

fn check(path: &Path, curves: &[CubicBez], target: DVec2) {
    let (ours, theirs) = (path.nearest(target).gap, scan(curves, target));
    assert!(
        ours <= theirs + 1e-9 && theirs <= ours + 1e-3,
        "{ours} against {theirs} from {target}"
    );
}

/// The Catmull-Rom spline through a random walk.
fn wandering(count: usize) -> Vec<Cubic> {
    let mut knots = input::points(9, count + 3);
    for i in 1..knots.len() {
        knots[i] = knots[i - 1] + (knots[i] - 500.0) / 10.0;
    }
    knots
        .array_windows()
        .map(|&[a, b, c, d]| [b, b + (c - a) / 6.0, c - (d - b) / 6.0, c])
        .collect()
}

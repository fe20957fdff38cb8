//! Point and tangent at scattered distances along 100 cubics, and making the table for
//! that.

use curveyard::geometry::{Place, Sampler, Side, dvec2};
use kurbo::{BezPath, CurveFrame, MeasuredCurve};
use lyon_algorithms::measure::{PathMeasurements, SampleType};
use lyon_algorithms::{math, path};

use crate::input::{self, Cubic};
use crate::table::Row;
use crate::timing::{best_times, per_item};

const TOLERANCE: f64 = 1e-3;
const CUBICS: usize = 100;
const LOOKUPS: usize = 10_000;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::cubics(1, CUBICS * scale);
    let mut rows = lookup_rows(&cubics, scale);
    rows.extend(build_rows(&cubics));
    rows
}

fn lookup_rows(cubics: &[Cubic], scale: usize) -> Vec<Row> {
    let ours = our_table(cubics);
    let kurbo = kurbo_table(&input::kurbo_path(cubics));
    let lyon_path = lyon_path(cubics);
    let measurements = lyon_table(&lyon_path);
    let mut lyon = measurements.create_sampler(&lyon_path, SampleType::Distance);

    let mut random = fastrand::Rng::with_seed(2);
    let distances: Vec<_> = (0..LOOKUPS)
        .map(|_| random.f64() * ours.path().length())
        .collect();
    for &distance in &distances {
        let place = ours.at_distance(distance);
        assert!((place.distance() - distance).abs() <= TOLERANCE);
        check_against_kurbo(place, kurbo.frame(distance));
        // lyon adds up its lengths in `f32`, so it can't keep the tolerance, and drifts
        // on a longer path.
        let point = lyon.sample(distance as f32).position();
        let point = dvec2(point.x.into(), point.y.into());
        assert!(place.position().distance(point) <= scale.pow(3) as f64);
    }

    let [ours, kurbo, lyon] = best_times([
        per_item(&distances, |&distance| {
            let place = ours.at_distance(distance);
            (place.position(), place.tangent(Side::Leaving))
        }),
        per_item(&distances, |&distance| kurbo.frame(distance)),
        per_item(&distances, |&distance| {
            let sample = lyon.sample(distance as f32);
            (sample.position(), sample.tangent())
        }),
    ]);
    vec![
        Row::new("point and tangent at a distance", ours, "kurbo", kurbo).with_target(5.0),
        Row::new("", ours, "lyon", lyon).with_target(5.0),
    ]
}

fn check_against_kurbo(place: Place, CurveFrame { point, tangent }: CurveFrame) {
    // Each of the two may be off by the tolerance.
    assert!(place.position().distance(dvec2(point.x, point.y)) <= 2.0 * TOLERANCE);
    let our_tangent = place.tangent(Side::Leaving).expect("the path moves");
    assert!(our_tangent.distance(dvec2(tangent.x, tangent.y)) <= 1e-2);
}

fn build_rows(cubics: &[Cubic]) -> Vec<Row> {
    let our_path = input::our_path(cubics);
    let kurbo_path = input::kurbo_path(cubics);
    let lyon_path = lyon_path(cubics);
    // A sampler takes its path, so the copies for it are made before the clock starts.
    let build_sampler = Box::new(|| {
        let mut path = Some(our_path.clone());
        per_item(&[()], move |_| {
            path.take().map(|path| Sampler::new(path, TOLERANCE))
        })()
    });
    let [ours, kurbo, lyon, path_alone, sampler_alone] = best_times([
        per_item(&[()], |_| our_table(cubics)),
        per_item(&[()], |_| kurbo_table(&kurbo_path)),
        per_item(&[()], |_| lyon_table(&lyon_path)),
        per_item(&[()], |_| input::our_path(cubics)),
        build_sampler,
    ]);
    vec![
        Row::new("the table for that", ours, "kurbo", kurbo).with_target(1.0),
        Row::new("", ours, "lyon", lyon).with_target(1.0),
        Row::new("of that, `Path::new`", path_alone, "kurbo", kurbo),
        Row::new("of that, `Sampler::new`", sampler_alone, "kurbo", kurbo),
    ]
}

/// Ours starts from control points too, so it pays for the path's twelve-digit lengths.
fn our_table(cubics: &[Cubic]) -> Sampler {
    Sampler::new(input::our_path(cubics), TOLERANCE)
}

fn kurbo_table(path: &BezPath) -> MeasuredCurve {
    MeasuredCurve::from_path(path, TOLERANCE)
        .next()
        .expect("it has a length")
}

fn lyon_table(path: &path::Path) -> PathMeasurements {
    PathMeasurements::from_path(path, TOLERANCE as f32)
}

fn lyon_path(cubics: &[Cubic]) -> path::Path {
    let narrow = |cubic: &Cubic| cubic.map(|point| math::point(point.x as f32, point.y as f32));
    let mut builder = path::Path::builder();
    builder.begin(narrow(&cubics[0])[0]);
    for [_, b, c, d] in cubics.iter().map(narrow) {
        builder.cubic_bezier_to(b, c, d);
    }
    builder.end(false);
    builder.build()
}

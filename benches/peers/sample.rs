//! Point and tangent at scattered distances along 100 cubics, and making the table for
//! that.

use curveyard::geometry::{Sampler, Side, dvec2};
use kurbo::{BezPath, MeasuredCurve};
use lyon_algorithms::measure::{PathMeasurements, SampleType};
use lyon_algorithms::{math, path};

use crate::input::{self, Cubic};
use crate::race::{Row, each, race};

const TOLERANCE: f64 = 1e-3;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::cubics(1, 100 * scale);
    let kurbo_path =
        BezPath::from_path_segments(cubics.iter().map(|cubic| input::kurbo(cubic).into()));
    let lyon_path = lyon_path(&cubics);
    // Ours starts from control points too, so it pays for the path's twelve-digit
    // lengths.
    let our_table = || Sampler::new(input::our_path(&cubics), TOLERANCE);
    let kurbo_table = || {
        MeasuredCurve::from_path(&kurbo_path, TOLERANCE)
            .next()
            .expect("it has a length")
    };
    let lyon_table = || PathMeasurements::from_path(&lyon_path, TOLERANCE as f32);

    let (ours, kurbo, measurements) = (our_table(), kurbo_table(), lyon_table());
    let mut lyon = measurements.create_sampler(&lyon_path, SampleType::Distance);
    let mut random = fastrand::Rng::with_seed(2);
    let distances: Vec<_> = (0..10_000)
        .map(|_| random.f64() * ours.path().length())
        .collect();
    for &distance in &distances {
        let (place, frame) = (ours.at_distance(distance), kurbo.frame(distance));
        assert!((place.distance() - distance).abs() <= TOLERANCE);
        assert!(
            place
                .position()
                .distance(dvec2(frame.point.x, frame.point.y))
                <= 2.0 * TOLERANCE
        );
        let tangent = place.tangent(Side::Leaving).expect("the path moves");
        assert!(tangent.distance(dvec2(frame.tangent.x, frame.tangent.y)) <= 1e-2);
        // lyon adds up its lengths in `f32`, so it can't keep the tolerance, and drifts
        // on a longer path.
        let point = lyon.sample(distance as f32).position();
        assert!(
            place
                .position()
                .distance(dvec2(point.x.into(), point.y.into()))
                <= scale.pow(3) as f64
        );
    }

    let sample = race([
        each(&distances, |&distance| {
            let place = ours.at_distance(distance);
            (place.position(), place.tangent(Side::Leaving))
        }),
        each(&distances, |&distance| kurbo.frame(distance)),
        each(&distances, |&distance| {
            let sample = lyon.sample(distance as f32);
            (sample.position(), sample.tangent())
        }),
    ]);
    // A sampler takes its path, so the copies for it are made before the clock starts.
    let sampler_alone = Box::new(|| {
        let mut path = Some(ours.path().clone());
        each(&[()], move |_| {
            path.take().map(|path| Sampler::new(path, TOLERANCE))
        })()
    });
    let build = race([
        each(&[()], |_| our_table()),
        each(&[()], |_| kurbo_table()),
        each(&[()], |_| lyon_table()),
        each(&[()], |_| input::our_path(&cubics)),
        sampler_alone,
    ]);
    vec![
        Row::new(
            "point and tangent at a distance",
            sample[0],
            "kurbo",
            sample[1],
        )
        .target(5.0),
        Row::new("", sample[0], "lyon", sample[2]).target(5.0),
        Row::new("the table for that", build[0], "kurbo", build[1]).target(1.0),
        Row::new("", build[0], "lyon", build[2]).target(1.0),
        Row::new("of that, `Path::new`", build[3], "kurbo", build[1]),
        Row::new("of that, `Sampler::new`", build[4], "kurbo", build[1]),
    ]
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

//! A polyline within 0.25 of a cubic.

use curveyard::geometry::{Bezier, DVec2, dvec2};
use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, PathEl};
use lyon_geom::CubicBezierSegment;

use crate::input::{self, convert, kurbo_point};
use crate::table::Row;
use crate::timing::{Benchmark, best_times, per_item};

const TOLERANCE: f64 = 0.25;
const CUBICS: usize = 2000;
/// How many points of a curve its polyline's error is measured at.
const ERROR_SAMPLES: u32 = 500;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::wide_cubics(3, CUBICS, scale);
    let our_curves = convert(&cubics, input::ours);
    let kurbo_curves = convert(&cubics, input::kurbo);
    let lyon_curves = convert(&cubics, input::lyon);
    // The mean number of edges: ours, kurbo's and lyon's.
    let mut edges = [0.0; 3];
    for (index, curve) in kurbo_curves.iter().enumerate() {
        let mut lines = [(); 3].map(|()| vec![cubics[index][0]]);
        ours(&our_curves[index], &mut lines[0]);
        kurbo(curve, &mut lines[1]);
        lyon(&lyon_curves[index], &mut lines[2]);
        let error = max_error(curve, &lines[0]);
        assert!(error <= TOLERANCE, "cubic {index} is off by {error}");
        for (line, edges) in lines.iter().zip(&mut edges) {
            assert_eq!(line.last(), Some(&cubics[index][3]));
            *edges += (line.len() - 1) as f64 / cubics.len() as f64;
        }
    }
    let times = best_times([
        flattening(&our_curves, ours),
        flattening(&kurbo_curves, kurbo),
        flattening(&lyon_curves, lyon),
    ]);
    vec![
        Row::new("flatten a cubic", times[0], "kurbo", times[1]).with_target(5.0),
        Row::new("", times[0], "lyon", times[2]),
        Row::new("the size of that", edges[0], "kurbo", edges[1])
            .with_unit("edges")
            .with_target(1.0 / 1.15),
        Row::new("", edges[0], "lyon", edges[2]).with_unit("edges"),
    ]
}

fn flattening<'a, C>(curves: &'a [C], flatten: impl Fn(&C, &mut Vec<DVec2>) + 'a) -> Benchmark<'a> {
    let mut vertices = Vec::new();
    per_item(curves, move |curve| {
        vertices.clear();
        flatten(curve, &mut vertices);
        std::hint::black_box(&vertices);
    })
}

fn ours(curve: &Bezier, vertices: &mut Vec<DVec2>) {
    curve.flatten(TOLERANCE, |_, to| vertices.push(to));
}

fn kurbo(curve: &CubicBez, vertices: &mut Vec<DVec2>) {
    let path = [
        PathEl::MoveTo(curve.p0),
        PathEl::CurveTo(curve.p1, curve.p2, curve.p3),
    ];
    kurbo::flatten(path, TOLERANCE, |element| {
        if let PathEl::LineTo(to) = element {
            vertices.push(dvec2(to.x, to.y));
        }
    });
}

fn lyon(curve: &CubicBezierSegment<f64>, vertices: &mut Vec<DVec2>) {
    curve.for_each_flattened(TOLERANCE, &mut |edge| {
        vertices.push(dvec2(edge.to.x, edge.to.y))
    });
}

/// The furthest that any sample of the curve is from the polyline.
fn max_error(curve: &CubicBez, vertices: &[DVec2]) -> f64 {
    let distance_squared = |point| {
        let edges = vertices
            .windows(2)
            .map(|ends| Line::new(kurbo_point(ends[0]), kurbo_point(ends[1])));
        edges
            .map(|edge| edge.nearest(point, 0.0).distance_sq)
            .fold(f64::INFINITY, f64::min)
    };
    (0..ERROR_SAMPLES)
        .map(|i| distance_squared(curve.eval(f64::from(i) / f64::from(ERROR_SAMPLES - 1))))
        .fold(0.0, f64::max)
        .sqrt()
}

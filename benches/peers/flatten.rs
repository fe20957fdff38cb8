//! A polyline within 0.25 of a cubic.

use curveyard::geometry::{Bezier, DVec2, dvec2};
use kurbo::{CubicBez, Line, ParamCurve, ParamCurveNearest, PathEl};
use lyon_geom::CubicBezierSegment;

use crate::input::{self, convert, kurbo_point};
use crate::race::{Contender, Row, each, race};

const TOLERANCE: f64 = 0.25;

pub fn rows(scale: usize) -> Vec<Row> {
    let cubics = input::wide_cubics(3, 2000, scale);
    let (our_curves, kurbo_curves, lyon_curves) = (
        convert(&cubics, input::ours),
        convert(&cubics, input::kurbo),
        convert(&cubics, input::lyon),
    );
    let mut edges = [0.0; 3];
    for (index, curve) in kurbo_curves.iter().enumerate() {
        let mut lines = [(); 3].map(|()| vec![cubics[index][0]]);
        ours(&our_curves[index], &mut lines[0]);
        kurbo(curve, &mut lines[1]);
        lyon(&lyon_curves[index], &mut lines[2]);
        let error = error(curve, &lines[0]);
        assert!(error <= TOLERANCE, "cubic {index} is off by {error}");
        for (line, edges) in lines.iter().zip(&mut edges) {
            assert_eq!(line.last(), Some(&cubics[index][3]));
            *edges += (line.len() - 1) as f64 / cubics.len() as f64;
        }
    }
    let times = race([
        timed(&our_curves, ours),
        timed(&kurbo_curves, kurbo),
        timed(&lyon_curves, lyon),
    ]);
    vec![
        Row::new("flatten a cubic", times[0], "kurbo", times[1]).target(5.0),
        Row::new("", times[0], "lyon", times[2]),
        Row::new("the size of that", edges[0], "kurbo", edges[1])
            .counting("edges")
            .target(1.0 / 1.15),
        Row::new("", edges[0], "lyon", edges[2]).counting("edges"),
    ]
}

fn timed<'a, C>(curves: &'a [C], flatten: impl Fn(&C, &mut Vec<DVec2>) + 'a) -> Contender<'a> {
    let mut vertices = Vec::new();
    each(curves, move |curve| {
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

/// The furthest that any of 500 points of the curve is from the polyline.
fn error(curve: &CubicBez, vertices: &[DVec2]) -> f64 {
    let gap = |point| {
        let edges = vertices
            .windows(2)
            .map(|ends| Line::new(kurbo_point(ends[0]), kurbo_point(ends[1])));
        edges
            .map(|edge| edge.nearest(point, 0.0).distance_sq)
            .fold(f64::INFINITY, f64::min)
    };
    (0..500)
        .map(|i| gap(curve.eval(f64::from(i) / 499.0)))
        .fold(0.0, f64::max)
        .sqrt()
}

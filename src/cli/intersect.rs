//! `curveyard intersect`

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::{DVec2, Intersection, Intersections};

use super::{Failure, input, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    #[arg(value_name = "CURVE")]
    a: PathBuf,
    /// Another curve, or the same one again to find where it meets itself
    #[arg(value_name = "CURVE")]
    b: PathBuf,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
}

#[derive(serde::Serialize)]
struct Report {
    points: Vec<Point>,
    overlaps: Vec<Overlap>,
}

#[derive(serde::Serialize)]
struct Point {
    t_a: f64,
    t_b: f64,
    x: f64,
    y: f64,
    tangent: bool,
}

#[derive(serde::Serialize)]
struct Overlap {
    t_a: [f64; 2],
    t_b: [f64; 2],
}

impl Report {
    fn of(found: &Intersections) -> Self {
        let point = |&Intersection {
                         t_a,
                         t_b,
                         position: DVec2 { x, y },
                         tangent,
                         ..
                     }: &Intersection| {
            Point {
                t_a,
                t_b,
                x,
                y,
                tangent,
            }
        };
        Self {
            points: found.points().iter().map(point).collect(),
            overlaps: found
                .overlaps()
                .iter()
                .map(|found| Overlap {
                    t_a: found.t_a,
                    t_b: found.t_b,
                })
                .collect(),
        }
    }
}

pub fn run(Arguments { a, b, json }: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let (first, second) = (input::curve(a)?, input::curve(b)?);
    let found = if input::same_curve(a, b) {
        first.self_intersections()
    } else {
        first.intersect(&second)
    };
    let report = Report::of(&found);
    if *json {
        return Ok(output::json(out, &report)?);
    }
    if found.is_empty() {
        return Ok(writeln!(out, "no intersections")?);
    }
    let points = report.points.iter().map(|point| {
        let [t_a, t_b, x, y] = [point.t_a, point.t_b, point.x, point.y].map(output::rounded);
        [
            if point.tangent { "tangent" } else { "point" }.into(),
            t_a,
            t_b,
            x,
            y,
        ]
    });
    let overlaps = report.overlaps.iter().map(|overlap| {
        let [t_a, t_b] =
            [overlap.t_a, overlap.t_b].map(|ends| ends.map(output::rounded).join(" to "));
        ["overlap".into(), t_a, t_b, String::new(), String::new()]
    });
    let header = ["kind", "t_a", "t_b", "x", "y"].map(String::from);
    Ok(output::table(
        out,
        [header].into_iter().chain(points).chain(overlaps),
    )?)
}

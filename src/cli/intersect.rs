//! `curveyard intersect`: where two curves cross, touch or overlap.

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::{Intersection, Intersections};

use super::point_list::ListArguments;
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
    #[command(flatten)]
    list: ListArguments,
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
    fn new(found: &Intersections) -> Self {
        let overlaps = found.overlaps().iter().map(|overlap| Overlap {
            t_a: overlap.t_a,
            t_b: overlap.t_b,
        });
        Self {
            points: found.points().iter().map(Point::new).collect(),
            overlaps: overlaps.collect(),
        }
    }
}

impl Point {
    fn new(found: &Intersection) -> Self {
        Self {
            t_a: found.t_a,
            t_b: found.t_b,
            x: found.position.x,
            y: found.position.y,
            tangent: found.tangent,
        }
    }

    fn row(&self) -> [String; 5] {
        let kind = if self.tangent { "tangent" } else { "point" };
        let [t_a, t_b, x, y] = [self.t_a, self.t_b, self.x, self.y].map(output::rounded);
        [kind.into(), t_a, t_b, x, y]
    }
}

impl Overlap {
    fn row(&self) -> [String; 5] {
        let range = |ends: [f64; 2]| ends.map(output::rounded).join(" to ");
        [
            "overlap".into(),
            range(self.t_a),
            range(self.t_b),
            String::new(),
            String::new(),
        ]
    }
}

pub fn run(
    Arguments { a, b, json, list }: &Arguments,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let first = input::curve(a, list)?;
    let second = input::curve(b, list)?;
    let found = if input::same_curve(a, b) {
        first.self_intersections()
    } else {
        first.intersect(&second)
    };
    let report = Report::new(&found);
    if *json {
        return Ok(output::json(out, &report)?);
    }
    if found.is_empty() {
        return Ok(writeln!(out, "no intersections")?);
    }
    let mut rows = vec![["kind", "t_a", "t_b", "x", "y"].map(String::from)];
    rows.extend(report.points.iter().map(Point::row));
    rows.extend(report.overlaps.iter().map(Overlap::row));
    Ok(output::table(out, rows)?)
}

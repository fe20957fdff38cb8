//! `curveyard info`

use std::io::Write;
use std::path::PathBuf;

use curveyard::formats::CurveEntry;
use curveyard::geometry::Bounds;
use serde::Serialize;

use super::output::{self, rounded};
use super::{Failure, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene, an SVG or a point list
    file: PathBuf,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    curves: Vec<CurveReport<'a>>,
    /// Scenes hold no surfaces, but readers of the report may count on the list.
    surfaces: [(); 0],
}

#[derive(Serialize)]
struct CurveReport<'a> {
    name: &'a str,
    kind: &'static str,
    closed: bool,
    segments: usize,
    length: f64,
    bounds: [f64; 4],
    joins: Vec<String>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let scene = input::scene(&arguments.file)?;
    let curves = scene.curves.iter().map(describe).collect::<Result<Vec<_>, _>>()?;
    if arguments.json {
        return Ok(output::json(out, &Report { curves, surfaces: [] })?);
    }
    let header = ["name", "kind", "closed", "segments", "length", "bounds", "joins"].map(String::from);
    Ok(output::table(out, std::iter::once(header).chain(curves.iter().map(CurveReport::row)))?)
}

fn describe(entry: &CurveEntry) -> Result<CurveReport<'_>, Failure> {
    let path = input::measure(entry)?;
    let Bounds { min, max } = path.bounds();
    Ok(CurveReport {
        name: &entry.name,
        kind: entry.curve.kind().name(),
        closed: entry.curve.is_closed(),
        segments: entry.curve.segment_count(),
        length: path.length(),
        bounds: [min.x, min.y, max.x, max.y],
        joins: entry.curve.joins().iter().map(ToString::to_string).collect(),
    })
}

impl CurveReport<'_> {
    fn row(&self) -> [String; 7] {
        let [left, bottom, right, top] = self.bounds.map(rounded);
        [
            self.name.into(),
            self.kind.into(),
            if self.closed { "yes" } else { "no" }.into(),
            self.segments.to_string(),
            rounded(self.length),
            format!("({left}, {bottom}) to ({right}, {top})"),
            self.joins_in_brief(),
        ]
    }

    /// Each join, or how many there are of each class if they wouldn't fit a line.
    fn joins_in_brief(&self) -> String {
        if self.joins.len() <= 16 {
            return self.joins.join(" ");
        }
        let mut sorted: Vec<_> = self.joins.iter().collect();
        sorted.sort_unstable();
        let counts = sorted.chunk_by(PartialEq::eq).map(|same| format!("{} × {}", same.len(), same[0]));
        counts.collect::<Vec<_>>().join(", ")
    }
}

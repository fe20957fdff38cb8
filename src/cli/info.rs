//! `curveyard info`: a summary of each of a file's curves, junctions and surfaces.

use std::collections::HashMap;
use std::io::{self, Write};
use std::path::PathBuf;

use curveyard::formats::{CurveEntry, Scene, SpaceCurveEntry};
use curveyard::geometry::{Bounds, PointId};
use serde::Serialize;

use super::output::{self, rounded};
use super::point_list::ListArguments;
use super::{Failure, input};

/// More joins than this would not fit a line, and are counted instead.
const MAX_LISTED_JOINS: usize = 16;

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene, an SVG, a point list or a patch file
    file: PathBuf,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArguments,
}

#[derive(Serialize)]
struct Report<'a> {
    curves: Vec<CurveReport<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    space_curves: Vec<CurveReport<'a>>,
    surfaces: Vec<SurfaceReport<'a>>,
    junctions: Vec<JunctionReport<'a>>,
}

#[derive(Serialize)]
struct JunctionReport<'a> {
    name: &'a str,
    x: f64,
    y: f64,
    /// The curve of each of its knots.
    curves: Vec<&'a str>,
}

#[derive(Serialize)]
struct SurfaceReport<'a> {
    name: &'a str,
    patches: usize,
}

#[derive(Serialize)]
struct CurveReport<'a> {
    name: &'a str,
    kind: &'static str,
    closed: bool,
    segments: usize,
    length: f64,
    /// The least coordinates, and then the greatest.
    bounds: Vec<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    joins: Option<Vec<String>>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let scene = input::scene(&arguments.file, &arguments.list)?;
    let curves = scene
        .curves
        .iter()
        .map(describe)
        .collect::<Result<Vec<_>, _>>()?;
    let space_curves = scene
        .space_curves
        .iter()
        .map(describe_in_space)
        .collect::<Result<Vec<_>, _>>()?;
    let mut surfaces = Vec::new();
    for entry in &scene.surfaces {
        let patches = scene
            .patches(entry)
            .map_err(|error| Failure::Input(error.to_string()))?
            .len();
        surfaces.push(SurfaceReport {
            name: &entry.name,
            patches,
        });
    }
    let report = Report {
        curves,
        space_curves,
        surfaces,
        junctions: describe_junctions(&scene),
    };
    if arguments.json {
        output::json(out, &report)?;
    } else {
        write_tables(out, &report)?;
    }
    Ok(())
}

/// One table of the curves, and one each of the surfaces and junctions if there are any.
fn write_tables(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let Report {
        curves,
        space_curves,
        surfaces,
        junctions,
    } = report;
    let rows: Vec<_> = curves
        .iter()
        .chain(space_curves)
        .map(CurveReport::row)
        .collect();
    // An empty file gets the header, so that something is printed.
    if !rows.is_empty() || surfaces.is_empty() {
        let header = [
            "name", "kind", "closed", "segments", "length", "bounds", "joins",
        ]
        .map(String::from);
        output::table(out, std::iter::once(header).chain(rows))?;
    }
    let header = (!surfaces.is_empty()).then(|| ["surface", "patches"].map(String::from));
    let rows = surfaces
        .iter()
        .map(|surface| [surface.name.into(), surface.patches.to_string()]);
    output::table(out, header.into_iter().chain(rows))?;
    let header = ["junction", "x", "y", "curves"].map(String::from);
    let header = (!junctions.is_empty()).then_some(header);
    let row = |it: &JunctionReport| {
        [
            it.name.into(),
            rounded(it.x),
            rounded(it.y),
            it.curves.join(", "),
        ]
    };
    output::table(out, header.into_iter().chain(junctions.iter().map(row)))
}

fn describe_junctions(scene: &Scene) -> Vec<JunctionReport<'_>> {
    let curves: HashMap<_, _> = (scene.curves.iter().map(|it| (&it.name, &it.curve))).collect();
    let reports = scene.junctions.iter().filter_map(|junction| {
        let first = junction.knots.first()?;
        let at = curves
            .get(&first.curve)?
            .point(PointId::Anchor(first.knot))?;
        Some(JunctionReport {
            name: &junction.name,
            x: at.x,
            y: at.y,
            curves: junction.knots.iter().map(|it| it.curve.as_str()).collect(),
        })
    });
    reports.collect()
}

fn describe_in_space(entry: &SpaceCurveEntry) -> Result<CurveReport<'_>, Failure> {
    let path = input::measure_in_space(entry)?;
    let Bounds { min, max } = path.bounds();
    Ok(CurveReport {
        name: &entry.name,
        kind: entry.curve.kind.name(),
        closed: path.is_closed(),
        segments: path.segments().len(),
        length: path.length(),
        bounds: [min.to_array(), max.to_array()].concat(),
        joins: None,
    })
}

fn describe(entry: &CurveEntry) -> Result<CurveReport<'_>, Failure> {
    let path = input::measure(entry)?;
    let joins = entry.curve.joins();
    let Bounds { min, max } = path.bounds();
    Ok(CurveReport {
        name: &entry.name,
        kind: entry.curve.kind().name(),
        closed: entry.curve.is_closed(),
        segments: entry.curve.segment_count(),
        length: path.length(),
        bounds: vec![min.x, min.y, max.x, max.y],
        joins: Some(joins.iter().map(ToString::to_string).collect()),
    })
}

impl CurveReport<'_> {
    fn row(&self) -> [String; 7] {
        let bounds: Vec<_> = self.bounds.iter().copied().map(rounded).collect();
        let (min, max) = bounds.split_at(bounds.len() / 2);
        [
            self.name.into(),
            self.kind.into(),
            if self.closed { "yes" } else { "no" }.into(),
            self.segments.to_string(),
            rounded(self.length),
            format!("({}) to ({})", min.join(", "), max.join(", ")),
            self.joins_in_brief(),
        ]
    }

    /// Each join, or how many there are of each class if they wouldn't fit a line.
    fn joins_in_brief(&self) -> String {
        let joins = self.joins.as_deref().unwrap_or_default();
        if joins.len() <= MAX_LISTED_JOINS {
            return joins.join(" ");
        }
        let mut sorted: Vec<_> = joins.iter().collect();
        sorted.sort_unstable();
        let counts = sorted
            .chunk_by(PartialEq::eq)
            .map(|same| format!("{} × {}", same.len(), same[0]));
        counts.collect::<Vec<_>>().join(", ")
    }
}

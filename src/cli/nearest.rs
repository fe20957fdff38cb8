//! `curveyard nearest`: the projection of a point onto a curve.

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::dvec2;

use super::point_list::ListArguments;
use super::{Failure, input, output};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    curve: PathBuf,
    /// The given point's x
    #[arg(value_parser = input::number, allow_hyphen_values = true)]
    x: f64,
    /// The given point's y
    #[arg(value_parser = input::number, allow_hyphen_values = true)]
    y: f64,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArguments,
}

#[derive(serde::Serialize)]
struct Report {
    t: f64,
    distance: f64,
    x: f64,
    y: f64,
    gap: f64,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let path = input::curve(&arguments.curve, &arguments.list)?;
    let nearest = path.nearest(dvec2(arguments.x, arguments.y));
    let report = Report {
        t: nearest.t,
        distance: nearest.distance,
        x: nearest.position.x,
        y: nearest.position.y,
        gap: nearest.gap,
    };
    if arguments.json {
        return Ok(output::json(out, &report)?);
    }
    let header = ["t", "distance", "x", "y", "gap"].map(String::from);
    let row = [report.t, report.distance, report.x, report.y, report.gap].map(output::rounded);
    Ok(output::table(out, [header, row])?)
}

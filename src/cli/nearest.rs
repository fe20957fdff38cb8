//! `curveyard nearest`

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::{DVec2, Nearest, dvec2};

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
    let Nearest {
        t,
        distance,
        position: DVec2 { x, y },
        gap,
        ..
    } = input::curve(&arguments.curve)?.nearest(dvec2(arguments.x, arguments.y));
    if arguments.json {
        return Ok(output::json(
            out,
            &Report {
                t,
                distance,
                x,
                y,
                gap,
            },
        )?);
    }
    let header = ["t", "distance", "x", "y", "gap"].map(String::from);
    Ok(output::table(
        out,
        [header, [t, distance, x, y, gap].map(output::rounded)],
    )?)
}

//! `curveyard fit`

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use curveyard::formats::{self, Scene};
use curveyard::geometry::{FitGoal, FitJoin, FitOptions};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Failure, input, output};

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("goal").required(true))]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    curve: PathBuf,
    /// Use as few segments as stay within this Fréchet distance
    #[arg(long, group = "goal", value_name = "E", value_parser = input::number, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Get as near as this many segments can
    #[arg(long, group = "goal", value_name = "N", allow_negative_numbers = true)]
    segments: Option<usize>,
    /// How the segments meet
    #[arg(long, value_enum, ignore_case = true, default_value = "c1")]
    join: Smoothness,
    /// Join the curve's end to its start, and fit that loop
    #[arg(long)]
    closed: bool,
    /// Keep sharp corners, where they would be rounded
    #[arg(long)]
    keep_corners: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Smoothness {
    /// With the same velocity
    C1,
    /// With the same direction
    G1,
}

#[derive(serde::Serialize)]
struct Report {
    segments: usize,
    frechet: f64,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let entry = input::entry(&arguments.curve)?;
    input::keep_source(&arguments.curve, &arguments.output)?;
    let by_count = FitGoal::Segments(arguments.segments.unwrap_or_default());
    let mut options = FitOptions::new(arguments.tolerance.map_or(by_count, FitGoal::Tolerance));
    options.join = match arguments.join {
        Smoothness::C1 => FitJoin::C1,
        Smoothness::G1 => FitJoin::G1,
    };
    (options.closed, options.keep_corners) = (arguments.closed, arguments.keep_corners);

    // The bar draws nothing unless standard error is a terminal.
    let style = ProgressStyle::with_template("fitting {wide_bar} {percent:>3}%");
    let bar = ProgressBar::new(1000)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    let fits = input::measure(&entry)?.fit_runs(&options, move |done| {
        bar.set_position((done * 1000.0) as u64);
        ControlFlow::Continue(())
    })?;

    let (mut scene, mut report) = (
        Scene::default(),
        Report {
            segments: 0,
            frechet: 0.0,
        },
    );
    for (number, fit) in (1..).zip(fits) {
        let mut part = entry.clone();
        // The knots are new ones, so the old ones' cues don't apply.
        (part.curve, part.cues) = (fit.spline.into(), Default::default());
        if number > 1 {
            part.name += &format!(" part {number}");
        }
        report.segments += part.curve.segment_count();
        report.frechet = report.frechet.max(fit.distance);
        scene.curves.push(part);
    }
    input::pass_on(
        &arguments.output,
        &formats::write_file(&arguments.output, &scene)?,
    );
    if arguments.json {
        return Ok(output::json(out, &report)?);
    }
    let row = [report.segments.to_string(), output::rounded(report.frechet)];
    Ok(output::table(
        out,
        [["segments", "frechet"].map(String::from), row],
    )?)
}

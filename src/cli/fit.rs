//! `curveyard fit`: a spline of cubics near a curve, written to a file.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use curveyard::formats::{self, CurveEntry, CurveRoad, Scene};
use curveyard::geometry::{Fit, FitGoal, FitJoin, FitOptions};
use curveyard::motion::FreeCue;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::point_list::{ListArguments, StyleArguments};
use super::{Failure, input, output};

/// The bar counts in whole steps, and this many are finer than any terminal's columns.
const PROGRESS_STEPS: u64 = 1000;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("goal").required(true))]
#[command(mut_arg("closed", |flag| flag.help("Join the curve's end to its start, and fit that loop")))]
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
    /// Keep sharp corners, where they would be rounded
    #[arg(long)]
    keep_corners: bool,
    /// The file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArguments,
    #[command(flatten)]
    style: StyleArguments,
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
    let list = arguments.list.with_style(&arguments.style);
    let (entry, rest) = input::entry_in_scene(&arguments.curve, &list.closing_any_curve())?;
    input::refuse_overwrite(&arguments.curve, &arguments.output)?;

    // The closure owns the bar, which is cleared when that is dropped.
    let bar = progress_bar();
    let fits = input::measure(&entry)?.fit_runs(&options(arguments), move |done| {
        bar.set_position((done * PROGRESS_STEPS as f64) as u64);
        ControlFlow::Continue(())
    })?;

    let frechet = fits.iter().map(|fit| fit.distance).fold(0.0, f64::max);
    let mut scene = scene_of_fits(&entry, fits)?;
    input::move_images(&mut scene, &arguments.curve, &arguments.output);
    let segments = scene
        .curves
        .iter()
        .map(|part| part.curve.segment_count())
        .sum();
    let mut notes = formats::write_file(&arguments.output, &scene)?;
    notes.extend(note_on_cues(&entry));
    notes.extend(notes_on_art(&entry, &rest));
    input::print_notes(&arguments.output, &notes);

    if arguments.json {
        return Ok(output::json(out, &Report { segments, frechet })?);
    }
    let header = ["segments", "frechet"].map(String::from);
    let row = [segments.to_string(), output::rounded(frechet)];
    Ok(output::table(out, [header, row])?)
}

fn options(arguments: &Arguments) -> FitOptions {
    // Clap lets exactly one of the two goals through.
    let goal = match arguments.tolerance {
        Some(tolerance) => FitGoal::Tolerance(tolerance),
        None => FitGoal::Segments(arguments.segments.unwrap_or_default()),
    };
    let mut options = FitOptions::new(goal);
    options.join = match arguments.join {
        Smoothness::C1 => FitJoin::C1,
        Smoothness::G1 => FitJoin::G1,
    };
    options.closed = arguments.list.closed;
    options.keep_corners = arguments.keep_corners;
    options
}

/// It draws nothing unless standard error is a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("fitting {wide_bar} {percent:>3}%");
    ProgressBar::new(PROGRESS_STEPS)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear)
}

fn note_on_cues(original: &CurveEntry) -> Option<String> {
    let count = original.cues.len();
    let has_properties = original.cues.values().any(|cue| !cue.properties.is_empty());
    let what = if has_properties {
        "cues and their properties"
    } else {
        "cues"
    };
    (count > 0).then(|| format!("{what} left out, since the knots are new: {count}"))
}

/// Notes the art of `original` that other objects hold. `rest` is its scene.
fn notes_on_art(original: &CurveEntry, rest: &Scene) -> impl Iterator<Item = String> {
    let props = rest.props.iter().filter(|it| it.curve == original.name);
    let counts = [
        ("holes", original.holes.len()),
        ("rows of props", props.count()),
    ];
    let lost = counts.into_iter().filter(|&(_, count)| count > 0);
    lost.map(|(what, count)| format!("{what} left out, since only the curve is written: {count}"))
}

/// A copy of `original` for each of its fitted runs, with that run as its curve.
fn scene_of_fits(original: &CurveEntry, fits: Vec<Fit>) -> Result<Scene, Failure> {
    let curves: Vec<_> = fits.into_iter().map(|fit| fit.spline.into()).collect();
    let free_cues = FreeCue::share_out(&original.free_cues, &original.curve, &curves)
        .map_err(|error| Failure::Input(format!("curve {:?}: {error}", original.name)))?;
    let mut scene = Scene::default();
    for (number, (curve, free_cues)) in (1..).zip(curves.into_iter().zip(free_cues)) {
        let mut part = original.clone();
        part.curve = curve;
        part.free_cues = free_cues;
        // The knots are new ones, so the old ones' cues don't apply.
        part.cues.clear();
        part.holes.clear();
        if number > 1 {
            part.name += &format!(" part {number}");
            // The runs are still filled as one.
            if part.fill.take().is_some() {
                part.stroke.get_or_insert(CurveRoad::new(0.0));
                scene.curves[0].holes.push(part.name.clone());
            }
        }
        scene.curves.push(part);
    }
    Ok(scene)
}

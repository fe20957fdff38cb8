//! Arguments and output, one file a command.

mod convert;
mod distance;
mod fit;
mod info;
mod input;
mod intersect;
mod nearest;
mod open;
mod output;
mod sample;
mod scenes;
mod simulate;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use curveyard::formats::{FileError, printable};
use curveyard::geometry::{DistanceError, FitError};

const EXAMPLES: &str = "\
Examples:
  curveyard                                     open the sandbox
  curveyard track.curves.json                   open a scene
  curveyard info track.curves.json              list its curves
  curveyard sample track.curves.json#lap --count 50
  curveyard nearest track.curves.json#lap 120 -40
  curveyard simulate track.curves.json --seconds 10 --fps 60
  curveyard convert logo.svg logo.curves.json

Only the sandbox needs a display.";

/// A curve sandbox: draw curves, and watch sprites and flocks follow them.
#[derive(Parser)]
#[command(name = "curveyard", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
struct Arguments {
    #[command(flatten)]
    open: open::Arguments,
    #[command(subcommand)]
    command: Option<Command>,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in scenes
    Scenes,
    /// Describe each curve of a file: length, bounds and joins
    Info(info::Arguments),
    /// Print places along a curve, as CSV
    Sample(sample::Arguments),
    /// Find the point of a curve that is nearest to a given one
    Nearest(nearest::Arguments),
    /// Find where two curves meet, or where one meets itself
    Intersect(intersect::Arguments),
    /// Measure the Fréchet and Hausdorff distances of two curves
    Distance(distance::Arguments),
    /// Fit a smooth spline of cubics to a curve
    Fit(fit::Arguments),
    /// Run a scene without a window, and print its followers and boids as CSV
    Simulate(simulate::Arguments),
    /// Write a file in another format
    Convert(convert::Arguments),
}

/// Why a command did not finish.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Input(String),
    #[error(transparent)]
    File(#[from] FileError),
    #[error(transparent)]
    Distance(#[from] DistanceError),
    #[error(transparent)]
    Fit(#[from] FitError),
    #[error("cannot write the result: {0}")]
    Output(#[from] io::Error),
}

pub fn run() -> ExitCode {
    let Arguments { open, command } = Arguments::parse();
    let mut out = BufWriter::new(io::stdout());
    let result = match command {
        None => open::run(open),
        Some(Command::Scenes) => scenes::run(&mut out),
        Some(Command::Info(arguments)) => info::run(&arguments, &mut out),
        Some(Command::Sample(arguments)) => sample::run(&arguments, &mut out),
        Some(Command::Nearest(arguments)) => nearest::run(&arguments, &mut out),
        Some(Command::Intersect(arguments)) => intersect::run(&arguments, &mut out),
        Some(Command::Distance(arguments)) => distance::run(&arguments, &mut out),
        Some(Command::Fit(arguments)) => fit::run(&arguments, &mut out),
        Some(Command::Simulate(arguments)) => simulate::run(&arguments, &mut out),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
    };
    match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader like `head` has had all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell("error", &failure.to_string());
            ExitCode::FAILURE
        }
    }
}

/// Writes to standard error, and unlike `eprintln!` doesn't panic if that is closed.
fn tell(severity: &str, message: &str) {
    let lines: Vec<_> = message.lines().map(printable).collect();
    writeln!(io::stderr(), "{severity}: {}", lines.join("\n")).ok();
}

//! Arguments and output, one file a command.

mod completions;
mod convert;
mod distance;
#[path = "../formats/escape.rs"]
#[cfg_attr(
    not(feature = "ecs"),
    expect(dead_code, reason = "only `simulate` prints names in CSV")
)]
mod escape;
mod fit;
mod info;
mod input;
mod intersect;
mod link;
mod nearest;
mod open;
mod output;
mod point_list;
mod route;
mod sample;
mod scenes;
mod simulate;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use curveyard::formats::FileError;
use curveyard::geometry::{DistanceError, FitError};

/// The help shows them all, and each command's help its own.
const EXAMPLES: &[&str] = &[
    "--scene de-casteljau",
    "level.curves.json --screenshot level.png",
    "scenes",
    "info level.curves.json",
    "sample level.curves.json#track --count 50",
    "nearest level.curves.json#track 120 -40",
    "intersect level.curves.json#track level.curves.json#river",
    "distance level.curves.json#track survey.csv --json",
    "fit survey.csv --tolerance 0.5 -o smooth.curves.json",
    "link streets.svg --within 2 --except bridge -o town.curves.json",
    "route roads.curves.json fork farm",
    "simulate level.curves.json --seconds 10 --fps 60",
    "convert logo.svg logo.curves.json",
    "completions bash > curveyard.bash",
];

/// A curve sandbox: draw curves, and watch sprites and flocks follow them.
#[derive(Parser)]
#[command(name = "curveyard", version, args_conflicts_with_subcommands = true)]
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
    /// Add a junction wherever curves cross, or an end lies near a curve
    Link(link::Arguments),
    /// Find the shortest way between two junctions
    Route(route::Arguments),
    /// Run a scene without a window, and print its followers and boids as CSV
    Simulate(simulate::Arguments),
    /// Write a file in another format
    Convert(convert::Arguments),
    /// Print a script that completes commands, flags and scene names in a shell
    Completions(completions::Arguments),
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

fn with_examples(command: clap::Command) -> clap::Command {
    let examples_of = |name: &str| -> String {
        EXAMPLES
            .iter()
            .filter(|words| words.starts_with(name))
            .map(|words| format!("\n  curveyard {words}"))
            .collect()
    };
    let command = command.mut_subcommands(|sub| {
        let help = format!("Example:{}", examples_of(sub.get_name()));
        sub.after_help(help)
    });
    command.after_help(format!(
        "Examples:{}\n\nWithout a command it opens the sandbox, which alone needs a display.",
        examples_of("")
    ))
}

/// Clap takes a mistyped command for the file to open, and then blames the word after
/// it.
fn explain_unknown_command(error: clap::Error, parser: &mut clap::Command) -> clap::Error {
    let blames_a_command = error.kind() == ErrorKind::ArgumentConflict
        && error.get(ContextKind::InvalidSubcommand).is_some();
    let first = std::env::args_os().nth(1).unwrap_or_default();
    if !blames_a_command || first.as_encoded_bytes().starts_with(b"-") {
        return error;
    }
    parser.error(
        error.kind(),
        format!("{first:?} is no command, and the sandbox opens only one file"),
    )
}

pub fn run() -> ExitCode {
    let mut parser = with_examples(Arguments::command());
    let matches = parser
        .try_get_matches_from_mut(std::env::args_os())
        .unwrap_or_else(|error| explain_unknown_command(error, &mut parser).exit());
    let Arguments { open, command } =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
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
        Some(Command::Link(arguments)) => link::run(&arguments, &mut out),
        Some(Command::Route(arguments)) => route::run(&arguments, &mut out),
        Some(Command::Simulate(arguments)) => simulate::run(&arguments, &mut out),
        Some(Command::Convert(arguments)) => convert::run(&arguments),
        Some(Command::Completions(arguments)) => completions::run(&arguments, &mut out),
    };
    match result.and_then(|()| Ok(out.flush()?)) {
        Ok(()) => ExitCode::SUCCESS,
        // A reader like `head` has had all that it wants.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            ExitCode::SUCCESS
        }
        Err(failure) => {
            print_diagnostic("error", &failure.to_string());
            ExitCode::FAILURE
        }
    }
}

/// Writes to standard error, and unlike `eprintln!` doesn't panic if that is closed.
fn print_diagnostic(severity: &str, message: &str) {
    // Line breaks stay, and other control characters are escaped.
    let lines: Vec<_> = message.lines().map(escape::printable).collect();
    writeln!(io::stderr(), "{severity}: {}", lines.join("\n")).ok();
}

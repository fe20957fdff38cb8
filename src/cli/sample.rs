//! `curveyard sample`

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::DVec2;

use super::{Failure, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    curve: PathBuf,
    /// How many rows, both ends included
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=1_000_000_000))]
    count: u64,
    /// What is evenly spaced
    #[arg(long, value_enum, default_value_t = Spacing::Distance)]
    by: Spacing,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Spacing {
    Distance,
    Parameter,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let path = input::curve(&arguments.curve)?;
    writeln!(out, "t,distance,x,y,angle,curvature")?;
    for row in 0..arguments.count {
        let share = row as f64 / (arguments.count - 1) as f64;
        let (place, t, distance) = match arguments.by {
            Spacing::Distance if path.length() > 0.0 => {
                let place = path.at_distance(share * path.length());
                (place, place.t(), share * path.length())
            }
            _ => (path.at(share), share, path.at(share).distance()),
        };
        // Adding zero turns −0 into 0.
        let (DVec2 { x, y }, curvature) = (place.position() + 0.0, place.curvature() + 0.0);
        writeln!(out, "{t},{distance},{x},{y},{},{curvature}", place.heading())?;
    }
    Ok(())
}

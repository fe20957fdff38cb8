//! `curveyard sample`: evenly spaced places of a curve, as CSV.

use std::io::Write;
use std::path::PathBuf;

use curveyard::geometry::{DVec2, DVec3, Path, Place, Point, Side};

use super::input::AnyCurve;
use super::point_list::ListArguments;
use super::{Failure, input};

/// More rows than this would fill a disk, and are surely a typing mistake.
const MAX_ROWS: u64 = 1_000_000_000;

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// FILE#NAME, or FILE alone if it holds one curve
    curve: PathBuf,
    /// How many rows, both ends included
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(2..=MAX_ROWS))]
    count: u64,
    /// What is evenly spaced
    #[arg(long, value_enum, ignore_case = true, default_value_t = Spacing::Distance)]
    by: Spacing,
    #[command(flatten)]
    list: ListArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Spacing {
    Distance,
    Parameter,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    // Adding zero turns −0 into 0.
    match input::any_entry(&arguments.curve, &arguments.list)? {
        AnyCurve::Plane(entry) => {
            let path = input::measure(&entry)?;
            writeln!(out, "t,distance,x,y,angle,curvature")?;
            for (place, t, distance) in rows(&path, arguments) {
                let DVec2 { x, y } = place.position() + 0.0;
                let angle = place.heading();
                let curvature = place.curvature() + 0.0;
                writeln!(out, "{t},{distance},{x},{y},{angle},{curvature}")?;
            }
        }
        AnyCurve::Space(entry) => {
            let path = input::measure_in_space(&entry)?;
            writeln!(out, "t,distance,x,y,angle,curvature,z")?;
            for (place, t, distance) in rows(&path, arguments) {
                let DVec3 { x, y, z } = place.position() + 0.0;
                let tangent = place.tangent(Side::Leaving).unwrap_or(DVec3::X) + 0.0;
                let angle = tangent.y.atan2(tangent.x);
                let curvature = place.curvature();
                writeln!(out, "{t},{distance},{x},{y},{angle},{curvature},{z}")?;
            }
        }
    }
    Ok(())
}

/// Each row's place, with its `t` and distance.
fn rows<'a, P: Point>(
    path: &'a Path<P>,
    arguments: &Arguments,
) -> impl Iterator<Item = (Place<'a, P>, f64, f64)> {
    (0..arguments.count).map(move |row| {
        let share = row as f64 / (arguments.count - 1) as f64;
        match arguments.by {
            Spacing::Distance if path.length() > 0.0 => {
                let place = path.at_distance(share * path.length());
                (place, place.t(), share * path.length())
            }
            // A curve of no length can only be spaced by its parameter.
            Spacing::Distance | Spacing::Parameter => {
                let place = path.at(share);
                (place, share, place.distance())
            }
        }
    })
}

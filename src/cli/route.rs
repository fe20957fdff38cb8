//! `curveyard route`: the shortest way between two junctions.

use std::io::Write;
use std::path::PathBuf;

use curveyard::formats::Scene;
use serde::Serialize;

use super::output::{self, rounded};
use super::point_list::ListArguments;
use super::{Failure, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene with junctions
    file: PathBuf,
    /// The name of the junction to start from
    from: String,
    /// The name of the junction to reach
    to: String,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Report<'a> {
    length: f64,
    legs: Vec<LegReport<'a>>,
}

#[derive(Serialize)]
struct LegReport<'a> {
    curve: &'a str,
    from: f64,
    to: f64,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let Arguments { file, from, to, .. } = arguments;
    let scene = input::scene(file, &ListArguments::default())?;
    let in_file = |cause| Failure::Input(format!("{}: {cause}", file.display()));
    let network = scene.network().map_err(|it| in_file(it.to_string()))?;
    let start = junction(&scene, from).map_err(in_file)?;
    let goal = junction(&scene, to).map_err(in_file)?;
    let Some(route) = network.route(start, goal) else {
        return Err(in_file(format!("there is no way from {from:?} to {to:?}")));
    };

    let legs = route.legs.iter().map(|leg| LegReport {
        curve: &scene.curves[leg.curve].name,
        from: leg.from,
        to: leg.to,
    });
    let report = Report {
        length: route.length,
        legs: legs.collect(),
    };
    if arguments.json {
        return Ok(output::json(out, &report)?);
    }
    writeln!(out, "length {}", rounded(report.length))?;
    let header = ["curve", "from", "to"].map(String::from);
    let rows = (report.legs.iter()).map(|it| [it.curve.into(), rounded(it.from), rounded(it.to)]);
    Ok(output::table(out, std::iter::once(header).chain(rows))?)
}

fn junction(scene: &Scene, name: &str) -> Result<usize, String> {
    let names = scene.junctions.iter().map(|it| it.name.as_str());
    names.clone().position(|it| it == name).ok_or_else(|| {
        if scene.junctions.is_empty() {
            return "there are no junctions; `curveyard link` makes them".into();
        }
        let listed = input::list_names(names);
        format!("there is no junction called {name:?}; there are {listed}")
    })
}

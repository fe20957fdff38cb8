//! `curveyard link`: makes a network of a file's curves.

use std::io::Write;
use std::path::PathBuf;

use curveyard::formats::{self, Format, LinkOptions};
use serde::Serialize;

use super::point_list::{ListArguments, StyleArguments};
use super::{Failure, input, output};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct Arguments {
    /// A scene or an SVG
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The scene file to write
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// Move an end onto a curve that is this near [default: 1% of the curves' median length]
    #[arg(long, value_name = "E", value_parser = distance)]
    within: Option<f64>,
    /// Leave a curve out, such as a bridge; may be given several times
    #[arg(long, value_name = "NAME")]
    except: Vec<String>,
    /// Print JSON, in full precision
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    list: ListArguments,
    #[command(flatten)]
    style: StyleArguments,
}

#[derive(Serialize)]
struct Report {
    junctions: usize,
    added: usize,
    within: f64,
}

fn distance(text: &str) -> Result<f64, String> {
    match input::number(text)? {
        ..0.0 => Err("a distance can't be negative".into()),
        distance => Ok(distance),
    }
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Result<(), Failure> {
    let Arguments { source, output, .. } = arguments;
    let loaded = input::load(source, &arguments.list.with_style(&arguments.style))?;
    // Only a scene file is read without loss.
    if loaded.format != Format::Scene {
        input::refuse_overwrite(source, output)?;
    }
    let mut options = LinkOptions::default();
    options.within = arguments.within;
    let resolve = |name: &String| loaded.resolve_name(name).to_owned();
    options.except = arguments.except.iter().map(resolve).collect();

    let mut scene = loaded.scene;
    let linked = (scene.link(&options))
        .map_err(|error| Failure::Input(format!("{}: {error}", source.display())))?;
    input::print_notes(source, &linked.notes);
    input::move_images(&mut scene, source, output);
    input::print_notes(output, &formats::write_file(output, &scene)?);

    let report = Report {
        junctions: scene.junctions.len(),
        added: linked.added,
        within: linked.within,
    };
    if arguments.json {
        return Ok(output::json(out, &report)?);
    }
    let header = ["junctions", "added", "within"].map(String::from);
    let row = [
        report.junctions.to_string(),
        report.added.to_string(),
        output::rounded(report.within),
    ];
    Ok(output::table(out, [header, row])?)
}

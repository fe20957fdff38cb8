//! `curveyard convert`: reads one format and writes another.

use std::path::PathBuf;

use curveyard::formats::{self, Format};

use super::point_list::{ListArguments, StyleArguments};
use super::{Failure, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene, an SVG, a point list or a patch file
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write: .json, .svg, .csv (samples), .js (Canvas calls) or .obj
    /// (surfaces)
    #[arg(value_name = "OUT")]
    target: PathBuf,
    #[command(flatten)]
    list: ListArguments,
    #[command(flatten)]
    style: StyleArguments,
}

pub fn run(
    Arguments {
        source,
        target,
        list,
        style,
    }: &Arguments,
) -> Result<(), Failure> {
    let mut loaded = input::load(source, &list.with_style(style))?;
    // Only a scene file is read without loss.
    if loaded.format != Format::Scene {
        input::refuse_overwrite(source, target)?;
    }
    input::move_images(&mut loaded.scene, source, target);
    let notes = formats::write_file(target, &loaded.scene)?;
    input::print_notes(target, &notes);
    Ok(())
}

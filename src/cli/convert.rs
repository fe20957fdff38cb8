//! `curveyard convert`

use std::path::PathBuf;

use curveyard::formats::{self, Format};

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
}

pub fn run(Arguments { source, target }: &Arguments) -> Result<(), Failure> {
    let loaded = input::load(source)?;
    if loaded.format != Format::Scene {
        input::keep_source(source, target)?;
    }
    input::pass_on(target, &formats::write_file(target, &loaded.scene)?);
    Ok(())
}

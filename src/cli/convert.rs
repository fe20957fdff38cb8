//! `curveyard convert`

use std::fs;
use std::path::PathBuf;

use curveyard::formats::{self, Format};

use super::{Failure, input};

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene, an SVG or a point list
    #[arg(value_name = "IN")]
    source: PathBuf,
    /// The file to write: .json, .svg, .csv (samples) or .js (Canvas calls)
    #[arg(value_name = "OUT")]
    target: PathBuf,
}

pub fn run(Arguments { source, target }: &Arguments) -> Result<(), Failure> {
    let loaded = input::load(source)?;
    let is_source =
        fs::canonicalize(target).is_ok_and(|target| fs::canonicalize(source).is_ok_and(|s| s == target));
    if is_source && loaded.format != Format::Scene {
        let file = source.display();
        return Err(Failure::Input(format!(
            "writing over {file} would lose what was not read from it; give another name"
        )));
    }
    input::pass_on(target, &formats::write_file(target, &loaded.scene)?);
    Ok(())
}

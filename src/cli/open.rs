//! `curveyard [FILE]`: opens the sandbox.

use std::num::{IntErrorKind, ParseIntError};
use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use curveyard::formats::gallery;

use super::Failure;
use super::point_list::{ListArguments, StyleArguments};

#[derive(clap::Args)]
#[group(skip)]
#[command(mut_arg("columns", |flag| flag.requires("file")))]
#[command(mut_arg("closed", |flag| flag.requires("file")))]
#[command(mut_arg("keep_style", |flag| flag.requires("file")))]
pub struct Arguments {
    /// A scene, an SVG, a point list or a patch file to open
    file: Option<PathBuf>,
    /// Open a built-in scene; `curveyard scenes` lists them
    #[arg(
        long,
        value_name = "NAME",
        conflicts_with = "file",
        hide_possible_values = true
    )]
    #[arg(value_parser = PossibleValuesParser::new(gallery::names()))]
    scene: Option<String>,
    /// Save a picture of the window, and exit
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
    /// Save the canvas with its overlays and labels, with no window
    #[arg(long, value_name = "OUT.svg|OUT.png", conflicts_with = "screenshot")]
    figure: Option<PathBuf>,
    /// The figure's size in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", requires = "figure", value_parser = parse_size)]
    size: Option<[u32; 2]>,
    /// Draw the figure on white
    #[arg(long, requires = "figure")]
    white: bool,
    #[command(flatten)]
    list: ListArguments,
    #[command(flatten)]
    style: StyleArguments,
}

fn parse_size(text: &str) -> Result<[u32; 2], &'static str> {
    let expected = "it must be a width and a height in whole pixels, like 1600x900";
    let (width, height) = text.split_once(['x', 'X', '×']).ok_or(expected)?;
    let side = |text: &str| {
        text.parse()
            .map_err(|error: ParseIntError| match error.kind() {
                IntErrorKind::PosOverflow => "it is too large",
                _ => expected,
            })
    };
    Ok([side(width)?, side(height)?])
}

#[cfg(not(feature = "editor"))]
pub fn run(_: Arguments) -> Result<(), Failure> {
    Err(Failure::Input(
        "this build has no window: it lacks the `editor` feature".into(),
    ))
}

#[cfg(feature = "editor")]
pub fn run(
    Arguments {
        file,
        scene,
        screenshot,
        figure,
        size,
        white,
        list,
        style,
    }: Arguments,
) -> Result<(), Failure> {
    use curveyard::editor::{FigureOptions, Sandbox, SandboxError};

    let mut sandbox = Sandbox::default();
    if let Some(name) = scene {
        sandbox = sandbox.with_gallery_scene(&name);
    }
    if let Some(file) = file {
        let list = list.with_style(&style);
        sandbox = sandbox.with_file(super::input::load(&file, &list)?, file);
    }
    if let Some(file) = figure {
        let mut options = FigureOptions::default();
        options.size = size.unwrap_or(options.size);
        options.on_white = white;
        super::input::print_notes(&file, &sandbox.write_figure(&file, options)?);
        return Ok(());
    }
    if let Some(picture) = screenshot {
        sandbox = sandbox.with_screenshot(picture);
    }
    sandbox.run().map_err(|error| {
        Failure::Input(match error {
            SandboxError::Missing(_) => {
                format!("{error}\nEvery command but the window works without it: see `curveyard --help`.")
            }
            _ => error.to_string(),
        })
    })
}

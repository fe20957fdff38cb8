//! Format detection, by extension and by sniffing the content, and the choice of a
//! reader.

use std::collections::{HashMap, HashSet};

use super::{
    Format, FormatError, Loaded, PointListOptions, Scene, SurfaceEntry, foreign, patches, points,
    svg, text,
};
use crate::geometry::Surface;

/// How to read the formats that leave a choice.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// For a point list.
    pub point_list: PointListOptions,
    /// Whether an SVG's curves keep their fills, holes, strokes and order of painting. By
    /// default they are bare outlines.
    pub keep_style: bool,
}

/// Reads a scene, an SVG, a point list or a patch file, and tells which by its content.
/// The object of a point list or a patch file is called `points`.
///
/// ```
/// let loaded = curveyard::formats::read_bytes(r#"<svg><path id="ramp" d="M0 0L30 40"/></svg>"#)?;
/// assert_eq!(loaded.scene.curves[0].name, "ramp");
/// # Ok::<(), curveyard::formats::FormatError>(())
/// ```
///
/// # Errors
/// If it is none of them. The error is that of the format that it looks most like.
pub fn read_bytes(bytes: impl AsRef<[u8]>) -> Result<Loaded, FormatError> {
    import(bytes.as_ref(), "points", "", &ReadOptions::default())
}

/// Reads a file with this lower-case `extension`. `name` is for an object that the file
/// doesn't name.
pub(super) fn import(
    bytes: &[u8],
    name: &str,
    extension: &str,
    options: &ReadOptions,
) -> Result<Loaded, FormatError> {
    let format = detect_format(bytes, extension)?;
    read_as(format, bytes, name, options)
        .map_err(|error| foreign::explain_failure(bytes, extension).unwrap_or(error))
}

fn read_as(
    format: Format,
    bytes: &[u8],
    name: &str,
    options: &ReadOptions,
) -> Result<Loaded, FormatError> {
    let mut scene = Scene::default();
    let mut notes = Vec::new();
    let mut ids = Vec::new();
    let mut compound_fills = Vec::new();
    match format {
        Format::Scene => return Scene::from_bytes(bytes),
        Format::Svg => {
            let reading = svg::read(bytes, options.keep_style, &mut notes)?;
            scene.curves = reading.curves;
            ids = reading.ids;
            compound_fills = reading.compound_fills;
        }
        Format::PointList => {
            let reading = points::read(&text::decode_numbers(bytes)?, name, &options.point_list)?;
            scene.curves = reading.curves;
            notes = reading.notes;
            notes.extend(reading.doubts.iter().map(ToString::to_string));
        }
        Format::Patches => {
            let patches = patches::read(&text::decode_numbers(bytes)?)?;
            scene
                .surfaces
                .push(SurfaceEntry::new(name, Surface::Patches(patches)));
        }
    }
    number_repeated_names(scene.curves.iter_mut().map(|entry| &mut entry.name));
    number_repeated_names(ids.iter_mut());
    for range in compound_fills {
        if let [filled, holes @ ..] = &mut scene.curves[range] {
            filled.holes = holes.iter().map(|hole| hole.name.clone()).collect();
        }
    }
    let names = scene.curves.iter().map(|entry| entry.name.clone());
    let aliases = ids
        .into_iter()
        .zip(names)
        .filter(|(id, name)| id != name)
        .collect();
    Ok(Loaded {
        scene,
        notes,
        format,
        aliases,
    })
}

pub(super) fn detect_format(bytes: &[u8], extension: &str) -> Result<Format, FormatError> {
    foreign::refuse_by_signature(bytes)?;
    // Patch files come with any extension, and no other format starts as they do.
    if text::decode_numbers(bytes).is_ok_and(|text| patches::is_patch_file(&text)) {
        return Ok(Format::Patches);
    }
    if matches!(extension, "obj" | "js") {
        return Err(FormatError::new(format!(
            "Curveyard writes .{extension} files, but doesn't read them"
        )));
    }
    Ok(format_of_extension(extension).unwrap_or_else(|| sniff_format(bytes)))
}

pub(super) fn format_of_extension(extension: &str) -> Option<Format> {
    match extension {
        "json" => Some(Format::Scene),
        "svg" | "svgz" => Some(Format::Svg),
        "csv" | "tsv" => Some(Format::PointList),
        "bpt" => Some(Format::Patches),
        _ => None,
    }
}

/// Guesses the format from the first two visible characters.
fn sniff_format(bytes: &[u8]) -> Format {
    if bytes.starts_with(svg::GZIP_MAGIC) {
        return Format::Svg;
    }
    // Skipping all but visible ASCII gets past byte-order marks and the zeros of
    // UTF-16.
    let mut visible = bytes.iter().filter(|byte| byte.is_ascii_graphic());
    match (visible.next(), visible.next()) {
        (Some(b'<'), _) => Format::Svg,
        // Rows like `{1, 2}` come from source code.
        (Some(b'{'), Some(b'0'..=b'9' | b'-' | b'{')) => Format::PointList,
        (Some(b'{'), _) => Format::Scene,
        _ => Format::PointList,
    }
}

/// Makes `a, a, a` into `a, a-2, a-3`, without taking a name that a later curve has.
pub(super) fn number_repeated_names<'a>(names: impl Iterator<Item = &'a mut String>) {
    let names: Vec<_> = names.collect();
    let given: HashSet<String> = names.iter().map(|name| name.to_string()).collect();
    let mut last_number = HashMap::<String, usize>::new();
    for name in names {
        let number = last_number.entry(name.clone()).or_default();
        *number += 1;
        if *number > 1 {
            while given.contains(&format!("{name}-{number}")) {
                *number += 1;
            }
            *name = format!("{name}-{number}");
        }
    }
}

//! Format detection, by extension and by sniffing the content, and the choice of a reader.

use std::collections::{HashMap, HashSet};

use super::{
    CurveEntry, Format, FormatError, Loaded, Scene, SurfaceEntry, patches, points, svg, text,
};
use crate::geometry::Surface;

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
    import(bytes.as_ref(), "points", "")
}

/// Reads a file with this lower-case `extension`. `name` is for an object that the file
/// doesn't name.
pub(super) fn import(bytes: &[u8], name: &str, extension: &str) -> Result<Loaded, FormatError> {
    let format = Format::of(bytes, extension)?;
    let (mut scene, mut notes) = (Scene::default(), Vec::new());
    match format {
        Format::Scene => return Scene::from_bytes(bytes),
        Format::Svg => scene.curves = svg::read(bytes, &mut notes)?,
        Format::PointList => {
            scene.curves = points::read(&text::decode_numbers(bytes)?, name, &mut notes)?
        }
        Format::Patches => {
            let patches = patches::read(&text::decode_numbers(bytes)?)?;
            scene
                .surfaces
                .push(SurfaceEntry::new(name, Surface::Patches(patches)));
        }
    }
    number_repeated_names(&mut scene.curves);
    Ok(Loaded {
        scene,
        notes,
        format,
    })
}

impl Format {
    fn of(bytes: &[u8], extension: &str) -> Result<Self, FormatError> {
        // Patch files come with any extension, and no other format starts as they do.
        if text::decode_numbers(bytes).is_ok_and(|text| patches::looks_like(&text)) {
            return Ok(Self::Patches);
        }
        match extension {
            "json" => Ok(Self::Scene),
            "svg" | "svgz" => Ok(Self::Svg),
            "csv" | "tsv" => Ok(Self::PointList),
            "bpt" => Ok(Self::Patches),
            "obj" | "js" => Err(FormatError::new(format!(
                "Curveyard writes .{extension} files, but doesn't read them"
            ))),
            _ => Ok(Self::of_first_signs(bytes)),
        }
    }

    fn of_first_signs(bytes: &[u8]) -> Self {
        // Leaving out zeros and what is not ASCII gets past any encoding and its mark.
        let mut signs = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        match (signs.next(), signs.next()) {
            _ if bytes.starts_with(svg::GZIP) => Self::Svg,
            (Some(b'<'), _) => Self::Svg,
            // Rows like `{1, 2}` come from source code.
            (Some(b'{'), Some(b'0'..=b'9' | b'-' | b'{')) => Self::PointList,
            (Some(b'{'), _) => Self::Scene,
            _ => Self::PointList,
        }
    }
}

/// Makes `a, a, a` into `a, a-2, a-3`, without taking a name that a later curve has.
fn number_repeated_names(curves: &mut [CurveEntry]) {
    let given: HashSet<String> = curves.iter().map(|entry| entry.name.clone()).collect();
    let mut last_number = HashMap::<String, usize>::new();
    for CurveEntry { name, .. } in curves {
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

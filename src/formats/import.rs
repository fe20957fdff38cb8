//! Telling the formats apart, and what their readers share.

use std::collections::{HashMap, HashSet};

use super::{CurveEntry, FormatError, Loaded, Scene, SurfaceEntry, patches, points, svg, text};
use crate::geometry::Surface;

/// The most points that an SVG or a point list may give, control points included.
pub(super) const MAX_POINTS: usize = 2_000_000;

/// A kind of file that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Curveyard's own JSON, the only one that holds all of a scene.
    Scene,
    /// SVG, compressed or not.
    Svg,
    /// Rows of x and y.
    PointList,
    /// Bézier patches, as `.bpt` or in Newell's indexed form.
    Patches,
}

impl Format {
    /// The format that a lower-case extension settles. Any of them may be saved as `.txt`.
    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "json" => Some(Self::Scene),
            "svg" | "svgz" => Some(Self::Svg),
            "csv" | "tsv" => Some(Self::PointList),
            "bpt" => Some(Self::Patches),
            _ => None,
        }
    }

    pub(super) fn of_content(bytes: &[u8]) -> Self {
        // Leaving out zeros and what is not ASCII gets past any encoding and its mark.
        let mut signs = bytes.iter().filter(|byte| byte.is_ascii_graphic());
        match (signs.next(), signs.next()) {
            _ if bytes.starts_with(svg::GZIP) => Self::Svg,
            (Some(b'<'), _) => Self::Svg,
            // Rows like `{1, 2}` come from source code.
            (Some(b'{'), Some(b'0'..=b'9' | b'-' | b'{')) => Self::PointList,
            (Some(b'{'), _) => Self::Scene,
            _ if has_patches(bytes) => Self::Patches,
            _ => Self::PointList,
        }
    }

    /// Reads `bytes` as this format. `name` is for the object of a point list or a patch file, which has none.
    pub(super) fn read(self, bytes: &[u8], name: &str) -> Result<Loaded, FormatError> {
        let mut notes = Vec::new();
        let mut curves = match self {
            Self::Scene => return Scene::from_bytes(bytes),
            Self::Patches => {
                let mut scene = Scene::default();
                scene.surfaces.push(SurfaceEntry::new(
                    name,
                    Surface::Patches(patches::read(&text::decode_numbers(bytes)?)?),
                ));
                return Ok(Loaded { scene, notes, format: self });
            }
            Self::Svg => svg::read(bytes, &mut notes)?,
            Self::PointList => points::read(&text::decode_numbers(bytes)?, name, &mut notes)?,
        };
        number_repeated_names(&mut curves);
        let mut scene = Scene::default();
        scene.curves = curves;
        Ok(Loaded { scene, notes, format: self })
    }
}

/// Whether `bytes` start as a patch file does, which no other format can.
pub(super) fn has_patches(bytes: &[u8]) -> bool {
    text::decode_numbers(bytes).is_ok_and(|text| patches::looks_like(&text))
}

/// Reads text from the clipboard: a scene, an SVG or a point list.
///
/// # Errors
/// If it is none of them. The error is that of the format that it looks most like.
pub fn read_pasted(text: &str) -> Result<Loaded, FormatError> {
    Format::of_content(text.as_bytes()).read(text.as_bytes(), "points")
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

pub(super) fn too_many_points() -> FormatError {
    FormatError::new(format!("there are more points than the limit of {MAX_POINTS}"))
}
